//! The nogoods of a search, each with those that it was derived from.
//!
//! The scheme names a premise by its facts, so a nogood is kept once, under a hash of the set of
//! those. Two that had the same 64 bits would make a step fail, and there would be no proof.
//! Invariant: a nogood comes after its premises.

use std::collections::hash_map::Entry as Slot;

use rustc_hash::FxHashMap;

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
    index: FxHashMap<u64, Entry>,
    scratch: Vec<Fact>,
}

/// Makes `set` the facts of `nogood` in order, each once.
fn as_set(nogood: &[Fact], set: &mut Vec<Fact>) {
    nogood.clone_into(set);
    set.sort_unstable();
    set.dedup();
}

/// The same for any order of `facts`: a sum of SplitMix64's numbers.
#[inline]
fn hash(facts: &[Fact]) -> u64 {
    let mut sum = 0u64;
    for fact in facts {
        let code = 2 * fact.atom().index() as u64 + u64::from(fact.value());
        let mut bits = (code + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        sum = sum.wrapping_add(bits ^ (bits >> 31));
    }
    sum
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

    #[inline]
    pub(in crate::smt) fn find(&self, nogood: &[Fact]) -> Option<Entry> {
        let with_repeats = || {
            let mut set = Vec::new();
            as_set(nogood, &mut set);
            self.index.get(&hash(&set))
        };
        self.index.get(&hash(nogood)).or_else(with_repeats).copied()
    }

    fn add<'a>(&mut self, nogood: &[Fact], premises: impl Iterator<Item = &'a [Fact]>) {
        // A theory gives the same reason many times.
        if self.index.contains_key(&hash(nogood)) {
            return;
        }
        as_set(nogood, &mut self.scratch);
        let entry = Entry::try_from(self.ends.len()).expect("fewer than 2^32 nogoods");
        let Slot::Vacant(slot) = self.index.entry(hash(&self.scratch)) else { return };
        slot.insert(entry);
        self.facts.extend_from_slice(&self.scratch);
        for premise in premises {
            self.premises.push(self.find(premise).expect("an earlier nogood"));
        }
        self.ends.push((self.facts.len(), self.premises.len()));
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
