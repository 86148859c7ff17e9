//! Exact arithmetic on the numbers that finite floats stand for, and rounding. Read
//! [`Dyadic::round`] first.
//!
//! A result that has no exact form, or a huge one, is given by another that lies between the same two
//! floats and on the same side of their midpoint. So it rounds the same way in every mode.

use std::cmp::Ordering;

use dashu_base::{BitTest, DivRem, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Float;
use crate::smt::Rational;
use crate::smt::theories::floats::signature::{Format, Mode};

/// `±significand · 2^exponent`. A zero has a sign.
#[derive(Clone, Debug)]
pub(super) struct Dyadic {
    is_negative: bool,
    significand: UBig,
    exponent: i64,
}

/// The exponents of the least and the greatest normal numbers.
fn exponents(format: Format) -> (i64, i64) {
    let greatest = (1 << (format.exponent - 1)) - 1;
    (1 - greatest, greatest)
}

impl Dyadic {
    /// An infinity is taken for the power of two that would follow the largest float.
    pub(super) fn of(x: &Float) -> Self {
        let (least, places) = (exponents(x.format()).0, x.format().precision - 1);
        let field =
            i64::try_from(x.magnitude() >> places).expect("an exponent has at most 60 bits");
        let binade = (field - 1).max(0);
        let significand = x.magnitude() - (UBig::from(binade.unsigned_abs()) << places);
        Self { is_negative: x.is_negative(), significand, exponent: least + binade - places as i64 }
    }

    pub(super) fn integer(number: IBig) -> Self {
        Self { is_negative: number < IBig::ZERO, significand: number.unsigned_abs(), exponent: 0 }
    }

    pub(super) fn to_rational(&self) -> Rational {
        let number = Rational::whole(self.signed(self.significand.clone()));
        let power = Rational::whole(IBig::ONE << self.exponent.unsigned_abs() as usize);
        if self.exponent < 0 { &number / &power } else { &number * &power }
    }

    fn signed(&self, magnitude: UBig) -> IBig {
        if self.is_negative { -IBig::from(magnitude) } else { magnitude.into() }
    }

    /// The exponent of its leading bit.
    fn top(&self) -> i64 {
        self.exponent + self.significand.bit_len() as i64 - 1
    }

    /// The float that `mode` picks for it.
    pub(super) fn round(&self, format: Format, mode: Mode) -> Float {
        let ((least, greatest), places) = (exponents(format), format.precision - 1);
        let binade = self.top().max(least);
        if self.significand.is_zero() {
            Float::zero(format, self.is_negative)
        } else if binade <= greatest {
            // The hidden bit adds 1 to the exponent's field, and so does a carry out of the fraction.
            let field = UBig::from((binade - least).unsigned_abs()) << places;
            Float::new(format, self.is_negative, field + self.units(binade - places as i64, mode))
        } else if self.goes_outward(mode, Ordering::Greater, false) {
            Float::infinity(format, self.is_negative)
        } else {
            Float::largest(format, self.is_negative)
        }
    }

    /// Its magnitude in units of `2^place`, once it is rounded to a multiple of that.
    fn units(&self, place: i64, mode: Mode) -> UBig {
        if place <= self.exponent {
            return &self.significand << (self.exponent - place) as usize;
        }
        let cut = (place - self.exponent).min(self.significand.bit_len() as i64 + 1) as usize;
        let (rest, kept) = self.significand.clone().split_bits(cut);
        let to_half = rest.cmp(&(UBig::ONE << (cut - 1)));
        let goes_outward = !rest.is_zero() && self.goes_outward(mode, to_half, kept.bit(0));
        kept + UBig::from(goes_outward)
    }

    /// Does `mode` take it away from 0, if what is cut off is not 0 and compares so to half a unit?
    fn goes_outward(&self, mode: Mode, to_half: Ordering, is_odd: bool) -> bool {
        match mode {
            Mode::NearestEven => to_half.is_gt() || to_half.is_eq() && is_odd,
            Mode::NearestAway => to_half.is_ge(),
            Mode::TowardPositive => !self.is_negative,
            Mode::TowardNegative => self.is_negative,
            Mode::TowardZero => false,
        }
    }

    /// The integer that `mode` picks for it, with its own sign.
    pub(super) fn integral(&self, mode: Mode) -> Self {
        let exponent = self.exponent.max(0);
        Self { is_negative: self.is_negative, significand: self.units(exponent, mode), exponent }
    }

    /// The same as a number, unless it plainly has more than `width` bits.
    pub(super) fn to_integer(&self, mode: Mode, width: u32) -> Option<IBig> {
        (self.top() < width.into()).then(|| self.signed(self.units(0, mode)))
    }

    pub(super) fn product(&self, other: &Self) -> Self {
        Self {
            is_negative: self.is_negative != other.is_negative,
            significand: &self.significand * &other.significand,
            exponent: self.exponent + other.exponent,
        }
    }

    /// `mode` gives its sign to the 0 that opposite numbers add up to.
    pub(super) fn sum(&self, other: &Self, format: Format, mode: Mode) -> Self {
        let size = |it: &Self| (!it.significand.is_zero(), it.top());
        let (large, small) = if size(self) < size(other) { (other, self) } else { (self, other) };
        // Of a number that is below this place, only the sign matters.
        let floor = large.exponent.min(large.top() - format.precision as i64) - 3;
        let (significand, exponent) = match small.significand.is_zero() || small.top() < floor {
            true => (UBig::from(!small.significand.is_zero()), floor),
            false => (small.significand.clone(), small.exponent),
        };
        let lowest = exponent.min(large.exponent);
        let sum = large.signed(&large.significand << (large.exponent - lowest) as usize)
            + small.signed(significand << (exponent - lowest) as usize);
        let is_negative = match sum.cmp(&IBig::ZERO) {
            Ordering::Equal if self.is_negative == other.is_negative => self.is_negative,
            Ordering::Equal => mode == Mode::TowardNegative,
            sign => sign.is_lt(),
        };
        Self { is_negative, significand: sum.unsigned_abs(), exponent: lowest }
    }

    /// `divisor` is not 0.
    pub(super) fn quotient(&self, divisor: &Self, format: Format) -> Self {
        let shift = format.precision + 2 + divisor.significand.bit_len();
        let digits = (&self.significand << shift).div_rem(&divisor.significand);
        let exponent = self.exponent - divisor.exponent - shift as i64;
        Self::truncated(self.is_negative != divisor.is_negative, digits, exponent)
    }

    /// It is not below 0.
    pub(super) fn root(&self, format: Format) -> Self {
        let shift = 2 * (format.precision + 2) + self.exponent.rem_euclid(2) as usize;
        let digits = (&self.significand << shift).sqrt_rem();
        Self::truncated(self.is_negative, digits, (self.exponent - shift as i64) / 2)
    }

    /// `digits`, and a further one that says whether anything was left.
    fn truncated(is_negative: bool, (digits, rest): (UBig, UBig), exponent: i64) -> Self {
        let significand = (digits << 1) + UBig::from(!rest.is_zero());
        Self { is_negative, significand, exponent: exponent - 1 }
    }

    /// What is left after the nearest multiple of `divisor`, which is not 0; the even one of two.
    pub(super) fn remainder(&self, divisor: &Self) -> Self {
        if self.significand.is_zero() || self.top() < divisor.top() - 1 {
            return self.clone();
        }
        let exponent = self.exponent.min(divisor.exponent);
        let unit = &divisor.significand << (divisor.exponent - exponent) as usize;
        // Modulo twice the divisor, the parity of the quotient still shows.
        let (modulus, distance) = (&unit << 1, (self.exponent - exponent).unsigned_abs());
        let places = (0..distance.bit_len()).rev();
        let power = places
            .fold(UBig::ONE, |it, place| (it.sqr() << usize::from(distance.bit(place))) % &modulus);
        let (quotient, rest) = (&self.significand * power % &modulus).div_rem(&unit);
        let goes_past =
            self.goes_outward(Mode::NearestEven, (&rest << 1).cmp(&unit), quotient.bit(0));
        let significand = if goes_past { unit - rest } else { rest };
        Self { is_negative: self.is_negative != goes_past, significand, exponent }
    }
}
