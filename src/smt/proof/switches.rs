//! Proofs of which branch an `ite` takes, or a chain of them whose tests exclude each other, and of
//! a formula that has a case for each.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::builder::{Builder, StepId, atom_of};
use super::{arithmetic, boolean, equality};
use crate::smt::rewrite::and;
use crate::smt::{Op, Term};

#[derive(Default)]
pub(super) struct Selections {
    branches: FxHashMap<Term, [StepId; 2]>,
    paths: FxHashMap<Term, Vec<StepId>>,
}

impl Selections {
    /// That `ite` equals its first branch if its test holds, and its second if not.
    pub(super) fn branches(&mut self, proof: &mut Builder, ite: Term) -> Option<[StepId; 2]> {
        let slot = match self.branches.entry(ite) {
            Entry::Occupied(known) => return Some(*known.get()),
            Entry::Vacant(slot) => slot,
        };
        let choice = equality::choice(proof, ite, proof.terms.arguments(ite).try_into().ok()?)?;
        Some(*slot.insert(equality::branches(proof, choice)))
    }

    pub(super) fn has_paths(&self, chain: Term) -> bool {
        self.paths.contains_key(&chain)
    }

    /// For each arm of `chain`, that its test makes the chain equal to its branch.
    pub(super) fn paths(&self, chain: Term) -> Option<&[StepId]> {
        self.paths.get(&chain).map(Vec::as_slice)
    }

    /// Proves the [`paths`](Self::paths) of `chain`. For the test of each of its `arms` but the last,
    /// `meanings` has an equation of one term with a number, and the step by which the test implies it.
    pub(super) fn find_paths(
        &mut self,
        proof: &mut Builder,
        chain: Term,
        arms: &[[Term; 2]],
        meanings: &[(Term, StepId)],
    ) -> Option<()> {
        // Unless one of `passed` holds, `reaches` says that the chain equals `rest`.
        let (mut rest, mut passed, mut reaches) = (chain, Vec::new(), None);
        let mut paths = Vec::with_capacity(arms.len());
        for (place, (&[test, branch], &(equation, meaning))) in
            arms.iter().zip(meanings).enumerate()
        {
            let [own, then, otherwise] = proof.terms.arguments(rest).try_into().ok()?;
            let [if_so, if_not] = self.branches(proof, rest)?;
            let (taken, left, next) =
                if own == test { (if_so, if_not, otherwise) } else { (if_not, if_so, then) };
            let onward = |proof: &mut Builder, to: Term, steps: &mut Vec<StepId>| {
                let links = [proof.equation(chain, rest), proof.equation(rest, to)];
                let clause = [proof.not(links[0]), proof.not(links[1]), proof.equation(chain, to)];
                if let Some(reaches) = reaches {
                    steps.extend([reaches, proof.lemma("eq_transitive", &clause, &[], &[])]);
                }
                clause[2]
            };
            let mut steps = vec![meaning];
            for &(other, meaning) in &meanings[..place] {
                let clause = [proof.not(equation.min(other)), proof.not(equation.max(other))];
                steps.extend([arithmetic::by_farkas(proof, &clause)?, meaning]);
            }
            steps.push(taken);
            let target = [proof.literal(test, false), onward(proof, branch, &mut steps)];
            paths.push(proof.derive(&target, &steps)?);

            let mut steps = vec![left];
            passed.push(test);
            let target = [&passed[..], &[onward(proof, next, &mut steps)]].concat();
            (rest, reaches) = (next, Some(proof.derive(&target, &steps)?));
        }
        let (default, mut steps) = (arms.last()?[0], proof.constants().to_vec());
        if proof.terms.op(default) == Op::And {
            boolean::open(proof, default, true, &mut steps);
        }
        steps.extend(reaches);
        let target = [proof.not(default), proof.equation(chain, rest)];
        paths.push(proof.derive(&target, &steps)?);
        self.paths.insert(chain, paths);
        Some(())
    }
}

/// Where `test` holds, `steps` lead from an atom to `answer`, or back.
pub(super) struct Case {
    pub(super) test: Term,
    pub(super) answer: Term,
    pub(super) steps: Vec<StepId>,
}

/// That `atom` implies `formula` or, unless `is_forward`, the other way round. The formula says that
/// the test and the answer of one of `cases` hold. By `cover`, one of the tests does.
pub(super) fn by_cases(
    proof: &mut Builder,
    ([atom, formula], is_forward): ([Term; 2], bool),
    cases: Vec<Case>,
    cover: &[StepId],
) -> Option<StepId> {
    let target = [proof.literal(atom, !is_forward), proof.literal(formula, is_forward)];
    let (head, is_positive) = atom_of(&proof.terms, formula);
    let (mut all, mut is_new) = (Vec::new(), proof.terms.op(head) == Op::And && !is_positive);
    for Case { test, answer, mut steps } in cases {
        if answer == Term::FALSE {
            all.append(&mut steps);
            continue;
        }
        let both = and(&mut proof.terms, vec![test, answer]);
        is_new &= both != formula;
        if both != test && both != answer && proof.terms.op(both) == Op::And {
            boolean::open(proof, both, !is_forward, &mut steps);
        }
        steps.extend(proof.constants());
        let mut clause = vec![target[0], proof.literal(both, is_forward)];
        if is_forward && both != test {
            clause.push(proof.literal(test, false));
        }
        if !is_forward || both != test {
            all.push(proof.derive(&clause, &steps)?);
        }
    }
    let mut steps = proof.constants().to_vec();
    if is_new {
        boolean::open(proof, head, is_forward, &mut steps);
    }
    steps.append(&mut all);
    steps.extend(cover);
    proof.derive(&target, &steps)
}
