//! The traits of order, and the Booleans ordered by implication.

/// A reflexive, antisymmetric and transitive relation.
///
/// This stands apart from [`PartialOrd`] because a type's order in a derivation is seldom the one
/// that sorts it.
pub trait PartialOrder {
    /// `self ⊑ other`.
    fn leq(&self, other: &Self) -> bool;
}

/// A partial order in which any two elements have a least upper and a greatest lower bound.
pub trait Lattice: PartialOrder {
    /// `self ⊔ other`, the least upper bound.
    #[must_use]
    fn join(&self, other: &Self) -> Self;

    /// `self ⊓ other`, the greatest lower bound.
    #[must_use]
    fn meet(&self, other: &Self) -> Self;
}

/// A lattice with a least and a greatest element.
pub trait BoundedLattice: Lattice + Sized {
    /// `⊥`, below every element.
    fn bottom() -> Self;

    /// `⊤`, above every element.
    fn top() -> Self;

    /// The lattice quantifier `⊔`: "there exists", for the Booleans.
    fn join_all(elements: impl IntoIterator<Item = Self>) -> Self {
        elements.into_iter().fold(Self::bottom(), |bound, element| bound.join(&element))
    }

    /// The lattice quantifier `⊓`: "for all", for the Booleans.
    fn meet_all(elements: impl IntoIterator<Item = Self>) -> Self {
        elements.into_iter().fold(Self::top(), |bound, element| bound.meet(&element))
    }
}

impl PartialOrder for bool {
    fn leq(&self, other: &Self) -> bool {
        !self || *other
    }
}

impl Lattice for bool {
    fn join(&self, other: &Self) -> Self {
        self | other
    }

    fn meet(&self, other: &Self) -> Self {
        self & other
    }
}

impl BoundedLattice for bool {
    fn bottom() -> Self {
        false
    }

    fn top() -> Self {
        true
    }
}
