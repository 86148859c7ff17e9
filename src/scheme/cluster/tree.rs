//! The task of an instance in value form. A step is a `SplitInfo`, and dividing loses no work.

use std::time::{Duration, Instant};

use itertools::Itertools;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::ledger::Ledger;
use super::message::{Level, Step};
use super::task::{Task, Turn};
use crate::scheme::parallel::{Excursion, First, Goal, replay};
use crate::scheme::propagate::Walk;
use crate::scheme::{Limits, Stats};
use crate::theory::GlobalSearch;

const TURN: Duration = Duration::from_millis(5);
const NO_LIMITS: &str = "a search with no limits does not stop";

pub(super) struct Tree<'a, I: GlobalSearch, G> {
    walk: Walk<'a, I, ()>,
    goal: G,
    path: Vec<Step>,
    excursion: Option<Excursion<I, ()>>,
}

fn written(info: &impl Serialize) -> Step {
    serde_json::to_string(info).expect("a `SplitInfo` can be written as JSON")
}

fn read<S: DeserializeOwned>(path: &[Step]) -> Option<Vec<((), S)>> {
    path.iter().map(|step| Some(((), serde_json::from_str(step).ok()?))).collect()
}

impl<'a, I: GlobalSearch, G> Tree<'a, I, G> {
    pub(super) fn new(instance: &'a I, goal: G) -> Self {
        Self { walk: Walk::new(instance, ()), goal, path: Vec::new(), excursion: None }
    }
}

impl<I: GlobalSearch<SplitInfo: DeserializeOwned>> Tree<'_, I, First<I::Output>> {
    /// The solution that the space at `path` yields.
    pub(super) fn solution_at(&mut self, path: &[Step]) -> Option<I::Output> {
        let mut state = replay(&mut self.walk, &mut self.goal, &read(path)?).expect(NO_LIMITS)?;
        self.walk.propagate(&mut state).expect(NO_LIMITS).then(|| self.walk.solution(&state))?
    }
}

impl<I, G> Task for Tree<'_, I, G>
where
    I: GlobalSearch<SplitInfo: Clone + Serialize + DeserializeOwned>,
    G: Goal<I, Mark = ()>,
{
    fn start(&mut self, path: &[Step]) -> Option<()> {
        let excursion = Excursion::new(&mut self.walk, &mut self.goal, read(path)?);
        (self.excursion, self.path) = (Some(excursion.expect(NO_LIMITS)), path.into());
        Some(())
    }

    fn take_turn(&mut self, _: &Limits) -> Turn {
        let (excursion, end) =
            (self.excursion.as_mut().expect("it has started"), Instant::now() + TURN);
        while excursion.step(&mut self.walk, &mut self.goal).expect(NO_LIMITS) {
            if Instant::now() >= end {
                return Turn::Unfinished;
            }
        }
        if !self.goal.is_met() {
            return Turn::Finished { depth: self.path.len() };
        }
        let below = excursion.levels().map(|(all, place)| written(&all[place]));
        Turn::Found(self.path.iter().cloned().chain(below).collect())
    }

    fn divide(&mut self) -> Vec<Level> {
        let levels = self.excursion.iter().flat_map(Excursion::levels);
        levels
            .map(|(all, finished)| Level { steps: all.iter().map(written).collect(), finished })
            .collect()
    }

    fn count(&self) -> u64 {
        self.goal.count()
    }

    fn agrees_with(&mut self, ledger: &Ledger) -> bool {
        let instance = self.walk.instance();
        let walk = &mut Walk::new(instance, ());
        ledger.all_splits(instance.initial(), |mut state, steps| {
            self.goal.tighten(walk, &mut state, ()).expect(NO_LIMITS).then_some(())?;
            let mut own = instance.subspaces(&state).into_iter().into_group_map_by(written);
            let children =
                steps.iter().map(|&step| Some(instance.split(&state, &own.get_mut(step)?.pop()?)));
            children.collect::<Option<_>>().filter(|_| own.values().all(Vec::is_empty))
        })
    }

    fn stats(&self) -> Stats {
        self.walk.stats()
    }
}
