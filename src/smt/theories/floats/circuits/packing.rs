//! Taking a float apart, and the words of the special values.

use super::words::{digits, number, resized, zeros};
use super::{Builder, Word};
use crate::smt::theories::circuit::Wire;
use crate::smt::theories::floats::signature::Format;

/// The fields of a float, and its class.
pub(super) struct Unpacked<'a> {
    pub(super) format: Format,
    pub(super) sign: Wire,
    /// The fraction, and above it the exponent's field.
    pub(super) magnitude: &'a [Wire],
    /// The bit before the fraction: 0 in a zero or a subnormal.
    pub(super) hidden: Wire,
    pub(super) is_zero: Wire,
    /// It is infinite or NaN.
    pub(super) is_special: Wire,
    pub(super) is_infinite: Wire,
    pub(super) is_nan: Wire,
}

/// A finite value, of any precision and range.
///
/// It is *normalised* if the top bit of its significand is 1, or it is 0.
#[derive(Clone)]
pub(super) struct Number {
    pub(super) sign: Wire,
    /// That of the top bit of the significand, plus the bias; in two's complement.
    pub(super) exponent: Word,
    pub(super) significand: Word,
}

pub(super) fn bias(format: Format) -> i64 {
    (1 << (format.exponent - 1)) - 1
}

/// Bits enough for the exponent of a product or a quotient, and for the difference of two such.
pub(super) fn exponent_width(format: Format) -> usize {
    format.exponent.max(digits(4 * format.precision)) + 3
}

impl Unpacked<'_> {
    pub(super) fn with_sign(&self, sign: Wire) -> Word {
        [self.magnitude, &[sign]].concat()
    }

    pub(super) fn word(&self) -> Word {
        self.with_sign(self.sign)
    }
}

impl Builder<'_> {
    pub(super) fn unpack<'w>(&mut self, format: Format, word: &'w [Wire]) -> Unpacked<'w> {
        let (magnitude, sign) = (&word[..word.len() - 1], word[word.len() - 1]);
        let (fraction, field) = magnitude.split_at(format.precision - 1);
        let (has_fraction, hidden) = (self.gates.any(fraction), self.gates.any(field));
        let is_special = self.gates.all(field);
        self.afford(word.len());
        Unpacked {
            format,
            sign,
            magnitude,
            hidden,
            is_zero: self.gates.and(!hidden, !has_fraction),
            is_special,
            is_infinite: self.gates.and(is_special, !has_fraction),
            is_nan: self.gates.and(is_special, has_fraction),
        }
    }

    /// The value of `x`, if it is finite. A zero or a subnormal has the exponent 1.
    pub(super) fn value(&mut self, x: &Unpacked<'_>) -> Number {
        let (fraction, field) = x.magnitude.split_at(x.format.precision - 1);
        let mut exponent = resized(field, exponent_width(x.format));
        exponent[0] = self.gates.or(exponent[0], !x.hidden);
        Number { sign: x.sign, exponent, significand: [fraction, &[x.hidden]].concat() }
    }

    /// The same, normalised.
    pub(super) fn normal_value(&mut self, x: &Unpacked<'_>) -> Number {
        let value = self.value(x);
        self.normalise(value, x.format.precision - 1)
    }

    /// NaN if `is_nan`; or else an infinity with the sign of `word` if `is_infinite`; or else `word`.
    pub(super) fn unless_special(
        &mut self,
        format: Format,
        [is_nan, is_infinite]: [Wire; 2],
        word: &[Wire],
    ) -> Word {
        let is_special = self.gates.or(is_nan, is_infinite);
        let sign = self.gates.and(word[word.len() - 1], !is_nan);
        let special =
            [zeros(format.precision - 2), vec![is_nan], number(-1, format.exponent)].concat();
        [self.gates.choose(is_special, &special, word), vec![sign]].concat()
    }
}
