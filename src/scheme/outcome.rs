//! How a search ends.

use std::fmt;

/// The answer of a scheme.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<R> {
    /// A candidate that passed [`Problem::is_solution`](crate::theory::Problem::is_solution).
    Solution(R),
    /// There is no solution, or none under the assumptions.
    NoSolution,
    /// The search stopped before it knew.
    Unknown(Stop),
}

impl<R> Outcome<R> {
    /// The solution, if one was found.
    pub fn solution(self) -> Option<R> {
        match self {
            Self::Solution(solution) => Some(solution),
            Self::NoSolution | Self::Unknown(_) => None,
        }
    }

    /// Whether there is a solution, if that is known.
    pub fn is_solvable(&self) -> Option<bool> {
        match self {
            Self::Solution(_) => Some(true),
            Self::NoSolution => Some(false),
            Self::Unknown(_) => None,
        }
    }
}

/// Why a search stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time allowed ran out.
    TimeLimit,
    /// The search made as many splits as were allowed.
    SplitLimit,
    /// The search met as many conflicts as were allowed.
    ConflictLimit,
    /// [`Cancel::cancel`](super::Cancel::cancel) was called.
    Cancelled,
    /// An instance in trail form extracted a candidate that is not a solution. That breaks
    /// `extract_gives_a_solution`: it is a fault in the instance, and no answer.
    FailedCheck,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "time limit",
            Self::SplitLimit => "split limit",
            Self::ConflictLimit => "conflict limit",
            Self::Cancelled => "cancelled",
            Self::FailedCheck => "the candidate found is not a solution",
        })
    }
}
