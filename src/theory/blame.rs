//! Saying which splits a failure rests on, so that search can jump over the others.

use super::Split;

/// An instance in value form that can trace a dead end back to the splits that caused it.
///
/// A split is read here as a constraint that means the same in any state, as a literal does. The
/// *path* of a state is the splits that led to it from the initial one. A *dead end* is a state
/// that fails Phi, or that has no subspaces and yields no solution.
///
/// No failure may rest on a step of Xi, since the solutions that Xi dropped are still solutions.
/// The pure literal rule is safe: it makes no literal false that an unsatisfied clause has.
///
/// # Axioms
/// - `culprits_are_on_path`: `blame` names only splits on the path.
/// - `culprits_exclude_no_solution`: no solution is admitted by all the splits that `blame` names.
/// - `exclude_refines_strictly`: `exclude` strictly refines its state.
pub trait Blame: Split<SplitInfo: PartialEq> {
    /// Does `candidate` meet the constraint that `info` stands for? The laws call this, and no
    /// scheme does.
    fn admits(&self, info: &Self::SplitInfo, candidate: &Self::Output) -> bool;

    /// The splits that are enough to cause `dead_end`, in any order. The fewer, the longer the
    /// jump.
    fn blame(&self, dead_end: &Self::State) -> Vec<Self::SplitInfo>;

    /// Takes out of `state` the candidates that `info` admits. `info` was a split of `state` or of
    /// a space below it, and no solution is admitted by it and by all of `because`, which are on
    /// the path. A later failure that rests on this step must blame those.
    fn exclude(&self, state: &mut Self::State, info: &Self::SplitInfo, because: &[Self::SplitInfo]);
}
