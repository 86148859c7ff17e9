/* A C client of the IPASIR library. Random sessions are held against the list of all models. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ipasir.h"

#define CHECK(fact) \
  ((fact) ? (void)0 : (printf("%s:%d: failed: %s\n", __FILE__, __LINE__, #fact), exit(1)))

enum { SAT = 10, UNSAT = 20, VARIABLES = 10, VALUATIONS = 1 << VARIABLES };

/* The variables of random sessions are multiples of this, up to nearly INT32_MAX. */
static const int32_t GAP = INT32_MAX / VARIABLES;

static void add_two(void *solver, int32_t first, int32_t second) {
  ipasir_add(solver, first);
  ipasir_add(solver, second);
  ipasir_add(solver, 0);
}

/* One more pigeon than holes. */
static void *pigeons(int holes) {
  void *solver = ipasir_init();
  for (int pigeon = 0; pigeon <= holes; pigeon++) {
    for (int hole = 1; hole <= holes; hole++) ipasir_add(solver, pigeon * holes + hole);
    ipasir_add(solver, 0);
    for (int other = 0; other < pigeon; other++)
      for (int hole = 1; hole <= holes; hole++)
        add_two(solver, -(pigeon * holes + hole), -(other * holes + hole));
  }
  return solver;
}

static void assumptions_bind_one_call_and_clauses_stay(void) {
  void *solver = ipasir_init();
  add_two(solver, -1, 2);
  add_two(solver, -2, 3);
  ipasir_assume(solver, 1);
  CHECK(ipasir_solve(solver) == SAT);
  CHECK(ipasir_val(solver, 3) == 3 && ipasir_val(solver, -3) == 3);
  CHECK(ipasir_val(solver, 99) == -99 && ipasir_val(solver, -99) == -99);

  ipasir_assume(solver, 4);
  ipasir_assume(solver, 1);
  ipasir_assume(solver, -3);
  CHECK(ipasir_solve(solver) == UNSAT);
  CHECK(ipasir_failed(solver, 1) && ipasir_failed(solver, -3));
  CHECK(!ipasir_failed(solver, 4) && !ipasir_failed(solver, 3) && !ipasir_failed(solver, 99));

  add_two(solver, -INT32_MAX, -INT32_MAX);
  add_two(solver, INT32_MAX, -3);
  CHECK(ipasir_solve(solver) == SAT && ipasir_val(solver, 1) == -1);
  ipasir_add(solver, 0);
  CHECK(ipasir_solve(solver) == UNSAT && ipasir_solve(solver) == UNSAT);
  ipasir_release(solver);
}

static int count_down(void *left) { return --*(int *)left <= 0; }

static void a_search_can_be_stopped_and_taken_up_again(void) {
  void *hopeless = pigeons(20), *easy = pigeons(4);
  int left = 20;
  ipasir_set_terminate(hopeless, &left, count_down);
  CHECK(ipasir_solve(hopeless) == 0 && left == 0);
  ipasir_set_terminate(easy, &left, count_down);
  CHECK(ipasir_solve(easy) == 0);
  ipasir_set_terminate(easy, NULL, NULL);
  CHECK(ipasir_solve(easy) == UNSAT && left == -1);
  ipasir_release(hopeless);
  ipasir_release(easy);
}

static uint32_t below(uint32_t bound) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1;
  return (uint32_t)(state >> 33) % bound;
}

static int32_t any_literal(void) {
  int32_t variable = (int32_t)(below(VARIABLES) + 1) * GAP;
  return below(2) ? variable : -variable;
}

static int holds(int valuation, int32_t literal) {
  return (valuation >> (abs(literal) / GAP - 1) & 1) == (literal > 0);
}

/* How many of `literals`, which end with 0, are true. */
static int count_true(int valuation, const int32_t *literals) {
  int count = 0;
  while (*literals) count += holds(valuation, *literals++);
  return count;
}

struct oracle {
  char is_model[VALUATIONS];
  int learned;
};

