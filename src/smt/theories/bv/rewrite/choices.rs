//! Products over `ite`. Read `expanded` first.
//!
//! Write `[p]` for `ite(p, 1, 0)`. Then `ite(p, x, y)` is `y + [p]·(x − y)`, and `[p]·[p]` is `[p]`.
//! So two terms have one *expanded* polynomial if they differ in whether a product is taken inside
//! or outside an `ite`. It serves only to find that terms are equal, and is never spelled out.

use dashu_int::UBig;

use super::{Polynomial, WordBuilder};
use crate::smt::rewrite::ite;
use crate::smt::{Op, Term};

/// How many `ite` terms may be opened for one polynomial.
const CHOICES: u32 = 6;

/// The state of one expansion.
struct Expansion {
    choices: u32,
    /// The leaves that have been met, and among them those that are `[p]`.
    leaves: Vec<Term>,
    indicators: Vec<Term>,
}

impl WordBuilder<'_> {
    /// `form` with its `ite` terms opened, if it has a product and one of those, and stays small.
    /// Also, whether it has kept every leaf.
    pub(super) fn expanded(&mut self, form: &Polynomial) -> Option<(Polynomial, bool)> {
        let is_product = |(factors, k): &(Vec<Term>, UBig)| {
            factors.len() > 1 || !k.is_one() && !form.negated(k).is_one()
        };
        if !form.monomials.iter().any(is_product)
            || !form.leaves().any(|leaf| self.terms.op(leaf) == Op::Ite)
        {
            return None;
        }
        let mut state = Expansion { choices: CHOICES, leaves: Vec::new(), indicators: Vec::new() };
        let expanded = self.expand(form, &mut state)?;
        let is_whole = state.leaves.iter().all(|&leaf| expanded.leaves().any(|it| it == leaf));
        Some((expanded, is_whole))
    }

    /// The recursion is no deeper than `CHOICES`.
    fn expand(&mut self, form: &Polynomial, state: &mut Expansion) -> Option<Polynomial> {
        let mut sum = Polynomial::constant(form.width, form.constant.clone());
        let mut opened: Vec<(Term, Polynomial)> = Vec::new();
        for (factors, coefficient) in &form.monomials {
            let mut product = Polynomial::constant(form.width, coefficient.clone());
            for &factor in factors {
                if !opened.iter().any(|it| it.0 == factor) {
                    opened.push((factor, self.open(factor, state)?));
                }
                product = state.times(&product, &opened.iter().find(|it| it.0 == factor)?.1)?;
            }
            sum = Some(sum.plus(&product)).filter(Polynomial::is_small)?;
        }
        Some(sum)
    }

    fn open(&mut self, leaf: Term, state: &mut Expansion) -> Option<Polynomial> {
        let width = self.width(leaf);
        let Some([test, x, y]) = self.parts(Op::Ite, leaf) else {
            state.leaves.push(leaf);
            return Some(Polynomial::leaf(width, leaf));
        };
        state.choices = state.choices.checked_sub(1)?;
        let [one, zero] = [UBig::ONE, UBig::ZERO].map(|it| self.literal(width, it));
        let indicator = ite(self.terms, test, one, zero);
        state.leaves.push(indicator);
        state.indicators.push(indicator);
        let (x, y) = (self.expand(&self.form(x), state)?, self.expand(&self.form(y), state)?);
        Some(y.plus(&state.times(&Polynomial::leaf(width, indicator), &x.minus(&y))?))
    }
}

impl Expansion {
    fn times(&self, p: &Polynomial, q: &Polynomial) -> Option<Polynomial> {
        let product = p.times(q);
        let parts = product.parts().map(|(mut factors, coefficient)| {
            factors.dedup_by(|a, b| a == b && self.indicators.contains(a));
            (factors, coefficient)
        });
        Some(Polynomial::sum(p.width, parts)).filter(Polynomial::is_small)
    }
}
