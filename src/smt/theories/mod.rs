//! The theory solvers.
//!
//! Functions, arrays and arithmetic are part of the core: one congruence closure serves the first
//! two, and is where all theories meet. `circuit` serves the theories that become clauses. Any other
//! folder is a plug-in, which only the registry names.

pub(super) mod arith;
mod arrays;
pub(super) mod bv;
mod circuit;
pub(super) mod datatypes;
mod equality;
pub(super) mod floats;
pub(super) mod nonlinear;
mod retries;
pub(super) mod uf;

pub(super) use equality::Equality;
