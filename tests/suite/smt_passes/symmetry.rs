//! Symmetry breaking: its laws, what it saves, and what it must leave alone.

use std::cell::Cell;

use global_search::scheme::Limits;
use global_search::smt::{Answer, Change, Op, Pass, Passes, Sort, Term, Value};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::instance::{Input, Role, check, solver_with};
use super::symmetric::{Stage, pick, random};
use super::xi::{Tally, has_fired, models, only, solved};
use crate::common::config;

/// Symmetric formulas, often with a domain for the cells, and often with distinct values.
fn problem(stage: &mut Stage, random: &mut TestRng) -> Vec<Term> {
    let values = stage.cast.values.clone();
    if values.is_empty() {
        return stage.formulas(random);
    }
    let is_table = random.random_range(0..3) == 0;
    let mut formulas = if is_table { vec![stage.table(random)] } else { stage.formulas(random) };
    if random.random_range(0..4) > 0 {
        formulas.extend(stage.domain(random));
    }
    if random.random_range(0..3) > 0 {
        formulas.push(stage.make(Op::Distinct, &values));
    }
    formulas
}

/// A small problem with all its models over two or three elements, and the numbers 0 to 2.
fn small(seed: u64) -> Input {
    let random = &mut random(seed);
    let kinds: [(_, &[usize], _); 4] = [
        ([3, 0, 0, 0], &[], 3),
        ([2, 2, 1, 0], &[1], 2),
        ([3, 1, 0, 0], &[], 3),
        ([0, 0, 3, 3], &[], 0),
    ];
    let (counts, arities, size) = pick(random, &kinds);
    let mut stage = Stage::new(counts, arities, Sort::INT);
    let formulas = problem(&mut stage, random);
    let range = |sort| match sort {
        Sort::BOOL => vec![Value::Bool(false), Value::Bool(true)],
        Sort::INT => (0..3).map(|n| Value::Number(n.into())).collect(),
        _ => (0..size).map(Value::Element).collect(),
    };
    let terms = stage.terms;
    let heads = terms.subterms(&formulas, |_| false).into_iter().map(|term| terms.op(term));
    let mut cells = Vec::new();
    for head in heads.unique() {
        let Op::Apply(function) = head else { continue };
        let signature = terms.signature(function);
        let places = signature.parameters.iter().map(|&sort| range(sort)).multi_cartesian_product();
        cells.extend(places.map(|at| (function, at, range(signature.result))));
    }
    Input { models: models(cells), terms, formulas }
}

#[test]
fn symmetry_breaking_is_a_xi() {
    let (made, fired) = (Cell::new(0), Cell::new(0));
    let instances = any::<u64>().prop_map(|seed| {
        let input = small(seed);
        let (image, has_fired) = input.image(only(Pass::Symmetry));
        made.set(made.get() + 1);
        fired.set(fired.get() + usize::from(has_fired));
        input.instance(Role::Xi, &image)
    });
    check(40, instances).unwrap();
    assert!(2 * fired.get() > made.get(), "{fired:?} of {made:?}");
}

#[test]
fn symmetric_and_nearly_symmetric_problems_keep_their_answers_through_later_calls() {
    let mut tally = Tally::default();
    for seed in 0..config(150).cases {
        let random = &mut random(seed.into());
        let kinds: [(_, &[usize]); 6] = [
            ([3, 2, 0, 0], &[1, 2]),
            ([4, 1, 0, 0], &[2]),
            ([4, 2, 0, 0], &[1]),
            ([2, 2, 2, 2], &[1]),
            ([3, 3, 0, 0], &[]),
            ([0, 0, 3, 3], &[]),
        ];
        let (counts, arities) = pick(random, &kinds);
        let mut stage = Stage::new(counts, arities, pick(random, &[Sort::INT, Sort::REAL]));
        let mut formulas = problem(&mut stage, random);
        let cast = stage.cast.clone();
        let extras = [(); 5].map(|()| stage.literal(random, &cast));
        formulas.extend(extras[4..].iter().filter(|_| seed % 3 == 0));
        tally.session(random, Pass::Symmetry, &stage.terms, (&formulas, &extras[..4]));
    }
    let [unsat, sat] = tally.fired;
    assert!(unsat > tally.sessions / 30 && sat > tally.sessions / 3, "{tally:?}");
}

#[test]
fn every_table_of_an_operation_keeps_an_isomorphic_copy() {
    for seed in 0..config(25).cases {
        let random = &mut random(seed.into());
        let arities = [1 + seed as usize % 2];
        let mut stage = Stage::new([5, usize::from(seed % 3 == 0), 0, 0], &arities, Sort::INT);
        let mut formulas = stage.domain(random);
        formulas
            .extend([stage.table(random), stage.make(Op::Distinct, &stage.cast.values.clone())]);
        let (solver, answer) = solved(only(Pass::Symmetry), &stage.terms, &formulas);
        assert!(answer == Answer::Sat && has_fired(&solver, Pass::Symmetry), "seed {seed}");
    }
}

/// The conflicts that refuting `formulas` takes with no pass, and with this one.
fn conflicts(stage: &Stage, formulas: &[Term]) -> [u64; 2] {
    [Passes::NONE, only(Pass::Symmetry)].map(|passes| {
        let (solver, answer) = solved(passes, &stage.terms, formulas);
        assert_eq!(answer, Answer::Unsat);
        solver.stats().conflicts
    })
}

