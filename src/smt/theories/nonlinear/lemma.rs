//! Lemmas that give the sign of a product of two sums, from the signs of those.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::roots::Limit;
use super::rules::SIGN;
use crate::smt::term::Linear;
use crate::smt::{Context, Op, Rational, Sort, Term, Terms};

/// The lemmas of a round, and the memory of all before.
#[derive(Debug, Default)]
pub(super) struct Lemmas {
    /// Each with its rule of proof.
    due: Vec<(&'static str, Vec<Term>)>,
    made: FxHashSet<Vec<Term>>,
}

/// `form − number`.
pub(super) fn minus(form: &Linear, number: &Rational) -> Linear {
    Linear { summands: form.summands.clone(), constant: &form.constant - number }
}

/// `form`, or its negation if `sign` is `Less`.
pub(super) fn signed(form: Linear, sign: Ordering) -> Linear {
    if sign.is_lt() { form.scaled(&-&Rational::ONE) } else { form }
}

impl Lemmas {
    /// How many the round has.
    pub(super) fn count(&self) -> usize {
        self.due.len()
    }

    /// If `a ≥ 0` and `b ≥ 0`, then `a·b ≥ 0`.
    pub(super) fn not_negative(&mut self, terms: &mut Terms, factors: [&Linear; 2]) {
        let premises = if factors[0] == factors[1] { &[][..] } else { &[(0, Op::Ge), (1, Op::Ge)] };
        self.add(terms, factors, premises, Op::Ge);
    }

    /// If `a > 0` and `b > 0`, then `a·b > 0`.
    pub(super) fn positive(&mut self, terms: &mut Terms, factors: [&Linear; 2]) {
        self.add(terms, factors, &[(0, Op::Gt), (1, Op::Gt)], Op::Gt);
    }

    /// If `a = 0`, then `a·b = 0`.
    pub(super) fn zero(&mut self, terms: &mut Terms, factors: [&Linear; 2]) {
        for conclusion in [Op::Le, Op::Ge] {
            self.add(terms, factors, &[(0, Op::Le), (0, Op::Ge)], conclusion);
        }
    }

    fn add(&mut self, terms: &mut Terms, factors: [&Linear; 2], premises: &[(usize, Op)], op: Op) {
        let sort = if factors.iter().all(|it| it.is_whole(terms)) { Sort::INT } else { Sort::REAL };
        let (factors, zero) =
            (factors.map(|it| it.to_term(terms, sort)), terms.number(Rational::ZERO, sort));
        let mut clause = Vec::with_capacity(3);
        for &(place, op) in premises {
            let premise = terms.make(op, &[factors[place], zero]);
            clause.push(terms.make(Op::Not, &[premise]));
        }
        let product = terms.make(Op::Mul, &factors);
        clause.push(terms.make(op, &[product, zero]));
        self.push(SIGN, clause);
    }

    /// If `x` is between the `ends` that there are, then `form`, a polynomial in `x` alone, is above 0.
    pub(super) fn positive_between(
        &mut self,
        terms: &mut Terms,
        form: &Linear,
        x: Term,
        ends: [Option<&Limit>; 2],
    ) {
        let mut clause = Vec::with_capacity(3);
        for (ops, end) in [[Op::Ge, Op::Gt], [Op::Le, Op::Lt]].into_iter().zip(ends) {
            let Some(Limit { at, is_root, .. }) = end else { continue };
            let sides = [x, terms.real(at.clone())];
            let premise = terms.make(ops[usize::from(*is_root)], &sides);
            clause.push(terms.make(Op::Not, &[premise]));
        }
        let sides = [form.to_term(terms, Sort::REAL), terms.real(0)];
        clause.push(terms.make(Op::Gt, &sides));
        self.push("poly_positive", clause);
    }

    fn push(&mut self, rule: &'static str, clause: Vec<Term>) {
        if self.made.insert(clause.clone()) {
            self.due.push((rule, clause));
        }
    }

    /// Ends the round.
    pub(super) fn give(&mut self, context: &mut Context<'_>) {
        self.due.drain(..).rev().for_each(|(rule, clause)| context.add_axiom(rule, &clause));
    }
}
