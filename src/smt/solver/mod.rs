//! The incremental SMT interface: a stack of assertions.
//!
//! An assertion in a pushed scope holds under a *guard*, a Boolean constant that each check assumes
//! and that `pop` makes false. So what is learned carries over. A tracked assertion has a guard of
//! its own.

mod engine;
mod objectives;
mod query;
mod recursion;
mod scheduled;
mod subsolver;

pub use query::Query;

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::preprocess::Preprocessed;
use super::rewrite::Assertion;
use super::search::MOST_ADDED;
use super::{
    Answer, Error, Model, Options, PassStep, Plugins, Proof, ProofError, Schedule, Sort, Term,
    Terms, Theory, UnknownReason,
};
use crate::scheme::{Limits, Outcome, Stats, Stop};
use engine::{Engine, Factory, Unfinished};
use objectives::Objectives;

#[derive(Clone, Copy, Debug, Default)]
struct Scope {
    /// How many assertions came before it.
    start: usize,
    /// The mark of the objectives that did.
    objectives: usize,
    /// Made for its first assertion that is not tracked. The outermost scope has none.
    guard: Option<Term>,
    /// An assertion was refused in it or in a scope around it.
    is_incomplete: bool,
}

/// What the last check found, until the assertions change.
#[derive(Debug)]
enum Evidence {
    None,
    Model(Model),
    /// The answer was `unknown`.
    Candidate(Model),
    Refutation {
        core: Vec<Term>,
        assumptions: Vec<Term>,
    },
}

/// An incremental SMT solver. It is [`Send`].
///
/// ```
/// use global_search::scheme::Limits;
/// use global_search::smt::{Answer, Op, Solver, SortKind};
///
/// let mut solver = Solver::default();
/// let terms = solver.terms_mut();
/// let thing = terms.sort(SortKind::Declared("Thing".into(), vec![]));
/// let [a, b] = ["a", "b"].map(|name| terms.constant(name, thing));
/// let f = Op::Apply(terms.declare("f", &[thing], thing));
/// let images = [terms.apply(f, &[a])?, terms.apply(f, &[b])?];
/// let [same, differ] = [terms.apply(Op::Eq, &[a, b])?, terms.apply(Op::Distinct, &images)?];
///
/// solver.assert(differ)?;
/// assert_eq!(solver.check(&[same], &Limits::none())?, Answer::Unsat);
/// assert_eq!(solver.check(&[], &Limits::none())?, Answer::Sat);
/// assert!(!solver.model().unwrap().evaluate(solver.terms(), same).is_true());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Solver {
    assertions: Vec<Assertion>,
    objectives: Objectives,
    /// The outermost first.
    scopes: Vec<Scope>,
    /// As they were set. The engine has those of the last check, which a schedule may have changed.
    options: Options,
    schedule: Option<Schedule>,
    /// The place in the schedule at which the last check ended, if it ran one.
    entry: Option<usize>,
    engine: Engine,
    evidence: Evidence,
    /// How many of the recursive functions have been shown to have a solution.
    solvable: usize,
}

impl Solver {
    /// A solver with no assertions.
    pub fn new(options: Options) -> Self {
        Self::with_plugins(options, Plugins::default())
    }

    /// The same, with the sorts and operators of these `plugins`.
    pub fn with_plugins(options: Options, plugins: Plugins) -> Self {
        let (assertions, scopes) = (Vec::new(), vec![Scope::default()]);
        let (engine, evidence) =
            (Engine::new(options, subsolver::subsolvers(plugins)), Evidence::None);
        let (objectives, schedule, entry, solvable) = Default::default();
        Self {
            assertions,
            objectives,
            scopes,
            options,
            schedule,
            entry,
            engine,
            evidence,
            solvable,
        }
    }

    /// The terms. They outlast every `pop` and reset.
    pub fn terms(&self) -> &Terms {
        &self.engine.manager().terms
    }

