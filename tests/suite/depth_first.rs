//! Depth-first search: its order, its events and its depth.

use global_search::scheme::{DepthFirst, Limits, Outcome, TreeEvent};
use global_search::theory::{Extract, Phi, Problem, Psi, Split, State, Xi};

/// Finds a number in `0..end` by cutting ranges, `step` numbers from the low end or else in half.
struct Find {
    target: u32,
    end: u32,
    step: Option<u32>,
}

type Range = (u32, u32);

impl Problem for Find {
    type Output = u32;

    fn is_solution(&self, &number: &u32) -> bool {
        number == self.target
    }
}

impl State for Find {
    type State = Range;

    fn initial(&self) -> Range {
        (0, self.end)
    }

    fn satisfies(&self, number: &u32, &(low, high): &Range) -> bool {
        (low..high).contains(number)
    }
}

impl Extract for Find {
    fn extract(&self, &(low, high): &Range) -> Option<u32> {
        (low + 1 == high).then_some(low)
    }
}

impl Split for Find {
    type SplitInfo = Range;

    fn subspaces(&self, &(low, high): &Range) -> impl IntoIterator<Item = Range> {
        let cut = self.step.map_or(low.midpoint(high), |step| low + step);
        [(low, cut), (cut, high)].into_iter().filter(move |_| low + 1 < high)
    }

    fn split(&self, _: &Range, &range: &Range) -> Range {
        range
    }
}

impl Phi for Find {
    fn phi(&self, &(_, high): &Range) -> bool {
        self.target <= high
    }
}

impl Psi for Find {}
impl Xi for Find {}

#[test]
fn the_observer_is_told_the_tree_in_order() {
    let mut told = Vec::new();
    let observer = |event: &TreeEvent<'_, Range, Range>| match event {
        TreeEvent::Entered { state: (low, high), .. } => told.push(format!("{low}..{high}")),
        TreeEvent::Pruned(_) => told.push("pruned".into()),
        TreeEvent::Left => told.push("left".into()),
        TreeEvent::Solved(_) => told.push("solved".into()),
        _ => {}
    };
    let instance = Find { target: 2, end: 4, step: None };
    let mut search = DepthFirst::observed(&instance, observer);
    assert_eq!(search.solve(&Limits::none()), Outcome::Solution(2));
    let stats = search.stats();
    assert_eq!((stats.splits, stats.conflicts, stats.depth), (5, 1, 2));
    assert_eq!(told.join(" "), "0..4 0..2 0..1 pruned left 1..2 left left 2..4 2..3 solved");
}

#[test]
fn a_search_a_million_levels_deep_takes_no_stack() {
    let instance = Find { target: 1_000_000, end: 1_000_001, step: Some(1) };
    let mut search = DepthFirst::new(&instance);
    assert_eq!(search.solve(&Limits::none()), Outcome::Solution(1_000_000));
    assert_eq!(search.stats().depth, 1_000_000);
}
