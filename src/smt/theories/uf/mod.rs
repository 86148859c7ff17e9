//! Congruence closure, with the reasons for its merges.

mod chain;
mod explain;
mod graph;

pub(in crate::smt) use chain::{Chains, Link};
pub(super) use explain::Explainer;
pub(in crate::smt) use graph::Node;
pub(super) use graph::{Graph, MergeReason};
