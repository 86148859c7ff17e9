//! Equations that a theory wants tried, and tried again each time that the search has gone back.

use crate::smt::{Context, Term};

/// How often the search is asked.
const TRIES: u32 = 16;

#[derive(Debug, Default)]
pub(super) struct Retries {
    equations: Vec<Term>,
    /// How often the search has been asked.
    tries: u32,
    has_gone_back: bool,
}

impl Retries {
    pub(super) fn clear(&mut self) {
        self.equations.clear();
        self.tries = 0;
    }

    pub(super) fn add(&mut self, equation: Term) {
        self.equations.push(equation);
    }

    pub(super) fn note_backtrack(&mut self) {
        self.has_gone_back = true;
    }

    /// Asks for the splits, if the search has gone back since it was last asked.
    pub(super) fn ask(&mut self, context: &mut Context<'_>) {
        if std::mem::take(&mut self.has_gone_back) && self.tries < TRIES {
            self.tries += 1;
            self.equations.iter().for_each(|&equation| context.split_on(equation));
        }
    }
}
