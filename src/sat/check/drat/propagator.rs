//! Unit propagation by two watched literals, core first, and the marking of the core.
//!
//! A clause outside the core is used only when the core has nothing left to give. That keeps the
//! core small, and with it the number of lemmas to check. Read [`Propagator::propagate`] first.
//!
//! Invariants:
//! - An active clause of two or more literals is watched by its first two, in its own tier.
//!   Watches of a clause that is no longer active, or has changed tier, go when next visited.
//! - After propagation without conflict, a watched literal is false only in a satisfied clause, and
//!   backtracking to an earlier such state keeps this so.
//! - The reason for a literal is an active clause, with that literal first.

use std::cmp::Reverse;
use std::mem;

use super::arena::{Arena, ClauseRef};
use crate::sat::Lit;
use crate::sat::check::assignment::{Assignment, Value};
use crate::sat::check::error::Flaw;

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseRef,
    /// Another literal of the clause. While it is true, the clause need not be looked at.
    blocker: Lit,
}

/// How a variable got its value. It means nothing while the variable is open.
#[derive(Clone, Copy, Default)]
struct Origin {
    /// `None` for an assumption, and once the clauses behind the literal are all in the core.
    reason: Option<ClauseRef>,
    /// The index of its literal in the trail.
    rank: u32,
}

/// The watches of the clauses in the core, or of those outside it.
#[derive(Default)]
struct Tier {
    /// By watched literal.
    watches: Vec<Vec<Watch>>,
    /// How much of the trail has been propagated over these watches.
    head: usize,
    /// How many watches have been visited for the literal at `head`.
    visited: usize,
}

#[derive(Default)]
pub(super) struct Propagator {
    arena: Arena,
    assignment: Assignment,
    /// By variable.
    origins: Vec<Origin>,
    /// Indexed by "is core".
    tiers: [Tier; 2],
    /// The work list of `mark_core`, kept for its allocation.
    unmarked: Vec<ClauseRef>,
}

impl Propagator {
    pub(super) fn grow(&mut self, literal_count: usize) {
        self.assignment.grow(literal_count);
        self.origins.resize(literal_count / 2, Origin::default());
        for tier in &mut self.tiers {
            tier.watches.resize_with(literal_count, Vec::new);
        }
    }

    pub(super) fn arena(&self) -> &Arena {
        &self.arena
    }

    pub(super) fn trail_length(&self) -> usize {
        self.assignment.trail().len()
    }

    /// Stores a clause that is not empty and holds no variable twice. It is not yet in force.
    pub(super) fn store(&mut self, literals: &[Lit]) -> Result<ClauseRef, Flaw> {
        self.arena.push(literals)
    }

    /// Puts `clause` in force, and assigns its literal if it is unit. Returns it if falsified.
    pub(super) fn activate(&mut self, clause: ClauseRef) -> Option<ClauseRef> {
        self.arena.set_active(clause, true);
        let literals = self.arena.literals_mut(clause);
        // Watch the literals that backtracking frees first.
        let urgency = |literal: Lit| match self.assignment.value(literal) {
            Value::False => self.origins[literal.atom().index()].rank,
            Value::True | Value::Open => u32::MAX,
        };
        for slot in 0..literals.len().min(2) {
            let best = (slot..literals.len()).min_by_key(|&at| Reverse(urgency(literals[at])));
            literals.swap(slot, best.unwrap_or(slot));
        }
        let first = literals[0];
        let is_unit = literals.get(1).is_none_or(|&lit| self.assignment.value(lit) == Value::False);
        self.watch(clause);
        match self.assignment.value(first) {
            Value::False => return Some(clause),
            Value::Open if is_unit => self.assign(first, Some(clause)),
            Value::Open | Value::True => {}
        }
        None
    }

    pub(super) fn deactivate(&mut self, clause: ClauseRef) {
        self.arena.set_active(clause, false);
    }

    /// Must come between deactivating a clause and activating it again, or it is watched twice.
    pub(super) fn drop_inactive_watches(&mut self) {
        for watches in self.tiers.iter_mut().flat_map(|tier| &mut tier.watches) {
            watches.retain(|watch| self.arena.is_active(watch.clause));
            watches.shrink_to_fit();
        }
    }

    pub(super) fn is_reason(&self, clause: ClauseRef) -> bool {
        let first = self.arena.literals(clause)[0];
        self.assignment.value(first) == Value::True
            && self.origins[first.atom().index()].reason == Some(clause)
    }

