//! The way to a true model: where one factor has a known value, a product is linear.
//!
//! | of a factor | the search gets |
//! |---|---|
//! | that is an integer with few values | a lemma for each |
//! | that is any other integer | a lemma for each value in a *window*, and the guess that it is there |
//! | that is a real | a lemma for a simple value near the model's, and the guess that it has that |

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::intervals::Intervals;
use super::lemma::{Lemmas, minus};
use super::products::{Factor, Product};
use super::refinement::Round;
use super::view::View;
use crate::smt::term::{Linear, simplest_between};
use crate::smt::{Context, Rational, Sort, Term, Terms};

/// The most values of an integer that each get a lemma at once.
pub(super) const FEW: i64 = 4;
/// The widest window.
const WIDEST: i64 = 16;
/// A guess of a real has at most so many significant bits.
const PRECISION: u32 = 40;

/// The least and the greatest of some integers.
type Range = [Rational; 2];
/// The lower and the upper bound of a factor, where it has them.
type Bounds = [Option<Rational>; 2];

#[derive(Debug, Default)]
pub(super) struct Cases {
    /// By factor.
    windows: BTreeMap<Term, Range>,
}

/// The integer factor of `product` that has the fewest values, if one has two bounds: those, and the
/// factors with that one first.
pub(super) fn narrowest<'a>(
    context: &Context<'_>,
    intervals: &Intervals,
    product: &'a Product,
) -> Option<(Range, [&'a Factor; 2])> {
    let ranged = |factors: [&'a Factor; 2]| {
        let [low, high] = intervals.outer(context, factors[0].term);
        (context.terms.sort_of(factors[0].term) == Sort::INT).then_some(([low?, high?], factors))
    };
    product.either_way().into_iter().filter_map(ranged).min_by_key(|it| &it.0[1] - &it.0[0])
}

/// For each integer in `range`: if `x` is that, `x·y` is that multiple of `y`.
pub(super) fn each_value(
    terms: &mut Terms,
    [x, y]: [&Linear; 2],
    range: &Range,
    lemmas: &mut Lemmas,
) {
    let mut value = range[0].clone();
    while value <= range[1] {
        lemmas.zero(terms, [&minus(x, &value), y]);
        value += &Rational::ONE;
    }
}

/// Has a factor of `product` few values? If so, each gets its lemma.
pub(super) fn exhaust(
    context: &mut Context<'_>,
    round: &mut Round<'_, '_>,
    product: &Product,
) -> bool {
    let few =
        narrowest(context, round.intervals, product).filter(|it| &it.0[1] - &it.0[0] < FEW.into());
    let Some((range, [x, y])) = few else { return false };
    each_value(context.terms(), [&x.form, &y.form], &range, round.lemmas);
    true
}

impl Cases {
    /// Gives a factor of each needed product a window or a value, with its lemmas. Returns the
    /// guesses that the factors are there. `turn` varies the choice of factors and of values.
    pub(super) fn fix(
        &mut self,
        context: &mut Context<'_>,
        round: &mut Round<'_, '_>,
        turn: u32,
    ) -> Vec<Term> {
        let view = round.view;
        let uses = view.needed.iter().flat_map(|it| &it.factors).map(|it| it.term).counts();
        // The values that reals are to have, and those that follow for products.
        let (mut values, mut guesses) = (FxHashMap::default(), Vec::new());
        for &product in &view.needed {
            if exhaust(context, round, product) {
                continue;
            }
            let [x, y] = self.choose(view, product, (&uses, &values), turn);
            let (bounds, terms) = (round.intervals.outer(context, x.term), context.terms());
            if terms.sort_of(x.term) == Sort::INT {
                let window = self.window(x.term, bounds, view.value(&x.form));
                if !view.error(product).is_zero() {
                    each_value(terms, [&x.form, &y.form], window, round.lemmas);
                }
                continue;
            }
            let value = decided(&values, x).unwrap_or_else(|| {
                let inner = round.intervals.inner(x.term);
                let value = real_guess(&view.value(&x.form), [bounds, inner], turn);
                guesses.extend(between(terms, &x.form, [&value, &value]));
                values.insert(x.term, value.clone());
                value
            });
            if let Some(other) = decided(&values, y) {
                values.insert(product.term, &value * &other);
            }
            round.lemmas.zero(terms, [&minus(&x.form, &value), &y.form]);
        }
        let terms = context.terms();
        for (&factor, [low, high]) in &self.windows {
            guesses.extend(between(terms, &Linear::of(terms, factor), [low, high]));
        }
        guesses
    }

    /// The factors of `product`, with the one to fix first: one that has a window or one of the `values`
    /// already, or else a variable. Of two, the one with more `uses` or with fewer, by turns.
    fn choose<'a>(
        &self,
        view: &View<'_>,
        product: &'a Product,
        (uses, values): (&HashMap<Term, usize>, &FxHashMap<Term, Rational>),
        turn: u32,
    ) -> [&'a Factor; 2] {
        let cost = |[it, _]: &[&Factor; 2]| {
            let is_chosen = decided(values, it).is_some() || self.windows.contains_key(&it.term);
            let count = uses[&it.term] as isize;
            (
                !is_chosen,
                view.products.is_compound(it),
                if turn.is_multiple_of(2) { -count } else { count },
            )
        };
        product.either_way().into_iter().min_by_key(cost).expect("two ways")
    }

    /// The window of `factor`. It starts as near 0 as the `bounds` allow, and then follows its `value`.
    fn window(&mut self, factor: Term, [lower, upper]: Bounds, value: Rational) -> &Range {
        let clamp = |it: Rational| {
            upper.iter().cloned().fold(lower.iter().cloned().fold(it, Rational::max), Rational::min)
        };
        let around = |it: &Rational| [-1, 1].map(|step| clamp(it + &step.into()));
        let follow = |window: &mut Range| {
            let wider = [(&value).min(&window[0]).clone(), (&value).max(&window[1]).clone()];
            *window = if &wider[1] - &wider[0] <= WIDEST.into() { wider } else { around(&value) };
        };
        self.windows
            .entry(factor)
            .and_modify(follow)
            .or_insert_with(|| around(&clamp(Rational::ZERO)))
    }
}

