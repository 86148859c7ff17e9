//! The literals taken to be true, in the order in which they were.
//!
//! Invariant: a literal is true exactly if it is on the trail, and then its negation is false.

use crate::sat::Lit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    True,
    False,
    Open,
}

#[derive(Default)]
pub(super) struct Assignment {
    /// By literal.
    values: Vec<Value>,
    trail: Vec<Lit>,
}

impl Assignment {
    pub(super) fn grow(&mut self, literal_count: usize) {
        self.values.resize(literal_count, Value::Open);
    }

    #[inline]
    pub(super) fn value(&self, literal: Lit) -> Value {
        self.values[literal.index()]
    }

    #[inline]
    pub(super) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Makes the open `literal` true.
    #[inline]
    pub(super) fn assign(&mut self, literal: Lit) {
        debug_assert!(self.value(literal) == Value::Open);
        self.values[literal.index()] = Value::True;
        self.values[(!literal).index()] = Value::False;
        self.trail.push(literal);
    }

    /// Makes `literals` false. Stops at one that is true, which is a conflict, and returns it.
    pub(super) fn falsify(&mut self, literals: impl IntoIterator<Item = Lit>) -> Option<Lit> {
        for literal in literals {
            match self.value(literal) {
                Value::True => return Some(literal),
                Value::False => {}
                Value::Open => self.assign(!literal),
            }
        }
        None
    }

    /// Keeps the first `length` literals of the trail, and makes the rest open again.
    pub(super) fn truncate(&mut self, length: usize) {
        for literal in self.trail.drain(length..) {
            self.values[literal.index()] = Value::Open;
            self.values[(!literal).index()] = Value::Open;
        }
    }
}
