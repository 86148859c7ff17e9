//! Sums, products and quotients. Read `ring` first.
//!
//! The normal form of a sum or product is its polynomial. But spelling each polynomial out would
//! undo the sharing of partial sums, so the first term to have a polynomial stands for all the
//! others that have it. Invariant: a term has no leaf that its polynomial lacks.

use std::sync::Arc;

use dashu_base::PowerOfTwo;
use dashu_int::UBig;

use super::{Polynomial, WordBuilder, ones};
use crate::smt::{BitOp, Op, Term};

/// `k`, if `number` is two to the power `k`.
fn logarithm(number: &UBig) -> Option<u32> {
    number.trailing_zeros().filter(|_| number.is_power_of_two()).map(|k| k as u32)
}

impl WordBuilder<'_> {
    pub(super) fn negate(&mut self, x: Term) -> Term {
        let zero = self.zeros(self.width(x));
        self.ring(BitOp::Sub, zero, x)
    }

    /// `op` is `Add`, `Sub` or `Mul`.
    pub(super) fn ring(&mut self, op: BitOp, x: Term, y: Term) -> Term {
        if self.width(x) == 1 {
            return self.bitwise(if op == BitOp::Mul { BitOp::And } else { BitOp::Xor }, x, y);
        }
        if let Some(rounded) = (op == BitOp::Mul).then(|| self.rounded_down(x, y)).flatten() {
            return rounded;
        }
        let (p, q) = (self.form(x), self.form(y));
        let form = match op {
            BitOp::Add => p.plus(&q),
            BitOp::Sub => p.minus(&q),
            _ => p.times(&q),
        };
        let has_cancelled = || !form.has_leaves_of(&p) || !form.has_leaves_of(&q);
        if form.is_simple() || form.is_small() && has_cancelled() {
            return self.spelled(form);
        }
        if let Some(&first) = self.forms.first.get(&form) {
            return first;
        }
        if let Some(joined) = (op == BitOp::Add).then(|| self.by_slices(op, x, y)).flatten() {
            return joined;
        }
        let expanded = form.is_small().then(|| self.expanded(&form)).flatten();
        let expanded = expanded.and_then(|(form, is_whole)| is_whole.then_some(form));
        if let Some(&first) = expanded.as_ref().and_then(|it| self.forms.first_expanded.get(it)) {
            return first;
        }
        let term = match (op, self.number(x).cloned(), self.number(y).cloned()) {
            (BitOp::Sub, ..) => self.plain(op, &[x, y]),
            (BitOp::Mul, Some(factor), _) => self.multiple(y, factor),
            (BitOp::Mul, _, Some(factor)) => self.multiple(x, factor),
            _ => self.plain(op, &[x.min(y), x.max(y)]),
        };
        self.forms.first_expanded.extend(expanded.map(|form| (form, term)));
        self.remember(term, form)
    }

    /// `a − a % b`, if the factors are `a / b` and `b`. The divider gives the remainder too.
    fn rounded_down(&mut self, x: Term, y: Term) -> Option<Term> {
        let [a, b] = [[x, y], [y, x]].into_iter().find_map(|[quotient, factor]| {
            self.parts(Op::Bits(BitOp::Udiv), quotient).filter(|&[_, b]| b == factor)
        })?;
        let remainder = self.divide(BitOp::Urem, a, b);
        Some(self.ring(BitOp::Sub, a, remainder))
    }

    fn remember(&mut self, term: Term, form: Polynomial) -> Term {
        if form.is_small() && !form.monomials.is_empty() {
            let form = Arc::new(form);
            if matches!(self.terms.op(term), Op::Bits(BitOp::Add | BitOp::Sub | BitOp::Mul)) {
                self.forms.of_term.entry(term).or_insert_with(|| form.clone());
            }
            self.forms.first.insert(form, term);
        }
        term
    }

    /// The polynomial of `x`. An inverse is `−x − 1`, and a shift to the left is a multiple.
    pub(super) fn form(&self, x: Term) -> Arc<Polynomial> {
        let width = self.width(x);
        let known = |term: Term| match (self.number(term), self.forms.of_term.get(&term)) {
            (Some(number), _) => Arc::new(Polynomial::constant(width, number.clone())),
            (_, Some(form)) => form.clone(),
            _ => Arc::new(Polynomial::leaf(width, term)),
        };
        if let Some([inner]) = self.parts(Op::Bits(BitOp::Not), x) {
            return Arc::new(Polynomial::constant(width, ones(width)).minus(&known(inner)));
        }
        if let Some([high, low]) = self.parts(Op::Bits(BitOp::Concat), x)
            && self.uniform(low) == Some(false)
            && let Some([whole]) =
                self.parts(Op::Bits(BitOp::Extract(self.width(high) - 1, 0)), high)
            && self.width(whole) == width
        {
            let form = known(whole);
            let shifted = form.scaled(&(UBig::ONE << self.width(low) as usize));
            if shifted.has_leaves_of(&form) {
                return Arc::new(shifted);
            }
        }
        known(x)
    }

    /// The term for `form`: the first that had it, or else the sum of its monomials.
    pub(super) fn spelled(&mut self, form: Polynomial) -> Term {
        if let Some(&first) = self.forms.first.get(&form) {
            return first;
        }
        let (width, mut constant) = (form.width, form.constant.clone());
        let mut monomials: Vec<_> = form.monomials.iter().collect();
        monomials.sort_by_key(|it| form.is_negative(&it.1));
        let mut sum = None;
        for (factors, coefficient) in monomials {
            let product =
                factors[1..].iter().fold(factors[0], |a, &b| self.plain(BitOp::Mul, &[a, b]));
            let is_subtracted = form.is_negative(coefficient) && logarithm(coefficient).is_none();
            let factor =
                if is_subtracted { form.negated(coefficient) } else { coefficient.clone() };
            let part = self.multiple(product, factor);
            sum = Some(match (sum, is_subtracted) {
                (None, false) => part,
                (Some(sum), false) => self.plain(BitOp::Add, &[part.min(sum), part.max(sum)]),
                (Some(sum), true) => self.plain(BitOp::Sub, &[sum, part]),
                (None, true) => {
                    let start = self.literal(width, std::mem::take(&mut constant));
                    match self.uniform(start) {
                        Some(true) => self.not(part),
                        _ => self.plain(BitOp::Sub, &[start, part]),
                    }
                }
            });
        }
        let term = match (sum, constant.is_zero(), self.literal(width, constant)) {
            (None, _, constant) => constant,
            (Some(sum), true, _) => sum,
            (Some(sum), false, it) => self.plain(BitOp::Add, &[it.min(sum), it.max(sum)]),
        };
        self.remember(term, form)
    }

    fn multiple(&mut self, x: Term, factor: UBig) -> Term {
        if let Some(count) = logarithm(&factor) {
            return self.shift_by(BitOp::Shl, x, count);
        }
        let factor = self.literal(self.width(x), factor);
        self.plain(BitOp::Mul, &[x.min(factor), x.max(factor)])
    }

    /// `op` is `Udiv` or `Urem`.
    pub(super) fn divide(&mut self, op: BitOp, x: Term, y: Term) -> Term {
        let (width, is_quotient) = (self.width(x), op == BitOp::Udiv);
        match (self.number(x), self.number(y)) {
            (_, Some(b)) if b.is_zero() && is_quotient => self.literal(width, ones(width)),
            (_, Some(b)) if b.is_zero() => x,
            (Some(a), Some(b)) => self.literal(width, if is_quotient { a / b } else { a % b }),
            (_, Some(b)) => match logarithm(b) {
                Some(count) if is_quotient => self.shift_by(BitOp::Lshr, x, count),
                Some(0) => self.zeros(width),
                Some(count) => {
                    let low = self.slice(x, 0, count);
                    self.zero_extend(low, width - count)
                }
                None => self.plain(op, &[x, y]),
            },
            (a, _) if x == y || a.is_some_and(UBig::is_zero) => {
                let zero = self.zeros(width);
                let by_zero = self.equal(y, zero);
                let cases =
                    [ones(width), u8::from(x == y).into()].map(|it| self.literal(width, it));
                if is_quotient { self.ite(by_zero, cases[0], cases[1]) } else { zero }
            }
            _ => self.plain(op, &[x, y]),
        }
    }
}
