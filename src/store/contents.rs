//! The abstraction function of the stores: a map or a set as its contents in key order.
//!
//! Equality and `Debug` go through it, so that neither shows how a version came about.

use std::collections::{BTreeMap, BTreeSet};

use super::{Key, Map, Set};

pub(super) fn entries<K: Key, V: Clone>(map: &impl Map<K, V>) -> BTreeMap<K, V> {
    map.iter().collect()
}

pub(super) fn members<K: Key>(set: &impl Set<K>) -> BTreeSet<K> {
    set.iter().collect()
}

/// Implements `PartialEq` and `Debug` by contents for a store's map type and set type.
macro_rules! compare_and_print_by_contents {
    ($map:ident, $set:ident) => {
        impl<K: Key, V: Clone + PartialEq> PartialEq for $map<K, V> {
            fn eq(&self, other: &Self) -> bool {
                contents::entries(self) == contents::entries(other)
            }
        }

        impl<K: Key, V: Clone + std::fmt::Debug> std::fmt::Debug for $map<K, V> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                contents::entries(self).fmt(f)
            }
        }

        impl<K: Key> PartialEq for $set<K> {
            fn eq(&self, other: &Self) -> bool {
                self.len() == other.len() && contents::members(self) == contents::members(other)
            }
        }

        impl<K: Key> std::fmt::Debug for $set<K> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                contents::members(self).fmt(f)
            }
        }
    };
}

pub(super) use compare_and_print_by_contents;
