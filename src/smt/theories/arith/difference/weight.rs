//! The lengths of edges: numbers with an infinitesimal, in machine words while that is safe.

use std::fmt::Debug;

use crate::smt::Rational;
use crate::smt::theories::arith::numeric::Delta;

/// An ordered group. The default is 0.
pub(super) trait Weight: Clone + Debug + Default + Ord + Send {
    fn plus(&self, other: &Self) -> Self;

    fn minus(&self, other: &Self) -> Self;

    fn to_delta(&self) -> Delta;

    /// As a potential, is it far enough from overflow for one more edge to be added?
    fn has_headroom(&self) -> bool;
}

impl Weight for Delta {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn to_delta(&self) -> Delta {
        self.clone()
    }

    fn has_headroom(&self) -> bool {
        true
    }
}

/// A [`Delta`] with whole parts.
///
/// Nothing overflows. An edge's parts are below 2^32 in size and there are fewer than 2^27 atoms,
/// so a path's are below 2^59. A potential's are below 2^59 before an edge is added, and so below
/// 2^60 after. No number that is computed sums more than six of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    real: i64,
    delta: i64,
}

impl Word {
    /// `weight`, if it is small enough for an edge.
    pub(super) fn of(weight: &Delta) -> Option<Self> {
        let part = |part: &Rational| part.to_i64().filter(|part| part.abs() < 1 << 32);
        Some(Self { real: part(&weight.real)?, delta: part(&weight.delta)? })
    }

    /// An edge's weight as one number. Its part in δ is at most 1 in size, so the sums of up to
    /// 2^12 of these are in the same order as the sums of the weights.
    #[inline]
    pub(super) fn packed(self) -> i64 {
        debug_assert!(self.delta.abs() <= 1);
        (self.real << 17) + self.delta
    }
}

impl Weight for Word {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self { real: self.real + other.real, delta: self.delta + other.delta }
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self { real: self.real - other.real, delta: self.delta - other.delta }
    }

    fn to_delta(&self) -> Delta {
        Delta { real: self.real.into(), delta: self.delta.into() }
    }

    #[inline]
    fn has_headroom(&self) -> bool {
        (self.real.abs() | self.delta.abs()) < 1 << 59
    }
}
