//! The values that terms take. Equal values are equal as data.

use std::sync::Arc;

use crate::smt::{Rational, Sort, SortKind, Terms};

/// The value of a term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// Of sort `Bool`.
    Bool(bool),
    /// Of sort `Int` or `Real`.
    Number(Rational),
    /// Of a declared sort: its element with this number.
    Element(u32),
    /// Of an array sort or a function sort.
    Array(ArrayValue),
}

/// An array that has the [default](Value::default_of) element at all but finitely many indices.
///
/// No entry is the default, and the default is fixed by the sort. So each array has one form, over
/// a finite index sort too.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArrayValue(Arc<im::OrdMap<Value, Value>>);

impl ArrayValue {
    /// The indices whose element is not the default, in order, with their elements.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.0.iter()
    }

    pub(crate) fn get(&self, index: &Value) -> Option<&Value> {
        self.0.get(index)
    }

    /// Puts `element` at `index`.
    pub fn store(&mut self, index: Value, element: Value) {
        let entries = Arc::make_mut(&mut self.0);
        if element.is_default() {
            entries.remove(&index);
        } else {
            entries.insert(index, element);
        }
    }
}

impl Value {
    /// `false`, 0, element 0, or the array that has nothing but defaults.
    pub fn default_of(terms: &Terms, sort: Sort) -> Self {
        match terms.kind(sort) {
            SortKind::Bool => Self::Bool(false),
            SortKind::Int | SortKind::Real => Self::Number(Rational::ZERO),
            SortKind::Declared(..) => Self::Element(0),
            SortKind::Array(..) | SortKind::Function(..) => Self::Array(ArrayValue::default()),
        }
    }

    fn is_default(&self) -> bool {
        match self {
            Self::Bool(truth) => !truth,
            Self::Number(number) => number.is_zero(),
            Self::Element(number) => *number == 0,
            Self::Array(array) => array.0.is_empty(),
        }
    }

    /// Is it `true`?
    pub fn is_true(&self) -> bool {
        *self == Self::Bool(true)
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<&Rational> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }
}
