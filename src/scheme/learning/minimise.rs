//! Dropping from a learned nogood each fact that its other facts imply.
//!
//! A fact is *redundant* if every path back through the reasons ends in the nogood or at the root.
//! Verdicts are remembered, so each fact is explored once a conflict.
//!
//! *Shrinking* then looks, on each level, for one fact that implies all that the nogood has there
//! with the help of lower levels' facts that are redundant (Fleury and Biere's all-UIP).

use std::cmp::Reverse;

use super::assignment::Reason;
use super::kernel::Kernel;
use super::observer::TrailObserver;
use super::table::ByAtom;
use crate::theory::{Atom, Explain, Fact};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Unknown,
    /// In the nogood, or implied by it.
    Implied,
    NotImplied,
}

#[derive(Debug, Default)]
pub(super) struct Minimiser {
    /// [`Mark::Unknown`] except for the atoms in `marked`.
    marks: ByAtom<Mark>,
    marked: Vec<Atom>,
    /// For each level, the position of the nogood's oldest fact there, or `u32::MAX`. A fact's
    /// reason has a fact of its own level, so nothing older than that can be implied.
    oldest: Vec<u32>,
    /// The facts being explored, each with its reason and how much of that has been passed.
    path: Vec<(Fact, Reason, usize)>,
    /// `true` exactly for the atoms in `block`: those of one level that shrinking has reached.
    in_block: ByAtom<bool>,
    block: Vec<Atom>,
    antecedents: Vec<Fact>,
}

impl Minimiser {
    pub(super) fn grow(&mut self, atoms: usize) {
        self.marks.grow(atoms, Mark::Unknown);
        self.in_block.grow(atoms, false);
    }

    /// Minimises `nogood`, shrinks it if it `shrinks`, and keeps its first fact, the UIP.
    pub(super) fn minimise<O: TrailObserver>(
        &mut self,
        nogood: &mut Vec<Fact>,
        shrinks: bool,
        kernel: &mut Kernel<O>,
        instance: &mut impl Explain,
    ) {
        let trail = kernel.assignment();
        if self.oldest.len() <= trail.depth() as usize {
            self.oldest.resize(trail.depth() as usize + 1, u32::MAX);
        }
        for &fact in nogood.iter() {
            self.mark(fact, Mark::Implied);
            let oldest = &mut self.oldest[trail.level(fact) as usize];
            *oldest = trail.position(fact).min(*oldest);
        }
        // The oldest fact of each level stays, the UIP among them.
        nogood.retain(|&fact| !self.is_redundant(fact, kernel, instance));
        if shrinks {
            self.shrink(nogood, kernel, instance);
        }
        for &fact in nogood.iter() {
            self.oldest[kernel.assignment().level(fact) as usize] = u32::MAX;
        }
        self.marked.drain(..).for_each(|atom| self.marks[atom] = Mark::Unknown);
    }

    fn shrink<O: TrailObserver>(
        &mut self,
        nogood: &mut Vec<Fact>,
        kernel: &mut Kernel<O>,
        instance: &mut impl Explain,
    ) {
        nogood.sort_unstable_by_key(|&fact| Reverse(kernel.assignment().position(fact)));
        let (mut start, mut kept) = (0, 0);
        while let Some(&newest) = nogood.get(start) {
            let trail = kernel.assignment();
            let is_level = |fact: &&Fact| trail.level(**fact) == trail.level(newest);
            let end = start + nogood[start..].iter().take_while(is_level).count();
            let uip = (end - start > 1).then(|| self.uip(&nogood[start..end], kernel, instance));
            self.block.drain(..).for_each(|atom| self.in_block[atom] = false);
            if let Some(uip) = uip.flatten() {
                start = end - 1;
                nogood[start] = uip;
            }
            nogood.copy_within(start..end, kept);
            (start, kept) = (end, kept + end - start);
        }
        nogood.truncate(kept);
    }

    /// The newest fact that implies `facts`, which are of one level, newest first.
    fn uip<O: TrailObserver>(
        &mut self,
        facts: &[Fact],
        kernel: &mut Kernel<O>,
        instance: &mut impl Explain,
    ) -> Option<Fact> {
        facts.iter().for_each(|&fact| self.join_block(fact));
        let level = kernel.assignment().level(facts[0]);
        let mut position = kernel.assignment().position(facts[0]) as usize + 1;
        for replaced in 1.. {
            let earlier = &kernel.assignment().facts()[..position];
            position = earlier.iter().rposition(|fact| self.in_block[fact.atom()])?;
            let fact = earlier[position];
            if replaced == self.block.len() {
                return Some(fact);
            }
            let reason = kernel.reason(instance, fact);
            self.antecedents.clear();
            for &other in kernel.antecedents(&reason) {
                match kernel.assignment().level(other) {
                    own if own == level => self.join_block(other),
                    0 => {}
                    _ if self.marks[other.atom()] == Mark::Implied => {}
                    _ if self.marks[other.atom()] == Mark::NotImplied => return None,
                    _ if !self.may_be_implied(other, kernel) => return None,
                    _ => self.antecedents.push(other),
                }
            }
            while let Some(other) = self.antecedents.pop() {
                let is_implied = self.is_redundant(other, kernel, instance);
                self.mark(other, if is_implied { Mark::Implied } else { Mark::NotImplied });
                is_implied.then_some(())?;
            }
        }
        None
    }

    #[inline]
    fn join_block(&mut self, fact: Fact) {
        if !std::mem::replace(&mut self.in_block[fact.atom()], true) {
            self.block.push(fact.atom());
        }
    }

    #[inline]
    fn mark(&mut self, fact: Fact, mark: Mark) {
        self.marks[fact.atom()] = mark;
        self.marked.push(fact.atom());
    }

    #[inline]
    fn is_redundant<O: TrailObserver>(
        &mut self,
        start: Fact,
        kernel: &mut Kernel<O>,
        instance: &mut impl Explain,
    ) -> bool {
        if !self.may_be_implied(start, kernel) {
            return false;
        }
        let (mut fact, mut reason, mut passed) = (start, kernel.reason(instance, start), 0);
        loop {
            let trail = kernel.assignment();
            let unproved = |&other: &Fact| {
                self.marks[other.atom()] != Mark::Implied
                    && other != !fact
                    && trail.level(other) > 0
            };
            let rest = &kernel.antecedents(&reason)[passed..];
            if let Some(offset) = rest.iter().position(unproved) {
                let next = rest[offset];
                self.path.push((fact, reason, passed + offset + 1));
                if self.marks[next.atom()] == Mark::NotImplied || !self.may_be_implied(next, kernel)
                {
                    break;
                }
                (fact, reason, passed) = (next, kernel.reason(instance, next), 0);
            } else if let Some(parent) = self.path.pop() {
                self.mark(fact, Mark::Implied);
                (fact, reason, passed) = parent;
            } else {
                return true;
            }
        }
        while let Some((fact, ..)) = self.path.pop() {
            if fact != start {
                self.mark(fact, Mark::NotImplied);
            }
        }
        false
    }

    /// `false` for every decision, which is the oldest fact of its level.
    #[inline]
    fn may_be_implied<O: TrailObserver>(&self, fact: Fact, kernel: &Kernel<O>) -> bool {
        let trail = kernel.assignment();
        trail.position(fact) > self.oldest[trail.level(fact) as usize]
    }
}
