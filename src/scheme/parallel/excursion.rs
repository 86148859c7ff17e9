//! Depth-first search of one subspace, a node at a time. Read `step` first.

use super::pool::Pool;
use crate::scheme::Stop;
use crate::scheme::descent::Descent;
use crate::scheme::propagate::Walk;
use crate::theory::{GlobalSearch, Split};

/// What a search is after.
pub(in crate::scheme) trait Goal<I: GlobalSearch> {
    /// All that tightening rests on besides the state, so that another thread can repeat it.
    type Mark: Copy + Default;

    /// The mark for a space that is entered now.
    fn mark(&mut self) -> Self::Mark {
        Self::Mark::default()
    }

    /// Propagates `state`, and says whether it passes Phi.
    fn tighten(
        &mut self,
        walk: &mut Walk<'_, I, ()>,
        state: &mut I::State,
        mark: Self::Mark,
    ) -> Result<bool, Stop>;

    /// Takes the solution of a tightened `state`, and says whether it is worth splitting.
    fn consider(&mut self, walk: &mut Walk<'_, I, ()>, state: &I::State) -> bool;

    /// How many solutions it has counted.
    fn count(&self) -> u64 {
        0
    }

    /// Is no more search needed anywhere?
    fn is_met(&self) -> bool {
        false
    }
}

/// The way to a subspace from the root: how each space was tightened, and then split.
pub(super) type Path<I, Mark> = Vec<(Mark, <I as Split>::SplitInfo)>;

/// The space at the end of `path`, not yet tightened. `None` if one on the way fails Phi.
pub(in crate::scheme) fn replay<I: GlobalSearch, G: Goal<I>>(
    walk: &mut Walk<'_, I, ()>,
    goal: &mut G,
    path: &[(G::Mark, I::SplitInfo)],
) -> Result<Option<I::State>, Stop> {
    let mut state = walk.instance().initial();
    for (depth, (mark, info)) in (1..).zip(path) {
        if !goal.tighten(walk, &mut state, *mark)? {
            return Ok(None);
        }
        state = walk.child(&state, info, depth)?;
    }
    Ok(Some(state))
}

pub(in crate::scheme) struct Excursion<I: GlobalSearch, Mark> {
    start: Path<I, Mark>,
    descent: Descent<I::State, I::SplitInfo>,
    /// By level of `descent`.
    marks: Vec<Mark>,
    /// The space to visit next. It is in a subspace of each space of `descent`.
    entered: Option<I::State>,
    /// The levels before this have no subspace waiting, and so never will.
    bare: usize,
}

impl<I: GlobalSearch<SplitInfo: Clone>, Mark: Copy> Excursion<I, Mark> {
    pub(in crate::scheme) fn new(
        walk: &mut Walk<'_, I, ()>,
        goal: &mut impl Goal<I, Mark = Mark>,
        start: Path<I, Mark>,
    ) -> Result<Self, Stop> {
        let (entered, descent) = (replay(walk, goal, &start)?, Descent::below(start.len()));
        Ok(Self { start, descent, marks: Vec::new(), entered, bare: 0 })
    }

    /// Visits a space and enters the next. `false` if there is none, or the goal has been met here.
    #[inline]
    pub(in crate::scheme) fn step(
        &mut self,
        walk: &mut Walk<'_, I, ()>,
        goal: &mut impl Goal<I, Mark = Mark>,
    ) -> Result<bool, Stop> {
        let Some(mut state) = self.entered.take() else { return Ok(false) };
        let mark = goal.mark();
        if goal.tighten(walk, &mut state, mark)? && goal.consider(walk, &state) {
            self.marks.truncate(self.descent.len());
            self.marks.push(mark);
            self.descent.expand(walk.instance(), state);
        }
        if !goal.is_met() {
            self.entered = self.descent.next(walk)?;
        }
        Ok(self.entered.is_some())
    }

    /// For each space from the start down: its subspaces, and the place of the one that search is in.
    pub(in crate::scheme) fn levels(&self) -> impl Iterator<Item = (&[I::SplitInfo], usize)> {
        let levels = (0..self.descent.len()).map(|level| self.descent.subspaces(level));
        levels.map(|(subspaces, entered)| (subspaces, entered - 1))
    }

    /// Gives up the waiting subspace that is nearest the root, which is likely the largest.
    #[cold]
    fn give_away(&mut self) -> Option<Path<I, Mark>> {
        while self.bare < self.descent.len() {
            if let Some(info) = self.descent.skip(self.bare).cloned() {
                let above = self.levels().take(self.bare).map(|(all, place)| all[place].clone());
                let below = self.marks.iter().copied().zip(above.chain([info]));
                return Some(self.start.iter().cloned().chain(below).collect());
            }
            self.bare += 1;
        }
        None
    }
}

/// One thread's part in a depth-first search.
pub(super) fn serve<I: GlobalSearch<SplitInfo: Clone>, G: Goal<I>>(
    pool: &Pool<Path<I, G::Mark>>,
    walk: &mut Walk<'_, I, ()>,
    goal: &mut G,
) {
    pool.serve(|start| {
        let mut excursion = Excursion::new(walk, goal, start)?;
        while excursion.step(walk, goal)? {
            if pool.is_hungry() {
                excursion.give_away().into_iter().for_each(|path| pool.give(path));
            }
        }
        if goal.is_met() { Err(Stop::Cancelled) } else { Ok(()) }
    });
}
