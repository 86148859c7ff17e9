//! A floating-point value.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::smt::theories::floats::signature::Format;
use crate::smt::{BitVector, TheoryValue, Value};

/// Invariant: there is one NaN. It is positive, and has only the top bit of its fraction set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Float {
    format: Format,
    is_negative: bool,
    /// The exponent's field and then the fraction. It counts the floats between this one and 0.
    magnitude: UBig,
}

/// The magnitude of an infinity.
fn infinite(format: Format) -> UBig {
    UBig::from((1_u64 << format.exponent) - 1) << (format.precision - 1)
}

impl Float {
    /// Any magnitude beyond that of an infinity gives NaN.
    pub(crate) fn new(format: Format, is_negative: bool, magnitude: UBig) -> Self {
        if magnitude > infinite(format) {
            Self::nan(format)
        } else {
            Self { format, is_negative, magnitude }
        }
    }

    pub(crate) fn nan(format: Format) -> Self {
        let magnitude = infinite(format) + (UBig::ONE << (format.precision - 2));
        Self { format, is_negative: false, magnitude }
    }

    pub(crate) fn infinity(format: Format, is_negative: bool) -> Self {
        Self { format, is_negative, magnitude: infinite(format) }
    }

    /// The finite value that is furthest from 0.
    pub(crate) fn largest(format: Format, is_negative: bool) -> Self {
        Self { format, is_negative, magnitude: infinite(format) - UBig::ONE }
    }

    pub(crate) fn zero(format: Format, is_negative: bool) -> Self {
        Self { format, is_negative, magnitude: UBig::ZERO }
    }

    /// From the bits that IEEE 754 stores.
    pub(crate) fn from_bits(format: Format, bits: &UBig) -> Self {
        let (magnitude, sign) = bits.clone().split_bits(format.width() - 1);
        Self::new(format, sign.bit(0), magnitude)
    }

    pub(crate) fn to_bits(&self) -> BitVector {
        let width = self.format.width();
        BitVector::wrapping(
            width as u32,
            &self.magnitude + (UBig::from(self.is_negative) << (width - 1)),
        )
    }

    /// As a [`Value`], `+0` has no field, since it is the default. Any other float has its bits.
    pub(crate) fn from_value(format: Format, value: &Value) -> Self {
        let bits = value.as_theory().and_then(|it| it.fields().first()?.as_bits());
        Self::from_bits(format, bits.map_or(&UBig::ZERO, BitVector::number))
    }

    pub(crate) fn to_value(&self) -> Value {
        let bits = (self.is_negative || !self.is_zero()).then(|| Value::Bits(self.to_bits()));
        Value::Theory(TheoryValue::new(0, bits))
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The sign, the exponent's field and the fraction.
    pub(crate) fn fields(&self) -> [BitVector; 3] {
        let Format { exponent, precision } = self.format;
        let (fraction, field) = self.magnitude.clone().split_bits(precision - 1);
        [(1, self.is_negative.into()), (exponent, field), (precision - 1, fraction)]
            .map(|(width, number)| BitVector::wrapping(width as u32, number))
    }

    pub(super) fn magnitude(&self) -> &UBig {
        &self.magnitude
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    pub(crate) fn is_subnormal(&self) -> bool {
        (1..self.format.precision).contains(&self.magnitude.bit_len())
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.magnitude < infinite(self.format)
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.magnitude == infinite(self.format)
    }

    pub(crate) fn is_nan(&self) -> bool {
        self.magnitude > infinite(self.format)
    }

    pub(crate) fn with_sign(&self, is_negative: bool) -> Self {
        Self::new(self.format, is_negative, self.magnitude.clone())
    }

    pub(crate) fn negated(&self) -> Self {
        self.with_sign(!self.is_negative)
    }

    /// Its place in the order of the floats. Both zeros have 0, and NaN has none.
    pub(crate) fn rank(&self) -> Option<IBig> {
        let rank = IBig::from(self.magnitude.clone());
        (!self.is_nan()).then(|| if self.is_negative { -rank } else { rank })
    }

    pub(crate) fn from_rank(format: Format, rank: IBig) -> Self {
        Self::new(format, rank < IBig::ZERO, rank.into_parts().1)
    }

    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        Some(self.rank()?.cmp(&other.rank()?))
    }
}

/// As in SMT-LIB.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Format { exponent, precision } = self.format;
        let sign = if self.is_negative { '-' } else { '+' };
        if self.is_nan() {
            write!(f, "(_ NaN {exponent} {precision})")
        } else if self.is_infinite() {
            write!(f, "(_ {sign}oo {exponent} {precision})")
        } else if self.is_zero() {
            write!(f, "(_ {sign}zero {exponent} {precision})")
        } else {
            f.write_str("(fp")?;
            for field in self.fields() {
                let digits = format!("{:b}", field.number());
                write!(f, " #b{}{digits}", "0".repeat(field.width() as usize - digits.len()))?;
            }
            f.write_str(")")
        }
    }
}
