//! The preprocessor: passes over a whole problem in core terms.
//!
//! Read `problem` for what a pass may assume, `pipeline` for how the passes are run, and
//! `incremental` for how their result stays right while a solver's assertions change.

mod bits;
mod budget;
mod conditionals;
mod context;
mod elimination;
mod encoding;
mod implications;
mod incremental;
mod pass;
mod pipeline;
mod problem;
mod reads;
mod recovery;
mod rewriting;
mod skeleton;
mod slicing;
mod step;
mod substitution;
mod symmetry;
mod unates;
mod warrant;

pub(super) use incremental::Preprocessor;
pub use pass::{Pass, Passes};
pub use pipeline::Preprocessed;
pub(super) use pipeline::{allowed, run};
pub use step::{Change, PassStep};
pub(super) use warrant::{Exchange, Inference, Replacement, Warrant};