#[test]
fn pigeons_that_are_constants_need_almost_no_search() {
    let mut stage = Stage::new([6, 7, 0, 0], &[], Sort::INT);
    let mut formulas = stage.domain(&mut random(0));
    formulas.push(stage.make(Op::Distinct, &stage.cast.others.clone()));
    let [without, with] = conflicts(&stage, &formulas);
    assert!(without > 300 && with < 20, "{without} and {with}");
}

#[test]
fn pigeons_that_are_numbers_need_almost_no_search() {
    let mut stage = Stage::new([0, 0, 0, 7], &[], Sort::INT);
    let (pigeons, ends) = (stage.cast.numbers.clone(), [1, 6].map(|n| stage.terms.integer(n)));
    let mut formulas = vec![stage.make(Op::Distinct, &pigeons)];
    formulas.extend(pigeons.iter().map(|&x| stage.make(Op::Le, &[ends[0], x, ends[1]])));
    let [without, with] = conflicts(&stage, &formulas);
    assert!(without > 300 && with < 20, "{without} and {with}");
}

#[test]
fn pigeons_that_are_arguments_of_predicates_need_less_search() {
    let mut stage = Stage::new([7, 8, 0, 0], &[], Sort::INT);
    let (holes, pigeons) = (stage.cast.values.clone(), stage.cast.others.clone());
    let thing = stage.terms.sort_of(holes[0]);
    let sits = Op::Apply(stage.terms.declare("sits", &[thing, thing], Sort::BOOL));
    let mut formulas = Vec::new();
    for (place, &pigeon) in pigeons.iter().enumerate() {
        let cases = holes.iter().map(|&hole| stage.make(sits, &[pigeon, hole])).collect_vec();
        formulas.push(stage.make(Op::Or, &cases));
        for (&other, &hole) in pigeons[..place].iter().cartesian_product(&holes) {
            let both = [pigeon, other].map(|it| stage.make(sits, &[it, hole]));
            let both = stage.make(Op::And, &both);
            formulas.push(stage.make(Op::Not, &[both]));
        }
    }
    let [without, with] = conflicts(&stage, &formulas);
    assert!(with * 10 < without, "{without} and {with}");
}

#[test]
fn constants_that_only_a_rotation_exchanges_are_left_alone() {
    // All three have one colour, and no exchange of two keeps the direction of the cycle.
    let mut stage = Stage::new([3, 1, 0, 0], &[], Sort::INT);
    let values = stage.cast.values.clone();
    let thing = stage.terms.sort_of(values[0]);
    let next = Op::Apply(stage.terms.declare("next", &[thing, thing], Sort::BOOL));
    let mut formulas = stage.domain(&mut random(0));
    formulas.extend((0..3).map(|i| stage.make(next, &[values[i], values[(i + 1) % 3]])));
    let (solver, answer) = solved(only(Pass::Symmetry), &stage.terms, &formulas);
    assert_eq!((answer, solver.pass_steps()), (Answer::Sat, &[][..]));
}

#[test]
fn numbers_that_differ_in_a_coefficient_or_in_strictness_are_not_ordered() {
    for (factor, op, is_symmetric) in [(1, Op::Lt, true), (2, Op::Lt, false), (1, Op::Le, false)] {
        let mut stage = Stage::new([0, 0, 0, 2], &[], Sort::REAL);
        let [x, y] = stage.cast.numbers[..] else { unreachable!() };
        let [factor, gap] = [factor, -3].map(|n| stage.terms.real(n));
        let multiple = stage.make(Op::Mul, &[factor, y]);
        let [ahead, behind] = [[x, y], [multiple, x]].map(|sides| stage.make(Op::Sub, &sides));
        let cases = [stage.make(Op::Lt, &[ahead, gap]), stage.make(op, &[behind, gap])];
        let apart = stage.make(Op::Or, &cases);
        let (solver, answer) = solved(only(Pass::Symmetry), &stage.terms, &[apart]);
        assert_eq!((answer, has_fired(&solver, Pass::Symmetry)), (Answer::Sat, is_symmetric));
    }
}

#[test]
fn a_model_that_was_broken_away_can_still_be_asked_for() {
    let mut stage = Stage::new([0, 0, 2, 0], &[], Sort::INT);
    let flags = stage.cast.flags.clone();
    let one = stage.make(Op::Xor, &flags);
    for (flag, call) in flags.iter().copied().cartesian_product(0..4) {
        let mut solver = solver_with(only(Pass::Symmetry), &stage.terms);
        solver.assert(one).unwrap();
        if call > 0 {
            assert_eq!(solver.check(&[], &Limits::none()), Ok(Answer::Sat));
            let [step] = solver.pass_steps() else { panic!("one pair, one step") };
            assert!(matches!(step.change, Change::Added(_)) && step.because == flags);
        }
        match call {
            2 => solver.assert(flag).unwrap(),
            3 => solver.assert_tracked(flag).unwrap(),
            _ => {}
        }
        let assumed = if call < 2 { &[flag][..] } else { &[] };
        assert_eq!(solver.check(assumed, &Limits::none()), Ok(Answer::Sat));
    }
}
