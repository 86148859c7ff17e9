//! Proofs of the formulas that the search was given, from the assertions. Read [`Inputs::unit`]
//! first.
//!
//! Each formula's source is noted at once, and proved only when it is asked for. A conjunction is
//! taken apart before it is lowered, so that only the parts that the refutation uses need a proof
//! of their core forms. A disjunction is proved as a clause, literal by literal, so that the
//! formulas which it was on the way are not in the proof.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builder::{Builder, StepId, atom_of};
use super::exchange::Cases;
use super::lowering::{Rewrites, implication};
use super::replacement::Images;
use super::{arithmetic, boolean};
use crate::smt::cnf::as_clause;
use crate::smt::preprocess::{Exchange, Inference, Replacement};
use crate::smt::rewrite::equal;
use crate::smt::{Op, Term, Terms};

/// Why a formula holds. Invariant: the formulas that this names had their sources first.
#[derive(Clone, Copy)]
enum Source<'a> {
    Assumed,
    /// It is at this place in this conjunction.
    Part(Term, usize),
    /// It is the core form of this.
    Lowered(Term),
    /// By this clause, unless the premises contradict each other or have the conclusion.
    Inferred(&'a [Term], Option<StepId>),
    /// The replacement with this number made it of this formula, or of this literal's arguments.
    Image(usize, Term),
    Inside(usize, Term),
    /// It says that this term equals its image under the replacement with this number.
    Definition(usize, Term),
    /// The exchange with this number made it of these two.
    Exchanged(usize, [Term; 2]),
    /// It is a disjunction of bounds that holds in arithmetic.
    Valid,
    Proved(StepId),
}

#[derive(Default)]
pub(super) struct Inputs<'a> {
    /// With none, a formula is assumed as it is asked for.
    sources: FxHashMap<Term, Source<'a>>,
    /// The steps that [`Inputs::clause`] has found.
    clauses: FxHashMap<Term, StepId>,
    replacements: Vec<Images<'a>>,
    exchanges: Vec<Cases<'a>>,
}

/// Is the core `formula` a disjunction?
fn is_clause(terms: &Terms, formula: Term) -> bool {
    let (atom, is_positive) = atom_of(terms, formula);
    !is_positive && matches!(terms.op(atom), Op::And)
}

impl<'a> Inputs<'a> {
    /// For a proof from `assertions`.
    pub(super) fn new(proof: &mut Builder, rewrites: &mut Rewrites, assertions: &[Term]) -> Self {
        let (mut it, mut found) = (Self::default(), Vec::new());
        assertions.iter().for_each(|&term| it.add(proof, term, Source::Assumed, &mut found));
        // Parts come later than wholes, so they go first.
        for term in found.into_iter().rev() {
            if let Some(core) = rewrites.lower(proof, term) {
                it.add(proof, core, Source::Lowered(term), &mut Vec::new());
            }
        }
        it
    }

    /// Notes the source of `formula` and of its conjuncts. Those that had none go into `found`.
    fn add(&mut self, proof: &Builder, formula: Term, source: Source<'a>, found: &mut Vec<Term>) {
        let mut pending = vec![(formula, source)];
        while let Some((term, source)) = pending.pop() {
            let Entry::Vacant(slot) = self.sources.entry(term) else { continue };
            slot.insert(source);
            found.push(term);
            if proof.terms.op(term) == Op::And {
                let parts = proof.terms.arguments(term).iter().enumerate();
                pending.extend(parts.map(|(place, &part)| (part, Source::Part(term, place))));
            }
        }
    }

    /// Notes an inference of a pass, whose clause is `step`.
    pub(super) fn infer(&mut self, proof: &Builder, it: &'a Inference, step: Option<StepId>) {
        self.add(proof, it.conclusion, Source::Inferred(&it.premises, step), &mut Vec::new());
    }

    /// Notes a lemma of arithmetic that a pass added.
    pub(super) fn admit(&mut self, proof: &Builder, lemma: Term) {
        self.add(proof, lemma, Source::Valid, &mut Vec::new());
    }

