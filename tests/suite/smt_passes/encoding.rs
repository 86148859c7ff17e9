//! The Boolean encoding of difference logic: its laws, what it saves, and when it is not chosen.

use std::cell::Cell;

use global_search::smt::{Answer, Model, Op, Pass, Passes, Sort, Term, Value};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::instance::{Input, Role, check};
use super::symmetric::{Stage, pick, random};
use super::xi::{Tally, has_fired, models, only, solved};
use crate::common::config;

/// A comparison of a constant with a number, or with a constant near it plus a number.
fn bound(stage: &mut Stage, random: &mut TestRng) -> Term {
    let numbers = stage.cast.numbers.clone();
    let first = random.random_range(0..numbers.len());
    let second = (first + random.random_range(1..3)) % numbers.len();
    let k = stage.terms.integer(random.random_range(-1..=1_i64));
    let right = match random.random_range(0..12) {
        0 | 1 => k,
        2 if !stage.cast.flags.is_empty() => {
            let test = if random.random() { stage.cast.flags[0] } else { bound(stage, random) };
            stage.make(Op::Ite, &[test, numbers[second], k])
        }
        _ => stage.make(Op::Add, &[numbers[second], k]),
    };
    let ops = [Op::Le, Op::Lt, Op::Ge, Op::Gt, Op::Le, Op::Lt, Op::Eq, Op::Distinct];
    stage.make(pick(random, &ops), &[numbers[first], right])
}

/// `count` formulas of one or two bounds, the first of which has two.
fn problem(stage: &mut Stage, random: &mut TestRng, count: usize) -> Vec<Term> {
    let formula = |place| {
        let two = [0, 1].map(|_| bound(stage, random));
        let op = pick(random, &[Op::Or, Op::Or, Op::Or, Op::Implies, Op::Xor]);
        if place > 0 && random.random() { two[0] } else { stage.make(op, &two) }
    };
    (0..count).map(formula).collect()
}

#[test]
fn the_encoding_is_a_xi() {
    let (made, fired) = (Cell::new(0), Cell::new(0));
    let instances = any::<u64>().prop_map(|seed| {
        let random = &mut random(seed);
        let mut stage = Stage::new([0, 0, 0, 3], &[], pick(random, &[Sort::INT, Sort::REAL]));
        let formulas = problem(&mut stage, random, 3);
        let cell = |&constant: &Term| {
            let Op::Apply(function) = stage.terms.op(constant) else { unreachable!() };
            (function, Vec::new(), (-2..=2).map(|n| Value::Number(n.into())).collect())
        };
        let all = models(stage.cast.numbers.iter().map(cell).collect());
        // What the pass leaves has no numbers in it, so one model stands for all.
        let mut input = Input { terms: stage.terms, formulas, models: vec![Model::default()] };
        let (mut image, has_fired) = input.image(only(Pass::Encoding));
        input.models = all;
        if !has_fired {
            image = input.image(only(Pass::Encoding)).0;
        }
        made.set(made.get() + 1);
        fired.set(fired.get() + usize::from(has_fired));
        input.instance(Role::Xi, &image)
    });
    check(40, instances).unwrap();
    assert!(2 * fired.get() > made.get(), "{fired:?} of {made:?}");
}

#[test]
fn difference_problems_keep_their_answers_through_later_calls() {
    let mut tally = Tally::default();
    for seed in 0..config(300).cases {
        let random = &mut random(seed.into());
        let size = random.random_range(3..8);
        let mut stage = Stage::new([0, 0, 1, size], &[], pick(random, &[Sort::INT, Sort::REAL]));
        let formulas = problem(&mut stage, random, size + 3);
        let flag = stage.cast.flags[0];
        let extras =
            [(); 4].map(|()| if random.random() { flag } else { bound(&mut stage, random) });
        tally.session(random, Pass::Encoding, &stage.terms, (&formulas, &extras));
    }
    assert!(tally.fired.iter().all(|&count| count > tally.sessions / 10), "{tally:?}");
}

/// From each joint, one of two paths leads up to the next; and `last` compares the two ends.
fn diamonds(count: usize, sort: Sort, last: Op) -> (Stage, Vec<Term>) {
    let mut stage = Stage::new([0, 0, 0, count + 1], &[], sort);
    let joints = stage.cast.numbers.clone();
    let mut formulas = vec![stage.make(last, &[joints[count], joints[0]])];
    for (&low, &high) in joints.iter().tuple_windows() {
        let middles = [0, 1].map(|_| stage.terms.constant("middle", sort));
        let paths = middles.map(|middle| stage.make(Op::Le, &[low, middle, high]));
        formulas.push(stage.make(Op::Or, &paths));
    }
    (stage, formulas)
}

#[test]
fn a_chain_of_diamonds_takes_few_conflicts_and_only_a_strict_cycle_is_refuted() {
    for sort in [Sort::INT, Sort::REAL] {
        let (stage, formulas) = diamonds(10, sort, Op::Lt);
        let [without, with] = [Passes::NONE, only(Pass::Encoding)].map(|passes| {
            let (solver, answer) = solved(passes, &stage.terms, &formulas);
            assert_eq!(answer, Answer::Unsat);
            solver.stats().conflicts
        });
        assert!(without > 500 && with < 100, "{without} and {with}");

        let (stage, formulas) = diamonds(100, sort, Op::Le);
        let (solver, answer) = solved(only(Pass::Encoding), &stage.terms, &formulas);
        assert!(answer == Answer::Sat && has_fired(&solver, Pass::Encoding));
    }
}

#[test]
fn a_dense_graph_is_not_encoded() {
    let mut stage = Stage::new([0, 0, 0, 12], &[], Sort::INT);
    let (random, mut formulas) = (&mut random(0), Vec::new());
    for [x, y] in stage.cast.numbers.clone().into_iter().array_combinations() {
        let cases = [[x, y], [y, x]].map(|sides| {
            let gap = stage.terms.integer(random.random_range(1..100_i64));
            let difference = stage.make(Op::Sub, &sides);
            stage.make(Op::Ge, &[difference, gap])
        });
        formulas.push(stage.make(Op::Or, &cases));
    }
    let (solver, answer) = solved(only(Pass::Encoding), &stage.terms, &formulas);
    assert!(answer == Answer::Sat && !has_fired(&solver, Pass::Encoding));
}

#[test]
fn a_sum_or_a_number_under_a_function_rules_the_encoding_out() {
    let (mut stage, formulas) = diamonds(3, Sort::INT, Op::Le);
    let [x, y, z, _] = stage.cast.numbers[..] else { unreachable!() };
    let is_odd = Op::Apply(stage.terms.declare("odd", &[Sort::INT], Sort::BOOL));
    let sum = stage.make(Op::Add, &[x, y]);
    for extra in [stage.make(Op::Lt, &[sum, z]), stage.make(is_odd, &[x])] {
        let formulas = [&formulas[..], &[extra]].concat();
        let (solver, answer) = solved(only(Pass::Encoding), &stage.terms, &formulas);
        assert!(answer == Answer::Sat && !has_fired(&solver, Pass::Encoding));
    }
}
