//! Lemmas about two products: that multiplication is monotone.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::lemma::{minus, signed};
use super::products::Product;
use super::refinement::Round;
use super::view::View;
use crate::smt::term::{Linear, Phase};
use crate::smt::{Rational, Term, Terms};

/// The most products that one is compared with when they have no factor in common.
const STRANGERS: usize = 64;

/// For `x·z` and `y·z` that the model has in the wrong order: the sign of `(x − y)·z`. Only those
/// whose `x` and `y` are next to each other in the model are compared.
pub(super) fn with_common_factor(terms: &mut Terms, round: &mut Round<'_, '_>) {
    let Round { view, lemmas, .. } = round;
    let mut groups: BTreeMap<Term, Vec<(Rational, Term, &Product)>> = BTreeMap::new();
    for product in &view.wrong {
        product.factors.iter().for_each(|it| _ = groups.entry(it.term).or_default());
    }
    for (product, (own, other)) in view.needed.iter().cartesian_product([(0, 1), (1, 0)]) {
        if let Some(group) = groups.get_mut(&product.factors[own].term) {
            let other = &product.factors[other];
            group.push((view.value(&other.form), other.term, product));
        }
    }
    for (common, mut group) in groups {
        terms.work().spend(Phase::Nonlinear, 4 * group.len());
        group.sort_by(|a, b| (&a.0, a.1).cmp(&(&b.0, b.1)));
        let z = Linear::of(terms, common);
        let factor = view.value(&z);
        let sign = factor.cmp(&Rational::ZERO);
        for (low, high) in group.iter().tuple_windows().filter(|_| sign.is_ne()) {
            let rise = &view.leaf(high.2.term) - &view.leaf(low.2.term);
            let (gap, rise) = (Linear::difference(terms, high.1, low.1), &rise / &factor);
            if low.0 == high.0 {
                if !rise.is_zero() {
                    lemmas.zero(terms, [&gap, &z]);
                }
            } else if gap.is_whole(terms) && rise < Rational::ONE {
                lemmas
                    .not_negative(terms, [&minus(&gap, &Rational::ONE), &signed(z.clone(), sign)]);
            } else if rise <= Rational::ZERO {
                lemmas.positive(terms, [&gap, &signed(z.clone(), sign)]);
            }
        }
    }
}

/// A product, as far as sizes go.
struct Magnitude {
    /// Each factor with the sign that makes it at least 0, and its value then.
    factors: [(Linear, Rational); 2],
    value: Rational,
}

impl Magnitude {
    fn of(view: &View<'_>, product: &Product) -> Self {
        let factors = product.factors.each_ref().map(|it| {
            let value = view.value(&it.form);
            (signed(it.form.clone(), value.cmp(&Rational::ZERO)), value.abs())
        });
        Self { factors, value: view.leaf(product.term).abs() }
    }

    /// If its factors are at most those of `other`, and its value is not less where it should be:
    /// the place of the factor of `other` that goes with its first.
    fn outruns(&self, other: &Self) -> Option<usize> {
        let [x, y] = self.factors.each_ref().map(|it| &it.1);
        let first =
            (0..2).find(|&it| *x <= other.factors[it].1 && *y <= other.factors[1 - it].1)?;
        let is_less = || x * y < &other.factors[0].1 * &other.factors[1].1;
        (self.value > other.value || self.value == other.value && is_less()).then_some(first)
    }
}

/// For `x·y` and `u·v` where `|x| ≤ |u|` and `|y| ≤ |v|`, and the model has them in the wrong order:
/// the two steps by way of `u·y`.
pub(super) fn by_magnitude(terms: &mut Terms, round: &mut Round<'_, '_>) {
    let Round { view, lemmas, .. } = round;
    let [wrong, others] = [&view.wrong, &view.needed]
        .map(|all| all.iter().take(STRANGERS).map(|it| Magnitude::of(view, it)).collect_vec());
    for own in &wrong {
        terms.work().spend(Phase::Nonlinear, others.len());
        let mut pairs = others.iter().flat_map(|other| [(own, other), (other, own)]);
        let found = pairs.find_map(|(small, large)| Some((small, large, small.outruns(large)?)));
        let Some((small, large, first)) = found else { continue };
        let ([x, y], u, v) = (&small.factors, &large.factors[first], &large.factors[1 - first]);
        for (greater, less, factor) in [(u, x, y), (v, y, u)] {
            let negated = signed(less.0.clone(), Ordering::Less).summands;
            let gap = Linear::sum(terms, greater.0.summands.iter().cloned().chain(negated));
            if greater.1 > less.1 && !factor.1.is_zero() {
                lemmas.positive(terms, [&gap, &factor.0]);
            } else if !gap.summands.is_empty() {
                lemmas.not_negative(terms, [&gap, &factor.0]);
            }
        }
    }
}
