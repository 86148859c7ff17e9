//! From core terms to atoms and clauses, and which of those still matter.

mod encoder;
mod relevancy;
mod store;

pub(super) use encoder::{as_clause, as_conjuncts, encode};
pub(super) use store::Clauses;
