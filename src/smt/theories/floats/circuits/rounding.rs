//! From a [`Number`] to a float: the last part of every arithmetic circuit. Read [`Builder::round`]
//! first.
//!
//! Rounding needs only two bits below those that it keeps: the *guard*, which is worth half a unit,
//! and the *sticky* bit, which says whether any further one is set.

use super::packing::Number;
use super::words::{digits, number, padded, top};
use super::{Builder, MODE_WIDTH, Word};
use crate::smt::theories::circuit::Wire;
use crate::smt::theories::floats::signature::{Format, Mode};

impl Builder<'_> {
    pub(super) fn is_mode(&mut self, word: &[Wire], mode: Mode) -> Wire {
        self.gates.equal(word, &number(mode as i64, MODE_WIDTH))
    }

    /// The float that `mode` picks for `x`. That has an exponent of at least 1, and is normalised if it
    /// has a greater one.
    pub(super) fn round(&mut self, format: Format, mode: &[Wire], x: &Number) -> Word {
        let significand = self.with_guard_bits(format, &x.significand);
        let is_normal = top(&significand);
        let field = self.cleared_if(!is_normal, &x.exponent[..format.exponent]);
        let truncated = [&significand[2..significand.len() - 1], &field].concat();
        // A carry out of the fraction goes on into the exponent, and at its end makes an infinity.
        let goes_outward = self.goes_outward(mode, x.sign, &significand);
        let rounded = self.plus_bit(&truncated, goes_outward);

        let (field, beyond) = x.exponent.split_at(format.exponent);
        let excess = [self.gates.all(field), self.gates.any(beyond)];
        let is_too_large = self.gates.any(&excess);
        let overflows = self.gates.and(is_normal, is_too_large);
        // The largest float has all ones, but for the lowest bit of its exponent.
        let to_infinity = self.goes_outward(mode, x.sign, &[Wire::TRUE; 3]);
        let limit = [
            vec![!to_infinity; format.precision - 1],
            vec![to_infinity],
            number(-1, format.exponent - 1),
        ];
        self.afford(4 * format.width());
        [self.gates.choose(overflows, &limit.concat(), &rounded), vec![x.sign]].concat()
    }

    /// The same, for an `x` whose exponent may be below 1.
    pub(super) fn round_tiny(&mut self, format: Format, mode: &[Wire], x: &Number) -> Word {
        let one = number(1, x.exponent.len());
        let (is_tiny, lack) =
            (self.gates.less(&x.exponent, &one, true), self.minus(&one, &x.exponent));
        let distance = self.cleared_if(!is_tiny, &lack);
        let significand = self.with_guard_bits(format, &x.significand);
        let significand = self.shift_sticky(&significand, &distance);
        let exponent = self.gates.choose(is_tiny, &one, &x.exponent);
        self.round(format, mode, &Number { sign: x.sign, exponent, significand })
    }

    /// The bits of `significand` that `format` keeps, with a guard and a sticky bit below them.
    fn with_guard_bits(&mut self, format: Format, significand: &[Wire]) -> Word {
        match significand.len().checked_sub(format.precision + 2) {
            Some(excess) => self.cut_sticky(significand, excess),
            None => padded(significand, format.precision + 2 - significand.len()),
        }
    }

    /// Does `mode` take a number away from 0? Its `bits` start with the sticky one and the guard.
    pub(super) fn goes_outward(&mut self, mode: &[Wire], sign: Wire, bits: &[Wire]) -> Wire {
        let (sticky, guard, is_odd) = (bits[0], bits[1], bits[2]);
        let (is_inexact, breaks_tie) =
            (self.gates.or(guard, sticky), self.gates.or(sticky, is_odd));
        let cases = [
            (Mode::NearestEven, [guard, breaks_tie]),
            (Mode::NearestAway, [guard, Wire::TRUE]),
            (Mode::TowardPositive, [is_inexact, !sign]),
            (Mode::TowardNegative, [is_inexact, sign]),
        ];
        let cases = cases.map(|(it, [a, b])| {
            let applies = self.is_mode(mode, it);
            self.gates.all(&[applies, a, b])
        });
        self.gates.any(&cases)
    }

    /// `x` normalised, given that it has at `most` so many leading zeros or is 0.
    pub(super) fn normalise(&mut self, mut x: Number, most: usize) -> Number {
        let mut distance = number(0, x.exponent.len());
        for stage in (0..digits(most)).rev() {
            distance[stage] = self.shift_out_zeros(&mut x.significand, 1 << stage, Wire::TRUE);
        }
        Number { exponent: self.minus(&x.exponent, &distance), ..x }
    }

    /// `x` as near to normalised as it can be without taking its exponent below 1.
    pub(super) fn normalise_in_range(&mut self, mut x: Number) -> Number {
        for stage in (0..digits(x.significand.len() - 1)).rev() {
            let mut step = number(1 << stage, x.exponent.len());
            let has_room = self.gates.less(&step, &x.exponent, true);
            step[stage] = self.shift_out_zeros(&mut x.significand, 1 << stage, has_room);
            x.exponent = self.minus(&x.exponent, &step);
        }
        x
    }

    /// Shifts `word` left by `count` if that `is_allowed` and loses only zeros. Says whether it did.
    fn shift_out_zeros(&mut self, word: &mut Word, count: usize, is_allowed: Wire) -> Wire {
        if !self.afford(2 * word.len()) {
            return Wire::FALSE;
        }
        let (kept, lost) = word.split_at(word.len() - count);
        let loses_a_one = self.gates.any(lost);
        let moves = self.gates.and(is_allowed, !loses_a_one);
        *word = self.gates.choose(moves, &padded(kept, count), word);
        moves
    }
}
