//! Lemmas about one product `x·y`: that `(x − a)·(y − b)` has the sign of its factors.
//!
//! That is a plane which touches the product along `x = a` and `y = b`. At `a = b = 0` it gives the
//! rules of signs; at the factors' bounds, McCormick's envelope; and near the model, a tangent.

use std::cmp::Ordering;

use itertools::iproduct;

use super::intervals::Intervals;
use super::lemma::{Lemmas, minus, signed};
use super::products::Product;
use super::rounding::simplest_between;
use super::view::View;
use crate::smt::{Rational, Terms};

/// A tangent is at most this many bits finer than the values of the factors are large.
const PRECISION: usize = 40;

/// The rule of signs that the model breaks at `product`, if any.
pub(super) fn sign(terms: &mut Terms, view: &View<'_>, product: &Product, lemmas: &mut Lemmas) {
    let [s, t] = view.point(product).map(|it| it.cmp(&Rational::ZERO));
    let [x, y] = product.factors.each_ref().map(|it| &it.form);
    let found = view.leaf(product.term).cmp(&Rational::ZERO);
    if found as i8 == s as i8 * t as i8 {
    } else if product.is_square() && found.is_lt() {
        lemmas.not_negative(terms, [x, x]);
    } else if s.is_eq() || t.is_eq() {
        lemmas.zero(terms, if s.is_eq() { [x, y] } else { [y, x] });
    } else {
        lemmas.positive(terms, [&signed(x.clone(), s), &signed(y.clone(), t)]);
    }
}

/// The planes at 0 and at the bounds of the factors that the model is on the wrong side of.
pub(super) fn envelope(
    terms: &mut Terms,
    (view, intervals): (&View<'_>, &Intervals),
    product: &Product,
    lemmas: &mut Lemmas,
) {
    let point = view.point(product);
    let [xs, ys] = [0, 1].map(|place| {
        let ends = intervals.of(product.factors[place].term);
        let end = |(end, side): (Option<&super::intervals::End>, Ordering)| match end {
            Some(end) => Some((end.value.clone(), side)),
            None => (point[place].cmp(&Rational::ZERO) != side.reverse())
                .then_some((Rational::ZERO, side)),
        };
        ends.into_iter().zip([Ordering::Greater, Ordering::Less]).filter_map(end).collect::<Vec<_>>()
    });
    for (a, b) in iproduct!(&xs, &ys) {
        plane(terms, view, product, [a, b], lemmas);
    }
}

/// A plane at a simple point that is near enough to the model to cut it off. `false` if that would
/// take too many digits.
pub(super) fn tangent(
    terms: &mut Terms,
    view: &View<'_>,
    product: &Product,
    lemmas: &mut Lemmas,
) -> bool {
    let ([a, b], error) = (view.point(product), view.error(product));
    let sides = [Ordering::Greater, if error.is_negative() { Ordering::Greater } else { Ordering::Less }];
    let is_whole = product.factors.each_ref().map(|it| it.form.is_whole(terms));
    let (mut share, half) = (Rational::ONE, &Rational::ONE / &Rational::from(2));
    for bits in 0.. {
        let near = |value: &Rational, side: Ordering, is_whole: bool| {
            let reach = &(&value.abs() * &share) * &Rational::from(side as i64);
            let reach = if is_whole { &reach.abs().floor() * &Rational::from(side as i64) } else { reach };
            (simplest_between(value, &(value - &reach)), side)
        };
        let corner = [near(&a, sides[0], is_whole[0]), near(&b, sides[1], is_whole[1])];
        let slack = (&(&a - &corner[0].0) * &(&b - &corner[1].0)).abs();
        if slack <= &error.abs() * &half {
            plane(terms, view, product, [&corner[0], &corner[1]], lemmas);
            if super::knob("BOTH", 1) == 1 && !product.is_square() {
                let [x, y] = [0, 1].map(|place| {
                    signed(minus(&product.factors[place].form, &corner[place].0), corner[place].1.reverse())
                });
                lemmas.not_negative(terms, [&x, &y]);
            }
            return true;
        } else if bits > PRECISION && is_whole == [false; 2] {
            break;
        }
        share = &share * &half;
    }
    false
}

/// The lemma for factors that are each on one side of a number, if the model breaks it.
fn plane(
    terms: &mut Terms,
    view: &View<'_>,
    product: &Product,
    corner: [&(Rational, Ordering); 2],
    lemmas: &mut Lemmas,
) {
    let [x, y] = [0, 1].map(|place| {
        signed(minus(&product.factors[place].form, &corner[place].0), corner[place].1)
    });
    let error = view.error(product);
    let error = if corner[0].1 == corner[1].1 { error } else { -&error };
    if (&(&view.value(&x) * &view.value(&y)) + &error).is_negative() {
        lemmas.not_negative(terms, [&x, &y]);
    }
}
