//! Global Search theory as a library.

pub mod sat;
pub mod theory;
