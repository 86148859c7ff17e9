//! The polarity algebra: which way a function moves when one of its arguments rises.
//!
//! A polarity is a pair of bits, "may rise" and "may fall". Higher in the lattice means that less
//! is promised, so an analysis stays sound if it errs upwards, and where an argument reaches the
//! result by two routes their polarities are joined.

use std::ops::Not;

use super::{BoundedLattice, Lattice, PartialOrder};

/// What is promised of a function `F` of one argument, the others being fixed:
///
/// ```text
///          Mixed
///         /     \
///  Positive     Negative
///         \     /
///       Independent
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// `⊥`: `F(a) = F(b)` for all `a` and `b`.
    #[default]
    Independent,
    /// `+`, monotone: `a ⊑ b` implies `F(a) ⊑ F(b)`.
    Positive,
    /// `−`, antimonotone: `a ⊑ b` implies `F(b) ⊑ F(a)`.
    Negative,
    /// `±`: no promise.
    Mixed,
}

impl Polarity {
    /// The four polarities.
    pub const ALL: [Self; 4] = [Self::Independent, Self::Positive, Self::Negative, Self::Mixed];

    #[inline]
    fn from_moves(may_rise: bool, may_fall: bool) -> Self {
        Self::ALL[usize::from(may_fall) << 1 | usize::from(may_rise)]
    }

    #[inline]
    fn may_rise(self) -> bool {
        matches!(self, Self::Positive | Self::Mixed)
    }

    #[inline]
    fn may_fall(self) -> bool {
        matches!(self, Self::Negative | Self::Mixed)
    }

    /// The polarity of a literal in its variable.
    #[inline]
    pub fn of(positive: bool) -> Self {
        Self::from_moves(positive, !positive)
    }

    /// The polarity of `F ∘ G`, where `F` has this one and `G` has `inner`: the rule of signs.
    #[inline]
    #[must_use]
    pub fn compose(self, inner: Self) -> Self {
        match self {
            Self::Independent => Self::Independent,
            Self::Positive => inner,
            Self::Negative => !inner,
            Self::Mixed => inner.join(&!inner),
        }
    }

    /// A Boolean at which every `F` of this polarity is greatest, so that `∃a. F(a)` is `F` at
    /// that value: the paper's laws 3.1 and -3.1, and with them the pure literal rule.
    ///
    /// It is `true` for `Independent`, where either would do, and `None` for `Mixed`.
    #[inline]
    pub fn maximiser(self) -> Option<bool> {
        (self != Self::Mixed).then_some(!self.may_fall())
    }

    /// A Boolean at which every `F` of this polarity is least, so that `∀a. F(a)` is `F` at that
    /// value: laws 3.2 and -3.2. It is the opposite of the [`maximiser`](Self::maximiser).
    #[inline]
    pub fn minimiser(self) -> Option<bool> {
        self.maximiser().map(Not::not)
    }
}

/// The paper's complement, the polarity of `¬F`. It leaves `Independent` and `Mixed` as they are.
impl Not for Polarity {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self::from_moves(self.may_fall(), self.may_rise())
    }
}

impl PartialOrder for Polarity {
    #[inline]
    fn leq(&self, other: &Self) -> bool {
        self.meet(other) == *self
    }
}

impl Lattice for Polarity {
    #[inline]
    fn join(&self, other: &Self) -> Self {
        Self::from_moves(self.may_rise() | other.may_rise(), self.may_fall() | other.may_fall())
    }

    #[inline]
    fn meet(&self, other: &Self) -> Self {
        Self::from_moves(self.may_rise() & other.may_rise(), self.may_fall() & other.may_fall())
    }
}

impl BoundedLattice for Polarity {
    fn bottom() -> Self {
        Self::Independent
    }

    fn top() -> Self {
        Self::Mixed
    }
}
