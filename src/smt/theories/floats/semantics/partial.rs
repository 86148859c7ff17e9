//! Where the standard says what a partial operator gives, as a formula.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Float, literal};
use crate::smt::theories::floats::signature::Operator::{self, *};
use crate::smt::theories::floats::signature::{Format, Mode};
use crate::smt::{Op, Term, Terms};

pub(super) fn domain(terms: &mut Terms, term: Term) -> Option<Term> {
    let outside = match (Operator::of(terms, terms.op(term))?, terms.arguments(term)) {
        (Min | Max, &[x, y]) => {
            let parts = [Eq.make(terms, &[x, y]), terms.make(Op::Distinct, &[x, y])];
            terms.make(Op::And, &parts)
        }
        (ToIeeeBv, &[x]) => IsNan.make(terms, &[x]),
        (operator @ (ToUbv | ToSbv), &[mode, x]) => {
            let width = terms.width_of(term)? as usize;
            return fits(terms, [mode, x], width, operator == ToSbv);
        }
        _ => return None,
    };
    Some(terms.make(Op::Not, &[outside]))
}

/// That `x` is rounded to an integer that a bit-vector of this `width` can hold.
fn fits(terms: &mut Terms, [mode, x]: [Term; 2], width: usize, is_signed: bool) -> Option<Term> {
    // In this format neither the bounds nor the rounding can overflow.
    let Format { exponent, precision } = Format::of(terms, x)?;
    let roomy = Format { exponent: exponent.max(width.max(precision).bit_len() + 2), precision };
    let x = ToFp.make_indexed(terms, &roomy.indices(), &[mode, x]);
    let integer = RoundToIntegral.make(terms, &[mode, x]);
    let end = IBig::ONE << (width - usize::from(is_signed));
    let start = if is_signed { -&end } else { IBig::ZERO };
    let [start, end] =
        [start, end].map(|it| literal(terms, &Float::from_integer(it, roomy, Mode::TowardZero)));
    let bounds = [Leq.make(terms, &[start, integer]), Lt.make(terms, &[integer, end])];
    Some(terms.make(Op::And, &bounds))
}

/// That `x` is neither infinite nor NaN.
pub(crate) fn finite(terms: &mut Terms, x: Term) -> Term {
    let cases = [IsNan, IsInfinite].map(|test| test.make(terms, &[x]));
    let is_special = terms.make(Op::Or, &cases);
    terms.make(Op::Not, &[is_special])
}
