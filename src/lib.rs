//! Global Search theory as a library.

pub mod input;
pub mod sat;
pub mod theory;
