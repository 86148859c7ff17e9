//! From the numbers of a counterexample to terms that stand for all counterexamples like it.
//!
//! An instance at the numbers themselves would rule out one model of infinitely many. So a variable
//! is moved to the nearest bound that the body puts on it, which changes the value of no atom, and
//! the instance is at that bound's term. A body has finitely many bounds.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::smt::rewrite::TermManager;
use crate::smt::term::Linear;
use crate::smt::theories::arith::{Inequality, Relation};
use crate::smt::{Model, Op, Rational, Sort, Term, Terms, Value};

/// How many terms a chain of selectors may have, for the number at its end to move.
const FIELD_DEPTH: usize = 8;

/// Terms for the numeric variables or fields `moving` of the core `body`, in the order that they
/// were found. Each may have later ones in it, and the other variables.
/// `given` has all the variables' values.
pub(super) fn project(
    manager: &mut TermManager,
    model: &Model,
    body: Term,
    given: &[(Term, Value)],
    moving: &[Term],
) -> Vec<(Term, Term)> {
    let mut all = manager.below(body);
    let terms = &mut manager.terms;
    all.retain(|&term| terms.free_variables(term).all(|x| given.iter().any(|it| it.0 == x)));
    let values = all.iter().copied().zip(model.evaluate_given(terms, &all, given));
    let mut cell = Cell {
        values: values.filter_map(|(term, value)| Some((term, value?))).collect(),
        rows: Vec::new(),
    };
    cell.values.extend(given.iter().cloned());
    cell.rows = all.iter().filter_map(|&atom| cell.row(terms, atom)).collect();

    let (mut left, mut found) = (moving.to_vec(), Vec::new());
    while !left.is_empty() {
        // An equation loses nothing, so a variable that has one goes first.
        let is_fixed = |x: &Term| {
            cell.rows
                .iter()
                .any(|row| row.relation == Relation::Equal && coefficient(&row.form, *x).is_some())
        };
        let x = left.remove(left.iter().position(is_fixed).unwrap_or(left.len() - 1));
        let divisors = all.iter().filter(|&&it| terms.op(it) == Op::Div && terms.is_free_in(x, it));
        let divisors = divisors.filter_map(|&it| terms.numeral(terms.arguments(it)[1]));
        let period = divisors.fold(Rational::ONE, |lcm, k| &(&lcm * &k.abs()) / &lcm.gcd(k));
        let own = Linear { summands: Vec::new(), constant: cell.value(&Linear::of(terms, x)) };
        let place = cell.nearest(terms, x, &period).unwrap_or(own);
        cell.fix(terms, x, &place);
        found.push((x, place.to_term(terms, terms.sort_of(x))));
    }
    found
}

/// Is `term` a number that one selector after another takes from `x`?
pub(super) fn is_numeric_field(terms: &Terms, term: Term, x: Term) -> bool {
    let whole = |&part: &Term| match terms.arguments(part) {
        &[whole] if terms.identifier(terms.op(part))?.owner().is_some() => Some(whole),
        _ => None,
    };
    terms.sort_of(term).is_numeric()
        && std::iter::successors(Some(term), whole).take(FIELD_DEPTH).contains(&x)
}

/// The variable that `part` is, or is a field of; and its term in `known` with `value` as that part.
pub(super) fn whole_with(
    terms: &mut Terms,
    (mut part, mut value): (Term, Term),
    known: &[(Term, Term)],
) -> Option<(Term, Term)> {
    while let &[whole] = terms.arguments(part) {
        let field = terms.identifier(terms.op(part))?.name().to_owned();
        let old = terms.substitute(whole, known);
        (part, value) = (whole, terms.update_field(&field, old, value).ok()?);
    }
    Some((part, value))
}

fn coefficient(form: &Linear, leaf: Term) -> Option<&Rational> {
    form.summands.iter().find(|it| it.0 == leaf).map(|it| &it.1)
}

/// `form`, with `value` in the place of `leaf`.
fn replaced(terms: &Terms, form: &Linear, leaf: Term, value: &Linear) -> Linear {
    let value = value.scaled(coefficient(form, leaf).unwrap_or(&Rational::ZERO));
    let parts = form.summands.iter().filter(|it| it.0 != leaf).cloned().chain(value.summands);
    Linear { constant: &form.constant + &value.constant, ..Linear::sum(terms, parts) }
}

/// The points at which each comparison of the body goes as it does in the counterexample.
struct Cell {
    values: FxHashMap<Term, Value>,
    rows: Vec<Inequality>,
}

