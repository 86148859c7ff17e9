//! Quantified formulas. Read [`Quantifiers::round`] first.
//!
//! To the search a quantified formula is an atom. When the ground theories have a model, a *round*
//! looks at the formulas that it needs. A false one gets a Skolem step: its body is false at new
//! constants. A true one gets instances. Both are lemmas, so they are a part of Extract that sends
//! the search on, until a model holds of the quantified formulas too.
//!
//! | part | has |
//! |---|---|
//! | `relevant`, `ground`, `view` | the ground terms that matter, their index, and values among them |
//! | `formula`, `triggers` | what is worked out once for each formula |
//! | `matching`, `strategies` | instances by conflicts, triggers and enumeration |
//! | `models`, `counterexample`, `rules`, `game` | whether a formula holds in the model |
//! | `candidate`, `implicant`, `solving`, `projection`, `fields`, `tables` | an instance, where it does not |
//! | `macros`, `defaults` | what functions and arrays are in that model, where no term shows it |
//! | `shrink` | guesses that keep that model small |
//! | `instances` | what has been made, and the limits |

mod candidate;
mod counterexample;
mod defaults;
mod fields;
mod formula;
mod game;
mod ground;
mod implicant;
mod instances;
mod macros;
mod matching;
mod models;
mod projection;
mod relevant;
mod rules;
mod shrink;
mod solving;
mod strategies;
mod tables;
mod triggers;
mod view;

use super::{Instantiation, Selection};
pub(super) use counterexample::Finding;
pub(super) use instances::Consequence;
pub(super) use models::complete;
pub(super) use rules::compare_arrays;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use super::cnf::AtomTable;
use super::plugin::Subsolvers;
use super::rewrite::TermManager;
use super::term::Phase;
use super::theories::Equality;
use super::{Model, Op, Term, Terms, UnknownReason};
use crate::scheme::Random;
use formula::Formula;
use ground::Ground;
use instances::InstanceStore;
use models::Examiner;
use relevant::{Relevant, truth};
use shrink::Shrinker;
use strategies::{History, Round};
use view::Scratch;

/// After this many rounds of one strategy, the next has a turn too. So none starves.
const CONFLICT_ROUNDS: u64 = 4;
const TRIGGER_ROUNDS: u64 = 8;
/// Definitions are tried as the whole model in rounds 1, 2, 4 and so on, once there has been a round
/// for every so many formulas.
const FORMULAS_PER_ROUND: u64 = 8;
/// Once a limit has been reached, enumeration and models have this many rounds to themselves.
const LATE_ROUNDS: u64 = 50;

/// What a round came to.
pub(super) enum Verdict {
    /// The quantified formulas that the model needs have the values that it says.
    Holds,
    Lemmas(Vec<Consequence>),
    /// Equations to split on, true first.
    Guesses(Vec<Term>),
    Stuck(UnknownReason),
}

pub(super) struct Quantifiers {
    options: Instantiation,
    subsolvers: Subsolvers,
    /// The core formulas that were asserted, each with its guard.
    asserted: Vec<(Term, Option<Term>)>,
    assumed: Vec<Term>,
    /// Instances of definitions. Their terms are relevant, and no model needs to be checked on them.
    lemmas: Vec<Term>,
    formulas: BTreeMap<Term, Formula>,
    store: InstanceStore,
    scratch: RefCell<Scratch>,
    history: History,
    shrinker: Shrinker,
    examiner: Examiner,
    random: Random,
    rounds: u64,
    late_rounds: u64,
}

impl Quantifiers {
    pub(super) fn new(options: Instantiation, seed: u64, subsolvers: Subsolvers) -> Self {
        let (asserted, assumed, formulas, store) = Default::default();
        let (scratch, history, shrinker, examiner) = Default::default();
        let (random, rounds) = (Random::new(seed), 0);
        Self {
            options,
            subsolvers,
            asserted,
            assumed,
            lemmas: Vec::new(),
            formulas,
            store,
            scratch,
            history,
            shrinker,
            examiner,
            random,
            rounds,
            late_rounds: 0,
        }
    }

