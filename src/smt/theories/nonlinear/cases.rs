//! The way to a true model: where one factor has a known value, a product is linear.
//!
//! | of a factor | the search gets |
//! |---|---|
//! | that is an integer with few values | a lemma for each |
//! | that is any other integer | a lemma for each value in a *window*, and the guess that it is there |
//! | that is a real | a lemma for a simple value near the model's, and the guess that it has that |
//! | that is a bounded integer, in the end | a lemma for each of its bits |

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::intervals::Intervals;
use super::lemma::{Lemmas, minus};
use super::products::{Factor, Product};
use super::rounding::simplest_between;
use super::view::View;
use crate::smt::term::Linear;
use crate::smt::{Context, Op, Rational, Sort, Term, Terms};

/// The most values of an integer that each get a lemma at once.
const FEW: i64 = 4;
/// The most bits of a factor that is blasted.
const BITS: u32 = 64;
/// The largest modulus for whose every residue a factor gets a lemma.
const MODULUS: i64 = 64;

/// The least and the greatest of some integers.
type Range = [Rational; 2];

#[derive(Debug, Default)]
pub(super) struct Cases {
    /// By factor.
    windows: BTreeMap<Term, Range>,
    blasted: FxHashSet<Term>,
}

/// The bounds of an integer `factor`, if it has both.
fn range(context: &Context<'_>, intervals: &Intervals, factor: &Factor) -> Option<Range> {
    let [low, high] = intervals.outer(context, factor.term);
    (context.terms.sort_of(factor.term) == Sort::INT).then_some([low?.value.clone(), high?.value.clone()])
}

/// For each integer in `range`: if `x` is that, `x·y` is that multiple of `y`.
fn each_value(terms: &mut Terms, [x, y]: [&Linear; 2], range: &Range, lemmas: &mut Lemmas) {
    let mut value = range[0].clone();
    while value <= range[1] {
        lemmas.zero(terms, [&minus(x, &value), y]);
        value += &Rational::ONE;
    }
}

/// Each factor of `product`, with the other.
fn either_way(product: &Product) -> [[&Factor; 2]; 2] {
    let [x, y] = &product.factors;
    [[x, y], [y, x]]
}

/// If a factor of `product` has few values: a lemma for each. Returns whether one has.
pub(super) fn exhaust(
    context: &mut Context<'_>,
    intervals: &Intervals,
    product: &Product,
    lemmas: &mut Lemmas,
) -> bool {
    let ranged = |[x, y]: [_; 2]| Some((range(context, intervals, x)?, [x, y]));
    let narrowest = either_way(product).into_iter().filter_map(ranged).min_by_key(|it| &it.0[1] - &it.0[0]);
    let few = narrowest.filter(|it| &it.0[1] - &it.0[0] < FEW.into());
    few.map(|(range, [x, y])| each_value(context.terms(), [&x.form, &y.form], &range, lemmas)).is_some()
}

