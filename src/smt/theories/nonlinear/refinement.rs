//! Which lemmas and guesses a model with wrong products calls for. Read `Refinement::round` first.
//!
//! Each such model is a *round*. Rounds come in *phases*, of a length that grows. One phase tries to
//! refute the problem, by lemmas, and the next to satisfy it, by guesses of small integers. Reals
//! have no small values to run through, so they get a guess every few rounds.

use rustc_hash::FxHashMap;

use super::cases::{self, Cases};
use super::intervals::Intervals;
use super::lemma::Lemmas;
use super::products::Product;
use super::univariate::{self, Exclusion};
use super::view::View;
use super::{digits, equations, knob, multiples, order, planes};
use crate::smt::{Context, Op, Sort, Term, UnknownReason};

/// Of the first two phases: their rounds, and the conflicts for which a guess stands.
const ROUNDS: u32 = 6;
const CONFLICTS: u32 = 300;
/// The rounds from one guess of reals to the next, and the conflicts for which it stands.
const REAL_GAP: u32 = 3;
const REAL_CONFLICTS: u32 = 10;
/// A kind of lemma waits until the cheaper kinds have none, or for so many rounds.
const SECOND_GAP: u32 = 4;
const THIRD_GAP: u32 = 3;
/// At which tangent a product is blasted.
const TANGENTS_BEFORE_BITS: u32 = 8;
/// How often the search is sent elsewhere from a point that no lemma can cut off.
const DETOURS: u32 = 8;

/// What the lemmas of a round go by.
pub(super) struct Round<'a, 'b> {
    pub(super) view: &'a View<'b>,
    pub(super) intervals: &'a Intervals,
    pub(super) lemmas: &'a mut Lemmas,
}

#[derive(Debug, Default)]
pub(super) struct Refinement {
    cases: Cases,
    /// By product, how many tangents it has had.
    tangents: FxHashMap<Term, u32>,
    phase: u32,
    /// The rounds of this phase so far.
    rounds: u32,
    /// How many guesses of reals there have been.
    real_guesses: u32,
    detours: u32,
}

impl Refinement {
    /// Gives the search something against the model, or has it give up.
    pub(super) fn round(&mut self, context: &mut Context<'_>, round: &mut Round<'_, '_>) {
        self.rounds += 1;
        let (effort, is_guessing) = (1 + self.phase / 2, self.phase % 2 == 1);
        let is_last = self.rounds >= knob(if is_guessing { "FIXLEN" } else { "REFLEN" }, ROUNDS) * effort;
        let is_real = |it: &&Product| context.terms.sort_of(it.term) == Sort::REAL;
        let has_reals = round.view.wrong.iter().any(is_real);
        match self.by_roots(context, round) {
            Exclusion::Done => {}
            Exclusion::Stalled => return self.detour(context, round.view),
            Exclusion::DoesNotApply if is_guessing && !is_last && !has_reals => {
                let guesses = self.cases.fix(context, round, self.phase / 2);
                if round.lemmas.count() == 0 && guesses.iter().all(|&it| is_decided(context, it)) {
                    self.refute(context, round, has_reals);
                }
                context.guess(guesses, knob("CONFL", CONFLICTS) * effort);
            }
            Exclusion::DoesNotApply => {
                self.refute(context, round, has_reals);
                if round.lemmas.count() == 0 {
                    return self.detour(context, round.view);
                } else if has_reals && self.rounds.is_multiple_of(knob("RGAP", REAL_GAP)) {
                    self.real_guesses += 1;
                    let guesses = self.cases.fix(context, round, self.real_guesses);
                    context.guess(guesses, REAL_CONFLICTS);
                } else if is_guessing && is_last {
                    context.guess(Vec::new(), 0);
                }
            }
        }
        if knob("TRACE", 0) == 1 {
            eprintln!("phase {} round {} needed {} wrong {} broken {} lemmas {} work {}", self.phase, self.rounds, round.view.needed.len(), round.view.wrong.len(), round.view.broken.len(), round.lemmas.count(), context.work().done());
        }
        if is_last {
            (self.phase, self.rounds) = (self.phase + 1, 0);
        }
    }

    /// Deals with the first broken comparison that has only one variable.
    fn by_roots(&self, context: &mut Context<'_>, round: &mut Round<'_, '_>) -> Exclusion {
        let goes_up = self.rounds % 2 == 1;
        let exclude = |&it| univariate::exclude(context, round.view, it, goes_up, round.lemmas);
        let found = round.view.broken.iter().map(exclude).find(|it| *it != Exclusion::DoesNotApply);
        let is_news = |it: &Exclusion| *it != Exclusion::Done || round.lemmas.count() > 0;
        found.filter(is_news).unwrap_or(Exclusion::DoesNotApply)
    }

    /// Lemmas that the model breaks, the cheaper kinds first.
    fn refute(&mut self, context: &mut Context<'_>, round: &mut Round<'_, '_>, has_reals: bool) {
        let view = round.view;
        let mut wrong = view.wrong.clone();
        wrong.retain(|product| !cases::exhaust(context, round, product));
        let terms = context.terms();
        wrong.iter().for_each(|product| planes::sign(terms, round, product));
        if round.lemmas.count() > 0 && !self.rounds.is_multiple_of(SECOND_GAP) {
            return;
        }
        let constraints = view.constraints(terms);
        if knob("XL", 1) == 1 { equations::refute(terms, round, &constraints); }
        if knob("ENV", 1) == 1 { wrong.iter().for_each(|product| planes::envelope(terms, round, product)); }
        if knob("ORD", 1) == 1 { order::with_common_factor(terms, round); }
        if knob("RLT", 1) == 1 { multiples::refute(terms, round, &constraints, 0); }
        if round.lemmas.count() > 0 && !self.rounds.is_multiple_of(THIRD_GAP) {
            return;
        }
        if knob("MAG", 1) == 1 && !has_reals {
            order::by_magnitude(terms, round);
        }
        if knob("RLT2", 1) == 1 && !has_reals {
            multiples::refute(terms, round, &constraints, knob("NEW", 1) as usize);
        }
        if self.phase > 0 {
            view.roundings.iter().for_each(|&it| digits::residues(terms, round, it));
        }
        for product in wrong {
            planes::tangent(context.terms(), round, product);
            let tangents = self.tangents.entry(product.term).or_default();
            *tangents += 1;
            if *tangents == knob("BLAST", TANGENTS_BEFORE_BITS) {
                digits::blast(context, round, product);
            }
        }
    }

    /// At a model that is too near a solution to be cut off: guesses that one of the comparisons
    /// that it breaks is the other way, since another part of the problem may have a rational model.
    fn detour(&mut self, context: &mut Context<'_>, view: &View<'_>) {
        self.detours += 1;
        if self.detours > DETOURS || view.broken.is_empty() {
            self.detours = 0;
            return context.give_up(UnknownReason::Irrational);
        }
        let terms = context.terms();
        let turned = |&(it, truth): &(Term, bool)| if truth { terms.make(Op::Not, &[it]) } else { it };
        let mut guesses: Vec<Term> = view.broken.iter().map(turned).collect();
        guesses.rotate_left(self.detours as usize % view.broken.len());
        context.guess(guesses, CONFLICTS);
    }
}

fn is_decided(context: &Context<'_>, formula: Term) -> bool {
    let is_denied = context.terms.op(formula) == Op::Not;
    context.fact_of(if is_denied { context.terms.arguments(formula)[0] } else { formula }).is_some()
}
