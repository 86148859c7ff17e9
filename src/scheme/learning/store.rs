//! The nogoods with their watches, and unit propagation over them. Read `propagate` first.
//!
//! A nogood can imply nothing until all but one of its facts hold, so it is enough to watch two.
//! Invariant, at a fixpoint: if a watched fact holds, some fact of the nogood fails, at that level
//! or a lower one. Backtracking keeps this true, and so it touches no watch.
//!
//! A nogood of two facts lives in its two watches alone. A longer one lives in the arena, with its
//! watched facts first.

use std::mem;

use super::arena::{Arena, Kind, NogoodRef, Tag};
use super::assignment::{Assignment, Reason, Truth};
use super::table::ByFact;
use crate::theory::Fact;

/// A nogood to visit when a fact comes to hold.
#[derive(Clone, Copy, Debug)]
struct Watch {
    /// Another fact of the nogood. While it fails, the visit need not go to the arena.
    blocker: Fact,
    /// [`NogoodRef::NONE`] if the blocker is the only other fact.
    nogood: NogoodRef,
}

/// A nogood whose facts all hold.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clash {
    Binary([Fact; 2]),
    Stored(NogoodRef),
}

#[derive(Debug, Default)]
pub(super) struct Store {
    arena: Arena,
    watches: ByFact<Vec<Watch>>,
}

impl Store {
    pub(super) fn grow(&mut self, atoms: usize) {
        self.watches.grow(atoms, Vec::new());
    }

    #[inline]
    pub(super) fn arena(&self) -> &Arena {
        &self.arena
    }

    #[inline]
    pub(super) fn set_tag(&mut self, nogood: NogoodRef, tag: Tag) {
        self.arena.set_tag(nogood, tag);
    }

    #[inline]
    pub(super) fn facts<'a>(&'a self, clash: &'a Clash) -> &'a [Fact] {
        match clash {
            Clash::Binary(facts) => facts,
            Clash::Stored(nogood) => self.arena.facts(*nogood),
        }
    }

    /// Makes room for `nogoods` exactly, where growing list by list would leave a third empty.
    pub(super) fn reserve(
        &mut self,
        nogoods: impl Iterator<Item = impl ExactSizeIterator<Item = Fact>>,
    ) {
        let mut counts = ByFact::default();
        counts.grow(self.watches.atom_count(), 0_u32);
        let (mut long, mut facts) = (0, 0);
        for nogood in nogoods.filter(|nogood| nogood.len() >= 2) {
            if nogood.len() > 2 {
                (long, facts) = (long + 1, facts + nogood.len());
            }
            nogood.take(2).for_each(|fact| counts[fact] += 1);
        }
        self.arena.reserve(long, facts);
        for (fact, watches) in self.watches.iter_mut() {
            watches.reserve_exact(counts[fact] as usize);
        }
    }

    /// Stores a nogood of two or more distinct facts, and watches the first two. Returns what it
    /// would be as a clash.
    #[inline]
    pub(super) fn add(&mut self, facts: &[Fact], tag: Tag) -> Clash {
        if let &[first, second] = facts {
            watch(&mut self.watches, facts, NogoodRef::NONE);
            return Clash::Binary([first, second]);
        }
        let nogood = self.arena.push(facts, tag);
        watch(&mut self.watches, facts, nogood);
        Clash::Stored(nogood)
    }

    /// Stores an instance's reason or clash, which is not watched.
    pub(super) fn add_explanation(&mut self, facts: &[Fact]) -> NogoodRef {
        self.arena.push(facts, Tag::of(Kind::Explanation))
    }

    /// Adds every fact that the nogoods imply, until there are no more or one is violated.
    pub(super) fn propagate(&mut self, assignment: &mut Assignment) -> Option<Clash> {
        while let Some(fact) = assignment.next_to_propagate() {
            let mut watches = mem::take(&mut self.watches[fact]);
            let clash = self.visit(fact, &mut watches, assignment);
            // No watch moves to a fact that holds, so the list left in its place is still empty.
            mem::forget(mem::replace(&mut self.watches[fact], watches));
            if clash.is_some() {
                return clash;
            }
        }
        None
    }

