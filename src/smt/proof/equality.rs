//! Clauses that hold because equality is a congruence, each by its chain.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::boolean;
use super::builder::{Builder, StepId, atom_of};
use crate::smt::theories::uf::{Chains, Link};
use crate::smt::{Op, Term};

/// What one chain leaves for the next, since they have many links in common.
#[derive(Default)]
pub(super) struct Equalities {
    chains: Chains,
    hypotheses: FxHashMap<(Term, Term), Term>,
    congruences: FxHashMap<(Term, Term), Box<[StepId]>>,
}

/// The equation between `a` and `b`, the way round that atoms have it.
fn equation(proof: &mut Builder, a: Term, b: Term) -> Term {
    proof.equation(a.min(b), a.max(b))
}

/// The denial of that equation.
pub(super) fn hypothesis(proof: &mut Builder, a: Term, b: Term) -> Term {
    let sides = (a.min(b), a.max(b));
    proof.equalities.hypotheses.get(&sides).copied().unwrap_or_else(|| {
        let equation = equation(proof, a, b);
        let denial = proof.not(equation);
        proof.equalities.hypotheses.insert(sides, denial);
        denial
    })
}

/// `target`, if congruence closure refutes the opposites of its literals.
pub(super) fn by_chain(proof: &mut Builder, target: &[Term]) -> Option<StepId> {
    let facts =
        target.iter().map(|&it| atom_of(&proof.terms, it)).map(|(atom, sign)| (atom, !sign));
    let links = proof.equalities.chains.chain(&proof.terms, &facts.collect_vec())?;
    let mut steps = Vec::with_capacity(2 * links.len() + 2);
    steps.extend(proof.constants());
    for link in links {
        match link {
            Link::Transitive(path) => steps.push(transitivity(proof, path)),
            Link::Congruent { terms: [a, b], crosswise: false } => {
                let (pair, start) = ((a.min(b), a.max(b)), steps.len());
                if let Some(known) = proof.equalities.congruences.get(&pair) {
                    steps.extend_from_slice(known);
                } else {
                    congruence(proof, a, b, &mut steps);
                    proof.equalities.congruences.insert(pair, steps[start..].into());
                }
            }
            Link::Congruent { terms: [a, b], crosswise: true } => {
                let [x, y] = [0, 1].map(|side| proof.terms.arguments(a)[side]);
                let turned = proof.equation(y, x);
                let sides = equation(proof, a, turned);
                steps.push(proof.axiom("eq_symmetric", &[sides]));
                congruence(proof, turned, b, &mut steps);
                steps.push(transitivity(proof, vec![a, turned, b]));
            }
            Link::Reflexive(term) => steps.push(reflexivity(proof, term)),
            Link::Boolean([a, b]) => {
                let equation = equation(proof, a, b);
                steps.extend(boolean::meaning(proof, equation));
            }
        }
    }
    proof.derive(target, &steps)
}

pub(super) fn reflexivity(proof: &mut Builder, term: Term) -> StepId {
    let equation = proof.equation(term, term);
    proof.axiom("eq_reflexive", &[equation])
}

/// That the ends of `path` are equal if its neighbours are.
fn transitivity(proof: &mut Builder, mut path: Vec<Term>) -> StepId {
    if path.first() > path.last() {
        path.reverse();
    }
    let mut clause = Vec::with_capacity(path.len());
    clause.extend(path.windows(2).map(|pair| hypothesis(proof, pair[0], pair[1])));
    clause.push(proof.equation(path[0], path[path.len() - 1]));
    proof.axiom("eq_transitive", &clause)
}

/// Adds to `steps` clauses by which two applications of one operator are equal if their different arguments are.
pub(super) fn congruence(proof: &mut Builder, a: Term, b: Term, steps: &mut Vec<StepId>) {
    let mut clause = equal_arguments(proof, a, b, steps);
    clause.push(equation(proof, a, b));
    steps.push(proof.axiom("eq_congruent", &clause));
}

/// Likewise, that the atom `a` implies the atom `b`.
pub(super) fn substitution(proof: &mut Builder, a: Term, b: Term, steps: &mut Vec<StepId>) {
    let mut clause = equal_arguments(proof, a, b, steps);
    clause.extend([proof.not(a), b]);
    steps.push(proof.axiom("eq_congruent_pred", &clause));
}

/// The hypothesis of each pair of arguments. Adds to `steps` those that hold by themselves.
fn equal_arguments(proof: &mut Builder, a: Term, b: Term, steps: &mut Vec<StepId>) -> Vec<Term> {
    let count = proof.terms.arguments(a).len();
    let mut clause = Vec::with_capacity(count + 2);
    for place in 0..count {
        let (x, y) = (proof.terms.arguments(a)[place], proof.terms.arguments(b)[place]);
        steps.extend((x == y).then(|| reflexivity(proof, x)));
        clause.push(hypothesis(proof, x, y));
    }
    clause
}

/// `(ite test (= term then) (= term otherwise))`, where `term` is that `ite`, or is written as it.
pub(super) fn choice(
    proof: &mut Builder,
    term: Term,
    [test, then, otherwise]: [Term; 3],
) -> Option<StepId> {
    let cases = [test, proof.equation(term, then), proof.equation(term, otherwise)];
    let choice = proof.terms.make(Op::Ite, &cases);
    let both = proof.terms.make(Op::And, &[Term::TRUE, choice]);
    let introduction = proof.equation(Term::TRUE, both);
    let mut steps = vec![proof.axiom("ite_intro", &[introduction]), proof.constants()[0]];
    steps.extend(boolean::elimination(proof, introduction));
    steps.push(boolean::part(proof, both, 1));
    proof.derive(&[choice], &steps)
}

/// The clauses of a [`choice`]: for where its test holds, and for where it does not.
pub(super) fn branches(proof: &mut Builder, choice: StepId) -> [StepId; 2] {
    let [test, then, otherwise] =
        [0, 1, 2].map(|it| proof.terms.arguments(proof.clause(choice)[0])[it]);
    let denied = proof.not(test);
    [
        proof.infer("ite2", &[denied, then], &[choice], &[]),
        proof.infer("ite1", &[test, otherwise], &[choice], &[]),
    ]
}
