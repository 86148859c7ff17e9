//! The model. A state says, of each of the first items, whether it is taken.

use std::cmp::Reverse;
use std::iter::zip;

use global_search::theory::{Bound, Objective, Phi, Problem, Psi, Sequence, Xi};

/// A weight and a value, each below 2^32.
pub(crate) type Item = (u64, u64);

/// The capacity, and the items with the most value for their weight first.
#[derive(Debug)]
pub(crate) struct Knapsack(pub(crate) u64, pub(crate) Vec<Item>);

impl Knapsack {
    /// The weight and the value of the items taken.
    fn load(&self, taken: &[bool]) -> Item {
        zip(taken, &self.1).filter(|t| *t.0).fold((0, 0), |(w, v), (_, i)| (w + i.0, v + i.1))
    }
}

impl Problem for Knapsack {
    type Output = Vec<bool>;
    fn is_solution(&self, z: &Vec<bool>) -> bool {
        self.load(z).0 <= self.0
    }
}

impl Objective for Knapsack {
    type Cost = Reverse<u64>;
    fn cost(&self, z: &Vec<bool>) -> Reverse<u64> {
        Reverse(self.load(z).1)
    }
}

impl Sequence for Knapsack {
    type Item = bool;
    fn length(&self) -> usize {
        self.1.len()
    }
    fn next(&self, _: &[bool]) -> impl IntoIterator<Item = bool> {
        [true, false]
    }
}

impl Phi for Knapsack {
    fn phi(&self, taken: &Vec<bool>) -> bool {
        self.load(taken).0 <= self.0
    }
}

impl Psi for Knapsack {
    fn psi(&self, taken: &mut Vec<bool>) -> bool {
        let too_heavy = self.1.get(taken.len()).filter(|next| self.load(taken).0 + next.0 > self.0);
        too_heavy.inspect(|_| taken.push(false)).is_some()
    }
}

impl Xi for Knapsack {
    fn xi(&self, taken: &mut Vec<bool>) -> bool {
        let beaten =
            |&&(w, v): &&Item| zip(&*taken, &self.1).any(|(t, i)| !t && i.0 <= w && i.1 > v);
        self.1.get(taken.len()).filter(beaten).inspect(|_| taken.push(false)).is_some()
    }
}

impl Bound for Knapsack {
    fn bound(&self, taken: &Vec<bool>) -> Reverse<u64> {
        let pour = |(w, v): Item, i: &Item| match i.0.min(self.0 - w) {
            part if part < i.0 => (self.0, v + i.1 * part / i.0),
            whole => (w + whole, v + i.1),
        };
        Reverse(self.1[taken.len()..].iter().fold(self.load(taken), pour).1)
    }
}
