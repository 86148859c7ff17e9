//! Equations and comparisons, and solving an equation for a constant.

use dashu_int::UBig;

use super::{Polynomial, WordBuilder, ones};
use crate::smt::rewrite::{and, equal, ite, not};
use crate::smt::{BitOp, Op, Sort, Term, Terms};

/// How many times over an equation may be split into others.
const SPLITS: u32 = 4;

impl WordBuilder<'_> {
    pub(super) fn equal(&mut self, x: Term, y: Term) -> Term {
        self.equation(x, y, SPLITS)
    }

    fn equation(&mut self, x: Term, y: Term, splits: u32) -> Term {
        if self.width(x) == 1 {
            let [p, q] = [x, y].map(|it| self.as_formula(it));
            return equal(self.terms, p, q);
        }
        let [x, y] = self.cancelled(x, y);
        let (x, y) = if self.number(x).is_some() { (y, x) } else { (x, y) };
        let is_literal = |it: &Self, term| it.number(term).is_some();
        let is_cut = |it: &Self, term| {
            matches!(
                it.terms.op(term),
                Op::BitLiteral(_) | Op::Bits(BitOp::Concat | BitOp::Extract(..))
            )
        };
        let has_literal = is_literal(self, y);
        match (self.terms.op(x), self.terms.arguments(x)) {
            _ if x == y => Term::TRUE,
            (Op::BitLiteral(_), _) => Term::FALSE,
            _ if splits == 0 => equal(self.terms, x, y),
            _ if self.pieces(x).len() > 1 && is_cut(self, y)
                || self.pieces(y).len() > 1 && is_cut(self, x) =>
            {
                let pairs = self.aligned(x, y).into_iter();
                let parts = pairs.map(|[a, b]| self.equation(a, b, splits - 1)).collect();
                and(self.terms, parts)
            }
            (Op::Ite, &[test, a, b])
                if has_literal && (is_literal(self, a) || is_literal(self, b)) =>
            {
                let [p, q] = [a, b].map(|it| self.equation(it, y, splits - 1));
                ite(self.terms, test, p, q)
            }
            (Op::Bits(BitOp::Xor), &[a, b]) if self.uniform(y) == Some(false) => {
                self.equation(a, b, splits - 1)
            }
            (op @ Op::Bits(BitOp::SignExtend(_)), &[a]) if self.terms.op(y) == op => {
                self.equation(a, self.terms.arguments(y)[0], splits - 1)
            }
            _ => equal(self.terms, x, y),
        }
    }

    /// The sides of an equation that says what `x = y` does, without what the two have in common.
    fn cancelled(&mut self, x: Term, y: Term) -> [Term; 2] {
        let is_sum = |term: Term| {
            use BitOp::{Add, Mul, Not, Sub};
            matches!(self.terms.op(term), Op::Bits(Add | Sub | Mul | Not))
        };
        if !is_sum(x) && !is_sum(y) {
            return [x, y];
        }
        let (p, q) = (self.form(x), self.form(y));
        let mut zero = p.minus(&q);
        if let Some((expanded, _)) = self.expanded(&zero).filter(|it| it.0.monomials.is_empty()) {
            return [self.literal(zero.width, expanded.constant), self.zeros(zero.width)];
        }
        let is_shorter = match &zero.monomials[..] {
            [(_, coefficient)] if zero.is_simple() => {
                let inverse = zero.inverse(coefficient);
                zero = zero.scaled(inverse.as_ref().unwrap_or(&UBig::ONE));
                inverse.is_some()
            }
            [(_, a), (_, b)] => zero.constant.is_zero() && *a == zero.negated(b),
            _ => false,
        };
        if !is_shorter && zero.monomials.len() == p.monomials.len() + q.monomials.len() {
            return [x, y];
        }
        let left = zero.monomials.iter().filter(|it| !zero.is_negative(&it.1)).cloned();
        let left = Polynomial::sum(zero.width, left);
        [left.minus(&zero), left].map(|side| self.spelled(side))
    }

    pub(super) fn below(&mut self, x: Term, y: Term) -> Term {
        match (self.number(x), self.number(y), self.uniform(x), self.uniform(y)) {
            (Some(a), Some(b), ..) => {
                if a < b {
                    Term::TRUE
                } else {
                    Term::FALSE
                }
            }
            (_, _, Some(true), _) | (.., Some(false)) => Term::FALSE,
            _ if x == y => Term::FALSE,
            (_, _, Some(false), _) | (.., Some(true)) => {
                let same = self.equal(x, y);
                not(self.terms, same)
            }
            (_, Some(b), ..) if b.is_one() => {
                let zero = self.zeros(self.width(x));
                self.equal(x, zero)
            }
            _ => self.plain(BitOp::Ult, &[x, y]),
        }
    }

    pub(super) fn below_signed(&mut self, x: Term, y: Term) -> Term {
        let [p, q] = [x, y].map(|it| self.is_negative(it));
        match (p, q) {
            _ if x == y => Term::FALSE,
            _ if p == q => self.below(x, y),
            _ if p.max(q) <= Term::FALSE || self.uniform(y) == Some(false) => p,
            _ => self.plain(BitOp::Slt, &[x, y]),
        }
    }

    /// A constant for which `is_free` holds, and a term that it equals where `atom` has `value`.
    pub(super) fn solve(
        &mut self,
        (atom, value): (Term, bool),
        is_free: impl Fn(&Terms, Term) -> bool,
    ) -> Option<(Term, Term)> {
        if let Some([test, p, q]) = self.parts(Op::Ite, atom).filter(|_| value) {
            return self.solve_cases(test, [p, q], is_free);
        }
        let [x, y] = self.parts(Op::Eq, atom)?;
        let cases = match self.terms.width_of(x) {
            Some(1) => vec![(atom, Term::TRUE)],
            Some(_) if value => return self.solve_sum(x, y, is_free),
            None if self.terms.sort_of(x) == Sort::BOOL => vec![(y, x), (x, y)],
            _ => return None,
        };
        cases.into_iter().find_map(|(side, other)| {
            let denied = self.parts(Op::Not, side).map(|[inner]| inner);
            let side = denied.unwrap_or(side);
            self.parts(Op::Eq, side).filter(|&[a, _]| self.terms.width_of(a) == Some(1))?;
            let bit = Some(self.as_bit(side)).filter(|&bit| is_free(self.terms, bit))?;
            let other = if denied.is_none() == value { other } else { not(self.terms, other) };
            Some((bit, self.as_bit(other)))
        })
    }

    /// `ite(test, x = a, x = b)` is `x = ite(test, a, b)`.
    fn solve_cases(
        &mut self,
        test: Term,
        cases: [Term; 2],
        is_free: impl Fn(&Terms, Term) -> bool,
    ) -> Option<(Term, Term)> {
        let [p, q] = [self.parts::<2>(Op::Eq, cases[0])?, self.parts(Op::Eq, cases[1])?];
        let is_word = |it: Term| self.terms.width_of(it).is_some();
        let x =
            p.into_iter().find(|&it| q.contains(&it) && is_word(it) && is_free(self.terms, it))?;
        let [a, b] = [p, q].map(|[left, right]| if left == x { right } else { left });
        Some((x, self.ite(test, a, b)))
    }

    /// Only a coefficient of 1 or −1 is divided by, since any other would make a multiplier.
    fn solve_sum(
        &mut self,
        x: Term,
        y: Term,
        is_free: impl Fn(&Terms, Term) -> bool,
    ) -> Option<(Term, Term)> {
        let zero = self.form(x).minus(&self.form(y));
        let (factors, sign) = zero.monomials.iter().rev().find(|(factors, coefficient)| {
            (coefficient.is_one() || *coefficient == ones(zero.width))
                && factors.len() == 1
                && is_free(self.terms, factors[0])
                && zero.leaves().filter(|&leaf| leaf == factors[0]).count() == 1
        })?;
        let body = Polynomial::leaf(zero.width, factors[0]).minus(&zero.scaled(sign));
        Some((factors[0], self.spelled(body)))
    }
}
