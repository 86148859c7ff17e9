//! Why a proof was not accepted, and at which step.

use std::fmt;

use crate::input;
use crate::sat::Var;

/// A proof that was not accepted. Neither kind says that the formula is satisfiable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input cannot be read as a proof.
    #[error(transparent)]
    Unreadable(#[from] input::Error),
    /// The input is a proof, but does not refute the formula.
    #[error(transparent)]
    Rejected(#[from] Rejection),
}

/// Where a step of a proof begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The line of a text proof, from 1.
    Line(u64),
    /// The offset in a binary proof, from 0, after any compression is undone.
    Byte(u64),
}

/// What is wrong with a proof. It prints as `NAME:LINE: cause` or `NAME: byte OFFSET: cause`, or as
/// `NAME: cause` when no one step is at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Rejection {
    pub(super) name: String,
    pub(super) place: Option<Place>,
    pub(super) flaw: Flaw,
}

impl Rejection {
    /// The step at fault, if there is one.
    pub fn place(&self) -> Option<Place> {
        self.place
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, place, flaw } = self;
        match place {
            Some(Place::Line(line)) => write!(f, "{name}:{line}: {flaw}"),
            Some(Place::Byte(offset)) => write!(f, "{name}: byte {offset}: {flaw}"),
            None => write!(f, "{name}: {flaw}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Flaw {
    #[error("the proof ends without the empty clause: it may be cut short")]
    NoEmptyClause,
    #[error("the empty clause does not follow by unit propagation")]
    NoConflict,
    #[error("the lemma does not follow by unit propagation, nor is it RAT on its first literal")]
    NotRedundant,
    #[error("clause {0} exists already")]
    IdInUse(u64),
    #[error("hint {0} names no clause: it was never added, or has been deleted")]
    UnknownHint(u64),
    #[error("hint {0} is neither unit nor falsified")]
    HintNotUnit(u64),
    #[error("the hints end without a conflict")]
    HintsRunOut,
    #[error("the hints reach no conflict for the resolvent with clause {0}")]
    ResolventUnproved(u64),
    #[error("hint -{0} is repeated, or names no clause with the negation of the first literal")]
    NotACandidate(u64),
    #[error("the proof is past the limit of {} different variables", Var::LIMIT)]
    TooManyVariables,
    #[error("the proof is past the limit of 16 GiB of clauses")]
    TooLarge,
}