    /// Notes a replacement by a pass.
    pub(super) fn replace(&mut self, proof: &mut Builder, it: &'a Replacement) {
        let (number, found) = (self.replacements.len(), &mut Vec::new());
        self.replacements.push(Images::new(it));
        for &[old, new] in &it.formulas {
            self.add(proof, new, Source::Image(number, old), found);
        }
        for &[old, new] in &it.literals {
            self.add(proof, new, Source::Inside(number, old), found);
        }
        for &term in it.equations.keys() {
            let definition = equal(&mut proof.terms, term, it.images.of(term));
            self.add(proof, definition, Source::Definition(number, term), found);
        }
    }

    /// Notes an exchange by a pass, and the definitions of its constants.
    pub(super) fn exchange(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        it: &'a Exchange,
    ) -> Option<()> {
        let ((cases, definitions), found) = (Cases::new(proof, it)?, &mut Vec::new());
        for step in definitions {
            let written = proof.clause(step)[0];
            let core = rewrites.lower(proof, written)?;
            self.add(proof, written, Source::Proved(step), found);
            self.add(proof, core, Source::Lowered(written), found);
        }
        for &(new, known) in &it.formulas {
            self.add(proof, new, Source::Exchanged(self.exchanges.len(), known), found);
        }
        self.exchanges.push(cases);
        Some(())
    }

    /// The step that has `formula` alone.
    pub(super) fn unit(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        formula: Term,
    ) -> Option<StepId> {
        if self.sources.is_empty() {
            return Some(proof.axiom("assume", &[formula]));
        }
        let mut pending = vec![formula];
        while let Some(&term) = pending.last() {
            let (source, waiting) = (*self.sources.get(&term)?, pending.len());
            let (premises, equations) = self.needs(proof, source);
            pending.extend(premises.into_iter().filter(|&it| self.proved(it).is_none()));
            if pending.len() == waiting {
                let step = self.prove(proof, rewrites, term, source, &equations)?;
                // Only a formula that is false can have a stronger step, and that ends the proof.
                if proof.clause(step).is_empty() {
                    return Some(step);
                }
                self.sources.insert(term, Source::Proved(step));
                pending.pop();
            }
        }
        self.proved(formula)
    }

    /// The clause that the search has for `conjunct`.
    pub(super) fn clause(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        conjunct: Term,
    ) -> Option<StepId> {
        let mut pending = vec![conjunct];
        while let Some(&formula) = pending.last() {
            let source =
                self.sources.get(&formula).copied().filter(|_| is_clause(&proof.terms, formula));
            let (earlier, waiting) = match &source {
                Some(Source::Image(_, old)) => (std::slice::from_ref(old), pending.len()),
                Some(Source::Exchanged(_, known)) => (&known[..], pending.len()),
                _ => (&[][..], pending.len()),
            };
            pending.extend(earlier.iter().filter(|it| !self.clauses.contains_key(it)));
            if pending.len() == waiting {
                pending.pop();
                if !self.clauses.contains_key(&formula) {
                    let step = source.and_then(|it| self.by_literals(proof, rewrites, formula, it));
                    let step = step.or_else(|| {
                        let (target, mut steps) = boolean::as_clause_steps(proof, formula);
                        steps.push(self.unit(proof, rewrites, formula)?);
                        proof.derive(&target, &steps)
                    })?;
                    self.clauses.insert(formula, step);
                }
            }
        }
        Some(self.clauses[&conjunct])
    }

    /// The clause of `formula`, if each literal of those of its `source` leads to one of it.
    fn by_literals(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        formula: Term,
        source: Source<'_>,
    ) -> Option<StepId> {
        let target = &as_clause(&mut proof.terms, formula);
        match source {
            Source::Valid => arithmetic::by_farkas(proof, target),
            Source::Lowered(written) => {
                let unit = self.unit(proof, rewrites, written)?;
                rewrites.clause(proof, unit, target)
            }
            Source::Exchanged(number, known) => {
                let known = known.map(|it| self.clauses[&it]);
                self.exchanges[number].prove(proof, rewrites, target, known)
            }
            Source::Image(number, old) => {
                let (known, images) = (self.clauses[&old], &self.replacements[number]);
                let literals = proof.clause(known).to_vec();
                let atoms = literals.iter().map(|&it| atom_of(&proof.terms, it).0).collect_vec();
                let missing = images.missing(&proof.terms, &atoms);
                for premise in missing.iter().filter_map(|&it| images.premise(it)).collect_vec() {
                    self.unit(proof, rewrites, premise)?;
                }
                self.prove_images(proof, rewrites, number, &missing)?;
                let mut steps = proof.constants().to_vec();
                for (literal, atom) in literals.into_iter().zip(atoms) {
                    steps.extend(implication(
                        proof,
                        literal,
                        self.replacements[number].known(atom),
                    ));
                }
                steps.push(known);
                proof.derive(target, &steps)
            }
            _ => None,
        }
    }

