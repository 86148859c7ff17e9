//! A bit-vector value: a width, and a number below two to that power.
//!
//! The number is a `UBig`, which keeps up to 128 bits in machine words and allocates nothing for
//! them. No operator is defined here, since the evaluator and the rewriter must not share one.

use std::fmt;

use dashu_base::BitTest;
use dashu_int::UBig;

/// A string of bits. It displays as `#x…` if its width is a multiple of 4, and otherwise as `#b…`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitVector {
    width: u32,
    number: UBig,
}

impl BitVector {
    /// The greatest width of a bit-vector sort.
    pub const WIDTH_LIMIT: u32 = 1 << 20;

    /// The lowest `width` bits of `number`.
    ///
    /// # Panics
    /// Unless `width` is from 1 to [`WIDTH_LIMIT`](Self::WIDTH_LIMIT).
    pub fn new(width: u32, number: u128) -> Self {
        Self::wrapping(width, number.into())
    }

    /// The vector of `bits`, least significant first.
    ///
    /// # Panics
    /// As [`new`](Self::new).
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        // The first 64 bits are gathered in a machine word.
        let (mut width, mut low, mut high) = (0, 0_u64, UBig::ZERO);
        for bit in bits {
            if width < u64::BITS {
                low |= u64::from(bit) << width;
            } else if bit {
                high.set_bit(width as usize);
            }
            width += 1;
        }
        Self::wrapping(width, high | UBig::from(low))
    }

    pub(crate) fn wrapping(width: u32, mut number: UBig) -> Self {
        assert!(Self::is_width(width.into()), "no bit-vector has {width} bits");
        number.clear_high_bits(width as usize);
        Self { width, number }
    }

    pub(crate) fn is_width(width: u64) -> bool {
        (1..=Self::WIDTH_LIMIT.into()).contains(&width)
    }

    /// How many bits it has.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The bit whose weight is two to the power `place`.
    pub fn bit(&self, place: u32) -> bool {
        self.number.bit(place as usize)
    }

    /// Its value as an unsigned number, if that fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.number).ok()
    }

    pub(crate) fn number(&self) -> &UBig {
        &self.number
    }
}

impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, digits, count) = match self.width % 4 {
            0 => ("#x", format!("{:x}", self.number), self.width / 4),
            _ => ("#b", format!("{:b}", self.number), self.width),
        };
        write!(f, "{prefix}{}{digits}", "0".repeat(count as usize - digits.len()))
    }
}

impl fmt::Debug for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
