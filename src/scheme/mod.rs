//! The schemes: generic searches, each correct for any instance that keeps the axioms.
//!
//! | scheme | takes an instance in | search |
//! |---|---|---|
//! | [`DepthFirst`] | value form | the paper's: propagate to a fixpoint, split, backtrack |
//! | [`Backjumping`] | value form, with `Blame` | the same, jumping over splits that a failure does not rest on |
//! | [`Learning`] | trail form | conflict analysis, learned nogoods, backjumping, restarts |
//!
//! Every scheme takes [`Limits`], can be cancelled from another thread, counts its work in
//! [`Stats`], and reports to an observer. The default observer, `()`, compiles to nothing. No scheme
//! recurses on the depth of the search.

mod backjumping;
mod depth_first;
mod learning;
mod limits;
mod outcome;
mod propagate;
mod random;
mod stats;
mod tree_observer;

pub use backjumping::Backjumping;
#[cfg(feature = "laws")]
pub(crate) use backjumping::Path;
pub use depth_first::DepthFirst;
pub use learning::{Learning, LearningOptions, Premises, TrailEvent, TrailObserver};
pub use limits::{Cancel, Limits};
pub use outcome::{Outcome, Stop};
pub use propagate::propagate;
pub(crate) use random::Random;
pub use stats::Stats;
pub use tree_observer::{TreeEvent, TreeObserver};
