//! Giving a search what a check has that it lacks.

use super::{Built, Given};
use crate::smt::Term;
use crate::smt::preprocess::Preprocessor;
use crate::smt::search::Search;
use crate::theory::{Fact, Trail};

pub(super) struct Loader<'a> {
    preprocessor: &'a Preprocessor,
    /// The formulas that the passes have for the search.
    due: Vec<Term>,
    given: Given<'a>,
    /// The search has been given nothing yet.
    is_new: bool,
}

impl<'a> Loader<'a> {
    pub(super) fn new(preprocessor: &'a mut Preprocessor, given: Given<'a>, is_new: bool) -> Self {
        let due = std::mem::take(&mut preprocessor.due);
        Self { preprocessor, due, given, is_new }
    }

    /// Makes `search` ready to look for a model of `goals`. Returns the facts to assume, or `None`
    /// if the work was exhausted first.
    pub(super) fn load(
        &self,
        search: &mut Search,
        built: &mut Built,
        goals: Vec<Term>,
    ) -> Option<Vec<Fact>> {
        let ((instance, root), (assertions, assumed)) = (search.parts_mut(), self.given);
        for &formula in &self.due {
            if instance.is_interrupted() {
                return None;
            }
            instance.assert(formula, None, root);
        }
        for (place, assertion) in assertions.iter().enumerate().skip(built.loaded.len()) {
            built.loaded.push(root.atom_count() - built.stale_atoms);
            if instance.is_interrupted() {
                return None;
            }
            if !self.preprocessor.covers(place, assertion) {
                instance.assert(self.preprocessor.core_of(assertion), assertion.guard, root);
            }
        }
        let facts =
            assumed.iter().map(|&term| instance.pinned(term, root)).collect::<Option<_>>()?;
        if self.is_new {
            instance.add_planned_equalities(root);
        }
        instance.assume(assumed);
        instance.start(goals, root);
        (!instance.is_interrupted()).then_some(facts)
    }
}
