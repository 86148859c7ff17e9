//! Model-based projection: eliminating numeric variables from a conjunction that holds at a point.
//! Read [`Cell::eliminate`] first.
//!
//! A variable is moved to its nearest bound, which keeps every row true, and that bound then takes
//! its place. What is left is the *shadow*: it holds at the point, and wherever it holds the
//! variables have values. The bounds are *witnesses*, terms for such values. A conjunction has
//! finitely many shadows, which is what ends the search in linear arithmetic.
//!
//! Reals go first. A `div` or `to_int` of a variable is one more integer variable, with the two
//! bounds that define it. An integer stops short of a bound `k·x ≥ t` by the remainder that it has
//! at the point, which makes an equation. Euclid's algorithm then changes variables until one has
//! the coefficient 1. So no row ever says that a number divides a variable.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::implicant::{Literal, Values, formula_of};
use crate::smt::rewrite::not;
use crate::smt::term::{Linear, Phase};
use crate::smt::theories::arith::{Inequality, Relation};
use crate::smt::{Op, Rational, Sort, Term, Terms, Value};

/// A term for each of the numeric leaves `moving`, at which the `literals` keep their values. One
/// of those leaves is in such a term only as the argument of a function.
pub(super) fn witnesses(
    terms: &mut Terms,
    (literals, values): (&[Literal], &Values),
    moving: &[Term],
) -> Vec<Term> {
    let mut cell = Cell::new(terms, (literals, values), moving);
    cell.places = moving.iter().map(|&x| Linear::of(cell.terms, x)).collect();
    cell.eliminate();
    moving.iter().zip(cell.places).map(|(&x, it)| it.to_term(terms, terms.sort_of(x))).collect()
}

/// Formulas without the `variables` that are true at the point, and that imply the linear `literals`
/// for some values of those.
pub(super) fn shadow(
    terms: &mut Terms,
    (literals, values): (&[Literal], &Values),
    variables: &[Term],
) -> Vec<Term> {
    let (varying, fixed): (Vec<Literal>, Vec<Literal>) =
        literals.iter().partition(|it| variables.iter().any(|&x| terms.is_free_in(x, it.0)));
    let moving = variables.iter().copied().filter(|&x| terms.sort_of(x).is_numeric()).collect_vec();
    let mut cell = Cell::new(terms, (&varying, values), &moving);
    cell.eliminate();
    let mut formulas = Vec::new();
    for Inequality { form, relation } in cell.rows {
        if relation != Relation::Below {
            formulas.push(form.at_most_zero(terms));
        }
        if relation != Relation::AtMost {
            let reverse = form.at_least_zero(terms);
            formulas.push(if relation == Relation::Equal { reverse } else { not(terms, reverse) });
        }
    }
    formulas.extend(fixed.into_iter().map(|it| formula_of(terms, it)));
    formulas
}

fn coefficient(form: &Linear, leaf: Term) -> Option<&Rational> {
    form.summands.iter().find(|it| it.0 == leaf).map(|it| &it.1)
}

/// `a + k·b`.
fn plus(terms: &Terms, a: &Linear, k: &Rational, b: &Linear) -> Linear {
    let b = b.scaled(k);
    let parts = a.summands.iter().cloned().chain(b.summands);
    Linear { constant: &a.constant + &b.constant, ..Linear::sum(terms, parts) }
}

/// What `x` is where `form` is 0.
fn root(form: &Linear, x: Term) -> Linear {
    let k = coefficient(form, x).expect("a bound has its variable");
    let mut rest = form.scaled(&(&-&Rational::ONE / k));
    rest.summands.retain(|it| it.0 != x);
    rest
}

/// The rows that bound a variable from one side.
#[derive(Clone, Copy)]
struct Side {
    count: usize,
    /// The place of the nearest among the rows.
    nearest: usize,
}

/// Invariant: each row holds at the point `numbers`.
struct Cell<'a> {
    terms: &'a mut Terms,
    numbers: FxHashMap<Term, Rational>,
    rows: Vec<Inequality>,
    /// The variables that are left.
    moving: Vec<Term>,
    /// What each variable is, in terms of those that are left. Empty if only the shadow is wanted.
    places: Vec<Linear>,
}

