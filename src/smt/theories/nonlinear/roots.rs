//! Polynomials in one variable, and the way to their nearest roots. Read `Coefficients::walk` first.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;
use itertools::Itertools;

use super::polynomial::Polynomial;
use crate::smt::term::{Phase, Work, simplest_between};
use crate::smt::{Rational, Term};

/// A root is closed in until what is left is this small a share of the way to it.
const GAIN: i64 = 64;
/// The bits of the shortest step, beside those of the variable: at least the first, and up to the
/// second where a rational root may need them.
const PRECISION: [usize; 2] = [48, 256];
/// The most steps towards a root, for each of those bits.
const STEPS: usize = 8;

/// By degree. The last is not 0.
#[derive(Clone)]
pub(super) struct Coefficients(Vec<Rational>);

/// Where a stretch with no root ends.
pub(super) struct Limit {
    pub(super) at: Rational,
    /// If not, the stretch has that point too, and there seems to be a root before `beyond`.
    pub(super) is_root: bool,
    pub(super) beyond: Rational,
}

impl Coefficients {
    /// Those of `polynomial`, with its variable, if it has just one. They are made whole.
    pub(super) fn of(polynomial: &Polynomial) -> Option<(Term, Self)> {
        let x = *polynomial.iter().find_map(|it| it.0.first())?;
        let mut coefficients = vec![Rational::ZERO; polynomial.degree() + 1];
        for (monomial, k) in polynomial.iter() {
            monomial.iter().all(|&leaf| leaf == x).then_some(())?;
            coefficients[monomial.len()] = k.clone();
        }
        Some((x, Self(coefficients).primitive()))
    }

    pub(super) fn to_polynomial(&self, x: Term) -> Polynomial {
        let mut polynomial = Polynomial::default();
        self.0.iter().enumerate().for_each(|(degree, k)| polynomial.add(vec![x; degree], k));
        polynomial
    }

