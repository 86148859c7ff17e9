//! Dropping from a learned nogood each fact that its other facts imply.
//!
//! A fact is *redundant* if every path back through the reasons ends in the nogood or at the root.
//! Verdicts are remembered, so each fact is explored once a conflict.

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
}

impl Minimiser {
    pub(super) fn grow(&mut self, atoms: usize) {
        self.marks.grow(atoms, Mark::Unknown);
    }

    /// Minimises `nogood`, and keeps its first fact, the UIP.
    pub(super) fn minimise<O: TrailObserver>(
        &mut self,
        nogood: &mut Vec<Fact>,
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
        for &fact in nogood.iter() {
            self.oldest[kernel.assignment().level(fact) as usize] = u32::MAX;
        }
        self.marked.drain(..).for_each(|atom| self.marks[atom] = Mark::Unknown);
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
