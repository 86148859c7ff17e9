//! Proofs of the clauses that the search was given. Read [`Givens::prove`] first.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::boolean::{self, Parts};
use super::builder::{Builder, StepId, atom_of};
use super::inputs::Inputs;
use super::lowering::Rewrites;
use super::{arithmetic, arrays, equality, quantifiers};
use crate::smt::cnf::AtomTable;
use crate::smt::quantifiers::Consequence;
use crate::smt::search::{Instance, Origin};
use crate::smt::{Op, Term};
use crate::theory::Fact;

pub(super) struct Givens<'a> {
    atoms: &'a AtomTable,
    /// By a set of facts: the integer bounds whose cases may show what arithmetic made of it.
    splits: FxHashMap<Vec<Fact>, Vec<Term>>,
    inputs: Inputs<'a>,
    rewrites: &'a mut Rewrites,
    /// Of the conjunctions that have atoms, and of instances.
    parts: [Parts; 2],
    /// By formula and terms: the clause of the formula and the core of its consequence.
    consequences: FxHashMap<(Term, Vec<Term>), StepId>,
}

fn as_set(facts: &[Fact]) -> Vec<Fact> {
    facts.iter().copied().sorted_unstable().dedup().collect()
}

impl<'a> Givens<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        inputs: Inputs<'a>,
        rewrites: &'a mut Rewrites,
    ) -> Self {
        let atoms = instance.atoms();
        let mut splits: FxHashMap<_, Vec<Term>> = FxHashMap::default();
        for (facts, bound) in instance.noted_splits() {
            splits.entry(as_set(facts)).or_default().push(*bound);
        }
        let (parts, consequences) = Default::default();
        Self { atoms, splits, inputs, rewrites, parts, consequences }
    }

    /// The literal that says that `fact` does not hold.
    #[inline]
    pub(super) fn denial(&self, proof: &mut Builder, fact: Fact) -> Term {
        proof.literal(self.atoms.term_of(fact.atom()), !fact.value())
    }

    /// The step that has the core `formula` alone, which is a conjunct of what was asserted.
    pub(super) fn unit(&mut self, proof: &mut Builder, formula: Term) -> Option<StepId> {
        if self.rewrites.lowering.lifting.defined.contains_key(&formula) {
            return Some(proof.axiom("beta", &[formula]));
        }
        self.inputs.unit(proof, self.rewrites, formula)
    }

    /// `target`, the clause of `nogood`. One with no origin defines an atom, or is a theory's conflict or reason.
    pub(super) fn prove(
        &mut self,
        proof: &mut Builder,
        (nogood, target): (&[Fact], &[Term]),
        origin: Option<&Origin>,
    ) -> Option<StepId> {
        for plain in proof.constants() {
            if target.contains(&proof.clause(plain)[0]) {
                return Some(plain);
            }
        }
        let mut steps = proof.constants().to_vec();
        match origin {
            None => {
                let step = self.definition(proof, target);
                let step = step.or_else(|| self.arithmetic(proof, target, nogood));
                let step = step.or_else(|| equality::by_chain(proof, target));
                return step.or_else(|| proof.by_theory_rule(target));
            }
            Some(Origin::Lemma(premises)) => {
                return self
                    .arithmetic(proof, target, premises)
                    .or_else(|| equality::by_chain(proof, target))
                    .or_else(|| proof.by_theory_rule(target));
            }
            Some(&Origin::Conjunct(conjunct)) => steps.push(self.conjunct(proof, conjunct)?),
            Some(&Origin::Quantified(ref it, conjunct)) => {
                steps.push(self.consequence(proof, it)?);
                if conjunct != it.core {
                    steps.push(self.parts[1].step(proof, [it.core, conjunct], |_| true)?);
                }
                steps.extend(boolean::as_clause_steps(proof, conjunct).1);
            }
            Some(&Origin::Common(conjunct, sides)) => {
                let step = self.common(proof, conjunct, sides)?;
                steps = self.rewrites.lowered(proof, step)?;
            }
            Some(&Origin::Definition(term)) if proof.terms.op(term) == Op::Ite => {
                let choice =
                    equality::choice(proof, term, proof.terms.arguments(term).try_into().ok()?)?;
                for step in equality::branches(proof, choice) {
                    steps.extend(self.rewrites.lowered(proof, step)?);
                }
            }
            Some(&Origin::Definition(term)) => {
                for limit in arithmetic::range(proof, term)? {
                    let denied = proof.literal(proof.clause(limit)[0], false);
                    steps.push(limit);
                    steps.extend(arithmetic::by_farkas(proof, &[target, &[denied]].concat()));
                }
            }
            Some(&Origin::Link(equation)) if target.contains(&equation) => {
                let (step, orders) = arithmetic::antisymmetry(proof, equation);
                for order in orders {
                    steps.extend(arithmetic::by_farkas(proof, &[target, &[order]].concat()));
                }
                steps.push(step);
            }
            Some(Origin::Link(_)) => return arithmetic::by_farkas(proof, target),
            Some(&Origin::Ackermann([a, b])) => {
                let mut written = Vec::new();
                equality::congruence(proof, a, b, &mut written);
                for step in written {
                    steps.extend(self.rewrites.lowered(proof, step)?);
                }
            }
            Some(Origin::Instance(rule, clause)) => steps.push(proof.axiom(rule, clause)),
            Some(Origin::Axiom(rule, clause)) => {
                let step = arrays::axiom(proof, rule, clause);
                steps = self.rewrites.lowered(proof, step)?;
            }
        }
        proof.derive(target, &steps)
    }

    /// `target`, if it is one of the clauses that define its greatest atom.
    fn definition(&mut self, proof: &mut Builder, target: &[Term]) -> Option<StepId> {
        let (top, is_positive) = target.iter().map(|&it| atom_of(&proof.terms, it)).max()?;
        let steps = match (proof.terms.op(top), is_positive, target) {
            (Op::And, true, _) => boolean::gather(proof, top, target),
            (Op::And, false, &[a, b]) => {
                let part = if atom_of(&proof.terms, a).0 == top { b } else { a };
                let atom = |term| self.atoms.fact_of(term).map(Fact::atom);
                let is_inner = |inner| atom(inner).is_none_or(|it| Some(it) > atom(top));
                return self.parts[0].step(proof, [top, part], is_inner);
            }
            _ => boolean::meaning(proof, top),
        };
        if steps.is_empty() { None } else { proof.derive(target, &steps) }
    }

    /// `target`, if all its atoms are bounds. Arithmetic came to it from the facts `premises`.
    fn arithmetic(
        &self,
        proof: &mut Builder,
        target: &[Term],
        premises: &[Fact],
    ) -> Option<StepId> {
        let op = |&literal: &Term| proof.terms.op(atom_of(&proof.terms, literal).0);
        if !target.iter().all(|it| matches!(op(it), Op::Le | Op::Ge | Op::False | Op::True)) {
            return None;
        }
        arithmetic::by_farkas(proof, target).or_else(|| {
            let bounds = self.splits.get(&as_set(premises))?;
            bounds.iter().find_map(|&bound| arithmetic::by_split(proof, target, bound))
        })
    }

    /// The clause that the search has for `conjunct`.
    fn conjunct(&mut self, proof: &mut Builder, conjunct: Term) -> Option<StepId> {
        if self.rewrites.lowering.lifting.defined.contains_key(&conjunct) {
            return self.unit(proof, conjunct);
        }
        self.inputs.clause(proof, self.rewrites, conjunct)
    }

    /// That the core of `it` holds where its formula has the value for it.
    fn consequence(&mut self, proof: &mut Builder, it: &Consequence) -> Option<StepId> {
        let key = (proof.literal(it.formula, !it.holds), it.values.clone());
        if !self.consequences.contains_key(&key) {
            let written = quantifiers::consequence(proof, it);
            let steps = self.rewrites.lowered(proof, written)?;
            self.consequences.insert(key.clone(), proof.derive(&[key.0, it.core], &steps)?);
        }
        self.consequences.get(&key).copied()
    }

    /// That `a` equals `b`, as each case of `conjunct` shows.
    fn common(&mut self, proof: &mut Builder, conjunct: Term, [a, b]: [Term; 2]) -> Option<StepId> {
        let (equation, cases) =
            (proof.equation(a.min(b), a.max(b)), self.conjunct(proof, conjunct)?);
        let mut steps = Vec::new();
        for case in proof.clause(cases).to_vec().into_iter().filter(|&case| case != equation) {
            let (mut candidates, mut parts) = (Vec::new(), vec![case]);
            if proof.terms.op(case) == Op::And {
                parts = proof.terms.arguments(case).to_vec();
                candidates.extend((0..parts.len()).map(|place| boolean::part(proof, case, place)));
            }
            if !parts.contains(&equation) {
                parts.retain(|&part| proof.terms.op(part) == Op::Eq);
                let clause =
                    parts.into_iter().map(|part| proof.not(part)).chain([equation]).collect_vec();
                candidates.push(equality::by_chain(proof, &clause)?);
            }
            let denied = proof.literal(case, false);
            steps.push(proof.derive(&[denied, equation], &candidates)?);
        }
        steps.push(cases);
        proof.derive(&[equation], &steps)
    }
}
