//! Simplifying the assertions that the passes do not see: those that come after a search is built,
//! or are in a scope that may be popped.
//!
//! Reading over writes gives an equal term whatever else is asserted, so it can take them one by one.

use super::budget::Budget;
use super::problem::{Problem, is_core};
use super::reads::{self, Reader};
use super::substitution::Substitution;
use crate::smt::Term;
use crate::smt::plugin::Subsolvers;
use crate::smt::rewrite::{Assertion, TermManager};

#[derive(Debug, Default)]
pub(super) struct LateAssertions {
    images: Substitution,
    reader: Reader,
}

impl LateAssertions {
    /// Finds what `assertions` become.
    pub(super) fn take(
        &mut self,
        (manager, subsolvers): (&mut TermManager, &Subsolvers),
        assertions: &[Assertion],
    ) {
        let terms = &manager.terms;
        if terms.has_definitions() {
            return;
        }
        let roots: Vec<Term> =
            assertions.iter().filter(|it| !it.is_tracked).map(|it| it.core).collect();
        let fresh = terms.subterms(&roots, |it| self.images.has(it) || !is_core(terms, it));
        let budget = Budget::for_size(fresh.len()).charged_to(terms.work());
        let mut problem = Problem::new(manager, Vec::new(), &[], subsolvers);
        problem.budget = budget;
        reads::replace(&mut problem, fresh, &mut self.images, &mut self.reader);
    }

    /// A core term that equals `assertion`.
    pub(super) fn core_of(&self, assertion: &Assertion) -> Term {
        if assertion.is_tracked { assertion.core } else { self.images.of(assertion.core) }
    }
}
