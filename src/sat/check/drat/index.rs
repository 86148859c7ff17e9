//! Finds a clause in force by its literals, in any order, as a deletion must.
//!
//! Clauses with the same fingerprint, copies above all, form a chain from the newest to the oldest.

use super::arena::ClauseRef;
use crate::sat::Lit;
use crate::sat::check::hash::{IntegerMap, scatter};

#[derive(Default)]
pub(super) struct Index {
    /// By fingerprint.
    newest: IntegerMap<u64, ClauseRef>,
    /// The next link of a chain. Most clauses have none.
    older: IntegerMap<ClauseRef, ClauseRef>,
}

impl Index {
    pub(super) fn insert(&mut self, literals: &[Lit], clause: ClauseRef) {
        if let Some(older) = self.newest.insert(fingerprint(literals), clause) {
            self.older.insert(clause, older);
        }
    }

    /// Removes the newest `wanted` clause among those that may have these `literals`.
    pub(super) fn take(
        &mut self,
        literals: &[Lit],
        wanted: impl Fn(ClauseRef) -> bool,
    ) -> Option<ClauseRef> {
        let key = fingerprint(literals);
        let (mut newer, mut clause) = (None, *self.newest.get(&key)?);
        while !wanted(clause) {
            (newer, clause) = (Some(clause), *self.older.get(&clause)?);
        }
        match (newer, self.older.remove(&clause)) {
            (None, None) => self.newest.remove(&key),
            (None, Some(older)) => self.newest.insert(key, older),
            (Some(newer), None) => self.older.remove(&newer),
            (Some(newer), Some(older)) => self.older.insert(newer, older),
        };
        Some(clause)
    }
}

/// A sum, so that order does not matter. One scattering is nearly linear, and would give many
/// clauses the same sum.
fn fingerprint(literals: &[Lit]) -> u64 {
    let terms = literals.iter().map(|literal| scatter(scatter(literal.index() as u64 + 1)));
    terms.fold(0, u64::wrapping_add)
}
