//! Random terms: rewriting keeps their values, and answers agree with brute force.

use std::cell::RefCell;

use global_search::scheme::Limits;
use global_search::smt::{
    Answer, Combination, Model, Op, Options, Passes, Query, Solver, SortKind, Term, Value,
};
use global_search::theory::Problem;
use itertools::Itertools;
use proptest::prelude::*;

use super::stage::Stage;
use super::without_passes;
use crate::common::{config, laws};

fn solver_for(stage: &Stage, options: Options) -> Solver {
    let mut solver = Solver::new(options);
    *solver.terms_mut() = stage.terms.clone();
    solver
}

#[test]
fn rewriting_changes_no_value() {
    proptest!(config(1500), |(seed: u64, width in prop::sample::select(vec![1, 2, 3, 4, 8, 65]))| {
        let mut stage = Stage::new(seed, width, false);
        let (formula, word) = (stage.formula(3), stage.word(width, 4));
        let sort = stage.terms.sort(SortKind::BitVector(width));
        let result = stage.terms.declare("result", &[], sort);
        let named = stage.apply(Op::Apply(result), &[]);
        let definition = stage.apply(Op::Eq, &[named, word]);
        let mut solver = solver_for(&stage, without_passes());
        for written in [formula, definition] {
            let core = solver.preprocess(&[written]).unwrap();
            for round in 0..8 {
                let (mut model, terms) = (stage.some_model(), solver.terms());
                if round > 0 {
                    model.set(result, vec![], model.evaluate(terms, word));
                }
                let holds = model.evaluate_all(terms, core.formulas()).iter().all(Value::is_true);
                prop_assert_eq!(holds, model.evaluate(terms, written).is_true());
            }
        }
    });
}

/// At this width products and quotients are deferred, and most are not needed.
#[test]
fn a_formula_is_satisfiable_at_exactly_the_points_where_it_is_true() {
    proptest!(config(150), |(seed: u64)| {
        let mut stage = Stage::new(seed, 18, true);
        let (formula, model) = (stage.formula(3), stage.some_model());
        let mut solver = solver_for(&stage, without_passes());
        let terms = solver.terms_mut();
        let unknowns = terms.subterms(&[formula], |_| false).into_iter();
        let unknowns = unknowns.filter(|&it| matches!(terms.op(it), Op::Apply(_) | Op::Select));
        let mut assumed = Vec::new();
        for unknown in unknowns.collect_vec() {
            if let Value::Bits(bits) = model.evaluate(terms, unknown) {
                let literal = terms.bit_vector(bits);
                assumed.push(terms.apply(Op::Eq, &[unknown, literal]).unwrap());
            }
        }
        let denied = terms.apply(Op::Not, &[formula]).unwrap();
        let holding = if model.evaluate(terms, formula).is_true() { formula } else { denied };
        solver.assert(holding).unwrap();
        prop_assert_eq!(solver.check(&assumed, &Limits::none()).unwrap(), Answer::Sat);
    });
}

/// Runs the script that `choices` make of `formulas`. `has_model` is the oracle.
fn run(
    mut solver: Solver,
    script: &[(u8, Term)],
    has_model: impl Fn(&[Term]) -> bool,
) -> Vec<bool> {
    let (mut scopes, mut answers) = (vec![Vec::new()], Vec::new());
    for &(choice, formula) in script {
        match choice {
            0 => {
                solver.push();
                scopes.push(Vec::new());
            }
            1 => assert_eq!(solver.pop(), scopes.len() > 1 && scopes.pop().is_some()),
            2..=4 => {
                let assumed = &[formula][..usize::from(choice == 4)];
                let answer = solver.check(assumed, &Limits::none()).unwrap();
                assert!(matches!(answer, Answer::Sat | Answer::Unsat), "{answer:?}");
                let counts = |&&(it, is_tracked): &&(Term, bool)| {
                    !is_tracked || solver.unsat_core().is_none_or(|core| core.contains(&it))
                };
                let mut needed =
                    scopes.iter().flatten().filter(counts).map(|it| it.0).collect_vec();
                needed.extend(solver.failed_assumptions().unwrap_or(assumed));
                assert_eq!(answer == Answer::Sat, has_model(&needed), "{:?}", solver.options());
                answers.push(answer == Answer::Sat);
            }
            _ => {
                let assert = if choice == 9 { Solver::assert_tracked } else { Solver::assert };
                assert(&mut solver, formula).unwrap();
                scopes.last_mut().unwrap().push((formula, choice == 9));
            }
        }
    }
    answers
}

#[test]
fn scripts_with_functions_arrays_and_scopes_agree_with_brute_force() {
    let answers = RefCell::new(Vec::new());
    proptest!(config(60), |(seed: u64, width in prop::sample::select(vec![1, 1, 1, 2]))| {
        let mut stage = Stage::new(seed, width, true);
        let mut script = (0..12).map(|it| (stage.random.random_range(0..10), stage.formula(it % 3))).collect_vec();
        script.push((2, Term::TRUE));
        let formulas = script.iter().map(|it| it.1).collect_vec();
        let true_ones = |model: Model| {
            let values = formulas.iter().zip(model.evaluate_all(&stage.terms, &formulas));
            values.filter(|it| it.1.is_true()).map(|it| *it.0).collect_vec()
        };
        let rows = stage.all_models().into_iter().map(true_ones).unique().collect_vec();
        let has_model = |needed: &[Term]| rows.iter().any(|row| needed.iter().all(|it| row.contains(it)));
        let passes = [Passes::NONE, Passes::default(), Passes::all()];
        for (passes, combination) in passes.into_iter().cartesian_product([Combination::Model, Combination::Ack]) {
            let mut options = Options::default();
            (options.passes, options.combination, options.relevancy) = (passes, combination, seed % 2 == 0);
            answers.borrow_mut().extend(run(solver_for(&stage, options), &script, has_model));
        }
    });
    let counts = answers.into_inner().into_iter().counts();
    assert!(counts[&true] > 200 && counts[&false] > 200, "{counts:?}");
}

#[test]
fn the_instance_keeps_the_axioms() {
    for (width, has_tables) in [(2, false), (1, true)] {
        // The laws ask for an input's candidates right after it is made.
        let models = RefCell::new(Vec::new());
        let queries = any::<u64>().prop_map(|seed| {
            let mut stage = Stage::new(seed, width, has_tables);
            stage.compares_arrays = false;
            let formulas = [1, 2].map(|depth| stage.formula(depth));
            let mut solver = solver_for(&stage, Options::default());
            formulas.into_iter().for_each(|formula| solver.assert(formula).unwrap());
            models.replace(stage.all_models());
            solver.query()
        });
        let solutions = |query: &Query| {
            let models = models.borrow();
            let some = models.iter().step_by(if has_tables { 3 } else { 64 });
            some.filter(|it| query.is_solution(it)).take(8).cloned().collect_vec()
        };
        laws().inputs(config(40).cases).check_trail(queries, solutions).unwrap();
    }
}
