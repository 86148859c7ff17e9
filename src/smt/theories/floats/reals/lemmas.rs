//! What ties a float to the real that it is converted to or from. Both conversions are monotone, so
//! a bound on the one is a bound on the other.

use dashu_int::IBig;

use crate::smt::theories::floats::semantics::{Float, finite, literal};
use crate::smt::theories::floats::signature::{Format, Mode, Operator};
use crate::smt::{Op, Rational, Term, Terms};

/// A float and a real, one of which is a conversion of the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conversion {
    pub(super) float: Term,
    pub(super) real: Term,
    pub(super) format: Format,
    /// The mode by which the real is rounded. `None` if it is `fp.to_real` of the float.
    pub(super) mode: Option<Term>,
}

fn implies(terms: &mut Terms, condition: Term, consequence: Term) -> Term {
    terms.make(Op::Implies, &[condition, consequence])
}

fn bound(terms: &mut Terms, op: Op, real: Term, limit: Rational) -> Term {
    let limit = terms.real(limit);
    terms.make(op, &[real, limit])
}

impl Conversion {
    /// What a real is rounded to is a number, and has its sign. The sign of 0 is positive.
    pub(super) fn sign(self, terms: &mut Terms) -> Term {
        let is_negative = Operator::IsNegative.make(terms, &[self.float]);
        let is_positive = Operator::IsPositive.make(terms, &[self.float]);
        let is_below_zero = bound(terms, Op::Lt, self.real, Rational::ZERO);
        terms.make(Op::Ite, &[is_below_zero, is_negative, is_positive])
    }

    /// What it means for the real that the float is at most the one of this `rank`, and that it is at
    /// least the next. `mode` is the one to say it for. `None` if there are not two such floats.
    pub(super) fn cut(self, terms: &mut Terms, rank: IBig, mode: Mode) -> Option<Term> {
        let [low, high] =
            [rank.clone(), rank + IBig::ONE].map(|it| Float::from_rank(self.format, it));
        if low.is_nan() || high.is_nan() {
            return None;
        }
        let limit = literal(terms, &low);
        let is_low = Operator::Leq.make(terms, &[self.float, limit]);
        let (condition, consequence) = match self.mode {
            None => {
                let below = bound(terms, Op::Le, self.real, low.to_real());
                let above = bound(terms, Op::Ge, self.real, high.to_real());
                (finite(terms, self.float), terms.make(Op::Ite, &[is_low, below, above]))
            }
            Some(term) => {
                let goes_low = self.is_rounded_down_to(terms, [&low, &high], mode);
                let name = Operator::Rounding(mode).make(terms, &[]);
                (terms.make(Op::Eq, &[term, name]), terms.make(Op::Eq, &[is_low, goes_low]))
            }
        };
        Some(implies(terms, condition, consequence))
    }

    /// That `mode` takes the real to `low` or below, and not to its neighbour `high` or above.
    fn is_rounded_down_to(self, terms: &mut Terms, [low, high]: [&Float; 2], mode: Mode) -> Term {
        let goes_low =
            |real: &Rational| Float::from_real(real, self.format, mode).rank() <= low.rank();
        let middle = &(&low.to_real() + &high.to_real()) / &Rational::from(2);
        let threshold = match mode {
            Mode::NearestEven | Mode::NearestAway => middle,
            // A directed mode never rounds to the infinity that it points away from.
            _ if goes_low(&middle) && high.is_infinite() => return Term::TRUE,
            _ if goes_low(&middle) => high.to_real(),
            _ if low.is_infinite() => return Term::FALSE,
            _ => low.to_real(),
        };
        bound(terms, if goes_low(&threshold) { Op::Le } else { Op::Lt }, self.real, threshold)
    }

    /// That the order of the two reals is kept by the two floats, which have one format.
    pub(super) fn order(self, terms: &mut Terms, other: Self) -> Term {
        let of_reals = terms.make(Op::Le, &[self.real, other.real]);
        let of_floats = Operator::Leq.make(terms, &[self.float, other.float]);
        let mut conditions = Vec::new();
        for it in [self, other].into_iter().filter(|it| it.mode.is_none()) {
            conditions.push(finite(terms, it.float));
        }
        // Every mode leaves the value of a float as it is, but two modes may part other reals.
        if let (Some(a), Some(b)) = (self.mode, other.mode) {
            conditions.push(terms.make(Op::Eq, &[a, b]));
        }
        let are_exact = self.mode.or(other.mode).is_none();
        let consequence =
            terms.make(if are_exact { Op::Eq } else { Op::Implies }, &[of_reals, of_floats]);
        let condition = terms.make(Op::And, &conditions);
        implies(terms, condition, consequence)
    }
}
