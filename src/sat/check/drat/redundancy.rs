//! The two rules for a lemma, RUP and RAT, in the backward pass.
//!
//! Every clause in force is a RAT candidate, whether or not it is in the core so far.

use super::arena::{Arena, ClauseRef};
use super::propagator::Propagator;
use crate::sat::Lit;

#[derive(Default)]
pub(super) struct Redundancy {
    /// By literal, the clauses that hold it, active or not. Built for the first lemma that needs
    /// RAT, from the clauses before that lemma, which going backwards are all that can be in force.
    occurrences: Option<Vec<Vec<ClauseRef>>>,
}

impl Redundancy {
    /// Is `lemma` RUP, or RAT on `pivot`? The clauses that show it join the core.
    pub(super) fn holds(
        &mut self,
        propagator: &mut Propagator,
        lemma: ClauseRef,
        pivot: Lit,
    ) -> bool {
        let length = propagator.trail_length();
        let literals = propagator.arena().literals(lemma).to_vec();
        let holds = propagator.refutes(literals) || self.is_rat(propagator, lemma, pivot);
        propagator.backtrack(length);
        holds
    }

    /// The literals of `lemma` are false already, and that has been propagated.
    fn is_rat(&mut self, propagator: &mut Propagator, lemma: ClauseRef, pivot: Lit) -> bool {
        let occurrences = self.occurrences.get_or_insert_with(|| list(propagator.arena(), lemma));
        let length = propagator.trail_length();
        occurrences.get((!pivot).index()).into_iter().flatten().all(|&candidate| {
            if !propagator.arena().is_active(candidate) {
                return true;
            }
            let literals = propagator.arena().literals(candidate).to_vec();
            let holds = propagator.refutes(literals.into_iter().filter(|&lit| lit != !pivot));
            propagator.backtrack(length);
            holds
        })
    }
}

fn list(arena: &Arena, end: ClauseRef) -> Vec<Vec<ClauseRef>> {
    let mut occurrences = Vec::new();
    for clause in arena.before(end) {
        for literal in arena.literals(clause) {
            occurrences.resize_with(occurrences.len().max(literal.index() + 1), Vec::new);
            occurrences[literal.index()].push(clause);
        }
    }
    occurrences
}
