//! Lemmas that multiply an inequality of the problem by a variable's distance from its bound.
//!
//! From `x + y ≤ n` and `z ≥ 1` comes `x·z + y·z − x − y ≤ n·z − n`, which is linear in the monomials
//! (Sherali and Adams's reformulation). A multiple is tried only if it has a wrong monomial.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::intervals::Intervals;
use super::lemma::{minus, signed};
use super::polynomial::{Monomial, quotient};
use super::refinement::Round;
use super::view::{Constraint, View};
use crate::smt::term::{Linear, Phase};
use crate::smt::{Rational, Term, Terms};

/// The most multiples that a round tries, and that it adds.
const TRIED: usize = 2000;
const ADDED: usize = 32;

/// The monomials of the wrong products.
pub(super) fn wrong_monomials(view: &View<'_>) -> Vec<Monomial> {
    let all = view.wrong.iter().flat_map(|it| it.expansion.iter()).map(|it| it.0);
    all.filter(|it| it.len() > 1).unique().cloned().collect()
}

/// Adds the multiples that the model breaks, and that bring at most so many `new` monomials.
pub(super) fn refute(
    terms: &mut Terms,
    round: &mut Round<'_, '_>,
    constraints: &[Constraint],
    new: usize,
) {
    let Round { view, intervals, lemmas } = round;
    let mut having: FxHashMap<&[Term], Vec<usize>> = FxHashMap::default();
    for (place, constraint) in constraints.iter().enumerate() {
        if !constraint.is_equation && constraint.form.summands.len() > 1 {
            constraint.polynomial.iter().for_each(|it| having.entry(it.0).or_default().push(place));
        }
    }
    let (mut tried, start) = (FxHashSet::default(), lemmas.count());
    for monomial in wrong_monomials(view) {
        for &z in monomial.iter().dedup() {
            let rest = quotient(&monomial, &[z]).unwrap_or_default();
            for &place in having.get(&rest[..]).into_iter().flatten() {
                let Constraint { form, polynomial, .. } = &constraints[place];
                if tried.len() >= TRIED
                    || lemmas.count() >= start + ADDED
                    || !terms.work().afford(Phase::Nonlinear, 4 * polynomial.len())
                {
                    return;
                }
                if !tried.insert((place, z)) {
                    continue;
                }
                for distance in distances(terms, (view, intervals), z) {
                    let (value, missing) =
                        view.estimate(&polynomial.times(&view.products.expand(&distance)));
                    if value.is_negative() && missing <= new {
                        lemmas.not_negative(terms, [form, &distance]);
                        break;
                    }
                }
            }
        }
    }
}

/// Sums that are at least 0 in the model: `z` or `−z`, and how far `z` is from each of its bounds.
fn distances(terms: &Terms, (view, intervals): (&View<'_>, &Intervals), z: Term) -> Vec<Linear> {
    let (form, [lower, upper]) = (Linear::of(terms, z), intervals.inner(z));
    let above = lower.map(|it| minus(&form, &it));
    let below = upper.map(|it| minus(&form, &it).scaled(&-&Rational::ONE));
    let size = signed(form, view.leaf(z).cmp(&Rational::ZERO));
    [size].into_iter().chain(above).chain(below).dedup().collect()
}
