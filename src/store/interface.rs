//! What a derivation may assume of a finite map or set, whichever store holds it.

use std::fmt::Debug;

/// A dense id. A store may take memory in proportion to the largest index it has held.
///
/// `from_index(key.index())` must be `key`.
pub trait Key: Copy + Ord + Debug {
    /// The number of this key, from 0.
    fn index(self) -> usize;

    /// The key numbered `index`. May panic if there is none.
    fn from_index(index: usize) -> Self;
}

impl Key for usize {
    #[inline]
    fn index(self) -> usize {
        self
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        index
    }
}

impl Key for u32 {
    #[inline]
    fn index(self) -> usize {
        self as usize
    }

    #[inline]
    fn from_index(index: usize) -> Self {
        Self::try_from(index).expect("the index of a u32 key fits in 32 bits")
    }
}

/// A finite map whose `clone` is an independent version, made in O(1).
///
/// When it is collected from pairs that repeat a key, the last pair counts.
pub trait Map<K: Key, V: Clone>: Clone + Default + FromIterator<(K, V)> {
    /// A clone of the value of `key`.
    fn get(&self, key: K) -> Option<V>;

    /// Maps `key` to `value`, in place of any value it had.
    fn insert(&mut self, key: K, value: V);

    /// Leaves `key` without a value.
    fn remove(&mut self, key: K);

    /// The entries, in an order that only the updates leading to this version decide.
    fn iter(&self) -> impl Iterator<Item = (K, V)>;
}

/// A finite set whose `clone` is an independent version, made in O(1).
pub trait Set<K: Key>: Clone + Default + FromIterator<K> {
    /// Whether `key` is a member.
    fn contains(&self, key: K) -> bool;

    /// Adds `key`, and says whether it was missing.
    fn insert(&mut self, key: K) -> bool;

    /// Takes `key` out, and says whether it was there.
    fn remove(&mut self, key: K) -> bool;

    /// The members, in an order that only the updates leading to this version decide.
    fn iter(&self) -> impl Iterator<Item = K>;

    /// The number of members.
    fn len(&self) -> usize;

    /// Whether there is no member. O(1) in every store.
    fn is_empty(&self) -> bool;
}

/// A representation of maps and sets: the target of a data type refinement.
///
/// Maps and sets are equal when their contents are, and `Debug` prints them in key order.
pub trait Store: Copy + Debug + Default + PartialEq + Eq + 'static {
    /// This store's maps.
    type Map<K: Key, V: Clone + Debug + PartialEq>: Map<K, V> + Debug + PartialEq;

    /// This store's sets.
    type Set<K: Key>: Set<K> + Debug + PartialEq;
}
