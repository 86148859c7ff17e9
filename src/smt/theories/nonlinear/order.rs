//! Lemmas about two products: that multiplication is monotone.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::lemma::{minus, signed};
use super::products::Product;
use super::refinement::Round;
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
                lemmas.not_negative(terms, [&minus(&gap, &Rational::ONE), &signed(z.clone(), sign)]);
            } else if rise <= Rational::ZERO {
                lemmas.positive(terms, [&gap, &signed(z.clone(), sign)]);
            }
        }
    }
}

/// For `x·y` and `u·v` where `|x| ≤ |u|` and `|y| ≤ |v|`, and the model has `|x·y| > |u·v|`: the two
/// steps by way of `u·y`.
pub(super) fn by_magnitude(terms: &mut Terms, round: &mut Round<'_, '_>) {
    let Round { view, lemmas, .. } = round;
    let sized = |product: &Product| {
        let factors = product.factors.each_ref().map(|it| {
            let value = view.value(&it.form);
            (value.abs(), signed(it.form.clone(), value.cmp(&Rational::ZERO)))
        });
        (factors, view.leaf(product.term).abs())
    };
    let others = view.needed.iter().take(STRANGERS).map(|it| sized(it)).collect_vec();
    for own in view.wrong.iter().take(STRANGERS).map(|it| sized(it)) {
        terms.work().spend(Phase::Nonlinear, others.len());
        let pairs = others.iter().flat_map(|other| [(&own, other), (other, &own)]);
        let found = pairs.cartesian_product(0..2).find(|((small, large), first)| {
            small.1 > large.1 && small.0[0].0 <= large.0[*first].0 && small.0[1].0 <= large.0[1 - first].0
        });
        let Some(((small, large), first)) = found else { continue };
        let ([(_, x), (_, y)], u, v) = (&small.0, &large.0[first].1, &large.0[1 - first].1);
        for (greater, less, factor) in [(u, x, y), (v, y, u)] {
            let parts = greater.summands.iter().cloned();
            let gap = Linear::sum(terms, parts.chain(less.scaled(&-&Rational::ONE).summands));
            if !gap.summands.is_empty() {
                lemmas.not_negative(terms, [&gap, factor]);
            }
        }
    }
}
