//! Proofs that terms equal what a pass replaced them by.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, StepId, atom_of};
use super::comparisons::Comparisons;
use super::lowering::{Chain, Equal, Rewrites};
use super::{arithmetic, boolean};
use crate::smt::preprocess::Replacement;
use crate::smt::{Op, Sort, Term, Terms};

pub(super) struct Images<'a> {
    replacement: &'a Replacement,
    proved: FxHashMap<Term, Equal>,
    comparisons: Comparisons<'a>,
}

impl<'a> Images<'a> {
    pub(super) fn new(replacement: &'a Replacement) -> Self {
        Self {
            replacement,
            proved: FxHashMap::default(),
            comparisons: Comparisons::new(&replacement.answers),
        }
    }

    /// The terms that `roots` rest on and that have no proof yet, each after its own.
    pub(super) fn missing(&self, terms: &Terms, roots: &[Term]) -> Vec<Term> {
        let Replacement { equations, images, .. } = self.replacement;
        let mut pending = roots.iter().map(|&root| (root, false)).collect_vec();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((term, is_opened)) = pending.pop() {
            if is_opened {
                found.push(term);
            } else if images.of(term) != term
                && !self.proved.contains_key(&term)
                && seen.insert(term)
            {
                let parts = match equations.get(&term) {
                    Some(&[value, _]) if value == images.of(term) => &[],
                    Some([value, _]) => std::slice::from_ref(value),
                    None => terms.arguments(term),
                };
                pending.push((term, true));
                pending.extend(parts.iter().map(|&part| (part, false)));
            }
        }
        found
    }

    /// The formula that says what `term` equals, if it was replaced outright.
    pub(super) fn premise(&self, term: Term) -> Option<Term> {
        self.replacement.equations.get(&term).map(|it| it[1])
    }

    pub(super) fn known(&self, term: Term) -> Equal {
        self.proved.get(&term).copied().unwrap_or(Equal { term, step: None })
    }

    /// Proves that `term` equals its image, given the terms that it rests on and its `premise`.
    pub(super) fn prove(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        term: Term,
        premise: Option<StepId>,
    ) -> Option<()> {
        if self.proved.contains_key(&term) {
            return Some(());
        }
        let image = self.replacement.images.of(term);
        let equal = match self.replacement.equations.get(&term).zip(premise) {
            Some((&[value, formula], premise)) => {
                let mut chain = Chain::new(term);
                chain.extend(Equal {
                    term: value,
                    step: Some(stated(proof, [term, value], formula, premise)?),
                });
                if value != image {
                    chain.extend(self.known(value));
                    chain.rewrite(proof, "poly_simp", image);
                }
                chain.close(proof)
            }
            None => {
                let mut chain = Chain::new(term);
                chain.extend(self.inside(proof, rewrites, term)?);
                if chain.end() != image {
                    let step = Some(self.comparisons.equivalence(proof, [chain.end(), image])?);
                    chain.extend(Equal { term: image, step });
                }
                chain.close(proof)
            }
        };
        (equal.term == image).then(|| _ = self.proved.insert(term, equal))
    }

    /// That `term` equals the core form of its head over the images of its arguments.
    pub(super) fn inside(
        &self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        term: Term,
    ) -> Option<Equal> {
        let (mut chain, arguments) = (Chain::new(term), proof.terms.arguments(term));
        let arguments = arguments.iter().map(|&it| self.known(it)).collect_vec();
        chain.congruence(proof, &arguments);
        chain.extend(rewrites.core(proof, chain.end())?);
        Some(chain.close(proof))
    }
}

/// `(= term value)`, which is another way to write `formula`, whose step is `premise`.
fn stated(
    proof: &mut Builder,
    [term, value]: [Term; 2],
    formula: Term,
    premise: StepId,
) -> Option<StepId> {
    let equation = proof.equation(term, value);
    let mut steps = vec![premise];
    if proof.terms.sort_of(term) == Sort::BOOL {
        steps.extend(boolean::meaning(proof, atom_of(&proof.terms, formula).0));
        return boolean::equivalence(proof, [term, value], steps, &[]);
    }
    if proof.terms.op(formula) == Op::Eq && proof.terms.arguments(formula) == [value, term] {
        return Some(proof.infer("symm", &[equation], &steps, &[]));
    }
    if formula != equation {
        let (axiom, orders) = arithmetic::antisymmetry(proof, equation);
        let denied = proof.not(formula);
        steps.extend(
            orders.into_iter().filter_map(|order| arithmetic::by_farkas(proof, &[denied, order])),
        );
        steps.push(axiom);
    }
    proof.derive(&[equation], &steps)
}
