//! Comparisons of a polynomial in one variable, decided by its roots. Read `exclude` first.
//!
//! Where the exact value turns such a comparison, so does that at any point up to the nearest root
//! on each side. One lemma rules all those out, whatever the degree, and the search is sent beyond.

use std::cmp::Ordering;

use super::lemma::{Lemmas, minus, signed};
use super::polynomial::Polynomial;
use super::rounding::simplest_between;
use super::view::View;
use crate::smt::term::{Linear, Phase, Work};
use crate::smt::{Context, Op, Rational, Sort, Term};

/// A root is closed in until what is left is this small a share of the way to it.
const GAIN: i64 = 64;
/// The most steps towards a root, and the bits of the shortest, beside those of the variable.
const STEPS: usize = 400;
const PRECISION: u32 = 62;

/// By degree.
#[derive(Clone)]
struct Coefficients(Vec<Rational>);

/// What lies on one side of a point.
enum Side {
    NoRoot,
    /// There is none up to the first number, and there seems to be one before the second.
    Root(Rational, Rational),
}

impl Coefficients {
    /// Those of `polynomial`, with its variable, if it has just one. They are made whole.
    fn of(polynomial: &Polynomial) -> Option<(Term, Self)> {
        let x = *polynomial.iter().find_map(|it| it.0.first())?;
        let content = polynomial.iter().fold(Rational::ZERO, |gcd, it| gcd.gcd(it.1));
        let mut coefficients = vec![Rational::ZERO; polynomial.degree() + 1];
        for (monomial, k) in polynomial.iter() {
            monomial.iter().all(|&leaf| leaf == x).then_some(())?;
            coefficients[monomial.len()] = k / &content;
        }
        Some((x, Self(coefficients)))
    }

    fn sign_at(&self, x: &Rational) -> Ordering {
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

    /// Descartes's rule: if no two signs differ, there is no root from 0 on.
    fn has_no_root_above_zero(&self) -> bool {
        let is_like_first = |k: &Rational| k.is_zero() || k.is_negative() == self.0[0].is_negative();
        !self.0[0].is_zero() && self.0.iter().all(is_like_first)
    }

    /// The same for the roots from 0 to 1, which `x ↦ 1/x − 1` takes there.
    fn has_no_root_below_one(&self) -> bool {
        let reversed = Self(self.0.iter().rev().cloned().collect());
        !self.0[0].is_zero() && reversed.shifted(&Rational::ONE).has_no_root_above_zero()
    }

    /// Walks from `start`, which is no root, in a `direction` of 1 or −1.
    fn side(&self, start: &Rational, direction: i64, work: &Work) -> Side {
        let (two, gain) = (Rational::from(2), Rational::from(GAIN));
        let shortest = &(&start.abs() + &Rational::ONE) / &(1_i64 << PRECISION).into();
        let (mut from, mut step) = (start.clone(), Rational::from(direction));
        for _ in 0..STEPS {
            let far = &from + &step;
            let to = simplest_between(&(&from + &(&step / &two)), &far);
            let along = self.along(&from, &(&to - &from), work);
            if along.has_no_root_above_zero() {
                return Side::NoRoot;
            } else if along.has_no_root_below_one() {
                (from, step) = (to, &step * &two);
            } else if (&step * &gain).abs() <= (&from - start).abs() || work.is_exhausted() {
                return Side::Root(from, to);
            } else if step.abs() < shortest {
                return Side::Root(start.clone(), start.clone());
            } else {
                step = &step / &two;
            }
        }
        Side::Root(from.clone(), from)
    }
}

/// What came of a comparison.
#[derive(PartialEq, Eq)]
pub(super) enum Exclusion {
    /// It has several variables, or the model is on a root.
    DoesNotApply,
    Done,
    /// The model is as near to a root as it is worth going.
    Stalled,
}

/// Rules out the stretch around the model in which `comparison` does not have its `truth`. Of the
/// points beyond, the search tries first the greater if it `goes_up`.
pub(super) fn exclude(
    context: &mut Context<'_>,
    view: &View<'_>,
    (comparison, truth): (Term, bool),
    goes_up: bool,
    lemmas: &mut Lemmas,
) -> Exclusion {
    let terms = context.terms();
    let (op, sides) = (terms.op(comparison), terms.arguments(comparison));
    let form = Linear::difference(terms, sides[0], sides[1]);
    let Some((x, p)) = Coefficients::of(&view.products.expand(&form)) else {
        return Exclusion::DoesNotApply;
    };
    let start = view.leaf(x);
    let sign = p.sign_at(&start);
    if sign.is_eq() || view.products.get(x).is_some() {
        return Exclusion::DoesNotApply;
    }
    let [below, above] = [-1, 1].map(|direction| match p.side(&start, direction, terms.work()) {
        Side::NoRoot => None,
        Side::Root(end, beyond) => Some([end, beyond]),
    });
    if [&below, &above].into_iter().flatten().any(|it| it[0] == start) && terms.sort_of(x) != Sort::INT {
        return Exclusion::Stalled;
    }
    let variable = Linear::of(terms, x);
    let ends = [&below, &above].map(|side| side.as_ref().map(|it| &it[0]));
    lemmas.positive_between(terms, &signed(form, sign), x, ends);

    let is_wanted = |sign: Ordering| match op {
        Op::Le => sign.is_le() == truth,
        Op::Ge => sign.is_ge() == truth,
        _ => sign.is_eq() == truth,
    };
    let mut sides = [(below, Ordering::Greater), (above, Ordering::Less)];
    if !goes_up {
        sides.reverse();
    }
    for (beyond, sign) in sides.into_iter().filter_map(|(side, sign)| Some((side?, sign))) {
        if is_wanted(p.sign_at(&beyond[1])) {
            let bound = signed(minus(&variable, &beyond[1]), sign).at_most_zero(context.terms());
            context.split_on(bound);
        }
    }
    Exclusion::Done
}
