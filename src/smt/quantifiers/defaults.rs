//! Guessing what an array has where nothing reads it.
//!
//! The ground model has the default of the sort there. No finite number of instances of `∀i. a[i] > 0`
//! changes that. So each array is given the element that is read most often from it, and from those
//! that stores connect it to. That is only a choice of model, which is checked like any other.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::theories::Equality;
use crate::smt::{Model, Op, Sort, SortKind, Term, Terms, Value};

/// Over this many indices, instances will do.
const FEW: u64 = 16;

/// Changes the array constants of `model`, unless that would change one of the ground `atoms`.
pub(super) fn adopt(terms: &Terms, equality: &Equality, atoms: &[Term], model: &mut Model) {
    let is_wide = |&term: &Term| match *terms.kind(terms.sort_of(term)) {
        SortKind::Array(index, _) => terms.count_of(index).is_some_and(|count| count > FEW),
        _ => false,
    };
    let is_access = |&it: &Term| {
        matches!(terms.op(it), Op::Select | Op::Store) && is_wide(&terms.arguments(it)[0])
    };
    let accesses = equality.terms().filter(is_access).collect_vec();
    if accesses.is_empty() || terms.has_comprehensions() {
        return;
    }
    let all = terms.outer_subterms(&accesses, |_| false);
    let values: FxHashMap<Term, Value> =
        all.iter().copied().zip(model.evaluate_all(terms, &all)).collect();
    let ends = |access: Term| [terms.arguments(access)[0], access].map(|it| equality.class(it));
    let touching = accesses.iter().flat_map(|&it| {
        let count = if terms.op(it) == Op::Store { 2 } else { 1 };
        ends(it).into_iter().take(count).map(move |class| (class, it))
    });
    let touching = touching.into_group_map();
    let constants = equality.terms().filter(|&it| is_wide(&it) && terms.arguments(it).is_empty());
    let constants = constants.into_group_map_by(|&it| equality.class(it));

    let (mut changed, mut seen) = (model.clone(), FxHashSet::default());
    for &first in constants.keys().sorted_unstable() {
        let (mut pending, mut arrays, mut near) = (vec![first], Vec::new(), Vec::new());
        while let Some(class) = pending.pop() {
            if seen.insert(class) {
                arrays.extend(constants.get(&class).into_iter().flatten());
                for &access in touching.get(&class).into_iter().flatten() {
                    near.push((&values[&terms.arguments(access)[1]], access));
                    pending
                        .extend(ends(access).into_iter().filter(|_| terms.op(access) == Op::Store));
                }
            }
        }
        let reads = near.iter().filter(|it| terms.op(it.1) == Op::Select);
        let counts = reads.map(|it| (it.0, &values[&it.1])).unique().counts_by(|it| it.1);
        let Some((usual, _)) = counts.into_iter().max_by_key(|it| (it.1, it.0)) else { continue };
        for array in arrays {
            let (Op::Apply(constant), Value::Array(old), &SortKind::Array(index, element)) =
                (terms.op(array), model.evaluate(terms, array), terms.kind(terms.sort_of(array)))
            else {
                continue;
            };
            let mut new = model.constant_array(terms, index, usual.clone());
            for &(at, _) in &near {
                let kept = old.get(at).cloned();
                new.store(at.clone(), kept.unwrap_or_else(|| Value::default_of(terms, element)));
            }
            changed.set(constant, Vec::new(), Value::Array(new));
        }
    }
    let is_ground = |&it: &Term| terms.sort_of(it) == Sort::BOOL && terms.op(it) != Op::Forall;
    let atoms = atoms.iter().copied().filter(is_ground).collect_vec();
    if changed.try_evaluate(terms, &atoms) == model.try_evaluate(terms, &atoms) {
        *model = changed;
    }
}
