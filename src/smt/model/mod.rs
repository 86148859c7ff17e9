//! Models, and the simple evaluator by which each is checked before `sat` is said.

mod evaluate;
mod value;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

pub use value::{ArrayValue, Value};

use super::{Function, Op, Rational, Term, Terms};

/// A value for every declared function at all arguments. What is not listed is the
/// [default](Value::default_of) of its sort.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    tables: FxHashMap<Function, BTreeMap<Vec<Value>, Value>>,
    /// SMT-LIB leaves `/`, `div` and `mod` open at a divisor of 0, so a model chooses, by dividend.
    by_zero: FxHashMap<(Op, Rational), Rational>,
}

impl Model {
    /// The arguments at which `function` was given a value, in order, with those values.
    pub fn entries(&self, function: Function) -> impl Iterator<Item = (&[Value], &Value)> {
        self.tables.get(&function).into_iter().flatten().map(|(at, value)| (&at[..], value))
    }

    /// Gives `function` a value at `arguments`.
    pub fn set(&mut self, function: Function, arguments: Vec<Value>, value: Value) {
        self.tables.entry(function).or_default().insert(arguments, value);
    }

    pub(crate) fn set_by_zero(&mut self, op: Op, dividend: Rational, value: Rational) {
        self.by_zero.insert((op, dividend), value);
    }

    /// The value of `term`. Binders are not evaluated: each gets the default of its sort.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Value {
        self.evaluate_all(terms, &[term]).swap_remove(0)
    }

    /// The value of each of `roots`. What they share is evaluated once.
    pub fn evaluate_all(&self, terms: &Terms, roots: &[Term]) -> Vec<Value> {
        let mut values: FxHashMap<Term, Value> = FxHashMap::default();
        for term in terms.subterms(roots, |_| false) {
            let arguments = terms.arguments(term).iter().map(|argument| values[argument].clone());
            values.insert(term, evaluate::step(self, terms, term, arguments.collect()));
        }
        roots.iter().map(|root| values[root].clone()).collect()
    }
}
