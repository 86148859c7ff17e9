//! The products that the search has, and the monomials that they come to.
//!
//! A product keeps the two factors that it was written with, since their signs and bounds are what
//! is known. A lemma equates it with its expansion, so equal polynomials get equal values.

use rustc_hash::FxHashMap;

use super::polynomial::{Monomial, Polynomial};
use crate::smt::term::{Linear, Phase};
use crate::smt::{Context, Op, Rational, Term, Terms};

/// A product counts as a variable if its expansion takes more steps, has more monomials, or has a
/// higher degree.
const MOST_STEPS: usize = 1024;
const LONGEST_EXPANSION: usize = 128;
const HIGHEST_DEGREE: usize = 48;

#[derive(Debug)]
pub(super) struct Factor {
    /// As it stands in a bound.
    pub(super) term: Term,
    pub(super) form: Linear,
}

#[derive(Debug)]
pub(super) struct Product {
    pub(super) term: Term,
    pub(super) factors: [Factor; 2],
    pub(super) expansion: Polynomial,
}

impl Product {
    pub(super) fn is_square(&self) -> bool {
        self.factors[0].term == self.factors[1].term
    }

    /// Each factor, with the other.
    pub(super) fn either_way(&self) -> [[&Factor; 2]; 2] {
        let [x, y] = &self.factors;
        [[x, y], [y, x]]
    }
}

#[derive(Debug, Default)]
pub(super) struct Products {
    by_term: FxHashMap<Term, Product>,
    /// The first product that comes to each monomial.
    by_monomial: FxHashMap<Monomial, Term>,
}

impl Products {
    pub(super) fn is_empty(&self) -> bool {
        self.by_term.is_empty()
    }

    pub(super) fn get(&self, term: Term) -> Option<&Product> {
        self.by_term.get(&term)
    }

    /// Is `factor` a sum or a product itself?
    pub(super) fn is_compound(&self, factor: &Factor) -> bool {
        factor.form.summands.len() > 1 || self.by_term.contains_key(&factor.term)
    }

    /// A leaf that equals `monomial`, which is no constant, if the search has one.
    pub(super) fn leaf_for(&self, monomial: &[Term]) -> Option<Term> {
        if let [only] = *monomial { Some(only) } else { self.by_monomial.get(monomial).copied() }
    }

    /// Takes in the product `term`, after those in its factors.
    pub(super) fn add(&mut self, context: &mut Context<'_>, term: Term) -> &Product {
        let terms = context.terms();
        let factors = [0, 1].map(|place| {
            let form = Linear::of(terms, terms.arguments(term)[place]);
            Factor { term: form.polynomial(terms).expect("a factor is no number").1, form }
        });
        let [p, q] = factors.each_ref().map(|it| self.expand(&it.form));
        let is_small = p.len() * q.len() <= MOST_STEPS && p.degree() + q.degree() <= HIGHEST_DEGREE;
        let expansion = is_small.then(|| p.times(&q)).filter(|it| it.len() <= LONGEST_EXPANSION);
        let expansion = expansion.unwrap_or_else(|| Polynomial::of(vec![term], &Rational::ONE));
        terms.work().spend(Phase::Nonlinear, 4 * MOST_STEPS.min(p.len() * q.len()));
        if let (1, Some((monomial, k))) = (expansion.len(), expansion.iter().next())
            && k.is_one()
        {
            self.by_monomial.entry(monomial.clone()).or_insert(term);
        }
        let expanded = self.form_of(terms, &expansion).to_term(terms, terms.sort_of(term));
        if expanded != term {
            let equation = terms.make(Op::Eq, &[term, expanded]);
            context.add_axiom("poly_simp", &[equation]);
        }
        self.by_term.entry(term).or_insert(Product { term, factors, expansion })
    }

    /// `form`, multiplied out.
    pub(super) fn expand(&self, form: &Linear) -> Polynomial {
        let mut polynomial = Polynomial::of(Vec::new(), &form.constant);
        for (leaf, k) in &form.summands {
            match self.get(*leaf) {
                Some(product) => polynomial.add_multiple(k, &product.expansion),
                None => polynomial.add(vec![*leaf], k),
            }
        }
        polynomial
    }

    /// `polynomial` as a sum of leaves, some of which may be new products.
    pub(super) fn form_of(&self, terms: &mut Terms, polynomial: &Polynomial) -> Linear {
        let monomials = polynomial.iter().filter(|it| !it.0.is_empty());
        let parts: Vec<_> = monomials.map(|(it, k)| (self.term_of(terms, it), k.clone())).collect();
        let constant = polynomial.coefficient(&[]).cloned().unwrap_or_default();
        Linear { constant, ..Linear::sum(terms, parts) }
    }

    /// A leaf that equals `monomial`: its longest known start, times each other leaf in turn.
    fn term_of(&self, terms: &mut Terms, monomial: &[Term]) -> Term {
        let start = |length| Some((self.leaf_for(&monomial[..length])?, length));
        let (known, length) = (1..=monomial.len()).rev().find_map(start).expect("a leaf is known");
        let times = |product: Term, &leaf: &Term| {
            terms.make(Op::Mul, &[product.min(leaf), product.max(leaf)])
        };
        monomial[length..].iter().fold(known, times)
    }
}
