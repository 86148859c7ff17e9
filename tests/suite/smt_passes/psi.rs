//! Rewriting, unates and elimination keep the laws of a Psi, and what their steps say is true.

use std::cell::Cell;

use global_search::laws::Axiom;
use global_search::smt::{Change, Op, Pass, Passes, Term};
use itertools::Itertools;
use proptest::prelude::*;

use super::instance::{Input, Role, check, holds, solver_with};
use crate::common::config;
use crate::common::world::{Things, worlds};

const PSI: [Pass; 3] = [Pass::Rewriting, Pass::Unates, Pass::Elimination];

fn set_of(passes: &[Pass]) -> Passes {
    passes.iter().fold(Passes::NONE, |set, &pass| set.with(pass, true))
}

/// A few shallow formulas, and one built from those and others, so that parts repeat.
fn inputs() -> impl Strategy<Value = Input> {
    let things = prop_oneof![Just(Things::Declared), Just(Things::Integers), Just(Things::Reals)];
    things.prop_flat_map(worlds).prop_map(|mut world| {
        let mut parts = [0, 0, 0, 0, 1, 1, 2].map(|depth| world.formula(depth)).to_vec();
        for _ in 0..6 {
            let [a, b, c] = [(); 3].map(|()| parts[world.random.random_range(0..parts.len())]);
            let (op, arguments) = match world.random.random_range(0..6) {
                0 => (Op::Ite, vec![a, b, c]),
                1 => (Op::Eq, vec![a, b]),
                2 => (Op::And, vec![a, b]),
                3 => (Op::Implies, vec![a, b]),
                _ => (Op::Or, vec![a, b, c]),
            };
            parts.push(world.terms.apply(op, &arguments).unwrap());
        }
        let formulas = [0, 11, 12].map(|place| parts[place]).into();
        Input { models: world.models(), terms: world.terms, formulas }
    })
}

#[test]
fn each_pass_alone_and_all_three_keep_the_axioms() {
    for passes in PSI.iter().map(std::slice::from_ref).chain([&PSI[..]]) {
        let changed = Cell::new(0);
        let instances = inputs().prop_map(|input| {
            let (image, has_changed) = input.image(set_of(passes));
            changed.set(changed.get() + usize::from(has_changed && !image.is_empty()));
            input.instance(Role::Psi, &image)
        });
        check(100, instances).unwrap();
        assert!(changed.get() >= 10, "{passes:?} changed {changed:?} problems with a model");
    }
}

/// The axiom that the laws find broken by a pass that changes the formulas as `wrong` does.
fn caught(role: Role, wrong: impl Fn(&mut Input)) -> Option<Axiom> {
    let instances = inputs().prop_map(|mut input| {
        let original = input.formulas.clone();
        wrong(&mut input);
        let (image, _) = input.image(set_of(&PSI));
        input.formulas = original;
        input.instance(role, &image)
    });
    check(100, instances).unwrap_err().broken_axiom()
}

#[test]
fn a_wrong_pass_is_caught() {
    let fixes_an_atom_that_is_not_unate = |input: &mut Input| {
        let all = input.terms.subterms(&input.formulas, |_| false);
        input.formulas.extend(all.into_iter().find(|&it| input.terms.op(it) == Op::Eq));
    };
    let forgets_a_unit = |input: &mut Input| _ = input.formulas.remove(0);
    assert_eq!(caught(Role::Psi, fixes_an_atom_that_is_not_unate), Some(Axiom::PsiKeepsSolutions));
    assert_eq!(caught(Role::Xi, fixes_an_atom_that_is_not_unate), Some(Axiom::XiKeepsASolution));
    assert_eq!(caught(Role::Psi, forgets_a_unit), Some(Axiom::PsiRefines));
}

#[test]
fn a_rewrite_is_an_equivalence_and_a_substitution_is_implied() {
    let seen = Cell::new(0);
    proptest!(config(150), |(input in inputs())| {
        let mut solver = solver_with(set_of(&PSI), &input.terms);
        input.formulas.iter().for_each(|&formula| solver.assert(formula).unwrap());
        let (result, terms) = (solver.preprocess(&[]).unwrap(), solver.terms());
        seen.set(seen.get() + result.steps().len());
        for model in input.models.iter().step_by(5) {
            let is_solution = holds(model, terms, &input.formulas);
            let sides = result.steps().iter().flat_map(|step| match step.change {
                Change::Rewrote(old, new) => vec![old, new],
                Change::Substituted(from, to) if is_solution => vec![from, to],
                _ => Vec::new(),
            });
            let values = model.evaluate_all(terms, &sides.collect::<Vec<Term>>());
            prop_assert!(values.iter().tuples().all(|(a, b)| a == b), "{:?}", result.steps());
        }
    });
    assert!(seen.get() > 150, "{seen:?}");
}