static void check_learned(void *data, int32_t *clause) {
  struct oracle *oracle = data;
  CHECK(clause[0] && (!clause[1] || !clause[2]));
  for (int v = 0; v < VALUATIONS; v++) CHECK(!oracle->is_model[v] || count_true(v, clause));
  oracle->learned++;
}

static int add_a_clause_and_solve(void *solver, struct oracle *oracle) {
  int32_t clause[4] = {0}, assumed[3] = {0}, failed[3] = {0};
  for (int i = 0; i < 3; i++) ipasir_add(solver, clause[i] = any_literal());
  ipasir_add(solver, 0);
  for (int v = 0; v < VALUATIONS; v++) oracle->is_model[v] &= count_true(v, clause) > 0;
  for (int i = 0; i < 2; i++) ipasir_assume(solver, assumed[i] = any_literal());

  int answer = ipasir_solve(solver), model = 0, count = 0;
  if (answer == SAT) {
    for (int i = 0; i < VARIABLES; i++) model |= (ipasir_val(solver, (i + 1) * GAP) > 0) << i;
    CHECK(oracle->is_model[model] && count_true(model, assumed) == 2);
  } else {
    CHECK(answer == UNSAT);
    for (int i = 0; i < 2; i++)
      if (ipasir_failed(solver, assumed[i])) failed[count++] = assumed[i];
    for (int v = 0; v < VALUATIONS; v++) CHECK(!oracle->is_model[v] || count_true(v, failed) < count);
  }
  return answer;
}

static void answers_and_learned_clauses_agree_with_enumeration(void) {
  struct oracle oracle = {.learned = 0};
  int refuted = 0;
  for (int session = 0; session < 40; session++) {
    void *solver = ipasir_init();
    memset(oracle.is_model, 1, VALUATIONS);
    ipasir_set_learn(solver, &oracle, 2, check_learned);
    for (int i = 0; i < 50; i++) refuted += add_a_clause_and_solve(solver, &oracle) == UNSAT;
    ipasir_release(solver);
  }
  CHECK(200 < refuted && refuted < 1800 && oracle.learned > 40);
}

static int reenter(void *solver) {
  CHECK(ipasir_solve(solver) == 0);
  ipasir_release(solver);
  return 1;
}

static int add_from_callback(void *solver) {
  ipasir_add(solver, 0);
  return 0;
}

/* Its complaints are those of ipasir.errors. */
static void misuse_gives_no_answer_and_no_crash(void) {
  CHECK(ipasir_solve(NULL) == 0);
  ipasir_release(NULL);

  void *solver = ipasir_init();
  CHECK(ipasir_val(solver, 1) == 0);
  ipasir_add(solver, 1);
  CHECK(ipasir_solve(solver) == 0);
  ipasir_add(solver, 0);
  CHECK(ipasir_solve(solver) == SAT);
  CHECK(ipasir_failed(solver, 1) == 0);
  CHECK(ipasir_val(solver, 0) == 0 && ipasir_val(solver, 1) == 1);

  ipasir_set_terminate(solver, solver, reenter);
  CHECK(ipasir_solve(solver) == 0);
  ipasir_set_terminate(solver, NULL, NULL);
  CHECK(ipasir_solve(solver) == SAT);

  add_two(solver, INT32_MIN, -1);
  CHECK(ipasir_solve(solver) == 0);
  ipasir_release(solver);

  solver = ipasir_init();
  ipasir_set_terminate(solver, solver, add_from_callback);
  CHECK(ipasir_solve(solver) == 0);
  ipasir_release(solver);
}

int main(void) {
  CHECK(strncmp(ipasir_signature(), "gsolve ", 7) == 0);
  assumptions_bind_one_call_and_clauses_stay();
  a_search_can_be_stopped_and_taken_up_again();
  answers_and_learned_clauses_agree_with_enumeration();
  misuse_gives_no_answer_and_no_crash();
  return 0;
}
