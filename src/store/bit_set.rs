//! A set of small numbers, one bit each.
//!
//! Invariant: `high` is `None`, or ends in a word that is not 0. So equal sets have equal fields.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

const BITS: usize = u64::BITS as usize;
const LOW_WORDS: usize = 2;

/// A set of numbers from 0 up, made to be cloned, hashed and compared in each state of a search.
///
/// It has no fixed length. While its members are below 128 it allocates nothing.
///
/// ```
/// use global_search::store::BitSet;
///
/// let mut left: BitSet = (0..4).collect();
/// left.remove(2);
/// left.insert(1000);
/// assert_eq!(format!("{left:?}"), "{0, 1, 3, 1000}");
/// assert!(left.is_disjoint(&BitSet::from_iter([2, 999])));
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct BitSet {
    low: [u64; LOW_WORDS],
    high: Option<Box<[u64]>>,
}

impl BitSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self { low: [0; LOW_WORDS], high: None }
    }

    /// Is `member` in the set?
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / BITS) & bit(member) != 0
    }

    /// Adds `member`, and says whether that changed the set.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.set_word(member / BITS, self.word(member / BITS) | bit(member));
        is_new
    }

    /// Takes out `member`, and says whether that changed the set.
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let was_in = self.contains(member);
        self.set_word(member / BITS, self.word(member / BITS) & !bit(member));
        was_in
    }

    /// How many members it has.
    #[inline]
    pub fn len(&self) -> usize {
        self.low.iter().chain(self.high()).map(|word| word.count_ones() as usize).sum()
    }

    /// Has it no member?
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low == [0; LOW_WORDS] && self.high.is_none()
    }

    /// The members, least first.
    #[inline]
    pub fn iter(&self) -> Members<'_> {
        Members { set: self, index: 0, word: self.low[0] }
    }

    /// Have the two sets no member in common?
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        let are_disjoint = |(a, b): (&u64, &u64)| a & b == 0;
        self.low.iter().zip(&other.low).all(are_disjoint)
            && self.high().iter().zip(other.high()).all(are_disjoint)
    }

    /// Is each member also in `other`?
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        (0..self.word_count()).all(|index| self.word(index) & !other.word(index) == 0)
    }

    /// Adds the members of `other`.
    #[inline]
    pub fn union_with(&mut self, other: &Self) {
        self.combine(other, |a, b| a | b);
    }

    /// Keeps only the members that `other` has too.
    #[inline]
    pub fn intersect_with(&mut self, other: &Self) {
        self.combine(other, |a, b| a & b);
    }

    /// Takes out the members of `other`.
    #[inline]
    pub fn difference_with(&mut self, other: &Self) {
        self.combine(other, |a, b| a & !b);
    }

    /// What it holds on the heap, with two words for the allocator.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        self.high.as_deref().map_or(0, |words| size_of_val(words) + 2 * size_of::<usize>())
    }

    /// Goes from the top down, so that a set that grows does so in one step.
    #[inline]
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        for index in (0..self.word_count().max(other.word_count())).rev() {
            self.set_word(index, operation(self.word(index), other.word(index)));
        }
    }

    #[inline]
    fn high(&self) -> &[u64] {
        self.high.as_deref().unwrap_or_default()
    }

    #[inline]
    fn word_count(&self) -> usize {
        LOW_WORDS + self.high().len()
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        match self.low.get(index) {
            Some(&word) => word,
            None => self.high().get(index - LOW_WORDS).copied().unwrap_or(0),
        }
    }

    #[inline]
    fn set_word(&mut self, index: usize, word: u64) {
        match self.low.get_mut(index) {
            Some(low) => *low = word,
            None => self.set_high_word(index - LOW_WORDS, word),
        }
    }

    fn set_high_word(&mut self, index: usize, word: u64) {
        if word == 0 && index >= self.high().len() {
            return;
        }
        if word != 0
            && let Some(old) = self.high.as_mut().and_then(|words| words.get_mut(index))
        {
            return *old = word;
        }
        let mut words = Vec::from(self.high.take().unwrap_or_default());
        words.resize(words.len().max(index + 1), 0);
        words[index] = word;
        while words.last() == Some(&0) {
            words.pop();
        }
        self.high = (!words.is_empty()).then(|| words.into());
    }
}

#[inline]
fn bit(member: usize) -> u64 {
    1 << (member % BITS)
}

impl Hash for BitSet {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.low.iter().chain(self.high()).for_each(|&word| hasher.write_u64(word));
        hasher.write_usize(self.high().len());
    }
}

impl Debug for BitSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self).finish()
    }
}

impl Extend<usize> for BitSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

impl<'a> IntoIterator for &'a BitSet {
    type Item = usize;
    type IntoIter = Members<'a>;

    #[inline]
    fn into_iter(self) -> Members<'a> {
        self.iter()
    }
}

/// The members of a [`BitSet`], least first.
#[derive(Clone, Debug)]
pub struct Members<'a> {
    set: &'a BitSet,
    index: usize,
    /// The bits of word `index` that are still to come.
    word: u64,
}

impl Iterator for Members<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            if self.index + 1 >= self.set.word_count() {
                return None;
            }
            self.index += 1;
            self.word = self.set.word(self.index);
        }
        let member = self.index * BITS + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(member)
    }
}
