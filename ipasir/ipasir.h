/* IPASIR, the interface of incremental SAT solvers, as libgsolve_ipasir has it.
 *
 * A literal is an int32_t other than 0 and INT32_MIN, and its negation is its negative. Variables
 * need no declaring, and a high number costs no more memory than a low one.
 *
 * A solver is in one of the states INPUT, SAT and UNSAT. Solvers share nothing, and each may be
 * used by one thread at a time.
 *
 * A call that breaks a rule below writes one line to standard error, and returns 0 if it returns
 * anything. So does one with a null solver, or from a callback of the same solver. If a literal
 * was lost that way, or after an internal error, the solver is spoilt: ipasir_solve returns 0
 * from then on, and ipasir_release still frees it.
 */

#ifndef GSOLVE_IPASIR_H
#define GSOLVE_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The name and version of the library, in static storage. */
const char *ipasir_signature(void);

/* A solver with no clauses, in the state INPUT. */
void *ipasir_init(void);

/* Frees a solver, which must not be used again. Like free, it ignores a null pointer. */
void ipasir_release(void *solver);

/* Adds a literal to the open clause; 0 closes that and adds it for good. Leads to INPUT. */
void ipasir_add(void *solver, int32_t literal_or_zero);

/* Takes a literal as true for the next ipasir_solve alone. Leads to INPUT. */
void ipasir_assume(void *solver, int32_t literal);

/* Returns 10 and leads to SAT if the clauses have a model with the assumptions true; 20 and UNSAT
 * if they have none; 0 and INPUT if the search was stopped. No clause may be open. The assumptions
 * are dropped in every case. */
int ipasir_solve(void *solver);

/* In the state SAT: `literal` if it is true in the model, and `-literal` if it is false. A variable
 * that was never mentioned is false. */
int32_t ipasir_val(void *solver, int32_t literal);

/* In the state UNSAT: 1 if `literal` is an assumption that the refutation used, and otherwise 0.
 * The clauses have no model with all such literals true. The set need not be minimal. */
int ipasir_failed(void *solver, int32_t literal);

/* The callbacks run inside ipasir_solve, on its thread. They must return: no longjmp, and no
 * exception. Each stays until it is replaced; a null function removes it. */

/* Has `terminate(data)` called as each search starts, and then up to some thousand times a second.
 * Once it returns other than 0, the search stops soon. */
void ipasir_set_terminate(void *solver, void *data, int (*terminate)(void *data));

/* Has `learn(data, clause)` called with each learned clause of 1 to `max_length` literals. The
 * clause ends with 0, lasts for that call only, and follows from the clauses with no assumption. */
void ipasir_set_learn(void *solver, void *data, int max_length,
                      void (*learn)(void *data, int32_t *clause));

#ifdef __cplusplus
}
#endif

#endif
