//! A map as a versioned array with a slot for each key.

use std::marker::PhantomData;

use super::array::Array;
use crate::store::{Key, Map};

/// The map of [`Versioned`](super::Versioned).
#[derive(Clone)]
pub struct ArrayMap<K, V> {
    values: Array<Option<V>>,
    keys: PhantomData<K>,
}

impl<K: Key, V: Clone> Map<K, V> for ArrayMap<K, V> {
    #[inline]
    fn get(&self, key: K) -> Option<V> {
        self.values.get(key.index())
    }

    #[inline]
    fn insert(&mut self, key: K, value: V) {
        self.values.set(key.index(), Some(value));
    }

    #[inline]
    fn remove(&mut self, key: K) {
        if self.values.view(key.index(), Option::is_some) {
            self.values.set(key.index(), None);
        }
    }

    fn iter(&self) -> impl Iterator<Item = (K, V)> {
        let slots = self.values.get_each(0..self.values.extent()).enumerate();
        slots.filter_map(|(index, slot)| slot.map(|value| (K::from_index(index), value)))
    }
}

impl<K, V: Clone> Default for ArrayMap<K, V> {
    fn default() -> Self {
        Self { values: Array::default(), keys: PhantomData }
    }
}

impl<K: Key, V: Clone> FromIterator<(K, V)> for ArrayMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        entries.into_iter().for_each(|(key, value)| map.insert(key, value));
        map
    }
}
