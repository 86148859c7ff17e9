//! Solving the literals of a counterexample for its arrays and its words. Read [`Solution::solve`]
//! first.
//!
//! Each step puts a term in the place of a variable, such that the literals keep their values in
//! the model. The term may have the variable itself in it, for what is left of it: `store(w, i, e)`
//! for an array `w`, or its other bits for a word. What is left at the end is given a value.
//!
//! | a literal with | gives |
//! |---|---|
//! | `w[i]` | `w := store(w, i, e)`, with a new variable `e` |
//! | `store(w, i, v) = t` | `w := store(t, i, w[i])`, and the literal `v = t[i]` |
//! | `a ≠ b`, of arrays | the literal `a[k] ≠ b[k]`, with a new variable `k` |
//! | `x = t` | `x := t` |
//! | a theory's operators above `x` | [their inverses](crate::smt::Rewriter::solve_argument), outermost first |

use std::cmp::Reverse;

use itertools::Itertools;

use super::ground::head;
use super::implicant::{Literal, Values, implicant};
use crate::smt::rewrite::{TermManager, equal, theory_for};
use crate::smt::{Model, Op, Sort, SortKind, Term, Terms, Value};

/// The most steps for one counterexample, and the most terms that are tried for its words.
const STEPS: usize = 200;
const TRIES: usize = 200;

/// Invariant: at `given`, the `literals` hold. They imply that the body is false at the `places`,
/// as far as `is_exact`.
pub(super) struct Solution<'a> {
    manager: &'a mut TermManager,
    model: &'a Model,
    /// The variables of the formula and then those that were made, with their values.
    pub(super) given: Vec<(Term, Value)>,
    /// For each variable of the formula, a term over those.
    pub(super) places: Vec<Term>,
    pub(super) literals: Vec<Literal>,
    pub(super) values: Values,
    /// The variables that were solved for, and that are in as many literals as before.
    stubborn: Vec<Term>,
    pub(super) is_exact: bool,
    tries: usize,
}

/// Can a variable of `sort` be taken apart into its elements? A declared sort may be its index or
/// its last element. Anywhere else it has other values in a counterexample than in the model.
pub(super) fn is_plain_array(terms: &Terms, sort: Sort) -> bool {
    let is_plain =
        |sort| terms.count_of(sort).is_some() || matches!(terms.kind(sort), SortKind::Declared(..));
    let mut element = sort;
    while let SortKind::Array(index, inner) = *terms.kind(element)
        && is_plain(index)
    {
        element = inner;
    }
    element != sort && is_plain(element) && !terms.has_row(sort)
}

/// The array under the stores of `array`, and their indices.
fn unstacked(terms: &Terms, mut array: Term) -> (Term, Vec<Term>) {
    let mut indices = Vec::new();
    while let (Op::Store, &[inner, index, _]) = (terms.op(array), terms.arguments(array)) {
        indices.push(index);
        array = inner;
    }
    (array, indices)
}

impl<'a> Solution<'a> {
    /// For the counterexample `given` to the core formula `claim`.
    pub(super) fn new(
        manager: &'a mut TermManager,
        model: &'a Model,
        (claim, given): (Term, &[(Term, Value)]),
    ) -> Self {
        let (places, given) = (given.iter().map(|it| it.0).collect(), given.to_vec());
        let (literals, values, stubborn, is_exact, tries) = Default::default();
        let mut it =
            Self { manager, model, given, places, literals, values, stubborn, is_exact, tries };
        it.look_at(&[claim]);
        it.is_exact = it.values.contains_key(&claim);
        it
    }

    /// Makes the literals those of `formulas`.
    fn look_at(&mut self, formulas: &[Term]) {
        let variables = self.given.iter().map(|it| it.0).collect_vec();
        let (terms, mut all) = (&self.manager.terms, self.manager.below_all(formulas));
        all.retain(|&term| terms.free_variables(term).all(|x| variables.contains(&x)));
        let values = all.iter().zip(self.model.evaluate_given(terms, &all, &self.given));
        self.values = values.filter_map(|(&term, value)| Some((term, value?))).collect();
        self.values.extend(self.given.iter().cloned());
        self.literals = implicant(self.manager, formulas, &variables, &mut self.values);
    }

    pub(super) fn sort_of(&self, term: Term) -> Sort {
        self.manager.terms.sort_of(term)
    }

    fn atoms(&self) -> Vec<Term> {
        self.literals.iter().map(|it| it.0).collect()
    }

