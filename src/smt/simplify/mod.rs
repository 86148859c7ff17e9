//! The preprocessor: passes over a whole problem in core terms.

mod pass;
mod step;

pub use pass::{Pass, Passes};
pub use step::{Change, PassStep};
