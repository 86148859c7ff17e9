//! The nogoods of a search, each with those that it was derived from.
//!
//! The scheme names a premise by its facts, so a nogood is kept once, under the set of its facts.
//! Invariant: a nogood comes after its premises.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::scheme::{TrailEvent, TrailObserver};
use crate::theory::Fact;

/// A place in the record.
pub(in crate::smt) type Entry = u32;

#[derive(Debug, Default)]
pub(in crate::smt) struct Record {
    facts: Vec<Fact>,
    premises: Vec<Entry>,
    /// By entry, where its facts and its premises end.
    ends: Vec<(usize, usize)>,
    index: HashTable<(u32, Entry)>,
    scratch: Vec<Fact>,
}

/// Makes `set` the facts of `nogood` in order, each once, and returns their hash.
fn as_set(nogood: &[Fact], set: &mut Vec<Fact>) -> u32 {
    nogood.clone_into(set);
    set.sort_unstable();
    set.dedup();
    FxBuildHasher.hash_one(&set[..]) as u32
}

fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Record {
    #[inline]
    fn starts(&self, entry: Entry) -> (usize, usize) {
        entry.checked_sub(1).map_or((0, 0), |before| self.ends[before as usize])
    }

    #[inline]
    pub(in crate::smt) fn facts(&self, entry: Entry) -> &[Fact] {
        &self.facts[self.starts(entry).0..self.ends[entry as usize].0]
    }

    /// In the order of propagation. A nogood that was given has none.
    #[inline]
    pub(in crate::smt) fn premises(&self, entry: Entry) -> &[Entry] {
        &self.premises[self.starts(entry).1..self.ends[entry as usize].1]
    }

    /// The entries that `wanted` rest on, and themselves, in order.
    pub(in crate::smt) fn cone(&self, wanted: &[Entry]) -> impl Iterator<Item = Entry> + use<> {
        let count = wanted.iter().max().map_or(0, |last| last + 1);
        let mut is_needed = vec![false; count as usize];
        wanted.iter().for_each(|&entry| is_needed[entry as usize] = true);
        for entry in (0..count).rev() {
            if is_needed[entry as usize] {
                self.premises(entry).iter().for_each(|&premise| is_needed[premise as usize] = true);
            }
        }
        (0..count).filter(move |&entry| is_needed[entry as usize])
    }

    pub(in crate::smt) fn find(&self, nogood: &[Fact]) -> Option<Entry> {
        self.look_up(nogood, &mut Vec::new()).ok()
    }

    /// The entry of `nogood`, or else the hash of `set`, which is left with its facts.
    pub(in crate::smt) fn look_up(
        &self,
        nogood: &[Fact],
        set: &mut Vec<Fact>,
    ) -> Result<Entry, u32> {
        let hash = as_set(nogood, set);
        let is_it = |&(known, entry): &(u32, Entry)| known == hash && self.facts(entry) == &set[..];
        self.index.find(widened(hash), is_it).map(|found| found.1).ok_or(hash)
    }

    fn add<'a>(&mut self, nogood: &[Fact], premises: impl Iterator<Item = &'a [Fact]>) {
        let mut set = std::mem::take(&mut self.scratch);
        if let Err(hash) = self.look_up(nogood, &mut set) {
            self.facts.extend(&set);
            for premise in premises {
                self.premises.push(self.look_up(premise, &mut set).expect("an earlier nogood"));
            }
            let entry = Entry::try_from(self.ends.len()).expect("fewer than 2^32 nogoods");
            self.index.insert_unique(widened(hash), (hash, entry), |known| widened(known.0));
            self.ends.push((self.facts.len(), self.premises.len()));
        }
        self.scratch = set;
    }
}

impl TrailObserver for Record {
    #[inline]
    fn observe(&mut self, event: &TrailEvent<'_>) {
        match *event {
            TrailEvent::Given(nogood) => self.add(nogood, std::iter::empty()),
            TrailEvent::Derived { nogood, premises } => self.add(nogood, premises.iter()),
            _ => {}
        }
    }

    fn wants_reasons(&self) -> bool {
        true
    }

    fn wants_proof(&self) -> bool {
        true
    }
}