impl<'a> Cell<'a> {
    fn new(
        terms: &'a mut Terms,
        (literals, values): (&[Literal], &Values),
        moving: &[Term],
    ) -> Self {
        let number = |(&term, value): (&Term, &Value)| Some((term, value.as_number()?.clone()));
        let numbers = values.iter().filter_map(number).collect();
        let (rows, places) = Default::default();
        let mut cell = Self { terms, numbers, rows, moving: moving.to_vec(), places };
        cell.rows = literals.iter().filter_map(|&it| cell.row(it)).collect();
        let atoms = literals.iter().map(|it| it.0).collect_vec();
        for term in cell.terms.outer_subterms(&atoms, |it| cell.terms.is_closed(it)) {
            cell.define_quotient(term);
        }
        cell
    }

    fn value(&self, form: &Linear) -> Rational {
        let mut sum = form.constant.clone();
        for (leaf, k) in &form.summands {
            self.numbers.get(leaf).into_iter().for_each(|it| sum.add_product(k, it));
        }
        sum
    }

    /// How the sides of `atom` compare at the point.
    fn row(&self, (atom, holds): Literal) -> Option<Inequality> {
        let terms = &*self.terms;
        let (op @ (Op::Le | Op::Ge | Op::Eq), &[a, b]) = (terms.op(atom), terms.arguments(atom))
        else {
            return None;
        };
        let mut form = terms.sort_of(a).is_numeric().then(|| Linear::difference(terms, a, b))?;
        form.summands.iter().all(|it| self.numbers.contains_key(&it.0)).then_some(())?;
        if op == Op::Ge && holds || self.value(&form) > Rational::ZERO {
            form = form.scaled(&-&Rational::ONE);
        }
        let relation = match (op, holds) {
            (Op::Eq, true) => Relation::Equal,
            (_, true) => Relation::AtMost,
            _ if form.is_whole(terms) => {
                form.constant += &Rational::ONE;
                Relation::AtMost
            }
            _ => Relation::Below,
        };
        Some(Inequality { form, relation })
    }

    /// If `term` is a quotient `q` of a variable, makes it one, with `0 ≤ dividend − k·q < |k|`.
    fn define_quotient(&mut self, term: Term) -> Option<()> {
        let terms = &*self.terms;
        let (dividend, k) = match (terms.op(term), terms.arguments(term)) {
            (Op::Div, &[dividend, divisor]) => (dividend, terms.numeral(divisor)?.clone()),
            (Op::ToInt, &[real]) => (real, Rational::ONE),
            _ => return None,
        };
        let mut form = Linear::sum(terms, [(dividend, Rational::ONE), (term, -&k)]);
        // A variable may be in the dividend and cancel.
        let varies = |it: Term| self.moving.iter().any(|&x| terms.is_free_in(x, it));
        let cancels = varies(term) && !form.summands.iter().any(|it| it.0 != term && varies(it.0));
        (cancels || self.variables_of(&form).next().is_some()).then_some(())?;
        form.summands.iter().all(|it| self.numbers.contains_key(&it.0)).then_some(())?;
        let lower = form.scaled(&-&Rational::ONE);
        let (gap, relation) = match form.is_whole(terms) {
            true => (Rational::ONE, Relation::AtMost),
            false => (Rational::ZERO, Relation::Below),
        };
        form.constant += &(&gap - &k.abs());
        self.rows.push(Inequality { form: lower, relation: Relation::AtMost });
        self.rows.push(Inequality { form, relation });
        self.moving.push(term);
        Some(())
    }

    fn variables_of(&self, form: &Linear) -> impl Iterator<Item = (Term, Rational)> + Clone {
        form.summands.iter().filter(|it| self.moving.contains(&it.0)).cloned()
    }

    /// Does `row` bound `x` by a term that has no `x` in it?
    fn bounds(&self, row: &Inequality, x: Term) -> bool {
        let is_circular = |leaf| !self.moving.contains(&leaf) && self.terms.is_free_in(x, leaf);
        coefficient(&row.form, x).is_some() && !row.form.summands.iter().any(|it| is_circular(it.0))
    }

