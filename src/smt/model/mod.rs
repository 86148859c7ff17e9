//! Models, and the simple evaluator by which each is checked before `sat` is said.

mod calls;
mod comprehensions;
mod evaluator;
mod finite;
mod operators;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::term::Definition;
use super::{ArrayValue, Function, Op, Rational, Sort, Term, Terms, Value};
use calls::{Call, Calls};
use evaluator::Evaluator;

/// A value for every declared function at all arguments. Where none is listed, it is the
/// function's [`otherwise`](Self::otherwise), or that of its [body](Self::has_body).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    /// The functions that have no parameter, which are most. A table for each would take far more room.
    constants: FxHashMap<Function, Value>,
    tables: FxHashMap<Function, BTreeMap<Vec<Value>, Value>>,
    /// SMT-LIB leaves `/`, `div` and `mod` open at a divisor of 0, so a model chooses, by dividend.
    by_zero: FxHashMap<(Op, Rational), Rational>,
    /// Likewise where a theory leaves one of its operators open, by the arguments.
    choices: FxHashMap<Op, BTreeMap<Vec<Value>, Value>>,
    /// For a function that does not take the default of its sort.
    otherwise: FxHashMap<Function, Value>,
    /// For a function that takes the value of a term instead: that, and how deep such functions nest
    /// in it, itself included. Without a binder or a call, that term has a value at any arguments.
    bodies: FxHashMap<Function, (Definition, u32)>,
    /// If the declared sorts are finite: how many elements they have. One that is not here has one.
    sizes: Option<BTreeMap<Sort, u32>>,
    /// The quantified formulas and the `lambda`s whose values the solver has shown.
    settled: FxHashMap<Term, Value>,
    /// Pairs of arrays that are not plain, and that the solver has shown to be equal.
    alike: Vec<[ArrayValue; 2]>,
    /// By sort, indices at which such arrays may differ.
    probes: BTreeMap<Sort, Vec<Value>>,
    /// The steps that one recursive call may take, if not the usual number.
    patience: Option<u64>,
    /// In a candidate: values for recursive calls, which are then not evaluated.
    guesses: Option<FxHashMap<Call, Value>>,
    /// An operator has no value where its theory leaves that to each model.
    abstains: bool,
}

impl Model {
    /// The arguments at which `function` was given a value, in order, with those values.
    pub fn entries(&self, function: Function) -> impl Iterator<Item = (&[Value], &Value)> {
        let table = self.tables.get(&function).into_iter().flatten();
        let constant = self.constants.get(&function).map(|value| (&[][..], value));
        table.map(|(at, value)| (&at[..], value)).chain(constant)
    }

    /// The value that `function` was given at `arguments`.
    fn listed(&self, function: Function, arguments: &[Value]) -> Option<&Value> {
        match arguments {
            [] => self.constants.get(&function),
            _ => self.tables.get(&function)?.get(arguments),
        }
    }

    /// Gives `function` a value at `arguments`.
    pub fn set(&mut self, function: Function, arguments: Vec<Value>, value: Value) {
        if arguments.is_empty() {
            self.constants.insert(function, value);
        } else {
            self.alike.clear();
            self.tables.entry(function).or_default().insert(arguments, value);
        }
    }

    /// The dividends at which `op` was given a value for a divisor of 0, in no order, with those
    /// values. At any other it is 0.
    pub(crate) fn by_zero(&self, op: Op) -> impl Iterator<Item = (&Rational, &Rational)> {
        self.by_zero.iter().filter(move |(at, _)| at.0 == op).map(|(at, value)| (&at.1, value))
    }

    pub(crate) fn set_by_zero(&mut self, op: Op, dividend: Rational, value: Rational) {
        self.by_zero.insert((op, dividend), value);
    }

    /// The arguments at which a theory's `op` [is not specified](super::Semantics::is_specified) and
    /// was given a value, in order, with those values. At any other such it is the default.
    pub fn choices(&self, op: Op) -> impl Iterator<Item = (&[Value], &Value)> {
        self.choices.get(&op).into_iter().flatten().map(|(at, value)| (&at[..], value))
    }

    /// Gives `op` a value at such `arguments`.
    pub fn choose(&mut self, op: Op, arguments: Vec<Value>, value: Value) {
        self.choices.entry(op).or_default().insert(arguments, value);
    }

    /// The value of `function` at the arguments that are not among its [`entries`](Self::entries),
    /// unless it [has a body](Self::has_body).
    pub fn otherwise(&self, terms: &Terms, function: Function) -> Value {
        let default = || Value::default_of(terms, terms.signature(function).result);
        self.otherwise.get(&function).cloned().unwrap_or_else(default)
    }

    pub(crate) fn set_otherwise(&mut self, function: Function, value: Value) {
        self.alike.clear();
        self.otherwise.insert(function, value);
    }

    /// Is `function` given by a term at the arguments that are not among its
    /// [`entries`](Self::entries)? Only a quantified equation that defines it leads to that. Its values
    /// there are found by [evaluating](Self::evaluate) an application.
    pub fn has_body(&self, function: Function) -> bool {
        self.bodies.contains_key(&function)
    }

