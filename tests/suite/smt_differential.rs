//! Random incremental problems in each family of logics, under every option and each
//! pass, against brute force.
//!
//! Each constant and each application is confined to three values, so all the models can be listed.
//! With that left out, the problem is only weaker: a listed model must still make it satisfiable,
//! and the options must still agree.

mod defined;
mod finite;
mod higher;
mod quantified;

use crate::common::world::{Things, World, worlds};
use crate::common::{config, laws};
use global_search::scheme::Limits;
use global_search::smt::{
    Answer, Combination, Model, Options, Pass, Passes, Query, Solver, Term, Value,
};
use global_search::theory::Problem;
use itertools::{Itertools, iproduct};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug)]
enum Command {
    Assert { formula: usize, is_tracked: bool },
    Push,
    Pop,
    Check { assumption: Option<usize> },
}

/// Runs the commands, and returns whether each check was satisfiable. `has_model` is the oracle.
fn run(
    world: &World,
    options: Options,
    base: &[Term],
    formulas: &[Term],
    commands: &[Command],
    has_model: impl Fn(&[usize]) -> bool,
) -> Vec<bool> {
    let mut solver = Solver::new(options);
    *solver.terms_mut() = world.terms.clone();
    base.iter().for_each(|&formula| solver.assert(formula).unwrap());
    let (mut scopes, mut answers) = (vec![Vec::new()], Vec::new());
    for &command in commands {
        match command {
            Command::Assert { formula, is_tracked } => {
                let assert = if is_tracked { Solver::assert_tracked } else { Solver::assert };
                assert(&mut solver, formulas[formula]).unwrap();
                scopes.last_mut().unwrap().push((formula, is_tracked));
            }
            Command::Push => {
                solver.push();
                scopes.push(Vec::new());
            }
            Command::Pop => assert_eq!(solver.pop(), scopes.len() > 1 && scopes.pop().is_some()),
            Command::Check { assumption } => {
                let assumed = assumption.map(|formula| formulas[formula]);
                let answer =
                    solver.check(assumed.as_slice(), &Limits::none().splits(100_000)).unwrap();
                assert!(matches!(answer, Answer::Sat | Answer::Unsat), "{options:?}: {answer:?}");
                let is_sat = answer == Answer::Sat;
                let counts = |evidence: Option<&[Term]>, formula: usize| {
                    evidence.is_none_or(|blamed| blamed.contains(&formulas[formula]))
                };
                let asserted = scopes
                    .iter()
                    .flatten()
                    .filter(|&&(f, is_tracked)| !is_tracked || counts(solver.unsat_core(), f));
                let needed = asserted
                    .map(|entry| entry.0)
                    .chain(assumption.filter(|&f| counts(solver.failed_assumptions(), f)));
                if world.is_confined || !is_sat {
                    assert_eq!(is_sat, has_model(&needed.collect_vec()), "{options:?}");
                }
                answers.push(is_sat);
            }
        }
    }
    answers
}

fn differential(things: Things) {
    let outcomes = std::cell::RefCell::new(Vec::new());
    proptest!(config(100), |(mut world in worlds(things))| {
        let mut formulas = Vec::new();
        let mut commands = Vec::new();
        for _ in 0..14 {
            let (choice, depth) = (world.random.random_range(0..10), world.random.random_range(0..4));
            let formula = formulas.len();
            formulas.push(world.formula(depth));
            commands.push(match choice {
                0 => Command::Push,
                1 => Command::Pop,
                2..=4 => Command::Check { assumption: (choice == 4).then_some(formula) },
                _ => Command::Assert { formula, is_tracked: choice == 9 },
            });
        }
        commands.push(Command::Check { assumption: None });
        let base = if world.is_confined { world.confinement() } else { Vec::new() };
        let truths = |model: Model| model.evaluate_all(&world.terms, &formulas).iter().map(Value::is_true).collect_vec();
        let rows = world.models().into_iter().map(truths).unique().collect_vec();
        let has_model = |needed: &[usize]| rows.iter().any(|row| needed.iter().all(|&formula| row[formula]));

        // No pass, each alone and all, against other settings from script to script.
        let alone = Pass::ALL.iter().map(|&pass| Passes::NONE.with(pass, true));
        let mut passes = alone.chain([Passes::NONE, Passes::all()]).cycle().skip(world.random.random_range(0..7));
        let runs = iproduct!(Combination::ALL.iter().copied(), [false, true]).enumerate().map(|(seed, (combination, relevancy))| {
            let mut options = Options::default();
            (options.seed, options.combination, options.relevancy) = (seed as u64, combination, relevancy);
            (options.passes, options.threads) = (passes.next().unwrap(), if seed < 8 { 1 } else { 3 });
            (options.modes, options.simplification_gap) = (seed % 5 > 0, (seed % 3 == 0).then_some(0));
            options.lazy_arrays = seed % 4 > 0;
            run(&world, options, &base, &formulas, &commands, has_model)
        });
        let runs = runs.collect_vec();
        prop_assert!(runs.iter().all_equal(), "{:?}", runs);
        outcomes.borrow_mut().extend(runs[0].clone());
    });
    let counts = outcomes.into_inner().into_iter().counts();
    assert!(counts[&true] > 50 && counts[&false] > 50, "{counts:?}");
}

#[test]
fn problems_over_a_declared_sort_agree_with_brute_force() {
    differential(Things::Declared);
}

#[test]
fn problems_over_the_integers_agree_with_brute_force() {
    differential(Things::Integers);
}

#[test]
fn problems_over_the_reals_agree_with_brute_force() {
    differential(Things::Reals);
}

#[test]
fn the_instance_keeps_the_axioms_with_each_theory() {
    for things in [Things::Declared, Things::Integers, Things::Reals] {
        // The laws ask for an input's candidates right after it is made.
        let models = std::cell::RefCell::new(Vec::new());
        let queries = worlds(things).prop_map(|mut world| {
            world.compares_arrays = false;
            let mut options = Options::default();
            options.relevancy = world.random.random();
            options.combination =
                Combination::ALL[world.random.random_range(0..Combination::ALL.len())];
            let formulas = (0..3).map(|depth| world.formula(depth)).collect_vec();
            let mut solver = Solver::new(options);
            *solver.terms_mut() = world.terms.clone();
            formulas.into_iter().for_each(|formula| solver.assert(formula).unwrap());
            models.replace(world.models());
            solver.query()
        });
        let some_solutions = |query: &Query| {
            models
                .borrow()
                .iter()
                .step_by(7)
                .filter(|z| query.is_solution(z))
                .take(12)
                .cloned()
                .collect_vec()
        };
        laws().inputs(config(40).cases).check_trail(queries, some_solutions).unwrap();
    }
}
