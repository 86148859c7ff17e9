//! Proofs that literals imply their core forms. Read `Rewrites::implication` first.
//!
//! A formula is mostly needed in one polarity. Through `and`, `or` and `=>` that direction alone takes
//! few steps, and those on the core form are the ones that define the search's atom anyway.

use rustc_hash::FxHashSet;

use super::arithmetic;
use super::boolean::{self, is_disjunctive, is_junction, part_values};
use super::builder::{Builder, StepId, atom_of};
use super::lowering::{Rewrites, implication};
use crate::smt::term::TermMap;
use crate::smt::{Op, Term};

/// For a formula being false, and true: the clause by which its core form is so too.
#[derive(Default)]
pub(super) struct Implications([TermMap<StepId>; 2]);

impl Implications {
    #[inline]
    fn get(&self, (atom, holds): (Term, bool)) -> Option<StepId> {
        self.0[usize::from(holds)].get(atom).copied()
    }
}

impl Rewrites {
    /// Clauses by which each literal of `step` implies its core form, and then `step`.
    pub(super) fn lowered(&mut self, proof: &mut Builder, step: StepId) -> Option<Vec<StepId>> {
        let mut steps = Vec::with_capacity(proof.clause(step).len() + 3);
        steps.extend(proof.constants());
        for place in 0..proof.clause(step).len() {
            let value = atom_of(&proof.terms, proof.clause(step)[place]);
            steps.extend(self.implication(proof, value)?);
        }
        steps.push(step);
        Some(steps)
    }

    /// `target`, if the formula of `unit` is a nest of disjunctions of what lowers to its literals.
    pub(super) fn clause(
        &mut self,
        proof: &mut Builder,
        unit: StepId,
        target: &[Term],
    ) -> Option<StepId> {
        let &[written] = proof.clause(unit) else { return None };
        let mut top = unit;
        if matches!(proof.terms.op(written), Op::Or) {
            let literals = proof.terms.arguments(written).to_vec();
            top = proof.lemma("or", &literals, &[unit], &[]);
        }
        let mut wanted = target.to_vec();
        wanted.sort_unstable();
        let (mut steps, mut opened) = (vec![top], FxHashSet::default());
        let mut pending: Vec<_> =
            proof.clause(top).iter().map(|&it| atom_of(&proof.terms, it)).collect();
        while let Some((atom, holds)) = pending.pop() {
            let core = self.lower(proof, atom)?;
            if !is_junction(&proof.terms, atom)
                || !is_disjunctive(&proof.terms, atom, holds)
                || wanted.binary_search(&proof.literal(core, holds)).is_ok()
            {
                steps.extend(self.implication(proof, (atom, holds))?);
            } else if opened.insert(atom) {
                boolean::open(proof, atom, holds, &mut steps);
                pending.extend(part_values(&proof.terms, atom, holds));
            }
        }
        steps.extend(proof.constants());
        steps.reverse();
        proof.derive(target, &steps)
    }

    /// That the core form of an atom has this value if the atom has. No step if they are the same.
    fn implication(&mut self, proof: &mut Builder, root: (Term, bool)) -> Option<Option<StepId>> {
        if self.lower(proof, root.0)? == root.0 {
            return Some(None);
        }
        let mut pending = Vec::new();
        while self.implications.get(root).is_none() {
            let value @ (atom, holds) = pending.last().copied().unwrap_or(root);
            let is_open = |it: &(Term, bool)| {
                !self.lowering.keeps(it.0) && self.implications.get(*it).is_none()
            };
            if is_open(&value) {
                let (is_compound, waiting) = (is_junction(&proof.terms, atom), pending.len());
                if is_compound {
                    pending.extend(part_values(&proof.terms, atom, holds).filter(is_open));
                }
                if pending.len() > waiting {
                    continue;
                }
                let step = match is_compound {
                    true => self.through_parts(proof, value),
                    false => self.by_one_sum(proof, value),
                };
                let step = step.or_else(|| {
                    let (literal, equal) = (proof.literal(atom, holds), self.core(proof, atom)?);
                    implication(proof, literal, equal)
                })?;
                self.implications.0[usize::from(holds)].insert(atom, step);
            }
            pending.pop();
        }
        Some(self.implications.get(root))
    }

    /// The implication of a junction, given those of its parts.
    fn through_parts(
        &mut self,
        proof: &mut Builder,
        (junction, holds): (Term, bool),
    ) -> Option<StepId> {
        let core = self.lower(proof, junction)?;
        let target = [proof.literal(junction, !holds), proof.literal(core, holds)];
        let mut steps = Vec::with_capacity(2 * proof.terms.arguments(junction).len() + 3);
        boolean::open(proof, junction, holds, &mut steps);
        let (inner, is_positive) = atom_of(&proof.terms, core);
        let mut is_new = matches!(proof.terms.op(inner), Op::And);
        for value in part_values(&proof.terms, junction, holds) {
            steps.extend(self.implications.get(value));
            is_new &= atom_of(&proof.terms, self.lowering.get(value.0)?).0 != inner;
        }
        if is_new {
            boolean::open(proof, inner, is_positive != holds, &mut steps);
        }
        let has_constants =
            !is_new || proof.terms.arguments(inner).len() < proof.terms.arguments(junction).len();
        if has_constants {
            steps.extend(proof.constants());
        }
        if is_disjunctive(&proof.terms, junction, holds) {
            steps.reverse();
        }
        proof.derive(&target, &steps)
    }

    /// The implication of a comparison, if its sides are plain sums of core terms.
    fn by_one_sum(&mut self, proof: &mut Builder, (atom, holds): (Term, bool)) -> Option<StepId> {
        let terms = &proof.terms;
        let (Op::Le | Op::Lt | Op::Ge | Op::Gt, sides @ [_, _]) =
            (terms.op(atom), terms.arguments(atom))
        else {
            return None;
        };
        let is_plain = |term: Term| match (terms.op(term), terms.arguments(term)) {
            (Op::Mul, &[a, b]) => terms.numeral(a).or(terms.numeral(b)).is_some(),
            (op, _) => matches!(op, Op::Add | Op::Sub),
        };
        terms
            .subterms(sides, |it| self.lowering.keeps(it))
            .into_iter()
            .all(is_plain)
            .then_some(())?;
        let core = self.lower(proof, atom)?;
        let clause = [proof.literal(atom, !holds), proof.literal(core, holds)];
        arithmetic::by_farkas(proof, &clause)
    }
}
