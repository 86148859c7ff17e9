//! Sums, products, and the two fused.

use super::packing::{Number, Unpacked, bias};
use super::words::{number, padded, resized};
use super::{Builder, Word};
use crate::smt::theories::circuit::Wire;
use crate::smt::theories::floats::signature::Mode;

/// Whether an operand is NaN or infinite, and its sign.
#[derive(Clone, Copy)]
struct Class {
    is_nan: Wire,
    is_infinite: Wire,
    sign: Wire,
}

fn class(x: &Unpacked<'_>) -> Class {
    Class { is_nan: x.is_nan, is_infinite: x.is_infinite, sign: x.sign }
}

impl Builder<'_> {
    pub(super) fn add(&mut self, mode: &[Wire], x: &Unpacked<'_>, y: &Unpacked<'_>) -> Word {
        let (a, b) = (self.value(x), self.value(y));
        let is_second_larger = self.gates.less(x.magnitude, y.magnitude, false);
        let mut sum = self.sum(mode, [a, b], is_second_larger);
        let special = self.special_sum([class(x), class(y)], &mut sum.sign);
        let word = self.round(x.format, mode, &sum);
        self.unless_special(x.format, special, &word)
    }

    pub(super) fn multiply(&mut self, mode: &[Wire], x: &Unpacked<'_>, y: &Unpacked<'_>) -> Word {
        let (product, class) = self.product(x, y);
        let word = self.round_tiny(x.format, mode, &product);
        self.unless_special(x.format, [class.is_nan, class.is_infinite], &word)
    }

    /// `x · y + z`.
    pub(super) fn fused(
        &mut self,
        mode: &[Wire],
        [x, y]: [&Unpacked<'_>; 2],
        z: &Unpacked<'_>,
    ) -> Word {
        let ((mut product, of_product), mut addend) = (self.product(x, y), self.normal_value(z));
        addend.significand = padded(&addend.significand, x.format.precision);
        // A zero gets an exponent below any other, so that the larger number has the larger word.
        let width = addend.exponent.len();
        let least = padded(&number(-1, 2), width - 2);
        let is_zero = self.gates.or(x.is_zero, y.is_zero);
        product.exponent = self.gates.choose(is_zero, &least, &product.exponent);
        addend.exponent = self.gates.choose(z.is_zero, &least, &addend.exponent);
        let [a, b] = [&product, &addend].map(|it| [&it.significand[..], &it.exponent].concat());
        let is_second_larger = self.gates.less(&a, &b, true);

        let mut sum = self.sum(mode, [product, addend], is_second_larger);
        let special = self.special_sum([of_product, class(z)], &mut sum.sign);
        let word = self.round_tiny(x.format, mode, &sum);
        self.unless_special(x.format, special, &word)
    }

    /// The exact product, normalised, and what it is if a factor is not finite.
    fn product(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> (Number, Class) {
        let (a, b) = (self.normal_value(x), self.normal_value(y));
        let (sign, exponents) =
            (self.gates.xor(x.sign, y.sign), self.plus(&a.exponent, &b.exponent));
        let exponent = self.plus_number(&exponents, 1 - bias(x.format));
        let significand = self.times(&a.significand, &b.significand);
        let is_infinite = self.gates.or(x.is_infinite, y.is_infinite);
        let is_zero = self.gates.or(x.is_zero, y.is_zero);
        let is_invalid = self.gates.and(is_infinite, is_zero);
        let is_nan = self.gates.any(&[x.is_nan, y.is_nan, is_invalid]);
        (
            self.normalise(Number { sign, exponent, significand }, 1),
            Class { is_nan, is_infinite, sign },
        )
    }

    /// The sum, with enough bits to round it by. The larger number has no lesser exponent.
    ///
    /// Three further bits will do: an operand loses bits only if it is shifted by more than one place,
    /// and then at most one leading bit cancels.
    fn sum(&mut self, mode: &[Wire], [a, b]: [Number; 2], is_second_larger: Wire) -> Number {
        let [large, small] = [(&b, &a), (&a, &b)].map(|(then, otherwise)| Number {
            sign: self.gates.ite(is_second_larger, then.sign, otherwise.sign),
            exponent: self.gates.choose(is_second_larger, &then.exponent, &otherwise.exponent),
            significand: self.gates.choose(
                is_second_larger,
                &then.significand,
                &otherwise.significand,
            ),
        });
        let (width, subtracts) = (a.significand.len() + 4, self.gates.xor(a.sign, b.sign));
        let distance = self.minus(&large.exponent, &small.exponent);
        let aligned = self.shift_sticky(&padded(&small.significand, 3), &distance);
        let addend = self.inverted_if(subtracts, &resized(&aligned, width));
        let augend = resized(&padded(&large.significand, 3), width);
        let mut significand = self.gates.add(&augend, &addend, subtracts).0;
        significand[width - 1] = self.gates.and(significand[width - 1], !subtracts);

        let is_nonzero = self.gates.any(&significand);
        let (cancels, rounds_down) =
            (self.gates.and(subtracts, !is_nonzero), self.is_mode(mode, Mode::TowardNegative));
        let sign = self.gates.ite(cancels, rounds_down, large.sign);
        let exponent = self.plus_number(&large.exponent, 1);
        self.normalise_in_range(Number { sign, exponent, significand })
    }

    /// Whether a sum is NaN, and whether it is infinite if not. An infinite operand sets its `sign`.
    fn special_sum(&mut self, [a, b]: [Class; 2], sign: &mut Wire) -> [Wire; 2] {
        let signs_differ = self.gates.xor(a.sign, b.sign);
        let is_invalid = self.gates.all(&[a.is_infinite, b.is_infinite, signs_differ]);
        for operand in [a, b] {
            *sign = self.gates.ite(operand.is_infinite, operand.sign, *sign);
        }
        [
            self.gates.any(&[a.is_nan, b.is_nan, is_invalid]),
            self.gates.or(a.is_infinite, b.is_infinite),
        ]
    }
}
