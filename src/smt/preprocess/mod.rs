//! The preprocessor: passes over a whole problem in core terms.
//!
//! Read `problem` for what a pass may assume, `pipeline` for how the passes are run, and
//! `incremental` for how their result stays right while a solver's assertions change.

mod answers;
mod binaries;
mod bit_set;
mod budget;
mod conditionals;
mod context;
mod decoder;
mod edge;
mod elimination;
mod encoding;
mod implications;
mod incremental;
mod justification;
mod late;
mod model_converter;
mod pipeline;
mod problem;
mod reads;
mod rewriting;
mod skeleton;
mod step;
mod substitution;
mod symmetry;
mod unates;
mod unconstrained;

use super::{Pass, Passes};
pub(super) use answers::{Answers, Question, about_leaf_of};
pub(super) use incremental::Preprocessor;
pub(super) use justification::{Exchange, Inference, Justification, Replacement};
pub use pipeline::Preprocessed;
pub(super) use pipeline::{allowed, run};
pub use step::{Change, PassStep};
