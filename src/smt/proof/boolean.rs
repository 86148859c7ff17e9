//! Clauses that hold by the meaning of the connectives. Each is a candidate for [`Builder::derive`].

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, StepId, atom_of};
use crate::smt::cnf::as_clause;
use crate::smt::{Op, Sort, Term, Terms};

/// A rule, whether its clause has the connective or its negation, and for each further literal the
/// place of an argument and whether it is there as it stands or negated.
type Features = (&'static str, bool, &'static [(usize, bool)]);

const IMPLIES: [Features; 3] = [
    ("implies_pos", false, &[(0, false), (1, true)]),
    ("implies_neg1", true, &[(0, true)]),
    ("implies_neg2", true, &[(1, false)]),
];
const XOR: [Features; 4] = [
    ("xor_pos1", false, &[(0, true), (1, true)]),
    ("xor_pos2", false, &[(0, false), (1, false)]),
    ("xor_neg1", true, &[(0, true), (1, false)]),
    ("xor_neg2", true, &[(0, false), (1, true)]),
];
/// The two that conclude an equivalence come last.
const EQUIV: [Features; 4] = [
    ("equiv_pos1", false, &[(0, true), (1, false)]),
    ("equiv_pos2", false, &[(0, false), (1, true)]),
    ("equiv_neg1", true, &[(0, false), (1, false)]),
    ("equiv_neg2", true, &[(0, true), (1, true)]),
];
const ITE: [Features; 4] = [
    ("ite_pos1", false, &[(0, true), (2, true)]),
    ("ite_pos2", false, &[(0, false), (1, true)]),
    ("ite_neg1", true, &[(0, true), (2, false)]),
    ("ite_neg2", true, &[(0, false), (1, false)]),
];

fn signed(proof: &mut Builder, term: Term, is_positive: bool) -> Term {
    if is_positive { term } else { proof.not(term) }
}

fn instance(proof: &mut Builder, term: Term, &(rule, sign, parts): &Features) -> StepId {
    let mut clause = [signed(proof, term, sign); 3];
    for (literal, &(place, sign)) in clause[1..].iter_mut().zip(parts) {
        *literal = signed(proof, proof.terms.arguments(term)[place], sign);
    }
    proof.lemma(rule, &clause[..=parts.len()], &[], &[])
}

fn instances(proof: &mut Builder, term: Term, shapes: &[Features]) -> Vec<StepId> {
    shapes.iter().map(|shape| instance(proof, term, shape)).collect()
}

/// That an `and` implies its part at `place`, or that this part implies an `or`.
pub(super) fn part(proof: &mut Builder, junction: Term, place: usize) -> StepId {
    let is_and = matches!(proof.terms.op(junction), Op::And);
    let part = proof.terms.arguments(junction)[place];
    let clause = [signed(proof, junction, !is_and), signed(proof, part, is_and)];
    let place = proof.place(place);
    proof.lemma(if is_and { "and_pos" } else { "or_neg" }, &clause, &[], &[place])
}

/// That all its parts imply an `and`, or that an `or` implies one of them.
pub(super) fn whole(proof: &mut Builder, junction: Term) -> StepId {
    let is_and = matches!(proof.terms.op(junction), Op::And);
    let count = proof.terms.arguments(junction).len();
    let mut clause = Vec::with_capacity(count + 1);
    clause.push(signed(proof, junction, is_and));
    for place in 0..count {
        clause.push(signed(proof, proof.terms.arguments(junction)[place], !is_and));
    }
    proof.lemma(if is_and { "and_neg" } else { "or_pos" }, &clause, &[], &[])
}

/// Is `term` an `and`, an `or`, or an implication between two formulas?
#[inline]
pub(super) fn is_junction(terms: &Terms, term: Term) -> bool {
    matches!((terms.op(term), terms.arguments(term)), (Op::And | Op::Or, _) | (Op::Implies, [_, _]))
}

/// What the value `holds` of a [junction](is_junction) says of its parts: the value of each, or
/// of some. See [`is_disjunctive`].
pub(super) fn part_values(
    terms: &Terms,
    junction: Term,
    holds: bool,
) -> impl Iterator<Item = (Term, bool)> {
    let is_implication = matches!(terms.op(junction), Op::Implies);
    terms.arguments(junction).iter().enumerate().map(move |(place, &part)| {
        let (atom, is_positive) = atom_of(terms, part);
        (atom, (is_positive == holds) != (is_implication && place == 0))
    })
}

/// Does the value `holds` of `junction` speak only of some part, and not of each?
#[inline]
pub(super) fn is_disjunctive(terms: &Terms, junction: Term, holds: bool) -> bool {
    matches!(terms.op(junction), Op::And) != holds
}

/// Adds to `steps` the clauses by which the value `holds` of `junction` implies its [`part_values`].
pub(super) fn open(proof: &mut Builder, junction: Term, holds: bool, steps: &mut Vec<StepId>) {
    if matches!(proof.terms.op(junction), Op::Implies) {
        steps.extend(instances(proof, junction, if holds { &IMPLIES[..1] } else { &IMPLIES[1..] }));
    } else if is_disjunctive(&proof.terms, junction, holds) {
        steps.push(whole(proof, junction));
    } else {
        for place in 0..proof.terms.arguments(junction).len() {
            steps.push(part(proof, junction, place));
        }
    }
}

