//! Checks DRAT backwards, so that only the lemmas that the refutation uses are checked.
//!
//! The forward pass applies the steps on trust, propagating units, until there is a conflict. The
//! clauses behind that conflict are the first of the *core*. The backward pass undoes the steps,
//! and checks each core lemma against the clauses in force before it, which adds the clauses used
//! to the core. Going forwards again, every core lemma keeps the core satisfiable, and the core
//! ends in a conflict, so the formula has no model.
//!
//! A deletion is ignored if the clause is the reason for a propagated literal. The clause then
//! stays in force for every purpose, as a RAT candidate too, so this is sound: it checks the proof
//! that lacks that deletion. Read [`check`] first.

mod arena;
mod index;
mod propagator;
mod redundancy;

use super::error::{Error, Flaw, Place};
use super::numbering::Numbering;
use super::proof::{Action, Proof, Step};
use crate::sat::{Cnf, Lit};
use arena::ClauseRef;
use index::Index;
use propagator::Propagator;
use redundancy::Redundancy;

/// Checks `proof` of a formula with no empty clause, and says how many lemmas that took.
pub(super) fn check(cnf: &Cnf, proof: &mut Proof) -> Result<u64, Error> {
    let mut forward = Forward::new(cnf).map_err(|flaw| proof.reject(None, flaw))?;
    let mut step = Step::default();
    let end = loop {
        let place = proof.read(&mut step)?;
        if step.action == Action::Add && step.literals.is_empty() {
            break place;
        }
        forward.apply(&step, place).map_err(|flaw| proof.reject(Some(place), flaw))?;
    };
    let Forward { propagator, history, conflict, index, .. } = forward;
    drop(index);
    let conflict = conflict.ok_or_else(|| proof.reject(Some(end), Flaw::NoConflict))?;
    backward(propagator, &history, conflict)
        .map_err(|place| proof.reject(Some(place), Flaw::NotRedundant))
}

/// A step that took effect, with what it takes to undo and check it.
enum Change {
    Added { lemma: ClauseRef, pivot: Lit, trail_before: u32, place: Place },
    Deleted(ClauseRef),
}

struct Forward {
    numbering: Numbering,
    propagator: Propagator,
    index: Index,
    history: Vec<Change>,
    /// A falsified clause. Once there is one, further steps are not needed.
    conflict: Option<ClauseRef>,
}

impl Forward {
    fn new(cnf: &Cnf) -> Result<Self, Flaw> {
        let mut forward = Self {
            numbering: Numbering::new(cnf),
            propagator: Propagator::default(),
            index: Index::default(),
            history: Vec::new(),
            conflict: None,
        };
        for clause in cnf.clauses() {
            if forward.conflict.is_none() {
                forward.numbering.load_original(clause)?;
                forward.add()?;
            }
        }
        Ok(forward)
    }

    fn apply(&mut self, step: &Step, place: Place) -> Result<(), Flaw> {
        if self.conflict.is_some() {
            return Ok(());
        }
        self.numbering.load(step.literals.iter().copied())?;
        let trail_before = self.propagator.trail_length() as u32;
        let change = match step.action {
            Action::Delete => self.delete().map(Change::Deleted),
            Action::Add => self.add()?.map(|lemma| Change::Added {
                lemma,
                pivot: self.numbering.clause()[0],
                trail_before,
                place,
            }),
        };
        self.history.extend(change);
        Ok(())
    }

    /// Adds the current clause, unless it is a tautology, which says nothing.
    fn add(&mut self) -> Result<Option<ClauseRef>, Flaw> {
        if self.numbering.is_tautology() {
            return Ok(None);
        }
        self.propagator.grow(self.numbering.literal_count());
        let clause = self.propagator.store(self.numbering.clause())?;
        self.index.insert(self.numbering.clause(), clause);
        self.conflict = self.propagator.activate(clause).or_else(|| self.propagator.propagate());
        Ok(Some(clause))
    }

    /// Deletes one copy of the current clause, if there is one that is not a reason.
    fn delete(&mut self) -> Option<ClauseRef> {
        let clause = self.index.take(self.numbering.clause(), |clause| {
            self.numbering.is_same(self.propagator.arena().literals(clause))
                && !self.propagator.is_reason(clause)
        })?;
        self.propagator.deactivate(clause);
        Some(clause)
    }
}

/// Counts the lemmas checked, the empty clause among them, or gives the place of one that fails.
fn backward(
    mut propagator: Propagator,
    history: &[Change],
    conflict: ClauseRef,
) -> Result<u64, Place> {
    propagator.mark_core(conflict);
    propagator.drop_inactive_watches();
    let mut redundancy = Redundancy::default();
    let mut checked = 1;
    for change in history.iter().rev() {
        match *change {
            Change::Deleted(clause) => {
                let conflict = propagator.activate(clause);
                debug_assert!(conflict.is_none(), "the clause was in force under this assignment");
            }
            Change::Added { lemma, pivot, trail_before, place } => {
                propagator.deactivate(lemma);
                propagator.backtrack(trail_before as usize);
                if propagator.arena().is_core(lemma) {
                    if !redundancy.holds(&mut propagator, lemma, pivot) {
                        return Err(place);
                    }
                    checked += 1;
                }
            }
        }
    }
    Ok(checked)
}