/// The value that `factor` has by `values`, if they give it one.
fn decided(values: &FxHashMap<Term, Rational>, factor: &Factor) -> Option<Rational> {
    let add = |sum, (leaf, k): &(Term, Rational)| Some(&sum + &(k * values.get(leaf)?));
    values
        .get(&factor.term)
        .cloned()
        .or_else(|| factor.form.summands.iter().try_fold(Rational::ZERO, add))
}

/// The two bounds that keep `form` from `low` to `high`.
fn between(terms: &mut Terms, form: &Linear, [low, high]: [&Rational; 2]) -> [Term; 2] {
    [minus(form, low).at_least_zero(terms), minus(form, high).at_most_zero(terms)]
}

/// What to guess for a real that has `value`, and these outer and inner bounds. Three ways take turns,
/// and two of them get a bit finer each time: anywhere that the problem allows; the simplest number that
/// the splits so far allow; and near the model, among those.
fn real_guess(value: &Rational, [outer, inner]: [Bounds; 2], turn: u32) -> Rational {
    match turn % 3 {
        0 => simple_near(value, outer, turn / 3),
        1 => simple_near(value, inner, 0),
        _ => simple_near(value, inner, turn / 3),
    }
}

/// A simple number that has so many `bits` of `value`, and is nearer to that than to its `bounds`.
fn simple_near(value: &Rational, [lower, upper]: Bounds, bits: u32) -> Rational {
    let reach = &value.abs() / &Rational::from(1 << (bits % PRECISION));
    let halfway = |end: Rational| &(value + &end) / &Rational::from(2);
    let low = lower.map(halfway).into_iter().fold(value - &reach, Rational::max);
    let high = upper.map(halfway).into_iter().fold(value + &reach, Rational::min);
    simplest_between(&low, &high)
}