    /// Proves the images of `missing` under a replacement, once their premises have been proved.
    fn prove_images(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        number: usize,
        missing: &[Term],
    ) -> Option<()> {
        missing.iter().try_for_each(|&term| {
            let premise = self.replacements[number].premise(term).and_then(|it| self.proved(it));
            self.replacements[number].prove(proof, rewrites, term, premise)
        })
    }

    fn proved(&self, formula: Term) -> Option<StepId> {
        if let Some(&Source::Proved(step)) = self.sources.get(&formula) { Some(step) } else { None }
    }

    /// The formulas that `source` rests on, and the terms whose images it needs a proof of.
    fn needs(&self, proof: &Builder, source: Source<'_>) -> (Vec<Term>, Vec<Term>) {
        let atom = |literal| atom_of(&proof.terms, literal).0;
        let (number, old, roots) = match source {
            Source::Assumed | Source::Valid | Source::Proved(_) => return Default::default(),
            Source::Part(above, _) | Source::Lowered(above) => return (vec![above], Vec::new()),
            Source::Inferred(premises, _) => return (premises.into(), Vec::new()),
            Source::Exchanged(_, known) => return (known.into(), Vec::new()),
            Source::Image(number, old) => (number, Some(old), &[atom(old)][..]),
            Source::Inside(number, old) => (number, Some(old), proof.terms.arguments(atom(old))),
            Source::Definition(number, term) => (number, None, &[term][..]),
        };
        let images = &self.replacements[number];
        let missing = images.missing(&proof.terms, roots);
        (missing.iter().filter_map(|&it| images.premise(it)).chain(old).collect(), missing)
    }

    /// `formula`, once all that its `source` needs has been proved but for the images of `missing`.
    fn prove(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        formula: Term,
        source: Source<'_>,
        missing: &[Term],
    ) -> Option<StepId> {
        if let Source::Image(number, _)
        | Source::Inside(number, _)
        | Source::Definition(number, _) = source
        {
            self.prove_images(proof, rewrites, number, missing)?;
        }
        let steps = match source {
            Source::Proved(step) => return Some(step),
            Source::Assumed => return Some(proof.axiom("assume", &[formula])),
            Source::Part(whole, place) => {
                let place = proof.place(place);
                return Some(proof.infer("and", &[formula], &[self.proved(whole)?], &[place]));
            }
            Source::Exchanged(number, [same, turned]) => {
                let known = [self.proved(same)?, self.proved(turned)?];
                return self.exchanges[number].prove(proof, rewrites, &[formula], known);
            }
            Source::Valid => {
                let clause = as_clause(&mut proof.terms, formula);
                let mut steps = boolean::meaning(proof, atom_of(&proof.terms, formula).0);
                steps.push(arithmetic::by_farkas(proof, &clause)?);
                steps
            }
            Source::Lowered(written) => rewrites.lowered(proof, self.proved(written)?)?,
            Source::Inferred(premises, step) => {
                premises.iter().filter_map(|&it| self.proved(it)).chain(step).collect_vec()
            }
            Source::Definition(number, term) => {
                rewrites.lowered(proof, self.replacements[number].known(term).step?)?
            }
            Source::Image(number, old) | Source::Inside(number, old) => {
                let (images, atom) = (&self.replacements[number], atom_of(&proof.terms, old).0);
                let is_whole = matches!(source, Source::Image(..));
                let equal = if is_whole {
                    images.known(atom)
                } else {
                    images.inside(proof, rewrites, atom)?
                };
                let steps = proof.constants().into_iter().chain(self.proved(old));
                steps.chain(implication(proof, old, equal)).collect()
            }
        };
        proof.derive(&[formula], &steps)
    }
}
