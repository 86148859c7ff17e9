//! The solver, as its own parts see it.

use super::Solver;
use crate::scheme::{Limits, Stats};
use crate::smt::plugin::{Subsolver, Subsolvers};
use crate::smt::{Answer, Error, Model, Plugins, Term, Terms};

pub(super) fn subsolvers(plugins: Plugins) -> Subsolvers {
    Subsolvers { plugins, new: |options, plugins| Box::new(Solver::with_plugins(options, plugins)) }
}

impl Subsolver for Solver {
    fn terms(&self) -> &Terms {
        self.terms()
    }

    fn terms_mut(&mut self) -> &mut Terms {
        self.terms_mut()
    }

    fn assert(&mut self, term: Term) -> Result<(), Error> {
        self.assert(term)
    }

    fn reset_assertions(&mut self) {
        self.reset_assertions();
    }

    fn check(&mut self, assumptions: &[Term], limits: &Limits) -> Result<Answer, Error> {
        self.check(assumptions, limits)
    }

    fn model(&self) -> Option<&Model> {
        self.model()
    }

    fn failed_assumptions(&self) -> Option<&[Term]> {
        self.failed_assumptions()
    }

    fn stats(&self) -> Stats {
        self.stats()
    }
}
