//! Keeping the passes' result right while a solver's assertions change.
//!
//! The passes run when a search is built, on the assertions that are not tracked. What they leave
//! is given to the search with no guard, in place of those. Later terms go to the search as they
//! are, but for [their reads](super::late). If one has an eliminated constant in it, that constant's definition goes too.
//!
//! The result is dropped, and the search with it, when an assertion that went into it is popped, or
//! when a Xi had a part in it and anything new comes. From then on the passes take only the
//! outermost scope, and no Xi runs. So that happens once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::late::LateAssertions;
use super::model_converter::ModelConverter;
use super::pipeline::{Preprocessed, allowed, run};
use super::{Justification, Pass, PassStep, Passes};
use crate::scheme::{Outcome, Stop};
use crate::smt::plugin::Subsolvers;
use crate::smt::rewrite::Assertion;
use crate::smt::rewrite::TermManager;
use crate::smt::rewrite::equal;
use crate::smt::term::TermMap;
use crate::smt::{Model, Options, Proofs, Term, Terms};

#[derive(Debug, Default)]
pub(in crate::smt) struct Preprocessor {
    /// A result has had to be dropped.
    is_wary: bool,
    result: Preprocessed,
    /// The result stands for those of this many first assertions that are not tracked.
    covered: usize,
    /// If a Xi had a part in the result: the only other terms that the search may be given.
    foreseen: Option<FxHashSet<Term>>,
    /// The definitions that the search has not been given, and the terms known to need none.
    withheld: FxHashMap<Term, Term>,
    scanned: TermMap<()>,
    /// `None` if the assertions that the result does not stand for stay as they are.
    late: Option<LateAssertions>,
    /// Formulas that the search is yet to be given, with no guard.
    pub(in crate::smt) due: Vec<Term>,
}

impl Preprocessor {
    /// Runs the passes for a new search. Returns all the core terms that it will be given.
    pub(in crate::smt) fn start(
        &mut self,
        context: (&mut TermManager, &Subsolvers),
        (assertions, assumed): (&[Assertion], &[Term]),
        options: Options,
        has_theories: bool,
    ) -> Vec<Term> {
        *self = self.successor();
        let passes = allowed(options, has_theories);
        let passes = if self.is_wary { passes.without_xi() } else { passes };
        let is_wary = self.is_wary;
        let is_taken = |it: &Assertion| !it.is_tracked && (it.guard.is_none() || !is_wary);
        let (taken, left): (Vec<_>, Vec<_>) = assertions.iter().copied().partition(is_taken);
        let reads_late = passes.contains(Pass::Reads) && options.proofs == Proofs::Off;
        self.late = reads_late.then(LateAssertions::default);
        let frozen = self.roots((context.0, context.1), (&left, assumed));
        if passes != Passes::NONE {
            let formulas = taken.iter().map(|it| it.core).collect();
            self.result = run(context, formulas, &frozen, (passes, options.proofs));
        }
        if self.result.steps.is_empty() {
            return self.cores(assertions, assumed);
        }
        self.covered = assertions.iter().rposition(is_taken).map_or(0, |last| last + 1);
        let has_xi = self.result.steps.iter().any(|step| step.pass.is_xi());
        self.foreseen = has_xi.then(|| frozen.iter().copied().collect());
        self.withheld
            .extend(self.result.converters.iter().flat_map(ModelConverter::definitions).copied());
        self.due = std::mem::take(&mut self.result.formulas);
        [&self.due[..], &frozen].concat()
    }

    /// One with no result, that is as wary as this.
    pub(in crate::smt) fn successor(&self) -> Self {
        Self { is_wary: self.is_wary, ..Self::default() }
    }

    /// The core terms for `assertions` that the passes have not seen, and those that are `assumed`.
    pub(in crate::smt) fn roots(
        &mut self,
        context: (&mut TermManager, &Subsolvers),
        (assertions, assumed): (&[Assertion], &[Term]),
    ) -> Vec<Term> {
        if let Some(late) = &mut self.late {
            late.take(context, assertions);
        }
        self.cores(assertions, assumed)
    }

    fn cores(&self, assertions: &[Assertion], assumed: &[Term]) -> Vec<Term> {
        assertions.iter().map(|it| self.core_of(it)).chain(assumed.iter().copied()).collect()
    }

    /// What the search is to be given for `assertion`, unless the result stands for it.
    pub(in crate::smt) fn core_of(&self, assertion: &Assertion) -> Term {
        self.late.as_ref().map_or(assertion.core, |late| late.core_of(assertion))
    }

    /// Does the result stand for `assertion`, which has this `place` on the stack?
    pub(in crate::smt) fn covers(&self, place: usize, assertion: &Assertion) -> bool {
        place < self.covered && !assertion.is_tracked
    }

    /// Can the search be given the core terms `roots` too? If so, the definitions that they need
    /// are added to them, and are due.
    pub(in crate::smt) fn admits(&mut self, terms: &mut Terms, roots: &mut Vec<Term>) -> bool {
        if self.foreseen.as_ref().is_some_and(|known| roots.iter().any(|it| !known.contains(it))) {
            self.is_wary = true;
            return false;
        }
        let mut next = 0;
        while next < roots.len() && !self.withheld.is_empty() {
            let fresh = terms.subterms(&roots[next..], |term| self.scanned.contains(term));
            next = roots.len();
            for term in fresh {
                self.scanned.insert(term, ());
                roots.extend(self.withheld.remove(&term).map(|body| equal(terms, term, body)));
            }
            self.due.extend(&roots[next..]);
        }
        true
    }

    /// Has no Xi run from now on. Does the result keep every model, as it then must?
    pub(in crate::smt) fn forgo_xi(&mut self) -> bool {
        self.is_wary = true;
        self.foreseen.is_none()
    }

    /// Does the result still hold when the assertions from `start` on are taken back?
    pub(in crate::smt) fn survives_pop(&mut self, start: usize) -> bool {
        self.is_wary |= start < self.covered;
        start >= self.covered
    }

    /// Takes those of `goals` that a model satisfies only once it has been carried back.
    pub(in crate::smt) fn defer(&self, goals: &mut Vec<Term>) -> Vec<Term> {
        if self.result.converters.is_empty() { Vec::new() } else { std::mem::take(goals) }
    }

    /// Carries the model back, if there is one, and evaluates the `deferred` goals in it. One
    /// that leaves a goal open becomes the `candidate`, which is otherwise carried back too.
    pub(in crate::smt) fn conclude(
        &self,
        terms: &Terms,
        outcome: Outcome<Model>,
        deferred: &[Term],
        candidate: &mut Option<Model>,
    ) -> Outcome<Model> {
        candidate.iter_mut().for_each(|model| self.result.carry_back(terms, model));
        let Outcome::Solution(mut model) = outcome else { return outcome };
        self.result.carry_back(terms, &mut model);
        match model.satisfies(terms, deferred) {
            Some(true) => Outcome::Solution(model),
            Some(false) => Outcome::Unknown(Stop::FailedCheck),
            None => {
                *candidate = Some(model);
                Outcome::Unknown(Stop::GaveUp)
            }
        }
    }

    pub(in crate::smt) fn justifications(&self) -> &[Justification] {
        &self.result.justifications
    }

    pub(in crate::smt) fn steps(&self) -> &[PassStep] {
        &self.result.steps
    }
}
