//! The numbers by which an LRAT proof names its clauses.
//!
//! The scheme knows nogoods by their facts and gives them no numbers, so a clause's number is found
//! here from a 128-bit hash of its set of literals. A collision would spoil the proof, which the
//! checker would then reject. It could not change an answer.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::sat::Lit;
use crate::scheme::Random;

#[derive(Debug, Default)]
pub(super) struct ClauseIds {
    /// The number of each clause that is alive, and how many copies of it the search has.
    alive: HashMap<u128, (u64, u64)>,
}

impl ClauseIds {
    /// Records `more` copies of `nogood`. Returns `true` if they are the first, and are numbered `id`.
    pub(super) fn add(&mut self, nogood: &[Lit], id: u64, more: u64) -> bool {
        let (_, copies) = self.alive.entry(key(nogood)).or_insert((id, 0));
        *copies += more;
        *copies == more
    }

    pub(super) fn get(&self, nogood: &[Lit]) -> Option<u64> {
        self.alive.get(&key(nogood)).map(|&(id, _)| id)
    }

    /// Drops a copy of `nogood`. Returns its number if that was the last.
    pub(super) fn remove(&mut self, nogood: &[Lit]) -> Option<u64> {
        let Entry::Occupied(mut entry) = self.alive.entry(key(nogood)) else { return None };
        entry.get_mut().1 -= 1;
        (entry.get().1 == 0).then(|| entry.remove().0)
    }
}

/// A sum, so that the order of the facts, which must be distinct, does not matter.
fn key(nogood: &[Lit]) -> u128 {
    nogood.iter().fold(0, |sum, fact| {
        let mut random = Random::new(fact.index() as u64);
        sum.wrapping_add(u128::from(random.next()) << 64 | u128::from(random.next()))
    })
}