    /// The terms, to add to.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.engine.manager_mut().terms
    }

    /// The options.
    pub fn options(&self) -> Options {
        self.options
    }

    /// Changes the options for the checks to come.
    pub fn set_options(&mut self, options: Options) {
        if std::mem::replace(&mut self.options, options) != options {
            self.engine.set_options(options);
        }
    }

    /// Has the checks to come run `schedule`, whose entries change the [`options`](Self::options).
    /// The model, the core and the proof are then those of the entry that answered.
    pub fn set_schedule(&mut self, schedule: Option<Schedule>) {
        self.schedule = schedule;
    }

    /// Adds a theory of your own, which gives a meaning to some declared functions. `make` is
    /// called for each search that is built. A model is then checked against the assertions, and
    /// that it agrees with the theory rests on [`Theory::final_check`]. No pass runs. A
    /// [`Plugin`](super::Plugin) has neither drawback. Like [its solver](super::Plugin::solver),
    /// the theory must do the same each time that it is given the same calls.
    ///
    /// # Panics
    /// At the fifteenth.
    pub fn add_theory<T: Theory + 'static>(
        &mut self,
        make: impl Fn() -> T + Send + Sync + 'static,
    ) {
        let factory: Factory = Arc::new(move || Box::new(make()));
        assert!(self.engine.add_theory(factory) <= MOST_ADDED, "too many theories");
        self.forget_check();
    }

    /// Asserts `term` in the current scope.
    ///
    /// # Errors
    /// If it is not Boolean, which changes nothing. Or if it is unsupported: until the scope is
    /// popped, a check then says [`UnknownReason::Incomplete`] in place of [`Answer::Sat`].
    pub fn assert(&mut self, term: Term) -> Result<(), Error> {
        self.add(term, false)
    }

    /// Asserts `term` so that it can be in an [`unsat_core`](Self::unsat_core).
    ///
    /// # Errors
    /// As [`assert`](Self::assert).
    pub fn assert_tracked(&mut self, term: Term) -> Result<(), Error> {
        self.add(term, true)
    }

    fn add(&mut self, written: Term, is_tracked: bool) -> Result<(), Error> {
        let core = self.lower(written).inspect_err(|error| {
            if matches!(error, Error::Unsupported(_)) {
                self.mark_incomplete();
            }
        })?;
        let terms = &mut self.engine.manager_mut().terms;
        let mut new_guard = || terms.constant("@guard", Sort::BOOL);
        let guard = match &mut self.scopes[..] {
            _ if is_tracked => Some(new_guard()),
            [_, .., innermost] => Some(*innermost.guard.get_or_insert_with(new_guard)),
            _ => None,
        };
        let (core, is_postponed) = (core.unwrap_or(written), core.is_none());
        self.assertions.push(Assertion { written, core, is_postponed, guard, is_tracked });
        self.forget_check();
        Ok(())
    }

    /// The core form of `term`, unless that is costly and so is left to a check.
    fn lower(&mut self, term: Term) -> Result<Option<Term>, Error> {
        let manager = self.engine.manager_mut();
        if manager.terms.sort_of(term) != Sort::BOOL {
            return Err(Error::NotBoolean);
        }
        manager.lowering.lower_or_postpone(&mut manager.terms, term).map_err(Error::Unsupported)
    }

    /// Lowers what has been postponed. Returns the core forms of `assumptions`.
    fn lower_all(
        &mut self,
        assumptions: &[Term],
        limits: &Limits,
    ) -> Result<Vec<Term>, Unfinished> {
        if assumptions.iter().any(|&term| self.terms().sort_of(term) != Sort::BOOL) {
            return Err(Unfinished::Refused(Error::NotBoolean));
        }
        self.engine.finish_lowering(&mut self.assertions, assumptions, limits)
    }

    /// Notes that an assertion meant for the current scope could not be made, with the same effect
    /// as an unsupported one.
    #[doc(hidden)]
    pub fn mark_incomplete(&mut self) {
        self.scopes.last_mut().into_iter().for_each(|scope| scope.is_incomplete = true);
        self.forget_check();
    }

    /// Notes that what the last check found no longer holds.
    fn forget_check(&mut self) {
        self.evidence = Evidence::None;
        self.objectives.forget_optima();
    }

    pub(super) fn is_incomplete(&self) -> bool {
        self.scopes.last().is_some_and(|scope| scope.is_incomplete)
    }

    /// Would the next check go on with a search that has been built?
    pub(super) fn has_search(&self) -> bool {
        self.engine.has_search()
    }

    /// Takes over the statistics of `old`, and what it has learned of how it is used.
    pub(super) fn succeed(&mut self, old: &Self) {
        self.engine.succeed(&old.engine);
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.scopes.push(Scope {
            start: self.assertions.len(),
            objectives: self.objectives.mark(),
            guard: None,
            is_incomplete: self.is_incomplete(),
        });
        self.forget_check();
    }

    /// Closes the newest scope, and takes back its assertions and objectives. `false` if none is open.
    pub fn pop(&mut self) -> bool {
        let [_, .., Scope { start, objectives, .. }] = self.scopes[..] else { return false };
        self.objectives.undo(objectives);
        self.scopes.pop();
        self.engine.retract(&self.assertions, start);
        self.assertions.truncate(start);
        self.forget_check();
        true
    }

    /// Closes all scopes, and takes back every assertion and objective.
    pub fn reset_assertions(&mut self) {
        (self.assertions, self.scopes, self.evidence) =
            (Vec::new(), vec![Scope::default()], Evidence::None);
        self.objectives.undo(0);
        self.engine.discard();
    }

    /// Have the assertions a model in which `assumptions` are true? If there are
    /// [objectives](Self::minimise), [`Answer::Sat`] says too that the model is a best one.
    ///
    /// The `limits` hold in every phase. A check that they stop leaves the solver sound, though the
    /// next may have to build its search anew.
    ///
    /// # Errors
    /// If an assumption is not Boolean, or is unsupported. That changes nothing.
    pub fn check(&mut self, assumptions: &[Term], limits: &Limits) -> Result<Answer, Error> {
        let (start, before) = (Instant::now(), self.stats());
        let anchors = self.objectives.anchors(&mut self.engine.manager_mut().terms);
        let wanted = [assumptions, &anchors].concat();
        let cores = match self.lower_all(&wanted, limits) {
            Ok(cores) => cores,
            Err(Unfinished::Refused(error)) => return Err(error),
            Err(Unfinished::Stopped(stop)) => {
                (self.evidence, self.entry) = (Evidence::None, None);
                self.objectives.start_check();
                return Ok(Answer::Unknown(UnknownReason::Stopped(stop)));
            }
        };
        let guards = self.assertions.iter().filter_map(|assertion| assertion.guard).unique();
        let mut assumed: Vec<Term> = guards.chain(cores.iter().copied()).collect();
        assumed.extend(self.background(&wanted));
        let written = self.assertions.iter().map(|assertion| assertion.written);
        let goals = written.chain(assumptions.iter().copied()).collect_vec();
        self.objectives.start_check();
        if !anchors.is_empty() {
            self.engine.keep_models();
        }
        let left = |solver: &Self| limits.left(start.elapsed(), &before, &solver.stats());
        let (outcome, failed) = self.solve_deepening(&assumed, goals.clone(), &left(self));
        let answer;
        (answer, self.evidence) = match outcome {
            Outcome::Solution(model) if self.is_incomplete() => {
                (Answer::Unknown(UnknownReason::Incomplete), Evidence::Candidate(model))
            }
            Outcome::Solution(model) => match self.doubt_definitions(&left(self)) {
                None if anchors.is_empty() => (Answer::Sat, Evidence::Model(model)),
                None => self.optimise(model, (assumed, goals), &left(self)),
                Some(why @ UnknownReason::Stopped(_)) => (Answer::Unknown(why), Evidence::None),
                Some(why) => (Answer::Unknown(why), Evidence::Candidate(model)),
            },
            Outcome::Unknown(Stop::GaveUp) => {
                let evidence =
                    self.engine.take_candidate().map_or(Evidence::None, Evidence::Candidate);
                (Answer::Unknown(self.engine.why()), evidence)
            }
            Outcome::Unknown(stop) => {
                (Answer::Unknown(UnknownReason::Stopped(stop)), Evidence::None)
            }
            Outcome::NoSolution => {
                let is_blamed =
                    |a: &&Assertion| a.is_tracked && a.guard.is_some_and(|g| failed.contains(&g));
                let core = self.assertions.iter().filter(is_blamed).map(|a| a.written).collect();
                let blamed =
                    assumptions.iter().zip(&cores).filter(|(_, core)| failed.contains(core));
                let assumptions = blamed.map(|(&written, _)| written).collect();
                (Answer::Unsat, Evidence::Refutation { core, assumptions })
            }
        };
        Ok(answer)
    }

    /// The axioms of the functions that are values in the assertions and the `assumptions`.
    fn background(&mut self, assumptions: &[Term]) -> Vec<Term> {
        let written = self.assertions.iter().map(|assertion| assertion.written);
        let goals = written.chain(assumptions.iter().copied()).collect_vec();
        let manager = self.engine.manager_mut();
        manager.lowering.background(&mut manager.terms, &goals)
    }

    /// As [`Engine::solve`], by the schedule if one applies.
    fn solve(
        &mut self,
        assumed: &[Term],
        goals: Vec<Term>,
        limits: &Limits,
    ) -> (Outcome<Model>, FxHashSet<Term>) {
        let Some(schedule) = &self.schedule else {
            self.entry = None;
            self.engine.set_options(self.options);
            return self.engine.solve(&self.assertions, assumed, goals, limits);
        };
        let (result, entry) =
            scheduled::run(schedule, (&mut self.engine, self.options), limits, |it, limits| {
                it.solve(&self.assertions, assumed, goals.clone(), limits)
            });
        self.entry = Some(entry);
        result
    }

    /// The model, after [`Answer::Sat`] and until the assertions change.
    pub fn model(&self) -> Option<&Model> {
        if let Evidence::Model(model) = &self.evidence { Some(model) } else { None }
    }

    /// The [`model`](Self::model); or after [`Answer::Unknown`], the one at which the check gave
    /// up. That satisfies the assertions that were taken and have no quantifier, and perhaps no
    /// others. A check that was [stopped](UnknownReason::Stopped) has none, unless it was
    /// optimising: it then has its best model so far, which satisfies them all.
    pub fn candidate(&self) -> Option<&Model> {
        match &self.evidence {
            Evidence::Model(model) | Evidence::Candidate(model) => Some(model),
            _ => None,
        }
    }

    /// After [`Answer::Unsat`] and until the assertions change: tracked assertions that have no
    /// model together with the untracked ones and the failed assumptions. They need not be minimal.
    pub fn unsat_core(&self) -> Option<&[Term]> {
        if let Evidence::Refutation { core, .. } = &self.evidence { Some(core) } else { None }
    }

    /// Likewise, the assumptions that took part.
    pub fn failed_assumptions(&self) -> Option<&[Term]> {
        if let Evidence::Refutation { assumptions, .. } = &self.evidence {
            Some(assumptions)
        } else {
            None
        }
    }

    /// After [`Answer::Unsat`] and until the assertions or the options change: a proof that the
    /// assertions and the failed assumptions have no model. It is built by this call.
    ///
    /// # Errors
    /// If there is nothing to prove, or [`Options::proofs`] was off, or the refutation rests on a
    /// theory of your own.
    pub fn proof(&self) -> Result<Proof, ProofError> {
        let assumed = self.failed_assumptions().ok_or(ProofError::NotRefuted)?;
        let written = self.assertions.iter().map(|assertion| assertion.written);
        self.engine.proof(&written.chain(assumed.iter().copied()).collect_vec())
    }

    /// The assertions now in force, as an instance of the theory.
    pub fn query(&self) -> Query {
        Query::new(self.engine.manager(), &self.assertions, self.options, self.engine.extensions())
    }

    /// The work of all checks so far.
    pub fn stats(&self) -> Stats {
        self.engine.stats()
    }

    /// What the passes that are on make of the assertions, tracked or not, and the `assumptions`,
    /// taken as one problem. Nothing is searched, and no later check is affected.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn preprocess(&mut self, assumptions: &[Term]) -> Result<Preprocessed, Error> {
        let cores = self.lower_all(assumptions, &Limits::none()).map_err(|why| match why {
            Unfinished::Refused(error) => error,
            Unfinished::Stopped(_) => unreachable!("there is no limit"),
        })?;
        let axioms = self.background(assumptions);
        let asserted = self.assertions.iter().map(|assertion| assertion.core);
        Ok(self.engine.preprocess(asserted.chain(cores).chain(axioms).collect(), self.options))
    }

    /// What the passes did, in order, to the problem that the last check searched.
    pub fn pass_steps(&self) -> &[PassStep] {
        self.engine.pass_steps()
    }

    /// Counts by name, for people to read: the main [`stats`](Self::stats); the equalities that the
    /// last search's [`Combination`](super::Combination) weighed and planned, and those that the
    /// theories' models then called for; its instances, by strategy; its rounds of inprocessing, if
    /// any; and its entry of the schedule, from 1.
    #[doc(hidden)]
    pub fn counts(&self) -> Vec<(&'static str, u64)> {
        let entry = self.entry.map(|place| ("schedule-entry", place as u64 + 1));
        self.engine.counts().into_iter().chain(entry).collect()
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("assertions", &self.assertions.len()).finish_non_exhaustive()
    }
}
