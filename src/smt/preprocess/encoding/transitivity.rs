//! Clauses that rule out every negative cycle of a graph whose edges may or may not hold.
//!
//! Vertices are eliminated one by one. Each path through the vertex implies an edge that skips it,
//! or is forbidden if it is a negative cycle. A negative cycle of edges that hold thus implies ever
//! shorter ones, and at last a forbidden one. The vertex with the fewest paths goes first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::smt::preprocess::budget::Budget;
use crate::smt::preprocess::edge::{Edge, Weight};

/// What a path takes of the budget: an exact sum, and a few searches of ordered maps.
const PATH_COST: usize = 8;

/// The number of the Boolean that says that an edge holds; `None` if it always does.
pub(super) type Switch = Option<usize>;

/// If both premises hold, so does the conclusion. With no conclusion, they do not both hold.
#[derive(Debug)]
pub(super) struct Rule {
    pub(super) premises: [Switch; 2],
    pub(super) conclusion: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Network {
    /// By source, target and weight. No edge is weaker than one beside it that always holds.
    edges: Vec<BTreeMap<usize, BTreeMap<Weight, Switch>>>,
    /// For each vertex, the sources of its edges. Some may have been eliminated.
    sources: Vec<Vec<usize>>,
    /// How many edges enter and leave each vertex.
    degrees: Vec<[usize; 2]>,
    /// How many Booleans there are.
    pub(super) switches: usize,
    pub(super) rules: Vec<Rule>,
    /// If they are kept: the two edges of each path that implies an edge, or is forbidden.
    pub(super) paths: Option<Vec<[Edge; 2]>>,
}

impl Network {
    /// With no edges, and with the first `switches` Booleans left to the caller.
    pub(super) fn new(vertices: usize, switches: usize) -> Self {
        let (edges, sources) = (vec![BTreeMap::new(); vertices], vec![Vec::new(); vertices]);
        Self {
            edges,
            sources,
            degrees: vec![[0, 0]; vertices],
            switches,
            rules: Vec::new(),
            paths: None,
        }
    }

    /// Has `edge` hold wherever `switch` is on.
    pub(super) fn add(&mut self, edge: Edge, switch: Switch) {
        self.imply(edge, [switch, None], switch);
    }

    /// Has `edge` follow from `premises`. If it is new, it gets the switch `own`, or else a new
    /// one. `false` if it always holds as it is.
    fn imply(&mut self, edge: Edge, premises: [Switch; 2], own: Option<usize>) -> bool {
        let Edge { from, to, weight } = edge;
        if from == to {
            self.rules.extend(weight.is_negative().then_some(Rule { premises, conclusion: None }));
            return weight.is_negative();
        }
        let beside = self.edges[from].entry(to).or_insert_with(|| {
            self.sources[to].push(from);
            BTreeMap::new()
        });
        let is_certain = premises == [None, None];
        if is_certain {
            let weaker = beside.split_off(&weight).len();
            self.degrees[from][1] -= weaker;
            self.degrees[to][0] -= weaker;
        }
        // An edge that always holds is the weakest that is kept between its ends.
        if beside.last_key_value().is_some_and(|(last, on)| on.is_none() && *last <= weight) {
            return false;
        }
        let switch = *beside.entry(weight).or_insert_with(|| {
            self.degrees[from][1] += 1;
            self.degrees[to][0] += 1;
            let is_new = !is_certain && own.is_none();
            self.switches += usize::from(is_new);
            if is_new { Some(self.switches - 1) } else { own }
        });
        if switch.is_some() && switch != own {
            self.rules.push(Rule { premises, conclusion: switch });
        }
        true
    }

    fn paths_through(&self, vertex: usize) -> usize {
        self.degrees[vertex][0].saturating_mul(self.degrees[vertex][1])
    }

    /// Eliminates all vertices. `None` as soon as that takes more paths than `limit` or the budget.
    pub(super) fn eliminate(&mut self, limit: usize, budget: &mut Budget) -> Option<()> {
        let entry = |network: &Self, vertex| Reverse((network.paths_through(vertex), vertex));
        let mut queue: BinaryHeap<_> = (0..self.edges.len()).map(|v| entry(self, v)).collect();
        let mut left = limit;
        while let Some(Reverse((paths, vertex))) = queue.pop() {
            if paths != self.paths_through(vertex) {
                continue;
            }
            left = left.checked_sub(paths)?;
            budget.afford(PATH_COST * paths)?;
            let leaving = std::mem::take(&mut self.edges[vertex]);
            let sources = std::mem::take(&mut self.sources[vertex]).into_iter();
            let entering: BTreeMap<_, _> = sources
                .filter_map(|from| Some((from, self.edges[from].remove(&vertex)?)))
                .collect();
            self.degrees[vertex] = [0, 0];
            entering.iter().for_each(|(&from, edges)| self.degrees[from][1] -= edges.len());
            leaving.iter().for_each(|(&to, edges)| self.degrees[to][0] -= edges.len());
            for (from, first, first_on) in each_edge(&entering) {
                for (to, second, second_on) in each_edge(&leaving) {
                    let edge = Edge { from, to, weight: first.plus(second) };
                    if self.imply(edge, [first_on, second_on], None)
                        && let Some(paths) = &mut self.paths
                    {
                        let first = Edge { from, to: vertex, weight: first.clone() };
                        paths.push([first, Edge { from: vertex, to, weight: second.clone() }]);
                    }
                }
            }
            queue.extend(entering.keys().chain(leaving.keys()).map(|&other| entry(self, other)));
        }
        Some(())
    }
}

fn each_edge(
    by_end: &BTreeMap<usize, BTreeMap<Weight, Switch>>,
) -> impl Iterator<Item = (usize, &Weight, Switch)> {
    by_end.iter().flat_map(|(&end, edges)| edges.iter().map(move |(weight, &on)| (end, weight, on)))
}
