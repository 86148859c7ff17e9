//! Proofs that formulas hold of two constants that are two others in some order.
//!
//! In each case of the test, a term over the new constants equals one over the old, by congruence.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builder::{Builder, StepId, atom_of};
use super::lowering::{Rewrites, implication};
use super::{boolean, equality};
use crate::smt::preprocess::Exchange;
use crate::smt::{Op, Term};

pub(super) struct Cases<'a> {
    exchange: &'a Exchange,
    /// Where the test is false, and where it is true: what each term equals, with the clause that
    /// says so unless it is that term.
    images: [FxHashMap<Term, (Term, Option<StepId>)>; 2],
    /// Likewise, the [`bridge`](Self::bridge) of each literal.
    bridges: [FxHashMap<Term, Option<StepId>>; 2],
}

impl<'a> Cases<'a> {
    /// Also returns the steps that say what the new constants are.
    pub(super) fn new(proof: &mut Builder, exchange: &'a Exchange) -> Option<(Self, Vec<StepId>)> {
        let &Exchange { test, old, new, .. } = exchange;
        let (mut images, mut definitions) = (<[FxHashMap<_, _>; 2]>::default(), Vec::new());
        for side in 0..2 {
            let definition = equality::choice(proof, new[side], [test, old[1 - side], old[side]])?;
            let [if_so, if_not] = equality::branches(proof, definition);
            for (case, value, step) in [(0, old[side], if_not), (1, old[1 - side], if_so)] {
                // The rules of congruence want it the way round that atoms have it.
                let [stated, wanted] =
                    [[new[side], value], [value, new[side]]].map(|it| proof.equation(it[0], it[1]));
                let same = proof.equation(stated, wanted);
                let steps = [
                    vec![step, proof.axiom("eq_symmetric", &[same])],
                    boolean::meaning(proof, same),
                ];
                let clause = [proof.literal(test, case == 0), wanted];
                images[case]
                    .insert(new[side], (value, Some(proof.derive(&clause, &steps.concat())?)));
            }
            definitions.push(definition);
        }
        Some((Self { exchange, images, bridges: Default::default() }, definitions))
    }

    /// `target`, given the steps of the core clauses that it is where the test is false, and true.
    pub(super) fn prove(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        target: &[Term],
        known: [StepId; 2],
    ) -> Option<StepId> {
        let mut steps = Vec::with_capacity(target.len() + 2);
        for (case, known) in known.into_iter().enumerate() {
            for &literal in target {
                steps.extend(self.bridge(proof, rewrites, case, literal)?);
            }
            steps.push(known);
            if case == 0 {
                let escape = proof.literal(self.exchange.test, true);
                let step = proof.derive(&[target, &[escape]].concat(), &steps)?;
                steps.clear();
                steps.push(step);
            }
        }
        proof.derive(target, &steps)
    }

    /// That in `case` the core form of its image implies `literal`. No step if that is itself.
    fn bridge(
        &mut self,
        proof: &mut Builder,
        rewrites: &mut Rewrites,
        case: usize,
        literal: Term,
    ) -> Option<Option<StepId>> {
        if let Some(&known) = self.bridges[case].get(&literal) {
            return Some(known);
        }
        let escape = proof.literal(self.exchange.test, case == 0);
        let (atom, holds) = atom_of(&proof.terms, literal);
        let (mut steps, mut arguments) = (Vec::new(), proof.terms.arguments(atom).to_vec());
        for argument in &mut arguments {
            let (image, step) = self.image(proof, case, escape, *argument)?;
            *argument = image;
            steps.extend(step);
        }
        let (op, mut step) = (proof.terms.op(atom), None);
        if !steps.is_empty() || self.exchange.new.contains(&atom) {
            let image = match arguments[..] {
                [] => self.image(proof, case, escape, atom)?.0,
                _ => proof.terms.make(op, &arguments),
            };
            let core = rewrites.lower(proof, image)?;
            let [from, to] = if holds { [core, atom] } else { [atom, core] };
            if let (Op::Eq, Op::Eq, &[x, y]) =
                (op, proof.terms.op(core), proof.terms.arguments(core))
                && arguments == [y, x]
            {
                let mut clause = vec![proof.not(from)];
                for (side, image) in arguments.into_iter().enumerate() {
                    let side = proof.terms.arguments(atom)[side];
                    clause
                        .extend((side != image).then(|| equality::hypothesis(proof, side, image)));
                }
                clause.push(to);
                steps.push(proof.axiom("eq_transitive", &clause));
            } else {
                if arguments.is_empty() {
                    steps.extend(self.image(proof, case, escape, atom)?.1);
                    let equation = proof.equation(image, atom);
                    steps.extend(boolean::elimination(proof, equation));
                } else if holds {
                    equality::substitution(proof, image, atom, &mut steps);
                } else {
                    equality::substitution(proof, atom, image, &mut steps);
                }
                let (equal, denied) = (rewrites.core(proof, image)?, proof.literal(image, !holds));
                steps.extend(implication(proof, denied, equal));
            }
            let target = [escape, proof.literal(core, !holds), literal];
            step = Some(proof.derive(&target, &steps)?);
        }
        self.bridges[case].insert(literal, step);
        Some(step)
    }

    /// What `root` equals in `case`, unless the literal `escape` holds.
    fn image(
        &mut self,
        proof: &mut Builder,
        case: usize,
        escape: Term,
        root: Term,
    ) -> Option<(Term, Option<StepId>)> {
        let images = &mut self.images[case];
        if let Some(&known) = images.get(&root) {
            return Some(known);
        }
        for term in proof.terms.subterms(&[root], |term| images.contains_key(&term)) {
            let (arguments, steps): (Vec<Term>, Vec<Option<StepId>>) =
                proof.terms.arguments(term).iter().map(|it| images[it]).unzip();
            let (mut steps, mut entry) = (steps.into_iter().flatten().collect_vec(), (term, None));
            if !steps.is_empty() {
                let image = proof.terms.make(proof.terms.op(term), &arguments);
                equality::congruence(proof, term, image, &mut steps);
                let equation = proof.equation(term.min(image), term.max(image));
                entry = (image, Some(proof.derive(&[escape, equation], &steps)?));
            }
            images.insert(term, entry);
        }
        images.get(&root).copied()
    }
}
