//! Facts about a product, a quotient or a remainder, each of a size linear in the width. The idea
//! is that of Bitwuzla's abstractions.
//!
//! A lemma gives the wire that says it. The circuit folds constants, so on the values of a candidate
//! model that wire is a truth value, and no gate is made.

use super::Operation;
use crate::smt::BitOp;
use crate::smt::theories::circuit::{Circuit, Wire, inverse};

pub(in super::super) type Lemma = fn(&mut Circuit, &Operation) -> Wire;

pub(in super::super) fn about(op: BitOp) -> &'static [Lemma] {
    match op {
        BitOp::Mul => &[
            |circuit, it| keeps_trailing_zeros(circuit, &it.x, &it.y, &it.result),
            |circuit, it| keeps_trailing_zeros(circuit, &it.y, &it.x, &it.result),
            |circuit, it| times_one(circuit, &it.x, &it.y, &it.result),
            |circuit, it| times_one(circuit, &it.y, &it.x, &it.result),
            |circuit, it| times_minus_one(circuit, &it.x, &it.y, &it.result),
            |circuit, it| times_minus_one(circuit, &it.y, &it.x, &it.result),
            short_product_grows,
        ],
        BitOp::Udiv => &[
            quotient_by_zero,
            quotient_by_one,
            quotient_is_zero,
            quotient_is_one,
            quotient_shrinks,
        ],
        BitOp::Urem => &[
            remainder_is_below_divisor,
            remainder_is_dividend,
            remainder_shrinks,
            remainder_keeps_low_bits,
        ],
        _ => &[],
    }
}

/// That the factors `x` and `y` have at most `bits` bits between them, or one is 0.
pub(super) fn are_within(circuit: &mut Circuit, x: &[Wire], y: &[Wire], bits: usize) -> Wire {
    // That `y` has a bit at `next` or above.
    let (mut is_long, mut next, mut are_long) = (Wire::FALSE, y.len(), Wire::FALSE);
    for (place, &bit) in x.iter().enumerate() {
        while next > bits.saturating_sub(place + 1) {
            next -= 1;
            is_long = circuit.or(is_long, y[next]);
        }
        let both = circuit.and(bit, is_long);
        are_long = circuit.or(are_long, both);
    }
    !are_long
}

fn is_one(circuit: &mut Circuit, x: &[Wire]) -> Wire {
    let is_more = circuit.any(&x[1..]);
    circuit.and(x[0], !is_more)
}

/// `condition → x = y`.
pub(super) fn equal_if(circuit: &mut Circuit, condition: Wire, x: &[Wire], y: &[Wire]) -> Wire {
    let same = circuit.equal(x, y);
    circuit.or(!condition, same)
}

/// `condition → x ≤ y`.
pub(super) fn at_most_if(circuit: &mut Circuit, condition: Wire, x: &[Wire], y: &[Wire]) -> Wire {
    let is_more = circuit.less(y, x, false);
    !circuit.and(condition, is_more)
}

/// A product has the trailing zeros of `x`. Where `x` has its lowest 1, it has the lowest bit of `y`.
fn keeps_trailing_zeros(circuit: &mut Circuit, x: &[Wire], y: &[Wire], product: &[Wire]) -> Wire {
    let lowest: Vec<Wire> = x.iter().map(|&bit| circuit.and(bit, y[0])).collect();
    agree_while_zero(circuit, x, [product, &lowest], true)
}

/// That `a` and `b` agree below the lowest 1 of `x`, and perhaps at it.
fn agree_while_zero(circuit: &mut Circuit, x: &[Wire], [a, b]: [&[Wire]; 2], at_it: bool) -> Wire {
    let (mut has_one, mut agree) = (Wire::FALSE, Wire::TRUE);
    for (place, &bit) in x.iter().enumerate() {
        let (before, differ) = (has_one, circuit.xor(a[place], b[place]));
        has_one = circuit.or(has_one, bit);
        let holds = circuit.or(if at_it { before } else { has_one }, !differ);
        agree = circuit.and(agree, holds);
    }
    agree
}

