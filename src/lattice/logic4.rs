//! Belnap's four-valued logic: what is known of a truth value.
//!
//! A value is a pair of bits, "known true" and "known false". The lattice operations work on both
//! bits alike; the logical ones treat them as duals. Each is monotone in both bits, so learning
//! more about the arguments never takes knowledge away from the result.

use std::ops::Not;

use super::{BoundedLattice, Lattice, PartialOrder};

/// A truth value that may be unknown or contradictory, ordered by knowledge:
///
/// ```text
///       Top
///      /   \
///  False   True
///      \   /
///       Bot
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Logic4 {
    /// Nothing is known.
    #[default]
    Bot,
    /// Known to be false.
    False,
    /// Known to be true.
    True,
    /// Known to be both: a contradiction.
    Top,
}

impl Logic4 {
    /// The four values.
    pub const ALL: [Self; 4] = [Self::Bot, Self::False, Self::True, Self::Top];

    #[inline]
    fn from_knowledge(known_true: bool, known_false: bool) -> Self {
        Self::ALL[usize::from(known_true) << 1 | usize::from(known_false)]
    }

    /// `True ⊑ self`.
    #[inline]
    pub fn known_true(self) -> bool {
        matches!(self, Self::True | Self::Top)
    }

    /// `False ⊑ self`.
    #[inline]
    pub fn known_false(self) -> bool {
        matches!(self, Self::False | Self::Top)
    }

    /// Conjunction, the paper's `And4`. It is not [`meet`](Lattice::meet).
    #[inline]
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self::from_knowledge(
            self.known_true() && other.known_true(),
            self.known_false() || other.known_false(),
        )
    }

    /// Disjunction, the paper's `Or4`. It is not [`join`](Lattice::join).
    #[inline]
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        !(!self).and(!other)
    }

    /// The Boolean that this value stands for; `None` for `Bot` and `Top`.
    #[inline]
    pub fn to_bool(self) -> Option<bool> {
        (self.known_true() != self.known_false()).then_some(self.known_true())
    }
}

/// Negation, the paper's `Not4`. It leaves `Bot` and `Top` as they are.
impl Not for Logic4 {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self::from_knowledge(self.known_false(), self.known_true())
    }
}

impl From<bool> for Logic4 {
    #[inline]
    fn from(value: bool) -> Self {
        Self::from_knowledge(value, !value)
    }
}

impl PartialOrder for Logic4 {
    #[inline]
    fn leq(&self, other: &Self) -> bool {
        self.join(other) == *other
    }
}

impl Lattice for Logic4 {
    #[inline]
    fn join(&self, other: &Self) -> Self {
        Self::from_knowledge(
            self.known_true() || other.known_true(),
            self.known_false() || other.known_false(),
        )
    }

    #[inline]
    fn meet(&self, other: &Self) -> Self {
        Self::from_knowledge(
            self.known_true() && other.known_true(),
            self.known_false() && other.known_false(),
        )
    }
}

impl BoundedLattice for Logic4 {
    fn bottom() -> Self {
        Self::Bot
    }

    fn top() -> Self {
        Self::Top
    }
}
