//! Partial orders and lattices, in which the derivations calculate.

mod logic4;
mod order;

pub use logic4::Logic4;
pub use order::{BoundedLattice, Lattice, PartialOrder};
