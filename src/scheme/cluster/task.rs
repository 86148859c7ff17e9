//! What a cluster asks of a search, in words that hide the instance.

use super::ledger::Ledger;
use super::message::{Level, Step};
use crate::scheme::{Limits, Stats, Stop};

/// What a short turn of search came to.
pub(super) enum Turn {
    Unfinished,
    /// The space at this depth of the path is.
    Finished {
        depth: usize,
    },
    /// The path to a solution.
    Found(Vec<Step>),
    Failed(Stop),
}

pub(super) trait Task {
    /// Takes up the subspace at `path`. `None` if those are not steps of this instance.
    fn start(&mut self, path: &[Step]) -> Option<()>;

    /// Searches on, for a small part of a second where it can.
    fn take_turn(&mut self, limits: &Limits) -> Turn;

    /// After a turn, splits what is left of the subspace. It is empty if that cannot be done yet.
    fn divide(&mut self) -> Vec<Level>;

    /// How many solutions have been counted in all subspaces.
    fn count(&self) -> u64 {
        0
    }

    /// Do the subspaces of each space that `ledger` has as split cover it?
    fn agrees_with(&mut self, ledger: &Ledger) -> bool;

    fn stats(&self) -> Stats;
}
