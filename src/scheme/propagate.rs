//! The paper's `Propagate`, and the walk through one node that the schemes in value form share.

use super::limits::Meter;
use super::{Limits, Stats, Stop, TreeEvent, TreeObserver};
use crate::theory::{GlobalSearch, Phi, Psi, Xi};

/// Applies Psi and Xi to `state` until neither changes it; `None` if Phi fails on the way.
///
/// The result refines `state`, and holds a solution if `state` does. `None` says that `state`
/// holds no *solution*. It may well hold candidates.
pub fn propagate<I: Phi + Psi + Xi>(instance: &I, mut state: I::State) -> Option<I::State> {
    loop {
        match step(instance, &mut state) {
            Step::Pruned => return None,
            Step::Fixpoint => return Some(state),
            Step::Psi | Step::Xi => {}
        }
    }
}

/// What one round of propagation did.
enum Step {
    Pruned,
    Psi,
    Xi,
    Fixpoint,
}

#[inline]
fn step<I: Phi + Psi + Xi>(instance: &I, state: &mut I::State) -> Step {
    if !instance.phi(state) {
        Step::Pruned
    } else if instance.psi(state) {
        Step::Psi
    } else if instance.xi(state) {
        Step::Xi
    } else {
        Step::Fixpoint
    }
}

/// One call of a scheme in value form: the instance, with the limits, counts and observer that
/// each step must attend to.
pub(super) struct Walk<'a, I, O> {
    instance: &'a I,
    observer: &'a mut O,
    meter: Meter<'a>,
    stats: Stats,
}

impl<'a, I: GlobalSearch, O: TreeObserver<I>> Walk<'a, I, O> {
    pub(super) fn start(instance: &'a I, observer: &'a mut O, limits: &'a Limits) -> Self {
        let stats = Stats::default();
        Self { instance, observer, meter: Meter::start(limits, &stats), stats }
    }

    pub(super) fn stats(&self) -> Stats {
        self.stats
    }

    /// Enters the initial space.
    pub(super) fn root(&mut self) -> I::State {
        let state = self.instance.initial();
        self.observer.observe(&TreeEvent::Entered { info: None, state: &state });
        state
    }

    /// Enters a subspace of `parent`, which lies `depth` splits below the root.
    #[inline]
    pub(super) fn child(
        &mut self,
        parent: &I::State,
        info: &I::SplitInfo,
        depth: usize,
    ) -> Result<I::State, Stop> {
        self.meter.allow_split(&self.stats)?;
        self.stats.splits += 1;
        self.stats.depth = self.stats.depth.max(depth as u64);
        let state = self.instance.split(parent, info);
        self.observer.observe(&TreeEvent::Entered { info: Some(info), state: &state });
        Ok(state)
    }

    /// [`propagate`] in place: does `state` pass Phi?
    #[inline]
    pub(super) fn propagate(&mut self, state: &mut I::State) -> Result<bool, Stop> {
        loop {
            if self.meter.tick()? {
                self.observer.observe(&TreeEvent::Progress(&self.stats));
            }
            match step(self.instance, state) {
                Step::Fixpoint => return Ok(true),
                Step::Psi => self.observer.observe(&TreeEvent::Psi(state)),
                Step::Xi => self.observer.observe(&TreeEvent::Xi(state)),
                Step::Pruned => {
                    self.stats.conflicts += 1;
                    self.observer.observe(&TreeEvent::Pruned(state));
                    return Ok(false);
                }
            }
            self.stats.propagations += 1;
        }
    }

    /// The candidate that `state` offers, if it is a solution.
    #[inline]
    pub(super) fn solution(&mut self, state: &I::State) -> Option<I::Output> {
        let instance = self.instance;
        let solution = instance.extract(state).filter(|z| instance.is_solution(z))?;
        self.observer.observe(&TreeEvent::Solved(state));
        Some(solution)
    }

    /// Leaves a dead end at depth `from` for the space at `depth`.
    pub(super) fn jump(&mut self, culprits: &[I::SplitInfo], from: usize, depth: usize) {
        self.stats.backjumps += u64::from(depth + 1 < from);
        self.observer.observe(&TreeEvent::Jumped { culprits, depth });
    }

    pub(super) fn excluded(&mut self, info: &I::SplitInfo, state: &I::State) {
        self.observer.observe(&TreeEvent::Excluded { info, state });
    }

    /// Leaves the current space.
    #[inline]
    pub(super) fn leave(&mut self) {
        self.observer.observe(&TreeEvent::Left);
    }
}
