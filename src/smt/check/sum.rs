//! A numeric term as a constant plus multiples of *leaves*: the terms that are not seen through.
//!
//! Weights flow from a term to its arguments, greatest term first. So a shared subterm has all its
//! weight before it is visited, and is visited once.

use std::collections::BTreeMap;

use super::constants::Constants;
use crate::smt::{Op, Rational, Term, Terms};

#[derive(Default)]
pub(super) struct Sum {
    /// Each leaf once, with a coefficient that is not 0.
    pub(super) leaves: Vec<(Term, Rational)>,
    pub(super) constant: Rational,
}

impl Sum {
    /// `a - b`, for numeric terms.
    pub(super) fn difference(terms: &Terms, constants: &mut Constants, a: Term, b: Term) -> Self {
        let mut weights = BTreeMap::from([(a, Rational::ONE)]);
        *weights.entry(b).or_default() += &-&Rational::ONE;
        Self::weighted(terms, constants, weights)
    }

    pub(super) fn of(terms: &Terms, constants: &mut Constants, term: Term) -> Self {
        Self::weighted(terms, constants, BTreeMap::from([(term, Rational::ONE)]))
    }

    fn weighted(
        terms: &Terms,
        constants: &mut Constants,
        mut pending: BTreeMap<Term, Rational>,
    ) -> Self {
        let mut sum = Self::default();
        while let Some((term, weight)) = pending.pop_last() {
            if weight.is_zero() {
                continue;
            }
            if let Some(value) = constants.value(terms, term) {
                sum.constant += &(&weight * &value);
                continue;
            }
            let mut give =
                |part: Term, share: &Rational| *pending.entry(part).or_default() += share;
            match (terms.op(term), terms.arguments(term)) {
                (Op::Add | Op::ToReal, parts) => parts.iter().for_each(|&it| give(it, &weight)),
                (Op::Sub, &[part]) => give(part, &-&weight),
                (Op::Sub, [first, rest @ ..]) => {
                    give(*first, &weight);
                    rest.iter().for_each(|&part| give(part, &-&weight));
                }
                _ => match multiple(terms, constants, term) {
                    Some((part, factor)) => give(part, &(&weight * &factor)),
                    None => sum.leaves.push((term, weight)),
                },
            }
        }
        sum
    }
}

/// `term` as one of its arguments times a number, if it is a linear product or quotient.
fn multiple(terms: &Terms, constants: &mut Constants, term: Term) -> Option<(Term, Rational)> {
    let (mut unknown, mut factor) = (None, Rational::ONE);
    match (terms.op(term), terms.arguments(term)) {
        (Op::Mul, parts) => {
            for &part in parts {
                match constants.value(terms, part) {
                    Some(value) => factor = &factor * &value,
                    None if unknown.is_none() => unknown = Some(part),
                    None => return None,
                }
            }
        }
        (Op::Divide, [dividend, divisors @ ..]) => {
            unknown = Some(*dividend);
            for &divisor in divisors {
                factor = &factor / &constants.value(terms, divisor).filter(|it| !it.is_zero())?;
            }
        }
        _ => {}
    }
    Some((unknown?, factor))
}