impl Cell {
    fn value(&self, form: &Linear) -> Rational {
        let mut sum = form.constant.clone();
        for (leaf, k) in &form.summands {
            self.values
                .get(leaf)
                .and_then(Value::as_number)
                .into_iter()
                .for_each(|it| sum.add_product(k, it));
        }
        sum
    }

    /// How the sides of `atom` compare, with each `ite` replaced by the branch that it takes.
    fn row(&self, terms: &Terms, atom: Term) -> Option<Inequality> {
        let (op @ (Op::Le | Op::Ge | Op::Eq), &[a, b]) = (terms.op(atom), terms.arguments(atom))
        else {
            return None;
        };
        let holds = self.values.get(&atom).filter(|_| terms.sort_of(a).is_numeric())?.is_true();
        let mut form = Linear::difference(terms, a, b);
        while let Some(&(leaf, _)) = form.summands.iter().rfind(|it| terms.op(it.0) == Op::Ite) {
            let parts = terms.arguments(leaf);
            let branch = parts[if self.values.get(&parts[0])?.is_true() { 1 } else { 2 }];
            form = replaced(terms, &form, leaf, &Linear::of(terms, branch));
        }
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

    /// A place for `x` in the cell, in terms of the other leaves. An integer stays what it was
    /// modulo `period`.
    fn nearest(&mut self, terms: &mut Terms, x: Term, period: &Rational) -> Option<Linear> {
        let now = self.value(&Linear::of(terms, x));
        // Each bound: its relation, how far it is, whether it is an upper one, and its form.
        let bounds = self.rows.iter().filter_map(|row| {
            let k = coefficient(&row.form, x)?;
            let limit =
                replaced(terms, &row.form, x, &Linear::default()).scaled(&(&-&Rational::ONE / k));
            let is_circular = limit.summands.iter().any(|it| terms.is_free_in(x, it.0));
            (!is_circular).then(|| {
                (row.relation, (&self.value(&limit) - &now).abs(), !k.is_negative(), limit)
            })
        });
        let rank = |it: &(Relation, Rational, bool, Linear)| {
            (it.0 != Relation::Equal, it.2, it.1.clone(), it.0 != Relation::Below)
        };
        let bounds = bounds.sorted_by_key(rank).collect_vec();
        let (relation, _, is_upper, limit) = bounds.first()?.clone();
        let inwards = if is_upper { -&Rational::ONE } else { Rational::ONE };
        let mut place = limit;
        if terms.sort_of(x) == Sort::INT {
            place = self.rounded(terms, place.scaled(&-&inwards))?.scaled(&-&inwards);
            let gap = &(&now - &self.value(&place)) * &inwards;
            place.constant.add_product(&inwards, &(&gap - &(period * &gap.div_euclid(period))));
        } else if relation == Relation::Below {
            match bounds.iter().find(|it| it.2 != is_upper) {
                Some((.., other)) => {
                    let parts = place.summands.iter().chain(&other.summands).cloned();
                    let sum = Linear {
                        constant: &place.constant + &other.constant,
                        ..Linear::sum(terms, parts)
                    };
                    place = sum.scaled(&(&Rational::ONE / &Rational::from(2)));
                }
                None => place.constant += &inwards,
            }
        }
        Some(place)
    }

    /// `form` rounded down, if its leaves are integers.
    fn rounded(&mut self, terms: &mut Terms, form: Linear) -> Option<Linear> {
        let numbers = form.summands.iter().map(|it| &it.1).chain([&form.constant]);
        let divisor = numbers.fold(Rational::ONE, |gcd, k| gcd.gcd(k)).denominator();
        let dividend = Some(form.scaled(&divisor)).filter(|it| it.is_whole(terms))?;
        if divisor.is_one() || form.summands.is_empty() {
            return Some(Linear { constant: form.constant.floor(), ..form });
        }
        let parts = [dividend.to_term(terms, Sort::INT), terms.integer(divisor)];
        let quotient = terms.make(Op::Div, &parts);
        self.values.insert(quotient, Value::Number(self.value(&form).floor()));
        Some(Linear::of(terms, quotient))
    }

    fn fix(&mut self, terms: &Terms, x: Term, place: &Linear) {
        self.values.insert(x, Value::Number(self.value(place)));
        for row in self.rows.iter_mut().filter(|row| coefficient(&row.form, x).is_some()) {
            row.form = replaced(terms, &row.form, x, place);
        }
    }
}
