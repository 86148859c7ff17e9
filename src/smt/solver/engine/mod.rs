//! The search that a solver keeps between checks, and when to build another.
//!
//! A search is built for the features of a problem. It is replaced when a new term calls for other theory
//! solvers, or when most of its atoms are those of popped assertions. So the cost of rebuilding is
//! no more than that of making the atoms that it drops.

mod build;
mod limited;
mod load;
mod minimise;
mod portfolio;

use rustc_hash::FxHashSet;

use crate::scheme::{Learning, LearningOptions, Limits, Outcome, Stats, Stop};
use crate::smt::analysis::Features;
use crate::smt::plugin::Subsolvers;
use crate::smt::preprocess::{self, Preprocessed, Preprocessor};
use crate::smt::proof::{self, Start};
use crate::smt::quantifiers::Quantifiers;
use crate::smt::rewrite::{Assertion, TermManager, not};
use crate::smt::search::{Definitions, Instance, Search, Solvers};
use crate::smt::term::Work;
use crate::smt::{Model, Options, PassStep, Proof, ProofError, Proofs, Term, UnknownReason};
use crate::theory::{Fact, Trail};
use build::{Built, search_of};
pub(super) use build::{Extensions, Factory, build};
pub(super) use limited::Unfinished;
use load::Loader;
pub(super) use minimise::Minimised;

/// The assertions of a check, and the core terms that it assumes.
type Given<'a> = (&'a [Assertion], &'a [Term]);

/// Fewer atoms of popped assertions than this are not worth a new search.
const SLACK: usize = 300;

pub(super) struct Engine {
    options: Options,
    extensions: Extensions,
    search: Search,
    /// `None` if `search` is only there to hold the terms.
    built: Option<Built>,
    preprocessor: Preprocessor,
    /// The work of the searches that have been replaced.
    earlier: Stats,
    /// All that checks have counted, in their searches and outside them.
    work: u64,
    has_searched: bool,
}

/// How a search ended, and the assumed terms that failed.
type Solved = (Outcome<Model>, FxHashSet<Term>);

impl Engine {
    pub(super) fn new(options: Options, subsolvers: Subsolvers) -> Self {
        let manager = subsolvers.plugins.term_manager();
        let idle = Instance::new(manager, Default::default(), false, Solvers::default());
        Self {
            options,
            extensions: Extensions { subsolvers, added: Vec::new() },
            search: Learning::observed(idle, LearningOptions::default(), None),
            built: None,
            preprocessor: Preprocessor::default(),
            earlier: Stats::default(),
            work: 0,
            has_searched: false,
        }
    }

    pub(super) fn manager(&self) -> &TermManager {
        self.search.instance().manager()
    }

    pub(super) fn manager_mut(&mut self) -> &mut TermManager {
        self.search.instance_mut().manager_mut()
    }

    pub(super) fn set_options(&mut self, options: Options) {
        if std::mem::replace(&mut self.options, options) != options {
            self.discard();
        }
    }

    /// Returns how many theories have been added.
    pub(super) fn add_theory(&mut self, factory: Factory) -> usize {
        self.discard();
        self.extensions.added.push(factory);
        self.extensions.added.len()
    }

    pub(super) fn extensions(&self) -> &Extensions {
        &self.extensions
    }

    pub(super) fn subsolvers(&self) -> &Subsolvers {
        &self.extensions.subsolvers
    }

    pub(super) fn has_search(&self) -> bool {
        self.built.is_some()
    }

    /// Goes on from where `old` was, with no search yet.
    pub(super) fn succeed(&mut self, old: &Self) {
        (self.earlier, self.work) = (old.stats(), old.work);
        self.preprocessor = old.preprocessor.successor();
    }

    /// Has the next check start afresh.
    pub(super) fn discard(&mut self) {
        self.built = None;
    }

    /// Takes back the `assertions` from `start` on, all of which have guards.
    pub(super) fn retract(&mut self, assertions: &[Assertion], start: usize) {
        let Some(built) = self.built.as_mut().filter(|built| start < built.loaded.len()) else {
            return;
        };
        let live = built.loaded[start];
        built.stale_atoms = self.search.root().atom_count() - live;
        // Instances at the popped terms would stay relevant, and call for more.
        let is_cluttered = built.features.has_quantifiers
            || built.features.has_definitions
            || built.stale_atoms > live + SLACK;
        if !self.preprocessor.survives_pop(start) || is_cluttered {
            return self.discard();
        }
        let guards: FxHashSet<Term> =
            assertions[start..built.loaded.len()].iter().filter_map(|a| a.guard).collect();
        built.loaded.truncate(start);
        guards.into_iter().for_each(|guard| self.switch_off(guard));
    }