/// `x · 1 = x`.
fn times_one(circuit: &mut Circuit, x: &[Wire], y: &[Wire], product: &[Wire]) -> Wire {
    let applies = is_one(circuit, y);
    equal_if(circuit, applies, product, x)
}

/// `x · −1 = −x`.
fn times_minus_one(circuit: &mut Circuit, x: &[Wire], y: &[Wire], product: &[Wire]) -> Wire {
    let applies = circuit.all(y);
    let negated = circuit.add(&vec![Wire::FALSE; x.len()], &inverse(x), Wire::TRUE).0;
    equal_if(circuit, applies, product, &negated)
}

/// A product that is too short to overflow is 0, or at least each factor.
fn short_product_grows(circuit: &mut Circuit, Operation { x, y, result, .. }: &Operation) -> Wire {
    let parts = [are_within(circuit, x, y, x.len()), circuit.any(x), circuit.any(y)];
    let applies = circuit.all(&parts);
    let bounds = [x, y].map(|factor| at_most_if(circuit, applies, factor, result));
    circuit.all(&bounds)
}

/// `x / 0` is all ones.
fn quotient_by_zero(circuit: &mut Circuit, Operation { y, result, .. }: &Operation) -> Wire {
    let cases = [circuit.any(y), circuit.all(result)];
    circuit.any(&cases)
}

/// `x / 1 = x`.
fn quotient_by_one(circuit: &mut Circuit, it: &Operation) -> Wire {
    times_one(circuit, &it.x, &it.y, &it.result)
}

/// `x / y = 0` exactly if `x < y`.
fn quotient_is_zero(circuit: &mut Circuit, Operation { x, y, result, .. }: &Operation) -> Wire {
    let (is_less, is_positive) = (circuit.less(x, y, false), circuit.any(result));
    circuit.xor(is_less, is_positive)
}

/// `x / x = 1`, unless `x` is 0.
fn quotient_is_one(circuit: &mut Circuit, Operation { x, y, result, .. }: &Operation) -> Wire {
    let cases = [!circuit.equal(x, y), !circuit.any(y), is_one(circuit, result)];
    circuit.any(&cases)
}

/// `x / y ≤ x / 2`, if `y ≥ 2`.
fn quotient_shrinks(circuit: &mut Circuit, Operation { x, y, result, .. }: &Operation) -> Wire {
    let applies = circuit.any(&y[1..]);
    at_most_if(circuit, applies, result, &[&x[1..], &[Wire::FALSE]].concat())
}

/// `x % y < y`, unless `y` is 0.
fn remainder_is_below_divisor(circuit: &mut Circuit, it: &Operation) -> Wire {
    let cases = [!circuit.any(&it.y), circuit.less(&it.result, &it.y, false)];
    circuit.any(&cases)
}

/// `x % y = x`, if `x < y`.
fn remainder_is_dividend(
    circuit: &mut Circuit,
    Operation { x, y, result, .. }: &Operation,
) -> Wire {
    let applies = circuit.less(x, y, false);
    equal_if(circuit, applies, result, x)
}

/// `x % y ≤ x`, and if `y ≤ x`, then `x % y ≤ x − y`.
fn remainder_shrinks(circuit: &mut Circuit, Operation { x, y, result, .. }: &Operation) -> Wire {
    let (difference, fits) = circuit.add(x, &inverse(y), Wire::TRUE);
    let bounds = [
        at_most_if(circuit, Wire::TRUE, result, x),
        at_most_if(circuit, fits, result, &difference),
    ];
    circuit.all(&bounds)
}

/// `x % y` has the bits of `x` where `y` has its trailing zeros.
fn remainder_keeps_low_bits(circuit: &mut Circuit, it: &Operation) -> Wire {
    agree_while_zero(circuit, &it.y, [&it.result, &it.x], false)
}
