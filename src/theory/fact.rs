//! The vocabulary of a trail: atoms, and facts about them.

use std::fmt;
use std::ops::Not;

use crate::store::Key;

/// A yes-or-no question about a candidate, such as "is `x` true?" or "does task 3 start by time
/// 20?". The instance gives it a meaning; a scheme knows only its number.
///
/// Atoms are numbered from 0 and print from 1, as DIMACS variables do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(u32);

impl Atom {
    /// How many atoms there can be.
    pub const LIMIT: usize = 100_000_000;

    /// The atom numbered `index`.
    ///
    /// # Panics
    /// If `index` is [`Atom::LIMIT`] or more.
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index < Self::LIMIT, "an atom's index must be below Atom::LIMIT");
        Self(index as u32)
    }

    /// The number of this atom, from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The fact that this atom has `value`.
    #[inline]
    pub const fn is(self, value: bool) -> Fact {
        Fact(self.0 << 1 | !value as u32)
    }
}

/// An atom with its answer. `!fact` is the opposite answer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fact(u32);

impl Fact {
    /// The atom that this fact is about.
    #[inline]
    pub const fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    /// The value that this fact gives its atom.
    #[inline]
    pub const fn value(self) -> bool {
        self.0 & 1 == 0
    }

    /// A dense number for tables: twice the atom's index, plus one if the value is `false`.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Any 32 bits in the shape of a fact, for stores that keep headers among their facts.
    #[inline]
    pub(crate) const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The inverse of [`Fact::from_bits`].
    #[inline]
    pub(crate) const fn bits(self) -> u32 {
        self.0
    }
}

impl Not for Fact {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Key for Atom {
    #[inline]
    fn index(self) -> usize {
        Atom::index(self)
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        Self::new(index)
    }
}

impl Key for Fact {
    #[inline]
    fn index(self) -> usize {
        Fact::index(self)
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        Atom::new(index >> 1).is(index & 1 == 0)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0 + 1)
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.value() { "" } else { "-" }, self.atom())
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
