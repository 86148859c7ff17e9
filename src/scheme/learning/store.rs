//! The nogoods with their watches, and unit propagation over them. Read `propagate` first.
//!
//! A nogood can imply nothing until all but one of its facts hold, so it is enough to watch two.
//! Invariant, at a fixpoint: if a watched fact holds, some fact of the nogood fails, at that level
//! or a lower one. Backtracking keeps this true, and so it touches no watch.
//!
//! A nogood of two facts lives in its two watches alone. A longer one lives in the arena, with its
//! watched facts first.

use super::arena::{Arena, Kind, NogoodRef, Tag};
use super::assignment::{Assignment, Reason, Truth};
use super::table::ByFact;
use super::watches::{Watch, Watches};
use crate::theory::Fact;

/// A nogood whose facts all hold.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clash {
    Binary([Fact; 2]),
    Stored(NogoodRef),
}

#[derive(Debug, Default)]
pub(super) struct Store {
    arena: Arena,
    watches: Watches,
    /// Watches on their way from the list being visited to the lists of other facts.
    moving: Vec<(Fact, Watch)>,
}

impl Store {
    pub(super) fn grow(&mut self, atoms: usize) {
        self.watches.grow(atoms);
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

    /// Makes room for `nogoods` exactly, so that no list has to grow for them.
    pub(super) fn reserve(
        &mut self,
        nogoods: impl Iterator<Item = impl ExactSizeIterator<Item = Fact>>,
    ) {
        let mut words = ByFact::default();
        words.grow(self.watches.atom_count(), 0_u32);
        let (mut long, mut facts) = (0, 0);
        for nogood in nogoods.filter(|nogood| nogood.len() >= 2) {
            let is_long = nogood.len() > 2;
            long += usize::from(is_long);
            facts += if is_long { nogood.len() } else { 0 };
            nogood.take(2).for_each(|fact| words[fact] += 1 + u32::from(is_long));
        }
        self.arena.reserve(long, facts);
        self.watches.reserve(&words);
    }

    /// Stores a nogood of two or more distinct facts, and watches the first two. Returns what it
    /// would be as a clash.
    #[inline]
    pub(super) fn add(&mut self, facts: &[Fact], tag: Tag) -> Clash {
        if let &[first, second] = facts {
            self.watches.push_binary(first, second);
            self.watches.push_binary(second, first);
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
            for &other in self.watches.binary(fact) {
                match assignment.truth(other) {
                    Truth::Fails => {}
                    Truth::Open => assignment.push(!other, Reason::Binary(fact)),
                    Truth::Holds => return Some(Clash::Binary([fact, other])),
                }
            }
            if let Some(nogood) = self.visit_long(fact, assignment) {
                return Some(Clash::Stored(nogood));
            }
        }
        None
    }

    /// Restores the invariant for the long watches of `fact`, which has come to hold. Stops at the
    /// first nogood that is violated, and returns that.
    #[inline]
    fn visit_long(&mut self, fact: Fact, assignment: &mut Assignment) -> Option<NogoodRef> {
        let list = self.watches.long_mut(fact);
        let (mut next, mut kept, mut violated) = (0, 0, None);
        while let Some(&packed) = list.get(next) {
            let slot = &mut list[kept];
            *slot = packed;
            (next, kept) = (next + 1, kept + 1);
            let Watch { blocker, nogood } = Watch::unpack(packed);
            if assignment.truth(blocker) == Truth::Fails {
                continue;
            }

            let (mut cursor, [first, second, rest @ ..]) = self.arena.open(nogood) else {
                unreachable!("a watched nogood has two facts")
            };
            // Which of the two is `fact` is a coin toss, so a branch here would be mispredicted.
            let other = Fact::from_bits(first.bits() ^ second.bits() ^ fact.bits());
            let other_truth = assignment.truth(other);
            if other_truth == Truth::Fails {
                *slot = Watch { blocker: other, nogood }.pack();
            } else if let Some(offset) = find_not_holding(rest, cursor.get(), assignment) {
                cursor.set(offset);
                let found = rest[offset];
                if assignment.truth(found) == Truth::Fails {
                    *slot = Watch { blocker: found, nogood }.pack();
                } else {
                    (*first, *second, rest[offset]) = (other, found, fact);
                    self.moving.push((found, Watch { blocker: other, nogood }));
                    kept -= 1;
                }
            } else if other_truth == Truth::Open {
                assignment.push(!other, Reason::Stored(nogood));
            } else {
                violated = Some(nogood);
                list.copy_within(next.., kept);
                kept += list.len() - next;
                break;
            }
        }
        self.watches.truncate_long(fact, kept);
        self.moving.drain(..).for_each(|(found, watch)| self.watches.push_long(found, watch));
        violated
    }

    /// Drops the nogoods of two facts that the root has settled, and shows each to `dropped`.
    pub(super) fn drop_settled_binaries(
        &mut self,
        assignment: &Assignment,
        mut dropped: impl FnMut(&[Fact]),
    ) {
        let fails = |fact: Fact| assignment.holds_at_root(!fact);
        self.watches.retain_binary(|fact, other| {
            let settled = fails(fact) || fails(other);
            if settled && fact < other {
                dropped(&[fact, other]);
            }
            !settled
        });
    }

    /// Frees the garbage, none of which lies before `start`, and mends the watches and reasons of
    /// the nogoods that move.
    pub(super) fn collect(&mut self, start: NogoodRef, assignment: &mut Assignment) {
        self.watches.retain_long_before(start);
        self.arena.compact(start, |from, to, kind, facts| {
            if let Some(fact) = implied_by(from, facts, assignment) {
                assignment.set_reason(fact, Reason::Stored(to));
            }
            if kind != Kind::Explanation {
                watch(&mut self.watches, facts, to);
            }
        });
        self.watches.tidy();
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
fn watch(watches: &mut Watches, facts: &[Fact], nogood: NogoodRef) {
    watches.push_long(facts[0], Watch { blocker: facts[1], nogood });
    watches.push_long(facts[1], Watch { blocker: facts[0], nogood });
}

/// The offset of a fact that is open or fails, looking from `start` on and then from the front.
#[inline]
fn find_not_holding(facts: &[Fact], start: usize, assignment: &Assignment) -> Option<usize> {
    let free = |&fact: &Fact| assignment.truth(fact) != Truth::Holds;
    let (front, back) = facts.split_at(start);
    back.iter().position(free).map(|offset| start + offset).or_else(|| front.iter().position(free))
}
