//! The script's side of the assertion stack: what `pop` must take back besides the solver's part.
//!
//! Invariant: it has as many open scopes as the solver.

use crate::smt::Term;
use crate::smt::script::meaning::Mark;

pub(super) struct Assertion {
    pub(super) term: Term,
    /// Its name, if it is tracked for the unsat core.
    pub(super) name: Option<Box<str>>,
    /// As it was written, if `:produce-assertions` is on.
    pub(super) text: Option<Box<str>>,
}

#[derive(Default)]
pub(super) struct Stack {
    assertions: Vec<Assertion>,
    /// How many assertions there were when each scope opened, and which names.
    scopes: Vec<(usize, Mark)>,
}

impl Stack {
    pub(super) fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    pub(super) fn add(&mut self, assertion: Assertion) {
        self.assertions.push(assertion);
    }

    /// How many scopes are open.
    pub(super) fn depth(&self) -> u64 {
        self.scopes.len() as u64
    }

    pub(super) fn push(&mut self, names: Mark) {
        self.scopes.push((self.assertions.len(), names));
    }

    /// Closes a scope, and gives the names as they were when it opened.
    pub(super) fn pop(&mut self) -> Option<Mark> {
        let (count, names) = self.scopes.pop()?;
        self.assertions.truncate(count);
        Some(names)
    }
}
