//! Comparisons of numeric `ite` terms become formulas with the same models.

use std::cell::Cell;

use global_search::smt::{Model, Op, Pass, Passes, Sort, Term, Terms, Value};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::instance::{Input, Role, check};
use super::scripts::{constants, preprocessed, replies};

const VALUES: std::ops::Range<i64> = -1..6;

/// Chains of `ite` over two unknowns, where each may test, or be an arm of, the later ones.
fn switches(mut random: TestRng) -> Input {
    let mut terms = Terms::default();
    let unknowns = ["x", "y"].map(|name| terms.constant(name, Sort::INT));
    let numbers = VALUES.map(|it| terms.integer(it)).collect_vec();
    let mut apply = |op, arguments: &[Term]| terms.apply(op, arguments).unwrap();
    let mut pick = |count: usize| random.random_range(0..count);
    let mut chains = Vec::new();
    for _ in 0..4 {
        let subjects = [&unknowns[..], &chains].concat();
        let (subject, leaves) = (subjects[pick(subjects.len())], [&numbers[..], &chains].concat());
        let mut chain = leaves[pick(leaves.len())];
        let first = pick(numbers.len());
        for place in first..first + 1 + pick(8) {
            let (number, arm) = (numbers[place % numbers.len()], leaves[pick(leaves.len())]);
            let parts = match pick(12) {
                0 => [apply(Op::Le, &[subject, number]), arm, chain],
                1 | 2 => [apply(Op::Distinct, &[subject, number]), chain, arm],
                _ => [apply(Op::Eq, &[subject, number]), arm, chain],
            };
            chain = apply(Op::Ite, &parts);
        }
        let scaled = apply(Op::Mul, &[numbers[pick(numbers.len())], chain]);
        chains.push([chain, chain, apply(Op::Add, &[scaled, numbers[2]])][pick(3)]);
    }
    let more = apply(Op::Add, &[unknowns[0], unknowns[1], chains[0]]);
    let less = apply(Op::Add, &[unknowns[0], unknowns[1]]);
    let test = apply(Op::Le, &unknowns);
    let sides = [&chains[..], &numbers[..3], &[apply(Op::Ite, &[test, more, less])]].concat();
    let ops = [Op::Eq, Op::Distinct, Op::Le, Op::Gt];
    let atoms = chains.iter().map(|&it| apply(ops[pick(4)], &[it, sides[pick(sides.len())]]));
    let atoms = atoms.collect_vec();
    let formulas = atoms.chunks(2).map(|pair| apply(Op::Xor, pair)).collect();
    let model = |values: (i64, i64)| {
        let mut model = Model::default();
        for (&unknown, value) in unknowns.iter().zip(<[i64; 2]>::from(values)) {
            let Op::Apply(function) = terms.op(unknown) else { unreachable!() };
            model.set(function, Vec::new(), Value::Number(value.into()));
        }
        model
    };
    let models = VALUES.cartesian_product(VALUES).map(model).collect();
    Input { terms, formulas, models }
}

#[test]
fn the_pass_keeps_the_axioms_of_a_psi() {
    let changed = Cell::new(0);
    let instances = Just(()).prop_perturb(|(), random| switches(random)).prop_map(|input| {
        let (image, has_changed) = input.image(Passes::NONE.with(Pass::Conditionals, true));
        changed.set(changed.get() + usize::from(has_changed && !image.is_empty()));
        input.instance(Role::Psi, &image)
    });
    check(300, instances).unwrap();
    assert!(changed.get() >= 50, "{changed:?}");
}

#[test]
fn a_comparison_of_an_ite_of_numbers_leaves_no_arithmetic() {
    let text = constants("p q", "Bool") + "(assert (< (* 2 (ite p 1 (ite q 2 3))) 5))";
    let printed = preprocessed(&[Pass::Conditionals], &text);
    assert!(printed.contains("(or p q)") && !printed.contains("ite"), "{printed}");
    let later = text + "(check-sat) (assert (not p)) (check-sat) (assert (not q)) (check-sat)";
    assert_eq!(replies(&[Pass::Conditionals], &later), "sat sat unsat");
}

#[test]
fn the_bounds_of_a_factored_ite_are_kept() {
    let text = constants("p", "Bool")
        + &constants("x y z", "Int")
        + "(assert (<= (+ y z (ite p x (+ x 3))) 0))";
    let printed = preprocessed(&[Pass::Conditionals], &text);
    assert_eq!(printed.matches("(assert ").count(), 3, "{printed}");
}
