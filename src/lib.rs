//! Global Search theory as a library.

pub mod input;
pub mod lattice;
#[cfg(feature = "laws")]
pub mod laws;
pub mod sat;
pub mod scheme;
pub mod theory;
