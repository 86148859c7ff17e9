//! Building a search for a problem.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::scheme::{Learning, LearningOptions};
use crate::smt::analysis::{Features, Plan};
use crate::smt::plugin::Subsolvers;
use crate::smt::quantifiers::Quantifiers;
use crate::smt::rewrite::TermManager;
use crate::smt::search::{Definitions, Instance, Record, Search, Solvers};
use crate::smt::term::{Phase, TermMap};
use crate::smt::{Op, Options, Proofs, Term, Terms, Theory, TheorySolver};

/// A restart has the theories redo all their work, so it must be rarer than in SAT. Not so with
/// an encoded theory, where the work is in the clauses.
const RESTART_GAP: u64 = 300;

pub(in crate::smt::solver) type Factory = Arc<dyn Fn() -> Box<dyn Theory> + Send + Sync>;

/// The theories that a solver has besides those of the core.
#[derive(Clone)]
pub(in crate::smt::solver) struct Extensions {
    /// These have the plug-ins.
    pub(super) subsolvers: Subsolvers,
    /// The theories that give a meaning to declared functions.
    pub(super) added: Vec<Factory>,
}

impl Extensions {
    /// New solvers for a problem with these `features`.
    fn solvers(&self, terms: &Terms, features: Features) -> Solvers {
        // The lemmas of one lazy theory may have the terms of any other.
        let has_lazy = features.has_lazy_plugins || !self.added.is_empty();
        let mut solvers = Solvers::default();
        for ((id, _), solver) in terms.theories().zip(self.subsolvers.plugins.solvers()) {
            match solver {
                TheorySolver::Eager(encoder) => solvers.encoders.push(Some(encoder)),
                TheorySolver::Lazy(theory) => {
                    solvers.encoders.push(None);
                    solvers.lazy.extend(has_lazy.then_some((Some(id), theory)));
                }
            }
        }
        solvers.lazy.extend(self.added.iter().map(|make| (None, make())));
        solvers
    }
}

/// What a search was built for, and what it has been given.
#[derive(Default)]
pub(in crate::smt::solver) struct Built {
    pub(super) features: Features,
    pub(super) plan: Plan,
    /// The terms that `features` covers.
    pub(super) scanned: TermMap<()>,
    /// For each assertion given, how many atoms there were before it.
    pub(super) loaded: Vec<usize>,
    /// How many atoms came with assertions since popped, or after them.
    pub(super) stale_atoms: usize,
}

impl Built {
    /// Widens the features to cover the `fresh` terms, and the definitions that they lead to.
    pub(super) fn scan(&mut self, terms: &Terms, fresh: Vec<Term>) {
        let mut pending = VecDeque::from(fresh);
        while let Some(term) = pending.pop_front() {
            if !terms.work().afford(Phase::Building, 1) {
                break;
            }
            self.features.include(terms, term, self.plan.expands(terms, term));
            self.scanned.insert(term, ());
            if let Some(definition) = terms.definition_of(term) {
                let body = terms.subterms(&[definition.body], |it| self.scanned.contains(it));
                body.iter().for_each(|&it| self.scanned.insert(it, ()));
                pending.extend(body);
            }
        }
    }
}

/// An instance, with nothing asserted yet, that has the theory solvers that `roots` call for.
pub(in crate::smt::solver) fn build(
    manager: TermManager,
    roots: &[Term],
    options: Options,
    extensions: &Extensions,
) -> (Instance, Built) {
    let terms = &manager.terms;
    let all = terms.subterms(roots, |_| false);
    // Matching and unfolding need every function in the congruence closure, and every atom to have
    // a value.
    let is_open =
        all.iter().map(|&it| terms.op(it)).any(|op| op == Op::Forall || op.defined().is_some());
    let plan = if is_open { Plan::default() } else { Plan::new(terms, &all, options.combination) };
    let features = if extensions.added.is_empty() { Features::default() } else { Features::ANY };
    let mut built = Built { features, plan, ..Built::default() };
    built.scan(terms, all);
    // An encoded term needs all its atoms. Costly operators and products have a relevancy of their own.
    let Features { is_encoded, is_nonlinear, .. } = built.features;
    let relevancy = options.relevancy && !is_open && !is_encoded && !is_nonlinear;
    let Options { blasting, all_paths, lazy_arrays, .. } = options;
    let solvers =
        Solvers { blasting, all_paths, lazy_arrays, ..extensions.solvers(terms, built.features) };
    let mut instance =
        Instance::new(manager, (built.features, built.plan.clone()), relevancy, solvers);
    instance.quantifiers = built.features.has_quantifiers.then(|| {
        Quantifiers::new(options.instantiation, options.seed, extensions.subsolvers.clone())
    });
    let definitions = || Definitions::new(options.instantiation, extensions.subsolvers.clone());
    instance.definitions = built.features.has_definitions.then(definitions);
    (instance, built)
}

pub(super) fn search_of(
    mut instance: Instance,
    Options { seed, proofs, simplification_gap, modes, .. }: Options,
    (worker, workers): (usize, usize),
) -> Search {
    let record = (proofs != Proofs::Off).then(|| {
        instance.keep_origins();
        Record::default()
    });
    // Shrinking asks for more reasons, which pays only where the lemmas of arrays are among them.
    let shrinking = instance.features.has_stores && !instance.features.has_quantifiers;
    // Modes have been measured only where the lemmas do not come from one model after another.
    let Features { has_quantifiers, has_definitions, has_lazy_plugins, .. } = instance.features;
    let is_plain = !has_quantifiers && !has_definitions && !has_lazy_plugins;
    let modes = modes && (is_plain || instance.features.is_encoded);
    // What the theories have been told is costly to tell again, so the trail is kept where it can be.
    let for_theories = LearningOptions {
        restart_gap: RESTART_GAP,
        shrinking,
        trail_reuse: true,
        chronological: true,
        // A local search sees only the clauses.
        walking: false,
        ..LearningOptions::plain()
    };
    let options =
        if instance.features.is_encoded { LearningOptions::default() } else { for_theories };
    let simplification_gap = simplification_gap.unwrap_or(options.simplification_gap);
    Learning::observed(
        instance,
        LearningOptions { seed, simplification_gap, modes, vivification: modes, ..options }
            .for_worker(worker, workers),
        record,
    )
}
