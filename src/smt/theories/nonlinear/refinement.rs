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
use super::view::View;
use super::{digits, equations, multiples, order, planes, univariate};
use crate::smt::{Context, Op, Sort, Term, UnknownReason};

/// Of the first two phases: their rounds, and the conflicts for which a guess stands.
const ROUNDS: [u32; 2] = [6, 16];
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
const DETOURS: u32 = 12;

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
        let is_last = self.rounds >= ROUNDS[self.phase as usize % 2] * self.effort();
        if !self.refutes_by_roots(context, round) {
            self.refute_or_guess(context, round, is_last);
        }
        if is_last {
            (self.phase, self.rounds) = (self.phase + 1, 0);
        }
    }

    /// How many times as long this phase is as the first of its kind.
    fn effort(&self) -> u32 {
        1 + self.phase / 2
    }

    /// The round that `is_last` in a phase of guesses takes them back.
    fn refute_or_guess(
        &mut self,
        context: &mut Context<'_>,
        round: &mut Round<'_, '_>,
        is_last: bool,
    ) {
        let is_real = |it: &&Product| context.terms.sort_of(it.term) == Sort::REAL;
        let (has_reals, is_guessing) = (round.view.wrong.iter().any(is_real), self.phase % 2 == 1);
        if is_guessing && !is_last && !has_reals {
            let guesses = self.cases.fix(context, round, self.phase / 2);
            return context.guess(guesses, CONFLICTS * self.effort());
        }
        self.refute(context, round, has_reals);
        if round.lemmas.count() == 0 {
            self.detour(context, round);
        } else if has_reals && self.rounds.is_multiple_of(REAL_GAP) {
            self.real_guesses += 1;
            let guesses = self.cases.fix(context, round, self.real_guesses);
            context.guess(guesses, REAL_CONFLICTS);
        } else if is_guessing && is_last {
            context.guess(Vec::new(), 0);
        }
    }

    /// Deals with the first broken comparison that has only one variable, if there is one.
    fn refutes_by_roots(&self, context: &mut Context<'_>, round: &mut Round<'_, '_>) -> bool {
        let view = round.view;
        view.broken.iter().any(|&comparison| {
            univariate::exclude(context, round, comparison, self.rounds % 2 == 1);
            round.lemmas.count() > 0
        })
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
        equations::refute(terms, round, &constraints);
        wrong.iter().for_each(|product| planes::envelope(terms, round, product));
        order::with_common_factor(terms, round);
        multiples::refute(terms, round, &constraints, 0);
        if round.lemmas.count() > 0 && !self.rounds.is_multiple_of(THIRD_GAP) {
            return;
        }
        order::by_magnitude(terms, round);
        if !has_reals {
            multiples::refute(terms, round, &constraints, 1);
        }
        if self.phase > 0 {
            view.roundings.iter().for_each(|&it| digits::residues(terms, round, it));
        }
        for product in wrong {
            planes::tangent(context.terms(), round, product);
            let tangents = self.tangents.entry(product.term).or_default();
            *tangents += 1;
            if *tangents == TANGENTS_BEFORE_BITS {
                digits::blast(context, round, product);
            }
        }
    }

    /// At a model that is too near a solution to be cut off. A rational one may lie elsewhere, so this
    /// guesses, by turns, coarse values and that the broken comparisons are the other way.
    fn detour(&mut self, context: &mut Context<'_>, round: &mut Round<'_, '_>) {
        let view = round.view;
        self.detours += 1;
        if self.detours > DETOURS {
            self.detours = 0;
            return context.give_up(UnknownReason::Irrational);
        } else if self.detours.is_multiple_of(2) || view.broken.is_empty() {
            let guesses = self.cases.fix(context, round, 3 * (self.detours / 2));
            return context.guess(guesses, CONFLICTS);
        }
        let terms = context.terms();
        let turned =
            |&(it, truth): &(Term, bool)| if truth { terms.make(Op::Not, &[it]) } else { it };
        let mut guesses: Vec<Term> = view.broken.iter().map(turned).collect();
        guesses.rotate_left(self.detours as usize / 2 % view.broken.len());
        context.guess(guesses, CONFLICTS);
    }
}
