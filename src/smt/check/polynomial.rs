//! A sum with its products multiplied out.
//!
//! The greatest product is opened first, and one at a time. So what the two sides of an equation
//! have in common cancels unopened.

use std::collections::BTreeMap;

use super::constants::Constants;
use super::sum::Sum;
use crate::smt::{Op, Rational, Term, Terms};

/// The most leaves, in all their monomials, that the products of one sum may come to.
const LARGEST: usize = 20_000_000;

/// A monomial is its leaves, each with whether it is a product, greatest first. So the last
/// monomial starts with the greatest product, if there is any. No coefficient is 0.
pub(super) type Polynomial = BTreeMap<Vec<(bool, Term)>, Rational>;

/// The terms that `product` is the product of and that are none themselves, each with its exponent.
pub(super) fn factors(terms: &Terms, product: Term) -> Vec<(Term, Rational)> {
    let (mut pending, mut found) = (BTreeMap::from([(product, Rational::ONE)]), Vec::new());
    while let Some((term, exponent)) = pending.pop_last() {
        if terms.op(term) == Op::Mul {
            terms
                .arguments(term)
                .iter()
                .for_each(|&it| *pending.entry(it).or_default() += &exponent);
        } else {
            found.push((term, exponent));
        }
    }
    found
}

/// `None` if that is too large.
pub(super) fn expanded(terms: &Terms, constants: &mut Constants, sum: Sum) -> Option<Polynomial> {
    let one = Polynomial::from([(Vec::new(), Rational::ONE)]);
    let mut allowance = LARGEST;
    let mut whole = times(terms, &one, &sum, &mut allowance)?;
    while let Some((monomial, coefficient)) = whole.pop_last() {
        let [(true, product), rest @ ..] = &monomial[..] else {
            whole.insert(monomial, coefficient);
            break;
        };
        let mut opened = Polynomial::from([(rest.to_vec(), coefficient)]);
        for &factor in terms.arguments(*product) {
            opened = times(terms, &opened, &Sum::of(terms, constants, factor), &mut allowance)?;
        }
        opened.into_iter().for_each(|(monomial, k)| add(&mut whole, monomial, &k));
    }
    Some(whole)
}

fn times(
    terms: &Terms,
    left: &Polynomial,
    right: &Sum,
    allowance: &mut usize,
) -> Option<Polynomial> {
    let mut product = Polynomial::new();
    for (monomial, k) in left {
        *allowance = allowance.checked_sub((monomial.len() + 1) * (right.leaves.len() + 1))?;
        add(&mut product, monomial.clone(), &(k * &right.constant));
        for (leaf, l) in &right.leaves {
            let mut longer = monomial.clone();
            longer.push((terms.op(*leaf) == Op::Mul, *leaf));
            longer.sort_by(|a, b| b.cmp(a));
            add(&mut product, longer, &(k * l));
        }
    }
    Some(product)
}

fn add(polynomial: &mut Polynomial, monomial: Vec<(bool, Term)>, coefficient: &Rational) {
    let total = &polynomial.remove(&monomial).unwrap_or_default() + coefficient;
    if !total.is_zero() {
        polynomial.insert(monomial, total);
    }
}
