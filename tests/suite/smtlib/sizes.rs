//! Input that is deep, or far larger written out than it is shared.

use std::io;

use global_search::smt::script::{self, Host};
use global_search::smt::{Options, Solver, Sort, Term};

use super::{outline, source};

const DEPTH: usize = 1_000_000;

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + core + &close.repeat(depth)
}

#[test]
fn a_term_can_be_a_million_deep() {
    for (open, close) in [("(not ", ")"), ("(let ((p (not p))) ", ")"), ("(let ((p ", ")) p)")] {
        let deep = nest(open, "p", close, DEPTH);
        let script = format!("(declare-const p Bool) (assert (xor p {deep})) (check-sat)");
        assert_eq!(outline(script), "unsat");
    }
}

#[test]
fn a_definition_and_its_value_can_be_a_million_deep() {
    let (body, call) = (nest("(not ", "x", ")", DEPTH), nest("(! ", "(f true)", " :k)", DEPTH));
    let script = format!("(define-fun f ((x Bool)) Bool {body}) (check-sat) (get-value ({call}))");
    assert!(outline(script) == format!("sat (({call} true))"));
}

#[test]
fn an_attribute_or_an_unclosed_command_can_be_a_million_deep() {
    assert_eq!(outline(format!("(set-info :k {}) (check-sat)", nest("(", "", ")", DEPTH))), "sat");
    assert_eq!(outline("(".repeat(DEPTH)), "wrong");
}

#[test]
fn a_shared_term_is_never_written_out() {
    let term = nest("(let ((x (+ x x))) ", "(> x 0)", ")", 200);
    let script = format!("(define-const x Int 1) (check-sat) (get-value ({term}))");
    assert_eq!(outline(script), format!("sat (({term} true))"));
}

#[test]
fn a_sort_can_be_256_deep_and_no_deeper() {
    let script = |depth| {
        let sort = nest("(Array Bool ", "Bool", ")", depth);
        outline(format!("(declare-const m {sort}) (check-sat) (get-value (m))"))
    };
    assert_eq!(script(256).matches("as const").count(), 256);
    assert_eq!(script(257), "refused sat refused");
    assert_eq!(script(DEPTH), "refused sat refused");
}

#[test]
fn a_sort_cannot_double_without_end() {
    let double = |i| format!("(define-sort S{} () (Array S{i} S{i}))", i + 1);
    let script = "(declare-sort S0 0)".to_owned() + &(0..100).map(double).collect::<String>();
    assert_eq!(outline(script), ["refused"; 88].join(" "));
}

#[test]
fn a_numeral_can_have_100_000_digits_and_no_more() {
    let script = |digits| outline(format!("(define-const n Int {})", "7".repeat(digits)));
    assert_eq!([script(100_000), script(100_001)], ["", "refused"]);
}

#[test]
fn one_push_can_open_any_number_of_scopes() {
    let script = "(push 5000000000) (assert false) (check-sat) (push 3) (pop 2) (check-sat) (pop 2)
        (check-sat) (assert false) (get-info :assertion-stack-levels) (pop 4999999999) (check-sat)
        (pop 1)";
    assert_eq!(outline(script), "unsat unsat sat (:assertion-stack-levels 4999999999) sat wrong");
}

/// Definitions of `f0` to `f{last}`, each by `step` with `F` for the one before.
fn chain(first: &str, step: &str, last: usize) -> String {
    let define = |i, body: &str| format!("(define-fun f{i} ((x Int) (y Int)) Int {body})\n");
    let later = (1..=last).map(|i| define(i, &step.replace('F', &format!("f{}", i - 1))));
    define(0, first) + &later.collect::<String>()
}

/// Tells how many terms the solver has made.
struct TermCount(usize);