    pub(super) fn assert(&mut self, formula: Term, guard: Option<Term>) {
        self.asserted.push((formula, guard));
    }

    pub(super) fn add_lemma(&mut self, lemma: Term) {
        self.lemmas.push(lemma);
    }

    pub(super) fn start_check(&mut self, assumed: &[Term]) {
        (self.assumed, self.examiner) = (assumed.into(), Examiner::default());
        self.late_rounds = 0;
        self.store.start_check();
    }

    /// The constants that stand for any element of their sorts.
    pub(super) fn inhabitants(&self) -> &[Term] {
        &self.store.inhabitants
    }

    pub(super) fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let names = [
            "conflict-instances",
            "trigger-instances",
            "enumerated-instances",
            "model-instances",
            "skolem-steps",
        ];
        names.into_iter().zip(self.store.counts).chain([("rounds", self.rounds)])
    }

    /// The formulas that are in force, and what their truth rests on.
    fn relevant(&self, terms: &Terms, atoms: &AtomTable) -> (Vec<Term>, Relevant) {
        let is_on = |it: &&(Term, Option<Term>)| {
            it.1.is_none_or(|guard| truth(terms, atoms, guard) == Some(true))
        };
        let in_force = self.asserted.iter().filter(is_on).map(|it| &it.0);
        let roots = in_force.chain(&self.assumed).copied().collect_vec();
        let relevant =
            Relevant::of(terms, atoms, &self.store, &[&roots[..], &self.lemmas].concat());
        (roots, relevant)
    }

    /// The atoms and the terms that a round would look at.
    pub(super) fn relevant_terms(&self, terms: &Terms, atoms: &AtomTable) -> Vec<Term> {
        self.relevant(terms, atoms).1.terms
    }

    /// The lemmas of a [`round`](Self::round) at a `model` that the theories have not accepted.
    /// Unless it `is_thorough`, they come only from conflicts and triggers.
    pub(super) fn early_round(
        &mut self,
        manager: &mut TermManager,
        view: (&AtomTable, &Equality),
        model: &Model,
        is_thorough: bool,
    ) -> Vec<Consequence> {
        let (options, late_rounds) = (self.options, std::mem::take(&mut self.late_rounds));
        self.options.enumeration &= is_thorough;
        self.options.models &= is_thorough;
        let verdict = self.round(manager, view, &mut model.clone());
        (self.options, self.late_rounds) = (options, late_rounds);
        if let Verdict::Lemmas(lemmas) = verdict { lemmas } else { Vec::new() }
    }

    /// Looks at a full assignment of which `model` is a ground model, and completes that. Each
    /// strategy has its turn if the cheaper ones found nothing. Once the work is exhausted, the
    /// verdict means nothing.
    pub(super) fn round(
        &mut self,
        manager: &mut TermManager,
        (atoms, equality): (&AtomTable, &Equality),
        model: &mut Model,
    ) -> Verdict {
        self.rounds += 1;
        let (roots, relevant) = self.relevant(&manager.terms, atoms);
        relevant.refuted.iter().for_each(|&it| self.store.skolemise(manager, it, &self.options));
        // The new constants are worth waiting for, but not for ever.
        if !self.store.due.is_empty() && self.rounds % 2 == 1 {
            return self.store.lemmas();
        }

        let work = manager.terms.work().share();
        work.spend(Phase::Matching, 4 * relevant.terms.len());
        for &atom in &relevant.universal {
            if work.is_exhausted() {
                return Verdict::Stuck(UnknownReason::Incomplete);
            }
            self.formulas
                .entry(atom)
                .or_insert_with(|| Formula::new(manager, atom, self.options.selection));
        }
        let is_active = |it: &&mut Formula| {
            relevant.contains(it.atom) && truth(&manager.terms, atoms, it.atom) == Some(true)
        };
        let mut active = self.formulas.values_mut().filter(is_active).collect_vec();
        // A strategy may stop early, so another formula goes first each time.
        let first = self.random.below(active.len().max(1));
        active.rotate_left(first);
        let ground = Ground::new(&manager.terms, (atoms, equality, model), &self.store, &relevant);
        let (options, scratch, store) = (&self.options, &self.scratch, &mut self.store);
        let mut round =
            Round { subsolvers: &self.subsolvers, manager, ground, scratch, store, options };

        let decided = active.extract_if(.., |it| it.is_left_to_models(options)).collect_vec();

        if options.conflicts
            && round.conflicts(&active) > 0
            && !self.rounds.is_multiple_of(CONFLICT_ROUNDS)
        {
            return round.store.lemmas();
        }
        if options.triggers {
            round.triggers(&mut active, &mut self.history);
        }
        let is_idle = round.store.due.is_empty();
        if is_idle && options.models {
            let guesses = self.shrinker.guesses(&mut round, &active);
            if !guesses.is_empty() {
                return Verdict::Guesses(guesses);
            }
        }
        self.late_rounds += u64::from(is_idle && round.store.reached.is_some());
        let is_their_turn = is_idle || self.rounds.is_multiple_of(TRIGGER_ROUNDS);
        if options.enumeration && is_their_turn {
            round.enumeration(&active);
        }
        if work.is_exhausted() {
            return Verdict::Stuck(UnknownReason::Incomplete);
        }
        model.set_guesses(None);
        // The value of a comprehension rests on the functions as they are.
        let is_array = |it: Term| matches!(round.manager.terms.op(it), Op::Comprehension(_));
        let by_majority = self.rounds % 2 == 1 && !equality.terms().any(is_array);
        models::complete(round.manager, equality, model, by_majority);
        if by_majority && is_their_turn && options.models && options.array_defaults {
            defaults::adopt(&round.manager.terms, equality, &relevant.terms, model);
        }
        let all = decided.iter().chain(&active).map(|it| &**it).collect_vec();
        if options.models
            && self.rounds.is_power_of_two()
            && all.len() as u64 <= FORMULAS_PER_ROUND * self.rounds
            && let Some(defined) =
                models::by_definitions(&mut round, &all, (&roots, &relevant.refuted), model)
        {
            *model = defined;
            return Verdict::Holds;
        }
        self.examiner.adopt_macros(round.manager, &all, model);
        // Some formulas are served by models alone.
        let can_wait = |it: &Formula| !it.triggers.is_empty() && !it.is_left_to_models(options);
        let mut asked = all.iter().copied().sorted_by_key(|it| can_wait(it)).collect_vec();
        asked.retain(|it| options.models && (is_their_turn || !can_wait(it)));
        let holding = self.examiner.examine(&mut round, &asked, (equality, model));

        let is_exhausted = round.store.due.is_empty();
        // The formulas that instances have made follow from the others.
        let mut given = all.iter().filter(|it| round.store.generation(it.atom) == 0);
        if is_exhausted || given.all(|it| holding.contains(&it.atom)) {
            models::settle(round.manager, round.store, model, &holding, &relevant.refuted);
            if model.satisfies(&round.manager.terms, &roots) == Some(true) {
                return Verdict::Holds;
            }
        }
        if is_exhausted && options.enumeration {
            round.enumeration(&decided);
        }
        match round.store.due.is_empty() || self.late_rounds > LATE_ROUNDS {
            true => Verdict::Stuck(round.store.reached.unwrap_or(UnknownReason::Incomplete)),
            false => round.store.lemmas(),
        }
    }
}

impl fmt::Debug for Quantifiers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quantifiers").field("rounds", &self.rounds).finish_non_exhaustive()
    }
}