    /// The terms of the literals that have a variable, arguments first.
    pub(super) fn open_terms(&self) -> Vec<Term> {
        let terms = &self.manager.terms;
        terms.outer_subterms(&self.atoms(), |it| terms.is_closed(it))
    }

    /// The variables that are arguments of functions, or indices. `all` are the terms of the body.
    pub(super) fn arguments(&self, all: &[Term]) -> Vec<Term> {
        let (terms, open) = (&self.manager.terms, self.open_terms());
        let is_complete = self.is_exact && open.iter().all(|&it| !terms.op(it).is_binder());
        let all = open.iter().chain(all.iter().filter(|_| !is_complete));
        let applications = all.filter(|&&it| head(terms, it).is_some());
        applications.flat_map(|&it| terms.free_variables(it)).unique().collect()
    }

    /// Takes the arrays apart, and solves the equations.
    pub(super) fn solve(&mut self) {
        for _ in 0..STEPS {
            let step = self.name_read().or_else(|| self.split_arrays());
            if step.or_else(|| self.invert(true, &[])).is_none() {
                break;
            }
        }
    }

    /// Moves the words, but for those that are `fixed`, to the edges of the other literals.
    pub(super) fn move_words(&mut self, fixed: &[Term]) {
        while self.invert(false, fixed).is_some() {}
    }

    /// Puts `term` in the place of `x`, unless it is unsupported.
    fn replace(&mut self, x: Term, term: Term) -> Option<()> {
        let atoms = self.atoms();
        let TermManager { terms, lowering } = &mut *self.manager;
        let mut replaced = |old: &Term| {
            let new = terms.replace(*old, &[(x, term)]);
            lowering.try_lower(terms, new).ok().flatten()
        };
        let atoms: Vec<Term> = atoms.iter().map(&mut replaced).collect::<Option<_>>()?;
        self.places = self.places.iter().map(replaced).collect::<Option<_>>()?;
        self.look_at(&atoms);
        Some(())
    }

    fn new_variable(&mut self, sort: Sort, value: Value) -> Term {
        let variable = self.manager.terms.variable(&format!("@{}", self.given.len()), sort);
        self.given.push((variable, value));
        variable
    }

    fn is_array_variable(&self, term: Term) -> bool {
        let terms = &self.manager.terms;
        matches!(terms.op(term), Op::Variable(_)) && is_plain_array(terms, terms.sort_of(term))
    }

    /// Makes a variable of the innermost read of an array variable.
    fn name_read(&mut self) -> Option<()> {
        let terms = &self.manager.terms;
        let read = self.open_terms().into_iter().find(|&it| {
            terms.op(it) == Op::Select && self.is_array_variable(terms.arguments(it)[0])
        })?;
        let [array, index] = [0, 1].map(|place| terms.arguments(read)[place]);
        (!terms.is_free_in(array, index)).then_some(())?;
        let element = self.new_variable(terms.sort_of(read), self.values.get(&read)?.clone());
        let stored = self.manager.terms.make(Op::Store, &[array, index, element]);
        self.replace(array, stored)
    }

    /// Replaces a comparison of arrays by comparisons of their elements.
    fn split_arrays(&mut self) -> Option<()> {
        let terms = &self.manager.terms;
        let place = self.literals.iter().position(|&(atom, _)| {
            terms.op(atom) == Op::Eq
                && !terms.is_closed(atom)
                && is_plain_array(terms, terms.sort_of(terms.arguments(atom)[0]))
        })?;
        let (atom, holds) = self.literals.swap_remove(place);
        let sides = [0, 1].map(|side| terms.arguments(atom)[side]);
        let stacks = sides.map(|side| unstacked(terms, side));
        let solved = (0..2).filter(|_| holds).find(|&side| {
            let ((base, indices), other) = (&stacks[side], sides[1 - side]);
            self.is_array_variable(*base)
                && !indices.iter().chain([&other]).any(|&it| terms.is_free_in(*base, it))
        });
        let indices = match solved {
            Some(side) => stacks[side].1.clone(),
            None if holds => [&stacks[0].1[..], &stacks[1].1].concat(),
            None => self.difference(sides).into_iter().collect(),
        };
        self.is_exact &= solved.is_some() || !holds && !indices.is_empty();
        let (mut atoms, terms) = (self.atoms(), &mut self.manager.terms);
        for &index in &indices {
            let [a, b] = sides.map(|side| terms.make(Op::Select, &[side, index]));
            atoms.push(equal(terms, a, b));
        }
        let definition = solved.map(|side| {
            let base = stacks[side].0;
            let patch = |array, &index| {
                let own = terms.make(Op::Select, &[base, index]);
                terms.make(Op::Store, &[array, index, own])
            };
            (base, indices.iter().fold(sides[1 - side], patch))
        });
        self.look_at(&atoms);
        definition.map_or(Some(()), |(base, array)| self.replace(base, array))
    }

