//! What the passes leave stays right while a solver's assertions change.

use global_search::scheme::Limits;
use global_search::smt::{Answer, Conflict, Context, Op, Pass, Passes, Proofs, Solver};
use global_search::smt::{Sort, Term, Terms, Theory};
use global_search::theory::{Atom, Cause, Fact};

use super::instance::solver_with;
use super::scripts::{constants, replies};

#[track_caller]
fn assert_replies(text: &str, expected: &str) {
    let text =
        format!("(set-option :produce-unsat-cores true) {} {text}", constants("x y z", "Int"));
    for passes in Pass::ALL.chunks(1).chain([Pass::ALL]) {
        assert_eq!(replies(passes, &text), expected, "{passes:?}");
    }
}

#[test]
fn a_later_term_may_speak_of_an_eliminated_constant() {
    let chain = "(assert (= y (+ x 1))) (assert (= z (+ y 1))) (assert (< 0 x 2)) (check-sat)";
    assert_replies(&format!("{chain} (get-value (z))"), "sat ((z 3))");
    assert_replies(&format!("{chain} (assert (> z 3)) (check-sat)"), "sat unsat");
    assert_replies(&format!("{chain} (check-sat-assuming ((= y z))) (check-sat)"), "sat unsat sat");
    let twice = "(push) (assert (> z 3)) (check-sat) (pop) (push) (assert (< z 3)) (check-sat)";
    assert_replies(&format!("{chain} {twice}"), "sat unsat unsat");
}

#[test]
fn a_popped_assertion_leaves_no_trace() {
    let text = "(assert (or (< x 0) (< y 0))) (push) (assert (= x 1)) (assert (> y 0)) (check-sat)
                (pop) (check-sat) (assert (> y 0)) (check-sat) (assert (> x 0)) (check-sat)";
    assert_replies(text, "unsat sat sat unsat");
}

#[test]
fn a_tracked_assertion_changes_no_other() {
    let text = "(assert (= y x)) (assert (! (= x 1) :named one)) (assert (! (> z 0) :named idle))
                (assert (! (> y 1) :named more)) (check-sat) (get-unsat-core)";
    assert_replies(text, "unsat (one more)");
}

/// A solver with every pass on, and `x = 1`, which it is not given yet.
fn solver_and_equation() -> (Solver, Term) {
    let mut terms = Terms::default();
    let sides = [terms.constant("x", Sort::INT), terms.integer(1)];
    let equation = terms.apply(Op::Eq, &sides).unwrap();
    (solver_with(Passes::all(), &terms), equation)
}

fn eliminates(solver: &mut Solver) -> bool {
    assert_eq!(solver.check(&[], &Limits::none()), Ok(Answer::Sat));
    solver.pass_steps().iter().any(|step| step.pass == Pass::Elimination)
}

#[test]
fn a_pushed_scope_is_simplified_until_one_has_been_popped() {
    let (mut solver, equation) = solver_and_equation();
    for is_first in [true, false, false] {
        solver.push();
        solver.assert(equation).unwrap();
        assert_eq!(eliminates(&mut solver), is_first);
        solver.pop();
    }
}

#[test]
fn a_proof_that_starts_after_the_passes_lets_them_run() {
    let (mut solver, equation) = solver_and_equation();
    let mut options = solver.options();
    options.proofs = Proofs::AfterPasses;
    solver.set_options(options);
    solver.assert(equation).unwrap();
    assert!(eliminates(&mut solver));
}

/// Takes no atom, but could have given `x` a meaning.
struct Silent;

impl Theory for Silent {
    fn register(&mut self, _: &mut Context<'_>, _: Term, _: Atom) -> bool {
        false
    }

    fn assert(&mut self, _: &mut Context<'_>, _: Fact) -> Result<(), Conflict> {
        Ok(())
    }

    fn explain(&mut self, _: Fact, _: Cause, _: &mut Vec<Fact>) {}

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {}
}

#[test]
fn nothing_is_hidden_from_a_theory_of_the_users() {
    let (mut solver, equation) = solver_and_equation();
    solver.assert(equation).unwrap();
    assert!(eliminates(&mut solver));
    solver.add_theory(|| Silent);
    assert!(!eliminates(&mut solver));
}

/// Where one of its two Boolean constants is true, so is the other.
struct Alike([Term; 2]);

impl Theory for Alike {
    fn register(&mut self, _: &mut Context<'_>, term: Term, _: Atom) -> bool {
        self.0.contains(&term)
    }

    fn assert(&mut self, context: &mut Context<'_>, fact: Fact) -> Result<(), Conflict> {
        for other in
            self.0.map(|it| context.fact_of(it)).into_iter().flatten().filter(|_| fact.value())
        {
            context.imply(other, Cause(fact.atom().index() as u32));
        }
        Ok(())
    }

    fn explain(&mut self, _: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        reason.push(Atom::new(cause.0 as usize).is(true));
    }

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {}
}

#[test]
fn fourteen_theories_can_be_added_beside_the_plug_ins() {
    let mut solver = Solver::default();
    let chain: Vec<Term> = (0..15).map(|_| solver.terms_mut().constant("p", Sort::BOOL)).collect();
    for &pair in chain.array_windows() {
        solver.add_theory(move || Alike(pair));
    }
    let [some, denied] = [(Op::Or, &chain[..]), (Op::Not, &chain[14..])]
        .map(|(op, parts)| solver.terms_mut().apply(op, parts).unwrap());
    solver.assert(some).unwrap();
    assert_eq!(solver.check(&[chain[0], denied], &Limits::none()), Ok(Answer::Unsat));
    assert_eq!(solver.failed_assumptions(), Some(&[chain[0], denied][..]));
}
