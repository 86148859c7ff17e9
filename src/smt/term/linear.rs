//! Linear combinations of terms, and the one form in which theories meet an inequality.
//!
//! A *leaf* is a numeric term that is not a number, sum, difference, multiple or `to_real`. A
//! *bound* is `(<= p k)` or `(>= p k)`: `k` is a number, and `p` is a sum of multiples of leaves,
//! in order, whose coefficients are whole, have no common factor, and start positive. If all the
//! leaves are integers, `k` is one too and only `<=` is used. A strict inequality is a negated
//! bound.
//!
//! A product of two unknowns is a leaf. Each of its factors is a *polynomial* such as `p`.

use std::collections::BTreeMap;

use super::{Op, Phase, Rational, Sort, Term, Terms};

/// `Σ coefficient · leaf + constant`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Linear {
    /// Sorted by leaf, with no leaf twice and no coefficient 0.
    pub(crate) summands: Vec<(Term, Rational)>,
    pub(crate) constant: Rational,
}

impl Linear {
    /// The form of a core term.
    pub(crate) fn of(terms: &Terms, term: Term) -> Self {
        Self::sum(terms, [(term, Rational::ONE)])
    }

    pub(crate) fn difference(terms: &Terms, left: Term, right: Term) -> Self {
        Self::sum(terms, [(left, Rational::ONE), (right, -&Rational::ONE)])
    }

    /// The form of a sum of multiples of terms. Each is opened once however often it is shared,
    /// since by the time that it is the greatest, all that use it have added to its coefficient.
    pub(crate) fn sum(terms: &Terms, parts: impl IntoIterator<Item = (Term, Rational)>) -> Self {
        let mut pending: BTreeMap<Term, Rational> = BTreeMap::new();
        parts.into_iter().for_each(|(term, factor)| *pending.entry(term).or_default() += &factor);
        let mut linear = Self::default();
        while let Some((term, factor)) = pending.pop_last() {
            terms.work().spend(Phase::Sums, factor.cost());
            let mut add =
                |term: Term, factor: &Rational| *pending.entry(term).or_default() += factor;
            match (terms.op(term), terms.arguments(term)) {
                _ if factor.is_zero() => {}
                (Op::Add | Op::ToReal, parts) => parts.iter().for_each(|&part| add(part, &factor)),
                (Op::Sub, &[only]) => add(only, &-&factor),
                (Op::Sub, &[first, ref rest @ ..]) => {
                    add(first, &factor);
                    rest.iter().for_each(|&part| add(part, &-&factor));
                }
                (Op::Number, _) => {
                    terms.numeral(term).into_iter().for_each(|k| linear.constant += &(k * &factor))
                }
                (Op::Mul, parts) if !is_product(terms, parts) => {
                    let product =
                        parts.iter().filter_map(|&p| terms.numeral(p)).fold(factor, |f, k| &f * k);
                    terms.work().spend(Phase::Sums, product.cost().saturating_sub(1));
                    match parts.iter().find(|&&part| terms.numeral(part).is_none()) {
                        Some(&part) => add(part, &product),
                        None => linear.constant += &product,
                    }
                }
                _ => linear.summands.push((term, factor)),
            }
        }
        linear.summands.reverse();
        linear
    }

    pub(crate) fn is_leaf(terms: &Terms, term: Term) -> bool {
        match terms.op(term) {
            Op::Mul => is_product(terms, terms.arguments(term)),
            op => !matches!(op, Op::Number | Op::Add | Op::Sub | Op::ToReal),
        }
    }

    pub(crate) fn number(constant: Rational) -> Self {
        Self { summands: Vec::new(), constant }
    }

    /// `self · other`. Constants and common factors are multiplied out, and what is left is one leaf.
    pub(crate) fn times(&self, other: &Self, terms: &mut Terms) -> Self {
        let (Some((k, p)), Some((l, q))) = (self.polynomial(terms), other.polynomial(terms)) else {
            let (number, rest) =
                if self.summands.is_empty() { (self, other) } else { (other, self) };
            return rest.scaled(&number.constant);
        };
        let product = terms.make(Op::Mul, &[p.min(q), p.max(q)]);
        let parts = [(product, &k * &l), (p, &k * &other.constant), (q, &l * &self.constant)];
        Self { constant: &self.constant * &other.constant, ..Self::sum(terms, parts) }
    }

