//! A small instance for the schemes that list, minimise and play: digits from 0 to 2, one for each
//! weight, that add up to at least a target. It can be made with a mistake that breaks one axiom.

use global_search::laws::Axiom;
use global_search::theory::{Bound, Game, Objective, Partition, Phi, Problem, Psi, Sequence, Xi};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub(crate) struct Digits {
    /// What a unit of each digit costs. As a game, the opponent picks the digits of odd weight.
    pub(crate) weights: Vec<u32>,
    pub(crate) target: u32,
    pub(crate) breaks: Option<Axiom>,
}

pub(crate) fn digits(breaks: Option<Axiom>) -> impl Strategy<Value = Digits> {
    (vec(0..6_u32, 0..5), 0..8_u32).prop_map(move |(weights, target)| Digits {
        weights,
        target,
        breaks,
    })
}

/// Instances whose trees are large enough to share, with few solutions or many.
pub(crate) fn many_digits() -> impl Strategy<Value = Digits> {
    (vec(0..9_u32, 7..10), 4..20_u32).prop_map(|(weights, target)| Digits {
        weights,
        target,
        breaks: None,
    })
}

impl Digits {
    pub(crate) fn candidates(&self) -> impl Iterator<Item = Vec<u32>> + use<> {
        std::iter::repeat_n(0..3, self.length()).multi_cartesian_product()
    }

    pub(crate) fn solutions(&self) -> impl Iterator<Item = Vec<u32>> {
        self.candidates().filter(|z| self.is_solution(z))
    }

    /// By how much the target would be passed if all the remaining digits were 2.
    fn slack(&self, prefix: &[u32]) -> i64 {
        let most = prefix.iter().sum::<u32>() + 2 * (self.length() - prefix.len()) as u32;
        i64::from(most) - i64::from(self.target)
    }

    fn push_if(&self, condition: bool, prefix: &mut Vec<u32>, digit: u32) -> bool {
        let pushes = condition && prefix.len() < self.length();
        prefix.extend(pushes.then_some(digit));
        pushes
    }
}

impl Problem for Digits {
    type Output = Vec<u32>;

    fn is_solution(&self, z: &Vec<u32>) -> bool {
        z.iter().sum::<u32>() >= self.target
    }
}

impl Sequence for Digits {
    type Item = u32;

    fn length(&self) -> usize {
        self.weights.len()
    }

    fn next(&self, _: &[u32]) -> impl IntoIterator<Item = u32> {
        match self.breaks {
            Some(Axiom::SplitCoversEverySolution | Axiom::SplitKeepsAnOptimum) => vec![2, 1],
            Some(Axiom::SplitRepeatsNoSolution) => vec![2, 1, 1, 0],
            _ => vec![2, 1, 0],
        }
    }
}

impl Partition for Digits {}

impl Phi for Digits {
    fn phi(&self, prefix: &Vec<u32>) -> bool {
        self.slack(prefix) >= i64::from(self.breaks == Some(Axiom::PhiKeepsAWin))
    }
}

impl Psi for Digits {
    /// With no slack the next digit must be 2, unless the opponent has a say.
    fn psi(&self, prefix: &mut Vec<u32>) -> bool {
        let is_mine =
            !self.opponent_moves(prefix) || self.breaks == Some(Axiom::TighteningKeepsTheWinner);
        self.push_if(is_mine && self.slack(prefix) == 0, prefix, 2)
    }
}

impl Xi for Digits {
    /// A digit that costs nothing may as well be 2.
    fn xi(&self, prefix: &mut Vec<u32>) -> bool {
        let is_free = self.weights.get(prefix.len()) == Some(&0);
        self.push_if(is_free || self.breaks == Some(Axiom::XiKeepsAnOptimum), prefix, 2)
    }
}

impl Objective for Digits {
    type Cost = u32;

    fn cost(&self, z: &Vec<u32>) -> u32 {
        z.iter().zip(&self.weights).map(|(digit, weight)| digit * weight).sum()
    }
}

impl Bound for Digits {
    fn bound(&self, prefix: &Vec<u32>) -> u32 {
        self.cost(prefix) + u32::from(self.breaks == Some(Axiom::BoundIsALowerBound))
    }

    /// A digit of which one unit would reach the cost must be 0.
    fn undercut(&self, prefix: &mut Vec<u32>, &cost: &u32) {
        let unit = self.weights.get(prefix.len()).copied().unwrap_or(0);
        let units = if self.breaks == Some(Axiom::UndercutKeepsCheaperSolutions) { 2 } else { 1 };
        self.push_if(self.cost(prefix) + units * unit >= cost, prefix, 0);
        if self.breaks == Some(Axiom::UndercutRefines) {
            prefix.clear();
        }
    }
}

impl Game for Digits {
    fn opponent_moves(&self, prefix: &Vec<u32>) -> bool {
        let is_odd = self.weights.get(prefix.len()).is_some_and(|weight| weight % 2 == 1);
        is_odd && (self.breaks != Some(Axiom::SplitDecidesTheWinner) || self.slack(prefix) == 0)
    }

    /// The player always picks 2, and the opponent 0.
    fn is_won(&self, prefix: &Vec<u32>) -> bool {
        let mine = self.weights[prefix.len()..].iter().filter(|&weight| weight % 2 == 0).count();
        prefix.iter().sum::<u32>() + 2 * mine as u32 >= self.target
    }
}
