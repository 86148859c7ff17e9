//! Writing DRAT and LRAT proofs. A proof is an observer of a search, and no part of it.

mod ids;
mod tree;
mod writer;

pub use tree::TreeProof;
pub use writer::ProofWriter;