    /// The summands, as a number times a polynomial. `None` if there are none.
    pub(crate) fn polynomial(&self, terms: &mut Terms) -> Option<(Rational, Term)> {
        let first = &self.summands.first()?.1;
        let common = self.summands.iter().fold(Rational::ZERO, |gcd, (_, k)| gcd.gcd(k));
        let factor = if first.is_negative() { -&common } else { common };
        let p = Self { constant: Rational::ZERO, ..self.scaled(&(&Rational::ONE / &factor)) };
        let is_integer = p.summands.iter().all(|&(leaf, _)| terms.sort_of(leaf) == Sort::INT);
        Some((factor, p.to_term(terms, if is_integer { Sort::INT } else { Sort::REAL })))
    }

    /// Are its leaves integers, and its numbers whole?
    pub(crate) fn is_whole(&self, terms: &Terms) -> bool {
        let is_whole =
            |it: &(Term, Rational)| it.1.is_integer() && terms.sort_of(it.0) == Sort::INT;
        self.constant.is_integer() && self.summands.iter().all(is_whole)
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        let summands = self.summands.iter().map(|(leaf, k)| (*leaf, k * factor));
        Self {
            summands: summands.filter(|(_, k)| !k.is_zero()).collect(),
            constant: &self.constant * factor,
        }
    }

    /// The one term of `sort` that has this form.
    pub(crate) fn to_term(&self, terms: &mut Terms, sort: Sort) -> Term {
        let mut parts = Vec::with_capacity(self.summands.len() + 1);
        for (leaf, coefficient) in &self.summands {
            let leaf =
                if terms.sort_of(*leaf) == sort { *leaf } else { terms.make(Op::ToReal, &[*leaf]) };
            parts.push(if *coefficient == Rational::ONE {
                leaf
            } else {
                let factor = terms.number(coefficient.clone(), sort);
                terms.make(Op::Mul, &[factor, leaf])
            });
        }
        if parts.is_empty() || !self.constant.is_zero() {
            parts.push(terms.number(self.constant.clone(), sort));
        }
        if let [only] = parts[..] { only } else { terms.make(Op::Add, &parts) }
    }

    /// `self ≤ 0`: a bound, a negated bound, `true` or `false`.
    pub(crate) fn at_most_zero(&self, terms: &mut Terms) -> Term {
        let Some((factor, p)) = self.polynomial(terms) else {
            return if self.constant <= Rational::ZERO { Term::TRUE } else { Term::FALSE };
        };
        let (k, sort) = (-&(&self.constant / &factor), terms.sort_of(p));
        let (op, k) = match (sort == Sort::INT, factor.is_negative()) {
            (true, false) => (Op::Le, k.floor()),
            (true, true) => (Op::Le, &k.ceil() - &Rational::ONE),
            (false, false) => (Op::Le, k),
            (false, true) => (Op::Ge, k),
        };
        let sides = [p, terms.number(k, sort)];
        let bound = terms.make(op, &sides);
        if sort == Sort::INT && factor.is_negative() {
            terms.make(Op::Not, &[bound])
        } else {
            bound
        }
    }

    /// `self ≥ 0`, in the same forms.
    pub(crate) fn at_least_zero(&self, terms: &mut Terms) -> Term {
        self.scaled(&-&Rational::ONE).at_most_zero(terms)
    }
}

/// Is more than one of `factors` not a number?
#[inline]
fn is_product(terms: &Terms, factors: &[Term]) -> bool {
    factors.iter().filter(|&&it| terms.op(it) != Op::Number).nth(1).is_some()
}

impl Terms {
    /// Is `term` a product of unknowns, or a division by one? Of a term that is not in the core,
    /// this may be said wrongly, where a constant takes more than a sign and a fraction to write.
    pub(crate) fn is_nonlinear(&self, term: Term) -> bool {
        let is_unknown = |it: &&Term| !self.is_written_number(**it, 3);
        match (self.op(term), self.arguments(term)) {
            (Op::Mul, factors) => factors.iter().filter(is_unknown).nth(1).is_some(),
            (Op::Divide | Op::Div | Op::Mod, [_, by @ ..]) => by.iter().any(|it| is_unknown(&it)),
            _ => false,
        }
    }

    fn is_written_number(&self, term: Term, depth: u8) -> bool {
        let is_part = |&part: &Term| depth > 0 && self.is_written_number(part, depth - 1);
        match (self.op(term), self.arguments(term)) {
            (Op::Sub | Op::ToReal, [only]) => is_part(only),
            (Op::Divide, [dividend, divisor]) => {
                is_part(dividend) && self.numeral(*divisor).is_some_and(|it| !it.is_zero())
            }
            (op, _) => op == Op::Number,
        }
    }
}