    pub(crate) fn body(&self, function: Function) -> Option<&Definition> {
        self.bodies.get(&function).map(|it| &it.0)
    }

    /// A number that is greater for `function` than for each that its body has.
    pub(crate) fn depth_of(&self, function: Function) -> u32 {
        self.bodies.get(&function).map_or(0, |it| it.1)
    }

    pub(crate) fn set_body(&mut self, function: Function, definition: Definition, depth: u32) {
        self.bodies.insert(function, (definition, depth));
    }

    /// Drops the [`entries`](Self::entries) of `function`.
    pub(crate) fn clear(&mut self, function: Function) {
        self.tables.remove(&function);
    }

    /// How many elements the declared `sort` has, numbered from 0. `None` in a model of formulas
    /// with no quantifier, where it may have any number beyond those that are values.
    pub fn size_of(&self, sort: Sort) -> Option<u32> {
        Some(self.sizes.as_ref()?.get(&sort).copied().unwrap_or(1))
    }

    /// The finite sorts that have terms, with their sizes.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = (Sort, u32)> {
        self.sizes.iter().flatten().map(|(&sort, &size)| (sort, size))
    }

    pub(crate) fn close(&mut self, sizes: impl Iterator<Item = (Sort, u32)>) {
        self.sizes = Some(sizes.collect());
    }

    pub(crate) fn settle(&mut self, binder: Term, value: Value) {
        self.settled.insert(binder, value);
    }

    /// Notes that the two arrays have been shown to be equal, with the functions as they now are.
    pub(crate) fn equate(&mut self, arrays: [ArrayValue; 2]) {
        self.alike.push(arrays);
    }

    /// Has arrays over `sort` compared at `indices`, where their data leave open if they are equal.
    pub(crate) fn set_probes(&mut self, sort: Sort, indices: Vec<Value>) {
        self.probes.insert(sort, indices);
    }

    /// Has a recursive call be without a value after this many `steps`; or the usual number.
    pub(crate) fn set_patience(&mut self, steps: Option<u64>) {
        self.patience = steps;
    }

    /// Has recursive calls take these values, and any other none; or go by their definitions again.
    pub(crate) fn set_guesses(
        &mut self,
        guesses: Option<FxHashMap<(Function, Vec<Value>), Value>>,
    ) {
        self.guesses = guesses;
    }

    /// A model that makes no choice for any theory, and so gives only values that all would.
    pub(crate) fn abstaining() -> Self {
        Self { abstains: true, ..Self::default() }
    }

    /// Are `values` of `sort` equal? `None` if they are not plain, and nothing shows it.
    pub(crate) fn are_equal(&self, terms: &Terms, values: [&Value; 2], sort: Sort) -> Option<bool> {
        Evaluator { model: self, terms, given: &[], calls: &Calls::default() }.same(values, sort)
    }

    /// The element of `array` at `index`, which is of the sort `element`.
    pub(crate) fn element(
        &self,
        terms: &Terms,
        (array, index): (&ArrayValue, &Value),
        element: Sort,
    ) -> Option<Value> {
        let calls = &Calls::default();
        Evaluator { model: self, terms, given: &[], calls }.element(array, index, element)
    }

    /// The value of `term`; or the default of its sort where [`try_evaluate`](Self::try_evaluate)
    /// has none, which takes a quantifier, a `lambda` or a recursive function.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Value {
        self.evaluate_all(terms, &[term]).swap_remove(0)
    }

    /// [`evaluate`](Self::evaluate), for each of `roots`. What they share is evaluated once.
    pub fn evaluate_all(&self, terms: &Terms, roots: &[Term]) -> Vec<Value> {
        let or_default = |(value, &root): (Option<Value>, _)| {
            value.unwrap_or_else(|| Value::default_of(terms, terms.sort_of(root)))
        };
        self.try_evaluate(terms, roots).into_iter().zip(roots).map(or_default).collect()
    }

    /// The value of each of `roots`, unless it rests on a quantifier that ranges over too much to
    /// try, and that the solver did not have to settle. Nor has a recursive call that does not end
    /// within two million steps, or a comparison of arrays that [have rules](ArrayValue::has_rule) and
    /// that nothing shows to be equal or to differ.
    pub fn try_evaluate(&self, terms: &Terms, roots: &[Term]) -> Vec<Option<Value>> {
        self.evaluate_given(terms, roots, &[])
    }

    /// [`try_evaluate`](Self::try_evaluate), with values for free variables.
    pub(crate) fn evaluate_given(
        &self,
        terms: &Terms,
        roots: &[Term],
        given: &[(Term, Value)],
    ) -> Vec<Option<Value>> {
        Evaluator { model: self, terms, given, calls: &Calls::default() }.run(roots)
    }

    /// Are all `formulas` true? `None` if none is false and some has no value.
    pub(crate) fn satisfies(&self, terms: &Terms, formulas: &[Term]) -> Option<bool> {
        let values = self.try_evaluate(terms, formulas);
        let fails = values.contains(&Some(Value::Bool(false)));
        (fails || !values.contains(&None)).then_some(!fails)
    }
}
