//! One thread's part in a best-first search. It has a heap of its own, and gives away its best.

use std::collections::BinaryHeap;

use super::best::Cheapest;
use super::excursion::{Goal, Path, replay};
use super::pool::Pool;
use crate::scheme::branch_and_bound::Waiting;
use crate::scheme::propagate::Walk;
use crate::theory::{Bound, GlobalSearch};

pub(super) fn serve<I: GlobalSearch<SplitInfo: Clone> + Bound>(
    pool: &Pool<Path<I, usize>>,
    walk: &mut Walk<'_, I, ()>,
    goal: &mut Cheapest<'_, '_, I>,
) {
    pool.serve(|start| {
        let mut entered = Vec::from_iter(replay(walk, goal, &start)?.map(|state| (state, start)));
        let (mut heap, mut arrival) = (BinaryHeap::new(), 0);
        loop {
            for (mut state, path) in entered.drain(..) {
                let mark = goal.mark();
                if goal.tighten(walk, &mut state, mark)?
                    && let Some(bound) = goal.bound(walk, &state)
                {
                    arrival += 1;
                    heap.push(Waiting {
                        bound,
                        depth: path.len(),
                        arrival,
                        state: (state, path, mark),
                    });
                }
            }
            let Some(next) = heap.pop().filter(|next| goal.is_beaten_by(&next.bound)) else {
                return Ok(());
            };
            if pool.is_hungry() {
                heap.pop().into_iter().for_each(|second| pool.give(second.state.1));
            }
            let (parent, path, mark) = next.state;
            for info in walk.instance().subspaces(&parent) {
                let child = walk.child(&parent, &info, path.len() + 1)?;
                entered.push((child, [&path[..], &[(mark, info)]].concat()));
            }
        }
    });
}
