//! Lemmas about one product `x·y`: that `(x − a)·(y − b)` has the sign of its factors.
//!
//! That is a plane which touches the product along `x = a` and `y = b`. At `a = b = 0` it gives the
//! rules of signs; at the factors' bounds, McCormick's envelope; and near the model, a tangent.

use std::cmp::Ordering::{self, Greater, Less};

use itertools::{Itertools, iproduct};

use super::lemma::{minus, signed};
use super::products::Product;
use super::refinement::Round;
use crate::smt::term::{Linear, Phase, simplest_between};
use crate::smt::{Rational, Terms};

/// A tangent to a product of reals is at a point with at most so many significant bits.
const PRECISION: usize = 40;

/// A number, and the side of it that a factor is on.
type Cut = (Rational, Ordering);

/// The rule of signs that the model breaks at `product`, if any.
pub(super) fn sign(terms: &mut Terms, round: &mut Round<'_, '_>, product: &Product) {
    let [s, t] = round.view.point(product).map(|it| it.cmp(&Rational::ZERO));
    let [x, y] = product.factors.each_ref().map(|it| &it.form);
    let found = round.view.leaf(product.term).cmp(&Rational::ZERO);
    if found as i8 == s as i8 * t as i8 {
        return;
    }
    if product.is_square() && found.is_lt() {
        round.lemmas.not_negative(terms, [x, x]);
    } else if s.is_eq() || t.is_eq() {
        round.lemmas.zero(terms, if s.is_eq() { [x, y] } else { [y, x] });
    } else {
        round.lemmas.positive(terms, [&signed(x.clone(), s), &signed(y.clone(), t)]);
    }
}

/// The planes at the bounds of the factors that the model is on the wrong side of. In the place of
/// a bound that is missing, 0 may serve.
pub(super) fn envelope(terms: &mut Terms, round: &mut Round<'_, '_>, product: &Product) {
    let (point, error) = (round.view.point(product), round.view.error(product));
    let [xs, ys] = [0, 1].map(|place| {
        let cut = |(bound, side): (Option<Rational>, Ordering)| {
            let is_beyond_zero = point[place].cmp(&Rational::ZERO) != side.reverse();
            Some((bound.or(is_beyond_zero.then_some(Rational::ZERO))?, side))
        };
        let bounds = round.intervals.inner(product.factors[place].term);
        bounds.into_iter().zip([Greater, Less]).filter_map(cut).collect_vec()
    });
    for (a, b) in iproduct!(xs, ys) {
        let is_below = a.1 == b.1;
        let corner = [a, b];
        if is_below == error.is_negative() && slack(&point, &corner) < error.abs() {
            round.lemmas.not_negative(terms, distances(product, &corner).each_ref());
        }
    }
}

/// The plane at a simple point that is near enough to the model to cut it off, unless that would
/// take too many digits. It holds on the far side of that point too.
pub(super) fn tangent(terms: &mut Terms, round: &mut Round<'_, '_>, product: &Product) {
    let (point, error) = (round.view.point(product), round.view.error(product));
    let sides = [Greater, if error.is_negative() { Greater } else { Less }];
    let is_whole = product.factors.each_ref().map(|it| it.form.is_whole(terms));
    let (mut reaches, two) = (point.each_ref().map(Rational::abs), Rational::from(2));
    for _ in 0..if is_whole == [false; 2] { PRECISION } else { usize::MAX } {
        let corner = [0, 1].map(|place| {
            let reach =
                if is_whole[place] { reaches[place].floor() } else { reaches[place].clone() };
            let far = &point[place] - &(&reach * &Rational::from(sides[place] as i64));
            (simplest_between(&point[place], &far), sides[place])
        });
        if &slack(&point, &corner) * &two <= error.abs() {
            let distances = distances(product, &corner);
            round.lemmas.not_negative(terms, distances.each_ref());
            if !product.is_square() {
                round.lemmas.not_negative(terms, distances.map(|it| signed(it, Less)).each_ref());
            }
            return;
        } else if !terms.work().afford(Phase::Nonlinear, 8 * error.cost()) {
            return;
        }
        reaches = reaches.map(|it| &it / &two);
    }
}

/// How far the plane at `corner` is from the product, at `point`.
fn slack(point: &[Rational; 2], corner: &[Cut; 2]) -> Rational {
    (&(&point[0] - &corner[0].0) * &(&point[1] - &corner[1].0)).abs()
}

/// How far each factor of `product` is beyond its cut.
fn distances(product: &Product, corner: &[Cut; 2]) -> [Linear; 2] {
    [0, 1].map(|it| signed(minus(&product.factors[it].form, &corner[it].0), corner[it].1))
}
