//! Solving an application for one of its arguments, for instances of quantified formulas.
//!
//! Where the operator is one-to-one in that argument, the term is its inverse. Where it is not, the
//! term is one solution, and a comparison is solved at its edge. The caller tests it in a model.

use dashu_int::UBig;

use super::Polynomial;
use crate::smt::{BitOp, BitVector, Op, Term, Terms};

/// See [`Rewriter::solve_argument`](crate::smt::Rewriter::solve_argument).
pub(super) fn invert(
    terms: &mut Terms,
    (term, place): (Term, usize),
    target: Term,
) -> Option<Term> {
    use BitOp::*;
    let parts = terms.arguments(term).to_vec();
    let width = terms.width_of(parts[place])?;
    let one = terms.bit_vector(BitVector::new(width, 1));
    let (op, other) = match (terms.op(term), &parts[..]) {
        (Op::Bits(Concat), _) => {
            let low: u32 = parts[place + 1..].iter().filter_map(|&it| terms.width_of(it)).sum();
            return Some(make(terms, Extract(low + width - 1, low), &[target]));
        }
        (Op::Bits(Extract(high, low)), &[whole]) => {
            let above =
                (high + 1 < width).then(|| make(terms, Extract(width - 1, high + 1), &[whole]));
            let below = (low > 0).then(|| make(terms, Extract(low - 1, 0), &[whole]));
            let pieces = [above, Some(target), below].into_iter().flatten();
            return pieces.reduce(|high, low| make(terms, Concat, &[high, low]));
        }
        (Op::Bits(SignExtend(_)), _) => return Some(make(terms, Extract(width - 1, 0), &[target])),
        (Op::Bits(Not), _) => return Some(make(terms, Not, &[target])),
        (Op::Eq, &[_, _]) => return Some(make(terms, Not, &[parts[1 - place]])),
        (Op::Bits(op), &[_, _]) => (op, parts[1 - place]),
        _ => return None,
    };
    Some(match (op, place) {
        (Ult | Slt, _) if target == Term::FALSE => other,
        (Ult | Slt, 0) => make(terms, Sub, &[other, one]),
        (Ult | Slt, _) => make(terms, Add, &[other, one]),
        (Add, _) => make(terms, Sub, &[target, other]),
        (Sub, 0) => make(terms, Add, &[target, other]),
        (Sub | Urem, 1) => make(terms, Sub, &[other, target]),
        (Xor, _) => make(terms, Xor, &[target, other]),
        (And | Or, _) | (Urem, 0) => target,
        (Mul, _) => {
            quotient(terms, target, other).unwrap_or_else(|| make(terms, Udiv, &[target, other]))
        }
        (Udiv, 0) => make(terms, Mul, &[target, other]),
        (Udiv, _) => make(terms, Udiv, &[other, target]),
        (Shl, 0) => make(terms, Lshr, &[target, other]),
        (Lshr | Ashr, 0) => make(terms, Shl, &[target, other]),
        _ => return None,
    })
}

fn make(terms: &mut Terms, op: BitOp, arguments: &[Term]) -> Term {
    terms.make(Op::Bits(op), arguments)
}

/// What gives `product` when multiplied by the literal `factor`, if anything does: the twos of the
/// factor are shifted out, and its odd part has an inverse.
fn quotient(terms: &mut Terms, product: Term, factor: Term) -> Option<Term> {
    let (width, factor) = terms.bits_of(factor).map(|it| (it.width(), it.number()))?;
    let twos = factor.trailing_zeros()?;
    let inverse = Polynomial::constant(width, UBig::ZERO).inverse(&(factor >> twos))?;
    let [twos, inverse] =
        [UBig::from(twos), inverse].map(|it| terms.bit_vector(BitVector::wrapping(width, it)));
    let shifted = make(terms, BitOp::Lshr, &[product, twos]);
    Some(make(terms, BitOp::Mul, &[inverse, shifted]))
}
