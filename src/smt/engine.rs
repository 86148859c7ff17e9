//! The search that a solver keeps between checks, and when to build another.
//!
//! A search is built for a shape of problem. It is replaced when a new term calls for other theory
//! solvers, or when most of its atoms are those of popped assertions. So the cost of rebuilding is
//! no more than that of making the atoms that it drops.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::preprocess::{Plan, Shape, not};
use super::proof::{self, Record, Search, Start};
use super::quantify::Quantifiers;
use super::search::{Instance, Language};
use super::simplify::{self, Preprocessed, Preprocessor};
use super::term::TermMap;
use super::{
    Model, Op, Options, PassStep, Proof, ProofError, Proofs, Query, Term, Terms, Theory, Why,
};
use crate::scheme::{Deadline, Learning, LearningOptions, Limits, Outcome, Stats, Stop};
use crate::theory::{Fact, Trail};

pub(super) type Factory = Arc<dyn Fn() -> Box<dyn Theory> + Send + Sync>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Assertion {
    pub(super) written: Term,
    pub(super) core: Term,
    pub(super) guard: Option<Term>,
    pub(super) is_tracked: bool,
}

/// Fewer atoms of popped assertions than this are not worth a new search.
const SLACK: usize = 1000;

/// A restart has the theories redo all their work, so it must be rarer than in SAT. Not so with
/// bit-vectors, where the work is in the clauses.
const RESTART_GAP: u64 = 300;

pub(super) struct Engine {
    options: Options,
    factories: Vec<Factory>,
    search: Search,
    /// `None` if `search` is only there to hold the terms.
    built: Option<Built>,
    preprocessor: Preprocessor,
    /// The work of the searches that have been replaced.
    earlier: Stats,
}

/// What a search was built for, and what it has been given.
#[derive(Default)]
pub(super) struct Built {
    shape: Shape,
    plan: Plan,
    /// The terms that `shape` covers.
    scanned: TermMap<()>,
    /// For each assertion given, how many atoms there were before it.
    loaded: Vec<usize>,
    /// How many atoms came with assertions since popped, or after them.
    stale_atoms: usize,
}

impl Built {
    /// Widens the shape to cover the `fresh` terms.
    fn scan(&mut self, terms: &Terms, fresh: Vec<Term>) {
        for term in fresh {
            self.shape.include(terms, term, self.plan.expands(terms, term));
            self.scanned.insert(term, ());
        }
    }
}

impl Engine {
    pub(super) fn new(options: Options) -> Self {
        let idle = Instance::new(
            Language::default(),
            Shape::default(),
            Plan::default(),
            false,
            Vec::new(),
        );
        Self {
            options,
            factories: Vec::new(),
            search: Learning::observed(idle, LearningOptions::default(), None),
            built: None,
            preprocessor: Preprocessor::default(),
            earlier: Stats::default(),
        }
    }

    pub(super) fn language(&self) -> &Language {
        &self.search.instance().language
    }

    pub(super) fn language_mut(&mut self) -> &mut Language {
        &mut self.search.instance_mut().language
    }

    pub(super) fn set_options(&mut self, options: Options) {
        if std::mem::replace(&mut self.options, options) != options {
            self.discard();
        }
    }

    /// Returns how many have been added.
    pub(super) fn add_theory(&mut self, factory: Factory) -> usize {
        self.discard();
        self.factories.push(factory);
        self.factories.len()
    }

    pub(super) fn query(&self, assertions: &[Assertion], options: Options) -> Query {
        Query::new(self.language(), assertions, options, &self.factories)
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
        let (instance, root) = self.search.parts_mut();
        let live = built.loaded[start];
        built.stale_atoms = root.atom_count() - live;
        // Instances at the popped terms would stay relevant, and call for more.
        let is_cluttered = built.shape.has_quantifiers || built.stale_atoms > live + SLACK;
        if !self.preprocessor.survives_pop(start) || is_cluttered {
            return self.discard();
        }
        let guards: FxHashSet<Term> =
            assertions[start..built.loaded.len()].iter().filter_map(|a| a.guard).collect();
        built.loaded.truncate(start);
        for guard in guards {
            let is_off = not(&mut instance.language.terms, guard);
            instance.assert(is_off, None, root);
        }
    }