    /// Takes the variables out of the rows. An equation loses nothing, so those go first.
    fn eliminate(&mut self) {
        while !self.moving.is_empty()
            && self.terms.work().afford(Phase::ModelInstances, self.rows.len() * self.moving.len())
        {
            let is_real = |x: &Term| self.terms.sort_of(*x) == Sort::REAL;
            let has_reals = self.moving.iter().any(is_real);
            let next = self.moving.iter().rev().copied().filter(|x| is_real(x) == has_reals);
            let next = next.collect_vec();
            let equations = (0..self.rows.len()).cartesian_product(&next).filter(|&(row, &x)| {
                self.rows[row].relation == Relation::Equal && self.bounds(&self.rows[row], x)
            });
            if let Some((row, &x)) = equations.min_by_key(|&(row, &x)| !self.is_exact(row, x)) {
                let row = self.rows.swap_remove(row);
                match has_reals {
                    true => self.fix(x, &root(&row.form, x)),
                    false => self.solve_equation(row),
                }
                continue;
            }
            let choices = next.iter().flat_map(|&x| {
                let [lower, upper] = [false, true].map(|is_upper| self.side(x, is_upper));
                [(x, lower, upper), (x, upper, lower)]
            });
            match choices.min_by_key(|&choice| self.cost(choice)) {
                Some((x, Some(side), opposite)) if has_reals => {
                    self.move_real(x, side.nearest, opposite.map(|it| it.nearest));
                }
                Some((x, Some(side), _)) => self.move_integer(x, side.nearest),
                Some((x, None, _)) => {
                    self.rows.retain(|row| coefficient(&row.form, x).is_none());
                    self.fix(x, &Linear::number(self.numbers.get(&x).cloned().unwrap_or_default()));
                }
                None => unreachable!("a variable is left"),
            }
        }
    }

    /// Can `x` meet the bound in `row`, whatever the other variables are?
    fn is_exact(&self, row: usize, x: Term) -> bool {
        let form = &self.rows[row].form;
        let divides = |k: &Rational| self.variables_of(form).all(|it| (&it.1 / k).is_integer());
        self.terms.sort_of(x) == Sort::REAL || coefficient(form, x).is_some_and(divides)
    }

    fn side(&self, x: Term, is_upper: bool) -> Option<Side> {
        let bounds = self.rows.iter().enumerate().filter_map(|(place, row)| {
            let k = coefficient(&row.form, x).filter(|k| k.is_negative() != is_upper)?;
            let distance = (&self.value(&row.form) / k).abs();
            self.bounds(row, x).then_some((distance, row.relation != Relation::Below, place))
        });
        let bounds = bounds.collect_vec();
        Some(Side { count: bounds.len(), nearest: bounds.iter().min()?.2 })
    }

    /// How much is lost by moving `x` to `side`. With no bound there, its rows are just dropped, but
    /// that gives no witness.
    fn cost(&self, (x, side, opposite): (Term, Option<Side>, Option<Side>)) -> (u8, usize) {
        let wants_witness = !self.places.is_empty();
        match side {
            None if wants_witness && opposite.is_some() => (3, 0),
            None => (0, 0),
            Some(Side { count, nearest }) if !self.is_exact(nearest, x) => (2, count),
            Some(Side { count, nearest }) => {
                (u8::from(wants_witness && self.rows[nearest].relation == Relation::Below), count)
            }
        }
    }

    /// The witness of a strict bound is halfway to the `opposite` one. The shadow needs none, and
    /// takes `x` to be just past the bound.
    fn move_real(&mut self, x: Term, nearest: usize, opposite: Option<usize>) {
        let is_upper = |row: &Inequality| coefficient(&row.form, x).map(|k| !k.is_negative());
        let bound = self.rows[nearest].clone();
        let mut place = root(&bound.form, x);
        if bound.relation == Relation::Below && self.places.is_empty() {
            for row in self.rows.iter_mut().filter(|row| is_upper(row).is_some()) {
                let is_behind = is_upper(row) == is_upper(&bound);
                row.relation = if is_behind { Relation::AtMost } else { Relation::Below };
            }
        } else if bound.relation == Relation::Below {
            let other = opposite.map(|it| root(&self.rows[it].form, x));
            let step = Rational::from(if is_upper(&bound) == Some(true) { -1 } else { 1 });
            place = match other {
                Some(other) => plus(self.terms, &place, &Rational::ONE, &other)
                    .scaled(&(&Rational::ONE / &Rational::from(2))),
                None => Linear { constant: &place.constant + &step, ..place },
            };
        }
        self.fix(x, &place);
    }

    /// Moves `x` as far as the row `nearest` lets it, and solves the equation that then holds.
    fn move_integer(&mut self, x: Term, nearest: usize) {
        let row = self.rows.swap_remove(nearest);
        let mut form = self.over_integers(row);
        let k = coefficient(&form, x).expect("a bound has its variable").clone();
        let slack = -&self.value(&form);
        let steps = slack.div_euclid(&k);
        *self.numbers.entry(x).or_default() += &steps;
        form.constant += &(&slack - &(&k * &steps));
        match k.abs().is_one() {
            true => self.fix(x, &root(&form, x)),
            false => self.solve_equation(Inequality { form, relation: Relation::Equal }),
        }
    }