    /// A new variable, for an index at which the two arrays differ.
    fn difference(&mut self, sides: [Term; 2]) -> Option<Term> {
        let [Some(Value::Array(a)), Some(Value::Array(b))] = sides.map(|it| self.values.get(&it))
        else {
            return None;
        };
        let sort = self.manager.terms.index_sort(sides[0]);
        let listed = a.entries().chain(b.entries()).map(|it| it.0.clone());
        let unlisted = Value::default_of(&self.manager.terms, sort);
        let index = listed.chain([unlisted]).find(|it| a.get(it) != b.get(it))?;
        Some(self.new_variable(sort, index))
    }

    /// Solves one literal for a variable that is not `fixed`: a true equation, or else any other. A
    /// whole word goes before a part of one, and a wide one first: it can make up for more of the rest.
    fn invert(&mut self, in_equations: bool, fixed: &[Term]) -> Option<()> {
        let terms = &self.manager.terms;
        let is_solvable = |x: &Term| {
            (terms.encoder_of(*x).is_some() || in_equations && terms.sort_of(*x).is_numeric())
                && !fixed.contains(x)
                && !self.stubborn.contains(x)
        };
        let literals = self
            .literals
            .iter()
            .filter(|&&(atom, holds)| in_equations == (holds && terms.op(atom) == Op::Eq));
        let pairs = literals.flat_map(|&it| terms.free_variables(it.0).map(move |x| (it, x)));
        let pairs = pairs.filter(|it| is_solvable(&it.1)).take(TRIES).collect_vec();
        let solved = |(literal, x)| Some((x, self.inverse(literal, x)?));
        let mut solved = pairs.into_iter().filter_map(solved).collect_vec();
        let terms = &self.manager.terms;
        solved.sort_by_key(|&(x, term)| (terms.is_free_in(x, term), Reverse(terms.digit_count(x))));
        for (x, term) in solved {
            let before = self.count_with(x);
            if self.tries < TRIES && self.keeps_literals(x, term) && self.replace(x, term).is_some()
            {
                self.stubborn.extend((self.count_with(x) >= before).then_some(x));
                return Some(());
            }
        }
        None
    }

    fn count_with(&self, x: Term) -> usize {
        self.literals.iter().filter(|it| self.manager.terms.is_free_in(x, it.0)).count()
    }

    /// A term for `x` that is meant to make `literal` hold.
    fn inverse(&mut self, (atom, holds): Literal, x: Term) -> Option<Term> {
        let TermManager { terms, lowering } = &mut *self.manager;
        let (mut term, mut target) = (atom, if holds { Term::TRUE } else { Term::FALSE });
        while term != x {
            let parts = terms.arguments(term).to_vec();
            let place = parts.iter().position(|&it| terms.is_free_in(x, it))?;
            let next = match (terms.op(term), target) {
                (Op::Eq, Term::TRUE) => parts[1 - place],
                _ => {
                    let rewriter = lowering.rewriters.get(theory_for(terms, term)?)?;
                    rewriter.solve_argument(terms, (term, place), target)?
                }
            };
            if parts.len() > 1 && terms.is_free_in(x, next) && !terms.is_free_in(x, target) {
                return None;
            }
            (term, target) = (parts[place], next);
        }
        (terms.sort_of(target) == terms.sort_of(x)).then_some(target)
    }

    /// Is the point still a counterexample with the value of `term` for `x`?
    fn keeps_literals(&mut self, x: Term, term: Term) -> bool {
        self.tries += 1;
        let (terms, mut moved) = (&self.manager.terms, self.given.clone());
        let Some(value) = self.model.evaluate_given(terms, &[term], &moved).swap_remove(0) else {
            return false;
        };
        moved.iter_mut().filter(|it| it.0 == x).for_each(|it| it.1 = value.clone());
        let wanted = self.literals.iter().map(|it| Some(Value::Bool(it.1)));
        moved == self.given
            || self.is_exact && wanted.eq(self.model.evaluate_given(terms, &self.atoms(), &moved))
    }
}
