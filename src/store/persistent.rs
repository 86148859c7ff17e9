//! Maps and sets as the persistent B-trees of `im`.
//!
//! The ordered trees are used, not the hashed ones, because their order of iteration is the same
//! on every run.

use super::{Key, Map, Set, Store, contents};

/// Persistent trees. A lookup or an update takes O(log n) on any version, old or new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Persistent;

impl Store for Persistent {
    type Map<K: Key, V: Clone + std::fmt::Debug + PartialEq> = TreeMap<K, V>;
    type Set<K: Key> = TreeSet<K>;
}

/// The map of [`Persistent`].
#[derive(Clone)]
pub struct TreeMap<K, V>(im::OrdMap<K, V>);

impl<K: Key, V: Clone> Map<K, V> for TreeMap<K, V> {
    fn get(&self, key: K) -> Option<V> {
        self.0.get(&key).cloned()
    }

    fn insert(&mut self, key: K, value: V) {
        self.0.insert(key, value);
    }

    fn remove(&mut self, key: K) {
        self.0.remove(&key);
    }

    fn iter(&self) -> impl Iterator<Item = (K, V)> {
        self.0.iter().map(|(&key, value)| (key, value.clone()))
    }
}

impl<K, V> Default for TreeMap<K, V> {
    fn default() -> Self {
        Self(im::OrdMap::new())
    }
}

impl<K: Key, V: Clone> FromIterator<(K, V)> for TreeMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

/// The set of [`Persistent`].
#[derive(Clone)]
pub struct TreeSet<K>(im::OrdSet<K>);

impl<K: Key> Set<K> for TreeSet<K> {
    fn contains(&self, key: K) -> bool {
        self.0.contains(&key)
    }

    fn insert(&mut self, key: K) -> bool {
        self.0.insert(key).is_none()
    }

    fn remove(&mut self, key: K) -> bool {
        self.0.remove(&key).is_some()
    }

    fn iter(&self) -> impl Iterator<Item = K> {
        self.0.iter().copied()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K> Default for TreeSet<K> {
    fn default() -> Self {
        Self(im::OrdSet::new())
    }
}

impl<K: Key> FromIterator<K> for TreeSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        Self(keys.into_iter().collect())
    }
}

contents::compare_and_print_by_contents!(TreeMap, TreeSet);
