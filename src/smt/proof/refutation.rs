//! From the record of a search to a proof of the empty clause.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builder::{Builder, Step};
use super::given::Givens;
use super::record::Entry;
use super::{Proof, Record};
use crate::smt::Term;
use crate::smt::search::Instance;
use crate::theory::Fact;

/// The proof of a search that has no solution with the assumptions `failed`. It starts from
/// `assertions`, or with none, from the formulas that the search was given.
///
/// The clause of an assertion is proved without the literal of its guard. That only makes each
/// step stronger, so guards are nowhere in the proof.
pub(in crate::smt) fn refute(
    (instance, record): (&Instance, &Record),
    failed: &[Fact],
    assertions: Option<&[Term]>,
) -> Option<Proof> {
    let mut builder = Builder::new(instance.language.terms.clone());
    let proof = &mut builder;
    let mut givens = Givens::new(proof, instance, assertions);
    let (mut steps, blamed) = match record.find(failed) {
        // An assumption met its own opposite.
        _ if !failed.iter().map(|fact| fact.atom()).all_unique() => {
            (Vec::new(), givens.clause(proof, failed))
        }
        last => {
            let step = replay(proof, &mut givens, (instance, record), last?)?;
            (vec![step], proof.clause(step).to_vec())
        }
    };
    for literal in blamed {
        let assumed = proof.literal(literal, false);
        steps.push(givens.unit(proof, assumed)?);
    }
    let last = proof.derive(&[], &steps)?;
    if instance.quantifiers.is_some() {
        givens.name_all(proof, instance);
    }
    let (terms, steps) = builder.finish(last);
    let by_zero = givens.rewrites.lowering.by_zero().into();
    givens.witnesses.extend(givens.rewrites.lowering.lifting.defined.values());
    givens.witnesses.sort_unstable();
    givens.witnesses.dedup();
    Some(Proof { terms, steps, witnesses: givens.witnesses, by_zero })
}

/// The clause of the nogood `last`, after those of all that it rests on.
fn replay(
    proof: &mut Builder,
    givens: &mut Givens<'_>,
    (instance, record): (&Instance, &Record),
    last: Entry,
) -> Option<Step> {
    let mut is_needed = vec![false; last as usize + 1];
    is_needed[last as usize] = true;
    for entry in (0..=last).rev() {
        if is_needed[entry as usize] {
            record.premises(entry).iter().for_each(|&premise| is_needed[premise as usize] = true);
        }
    }
    let origins = instance.origins().iter().rev();
    let origins: FxHashMap<Entry, _> =
        origins.filter_map(|(nogood, origin)| Some((record.find(nogood)?, origin))).collect();
    let mut steps: Vec<Option<Step>> = vec![None; is_needed.len()];
    for entry in (0..=last).filter(|&entry| is_needed[entry as usize]) {
        let step = match record.premises(entry) {
            [] => givens.prove(proof, record.facts(entry), origins.get(&entry).copied()),
            premises => {
                let premises = premises.iter().filter_map(|&it| steps[it as usize]).collect_vec();
                let target = givens.clause(proof, record.facts(entry));
                proof.derive(&target, &premises)
            }
        };
        steps[entry as usize] = Some(step?);
    }
    steps[last as usize]
}
