//! Proofs that literals imply their core forms. Read `Rewrites::implication` first.
//!
//! A formula is mostly needed in one polarity. Through `and`, `or` and `=>` that direction alone takes
//! few steps, and those on the core form are the ones that define the search's atom anyway.

use rustc_hash::FxHashSet;

use super::arithmetic;
use super::boolean::{self, STRIDE, is_disjunctive, is_junction, part_values};
use super::builder::{Builder, StepId, atom_of};
use super::lowering::{Rewrites, implication};
use crate::smt::term::TermMap;
use crate::smt::{Op, Term, Terms};

/// An atom, and whether it holds.
type Value = (Term, bool);

/// For a formula being false, and true: the clause by which its core form is so too.
#[derive(Default)]
pub(super) struct Implications([TermMap<StepId>; 2]);

impl Implications {
    #[inline]
    fn get(&self, (atom, holds): Value) -> Option<StepId> {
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
    fn implication(&mut self, proof: &mut Builder, root: Value) -> Option<Option<StepId>> {
        if self.lower(proof, root.0)? == root.0 {
            return Some(None);
        }
        let (mut pending, mut nest) = (Vec::new(), Vec::new());
        while self.implications.get(root).is_none() {
            let value @ (atom, holds) = pending.last().copied().unwrap_or(root);
            if self.is_open(value) {
                let waiting = pending.len();
                let step = if is_junction(&proof.terms, atom) {
                    self.gather(&proof.terms, value, &mut nest, &mut pending);
                    if pending.len() > waiting {
                        continue;
                    }
                    self.through_parts(proof, &nest)
                } else {
                    self.by_one_sum(proof, value)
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

    /// Does `value` need an implication, and have none yet?
    #[inline]
    fn is_open(&self, value: Value) -> bool {
        !self.lowering.keeps(value.0) && self.implications.get(value).is_none()
    }

    /// Makes `nest` the junction `top` and a few below it of its kind, which one resolution can take.
    /// Their other open parts go into `pending`.
    fn gather(&self, terms: &Terms, top: Value, nest: &mut Vec<Value>, pending: &mut Vec<Value>) {
        let is_link = |(atom, holds): Value| {
            is_junction(terms, atom)
                && terms.arguments(atom).len() == 2
                && is_disjunctive(terms, atom, holds) == is_disjunctive(terms, top.0, top.1)
        };
        nest.clear();
        nest.push(top);
        let mut next = 0;
        while let Some(&(junction, holds)) = nest.get(next) {
            for part in part_values(terms, junction, holds).filter(|&it| self.is_open(it)) {
                if nest.len() < STRIDE && is_link(part) { &mut *nest } else { &mut *pending }
                    .push(part);
            }
            next += 1;
        }
    }

    /// The implication of the first of `nest`, given those of the parts that are not in it.
    fn through_parts(&mut self, proof: &mut Builder, nest: &[Value]) -> Option<StepId> {
        let ((top, holds), mut steps) = (nest[0], Vec::with_capacity(8 * nest.len()));
        for &(junction, holds) in nest {
            boolean::open(proof, junction, holds, &mut steps);
        }
        for &(junction, holds) in nest.iter().rev() {
            let (inner, is_positive) = atom_of(&proof.terms, self.lowering.get(junction)?);
            let mut is_new = matches!(proof.terms.op(inner), Op::And);
            for value in part_values(&proof.terms, junction, holds) {
                steps.extend(self.implications.get(value));
                is_new &= atom_of(&proof.terms, self.lowering.get(value.0)?).0 != inner;
            }
            if is_new {
                boolean::open(proof, inner, is_positive != holds, &mut steps);
            }
        }
        if is_disjunctive(&proof.terms, top, holds) {
            steps.reverse();
        }
        steps.extend(proof.constants());
        let target = [proof.literal(top, !holds), proof.literal(self.lowering.get(top)?, holds)];
        proof.derive(&target, &steps)
    }

    /// The implication of a comparison, if its sides are plain sums of core terms.
    fn by_one_sum(&mut self, proof: &mut Builder, (atom, holds): Value) -> Option<StepId> {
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
