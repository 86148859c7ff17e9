//! Chains of `ite` whose tests compare one term with different numbers, as in a program's `switch`.
//!
//! At most one such test holds. So a question about the chain need not pass each test in turn, and
//! has a case only for the arms that leave it open.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::preprocess::answers::Arms;
use crate::smt::rewrite::{and, not};
use crate::smt::{Op, Term, Terms};

const FEWEST_ARMS: usize = 4;

#[derive(Default)]
pub(super) struct Switches {
    /// For a formula that says so, a term and the number that it equals.
    pub(super) tests: FxHashMap<Term, [Term; 2]>,
    pub(super) arms: FxHashMap<Term, Option<Arms>>,
}

impl Switches {
    /// Notes that `formula` holds exactly if the `sides` are equal.
    pub(super) fn note(&mut self, terms: &Terms, formula: Term, mut sides: [Term; 2]) {
        sides.sort_by_key(|&side| terms.op(side) == Op::Number);
        if terms.op(sides[1]) == Op::Number {
            self.tests.entry(formula).or_insert(sides);
        }
    }

    pub(super) fn arms(&mut self, terms: &mut Terms, chain: Term) -> Option<Arms> {
        if !self.arms.contains_key(&chain) {
            let arms = self.find(terms, chain);
            self.arms.insert(chain, arms);
        }
        self.arms[&chain].clone()
    }

    fn find(&self, terms: &mut Terms, mut chain: Term) -> Option<Arms> {
        let (mut arms, mut subject, mut numbers) = (Vec::new(), None, FxHashSet::default());
        while let (Op::Ite, &[test, a, b]) = (terms.op(chain), terms.arguments(chain)) {
            let is_next = |[test, ..]: &[Term; 3]| {
                self.tests.get(test).is_some_and(|&[term, number]| {
                    *subject.get_or_insert(term) == term && numbers.insert(number)
                })
            };
            let readings = [[test, a, b], [not(terms, test), b, a]];
            let Some([test, arm, rest]) = readings.into_iter().find(is_next) else { break };
            arms.push([test, arm]);
            chain = rest;
        }
        if arms.len() < FEWEST_ARMS {
            return None;
        }
        let denials = arms.iter().map(|&[test, _]| not(terms, test)).collect();
        arms.push([and(terms, denials), chain]);
        Some(arms.into())
    }
}