    pub(super) fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    /// The quotient and the remainder.
    fn divided(&self, by: &Self) -> [Self; 2] {
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; (rest.len() + 1).saturating_sub(by.0.len())];
        while rest.len() >= by.0.len() {
            let factor = &rest[rest.len() - 1] / &by.0[by.0.len() - 1];
            let pairs = rest.iter_mut().rev().zip(by.0.iter().rev());
            pairs.for_each(|(k, l)| k.add_product(&-&factor, l));
            quotient[rest.len() - by.0.len()] = factor;
            while rest.pop_if(|it| it.is_zero()).is_some() {}
        }
        [Self(quotient), Self(rest)]
    }

    /// A positive multiple whose coefficients are whole, and have no common factor.
    fn primitive(self) -> Self {
        let content = self.0.iter().fold(Rational::ZERO, |gcd, it| gcd.gcd(it));
        Self(self.0.iter().map(|it| it / &content).collect())
    }

    /// Its greatest common divisor with its derivative, which has each root once less.
    fn repeated_part(&self) -> Self {
        let derivative = (1..).zip(&self.0[1..]).map(|(n, k)| k * &Rational::from(n)).collect();
        let (mut a, mut b) = (self.clone(), Self(derivative));
        while !b.0.is_empty() {
            let [_, remainder] = a.divided(&b);
            (a, b) = (b, remainder.primitive());
        }
        a.primitive()
    }

    /// Its quotient by `x − root`.
    pub(super) fn without_root(&self, root: &Rational) -> Self {
        let [quotient, _] = self.divided(&Self(vec![-root, Rational::ONE]));
        quotient
    }

    /// If it has a multiple root: `s` and `r` such that it is a positive multiple of `s²·r`.
    pub(super) fn without_square(&self) -> Option<[Self; 2]> {
        let repeated = Some(self.repeated_part()).filter(|it| !it.is_constant())?;
        let [root, _] = repeated.divided(&repeated.repeated_part());
        let [rest, _] = self.divided(&root)[0].divided(&root);
        Some([root.primitive(), rest.primitive()])
    }

    pub(super) fn sign_at(&self, x: &Rational) -> Ordering {
        self.0.iter().rev().fold(Rational::ZERO, |sum, k| &(&sum * x) + k).cmp(&Rational::ZERO)
    }

    /// A positive multiple of `p(factor · x)`, still whole.
    fn scaled(mut self, factor: &Rational) -> Self {
        let denominator = factor.denominator();
        let [mut up, mut down] = [Rational::ONE, Rational::ONE];
        let numerator = factor * &denominator;
        for k in &mut self.0 {
            (*k, up) = (&*k * &up, &up * &numerator);
        }
        for k in self.0.iter_mut().rev() {
            (*k, down) = (&*k * &down, &down * &denominator);
        }
        self
    }

    /// `p(x + by)`, for a whole `by`.
    fn shifted(mut self, by: &Rational) -> Self {
        for start in 0..self.0.len() {
            for place in (start + 1..self.0.len()).rev() {
                let (low, high) = self.0.split_at_mut(place);
                low[place - 1].add_product(by, &high[0]);
            }
        }
        self
    }

    /// A positive multiple of `p(from + step · x)`.
    fn along(&self, from: &Rational, step: &Rational, work: &Work) -> Self {
        let unit = &Rational::ONE / &from.denominator();
        let it = self.clone().scaled(&unit).shifted(&(from / &unit)).scaled(&(step / &unit));
        work.spend(Phase::Nonlinear, it.0.len() * it.0.iter().map(Rational::cost).sum::<usize>());
        it
    }

    /// Descartes's rule: if no two signs differ, there is no root above 0.
    fn has_no_root_above_zero(&self) -> bool {
        self.0.iter().filter(|it| !it.is_zero()).map(Rational::is_negative).all_equal()
    }

    /// The same for the roots between 0 and 1, which `x ↦ 1/x − 1` takes there.
    fn has_no_root_below_one(&self) -> bool {
        Self(self.0.iter().rev().cloned().collect())
            .shifted(&Rational::ONE)
            .has_no_root_above_zero()
    }

    /// Walks from `start`, which is no root, in a `direction` of 1 or −1. `None` if it meets none.
    pub(super) fn walk(&self, start: &Rational, direction: i64, work: &Work) -> Option<Limit> {
        let (two, gain) = (Rational::from(2), Rational::from(GAIN));
        // The denominator of a rational root divides the last coefficient.
        let bits = self.0.last().map_or(0, |it| 2 * it.abs().to_whole().bit_len() + 8);
        let bits = bits.clamp(PRECISION[0], PRECISION[1]);
        let shortest = &(&start.abs() + &Rational::ONE) / &Rational::whole(IBig::ONE << bits);
        let (mut from, mut step) = (start.clone(), Rational::from(direction));
        for _ in 0..STEPS * bits {
            // A rational root is the simplest number of any short step that has it.
            let far = &from + &step;
            let root = simplest_between(&(&from + &(&step / &gain)), &far);
            let is_root = self.sign_at(&root).is_eq();
            let to =
                if is_root { root } else { simplest_between(&(&from + &(&step / &two)), &far) };
            let along = self.along(&from, &(&to - &from), work);
            if along.has_no_root_above_zero() {
                return None;
            } else if along.has_no_root_below_one() {
                if self.sign_at(&to).is_eq() {
                    return Some(Limit { beyond: &to + &(&step / &two), at: to, is_root: true });
                }
                (from, step) = (to, &step * &two);
            } else if (&step * &gain).abs() <= (&from - start).abs() || work.is_exhausted() {
                return Some(Limit { at: from, is_root: false, beyond: to });
            } else if step.abs() < shortest {
                return Some(Limit { at: start.clone(), is_root: false, beyond: to });
            } else {
                step = &step / &two;
            }
        }
        Some(Limit { at: from.clone(), is_root: false, beyond: from })
    }
}