impl Cases {
    /// Gives a factor of each needed product a window or a value, with its lemmas. Returns the
    /// guesses that the factors are there. `turn` varies the choice from round to round.
    pub(super) fn fix(
        &mut self,
        context: &mut Context<'_>,
        (view, intervals): (&View<'_>, &Intervals),
        turn: u32,
        lemmas: &mut Lemmas,
    ) -> Vec<Term> {
        let mut uses: FxHashMap<Term, usize> = FxHashMap::default();
        view.needed.iter().flat_map(|it| &it.factors).for_each(|it| *uses.entry(it.term).or_default() += 1);
        // The values that the reals are to have, and the products that those decide.
        let mut values: BTreeMap<Term, Rational> = BTreeMap::new();
        let mut guesses = Vec::new();
        for &product in &view.needed {
            let is_wrong = !view.error(product).is_zero();
            if either_way(product).iter().any(|it| range(context, intervals, it[0]).is_some_and(|it| &it[1] - &it[0] < FEW.into())) {
                if is_wrong {
                    exhaust(context, intervals, product, lemmas);
                }
                continue;
            }
            let terms = context.terms();
            let decided = |it: &Factor| {
                let mut parts = it.form.summands.iter();
                parts.try_fold(Rational::ZERO, |sum, (leaf, k)| Some(&sum + &(k * values.get(leaf)?)))
            };
            let cost = |it: &Factor| {
                let is_compound = it.form.summands.len() > 1 || view.products.get(it.term).is_some();
                let is_chosen = decided(it).is_some() || self.windows.contains_key(&it.term);
                let rank = if turn % 2 == 0 { usize::MAX - uses[&it.term] } else { uses[&it.term] };
                (!is_chosen, is_compound, rank)
            };
            let [x, y] = either_way(product).into_iter().min_by_key(|it| cost(it[0])).expect("two ways");
            if terms.sort_of(x.term) == Sort::INT {
                let window = self.widen(intervals.outer(context, x.term).map(|it| it.map(|it| &it.value)), x.term, view.value(&x.form));
                if is_wrong || super::knob("ALLC", 0) == 1 {
                    each_value(context.terms(), [&x.form, &y.form], window, lemmas);
                }
                continue;
            }
            let other = decided(y);
            let value = decided(x).unwrap_or_else(|| {
                let value = simple_near(&view.value(&x.form), intervals.outer(context, x.term).map(|it| it.map(|it| &it.value)), turn);
                guesses.extend(between(context.terms(), &x.form, [&value, &value]));
                values.insert(x.term, value.clone());
                value
            });
            if let Some(other) = other.or_else(|| product.is_square().then(|| value.clone())) {
                values.insert(product.term, &value * &other);
            }
            lemmas.zero(context.terms(), [&minus(&x.form, &value), &y.form]);
        }
        let terms = context.terms();
        for (&factor, [low, high]) in self.windows.iter().filter(|it| uses.contains_key(it.0) || super::knob("ALLW", 1) == 1) {
            guesses.extend(between(terms, &Linear::of(terms, factor), [low, high]));
        }
        guesses
    }

    /// The window of `factor`. It starts as near 0 as the bounds allow, and follows a `value` that
    /// has left it.
    fn widen(&mut self, [lower, upper]: [Option<&Rational>; 2], factor: Term, value: Rational) -> &Range {
        let clamp = |it: Rational| {
            let it = lower.map_or(it.clone(), |lower| it.max(lower.clone()));
            upper.map_or(it.clone(), |upper| it.min(upper.clone()))
        };
        let around = |it: &Rational| [-1, 1].map(|step| clamp(it + &step.into()));
        let window = self.windows.entry(factor).and_modify(|[low, high]| {
            let [least, greatest] = [value.clone().min(low.clone()), value.clone().max(high.clone())];
            if &greatest - &least <= (super::knob("WIDE", 16) as i64).into() {
                [*low, *high] = [least, greatest];
            } else {
                [*low, *high] = around(&value);
            }
        });
        window.or_insert_with(|| around(&clamp(Rational::ZERO)))
    }

    /// Has the windows start again near 0.
    pub(super) fn forget(&mut self) {
        self.windows.clear();
    }

    /// If a factor of `product` is a bounded integer: lemmas that make the product exact, by its bits.
    pub(super) fn blast(
        &mut self,
        context: &mut Context<'_>,
        intervals: &Intervals,
        product: &Product,
        lemmas: &mut Lemmas,
    ) {
        let ranged = |[x, y]: [_; 2]| Some((range(context, intervals, x)?, [x, y]));
        let narrowest = either_way(product).into_iter().filter_map(ranged).min_by_key(|it| &it.0[1] - &it.0[0]);
        let Some((mut range, [x, y])) = narrowest else { return };
        let fits = (&range[1] - &range[0]).to_i64().is_some_and(|it| it >> (super::knob("BITS", 16).min(BITS - 1)) == 0);
        if !fits || !self.blasted.insert(product.term) {
            return;
        }
        let (terms, mut rest, two) = (context.terms(), x.form.clone(), Rational::from(2));
        while &range[1] - &range[0] >= FEW.into() {
            rest = last_digit(terms, [&rest, &y.form], &two, lemmas);
            range = range.map(|end| end.div_euclid(&two));
        }
        each_value(terms, [&rest, &y.form], &range, lemmas);
    }
}

/// For the products in the dividend of `rounding`, a `div` by a small number: lemmas by the residues
/// of their factors.
pub(super) fn residues(terms: &mut Terms, view: &View<'_>, rounding: Term, lemmas: &mut Lemmas) {
    let modulus = terms.numeral(terms.arguments(rounding)[1]).map(Rational::abs);
    let Some(modulus) = modulus.filter(|it| *it <= MODULUS.into()) else { return };
    for product in view.closure(terms, vec![terms.arguments(rounding)[0]]) {
        let is_compound = |it: &[&Factor; 2]| view.products.get(it[0].term).is_some() || it[0].form.summands.len() > 1;
        let [x, y] = either_way(product).into_iter().min_by_key(is_compound).expect("two ways");
        last_digit(terms, [&x.form, &y.form], &modulus, lemmas);
    }
}

/// Lemmas that give `x·y` by `(div x radix)·y`, for each last digit of `x`. Returns that quotient.
fn last_digit(terms: &mut Terms, [x, y]: [&Linear; 2], radix: &Rational, lemmas: &mut Lemmas) -> Linear {
    let sides = [x.to_term(terms, Sort::INT), terms.integer(radix.clone())];
    let rest = terms.make(Op::Div, &sides);
    let digit = Linear::sum(terms, [(sides[0], Rational::ONE), (rest, -radix)]);
    each_value(terms, [&digit, y], &[Rational::ZERO, radix - &Rational::ONE], lemmas);
    Linear::of(terms, rest)
}

/// The two bounds that keep `form` from `low` to `high`.
fn between(terms: &mut Terms, form: &Linear, [low, high]: [&Rational; 2]) -> [Term; 2] {
    [minus(form, low).at_least_zero(terms), minus(form, high).at_most_zero(terms)]
}

/// A simple number near `value` and within its bounds. It is nearer at a later `turn`.
fn simple_near(value: &Rational, [lower, upper]: [Option<&Rational>; 2], turn: u32) -> Rational {
    let reach = &value.abs() / &Rational::from(1 << (turn / 2).min(40));
    let halfway = |end: &Rational| &(value + end) / &Rational::from(2);
    let low = lower.map(halfway).into_iter().fold(value - &reach, Rational::max);
    let high = upper.map(halfway).into_iter().fold(value + &reach, Rational::min);
    simplest_between(&low, &high)
}
