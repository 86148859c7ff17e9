//! From the values of a counterexample to the terms of an instance.
//!
//! An instance at the values themselves would rule out one model of very many. So each variable
//! gets a term that stands for all counterexamples like this one, by the first of these that applies:
//!
//! 1. Arrays and equations [are solved](super::solving).
//! 2. An argument of a function is a ground term that has its value.
//! 3. A word is moved to the edge of a literal, and a number to [its nearest bound](super::projection).
//! 4. Anything else is its value.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::fields::{is_numeric_field, whole_with};
use super::formula::Formula;
use super::ground::head;
use super::matching::Match;
use super::projection::witnesses;
use super::solving::Solution;
use super::strategies::Round;
use super::tables::Tables;
use super::view::Binding;
use crate::smt::options::Strategy;
use crate::smt::theories::Equality;
use crate::smt::{Model, Sort, SortKind, Term, Terms, Value};

/// How many values a variable is first sought among.
const KNOWN_VALUES: usize = 32;

/// The ground model, made into one for quantified formulas.
pub(super) struct Candidate<'a> {
    pub(super) model: &'a Model,
    /// A term for each value of each sort, for choice a relevant one.
    examples: FxHashMap<(Sort, Value), Term>,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(round: &Round<'_>, equality: &Equality, model: &'a Model) -> Self {
        let (terms, ground) = (&round.manager.terms, &round.ground);
        let all = equality.terms().filter(|&term| terms.sort_of(term) != Sort::BOOL);
        let all = all
            .sorted_by_key(|&term| (!ground.contains(term), ground.generation(term), term))
            .collect_vec();
        let valued = all.iter().zip(model.evaluate_all(terms, &all)).rev();
        Self {
            model,
            examples: valued.map(|(&term, value)| ((terms.sort_of(term), value), term)).collect(),
        }
    }

    /// For each number or word of `formula` that is an argument, the values of the oldest terms that
    /// are arguments too. A counterexample among those makes no new entry in any table.
    pub(super) fn known_values(
        &self,
        round: &Round<'_>,
        formula: &Formula,
    ) -> Vec<(Term, Vec<Value>)> {
        let terms = &round.manager.terms;
        let is_wide =
            |x: &&Term| terms.sort_of(**x).is_numeric() || terms.encoder_of(**x).is_some();
        let values = |&x: &Term| {
            let all = round.ground.domain(terms.sort_of(x)).iter().copied();
            let oldest = all.filter(|&it| round.ground.is_argument(it)).take(KNOWN_VALUES);
            (x, self.model.evaluate_all(terms, &oldest.collect_vec()))
        };
        formula.arguments.iter().filter(is_wide).map(values).filter(|it| !it.1.is_empty()).collect()
    }

    /// Makes an instance of `formula` from the `values` of its variables, at which `claim` is false.
    /// A term that stands for many counterexamples is best, and the values are the surest.
    pub(super) fn instantiate(
        &self,
        round: &mut Round<'_>,
        formula: &Formula,
        (claim, values): (Term, Vec<Value>),
    ) {
        let given = formula.variables.iter().copied().zip(values).collect_vec();
        let all = round.manager.below(formula.body);
        let (general, mut invents) = self.general(round, &all, (claim, &given));
        if !Self::add(round, formula, general, invents) {
            let terms = &round.manager.terms;
            let applications = all.iter().filter(|&&it| head(terms, it).is_some());
            invents |= applications
                .flat_map(|&it| terms.free_variables(it))
                .any(|x| terms.sort_of(x).is_numeric());
            let values = given.iter().map(|(x, value)| self.term(round, *x, value)).collect();
            Self::add(round, formula, values, invents);
        }
    }

    /// Is the instance news? It `invents` if it applies a function to a value that no term had.
    fn add(round: &mut Round<'_>, formula: &Formula, values: Vec<Term>, invents: bool) -> bool {
        let bindings = formula.variables.iter().zip(values).map(|(&x, it)| Binding::new(x, it));
        let generation = if invents { round.store.invention(formula.atom) } else { 0 };
        let found = Match { bindings: bindings.collect(), generation };
        round.instantiate(formula, &found, Strategy::Models)
    }

    /// A closed term for `x` that has `value`; a literal, for a number.
    fn term(&self, round: &mut Round<'_>, x: Term, value: &Value) -> Term {
        let (sort, terms) = (round.manager.terms.sort_of(x), &mut round.manager.terms);
        match self.examples.get(&(sort, value.clone())) {
            Some(&example) if !sort.is_numeric() => example,
            _ => Tables { terms, store: round.store, examples: &self.examples }.any(value, sort),
        }
    }

    /// A closed term for each variable, and whether the instance at those invents. `all` are the
    /// terms of the body.
    fn general(
        &self,
        round: &mut Round<'_>,
        all: &[Term],
        counterexample: (Term, &[(Term, Value)]),
    ) -> (Vec<Term>, bool) {
        let mut solution = Solution::new(round.manager, self.model, counterexample);
        if round.options.inversion {
            solution.solve();
        }
        let arguments = solution.arguments(all);
        let example = |(x, value): &(Term, Value)| {
            Some((*x, *self.examples.get(&(solution.sort_of(*x), value.clone()))?))
        };
        let matched = solution.given.iter().filter(|it| arguments.contains(&it.0));
        let mut known = matched.filter_map(example).collect_vec();
        let matched = known.iter().map(|it| it.0).collect_vec();
        if round.options.inversion {
            solution.move_words(&matched);
        }
        let (open, is_solved) =
            (solution.open_terms(), solution.is_exact && round.options.inversion);
        let Solution { given, places, literals, values, .. } = solution;

        let (mut moving, mut invents) = (Vec::new(), false);
        for &(x, ref value) in given.iter().filter(|it| !matched.contains(&it.0)) {
            let (terms, sort) = (&round.manager.terms, round.manager.terms.sort_of(x));
            invents |= arguments.contains(&x) && (sort.is_numeric() || terms.is_recursive(sort));
            if sort.is_numeric() {
                moving.push(x);
            } else if !self.examples.contains_key(&(sort, value.clone())) {
                moving.extend(open.iter().filter(|&&it| is_numeric_field(terms, it, x)));
            }
            // An array that no literal has may be any.
            let is_free = is_solved
                && matches!(terms.kind(sort), SortKind::Array(..))
                && !open.iter().any(|&it| terms.is_free_in(x, it));
            let any = round.ground.domain(sort).first().copied().filter(|_| is_free);
            known.push((x, any.unwrap_or_else(|| self.term(round, x, value))));
        }
        let terms = &mut round.manager.terms;
        let found = witnesses(terms, (&literals, &values), &moving);
        if terms.work().is_exhausted() {
            moving.clear();
        }
        settle(terms, moving.into_iter().zip(found).collect(), &mut known);
        (places.into_iter().map(|it| terms.substitute(it, &known)).collect(), invents)
    }
}

/// Gives each variable or field of `moved` its witness in `known`: if possible, after those that the
/// witness has in it.
fn settle(terms: &mut Terms, mut moved: Vec<(Term, Term)>, known: &mut [(Term, Term)]) {
    while !moved.is_empty() {
        let is_ready =
            |it: &(Term, Term)| !moved.iter().any(|other| terms.is_free_in(other.0, it.1));
        let (part, witness) = moved.remove(moved.iter().position(is_ready).unwrap_or(0));
        let witness = terms.substitute(witness, known);
        if let Some((x, whole)) = whole_with(terms, (part, witness), known) {
            known.iter_mut().filter(|it| it.0 == x).for_each(|it| it.1 = whole);
        }
    }
}