    /// Searches for a model of `goals`, which are the `assertions` and what is `assumed` as they
    /// were written. Also returns those of `assumed` that failed.
    pub(super) fn solve(
        &mut self,
        assertions: &[Assertion],
        assumed: &[Term],
        mut goals: Vec<Term>,
        limits: &Limits,
    ) -> (Outcome<Model>, FxHashSet<Term>) {
        let kept = self.built.take().and_then(|built| self.extended(built, assertions, assumed));
        let is_new = kept.is_none();
        let built = kept.unwrap_or_else(|| self.rebuild(assertions, assumed));
        let is_open_ended = built.shape.has_quantifiers && !self.factories.is_empty();
        let built = self.built.insert(built);

        let (instance, root) = self.search.parts_mut();
        for formula in self.preprocessor.due.drain(..) {
            instance.assert(formula, None, root);
        }
        for (place, assertion) in assertions.iter().enumerate().skip(built.loaded.len()) {
            built.loaded.push(root.atom_count() - built.stale_atoms);
            if !self.preprocessor.covers(place, assertion) {
                instance.assert(assertion.core, assertion.guard, root);
            }
        }
        let facts: Vec<Fact> = assumed.iter().map(|&term| instance.pinned(term, root)).collect();
        if is_new {
            instance.add_interface_equalities(root);
        }
        let deferred = self.preprocessor.defer(&mut goals);
        instance
            .quantifiers
            .iter_mut()
            .for_each(|it| it.start_check(assumed, Deadline::of(limits)));
        instance.start(goals, root);
        let outcome = self.search.solve_assuming(&facts, limits);
        self.search.instance_mut().finish();
        let outcome = self.preprocessor.conclude(&self.language().terms, outcome, &deferred);
        let outcome = match outcome {
            // A user's theory has had no say in what the functions are where no ground term is.
            Outcome::Solution(_) if is_open_ended => Outcome::Unknown(Stop::GaveUp),
            outcome => outcome,
        };

        let failed: FxHashSet<&Fact> = self.search.failed_assumptions().iter().collect();
        let blamed = assumed.iter().zip(&facts).filter(|(_, fact)| failed.contains(fact));
        (outcome, blamed.map(|(&term, _)| term).collect())
    }

    /// `built`, if it can take what is new.
    fn extended(
        &mut self,
        mut built: Built,
        assertions: &[Assertion],
        assumed: &[Term],
    ) -> Option<Built> {
        let needs = |shape: Shape| {
            (shape.is_difference(), shape.shares_numbers, shape.has_quantifiers, shape.has_bits)
        };
        let (before, terms) = (built.shape, &mut self.search.instance_mut().language.terms);
        let mut roots = roots(&assertions[built.loaded.len()..], assumed);
        if !self.preprocessor.admits(terms, &mut roots) {
            return None;
        }
        let fresh = terms.subterms(&roots, |term| built.scanned.contains(term));
        built.scan(terms, fresh);
        (needs(built.shape) == needs(before)).then_some(built)
    }

    fn rebuild(&mut self, assertions: &[Assertion], assumed: &[Term]) -> Built {
        let mut language = std::mem::take(self.language_mut());
        let (given, has_theories) = ((assertions, assumed), !self.factories.is_empty());
        let roots = self.preprocessor.start(&mut language, given, self.options, has_theories);
        let (instance, built) = build(language, &roots, self.options, &self.factories);
        self.earlier = self.stats();
        self.search = search_of(instance, self.options);
        built
    }

