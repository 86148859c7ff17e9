//! The stack of a depth-first search: what the paper's `GS` and `GSAux` keep in their recursion.

use super::propagate::Walk;
use super::{Stop, TreeObserver};
use crate::theory::GlobalSearch;

/// The spaces from the root down, with the subspaces of each that are yet to be entered.
#[derive(Debug)]
pub(super) struct Descent<State, SplitInfo> {
    /// Each space, with where its subspaces start in `untried`.
    path: Vec<(State, usize)>,
    /// The next one is last.
    untried: Vec<SplitInfo>,
}

impl<State, SplitInfo> Descent<State, SplitInfo> {
    pub(super) fn new() -> Self {
        Self { path: Vec::new(), untried: Vec::new() }
    }

    /// Puts the subspaces of `state`, the current space, before all that are waiting.
    #[inline]
    pub(super) fn expand<I>(&mut self, instance: &I, state: State)
    where
        I: GlobalSearch<State = State, SplitInfo = SplitInfo>,
    {
        let start = self.untried.len();
        self.untried.extend(instance.subspaces(&state));
        self.untried[start..].reverse();
        self.path.push((state, start));
    }

    /// The deepest space on the path.
    pub(super) fn last(&self) -> Option<&State> {
        self.path.last().map(|(state, _)| state)
    }

    /// Enters the next subspace of the deepest space, if it has one left. After a stop it can be
    /// called again.
    #[inline]
    pub(super) fn next_child<I, O>(
        &mut self,
        walk: &mut Walk<'_, I, O>,
    ) -> Result<Option<State>, Stop>
    where
        I: GlobalSearch<State = State, SplitInfo = SplitInfo>,
        O: TreeObserver<I>,
    {
        let Some((parent, start)) = self.path.last() else { return Ok(None) };
        let Some(info) = self.untried[*start..].last() else { return Ok(None) };
        let child = walk.child(parent, info, self.path.len())?;
        self.untried.pop();
        Ok(Some(child))
    }

    /// Leaves the deepest space, and drops its subspaces. `false` if there was none.
    #[inline]
    pub(super) fn retreat<I, O>(&mut self, walk: &mut Walk<'_, I, O>) -> bool
    where
        I: GlobalSearch<State = State, SplitInfo = SplitInfo>,
        O: TreeObserver<I>,
    {
        let Some((_, start)) = self.path.pop() else { return false };
        self.untried.truncate(start);
        walk.leave();
        true
    }

    /// Enters the next space in depth-first order; `None` when there are no more.
    #[inline]
    pub(super) fn next<I, O>(&mut self, walk: &mut Walk<'_, I, O>) -> Result<Option<State>, Stop>
    where
        I: GlobalSearch<State = State, SplitInfo = SplitInfo>,
        O: TreeObserver<I>,
    {
        loop {
            let child = self.next_child(walk)?;
            if child.is_some() || !self.retreat(walk) {
                return Ok(child);
            }
        }
    }
}