    /// Restores the invariant for `watches`, the watches of `fact`, which has come to hold.
    #[inline]
    fn visit(
        &mut self,
        fact: Fact,
        watches: &mut Vec<Watch>,
        assignment: &mut Assignment,
    ) -> Option<Clash> {
        let list = watches.as_mut_slice();
        let (mut next, mut kept, mut clash) = (0, 0, None);
        while let Some(&Watch { blocker, nogood }) = list.get(next) {
            next += 1;
            let slot = &mut list[kept];
            *slot = Watch { blocker, nogood };
            kept += 1;
            let truth = assignment.truth(blocker);
            if truth == Truth::Fails {
                continue;
            }
            if nogood == NogoodRef::NONE {
                if truth == Truth::Holds {
                    clash = Some(Clash::Binary([fact, blocker]));
                    break;
                }
                assignment.push(!blocker, Reason::Binary(fact));
                continue;
            }

            let (mut cursor, [first, second, rest @ ..]) = self.arena.open(nogood) else {
                unreachable!("a watched nogood has two facts")
            };
            // Which of the two is `fact` is a coin toss, so a branch here would be mispredicted.
            let other = Fact::from_bits(first.bits() ^ second.bits() ^ fact.bits());
            let other_truth = assignment.truth(other);
            if other_truth == Truth::Fails {
                slot.blocker = other;
            } else if let Some(offset) = find_not_holding(rest, cursor.get(), assignment) {
                cursor.set(offset);
                let found = rest[offset];
                if assignment.truth(found) == Truth::Fails {
                    slot.blocker = found;
                } else {
                    (*first, *second, rest[offset]) = (other, found, fact);
                    self.watches[found].push(Watch { blocker: other, nogood });
                    kept -= 1;
                }
            } else if other_truth == Truth::Open {
                assignment.push(!other, Reason::Stored(nogood));
            } else {
                clash = Some(Clash::Stored(nogood));
                break;
            }
        }
        if kept < next {
            watches.drain(kept..next);
        }
        clash
    }

    /// Drops the nogoods of two facts that the root has settled, and shows each to `dropped`.
    pub(super) fn drop_settled_binaries(
        &mut self,
        assignment: &Assignment,
        mut dropped: impl FnMut(&[Fact]),
    ) {
        let fails = |fact: Fact| assignment.holds_at_root(!fact);
        for (fact, watches) in self.watches.iter_mut() {
            watches.retain(|&Watch { blocker, nogood }| {
                let settled = nogood == NogoodRef::NONE && (fails(fact) || fails(blocker));
                if settled && fact < blocker {
                    dropped(&[fact, blocker]);
                }
                !settled
            });
        }
    }

    /// Frees the garbage, none of which lies before `start`, and mends the watches and reasons of
    /// the nogoods that move.
    pub(super) fn collect(&mut self, start: NogoodRef, assignment: &mut Assignment) {
        for watches in self.watches.values_mut() {
            watches.retain(|watch| watch.nogood < start || watch.nogood == NogoodRef::NONE);
        }
        self.arena.compact(start, |from, to, kind, facts| {
            if let Some(fact) = implied_by(from, facts, assignment) {
                assignment.set_reason(fact, Reason::Stored(to));
            }
            if kind != Kind::Explanation {
                watch(&mut self.watches, facts, to);
            }
        });
    }
}

/// The fact on the trail whose reason is `nogood`, which has `facts`.
pub(super) fn implied_by(
    nogood: NogoodRef,
    facts: &[Fact],
    assignment: &Assignment,
) -> Option<Fact> {
    facts.iter().take(2).map(|&fact| !fact).find(|&fact| {
        assignment.truth(fact) == Truth::Holds && assignment.reason(fact) == Reason::Stored(nogood)
    })
}

#[inline]
fn watch(watches: &mut ByFact<Vec<Watch>>, facts: &[Fact], nogood: NogoodRef) {
    watches[facts[0]].push(Watch { blocker: facts[1], nogood });
    watches[facts[1]].push(Watch { blocker: facts[0], nogood });
}

/// The offset of a fact that is open or fails, looking from `start` on and then from the front.
#[inline]
fn find_not_holding(facts: &[Fact], start: usize, assignment: &Assignment) -> Option<usize> {
    let free = |&fact: &Fact| assignment.truth(fact) != Truth::Holds;
    let (front, back) = facts.split_at(start);
    back.iter().position(free).map(|offset| start + offset).or_else(|| front.iter().position(free))
}