impl Host for TermCount {
    fn reply(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn checked(&mut self, solver: &Solver) {
        self.0 = solver.terms().clone().constant("newest", Sort::BOOL).index();
    }
}

#[test]
fn a_definition_that_doubles_past_the_limit_is_refused_with_few_terms_made() {
    // `f22` has 4,194,304 terms, which is just allowed.
    let text = chain("(+ x y)", "(F (F x y) y)", 40) + "(assert (= (f40 0 1) 0)) (check-sat)";
    let mut count = TermCount(0);
    let summary = script::run(source(text), Options::default(), &mut count).unwrap();
    assert_eq!(summary.errors, 18 + 1);
    assert!((1..200_000).contains(&count.0), "{}", count.0);
}

#[test]
fn large_definitions_that_call_each_other_have_their_values() {
    for (first, step, last, value) in [
        ("(+ x y)", "(F (F x y) y)", 17, 1 + 3 * (1 << 17)),
        ("(+ x 1)", "(F (F x 0) x)", 17, 1 + (1 << 17)),
        ("(+ x 1)", "(+ (F x y) (F 0 x))", 17, 1 + (1 << 17)),
    ] {
        let script =
            format!("{} (check-sat) (get-value ((f{last} 1 3)))", chain(first, step, last));
        assert_eq!(outline(script), format!("sat (((f{last} 1 3) {value}))"), "{step}");
    }
}

#[test]
fn what_calls_share_or_ignore_does_not_count_towards_the_limit() {
    let large = chain("(+ x 1)", "(F (F x y) y)", 15).replace(" f", " g").replace("(f", "(g");
    for step in ["(ite (< y 0) (F x y) (F x (+ 0 0)))", "(F x (F (F x y) y))"] {
        let defined = large.clone() + &chain("(g15 x y)", step, 30);
        let script = format!("{defined} (check-sat) (get-value ((f30 1 3)))");
        assert_eq!(outline(script), "sat (((f30 1 3) 32769))", "{step}");
    }
}

/// A host that lets the script change its solver, and notes how many terms each check's has.
struct Census {
    replies: Vec<String>,
    newest: Vec<usize>,
}

impl Host for Census {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.replies.reply(text)
    }

    fn keeps_terms(&self) -> bool {
        false
    }

    fn answered(&mut self, check: &script::Check<'_>) {
        self.newest.extend(check.assertions().map(Term::index).max());
    }
}

/// Rounds that each leave 2,000 terms behind, between `start` and `end`. Returns the last `kept`
/// replies, and whether the terms of closed scopes were freed.
fn after_many_rounds(start: &str, end: &str, kept: usize) -> (String, bool) {
    let round = |i: usize| {
        let sum = (0..2000).map(|k| (2000 * i + k).to_string()).collect::<Vec<_>>().join(" ");
        format!("(push) (declare-const z Int) (assert (> z (+ x {sum}))) (check-sat) (pop)")
    };
    let text = format!("{start} {} {end}", (0..250).map(round).collect::<String>());
    let mut host = Census { replies: Vec::new(), newest: Vec::new() };
    script::run(source(text), Options::default(), &mut host).unwrap();
    let has_shrunk =
        host.newest.windows(2).any(|it| it[1] + 10_000 < it[0]) && host.newest[249] < 450_000;
    (host.replies[host.replies.len() - kept..].join(" "), has_shrunk)
}

#[test]
fn a_long_session_frees_the_terms_of_closed_scopes_and_keeps_its_stack() {
    let start = "(set-option :produce-unsat-cores true) (set-logic ALL) (declare-const x Int)
        (declare-datatype L ((nil) (cons (head Int) (tail L)))) (define-fun twice ((n Int)) Int (* 2 n))
        (assert (! (> x 5) :named large)) (push 3) (declare-const l L) (assert (= (head l) (twice x)))
        (get-model) (push 2) (assert (< x 0)) (pop 1) (assert (! (< x 7) :named small))";
    let end = "(check-sat) (get-value ((head l))) (check-sat-assuming ((= x 9))) (get-unsat-core)
        (get-info :assertion-stack-levels) (pop 1) (check-sat-assuming ((= x 9)))
        (pop 3) (declare-const l Bool) (check-sat-assuming (l (= x 5)))";
    let replies = "sat (((head l) 12)) unsat (small) (:assertion-stack-levels 4) sat unsat";
    assert_eq!(after_many_rounds(start, end, 7), (replies.into(), true));
}

#[test]
fn a_long_session_still_withholds_sat_after_a_refusal() {
    let start = "(declare-const x Int) (assert (= (^ x x) 2))";
    assert_eq!(after_many_rounds(start, "(check-sat)", 1), ("unknown".into(), false));
}

#[test]
fn a_table_of_numbers_is_read_with_no_search_for_each_entry() {
    let table = (0..400).fold("a".to_owned(), |array, i| format!("(store {array} {i} {})", i % 7));
    let script = format!(
        "(set-option :rlimit 1000000) (declare-const a (Array Int Int)) (declare-const j Int)
         (assert (> (select {table} j) 6)) (push) (assert (<= 0 j 399)) (check-sat) (pop)
         (set-option :rlimit 0) (assert (<= 0 j 400)) (check-sat) (get-value (j))"
    );
    assert_eq!(outline(script), "unsat sat ((j 400))");
}
