//! Comparisons. Floats of one sign are in the order of their magnitudes as unsigned words.

use super::packing::Unpacked;
use super::{Builder, Output};
use crate::smt::theories::circuit::Wire;

impl Builder<'_> {
    /// `=`: there is one NaN, and there are two zeros.
    pub(super) fn is_same(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Wire {
        let cases = [self.gates.equal(&x.word(), &y.word()), self.gates.and(x.is_nan, y.is_nan)];
        self.gates.any(&cases)
    }

    /// `fp.eq`: NaN equals nothing, and the zeros are equal.
    pub(super) fn is_equal(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Wire {
        let cases = [self.gates.equal(&x.word(), &y.word()), self.gates.and(x.is_zero, y.is_zero)];
        let agree = self.gates.any(&cases);
        self.gates.all(&[!x.is_nan, !y.is_nan, agree])
    }

    pub(super) fn is_less(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Wire {
        let precedes = self.precedes(x, y);
        self.gates.all(&[!x.is_nan, !y.is_nan, precedes])
    }

    pub(super) fn is_at_most(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Wire {
        let follows = self.precedes(y, x);
        self.gates.all(&[!x.is_nan, !y.is_nan, !follows])
    }

    /// `x < y`, if neither is NaN.
    fn precedes(&mut self, x: &Unpacked<'_>, y: &Unpacked<'_>) -> Wire {
        let is_nearer = self.gates.less(x.magnitude, y.magnitude, false);
        let is_further = self.gates.less(y.magnitude, x.magnitude, false);
        let are_zeros = self.gates.and(x.is_zero, y.is_zero);
        let if_negative = self.gates.ite(y.sign, is_further, !are_zeros);
        let if_positive = self.gates.and(!y.sign, is_nearer);
        self.gates.ite(x.sign, if_negative, if_positive)
    }

    /// The lesser of the two, or the greater. NaN gives way to the other.
    pub(super) fn extreme(
        &mut self,
        x: &Unpacked<'_>,
        y: &Unpacked<'_>,
        is_greater: bool,
    ) -> Output {
        let wins = if is_greater { self.is_less(y, x) } else { self.is_less(x, y) };
        let (is_first, signs_differ) =
            (self.gates.or(wins, y.is_nan), self.gates.xor(x.sign, y.sign));
        Output {
            word: self.gates.choose(is_first, &x.word(), &y.word()),
            is_open: self.gates.all(&[x.is_zero, y.is_zero, signs_differ]),
        }
    }
}
