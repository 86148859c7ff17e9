//! Exact rational numbers that cost a machine word or two while they are small.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use dashu::base::Gcd;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

/// A rational number of any size. Arithmetic is on references: `&a + &b`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Invariant: in lowest terms with a positive denominator, and `Small` whenever both parts are below
/// 2^63 in size. So equal numbers have equal representations, and negation cannot overflow.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Box<RBig>),
}

use Repr::{Big, Small};

fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 || b == 0 { a | b } else { a.gcd(b) }
}

impl Rational {
    /// 0.
    pub const ZERO: Self = Self(Small(0, 1));
    /// 1.
    pub const ONE: Self = Self(Small(1, 1));

    /// The number written in decimal digits, with or without a point: `12`, `0.25`.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = [whole, fraction].concat();
        let numerator: UBig =
            digits.parse().ok().filter(|_| digits.bytes().all(|b| b.is_ascii_digit()))?;
        Some(Self::from_big(RBig::from_parts(
            numerator.into(),
            UBig::from(10_u8).pow(fraction.len()),
        )))
    }

    fn from_big(big: RBig) -> Self {
        match (i64::try_from(big.numerator()), i64::try_from(big.denominator())) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self(Small(n, d)),
            _ => Self(Big(Box::new(big))),
        }
    }

    fn to_big(&self) -> RBig {
        match &self.0 {
            Small(n, d) => RBig::from_parts(IBig::from(*n), UBig::from(d.unsigned_abs())),
            Big(big) => (**big).clone(),
        }
    }

    /// `n / d`, where `d` is positive.
    #[inline]
    fn reduced(n: i128, d: i128) -> Self {
        match (i64::try_from(n), i64::try_from(d)) {
            (Ok(n), Ok(1)) if n != i64::MIN => Self(Small(n, 1)),
            (Ok(n), Ok(d)) if n != i64::MIN => {
                let common = gcd(n.unsigned_abs(), d as u64) as i64;
                Self(Small(n / common, d / common))
            }
            _ => Self::from_big(RBig::from_parts(n.into(), d.unsigned_abs().into())),
        }
    }

    /// The number, if it is whole and fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Small(n, 1) = self.0 { Some(n) } else { None }
    }

    /// Is it 0?
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    /// Is it below 0?
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n, _) => *n < 0,
            Big(big) => **big < RBig::ZERO,
        }
    }

    /// Is it whole?
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, d) => *d == 1,
            Big(big) => big.denominator().is_one(),
        }
    }

    /// The denominator in lowest terms, which is positive.
    #[must_use]
    pub fn denominator(&self) -> Self {
        match &self.0 {
            Small(_, d) => Self(Small(*d, 1)),
            Big(big) => Self::from_big(big.denominator().clone().into()),
        }
    }

    /// The greatest whole number that is not above it.
    #[must_use]
    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(n, d) => Self(Small(n.div_euclid(*d), 1)),
            Big(big) => Self::from_big(big.floor().into()),
        }
    }

    /// The least whole number that is not below it.
    #[must_use]
    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    /// Its size.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest number of which both are whole multiples; 0 if both are 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a, 1), Small(b, 1)) => {
                Self(Small(gcd(a.unsigned_abs(), b.unsigned_abs()) as i64, 1))
            }
            _ if other.is_zero() => self.abs(),
            _ => &other.abs() / &(self / other).denominator(),
        }
    }

    /// SMT-LIB's `div`: the quotient whose remainder is not negative.
    ///
    /// # Panics
    /// If `divisor` is 0.
    #[must_use]
    pub fn div_euclid(&self, divisor: &Self) -> Self {
        let exact = self / divisor;
        if divisor.is_negative() { exact.ceil() } else { exact.floor() }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(number: i64) -> Self {
        Self::reduced(number.into(), 1)
    }
}

#[inline]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) if b == d => {
                Rational::reduced(wide(a, 1) + wide(c, 1), b.into())
            }
            (&Small(a, b), &Small(c, d)) => Rational::reduced(wide(a, d) + wide(c, b), wide(b, d)),
            _ => Rational::from_big(self.to_big() + other.to_big()),
        }
    }
}

impl AddAssign<&Self> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational(Small(-n, *d)),
            Big(big) => Rational(Big(Box::new(-&**big))),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => Rational::reduced(wide(a, c), wide(b, d)),
            _ => Rational::from_big(self.to_big() * other.to_big()),
        }
    }
}

/// # Panics
/// If the divisor is 0.
impl Div for &Rational {
    type Output = Rational;

    #[inline]
    fn div(self, other: Self) -> Rational {
        assert!(!other.is_zero(), "division by zero");
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => {
                Rational::reduced(wide(a * c.signum(), d), wide(b, c.abs()))
            }
            _ => Rational::from_big(self.to_big() / other.to_big()),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => wide(a, d).cmp(&wide(c, b)),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `-3`, or `-3/4`.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(f)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
