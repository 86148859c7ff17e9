//! Every clause of the formula and the proof, end to end in one vector.
//!
//! A clause is a header word and then its literals, so a visit touches one stretch of memory.
//! Nothing is freed, since the backward pass brings deleted clauses back.

use std::iter;

use crate::sat::Lit;
use crate::sat::check::error::Flaw;

/// The clause is in force.
const ACTIVE: u32 = 1;
/// The refutation uses the clause.
const CORE: u32 = 2;
/// The rest of a header is the length, which fits as a clause holds no variable twice.
const FLAG_BITS: u32 = 2;

/// The index of a clause's header.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ClauseRef(u32);

#[derive(Default)]
pub(super) struct Arena {
    words: Vec<Lit>,
}

impl Arena {
    /// Stores a clause, neither active nor core.
    pub(super) fn push(&mut self, literals: &[Lit]) -> Result<ClauseRef, Flaw> {
        let clause = u32::try_from(self.words.len()).map_err(|_| Flaw::TooLarge)?;
        self.words.push(Lit::from_bits((literals.len() as u32) << FLAG_BITS));
        self.words.extend_from_slice(literals);
        Ok(ClauseRef(clause))
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + 1..][..self.length(clause)]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let length = self.length(clause);
        &mut self.words[clause.0 as usize + 1..][..length]
    }

    #[inline]
    pub(super) fn is_active(&self, clause: ClauseRef) -> bool {
        self.header(clause) & ACTIVE != 0
    }

    #[inline]
    pub(super) fn is_core(&self, clause: ClauseRef) -> bool {
        self.header(clause) & CORE != 0
    }

    pub(super) fn set_active(&mut self, clause: ClauseRef, active: bool) {
        let header = self.header(clause) & !ACTIVE | if active { ACTIVE } else { 0 };
        self.words[clause.0 as usize] = Lit::from_bits(header);
    }

    pub(super) fn set_core(&mut self, clause: ClauseRef) {
        self.words[clause.0 as usize] = Lit::from_bits(self.header(clause) | CORE);
    }

    /// The clauses stored before `end`.
    pub(super) fn before(&self, end: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let mut next = 0;
        iter::from_fn(move || {
            let clause = (next < end.0).then_some(ClauseRef(next))?;
            next += 1 + self.length(clause) as u32;
            Some(clause)
        })
    }

    #[inline]
    fn header(&self, clause: ClauseRef) -> u32 {
        self.words[clause.0 as usize].bits()
    }

    #[inline]
    fn length(&self, clause: ClauseRef) -> usize {
        (self.header(clause) >> FLAG_BITS) as usize
    }
}
