//! Conversions between formats, and to and from integers.

use super::packing::{Number, Unpacked, bias, exponent_width};
use super::words::{digits, number, padded, resized, top};
use super::{Builder, Output, Word};
use crate::smt::theories::circuit::Wire;
use crate::smt::theories::floats::signature::Format;

impl Builder<'_> {
    pub(super) fn convert(&mut self, mode: &[Wire], x: &Unpacked<'_>, format: Format) -> Word {
        let mut value = self.value(x);
        let exponent = resized(&value.exponent, value.exponent.len().max(exponent_width(format)));
        value.exponent = self.plus_number(&exponent, bias(format) - bias(x.format));
        // In a wider range a subnormal may be normal, and in a narrower one the reverse.
        if format.exponent > x.format.exponent {
            value = self.normalise_in_range(value);
        }
        let word = match format.exponent < x.format.exponent {
            true => self.round_tiny(format, mode, &value),
            false => self.round(format, mode, &value),
        };
        self.unless_special(format, [x.is_nan, x.is_infinite], &word)
    }

    /// The float that `mode` picks for the integer `word`.
    pub(super) fn round_integer(
        &mut self,
        mode: &[Wire],
        word: &[Wire],
        is_signed: bool,
        format: Format,
    ) -> Word {
        let sign = if is_signed { top(word) } else { Wire::FALSE };
        let magnitude = self.negated_if(sign, word);
        self.round_magnitude(mode, sign, magnitude, format)
    }

    fn round_magnitude(
        &mut self,
        mode: &[Wire],
        sign: Wire,
        significand: Word,
        format: Format,
    ) -> Word {
        let places = significand.len() - 1;
        let exponent =
            number(bias(format) + places as i64, format.exponent.max(digits(places)) + 2);
        let value = self.normalise(Number { sign, exponent, significand }, places);
        self.round(format, mode, &value)
    }

    /// The magnitude of the integer that `mode` picks for `x`, with a bit for a carry; and whether `x`
    /// has more than `places` bits before its point, so that this is not it. `places` is at least the
    /// precision.
    fn integral(&mut self, mode: &[Wire], x: &Unpacked<'_>, places: usize) -> (Word, Wire) {
        let value = self.value(x);
        let width = value.exponent.len().max(digits(places) + 2);
        let greatest = number(bias(x.format) + places as i64 - 1, width);
        let distance = self.minus(&greatest, &resized(&value.exponent, width));
        let fixed = padded(&value.significand, places + 2 - x.format.precision);
        let fixed = self.shift_sticky(&fixed, &distance[..width - 1]);
        let goes_outward = self.goes_outward(mode, x.sign, &fixed);
        (self.plus_bit(&resized(&fixed[2..], places + 1), goes_outward), top(&distance))
    }

    pub(super) fn round_to_integral(&mut self, mode: &[Wire], x: &Unpacked<'_>) -> Word {
        let (magnitude, is_large) = self.integral(mode, x, x.format.precision);
        let word = self.round_magnitude(mode, x.sign, magnitude, x.format);
        let is_unchanged = self.gates.or(is_large, x.is_special);
        self.gates.choose(is_unchanged, &x.word(), &word)
    }

    /// The integer that `mode` picks for `x`, as a word of this `width`.
    pub(super) fn integer_of(
        &mut self,
        mode: &[Wire],
        x: &Unpacked<'_>,
        width: usize,
        is_signed: bool,
    ) -> Output {
        let (magnitude, is_large) = self.integral(mode, x, width.max(x.format.precision));
        let (low, high) = magnitude.split_at(width);
        let word = if is_signed { self.negated_if(x.sign, low) } else { low.to_vec() };
        let sign = if is_signed { top(&word) } else { Wire::FALSE };
        let (signs_differ, is_nonzero) = (self.gates.xor(sign, x.sign), self.gates.any(low));
        let (has_wrong_sign, is_long) =
            (self.gates.and(signs_differ, is_nonzero), self.gates.any(high));
        Output { word, is_open: self.gates.any(&[x.is_special, is_large, is_long, has_wrong_sign]) }
    }
}
