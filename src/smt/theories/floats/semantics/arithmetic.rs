//! The operations of IEEE 754: the special cases, and otherwise the exact result, rounded once.

use dashu_int::IBig;

use super::Float;
use super::dyadic::Dyadic;
use crate::smt::Rational;
use crate::smt::theories::floats::signature::{Format, Mode};

impl Float {
    pub(crate) fn add(&self, other: &Self, mode: Mode) -> Self {
        let format = self.format();
        match (self.is_finite(), other.is_finite()) {
            (true, true) => {
                Dyadic::of(self).sum(&Dyadic::of(other), format, mode).round(format, mode)
            }
            (true, false) => other.clone(),
            (false, true) => self.clone(),
            (false, false) if self == other => self.clone(),
            (false, false) => Self::nan(format),
        }
    }

    pub(crate) fn multiply(&self, other: &Self, mode: Mode) -> Self {
        let format = self.format();
        if self.is_finite() && other.is_finite() {
            Dyadic::of(self).product(&Dyadic::of(other)).round(format, mode)
        } else if [self, other].iter().any(|it| it.is_nan() || it.is_zero()) {
            Self::nan(format)
        } else {
            Self::infinity(format, self.is_negative() != other.is_negative())
        }
    }

    /// `self · factor + addend`.
    pub(crate) fn fused(&self, factor: &Self, addend: &Self, mode: Mode) -> Self {
        if !(self.is_finite() && factor.is_finite()) {
            return self.multiply(factor, mode).add(addend, mode);
        } else if !addend.is_finite() {
            return addend.clone();
        }
        let product = Dyadic::of(self).product(&Dyadic::of(factor));
        product.sum(&Dyadic::of(addend), self.format(), mode).round(self.format(), mode)
    }

    pub(crate) fn divide(&self, divisor: &Self, mode: Mode) -> Self {
        let (format, is_negative) = (self.format(), self.is_negative() != divisor.is_negative());
        let both = |test: fn(&Self) -> bool| test(self) && test(divisor);
        if self.is_nan() || divisor.is_nan() || both(Self::is_zero) || both(Self::is_infinite) {
            Self::nan(format)
        } else if self.is_infinite() || divisor.is_zero() {
            Self::infinity(format, is_negative)
        } else if divisor.is_infinite() {
            Self::zero(format, is_negative)
        } else {
            Dyadic::of(self).quotient(&Dyadic::of(divisor), format).round(format, mode)
        }
    }

    pub(crate) fn square_root(&self, mode: Mode) -> Self {
        if self.is_negative() && !self.is_zero() {
            Self::nan(self.format())
        } else if self.is_finite() {
            Dyadic::of(self).root(self.format()).round(self.format(), mode)
        } else {
            self.clone()
        }
    }

    /// It is exact, so it takes no mode.
    pub(crate) fn remainder(&self, divisor: &Self) -> Self {
        if !self.is_finite() || divisor.is_nan() || divisor.is_zero() {
            Self::nan(self.format())
        } else if divisor.is_infinite() {
            self.clone()
        } else {
            Dyadic::of(self).remainder(&Dyadic::of(divisor)).round(self.format(), Mode::TowardZero)
        }
    }

    pub(crate) fn round_to_integral(&self, mode: Mode) -> Self {
        if self.is_finite() {
            Dyadic::of(self).integral(mode).round(self.format(), mode)
        } else {
            self.clone()
        }
    }

    /// The lesser of the two, or the greater. `None` for zeros of opposite signs.
    pub(crate) fn extreme(&self, other: &Self, is_greater: bool) -> Option<Self> {
        let is_first = match self.compare(other) {
            None => other.is_nan(),
            Some(order) if order.is_eq() && self != other => return None,
            Some(order) => order.is_gt() == is_greater,
        };
        Some(if is_first { self } else { other }.clone())
    }

    pub(crate) fn convert(&self, format: Format, mode: Mode) -> Self {
        if self.is_nan() {
            Self::nan(format)
        } else if self.is_infinite() {
            Self::infinity(format, self.is_negative())
        } else {
            Dyadic::of(self).round(format, mode)
        }
    }

    pub(crate) fn from_integer(number: IBig, format: Format, mode: Mode) -> Self {
        Dyadic::integer(number).round(format, mode)
    }

    /// The integer that `mode` picks, if a bit-vector of this `width` can hold it.
    pub(crate) fn to_integer(&self, mode: Mode, width: u32, is_signed: bool) -> Option<IBig> {
        let number = Dyadic::of(self).to_integer(mode, width).filter(|_| self.is_finite())?;
        let end = IBig::ONE << (width as usize - usize::from(is_signed));
        let start = if is_signed { -&end } else { IBig::ZERO };
        (start..end).contains(&number).then_some(number)
    }

    pub(crate) fn from_real(real: &Rational, format: Format, mode: Mode) -> Self {
        let denominator = real.denominator();
        let [above, below] =
            [real * &denominator, denominator].map(|it| Dyadic::integer(it.to_whole()));
        above.quotient(&below, format).round(format, mode)
    }

    /// An infinity is taken for the power of two that would follow the largest float.
    pub(crate) fn to_real(&self) -> Rational {
        Dyadic::of(self).to_rational()
    }
}
