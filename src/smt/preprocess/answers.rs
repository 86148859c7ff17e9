//! What the pass `conditionals` finds out about terms that take few values. A proof follows it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::skeleton::truth;
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Term, Terms};

/// That a term is equal to a number, or at most or at least it.
pub(in crate::smt) type Question = (Term, Op, Rational);

/// Each branch of a switch, after the formula under which it is taken. Exactly one of those holds.
pub(super) type Arms = Arc<[[Term; 2]]>;

#[derive(Clone, Debug, Default)]
pub(in crate::smt) struct Answers {
    /// In order. `None` for a term that may take many.
    pub(super) values: FxHashMap<Term, Option<Arc<[Rational]>>>,
    pub(super) formulas: FxHashMap<Question, Term>,
    /// For the test of an arm, a term and the number that it says that term equals.
    pub(super) tests: FxHashMap<Term, [Term; 2]>,
    pub(super) arms: FxHashMap<Term, Option<Arms>>,
}

/// A question about a sum as one about its one leaf, if it has one.
pub(in crate::smt) fn about_leaf_of(
    terms: &Terms,
    (sum, op, number): &Question,
) -> Option<Question> {
    let linear = Linear::of(terms, *sum);
    let [(leaf, factor)] = &linear.summands[..] else { return None };
    let op = match *op {
        Op::Le if factor.is_negative() => Op::Ge,
        Op::Ge if factor.is_negative() => Op::Le,
        op => op,
    };
    Some((*leaf, op, &(number - &linear.constant) / factor))
}

impl Answers {
    /// The values of `term`, in order, if they were found to be few.
    pub(in crate::smt) fn values_of(&self, term: Term) -> Option<&[Rational]> {
        self.values.get(&term)?.as_deref()
    }

    /// The formula for `question`, if it has been asked or the values decide it.
    pub(in crate::smt) fn answer(&self, question: &Question) -> Option<Term> {
        self.known(question).ok()
    }

    /// The test and the branch of each arm of `chain`, if it was read as a switch.
    pub(in crate::smt) fn arms_of(&self, chain: Term) -> Option<&[[Term; 2]]> {
        self.arms.get(&chain)?.as_deref()
    }

    /// The question that the `test` of an arm is the answer to.
    pub(in crate::smt) fn meaning(&self, terms: &Terms, test: Term) -> Option<Question> {
        let [term, number] = *self.tests.get(&test)?;
        Some((term, Op::Eq, terms.numeral(number)?.clone()))
    }

    /// The answer, if the values decide `question` or it has been asked before.
    pub(super) fn known(&self, question @ (term, op, number): &Question) -> Result<Term, Question> {
        let values = self.values[term].as_deref().expect("a part of a term of few values");
        let holds = |value: &Rational| match op {
            Op::Le => value <= number,
            Op::Ge => value >= number,
            _ => value == number,
        };
        let is_decided = match op {
            Op::Eq => values.len() == 1 || values.binary_search(number).is_err(),
            _ => holds(&values[0]) == holds(&values[values.len() - 1]),
        };
        if is_decided {
            return Ok(truth(holds(&values[0])));
        }
        self.formulas.get(question).copied().ok_or_else(|| question.clone())
    }
}