/// The clauses that relate `term` to its arguments: none unless it is a connective other than `not`.
pub(super) fn meaning(proof: &mut Builder, term: Term) -> Vec<StepId> {
    let is_boolean = |term: Term| proof.terms.sort_of(term) == Sort::BOOL;
    match (proof.terms.op(term), proof.terms.arguments(term)) {
        (Op::And | Op::Or, parts) => {
            let mut steps: Vec<StepId> = (0..parts.len()).map(|i| part(proof, term, i)).collect();
            steps.push(whole(proof, term));
            steps
        }
        (Op::Implies, [_, _]) => instances(proof, term, &IMPLIES),
        (Op::Xor, [_, _]) => instances(proof, term, &XOR),
        (Op::Eq, &[side, _]) if is_boolean(side) => instances(proof, term, &EQUIV),
        (Op::Ite, _) if is_boolean(term) => instances(proof, term, &ITE),
        _ => Vec::new(),
    }
}

/// The clauses by which the sides of `equivalence` imply each other.
pub(super) fn elimination(proof: &mut Builder, equivalence: Term) -> Vec<StepId> {
    instances(proof, equivalence, &EQUIV[..2])
}

/// `(= left right)`, if it follows from `steps` once `left` and the `cases` have values.
pub(super) fn equivalence(
    proof: &mut Builder,
    [left, right]: [Term; 2],
    mut steps: Vec<StepId>,
    cases: &[Term],
) -> Option<StepId> {
    let equation = proof.equation(left, right);
    steps
        .splice(0..0, proof.constants().into_iter().chain(instances(proof, equation, &EQUIV[2..])));
    proof.by_cases(&[equation], &steps, &[&[left], cases].concat())
}

/// `(= left right)`, where `right` is an argument of the connective `left`, or a connective of
/// those arguments, or a constant, each perhaps negated.
pub(super) fn same_function(proof: &mut Builder, left: Term, right: Term) -> Option<StepId> {
    let arguments = proof.terms.arguments(left);
    let (first, atom) = (*arguments.first()?, atom_of(&proof.terms, right).0);
    let is_argument = arguments.iter().any(|&it| atom_of(&proof.terms, it).0 == atom);
    let mut steps = meaning(proof, left);
    if !is_argument {
        steps.extend(meaning(proof, atom));
    }
    equivalence(proof, [left, right], steps, &[first])
}

/// Clauses by which `conjunction` follows from the opposites of the literals in `target`. The clause
/// form leaves an `and` inside another without an atom.
pub(super) fn gather(proof: &mut Builder, conjunction: Term, target: &[Term]) -> Vec<StepId> {
    let terms = &proof.terms;
    let is_and = |&part: &Term| matches!(terms.op(part), Op::And);
    if is_and(&conjunction) && !terms.arguments(conjunction).iter().any(is_and) {
        return vec![whole(proof, conjunction)];
    }
    let given: FxHashSet<(Term, bool)> = target.iter().map(|&it| atom_of(terms, it)).collect();
    let is_given = |term: Term| term != conjunction && given.contains(&(term, false));
    let nested = terms.subterms(&[conjunction], |term| terms.op(term) != Op::And || is_given(term));
    nested.into_iter().map(|inner| whole(proof, inner)).collect()
}

/// The clause that the search has for `conjunct`, and clauses by which that follows from it.
pub(super) fn as_clause_steps(proof: &mut Builder, conjunct: Term) -> (Vec<Term>, Vec<StepId>) {
    let clause = as_clause(&mut proof.terms, conjunct);
    let steps = match atom_of(&proof.terms, conjunct) {
        (denied, false) => gather(proof, denied, &clause),
        _ => Vec::new(),
    };
    (clause, steps)
}

/// Proofs that a conjunction implies its parts, however deep they are in it.
#[derive(Default)]
pub(super) struct Parts(FxHashMap<Term, FxHashMap<Term, Route>>);

/// How many links of a nest one resolution takes. With no limit, those of a deep one would be
/// premises again for each of its parts.
pub(super) const STRIDE: usize = 6;

/// How a conjunction leads to a part.
#[derive(Clone, Copy)]
enum Route {
    /// It is at this place in this `and`.
    Below(Term, usize),
    Proved(StepId),
}

impl Parts {
    /// That `conjunction` implies `wanted`, by way of those `and`s for which `is_inner` holds.
    pub(super) fn step(
        &mut self,
        proof: &mut Builder,
        [conjunction, wanted]: [Term; 2],
        is_inner: impl Fn(Term) -> bool,
    ) -> Option<StepId> {
        // The parts of a core term are in order.
        if let Ok(place) = proof.terms.arguments(conjunction).binary_search(&wanted) {
            return Some(part(proof, conjunction, place));
        }
        let routes = self.0.entry(conjunction).or_insert_with(|| {
            let (mut routes, mut pending) = (FxHashMap::default(), vec![conjunction]);
            while let Some(parent) = pending.pop() {
                for (place, &child) in proof.terms.arguments(parent).iter().enumerate() {
                    if let Entry::Vacant(slot) = routes.entry(child) {
                        slot.insert(Route::Below(parent, place));
                        if matches!(proof.terms.op(child), Op::And) && is_inner(child) {
                            pending.push(child);
                        }
                    }
                }
            }
            routes
        });
        let (mut path, mut top, mut reaches) = (Vec::new(), wanted, None);
        while top != conjunction && reaches.is_none() {
            match *routes.get(&top)? {
                Route::Below(parent, place) => {
                    path.push((std::mem::replace(&mut top, parent), parent, place));
                }
                Route::Proved(step) => reaches = Some(step),
            }
        }
        let denied = proof.not(conjunction);
        let mut steps = Vec::with_capacity(STRIDE + 1);
        for stretch in path.rchunks(STRIDE) {
            steps.clear();
            steps.extend(reaches);
            steps
                .extend(stretch.iter().rev().map(|&(_, parent, place)| part(proof, parent, place)));
            let (child, ..) = stretch[0];
            let step = proof.derive(&[denied, child], &steps)?;
            routes.insert(child, Route::Proved(step));
            reaches = Some(step);
        }
        reaches
    }
}