    /// Returns to a trail of `length` literals, which was fully propagated.
    pub(super) fn backtrack(&mut self, length: usize) {
        self.assignment.truncate(length);
        for tier in &mut self.tiers {
            (tier.head, tier.visited) = (length, 0);
        }
    }

    /// Makes `literals` false and propagates. If that gives a conflict, puts the clauses behind it
    /// in the core and says so. The caller backtracks.
    pub(super) fn refutes(&mut self, literals: impl IntoIterator<Item = Lit>) -> bool {
        for literal in literals {
            match self.assignment.value(literal) {
                Value::False => {}
                Value::Open => self.assign(!literal, None),
                Value::True => {
                    if let Some(reason) = self.origins[literal.atom().index()].reason.take() {
                        self.mark_core(reason);
                    }
                    return true;
                }
            }
        }
        self.propagate().map(|conflict| self.mark_core(conflict)).is_some()
    }

    /// Puts `clause`, whose literals all have values, in the core, with the reasons behind those.
    pub(super) fn mark_core(&mut self, clause: ClauseRef) {
        self.unmarked.push(clause);
        while let Some(clause) = self.unmarked.pop() {
            if !self.arena.is_core(clause) {
                self.arena.set_core(clause);
                self.watch(clause);
            }
            for literal in self.arena.literals(clause) {
                self.unmarked.extend(self.origins[literal.atom().index()].reason.take());
            }
        }
    }

    /// Assigns units until there are no more, or returns a falsified clause.
    pub(super) fn propagate(&mut self) -> Option<ClauseRef> {
        loop {
            let conflict = match self.tiers.each_ref().map(|tier| tier.head < self.trail_length()) {
                [_, true] => self.visit_watches::<true>(),
                [true, false] => self.visit_watches::<false>(),
                [false, false] => return None,
            };
            if conflict.is_some() {
                return conflict;
            }
        }
    }

    /// Visits one tier's watches of the literal that its head makes false. Outside the core this
    /// pauses at the first unit, to give the core its turn.
    #[inline]
    fn visit_watches<const CORE: bool>(&mut self) -> Option<ClauseRef> {
        let tier = usize::from(CORE);
        let falsified = !self.assignment.trail()[self.tiers[tier].head];
        let mut watches = mem::take(&mut self.tiers[tier].watches[falsified.index()]);
        let mut at = self.tiers[tier].visited;
        let mut conflict = None;
        while let Some(&Watch { clause, blocker }) = watches.get(at) {
            if self.assignment.value(blocker) == Value::True {
                at += 1;
                continue;
            }
            if !self.arena.is_active(clause) || self.arena.is_core(clause) != CORE {
                watches.swap_remove(at);
                continue;
            }
            let [first, second, rest @ ..] = self.arena.literals_mut(clause) else {
                unreachable!("a watched clause has two literals")
            };
            let other = if *first == falsified { *second } else { *first };
            let value = self.assignment.value(other);
            if value == Value::True {
                watches[at].blocker = other;
                at += 1;
                continue;
            }
            (*first, *second) = (other, falsified);
            if let Some(free) = rest.iter_mut().find(|l| self.assignment.value(**l) != Value::False)
            {
                mem::swap(second, free);
                self.tiers[tier].watches[second.index()].push(Watch { clause, blocker: other });
                watches.swap_remove(at);
            } else if value == Value::False {
                conflict = Some(clause);
                break;
            } else {
                self.assign(other, Some(clause));
                at += 1;
                if !CORE {
                    break;
                }
            }
        }
        let tier = &mut self.tiers[tier];
        (tier.head, tier.visited) =
            if at < watches.len() { (tier.head, at) } else { (tier.head + 1, 0) };
        tier.watches[falsified.index()] = watches;
        conflict
    }

    #[inline]
    fn assign(&mut self, literal: Lit, reason: Option<ClauseRef>) {
        self.origins[literal.atom().index()] = Origin { reason, rank: self.trail_length() as u32 };
        self.assignment.assign(literal);
    }

    fn watch(&mut self, clause: ClauseRef) {
        if let [first, second, ..] = *self.arena.literals(clause) {
            let watches = &mut self.tiers[usize::from(self.arena.is_core(clause))].watches;
            watches[first.index()].push(Watch { clause, blocker: second });
            watches[second.index()].push(Watch { clause, blocker: first });
        }
    }
}
