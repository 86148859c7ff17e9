//! The rules that treat clauses as sets of literals.
//!
//! A chain of resolutions is checked with no pivots: with the conclusion false, unit propagation
//! over the premises must reach a conflict. That shows that they imply it.

use itertools::Itertools;

use super::step::{Step, Verdict, atom, require};
use crate::smt::term::TermMap;
use crate::smt::{Term, Terms};

/// Truth values of atoms. One counts only if it was given in the current round.
#[derive(Default)]
pub(super) struct Assignment {
    values: TermMap<(u64, bool)>,
    round: u64,
}

enum Visit {
    Conflict,
    /// The clause is true, or has been made so.
    Done,
    Open,
}

impl Assignment {
    fn restart(&mut self) {
        self.round += 1;
        self.set((Term::TRUE, true));
        self.set((Term::FALSE, false));
    }

    fn set(&mut self, (atom, sign): (Term, bool)) {
        self.values.insert(atom, (self.round, sign));
    }

    fn truth(&self, (atom, sign): (Term, bool)) -> Option<bool> {
        self.values.get(atom).filter(|value| value.0 == self.round).map(|value| value.1 == sign)
    }

    fn visit(&mut self, terms: &Terms, clause: &[Term]) -> Visit {
        let mut open = None;
        for literal in clause.iter().map(|&literal| atom(terms, literal)) {
            match self.truth(literal) {
                Some(true) => return Visit::Done,
                None if *open.get_or_insert(literal) != literal => return Visit::Open,
                _ => {}
            }
        }
        let Some(unit) = open else { return Visit::Conflict };
        self.set(unit);
        Visit::Done
    }
}

/// The sweeps go backwards and forwards in turn, so premises in the order of propagation, or in its
/// reverse, take linear time.
pub(super) fn resolution(step: &mut Step) -> Verdict {
    require(!step.premises.is_empty(), "it needs premises")?;
    let (terms, assignment) = (&*step.terms, &mut step.memory.assignment);
    assignment.restart();
    for (atom, sign) in step.clause.iter().map(|&literal| atom(terms, literal)) {
        if assignment.truth((atom, sign)) == Some(true) {
            return Ok(());
        }
        assignment.set((atom, !sign));
    }
    let mut pending = step.premises.to_vec();
    loop {
        let mut open = Vec::new();
        for &premise in pending.iter().rev() {
            match assignment.visit(terms, premise) {
                Visit::Conflict => return Ok(()),
                Visit::Done => {}
                Visit::Open => open.push(premise),
            }
        }
        require(open.len() < pending.len(), "the clause does not follow from the premises")?;
        pending = open;
    }
}

fn sorted(clause: &[Term]) -> impl Iterator<Item = &Term> {
    clause.iter().sorted_unstable()
}

pub(super) fn contraction(step: &mut Step) -> Verdict {
    let fits = sorted(step.premises[0]).dedup().eq(sorted(step.clause));
    require(fits, "the clause is not the premise's literals, each once")
}

pub(super) fn reordering(step: &mut Step) -> Verdict {
    let fits = sorted(step.premises[0]).eq(sorted(step.clause));
    require(fits, "the clause is not the premise in another order")
}

pub(super) fn weakening(step: &mut Step) -> Verdict {
    require(step.clause.starts_with(step.premises[0]), "the clause does not start with the premise")
}