    /// Takes back for good what holds under `guard`.
    pub(super) fn switch_off(&mut self, guard: Term) {
        if self.built.is_some() {
            let (instance, root) = self.search.parts_mut();
            let is_off = not(&mut instance.manager_mut().terms, guard);
            instance.assert(is_off, None, root);
        }
    }

    /// Searches for a model of `goals`, which are the `assertions` and what is `assumed` as they
    /// were written. Also returns those of `assumed` that failed.
    pub(super) fn solve(
        &mut self,
        assertions: &[Assertion],
        assumed: &[Term],
        goals: Vec<Term>,
        limits: &Limits,
    ) -> Solved {
        if self.options.threads > 1 {
            self.solve_on_threads((assertions, assumed), goals, limits)
        } else {
            self.solve_alone((assertions, assumed), goals, limits)
        }
    }

    fn solve_alone(&mut self, given: Given<'_>, goals: Vec<Term>, limits: &Limits) -> Solved {
        self.limited(limits, |engine, work| {
            let solved = engine.build_and_search(given, goals, &work.charge(limits.clone()));
            explained(solved, work)
        })
    }

    /// `None` if the work was exhausted before the search.
    fn build_and_search(
        &mut self,
        given: Given<'_>,
        mut goals: Vec<Term>,
        limits: &Limits,
    ) -> Option<Solved> {
        let kept = self.built.take().and_then(|built| self.extended(built, given));
        let is_new = kept.is_none();
        let mut built = kept.or_else(|| self.rebuild(given))?;
        let deferred = self.preprocessor.defer(&mut goals);
        let loader = Loader::new(&mut self.preprocessor, given, is_new);
        let facts = loader.load(&mut self.search, &mut built, goals)?;
        let outcome = self.search.solve_assuming(&facts, limits);
        Some(self.conclude(built, outcome, &deferred, given.1.iter().copied().zip(facts)))
    }

    /// Ends a check whose `outcome` is that of `search`.
    fn conclude(
        &mut self,
        built: Built,
        outcome: Outcome<Model>,
        deferred: &[Term],
        assumed: impl Iterator<Item = (Term, Fact)>,
    ) -> Solved {
        let is_open_ended = built.features.has_quantifiers && !self.extensions.added.is_empty();
        (self.built, self.has_searched) = (Some(built), true);
        self.search.instance_mut().finish();
        let mut candidate = self.take_candidate();
        let terms = &self.manager().terms;
        let outcome = self.preprocessor.conclude(terms, outcome, deferred, &mut candidate);
        let outcome = match outcome {
            // An added theory has had no say in what the functions are where no ground term is.
            Outcome::Solution(model) if is_open_ended => {
                candidate = Some(model);
                Outcome::Unknown(Stop::GaveUp)
            }
            outcome => outcome,
        };
        self.search.instance_mut().candidate = candidate;

        let failed: FxHashSet<&Fact> = self.search.failed_assumptions().iter().collect();
        let blamed = assumed.filter(|(_, fact)| failed.contains(fact));
        (outcome, blamed.map(|(term, _)| term).collect())
    }

    /// `built`, if it can take what is new.
    fn extended(&mut self, mut built: Built, (assertions, assumed): Given<'_>) -> Option<Built> {
        let needs = |features: Features| {
            (
                features.is_difference(),
                features.shares_numbers,
                features.has_quantifiers,
                features.is_encoded,
                features.has_lazy_plugins,
                features.is_nonlinear,
                features.has_definitions,
                features.has_recursion,
            )
        };
        let (before, manager) = (built.features, self.search.instance_mut().manager_mut());
        let new = (&assertions[built.loaded.len()..], assumed);
        let mut roots = self.preprocessor.roots((manager, &self.extensions.subsolvers), new);
        let terms = &mut manager.terms;
        if !self.preprocessor.admits(terms, &mut roots) {
            return None;
        }
        let fresh = terms.subterms(&roots, |term| built.scanned.contains(term));
        built.scan(terms, fresh);
        (needs(built.features) == needs(before)).then_some(built)
    }

    fn rebuild(&mut self, given: Given<'_>) -> Option<Built> {
        let roots = self.run_passes(given)?;
        let manager = self.retire_search();
        let (instance, built) = build(manager, &roots, self.options, &self.extensions);
        self.search = search_of(instance, self.options, (0, 1));
        Some(built)
    }

