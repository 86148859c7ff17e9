//! What a model of the linear theories says of the products. Read [`View::new`] first.
//!
//! The *exact* value of a product is that of its factors' exact values. A model is good enough if,
//! with those in the place of its own, each comparison that it needs keeps its truth and each other
//! argument that it needs keeps its value. So a product may be wrong where that harms nothing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::polynomial::Polynomial;
use super::products::{Product, Products};
use super::quotients;
use crate::smt::term::{Linear, Phase};
use crate::smt::{Context, Op, Rational, Term, Terms};

/// The greatest [cost](Rational::cost) of a product that is worked out: about 2¹⁷ bits.
const LARGEST: usize = 1 << 14;

/// A sum that the model has at least 0, or else at 0.
#[derive(Debug)]
pub(super) struct Constraint {
    pub(super) form: Linear,
    /// The same, multiplied out.
    pub(super) polynomial: Polynomial,
    pub(super) is_equation: bool,
}

pub(super) struct View<'a> {
    pub(super) products: &'a Products,
    numbers: &'a FxHashMap<Term, Rational>,
    /// Of each needed product for which that is not its value.
    exact: FxHashMap<Term, Rational>,
    /// The products that the model needs, in order.
    pub(super) needed: Vec<&'a Product>,
    /// Those of them that do harm, and are not the products of their factors' values.
    pub(super) wrong: Vec<&'a Product>,
    /// The comparisons of numbers that the model needs, each with its truth.
    comparisons: Vec<(Term, bool)>,
    /// Those of them that exact values would turn.
    pub(super) broken: Vec<(Term, bool)>,
    /// Each needed `div` by a number whose dividend has a wrong product in it.
    pub(super) roundings: Vec<Term>,
}

impl<'a> View<'a> {
    /// `needed` has each term after its arguments, and `numbers` the values of the leaves. `None`
    /// if a product is too large, or the work is exhausted.
    pub(super) fn new(
        context: &mut Context<'_>,
        products: &'a Products,
        numbers: &'a FxHashMap<Term, Rational>,
        needed: &[Term],
    ) -> Option<Self> {
        let (exact, comparisons, broken, roundings) = Default::default();
        let mut it = Self {
            products,
            numbers,
            exact,
            needed: Vec::new(),
            wrong: Vec::new(),
            comparisons,
            broken,
            roundings,
        };
        let (mut all, mut culprits) = (Vec::new(), Vec::new());
        for &term in needed {
            let truth = context.fact_of(term).map(|fact| context.holds(fact));
            let terms = context.terms();
            terms.work().afford(Phase::Nonlinear, 1).then_some(())?;
            if let Some(product) = products.get(term) {
                it.evaluate(terms, product)?;
                all.push(term);
                continue;
            }
            let arguments = terms.arguments(term).to_vec();
            match (terms.op(term), truth) {
                (Op::Le | Op::Ge | Op::Eq, Some(truth))
                    if terms.sort_of(arguments[0]).is_numeric() =>
                {
                    it.comparisons.push((term, truth));
                    if it.is_turned(terms, term, truth) {
                        it.broken.push((term, truth));
                        culprits.extend(arguments);
                    }
                }
                _ if !Linear::is_leaf(terms, term) => {}
                (op, _) => {
                    let before = culprits.len();
                    let numeric = arguments.into_iter().filter(|&x| terms.sort_of(x).is_numeric());
                    culprits.extend(numeric.filter(|&x| it.is_off(&Linear::of(terms, x))));
                    if terms.is_nonlinear(term) {
                        let product = quotients::product(terms, term);
                        all.push(product);
                        culprits.extend((!it.is_right_quotient(terms, term)).then_some(product));
                    } else if op == Op::Div && culprits.len() > before {
                        it.roundings.push(term);
                    }
                }
            }
        }
        let terms = &*context.terms();
        it.needed = it.closure(terms, all);
        it.wrong = it.closure(terms, culprits);
        it.wrong =
            it.wrong.iter().copied().filter(|product| !it.error(product).is_zero()).collect();
        Some(it)
    }

    fn evaluate(&mut self, terms: &Terms, product: &Product) -> Option<()> {
        let [x, y] = product.factors.each_ref().map(|it| self.exact_value(&it.form));
        let cost = Some(x.cost() + y.cost()).filter(|&it| it <= LARGEST)?;
        terms.work().spend(Phase::Nonlinear, cost);
        let exact = &x * &y;
        if exact != self.leaf(product.term) {
            self.exact.insert(product.term, exact);
        }
        Some(())
    }

    fn exact_value(&self, form: &Linear) -> Rational {
        let mut sum = form.constant.clone();
        for (leaf, k) in &form.summands {
            let value = self.exact.get(leaf).or_else(|| self.numbers.get(leaf));
            value.into_iter().for_each(|value| sum.add_product(k, value));
        }
        sum
    }

