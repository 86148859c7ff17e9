//! The difference between two versions of an array, as an undo log.
//!
//! Writing the entries into the newer version, last to first, gives the older. So where an index
//! has several entries, the first one decides.

use std::collections::VecDeque;
use std::mem;

/// How many entries a log may have beyond twice its array's length. It spreads the fixed cost of
/// a compaction over many updates, however short the array.
const SLACK: usize = 64;

/// The capacity, in entries, that an emptied log keeps for its next use.
const KEPT_CAPACITY: usize = 256;

#[derive(Default)]
pub(super) struct Delta<T>(VecDeque<(usize, T)>);

impl<T: Default> Delta<T> {
    /// Notes that the slot at `index` held `old` before an update.
    #[inline]
    pub(super) fn record(&mut self, index: usize, old: T) {
        self.0.push_back((index, old));
    }

    /// What the older version has at `index`, if this log mentions it.
    pub(super) fn find(&self, index: usize) -> Option<&T> {
        self.0.iter().find(|entry| entry.0 == index).map(|entry| &entry.1)
    }

    /// Turns `slots` into the older version, and this log into the one that leads back.
    pub(super) fn undo(&mut self, slots: &mut [T]) {
        let entries = self.0.make_contiguous();
        entries.reverse();
        for (index, value) in entries {
            mem::swap(&mut slots[*index], value);
        }
    }

    /// Takes over the entries of `later`, the log of the updates that followed. Only the shorter
    /// log moves, or merging a chain from its far end would take quadratic time.
    pub(super) fn absorb(&mut self, later: &mut Self) {
        if self.0.len() >= later.0.len() {
            self.0.append(&mut later.0);
        } else {
            mem::swap(self, later);
            later.0.drain(..).rev().for_each(|earlier| self.0.push_front(earlier));
        }
    }

    /// Whether [`compact`](Self::compact) is sure to halve this log, and so to pay for itself.
    #[inline]
    pub(super) fn is_bloated(&self, slot_count: usize) -> bool {
        self.0.len() >= 2 * slot_count + SLACK
    }

    /// Keeps only the first entry for each index, if the log is bloated.
    pub(super) fn compact(&mut self, slot_count: usize, garbage: &mut Garbage<T>) {
        if !self.is_bloated(slot_count) {
            return;
        }
        let mut seen = vec![false; slot_count];
        self.0.retain_mut(|(index, value)| {
            let is_first = !mem::replace(&mut seen[*index], true);
            if !is_first {
                garbage.add(mem::take(value));
            }
            is_first
        });
    }

    pub(super) fn clear(&mut self, garbage: &mut Garbage<T>) {
        self.0.drain(..).for_each(|(_, value)| garbage.add(value));
        self.0.shrink_to(KEPT_CAPACITY);
    }
}

/// Values that no version has any more. They wait here because dropping one runs foreign code,
/// which must not see a history in the middle of a change.
#[derive(Default)]
pub(super) struct Garbage<T>(Vec<T>);

impl<T> Garbage<T> {
    fn add(&mut self, value: T) {
        if mem::needs_drop::<T>() {
            self.0.push(value);
        }
    }
}
