//! The switches of the learning scheme.

/// Which of its techniques the learning scheme uses. All are on by default. None bears on
/// correctness, so each can be switched off to see what it buys.
///
/// ```
/// let mut options = global_search::scheme::LearningOptions::default();
/// options.restarts = false;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LearningOptions {
    /// Shuffles the order in which atoms are first tried; 0 leaves them in the order declared.
    pub seed: u64,
    /// Split on the atoms that took part in recent conflicts. Off: keep the first order.
    pub activity: bool,
    /// Give an atom the value that it last had. Off: always `false`.
    pub phase_saving: bool,
    /// Drop from a learned nogood each fact that its other facts imply.
    pub minimisation: bool,
    /// Go back to the root when the search is learning little of use.
    pub restarts: bool,
    /// The fewest conflicts between restarts; 2 by default. An instance whose Psi is costly to run
    /// again does better with hundreds.
    pub restart_gap: u64,
    /// Forget learned nogoods that are not being used.
    pub deletion: bool,
}

impl Default for LearningOptions {
    fn default() -> Self {
        Self {
            seed: 0,
            activity: true,
            phase_saving: true,
            minimisation: true,
            restarts: true,
            restart_gap: 2,
            deletion: true,
        }
    }
}