    /// Is the exact value of `form` not its value?
    fn is_off(&self, form: &Linear) -> bool {
        form.summands.iter().any(|it| self.exact.contains_key(&it.0))
            && self.exact_value(form) != self.value(form)
    }

    fn is_turned(&self, terms: &Terms, comparison: Term, truth: bool) -> bool {
        let sides = terms.arguments(comparison);
        let form = Linear::difference(terms, sides[0], sides[1]);
        let order = || self.exact_value(&form).cmp(&Rational::ZERO);
        self.is_off(&form)
            && match terms.op(comparison) {
                Op::Le => order().is_le() != truth,
                Op::Ge => order().is_ge() != truth,
                // A side that is not arithmetic's has some other value than the one seen here.
                _ => truth || order().is_eq() || !self.knows(&form),
            }
    }

    fn is_right_quotient(&self, terms: &Terms, term: Term) -> bool {
        let [a, b] = [0, 1].map(|it| self.value(&Linear::of(terms, terms.arguments(term)[it])));
        b.is_zero()
            || self.leaf(term)
                == match terms.op(term) {
                    Op::Div => a.div_euclid(&b),
                    Op::Mod => &a - &(&b * &a.div_euclid(&b)),
                    _ => &a / &b,
                }
    }

    /// The products in the sums `roots`, in their factors, and in their expansions, in order.
    pub(super) fn closure(&self, terms: &Terms, roots: Vec<Term>) -> Vec<&'a Product> {
        let leaves = |form: &Linear| form.summands.iter().map(|it| it.0).collect::<Vec<_>>();
        let mut pending: Vec<Term> =
            roots.into_iter().flat_map(|it| leaves(&Linear::of(terms, it))).collect();
        let mut found = BTreeSet::new();
        while let Some(term) = pending.pop() {
            if let Some(product) = self.products.get(term).filter(|_| found.insert(term)) {
                pending.extend(product.factors.iter().flat_map(|it| leaves(&it.form)));
                pending
                    .extend(product.expansion.iter().filter_map(|it| self.products.leaf_for(it.0)));
            }
        }
        found.into_iter().filter_map(|it| self.products.get(it)).collect()
    }

    /// Has arithmetic a value for each leaf of `form`?
    fn knows(&self, form: &Linear) -> bool {
        form.summands.iter().all(|it| self.numbers.contains_key(&it.0))
    }

    pub(super) fn leaf(&self, leaf: Term) -> Rational {
        self.numbers.get(&leaf).cloned().unwrap_or_default()
    }

    pub(super) fn value(&self, form: &Linear) -> Rational {
        let mut sum = form.constant.clone();
        form.summands.iter().for_each(|(leaf, k)| sum.add_product(k, &self.leaf(*leaf)));
        sum
    }

    /// The values of the factors of `product`.
    pub(super) fn point(&self, product: &Product) -> [Rational; 2] {
        product.factors.each_ref().map(|it| self.value(&it.form))
    }

    /// How far the value of `product` is above the product of its factors' values.
    pub(super) fn error(&self, product: &Product) -> Rational {
        let [a, b] = self.point(product);
        &self.leaf(product.term) - &(&a * &b)
    }

    /// The value of `polynomial`, and how many of its monomials the search lacks. Those are taken
    /// to be exact.
    pub(super) fn estimate(&self, polynomial: &Polynomial) -> (Rational, usize) {
        let (mut sum, mut missing) = (Rational::ZERO, 0);
        for (monomial, k) in polynomial.iter() {
            let value =
                self.products.leaf_for(monomial).map(|it| self.leaf(it)).unwrap_or_else(|| {
                    missing += usize::from(!monomial.is_empty());
                    monomial.iter().fold(Rational::ONE, |product, &it| &product * &self.leaf(it))
                });
            sum.add_product(k, &value);
        }
        (sum, missing)
    }

    /// What the needed comparisons say.
    pub(super) fn constraints(&self, terms: &Terms) -> Vec<Constraint> {
        let constraint = |&(comparison, truth): &(Term, bool)| {
            let (op, sides) = (terms.op(comparison), terms.arguments(comparison));
            let mut form = Linear::difference(terms, sides[0], sides[1]);
            if self.value(&form).is_negative() || op != Op::Eq && (op == Op::Le) == truth {
                form = form.scaled(&-&Rational::ONE);
            }
            if !truth && form.is_whole(terms) {
                form.constant += &-&Rational::ONE;
            }
            let (polynomial, is_equation) = (self.products.expand(&form), op == Op::Eq && truth);
            self.knows(&form).then_some(Constraint { form, polynomial, is_equation })
        };
        self.comparisons.iter().filter_map(constraint).collect()
    }
}
