//! What a proof needs to know of the Psi passes. A Xi has no warrant: what it adds does not follow.

use rustc_hash::FxHashMap;

use super::substitution::Substitution;
use crate::smt::Term;

/// How new formulas follow from those known so far. All are core terms.
#[derive(Clone, Debug)]
pub(in crate::smt) enum Warrant {
    Inferred(Inference),
    Substituted(Replacement),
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
    /// core form of its head over what its arguments became.
    pub(in crate::smt) images: Substitution,
    /// Each formula with what it became.
    pub(in crate::smt) formulas: Vec<[Term; 2]>,
    /// Likewise literals, in which only the arguments of the atom were replaced.
    pub(in crate::smt) literals: Vec<[Term; 2]>,
}
