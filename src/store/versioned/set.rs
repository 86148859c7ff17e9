//! A sparse set in a versioned array: the members in a row, and for each key its place in the row.
//!
//! Invariant: places count from 1 to `len`, `place[member[p]] = p` for each of them, and any other
//! key has the place 0. The two tables are interleaved, so that a version needs only one delta.

use std::marker::PhantomData;

use super::array::Array;
use crate::store::{Key, Set};

/// The set of [`Versioned`](super::Versioned).
#[derive(Clone)]
pub struct SparseSet<K> {
    slots: Array<u32>,
    len: u32,
    keys: PhantomData<K>,
}

const ABSENT: u32 = 0;

/// The slot of `place[index]`. It saturates, so that a huge key is not taken for a small one.
#[inline]
fn place_slot(index: usize) -> usize {
    index.saturating_mul(2)
}

/// The slot of `member[place]`.
#[inline]
fn member_slot(place: u32) -> usize {
    2 * place as usize - 1
}

impl<K> SparseSet<K> {
    #[inline]
    fn put(&mut self, member: u32, place: u32) {
        self.slots.set(member_slot(place), member);
        self.slots.set(place_slot(member as usize), place);
    }
}

impl<K: Key> Set<K> for SparseSet<K> {
    #[inline]
    fn contains(&self, key: K) -> bool {
        self.slots.get(place_slot(key.index())) != ABSENT
    }

    #[inline]
    fn insert(&mut self, key: K) -> bool {
        if self.contains(key) {
            return false;
        }
        assert!(key.index() < u32::MAX as usize, "a versioned set's keys must be below 2^32 - 1");
        self.len += 1;
        self.put(key.index() as u32, self.len);
        true
    }

    #[inline]
    fn remove(&mut self, key: K) -> bool {
        let place = self.slots.get(place_slot(key.index()));
        if place == ABSENT {
            return false;
        }
        if place != self.len {
            self.put(self.slots.get(member_slot(self.len)), place);
        }
        self.slots.set(place_slot(key.index()), ABSENT);
        self.len -= 1;
        true
    }

    fn iter(&self) -> impl Iterator<Item = K> {
        let members = self.slots.get_each((1..self.len + 1).map(member_slot));
        members.map(|member| K::from_index(member as usize))
    }

    #[inline]
    fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl<K> Default for SparseSet<K> {
    fn default() -> Self {
        Self { slots: Array::default(), len: 0, keys: PhantomData }
    }
}

impl<K: Key> FromIterator<K> for SparseSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        keys.into_iter().for_each(|key| _ = set.insert(key));
        set
    }
}
