//! Numbers with an infinitesimal δ, in which `x < k` is the weak bound `x ≤ k − δ`.
//!
//! Finitely many weak inequalities between such numbers hold for all small enough positive δ, so a
//! solution in them gives one in the rationals: see [`concrete_values`].

use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::BitTest;
use dashu_int::IBig;
use itertools::Itertools;

use crate::smt::Rational;

/// `real + delta · δ`, ordered by `real` first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Delta {
    pub(crate) real: Rational,
    pub(crate) delta: Rational,
}

impl Delta {
    pub(crate) const ZERO: Self = Self { real: Rational::ZERO, delta: Rational::ZERO };
    pub(crate) const INFINITESIMAL: Self = Self { real: Rational::ZERO, delta: Rational::ONE };

    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        self.real.is_integer() && self.delta.is_zero()
    }

    /// The greatest whole number that is not above it.
    pub(crate) fn floor(&self) -> Rational {
        if self.real.is_integer() && self.delta.is_negative() {
            &self.real - &Rational::ONE
        } else {
            self.real.floor()
        }
    }

    /// The least whole number that is not below it.
    pub(crate) fn ceil(&self) -> Rational {
        -&(-self).floor()
    }

    /// A nearest whole number.
    pub(crate) fn round(&self) -> Rational {
        (self + &Self::from(&Rational::ONE / &Rational::from(2))).floor()
    }

    /// Adds `factor · other`.
    #[inline]
    pub(crate) fn add_product(&mut self, factor: &Rational, other: &Self) {
        self.real.add_product(factor, &other.real);
        if !other.delta.is_zero() {
            self.delta.add_product(factor, &other.delta);
        }
    }

    fn at(&self, delta: &Rational) -> Rational {
        &self.real + &(&self.delta * delta)
    }
}

/// `values` at a positive δ that keeps `low ≤ high` for each pair in `ordered`, and makes no two
/// values equal that were not.
pub(crate) fn concrete_values(
    values: &[Delta],
    ordered: impl Iterator<Item = (Delta, Delta)>,
) -> Vec<Rational> {
    if values.iter().all(|value| value.delta.is_zero()) {
        return values.iter().map(|value| value.real.clone()).collect();
    }
    let neighbours = values.iter().cloned().sorted_unstable().tuple_windows();
    let crossings = ordered.chain(neighbours).filter(|(low, high)| low.delta > high.delta);
    let first =
        crossings.map(|(low, high)| &(&high.real - &low.real) / &(&low.delta - &high.delta));
    let limit = first.fold(Rational::ONE, Rational::min);
    // With a power of two, a model that is just past the last has only a few more digits.
    let bits = (&Rational::ONE / &limit).to_whole().bit_len();
    let delta = &Rational::ONE / &Rational::whole(IBig::ONE << bits);
    values.iter().map(|value| value.at(&delta)).collect()
}

impl From<Rational> for Delta {
    fn from(real: Rational) -> Self {
        Self { real, delta: Rational::ZERO }
    }
}

impl Add for &Delta {
    type Output = Delta;

    #[inline]
    fn add(self, other: Self) -> Delta {
        Delta { real: &self.real + &other.real, delta: &self.delta + &other.delta }
    }
}

impl Sub for &Delta {
    type Output = Delta;

    #[inline]
    fn sub(self, other: Self) -> Delta {
        Delta { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}

impl Neg for &Delta {
    type Output = Delta;

    #[inline]
    fn neg(self) -> Delta {
        Delta { real: -&self.real, delta: -&self.delta }
    }
}

impl Mul<&Rational> for &Delta {
    type Output = Delta;

    #[inline]
    fn mul(self, factor: &Rational) -> Delta {
        Delta { real: &self.real * factor, delta: &self.delta * factor }
    }
}

impl Div<&Rational> for &Delta {
    type Output = Delta;

    #[inline]
    fn div(self, divisor: &Rational) -> Delta {
        let delta = if self.delta.is_zero() { Rational::ZERO } else { &self.delta / divisor };
        Delta { real: &self.real / divisor, delta }
    }
}
