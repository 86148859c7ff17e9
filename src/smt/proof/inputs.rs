//! Proofs of the conjuncts of the assertions, in core form.
//!
//! A conjunction is taken apart before it is lowered, so that only the parts that the refutation
//! uses need a proof of their core forms.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::builder::{Builder, Step};
use super::lowering::Rewrites;
use crate::smt::{Op, Term};

/// Why a formula holds.
#[derive(Clone, Copy)]
enum Source {
    Assumed,
    /// It is at this place in this conjunction.
    Part(Term, usize),
    /// It is the core form of this.
    Lowered(Term),
    Proved(Step),
}

pub(super) struct Inputs {
    /// `None` if a formula is assumed as it is asked for.
    sources: Option<FxHashMap<Term, Source>>,
}

impl Inputs {
    /// For a proof from `assertions`, or with none, from the formulas that the search was given.
    pub(super) fn new(
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        assertions: Option<&[Term]>,
    ) -> Self {
        let Some(assertions) = assertions else { return Self { sources: None } };
        let mut sources = FxHashMap::default();
        let mut add = |term: Term, source: Source, found: &mut Vec<Term>| {
            if let Entry::Vacant(slot) = sources.entry(term) {
                slot.insert(source);
                found.push(term);
            }
        };
        let (mut found, mut taken_apart, mut lowered) = (Vec::new(), 0, Vec::new());
        assertions.iter().for_each(|&term| add(term, Source::Assumed, &mut found));
        loop {
            while let Some(&term) = found.get(taken_apart) {
                taken_apart += 1;
                lowered.push(term);
                if proof.terms.op(term) == Op::And {
                    let parts = proof.terms.arguments(term).iter().enumerate();
                    parts.for_each(|(place, &part)| {
                        add(part, Source::Part(term, place), &mut found)
                    });
                }
            }
            // Parts come later than wholes, so they go first.
            let Some(term) = lowered.pop() else { return Self { sources: Some(sources) } };
            if let Ok(core) = rewrites.lowering.lower(&mut proof.terms, term) {
                add(core, Source::Lowered(term), &mut found);
            }
        }
    }

    /// The step that has `formula` alone, or the empty clause.
    pub(super) fn unit(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        formula: Term,
    ) -> Option<Step> {
        let Some(sources) = &mut self.sources else {
            return Some(proof.axiom("assume", &[formula]));
        };
        let (mut path, mut term) = (Vec::new(), formula);
        let mut step = loop {
            match *sources.get(&term)? {
                Source::Proved(step) => break step,
                Source::Assumed => break proof.axiom("assume", &[term]),
                source @ (Source::Part(above, _) | Source::Lowered(above)) => {
                    path.push((std::mem::replace(&mut term, above), source));
                }
            }
        };
        for (term, source) in path.into_iter().rev() {
            step = match source {
                _ if proof.clause(step).is_empty() => step,
                Source::Part(_, place) => {
                    let place = proof.terms.integer(place as i64);
                    proof.infer("and", &[term], &[step], &[place])
                }
                _ => {
                    let steps = rewrites.lowered(proof, step)?;
                    proof.derive(&[term], &steps)?
                }
            };
            sources.insert(term, Source::Proved(step));
        }
        Some(step)
    }
}
