//! From core terms to atoms and clauses, and which of those still matter.

mod encoder;
mod relevancy;
mod store;

pub(super) use encoder::{as_clauses, encode};
pub(super) use store::Clauses;
