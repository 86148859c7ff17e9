//! Sets of colours, as bits.

use std::ops::{BitAnd, Sub};
use std::{array, fmt, iter};

const WORDS: usize = 8;
const BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Colours([u64; WORDS]);

impl Colours {
    /// Every colour is below this.
    pub(crate) const LIMIT: usize = WORDS * BITS;

    pub(crate) fn below(end: usize) -> Self {
        Self(array::from_fn(|word| match end.saturating_sub(word * BITS) {
            bits @ ..BITS => (1 << bits) - 1,
            _ => u64::MAX,
        }))
    }

    pub(crate) fn only(colour: usize) -> Self {
        Self::below(colour + 1) - Self::below(colour)
    }

    pub(crate) fn contains(self, colour: usize) -> bool {
        self.0.get(colour / BITS).is_some_and(|word| word >> (colour % BITS) & 1 == 1)
    }

    pub(crate) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn least(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * BITS + self.0[word].trailing_zeros() as usize)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        iter::successors(self.least(), move |&colour| (self - Self::below(colour + 1)).least())
    }
}

impl BitAnd for Colours {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Sub for Colours {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

impl fmt::Debug for Colours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
