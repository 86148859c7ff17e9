//! Z3's power, `^`, which is short for a product. The other operators are the core's.

use super::rules::RULES;
use crate::smt::{Op, ProofRule, Rational, Semantics, Sort, SortError, Term, Terms, Value};

const LARGEST_EXPONENT: i64 = 4096;

/// The theory of nonlinear arithmetic.
pub(crate) struct Nonlinear;

impl Semantics for Nonlinear {
    fn sort_indices(&self, _: &str) -> Option<usize> {
        None
    }

    fn operator_indices(&self, name: &str) -> Option<usize> {
        (name == "^").then_some(0)
    }

    fn result_sort(&self, _: &mut Terms, _: Op, _: &[Term]) -> Result<Sort, SortError> {
        Err(SortError::Unknown)
    }

    fn evaluate(&self, _: &Terms, _: Term, _: &[Value]) -> Value {
        unreachable!("it has no operator of its own")
    }

    fn read_term(
        &self,
        terms: &mut Terms,
        _: &str,
        _: &[Rational],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        let &[base, exponent] = arguments else {
            return Err(SortError::Arity { wanted: 2, or_more: false, found: arguments.len() });
        };
        // This checks the sorts, and makes the base a real if the exponent is one.
        let pair = terms.apply(Op::Mul, arguments)?;
        let base = if terms.sort_of(pair) == Sort::INT { base } else { terms.arguments(pair)[0] };
        match terms.numeral(exponent).and_then(Rational::to_i64) {
            Some(0) if terms.numeral(base).is_some_and(|it| !it.is_zero()) => {
                Ok(Some(terms.number(Rational::ONE, terms.sort_of(base))))
            }
            Some(exponent @ 1..=LARGEST_EXPONENT) => Ok(Some(power(terms, base, exponent))),
            _ => Err(SortError::Unsupported("an exponent that is not a numeral from 1 to 4096")),
        }
    }

    fn proof_rules(&self) -> &[ProofRule] {
        &RULES
    }
}

/// By repeated squaring.
fn power(terms: &mut Terms, base: Term, exponent: i64) -> Term {
    (0..exponent.ilog2()).rev().fold(base, |power, place| {
        let square = terms.make(Op::Mul, &[power, power]);
        if exponent >> place & 1 == 1 { terms.make(Op::Mul, &[square, base]) } else { square }
    })
}
