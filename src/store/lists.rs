//! Maps as association lists and sets as lists: the paper's default representation.
//!
//! Invariant: no key occurs twice, so a list is as long as its contents and no longer.

use std::collections::{BTreeMap, BTreeSet};

use super::cons::List;
use super::{Key, Map, Set, Store, contents};

/// Shared linked lists. A lookup, an update and `len` each take time linear in the contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lists;

impl Store for Lists {
    type Map<K: Key, V: Clone + std::fmt::Debug + PartialEq> = ListMap<K, V>;
    type Set<K: Key> = ListSet<K>;
}

/// The map of [`Lists`].
#[derive(Clone)]
pub struct ListMap<K, V>(List<(K, V)>);

impl<K: Key, V: Clone> Map<K, V> for ListMap<K, V> {
    fn get(&self, key: K) -> Option<V> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone())
    }

    fn insert(&mut self, key: K, value: V) {
        match self.0.find_mut(|entry| entry.0 == key) {
            Some(entry) => entry.1 = value,
            None => self.0.push_front((key, value)),
        }
    }

    fn remove(&mut self, key: K) {
        self.0.remove(|entry| entry.0 == key);
    }

    fn iter(&self) -> impl Iterator<Item = (K, V)> {
        self.0.iter().cloned()
    }
}

impl<K, V> Default for ListMap<K, V> {
    fn default() -> Self {
        Self(List::default())
    }
}

/// Sorting finds the repeated keys, where one insertion after another would take quadratic time.
impl<K: Key, V: Clone> FromIterator<(K, V)> for ListMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut distinct = BTreeMap::new();
        distinct.extend(entries);
        Self(distinct.into_iter().rev().collect())
    }
}

/// The set of [`Lists`].
#[derive(Clone)]
pub struct ListSet<K>(List<K>);

impl<K: Key> Set<K> for ListSet<K> {
    fn contains(&self, key: K) -> bool {
        self.iter().any(|member| member == key)
    }

    fn insert(&mut self, key: K) -> bool {
        let is_new = !self.contains(key);
        if is_new {
            self.0.push_front(key);
        }
        is_new
    }

    fn remove(&mut self, key: K) -> bool {
        self.0.remove(|&member| member == key)
    }

    fn iter(&self) -> impl Iterator<Item = K> {
        self.0.iter().copied()
    }

    fn len(&self) -> usize {
        self.0.iter().count()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K> Default for ListSet<K> {
    fn default() -> Self {
        Self(List::default())
    }
}

impl<K: Key> FromIterator<K> for ListSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self(BTreeSet::from_iter(keys).into_iter().rev().collect())
    }
}

contents::compare_and_print_by_contents!(ListMap, ListSet);
