//! The atoms: the bound that each fact stands for, and for each variable its facts in order.
//!
//! Invariant: `ladders[var][side]` has the bounds of the atoms about `var` on that side, tightest first. So
//! a bound implies a tail of a ladder, which a binary search finds.

use super::Var;
use super::bounds::{Bound, Side};
use crate::smt::theories::arith::numeric::{Delta, Table, Threshold};
use crate::theory::Fact;

#[derive(Debug, Default)]
pub(super) struct Atoms {
    bounds: Table<Fact, Option<Bound>>,
    ladders: Table<Var, [Vec<Bound>; 2]>,
    /// For each variable, how many of its atoms are not in `told`.
    open: Table<Var, u32>,
    /// The variable of each fact told.
    told: Vec<Var>,
    /// The length of `told` when each level was opened.
    levels: Vec<usize>,
}

impl Atoms {
    pub(super) fn add(&mut self, var: Var, threshold: Threshold) {
        let Threshold { at_most, below, above, .. } = threshold;
        *self.open.reach(var) += 1;
        self.ladders.reach(var);
        for (fact, side, value) in [(at_most, Side::Upper, below), (!at_most, Side::Lower, above)] {
            let place = self.tighter_count(var, side, &value);
            let bound = Bound { var, side, value, fact };
            self.ladders[var][side as usize].insert(place, bound.clone());
            *self.bounds.reach(fact) = Some(bound);
        }
    }

    /// The meaning of `fact`, if its atom was added.
    #[inline]
    pub(super) fn get(&self, fact: Fact) -> Option<&Bound> {
        self.bounds.get(fact)?.as_ref()
    }

    #[inline]
    pub(super) fn bound(&self, fact: Fact) -> &Bound {
        self.get(fact).expect("a fact about a claimed atom")
    }

    fn tighter_count(&self, var: Var, side: Side, value: &Delta) -> usize {
        let ladder = &self.ladders[var][side as usize];
        ladder.partition_point(|bound| side.is_beyond(value, &bound.value))
    }

    /// The bounds of atoms that follow if `var`, which has atoms, is not beyond `value`, tightest
    /// first.
    #[inline]
    pub(super) fn implied(
        &self,
        var: Var,
        side: Side,
        value: &Delta,
    ) -> impl Iterator<Item = &Bound> {
        self.ladders[var][side as usize][self.tighter_count(var, side, value)..].iter()
    }

    /// Has `var` an atom about which nothing has been told?
    #[inline]
    pub(super) fn has_open(&self, var: Var) -> bool {
        self.open.get(var).is_some_and(|&count| count > 0)
    }

    pub(super) fn tell(&mut self, fact: Fact) {
        let var = self.bound(fact).var;
        self.open[var] -= 1;
        self.told.push(var);
    }

    pub(super) fn push(&mut self) {
        self.levels.push(self.told.len());
    }

    pub(super) fn pop(&mut self, levels: usize) {
        if let Some(kept) = self.levels.drain(self.levels.len() - levels..).next() {
            self.told.drain(kept..).for_each(|var| self.open[var] += 1);
        }
    }
}
