//! Arithmetic on words of wires, which have the least significant first.
//!
//! Once the work is exhausted, only the width of a result is right.

use super::gates::{Circuit, Wire};
use crate::smt::BitVector;
use crate::smt::term::{Phase, Work};

pub(crate) fn constant(value: &BitVector) -> Vec<Wire> {
    (0..value.width()).map(|place| Wire::FALSE.inverted_if(value.bit(place))).collect()
}

pub(crate) fn inverse(x: &[Wire]) -> Vec<Wire> {
    x.iter().map(|&wire| !wire).collect()
}

/// How many wires of `x` are not constant.
pub(crate) fn unknowns(x: &[Wire]) -> usize {
    x.iter().filter(|wire| !wire.is_constant()).count()
}

/// How many wires `x` has below its leading zeros.
pub(crate) fn length(x: &[Wire]) -> usize {
    x.iter().rposition(|&wire| wire != Wire::FALSE).map_or(0, |top| top + 1)
}

/// Which way a shift goes, and what comes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    Left,
    Right,
    /// To the right, with copies of the sign.
    Arithmetic,
}

impl Circuit {
    /// The borrow of `x − y`. A sign bit has a negative weight.
    pub(crate) fn less(&mut self, x: &[Wire], y: &[Wire], is_signed: bool) -> Wire {
        x.iter().zip(y).enumerate().fold(Wire::FALSE, |borrow, (place, (a, b))| {
            let is_sign = is_signed && place + 1 == x.len();
            self.majority([a.inverted_if(!is_sign), b.inverted_if(is_sign), borrow])
        })
    }

    pub(crate) fn all(&mut self, x: &[Wire]) -> Wire {
        x.iter().fold(Wire::TRUE, |all, &wire| self.and(all, wire))
    }

    pub(crate) fn any(&mut self, x: &[Wire]) -> Wire {
        x.iter().fold(Wire::FALSE, |any, &wire| self.or(any, wire))
    }

    pub(crate) fn equal(&mut self, x: &[Wire], y: &[Wire]) -> Wire {
        x.iter().zip(y).rev().fold(Wire::TRUE, |all, (&a, &b)| {
            let differ = self.xor(a, b);
            self.and(all, !differ)
        })
    }

    pub(crate) fn choose(&mut self, test: Wire, x: &[Wire], y: &[Wire]) -> Vec<Wire> {
        x.iter().zip(y).map(|(&a, &b)| self.ite(test, a, b)).collect()
    }

    /// The sum, and the carry out of it.
    pub(crate) fn add(&mut self, x: &[Wire], y: &[Wire], mut carry: Wire) -> (Vec<Wire>, Wire) {
        let column = |(&a, &b): (&Wire, &Wire)| {
            let half = self.xor(a, b);
            let sum = self.xor(half, carry);
            carry = self.majority([a, b, carry]);
            sum
        };
        (x.iter().zip(y).map(column).collect(), carry)
    }

    /// Adds a shifted `x` for each bit of `y`. A run of ones in a constant takes one subtraction
    /// and one addition.
    pub(crate) fn multiply(&mut self, x: &[Wire], y: &[Wire], work: &Work) -> Vec<Wire> {
        let (x, y) = if (unknowns(x), x) < (unknowns(y), y) { (y, x) } else { (x, y) };
        let (mut product, mut place) = (vec![Wire::FALSE; x.len()], 0);
        let mut digits = y.to_vec();
        while place < x.len() && !work.is_exhausted() {
            let (digit, kept) = (digits[place], &x[..x.len() - place]);
            let run = digits[place..].iter().take_while(|&&it| it == Wire::TRUE).count();
            if run > 2 && digits.get(place + run).is_none_or(|&it| it == Wire::FALSE) {
                work.spend(Phase::Blasting, 3 * kept.len());
                let sum = self.add(&product[place..], &inverse(kept), Wire::TRUE).0;
                product[place..].copy_from_slice(&sum);
                place += run;
                digits.get_mut(place).into_iter().for_each(|next| *next = Wire::TRUE);
                continue;
            }
            if digit != Wire::FALSE {
                work.spend(Phase::Blasting, 4 * kept.len());
                let row: Vec<Wire> = kept.iter().map(|&it| self.and(it, digit)).collect();
                let sum = self.add(&product[place..], &row, Wire::FALSE).0;
                product[place..].copy_from_slice(&sum);
            }
            place += 1;
        }
        product
    }

    /// Long division. The remainder so far is no longer than the divisor, unless that is 0; every
    /// subtraction then succeeds, which gives the standard's quotient.
    pub(crate) fn divide(&mut self, x: &[Wire], y: &[Wire], work: &Work) -> (Vec<Wire>, Vec<Wire>) {
        let (width, length, minus) = (x.len(), length(y), inverse(y));
        // By place: that the divisor has no bit there or above.
        let mut is_short = vec![Wire::TRUE; width + 1];
        for place in (0..width).rev() {
            is_short[place] = self.and(is_short[place + 1], minus[place]);
        }
        let (mut quotient, mut rest) = (vec![Wire::FALSE; width], Vec::new());
        for place in (0..width).rev() {
            if !work.afford(Phase::Blasting, 4 * rest.len()) {
                return (quotient, x.to_vec());
            }
            rest.insert(0, x[place]);
            let (difference, carry) = self.add(&rest, &minus, Wire::TRUE);
            quotient[place] = self.and(carry, is_short[rest.len()]);
            rest.truncate(length);
            rest = self.choose(quotient[place], &difference, &rest);
        }
        rest.extend(x[length..].iter().map(|&wire| self.and(wire, is_short[0])));
        (quotient, rest)
    }

    /// A stage for each bit of `distance`.
    pub(crate) fn shift(
        &mut self,
        kind: Shift,
        x: &[Wire],
        distance: &[Wire],
        work: &Work,
    ) -> Vec<Wire> {
        let (width, mut word, mut is_far) = (x.len(), x.to_vec(), Wire::FALSE);
        let fill = vec![if kind == Shift::Arithmetic { x[width - 1] } else { Wire::FALSE }; width];
        for (&bit, stage) in distance.iter().zip(0..) {
            let Some(step) = 1_usize.checked_shl(stage).filter(|&step| step < width) else {
                is_far = self.or(is_far, bit);
                continue;
            };
            if !work.afford(Phase::Blasting, width) {
                return word;
            }
            let moved = match kind {
                Shift::Left => [&fill[..step], &word[..width - step]],
                _ => [&word[step..], &fill[..step]],
            };
            word = self.choose(bit, &moved.concat(), &word);
        }
        self.choose(is_far, &fill, &word)
    }
}
