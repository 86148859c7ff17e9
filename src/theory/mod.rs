//! The operators of Global Search as traits.

mod fact;
mod problem;

pub use fact::{Atom, Fact};
pub use problem::Problem;
