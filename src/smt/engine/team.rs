//! A check on several threads.
//!
//! Each worker gets a copy of the terms and is built in the same way, so all start with the same
//! atoms. The one that answers becomes the engine's search, with its model, core or proof, and the
//! others are dropped. So a team must be built anew for each check, which a short one cannot repay.

use std::time::{Duration, Instant};

use super::{Check, Engine, Given, Solved, build, search_of};
use crate::scheme::{Cancel, Deadline, Limits, Outcome, Team, on_threads};
use crate::smt::{Proofs, Term};

/// How long a check after the first goes on with the search that is kept.
const TIME_ALONE: Duration = Duration::from_millis(50);

impl Engine {
    pub(super) fn solve_on_threads(
        &mut self,
        given: Given<'_>,
        mut goals: Vec<Term>,
        limits: &Limits,
    ) -> Solved {
        let (start, before, deadline) = (Instant::now(), self.stats(), Deadline::of(limits));
        if self.has_searched {
            let solved = self.solve_alone(given, goals.clone(), &limits.clone().within(TIME_ALONE));
            let is_cut_short =
                matches!(solved.0, Outcome::Unknown(_)) && start.elapsed() >= TIME_ALONE;
            if !is_cut_short || deadline.is_past() {
                return solved;
            }
        }
        let (language, roots) = self.start_afresh(given);
        let (limits, halt) = limits.left(start.elapsed(), &before, &self.earlier).with_own_switch();
        let deferred = self.preprocessor.defer(&mut goals);
        let (options, factories) = (self.options, &self.factories);
        let check = Check::new(&mut self.preprocessor, given, &limits, true);
        let copies = std::iter::repeat_n(language, options.threads).enumerate();
        let ready = on_threads(copies, &Cancel::new(), |(worker, language)| {
            let (instance, mut built) = build(language, &roots, options, factories);
            let mut search = search_of(instance, options, (worker, options.threads));
            let facts = check.load(&mut search, &mut built, goals.clone());
            (search, (built, facts))
        });
        let (workers, mut alike): (Vec<_>, Vec<_>) = ready.into_iter().unzip();
        let (built, facts) = alike.swap_remove(0);
        // A proof is made from one worker's record, which would lack the others' steps.
        let mut team = Team::of(workers, options.proofs == Proofs::Off);
        let outcome = team.solve_until(&facts, &limits, &halt);
        let others;
        (self.search, others) = team.into_winner();
        self.earlier = self.earlier.plus(others);
        self.conclude(built, outcome, &deferred, given.1.iter().copied().zip(facts))
    }
}
