//! A quantified formula, as the strategies see it.

use std::cell::OnceCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::game::is_linear;
use super::ground::head;
use super::macros::{self, Case};
use super::matching::Match;
use super::solving::is_plain_array;
use super::triggers::{self, Trigger};
use super::view::Binding;
use super::{Instantiation, Selection};
use crate::smt::cnf::as_conjuncts;
use crate::smt::rewrite::TermManager;
use crate::smt::rewrite::{normal, not};
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Sort, Term, Terms};

#[derive(Debug)]
pub(super) struct Formula {
    pub(super) atom: Term,
    pub(super) variables: Vec<Term>,
    /// In core form.
    pub(super) body: Term,
    /// How many terms it has.
    pub(super) size: usize,
    /// Are its variables only in linear arithmetic?
    pub(super) is_linear: bool,
    /// Has it a quantifier inside?
    pub(super) is_nested: bool,
    /// Has it a variable for an array, and no variable below a function?
    is_about_arrays: bool,
    /// The variables that are arguments of functions, or indices.
    pub(super) arguments: Vec<Term>,
    /// What it says of the values of functions, once that has been asked.
    cases: OnceCell<Vec<Case>>,
    /// Variables at which the body holds unless they equal these terms, which have no such variable.
    definitions: FxHashMap<Term, Term>,
    /// The variables that occur, and have no definition.
    pub(super) needed: Vec<Term>,
    pub(super) triggers: Vec<Trigger>,
    /// The matches that have not been taken yet, and the round in which all were last found.
    pub(super) waiting: Vec<Match>,
    pub(super) matched_in: Option<u64>,
}

impl Formula {
    pub(super) fn new(manager: &mut TermManager, atom: Term, selection: Selection) -> Self {
        let variables = manager.terms.binder(atom).map_or(Vec::new(), |binder| binder.0.into());
        let body = manager.parts(atom)[0];
        let denied = not(&mut manager.terms, body);
        let (terms, mut definitions) = (&manager.terms, FxHashMap::<Term, Term>::default());
        for part in as_conjuncts(terms, denied).into_iter().filter(|&it| terms.op(it) == Op::Eq) {
            let sides = terms.arguments(part);
            for (variable, value) in [(sides[0], sides[1]), (sides[1], sides[0])] {
                let is_apart = |(&x, &it): (&Term, &Term)| {
                    x != variable && !terms.is_free_in(x, value) && !terms.is_free_in(variable, it)
                };
                if variables.contains(&variable)
                    && !terms.is_free_in(variable, value)
                    && definitions.iter().all(is_apart)
                {
                    definitions.insert(variable, value);
                }
            }
        }
        let is_needed = |x: &Term| terms.is_free_in(*x, body) && !definitions.contains_key(x);
        let (needed, all) =
            (variables.iter().copied().filter(is_needed).collect_vec(), manager.below(body));
        let triggers = triggers::choose(manager, atom, &all, &needed, selection);
        let terms = &manager.terms;
        let is_opaque = |&it: &Term| terms.is_function(terms.op(it)) && !terms.is_closed(it);
        let is_about_arrays = variables.iter().any(|&x| is_plain_array(terms, terms.sort_of(x)))
            && !all.iter().any(is_opaque);
        let arguments = all.iter().filter(|&&it| head(terms, it).is_some()).flat_map(|&it| {
            let count = if terms.op(it) == Op::Store { 2 } else { usize::MAX };
            terms.arguments(it).iter().take(count).copied().filter(|x| variables.contains(x))
        });
        let arguments = arguments.unique().collect();
        Self {
            is_about_arrays,
            arguments,
            atom,
            variables,
            body,
            size: all.len(),
            is_linear: is_linear(&manager.terms, &all),
            is_nested: all.iter().any(|&it| manager.terms.op(it) == Op::Forall),
            cases: OnceCell::new(),
            definitions,
            needed,
            triggers,
            waiting: Vec::new(),
            matched_in: None,
        }
    }

    /// Can each counterexample be solved for the variables? Instances by other strategies would then
    /// only bring new terms without end.
    pub(super) fn is_left_to_models(&self, options: &Instantiation) -> bool {
        options.models
            && (self.is_linear && options.alternation || self.is_about_arrays && options.inversion)
    }

    pub(super) fn cases(&self, manager: &mut TermManager) -> &[Case] {
        self.cases.get_or_init(|| macros::cases(manager, self.body))
    }

    /// A closed term for each variable. One that `bindings` leave out has its definition, or else
    /// the term that `any` gives for its sort.
    pub(super) fn values(
        &self,
        terms: &mut Terms,
        bindings: &[Binding],
        mut any: impl FnMut(&mut Terms, Sort) -> Term,
    ) -> Vec<Term> {
        let mut known: Vec<(Term, Term)> = Vec::with_capacity(self.variables.len());
        for binding in bindings {
            let term = binding
                .through
                .as_ref()
                .map_or(binding.term, |it| solved(terms, binding, it, &known));
            known.push((binding.variable, term));
        }
        let find =
            |known: &[(Term, Term)], x: Term| known.iter().find(|it| it.0 == x).map(|it| it.1);
        let missing = self.variables.iter().copied().filter(|&x| find(&known, x).is_none());
        for x in missing.sorted_by_key(|x| self.definitions.contains_key(x)).collect_vec() {
            let term = match self.definitions.get(&x) {
                Some(&value) => terms.substitute(value, &known),
                None => any(terms, terms.sort_of(x)),
            };
            known.push((x, term));
        }
        self.variables.iter().filter_map(|&x| find(&known, x)).collect()
    }
}

/// The term at which `sum` equals the term of `binding`; or `number`, if that would take division.
fn solved(
    terms: &mut Terms,
    binding: &Binding,
    (sum, number): &(Term, Rational),
    known: &[(Term, Term)],
) -> Term {
    let (sort, mut rest) =
        (terms.sort_of(binding.variable), Linear::difference(terms, binding.term, *sum));
    let place = rest.summands.iter().position(|it| it.0 == binding.variable);
    let coefficient = place.map(|place| -&rest.summands.remove(place).1);
    let exact = coefficient
        .filter(|k| sort == Sort::REAL || k.abs().is_one() && terms.sort_of(*sum) == sort);
    let exact = exact.map(|k| rest.scaled(&(&Rational::ONE / &k)).to_term(terms, sort));
    match exact.map(|term| terms.substitute(term, known)).filter(|&term| terms.is_closed(term)) {
        Some(term) => normal(terms, term),
        None => terms.number(number.clone(), sort),
    }
}
