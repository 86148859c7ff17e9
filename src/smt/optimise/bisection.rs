//! Minimising a sum, by guessing a bound on it. Read [`Bisection::guess`] first.
//!
//! A bound that is refuted shows how low the sum cannot go. Until there is one the guesses gallop,
//! and after that they bisect. Neither would end over the reals, so each refuted guess is followed by
//! a search for any better model, and the least value in a model's region is guessed too.

use super::objective::is_discrete;
use super::region::Region;
use super::{Cost, Extended};
use crate::smt::rewrite::not;
use crate::smt::term::{Linear, simplest_between};
use crate::smt::theories::arith::Infimum;
use crate::smt::{Model, Rational, Term, Terms};

/// A sum that has improved this often in regions that were partial is taken to have no minimum that
/// can be shown. Galloping has then passed 2^512.
const PARTIAL_ROUNDS: u32 = 260;
/// Or until the best has this [cost](Rational::cost): its digits may double with each model.
const LONGEST: usize = 512;

#[derive(Debug)]
pub(super) struct Bisection {
    sum: Linear,
    is_discrete: bool,
    /// The formulas that a region must keep true, if they are known.
    formulas: Option<Vec<Term>>,
    lower: Extended,
    /// The number that the least cost so far is, or is next to.
    best: Option<Rational>,
    /// A value that the best model's region suggests.
    nearby: Option<Rational>,
    /// How far below the best to guess, while there is no lower bound.
    stride: Rational,
    /// The bound that was last guessed.
    guessed: Option<Rational>,
    /// The last guess was refuted.
    is_cautious: bool,
    partial_rounds: u32,
}

impl Bisection {
    pub(super) fn new(terms: &Terms, sum: Linear, formulas: Option<Vec<Term>>) -> Self {
        Self {
            is_discrete: is_discrete(terms, &sum),
            sum,
            formulas,
            lower: Extended::NegativeInfinity,
            best: None,
            nearby: None,
            stride: Rational::ZERO,
            guessed: None,
            is_cautious: false,
            partial_rounds: 0,
        }
    }

    pub(super) fn lower(&self) -> &Extended {
        &self.lower
    }

    pub(super) fn is_hopeless(&self) -> bool {
        let must_end = self.is_discrete && self.lower != Extended::NegativeInfinity;
        let is_long = self.best.as_ref().is_some_and(|it| it.cost() > LONGEST);
        (self.partial_rounds > PARTIAL_ROUNDS || is_long && self.partial_rounds > 1) && !must_end
    }

    fn value(&self, terms: &Terms, model: &Model) -> Option<Rational> {
        let leaves: Vec<Term> = self.sum.summands.iter().map(|summand| summand.0).collect();
        let mut total = Rational::ZERO;
        for (value, (_, k)) in model.try_evaluate(terms, &leaves).iter().zip(&self.sum.summands) {
            total.add_product(k, value.as_ref()?.as_number()?);
        }
        Some(total)
    }

    pub(super) fn cost(&self, terms: &Terms, model: &Model) -> Cost {
        let plain = Cost::plain(self.value(terms, model));
        let around = |formulas: &Vec<Term>| Region::around(terms, model, formulas, &self.sum);
        let Some(region) = self.formulas.as_ref().and_then(around) else {
            return Cost { is_partial: true, ..plain };
        };
        let plain = Cost { is_partial: region.is_partial(), ..plain };
        // The region has a point whose integers are whole, so it has such points all along any ray.
        let relaxed = match region.infimum(terms, &self.sum, false) {
            None => return plain,
            Some(Infimum::Unbounded) => return Cost { value: Extended::NegativeInfinity, ..plain },
            Some(relaxed) => relaxed,
        };
        let (value, is_attained) = match relaxed {
            Infimum::At { value, is_attained, .. } if self.is_discrete => {
                let above = &value.floor() + &Rational::ONE;
                (if is_attained { value.ceil() } else { above }, true)
            }
            Infimum::At { value, is_attained, is_whole: true } => (value, is_attained),
            _ => match region.infimum(terms, &self.sum, true) {
                Some(Infimum::At { value, is_attained, .. }) => (value, is_attained),
                _ => return plain,
            },
        };
        if is_attained {
            Cost { nearby: Some(value), ..plain }
        } else {
            Cost { value: Extended::Above(value), ..plain }
        }
    }

    /// Takes note of the least `cost` so far. Returns the bound that a better model keeps.
    pub(super) fn improve(&mut self, terms: &mut Terms, cost: &Cost) -> Option<Term> {
        let best = cost.value.number()?;
        if let Some(before) = self.best.replace(best.clone()) {
            let longer = &self.stride * &Rational::from(4);
            self.stride = longer.max((&before - best).ceil()).max(Rational::ONE);
        }
        (self.nearby, self.is_cautious) = (cost.nearby.clone(), false);
        self.partial_rounds += u32::from(cost.is_partial);
        Some(match cost.value {
            Extended::Above(_) => self.excess(best).at_most_zero(terms),
            _ => {
                let is_no_better = self.excess(best).at_least_zero(terms);
                not(terms, is_no_better)
            }
        })
    }

    /// A bound that would be a good step down, if there is one.
    pub(super) fn guess(&mut self, terms: &mut Terms) -> Option<Term> {
        let best = self.best.as_ref()?;
        let bold = match self.lower.number() {
            _ if self.is_cautious => None,
            Some(lower) => Some(self.between(lower, best)),
            None => Some(best - &self.stride),
        };
        let is_open = |it: &Rational| it < best && Extended::Exactly(it.clone()) >= self.lower;
        self.guessed = bold.into_iter().chain(self.nearby.clone()).filter(is_open).min();
        Some(self.excess(self.guessed.as_ref()?).at_most_zero(terms))
    }

    pub(super) fn refuted(&mut self) {
        let bound = self.guessed.take().expect("a bound was guessed");
        self.is_cautious = true;
        self.lower = if self.is_discrete {
            Extended::Exactly(&bound + &Rational::ONE)
        } else {
            Extended::Above(bound)
        };
    }

    /// The bounds by which the sum has the value that it has in `model`.
    pub(super) fn fix(&self, terms: &mut Terms, model: &Model) -> Vec<Term> {
        let excess = self.value(terms, model).map(|value| self.excess(&value));
        excess
            .into_iter()
            .flat_map(|it| [it.at_most_zero(terms), it.at_least_zero(terms)])
            .collect()
    }

    fn excess(&self, over: &Rational) -> Linear {
        Linear { summands: self.sum.summands.clone(), constant: -over }
    }

    /// About halfway: whole if that is near enough, and otherwise simple.
    fn between(&self, lower: &Rational, upper: &Rational) -> Rational {
        let middle = &(lower + upper) / &Rational::from(2);
        if self.is_discrete || middle.floor() > *lower {
            return middle.floor();
        }
        // Models close in on an optimum that no region shows. It is soon the simplest number near them.
        let margin = &(upper - lower) / &Rational::from(4);
        let top = if self.partial_rounds % 4 == 3 { upper.clone() } else { upper - &margin };
        simplest_between(&(lower + &margin), &top)
    }
}
