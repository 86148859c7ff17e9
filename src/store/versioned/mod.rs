//! Maps and sets as arrays with deltas: section 2.5 of the paper.
//!
//! All the versions that descend from one map or set share one array. It holds the version that
//! was used last, and every other version is a delta from a neighbour. Read `history` first: it
//! keeps that tree. `array` hands out its versions as values, and `map` and `set` are built on it.

mod array;
mod delta;
mod history;
mod map;
mod set;

use super::{Key, Set, Store, contents};
use map::ArrayMap;
use set::SparseSet;

/// One array shared by all versions, with undo logs.
///
/// A lookup or an update takes O(1) on the version that was used last. Turning to another version
/// first takes O(1) for each update between the two, which suits a backtracking search and does
/// not suit going to and fro. Memory grows with the largest key.
///
/// A map that holds a version of *itself* among its values works, but is a reference cycle and
/// may never be freed. Values may hold any other store freely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Versioned;

impl Store for Versioned {
    type Map<K: Key, V: Clone + std::fmt::Debug + PartialEq> = ArrayMap<K, V>;
    type Set<K: Key> = SparseSet<K>;
}

contents::compare_and_print_by_contents!(ArrayMap, SparseSet);
