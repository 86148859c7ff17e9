//! Partial orders and lattices, in which the derivations calculate.

mod logic4;
pub mod monotonicity;
mod order;
mod polarity;

pub use logic4::Logic4;
pub use order::{BoundedLattice, Lattice, PartialOrder};
pub use polarity::Polarity;
