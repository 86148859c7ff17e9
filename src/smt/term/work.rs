//! The counted work of a check, by which its limits hold in every phase.
//!
//! The [`Terms`](super::Terms) carry it, since every phase has them. A loop that can take more than
//! linear time counts each turn, and ends early once the work [is exhausted](Work::is_exhausted).
//! What it then leaves may be wrong, so it must not be kept or trusted: the engine drops the search
//! and the passes' result, and gives no answer. The terms and their core forms stay right.

use crate::scheme::{Limits, Resources, Stop};

/// What work is done for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Listing subterms, which every other phase does. It is never cut short.
    Walk,
    /// Adding up linear terms, which is never cut short either.
    Sums,
    Lowering,
    Passes,
    /// Choosing the theory solvers and their combination, and registering terms with them.
    Building,
    Clauses,
    Blasting,
    /// Telling the theories of facts, and joining their models.
    Combination,
    Difference,
    Simplex,
    Integers,
    Nonlinear,
    Congruence,
    Arrays,
    /// Unfolding recursive calls, and reading comprehensions.
    Definitions,
    Matching,
    ModelInstances,
    Evaluation,
}

/// A handle on the work of the check that is running. The default has no limit.
#[derive(Debug, Default)]
pub(crate) struct Work(Resources);

/// A copy of some terms is no part of the check that they were in.
impl Clone for Work {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Work {
    /// Of a check that starts now, or of the one that `limits` [are from](Self::limits).
    pub(crate) fn of(limits: &Limits) -> Self {
        Self(Resources::of(limits))
    }

    /// Another handle on the same work. It must not outlast the check.
    pub(crate) fn share(&self) -> Self {
        Self(self.0.clone())
    }

    /// The limits of a search or a subsolver that is a part of this check.
    pub(crate) fn limits(&self) -> Limits {
        self.charge(Limits::none())
    }

    /// `limits`, for a search that is a part of this check.
    pub(crate) fn charge(&self, limits: Limits) -> Limits {
        limits.charged_to(&self.0)
    }

    /// The units counted so far.
    pub(crate) fn done(&self) -> u64 {
        self.0.work()
    }

    /// Counts `units`, each of which takes about as long as a look into a hash table.
    #[inline]
    #[cfg_attr(not(test), expect(unused_variables, reason = "the tests cancel a check by phase"))]
    pub(crate) fn spend(&self, phase: Phase, units: usize) {
        #[cfg(test)]
        tests::observe(phase, units, self);
        self.0.spend(units as u64);
    }

    /// Counts `units`, and says whether the phase may go on.
    #[inline]
    pub(crate) fn afford(&self, phase: Phase, units: usize) -> bool {
        self.spend(phase, units);
        !self.is_exhausted()
    }

    /// Must every phase end at once? Once true, this stays so.
    #[inline]
    pub(crate) fn is_exhausted(&self) -> bool {
        self.0.are_exhausted()
    }

    /// The limit that has been met. That comes a little before the work is exhausted.
    pub(crate) fn stop(&self) -> Option<Stop> {
        self.0.stop()
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use std::cell::RefCell;

    use super::{Phase, Work};

    /// Is shown each count on this thread, with the work done before it.
    pub(crate) type Observer = Box<dyn FnMut(Phase, usize, u64)>;

    thread_local! {
        pub(crate) static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
    }

    pub(super) fn observe(phase: Phase, units: usize, work: &Work) {
        OBSERVER.with_borrow_mut(|it| it.iter_mut().for_each(|it| it(phase, units, work.done())));
    }
}