    /// The proof of the last search, which found that `assertions`, as written, have no model.
    pub(super) fn proof(&self, assertions: &[Term]) -> Result<Proof, ProofError> {
        let built = self.built.as_ref().ok_or(ProofError::NotRefuted)?;
        let record = self.search.observer().as_ref().ok_or(ProofError::Off)?;
        let (instance, terms) = (self.search.instance(), &self.language().terms);
        let is_bits = |term: Term| terms.width_of(term).is_some();
        if self.options.proofs == Proofs::Whole {
            if built.shape.has_bits
                || terms.subterms(assertions, |_| false).into_iter().any(is_bits)
            {
                return Err(ProofError::BitVectors);
            }
        } else if built.shape.has_bits || self.options.proofs == Proofs::Clauses {
            let proof = proof::refute_clauses((instance, record), self.search.failed_assumptions());
            return proof.ok_or(ProofError::Unjustified);
        }
        let options = Options { proofs: Proofs::Whole, ..Options::default() };
        let new_search =
            &|language, roots: &[Term]| search_of(build(language, roots, options, &[]).0, options);
        let start = Start { assertions, warrants: self.preprocessor.warrants(), new_search };
        proof::refute(&self.search, (self.options.proofs == Proofs::Whole).then_some(start))
            .ok_or(ProofError::Unjustified)
    }

    pub(super) fn stats(&self) -> Stats {
        let (now, earlier) = (self.search.stats(), self.earlier);
        Stats {
            splits: now.splits + earlier.splits,
            propagations: now.propagations + earlier.propagations,
            conflicts: now.conflicts + earlier.conflicts,
            backjumps: now.backjumps + earlier.backjumps,
            depth: now.depth.max(earlier.depth),
            restarts: now.restarts + earlier.restarts,
            learned: now.learned + earlier.learned,
            forgotten: now.forgotten + earlier.forgotten,
        }
    }

    pub(super) fn preprocess(&mut self, formulas: Vec<Term>, options: Options) -> Preprocessed {
        let passes = simplify::allowed(options, !self.factories.is_empty());
        simplify::run(self.language_mut(), formulas, &[], (passes, Proofs::Off))
    }

    pub(super) fn pass_steps(&self) -> &[PassStep] {
        self.preprocessor.steps()
    }

    /// Why the last search gave up.
    pub(super) fn why(&self) -> Why {
        self.search.instance().stuck.unwrap_or(Why::Incomplete)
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
        all.into_iter().chain(instances).collect()
    }
}

/// An instance, with nothing asserted yet, that has the theory solvers that `roots` call for.
pub(super) fn build(
    language: Language,
    roots: &[Term],
    options: Options,
    factories: &[Factory],
) -> (Instance, Built) {
    let terms = &language.terms;
    let all = terms.subterms(roots, |_| false);
    // Matching needs every function in the congruence closure, and every atom to have a value.
    let has_quantifiers = all.iter().any(|&term| terms.op(term) == Op::Forall);
    let plan =
        if has_quantifiers { Plan::default() } else { Plan::new(terms, &all, options.combination) };
    let shape = if factories.is_empty() { Shape::default() } else { Shape::ANY };
    let mut built = Built { shape, plan, ..Built::default() };
    built.scan(terms, all);
    // A word needs all its bits. Costly operators have a relevancy of their own.
    let relevancy = options.relevancy && !has_quantifiers && !built.shape.has_bits;
    let others = factories.iter().map(|make| make()).collect();
    let mut instance = Instance::new(language, built.shape, built.plan.clone(), relevancy, others);
    instance.quantifiers =
        has_quantifiers.then(|| Quantifiers::new(options.instantiation, options.seed));
    (instance, built)
}

fn search_of(mut instance: Instance, Options { seed, proofs, .. }: Options) -> Search {
    let record = (proofs != Proofs::Off).then(|| {
        instance.keep_origins();
        Record::default()
    });
    let for_theories = LearningOptions { restart_gap: RESTART_GAP, ..LearningOptions::plain() };
    let options = if instance.has_bits { LearningOptions::default() } else { for_theories };
    Learning::observed(instance, LearningOptions { seed, ..options }, record)
}

fn roots(assertions: &[Assertion], assumed: &[Term]) -> Vec<Term> {
    assertions.iter().map(|assertion| assertion.core).chain(assumed.iter().copied()).collect()
}
