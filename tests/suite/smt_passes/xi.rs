//! What the tests of both Xi passes share: small domains, and a solver with no passes as the
//! oracle.

use global_search::scheme::Limits;
use global_search::smt::{Answer, Function, Model, Pass, Passes, Solver, Term, Terms, Value};
use itertools::Itertools;
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::instance::{holds, solver_with};

pub(crate) fn only(pass: Pass) -> Passes {
    Passes::NONE.with(pass, true)
}

/// Every model that gives each cell, a function at some arguments, one of the values beside it.
pub(crate) fn models(cells: Vec<(Function, Vec<Value>, Vec<Value>)>) -> Vec<Model> {
    let choices = cells.iter().map(|cell| cell.2.clone()).multi_cartesian_product();
    let model = |values: Vec<Value>| {
        let mut model = Model::default();
        cells.iter().zip(values).for_each(|((f, at, _), value)| model.set(*f, at.clone(), value));
        model
    };
    choices.map(model).collect()
}

/// A solver that has checked `formulas`, and its answer.
pub(crate) fn solved(passes: Passes, terms: &Terms, formulas: &[Term]) -> (Solver, Answer) {
    let mut solver = solver_with(passes, terms);
    formulas.iter().for_each(|&formula| solver.assert(formula).unwrap());
    let answer = solver.check(&[], &Limits::none()).unwrap();
    (solver, answer)
}

pub(crate) fn has_fired(solver: &Solver, pass: Pass) -> bool {
    solver.pass_steps().iter().any(|step| step.pass == pass)
}

/// How the first checks of some sessions went.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) sessions: usize,
    /// Those in which the pass fired: with no model, and with one.
    pub(crate) fired: [usize; 2],
}

impl Tally {
    /// Checks `formulas` under `pass`, and then again after each of some random calls with the
    /// `extras`. Every answer must be that of a new solver with no passes, and every core must
    /// hold.
    pub(crate) fn session(
        &mut self,
        random: &mut TestRng,
        pass: Pass,
        terms: &Terms,
        (formulas, extras): (&[Term], &[Term]),
    ) {
        let passes = if random.random_range(0..4) == 0 { Passes::all() } else { only(pass) };
        let mut solver = solver_with(passes, terms);
        // Each scope has its assertions, and whether each is tracked.
        let mut scopes: Vec<Vec<(Term, bool)>> = vec![Vec::new()];
        if random.random_range(0..4) == 0 {
            solver.push();
            scopes.push(Vec::new());
        }
        formulas.iter().for_each(|&formula| solver.assert(formula).unwrap());
        scopes.last_mut().unwrap().extend(formulas.iter().map(|&formula| (formula, false)));
        for (round, &extra) in extras.iter().enumerate() {
            let mut assumed = Vec::new();
            match random.random_range(0..if round == 0 { 20 } else { 5 }) {
                0 => assumed.push(extra),
                1 if solver.pop() => drop(scopes.pop()),
                call @ 1..5 => {
                    if call == 2 {
                        solver.push();
                        scopes.push(Vec::new());
                    }
                    if call == 3 { solver.assert_tracked(extra) } else { solver.assert(extra) }
                        .unwrap();
                    scopes.last_mut().unwrap().push((extra, call == 3));
                }
                _ => {}
            }
            let answer = solver.check(&assumed, &Limits::none()).unwrap();
            let asserted = scopes.concat();
            let all = asserted.iter().map(|it| it.0).chain(assumed).collect_vec();
            assert_eq!(answer, solved(Passes::NONE, terms, &all).1, "round {round}");
            if let Some(model) = solver.model() {
                assert!(holds(model, solver.terms(), &all));
            } else {
                let mut blamed = asserted.iter().filter(|it| !it.1).map(|it| it.0).collect_vec();
                blamed.extend(solver.unsat_core().unwrap());
                blamed.extend(solver.failed_assumptions().unwrap());
                assert!(blamed == all || solved(Passes::NONE, terms, &blamed).1 == Answer::Unsat);
            }
            if round == 0 && has_fired(&solver, pass) {
                self.fired[usize::from(answer == Answer::Sat)] += 1;
            }
        }
        self.sessions += 1;
    }
}
