//! Where the clauses of a search came from, kept if a proof is wanted.

use std::sync::Arc;

use crate::smt::Term;
use crate::smt::quantifiers::Consequence;
use crate::theory::Fact;

/// Why a clause holds. Those that define atoms, and the theories' conflicts and reasons, have none.
#[derive(Clone, Debug)]
pub(in crate::smt) enum Origin {
    /// It is the clause of this conjunct of what was asserted.
    Conjunct(Term),
    /// Each case of this conjunct makes these two terms equal.
    Common(Term, [Term; 2]),
    /// It is the clause of this conjunct of an instance or a Skolem step.
    Quantified(Arc<Consequence>, Term),
    /// It fixes the value of this `ite`, `div` or `to_int`.
    Definition(Term),
    /// It relates this equation to two bounds.
    Link(Term),
    /// These two applications are equal if their arguments are.
    Ackermann([Term; 2]),
    /// A theory concluded it from these facts.
    Lemma(Vec<Fact>),
    /// It is the core form of this instance of a rule of proof.
    Axiom(&'static str, Vec<Term>),
    /// It is this instance of a plug-in's rule, as it stands.
    Instance(&'static str, Vec<Term>),
}

/// Each clause as a nogood, with its origin.
#[derive(Debug, Default)]
pub(super) struct Origins {
    /// With where each nogood ends in `facts`.
    kept: Option<Vec<(usize, Origin)>>,
    facts: Vec<Fact>,
}

impl Origins {
    pub(super) fn keep(&mut self) {
        self.kept = Some(Vec::new());
    }

    pub(super) fn are_kept(&self) -> bool {
        self.kept.is_some()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (&[Fact], &Origin)> {
        let mut start = 0;
        let kept = self.kept.iter().flatten();
        kept.map(move |(end, origin)| {
            (&self.facts[std::mem::replace(&mut start, *end)..*end], origin)
        })
    }

    pub(super) fn note(&mut self, clause: &[Fact], origin: Origin) {
        if let Some(kept) = &mut self.kept {
            self.facts.extend(clause.iter().map(|&fact| !fact));
            kept.push((self.facts.len(), origin));
        }
    }
}
