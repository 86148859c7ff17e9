//! What the theories must be told of the core terms that they take for mere variables.

use super::connectives::{equal, not};
use super::lower::at_most;
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Sort, Term, Terms};

/// Clauses that fix the value of `term`, if it is an `ite` that is no formula and is not encoded, a
/// `div` by a number, or a `to_int`.
pub(in crate::smt) fn definition(terms: &mut Terms, term: Term) -> Vec<Vec<Term>> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Ite, &[test, then, otherwise])
            if terms.sort_of(term) != Sort::BOOL && terms.encoder_of(term).is_none() =>
        {
            vec![
                vec![not(terms, test), equal(terms, term, then)],
                vec![test, equal(terms, term, otherwise)],
            ]
        }
        (Op::Div, &[dividend, divisor]) if let Some(k) = terms.numeral(divisor).cloned() => {
            remainder_is_small(terms, dividend, term, &k)
        }
        (Op::ToInt, &[real]) => remainder_is_small(terms, real, term, &Rational::ONE),
        _ => Vec::new(),
    }
}

/// `0 ≤ dividend − k · quotient < |k|`.
fn remainder_is_small(
    terms: &mut Terms,
    dividend: Term,
    quotient: Term,
    k: &Rational,
) -> Vec<Vec<Term>> {
    let mut remainder = Linear::sum(terms, [(dividend, Rational::ONE), (quotient, -k)]);
    let is_not_negative = remainder.at_least_zero(terms);
    remainder.constant += &-&k.abs();
    let is_too_large = remainder.at_least_zero(terms);
    vec![vec![is_not_negative], vec![not(terms, is_too_large)]]
}

/// `a ≤ b` and `b ≤ a`, for the numeric `equation` `a = b`.
pub(in crate::smt) fn sides_as_bounds(terms: &mut Terms, equation: Term) -> [Term; 2] {
    let [a, b] = [0, 1].map(|side| terms.arguments(equation)[side]);
    [at_most(terms, a, b), at_most(terms, b, a)]
}
