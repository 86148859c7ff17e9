//! Sums of products, multiplied out.

use std::collections::BTreeMap;

use itertools::iproduct;

use crate::smt::{Rational, Term};

/// Leaves in order, each as often as it is a factor. That of a constant is empty.
pub(super) type Monomial = Vec<Term>;

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub(super) fn of(monomial: Monomial, coefficient: &Rational) -> Self {
        let mut it = Self::default();
        it.add(monomial, coefficient);
        it
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.0.iter()
    }

    pub(super) fn coefficient(&self, monomial: &[Term]) -> Option<&Rational> {
        self.0.get(monomial)
    }

    pub(super) fn add(&mut self, monomial: Monomial, coefficient: &Rational) {
        let total = &self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !total.is_zero() {
            self.0.insert(monomial, total);
        }
    }

    pub(super) fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        other.iter().for_each(|(monomial, k)| self.add(monomial.clone(), &(k * factor)));
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for ((a, k), (b, l)) in iproduct!(&self.0, &other.0) {
            product.add(joined(a, b), &(k * l));
        }
        product
    }
}

pub(super) fn joined(a: &[Term], b: &[Term]) -> Monomial {
    itertools::merge(a, b).copied().collect()
}

/// `whole` without the leaves of `part`, if it has them all.
pub(super) fn quotient(whole: &[Term], part: &[Term]) -> Option<Monomial> {
    let mut part = part.iter().peekable();
    let rest = whole.iter().filter(|&leaf| part.next_if_eq(&leaf).is_none()).copied().collect();
    part.next().is_none().then_some(rest)
}
