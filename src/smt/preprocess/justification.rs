//! What a proof needs to know of the passes.

use rustc_hash::FxHashMap;

use super::answers::Answers;
use super::substitution::Substitution;
use crate::smt::Term;

/// How new formulas follow from those known so far. All are core terms.
#[derive(Clone, Debug)]
pub(in crate::smt) enum Justification {
    Inferred(Inference),
    Substituted(Box<Replacement>),
    Exchanged(Exchange),
    /// This disjunction of bounds holds in linear arithmetic.
    Valid(Term),
}

/// A formula that follows from others by the connectives and the order of numbers.
#[derive(Clone, Debug)]
pub(in crate::smt) struct Inference {
    pub(in crate::smt) premises: Vec<Term>,
    pub(in crate::smt) conclusion: Term,
}

/// Known formulas with equals put for equals.
#[derive(Clone, Debug, Default)]
pub(in crate::smt) struct Replacement {
    /// For each term that was replaced outright: a value, and a known formula that says it has that.
    pub(in crate::smt) equations: FxHashMap<Term, [Term; 2]>,
    /// Such a term became its value, or the normal form of what that became. Any other became the
    /// core form of its head over what its arguments became, or what `answers` make of that.
    pub(in crate::smt) images: Substitution,
    pub(in crate::smt) answers: Answers,
    /// Each formula with what it became.
    pub(in crate::smt) formulas: Vec<[Term; 2]>,
    /// Likewise literals, in which only the arguments of the atom were replaced.
    pub(in crate::smt) literals: Vec<[Term; 2]>,
}

/// Known formulas, said of two new constants in the place of two old ones.
#[derive(Clone, Debug)]
pub(in crate::smt) struct Exchange {
    /// The new are the old the other way round where this holds, and otherwise as they are.
    pub(in crate::smt) test: Term,
    pub(in crate::smt) old: [Term; 2],
    pub(in crate::smt) new: [Term; 2],
    /// Each new formula, with the known ones that it is where the test is false, and true.
    pub(in crate::smt) formulas: Vec<(Term, [Term; 2])>,
}
