//! Depth-first search with propagation: the paper's `GS` and `GSAux`, with the recursion turned
//! into a stack. Read `search` first.

use super::propagate::Walk;
use super::{Limits, Outcome, Stats, Stop, TreeObserver};
use crate::theory::GlobalSearch;

/// Finds one solution by chronological backtracking.
///
/// If the instance keeps the axioms, this ends, and says [`Outcome::NoSolution`] only if there is
/// none. A solution that it returns has passed the output condition whatever the instance does.
///
/// ```
/// use global_search::sat::{Cnf, Dpll};
/// use global_search::scheme::{DepthFirst, Limits, Outcome};
///
/// let cnf = Cnf::from_numbers([[1, 2], [1, -2], [-1, 2], [-1, -2]]);
/// let dpll = Dpll::new(cnf);
/// let mut search = DepthFirst::new(&dpll);
/// assert_eq!(search.solve(&Limits::none()), Outcome::NoSolution);
/// assert_eq!(search.stats().splits, 2);
/// ```
#[derive(Debug)]
pub struct DepthFirst<'a, I, O = ()> {
    instance: &'a I,
    observer: O,
    stats: Stats,
}

impl<'a, I: GlobalSearch> DepthFirst<'a, I> {
    /// The scheme applied to `instance`.
    pub fn new(instance: &'a I) -> Self {
        Self::observed(instance, ())
    }
}

impl<'a, I: GlobalSearch, O: TreeObserver<I>> DepthFirst<'a, I, O> {
    /// The scheme applied to `instance`, with each step told to `observer`.
    pub fn observed(instance: &'a I, observer: O) -> Self {
        Self { instance, observer, stats: Stats::default() }
    }

    /// Searches from the initial space.
    pub fn solve(&mut self, limits: &Limits) -> Outcome<I::Output> {
        let mut walk = Walk::start(self.instance, &mut self.observer, limits);
        let outcome = search(self.instance, &mut walk).unwrap_or_else(Outcome::Unknown);
        self.stats = walk.stats();
        outcome
    }

    /// The work of the last call of [`solve`](Self::solve).
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Gives the observer back.
    pub fn into_observer(self) -> O {
        self.observer
    }
}

/// Invariant: if there is a solution, then `state` or an untried subspace on `path` holds one.
fn search<I: GlobalSearch, O: TreeObserver<I>>(
    instance: &I,
    walk: &mut Walk<'_, I, O>,
) -> Result<Outcome<I::Output>, Stop> {
    // The spaces from the root down, each with where its subspaces start in `untried`.
    let mut path: Vec<(I::State, usize)> = Vec::new();
    // The subspaces not yet tried, the next one last.
    let mut untried: Vec<I::SplitInfo> = Vec::new();
    let mut state = walk.root();
    loop {
        if walk.propagate(&mut state)? {
            if let Some(solution) = walk.solution(&state) {
                return Ok(Outcome::Solution(solution));
            }
            let start = untried.len();
            untried.extend(instance.subspaces(&state));
            untried[start..].reverse();
            path.push((state, start));
        } else {
            walk.leave();
        }
        state = loop {
            let Some((parent, start)) = path.last() else { return Ok(Outcome::NoSolution) };
            if untried.len() > *start
                && let Some(info) = untried.pop()
            {
                break walk.child(parent, &info, path.len())?;
            }
            path.pop();
            walk.leave();
        };
    }
}