    fn solve_equation(&mut self, equation: Inequality) {
        let mut form = self.over_integers(equation);
        loop {
            let all = self.variables_of(&form).collect_vec();
            let (x, k) = all.iter().rev().min_by_key(|it| it.1.abs()).expect("it has a variable");
            if k.abs().is_one() {
                return self.fix(*x, &root(&form, *x));
            }
            // The new `x` is the old one plus `shift`, which leaves the others their remainders.
            let others = all.iter().filter(|it| it.0 != *x).map(|it| (it.0, (&it.1 / k).round()));
            let shift = Linear::sum(self.terms, others);
            let distance = self.value(&shift);
            *self.numbers.entry(*x).or_default() += &distance;
            form = plus(self.terms, &form, &-k, &shift);
            self.add_to(*x, &shift.scaled(&-&Rational::ONE));
        }
    }

    /// A whole form that is at most 0, or is 0, just where `row` holds. The coefficients of its
    /// variables, which are integers, have no common factor. An equation may leave a condition on its
    /// other leaves among the rows.
    fn over_integers(&mut self, Inequality { form, relation }: Inequality) -> Linear {
        let common = self.variables_of(&form).fold(Rational::ZERO, |gcd, it| gcd.gcd(&it.1));
        let mut limit = form.scaled(&(&-&Rational::ONE / &common));
        let variables = Linear::sum(self.terms, self.variables_of(&limit).map(|(x, k)| (x, -&k)));
        limit.summands.retain(|it| !self.moving.contains(&it.0));
        let minus = -&Rational::ONE;
        if relation == Relation::Below {
            let mut rest = self.floor(&limit.scaled(&minus));
            rest.constant += &Rational::ONE;
            return plus(self.terms, &variables, &Rational::ONE, &rest);
        }
        let floor = self.floor(&limit);
        if relation == Relation::Equal {
            let form = plus(self.terms, &limit, &minus, &floor);
            self.rows.push(Inequality { form, relation: Relation::AtMost });
        }
        plus(self.terms, &variables, &minus, &floor)
    }

    /// `form` rounded down. What is whole stays outside the `div` or `to_int`.
    fn floor(&mut self, form: &Linear) -> Linear {
        let is_integer = |it: &(Term, Rational)| self.terms.sort_of(it.0) == Sort::INT;
        let (whole, summands): (Vec<_>, Vec<_>) =
            form.summands.iter().cloned().partition(|it| is_integer(it) && it.1.is_integer());
        let whole = Linear { summands: whole, constant: form.constant.floor() };
        let rest = Linear { summands, constant: &form.constant - &whole.constant };
        let quotient = if rest.summands.is_empty() {
            return whole;
        } else if rest.summands.iter().all(is_integer) {
            let common = rest.summands.iter().fold(Rational::ONE, |gcd, it| gcd.gcd(&it.1));
            let mut dividend = rest.scaled(&common.denominator());
            dividend.constant = dividend.constant.floor();
            let dividend = dividend.to_term(self.terms, Sort::INT);
            let divisor = self.terms.integer(common.denominator());
            self.terms.make(Op::Div, &[dividend, divisor])
        } else {
            let real = rest.to_term(self.terms, Sort::REAL);
            self.terms.make(Op::ToInt, &[real])
        };
        self.numbers.insert(quotient, self.value(&rest).floor());
        plus(self.terms, &whole, &Rational::ONE, &Linear::of(self.terms, quotient))
    }

    /// Puts `x + shift` in the place of `x`.
    fn add_to(&mut self, x: Term, shift: &Linear) {
        for form in self.rows.iter_mut().map(|row| &mut row.form).chain(&mut self.places) {
            if let Some(k) = coefficient(form, x) {
                *form = plus(self.terms, form, k, shift);
            }
        }
    }

    /// Puts `place` in the place of `x`, which is then gone.
    fn fix(&mut self, x: Term, place: &Linear) {
        self.add_to(x, &plus(self.terms, place, &-&Rational::ONE, &Linear::of(self.terms, x)));
        self.moving.retain(|&it| it != x);
        self.rows.retain(|row| !row.form.summands.is_empty());
    }
}
