//! How much work a pass may do. It is counted and not timed, so that every run is the same.

/// Work that is left, in units of about one visit to a term.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Budget(usize);

impl Budget {
    /// What a pass gets on any problem, and what it gets for each term and each argument.
    const BASE: usize = 200_000;
    const RATE: usize = 10;

    /// For one pass on a problem with `size` terms and arguments.
    pub(super) fn for_size(size: usize) -> Self {
        Self(Self::BASE + Self::RATE * size)
    }

    /// Takes `work` off. `false` if that leaves nothing, and the pass should wind up.
    pub(super) fn spend(&mut self, work: usize) -> bool {
        self.0 = self.0.saturating_sub(work);
        !self.is_spent()
    }

    /// [`spend`](Self::spend), for a pass that gives up with `?`.
    pub(super) fn afford(&mut self, work: usize) -> Option<()> {
        self.spend(work).then_some(())
    }

    pub(super) fn left(self) -> usize {
        self.0
    }

    pub(super) fn is_spent(self) -> bool {
        self.0 == 0
    }
}
