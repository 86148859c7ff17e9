//! Quotients, square roots and remainders. The first two find one bit at a time, as by hand.

use super::packing::{Number, Unpacked, bias};
use super::words::{digits, number, padded, resized, top, zeros};
use super::{Builder, MODE_WIDTH, Word};
use crate::smt::theories::circuit::{Shift, Wire};
use crate::smt::theories::floats::signature::Mode;

impl Builder<'_> {
    pub(super) fn divide(&mut self, mode: &[Wire], x: &Unpacked<'_>, y: &Unpacked<'_>) -> Word {
        let (format, a, b) = (x.format, self.normal_value(x), self.normal_value(y));
        let width = format.precision + 1;
        // The quotient may start with a 0, so it needs one bit more than the guard and the sticky one.
        let (mut rest, mut quotient) = (resized(&a.significand, width), zeros(width + 2));
        for place in (1..quotient.len()).rev() {
            if !self.afford(4 * width) {
                break;
            }
            (rest, quotient[place]) = self.reduced(&rest, &b.significand);
            rest = padded(&rest[..width - 1], 1);
        }
        quotient[0] = self.gates.any(&rest);

        let difference = self.minus(&a.exponent, &b.exponent);
        let quotient = Number {
            sign: self.gates.xor(x.sign, y.sign),
            exponent: self.plus_number(&difference, bias(format)),
            significand: self.cleared_if(y.is_infinite, &quotient),
        };
        let quotient = self.normalise(quotient, 1);
        let word = self.round_tiny(format, mode, &quotient);
        let (are_zeros, are_infinite) =
            (self.gates.and(x.is_zero, y.is_zero), self.gates.and(x.is_infinite, y.is_infinite));
        let is_nan = self.gates.any(&[x.is_nan, y.is_nan, are_zeros, are_infinite]);
        let is_infinite = self.gates.or(x.is_infinite, y.is_zero);
        self.unless_special(format, [is_nan, is_infinite], &word)
    }

    pub(super) fn square_root(&mut self, mode: &[Wire], x: &Unpacked<'_>) -> Word {
        let (format, a) = (x.format, self.normal_value(x));
        let doubled = self.plus_number(&a.exponent, bias(format));
        let exponent = [&doubled[1..], &[top(&doubled)]].concat();
        // An odd exponent gives a factor of 2 to the radicand, which is then from 1 to below 4.
        let [low, high] =
            [resized(&a.significand, format.precision + 1), padded(&a.significand, 1)];
        let radicand = padded(&self.gates.choose(doubled[0], &high, &low), format.precision + 1);

        // Invariant: `root² + rest` is the part of the radicand that has been read.
        let (mut root, mut rest) = (Word::new(), zeros(1));
        for pair in radicand.rchunks(2) {
            if !self.afford(4 * rest.len()) {
                return x.word();
            }
            let trial = [&[Wire::TRUE, Wire::FALSE], &root[..]].concat();
            let (reduced, digit) = self.reduced(&[pair, &rest].concat(), &trial);
            root.insert(0, digit);
            rest = resized(&reduced, root.len() + 1);
        }
        root.insert(0, self.gates.any(&rest));

        let word =
            self.round_tiny(format, mode, &Number { sign: x.sign, exponent, significand: root });
        let is_negative = self.gates.and(x.sign, !x.is_zero);
        let is_nan = self.gates.or(x.is_nan, is_negative);
        self.unless_special(format, [is_nan, x.is_infinite], &word)
    }

    /// All is counted in halves of the last place of `y`. Modulo `2y`, the parity of the quotient
    /// still shows, and that decides a tie.
    pub(super) fn remainder(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Word {
        let (format, a, b) = (x.format, self.normal_value(x), self.normal_value(y));
        let exponent = self.plus_number(&b.exponent, -1);
        let distance = self.minus(&a.exponent, &exponent);
        let (half, whole, double) =
            (&b.significand, padded(&b.significand, 1), padded(&b.significand, 2));
        let places = format.exponent.max(digits(format.precision)) + 1;
        let power = self.power_of_two(&distance[..places], &double);
        let product = self.times(&a.significand, &power);
        let rest = self.modulo(&product, &double);
        let (rest, is_odd) = self.reduced(&rest, &whole);

        // With the parity as a lowest bit, a tie goes past the half exactly if the quotient is odd.
        let with_parity = [&[is_odd], &rest[..]].concat();
        let goes_past = self.gates.less(&resized(&whole, with_parity.len()), &with_parity, false);
        let complement = self.minus(&whole, &rest);
        let significand = self.gates.choose(goes_past, &complement[..half.len()], &rest);
        let sign = self.gates.xor(x.sign, goes_past);
        let rest = self.normalise_in_range(Number { sign, exponent, significand });
        let word = self.round_tiny(format, &number(Mode::TowardZero as i64, MODE_WIDTH), &rest);

        let is_unchanged = self.gates.or(top(&distance), y.is_infinite);
        let word = self.gates.choose(is_unchanged, &x.word(), &word);
        let is_nan = self.gates.any(&[x.is_special, y.is_nan, y.is_zero]);
        self.unless_special(format, [is_nan, Wire::FALSE], &word)
    }

    /// `2^exponent` modulo `modulus`, whose top bit is 1. By repeated squaring this takes a step for
    /// each bit of the exponent, where long division would take one for each of its values.
    fn power_of_two(&mut self, exponent: &[Wire], modulus: &[Wire]) -> Word {
        // The leading bits give a power that is below the modulus as it is.
        let (low, high) = exponent.split_at(exponent.len() + 1 - digits(modulus.len() - 1));
        let mut power = self.gates.shift(Shift::Left, &number(1, modulus.len()), high, self.work);
        for &bit in low.iter().rev() {
            let square = self.times(&power, &power);
            let product =
                self.gates.choose(bit, &padded(&square, 1), &resized(&square, square.len() + 1));
            power = self.modulo(&product, modulus);
        }
        power
    }

    /// `x` is the longer, and the top bit of `modulus` is 1.
    fn modulo(&mut self, x: &[Wire], modulus: &[Wire]) -> Word {
        let (low, high) = x.split_at(x.len() + 1 - modulus.len());
        let mut rest = resized(high, modulus.len());
        for &bit in low.iter().rev() {
            if !self.afford(4 * rest.len()) {
                break;
            }
            rest = self.reduced(&[&[bit], &rest[..]].concat(), modulus).0;
            rest.pop();
        }
        rest
    }
}
