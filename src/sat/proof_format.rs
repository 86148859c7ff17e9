//! The formats in which a refutation of a CNF formula is written and checked.

use std::fmt;

/// A format for clausal proofs. Each has a text and a binary encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProofFormat {
    /// Clauses added and deleted. The checker finds out why each added one holds.
    Drat,
    /// DRAT with numbered clauses, each listing the clauses that show it to hold.
    Lrat,
}

impl fmt::Display for ProofFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Drat => "DRAT",
            Self::Lrat => "LRAT",
        })
    }
}
