//! Facts that a theory wants tried before any other split, as a way to a model.
//!
//! They are only splits, so what the search learns under them holds without them. One that has been
//! refuted is passed over.

use crate::theory::{Branch, Fact, Trail};

#[derive(Debug, Default)]
pub(in crate::smt) struct Guesses {
    facts: Vec<Fact>,
    /// How many of them are known to have a value.
    decided: usize,
    /// How many more times the search may go back before they are dropped.
    tries: u32,
    /// The search has yet to go back to where it can try them first.
    is_new: bool,
}

impl Guesses {
    pub(in crate::smt) fn new(facts: Vec<Fact>, tries: u32) -> Self {
        Self { is_new: !facts.is_empty(), facts, decided: 0, tries }
    }

    /// Adds `fact` to the guesses that have yet to be tried, which take the place of any others.
    pub(in crate::smt) fn add(&mut self, fact: Fact, tries: u32) {
        if self.is_new {
            self.facts.push(fact);
        } else {
            *self = Self::new(vec![fact], tries);
        }
    }

    #[inline]
    pub(in crate::smt) fn next(&mut self, trail: &impl Trail) -> Branch<'static> {
        if std::mem::take(&mut self.is_new) {
            return Branch::Restart;
        }
        while let Some(&fact) = self.facts.get(self.decided) {
            if trail.value(fact).is_none() {
                return Branch::On(fact);
            }
            self.decided += 1;
        }
        Branch::Any
    }

    #[inline]
    pub(in crate::smt) fn backtrack(&mut self) {
        (self.decided, self.tries) = (0, self.tries.saturating_sub(1));
        if self.tries == 0 {
            self.facts.clear();
        }
    }
}