    /// Runs the passes for a new search. Returns all that it will be given, unless the work was
    /// exhausted first.
    fn run_passes(&mut self, given: Given<'_>) -> Option<Vec<Term>> {
        let (manager, has_theories) =
            (self.search.instance_mut().manager_mut(), !self.extensions.added.is_empty());
        let context = (&mut *manager, &self.extensions.subsolvers);
        let roots = self.preprocessor.start(context, given, self.options, has_theories);
        (!manager.terms.work().is_exhausted()).then_some(roots)
    }

    /// Takes the terms from the search, which must be replaced.
    fn retire_search(&mut self) -> TermManager {
        self.earlier = self.stats();
        std::mem::take(self.manager_mut())
    }

    /// The proof of the last search, which found that `assertions`, as written, have no model.
    pub(super) fn proof(&self, assertions: &[Term]) -> Result<Proof, ProofError> {
        let built = self.built.as_ref().ok_or(ProofError::NotRefuted)?;
        let record = self.search.observer().as_ref().ok_or(ProofError::Off)?;
        let (instance, terms) = (self.search.instance(), &self.manager().terms);
        if let Some(what) = proof::without_rules(terms, assertions)
            && self.options.proofs != Proofs::Clauses
        {
            return Err(ProofError::NoRule(what));
        }
        let is_encoded = |term: Term| terms.encoder_of(term).is_some();
        // A lemma may have brought in an encoded term.
        let has_encoded = built.features.is_encoded || instance.atoms().has_nameless();
        if self.options.proofs == Proofs::Whole {
            if has_encoded || terms.subterms(assertions, |_| false).into_iter().any(is_encoded) {
                return Err(ProofError::BitVectors);
            }
        } else if has_encoded || self.options.proofs == Proofs::Clauses {
            let proof = proof::refute_clauses((instance, record), self.search.failed_assumptions());
            return proof.ok_or(ProofError::Unjustified);
        }
        let options = Options { proofs: Proofs::Whole, ..Options::default() };
        let extensions = Extensions { added: Vec::new(), ..self.extensions.clone() };
        let new_search = &|manager, roots: &[Term]| {
            search_of(build(manager, roots, options, &extensions).0, options, (0, 1))
        };
        let start =
            Start { assertions, justifications: self.preprocessor.justifications(), new_search };
        proof::refute(&self.search, (self.options.proofs == Proofs::Whole).then_some(start))
            .ok_or(ProofError::Unjustified)
    }

    pub(super) fn stats(&self) -> Stats {
        Stats { work: self.work, ..self.search.stats().plus(self.earlier) }
    }

    pub(super) fn preprocess(&mut self, formulas: Vec<Term>, options: Options) -> Preprocessed {
        let passes = preprocess::allowed(options, !self.extensions.added.is_empty());
        let context = (self.search.instance_mut().manager_mut(), &self.extensions.subsolvers);
        preprocess::run(context, formulas, &[], (passes, Proofs::Off))
    }

    pub(super) fn pass_steps(&self) -> &[PassStep] {
        self.preprocessor.steps()
    }

    /// Why the last search gave up.
    pub(super) fn why(&self) -> UnknownReason {
        self.search.instance().stuck.unwrap_or(UnknownReason::Incomplete)
    }

    /// The model at which the last search gave up, if it had one.
    pub(super) fn take_candidate(&mut self) -> Option<Model> {
        self.search.instance_mut().candidate.take()
    }

    pub(super) fn counts(&self) -> Vec<(&'static str, u64)> {
        let Stats { splits, propagations, conflicts, .. } = self.stats();
        let instances = self.search.instance().quantifiers.iter().flat_map(Quantifiers::counts);
        let counts = self.built.as_ref().map(|built| built.plan.counts).unwrap_or_default();
        let all = [
            ("splits", splits),
            ("propagations", propagations),
            ("conflicts", conflicts),
            ("interface-equalities", counts.interface),
            ("ackermann-equalities", counts.ackermann),
            ("planned-equalities", counts.planned),
            ("model-equalities", self.search.instance().model_equalities()),
        ];
        let unfolded = self.search.instance().definitions.iter().flat_map(Definitions::counts);
        all.into_iter()
            .chain(instances)
            .chain(unfolded)
            .chain(self.search.instance().inprocessing())
            .collect()
    }
}

/// `solved`, unless a limit is why the check came to nothing or may have gone wrong.
fn explained(solved: Option<Solved>, work: &Work) -> Solved {
    let has_answer = |solved: &Solved| solved.0.is_solvable().is_some() && !work.is_exhausted();
    match (solved, work.stop()) {
        (Some(solved), stop) if stop.is_none() || has_answer(&solved) => solved,
        (_, stop) => (Outcome::Unknown(stop.unwrap_or(Stop::GaveUp)), FxHashSet::default()),
    }
}
