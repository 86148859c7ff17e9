//! Writing DRAT and LRAT proofs. A proof is an observer of a search, and no part of it.

mod ids;
mod scribe;
mod tree;
mod writer;

pub(super) use scribe::Scribe;
pub use tree::TreeProof;
pub use writer::ProofWriter;
