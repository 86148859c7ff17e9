//! The graph of the facts told, with a potential that solves them.
//!
//! The fact `to − from ≤ weight` is an edge. Invariant: each active edge has a *slack*,
//! `potential[from] + weight − potential[to]`, that is not negative. So the potential is a
//! solution, there is no negative cycle, and Dijkstra's algorithm can run on slacks. Dropping edges
//! keeps this.

use std::iter;
use std::ops::Not;

use rustc_hash::FxHashMap;

use super::Node;
use super::weight::Weight;
use crate::smt::theories::arith::numeric::{Delta, Table};
use crate::theory::Fact;

/// Along the edges, or against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Not for Direction {
    type Output = Self;

    fn not(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edge<W> {
    pub(super) from: Node,
    pub(super) to: Node,
    pub(super) weight: W,
}

impl<W> Edge<W> {
    /// Where a walk in `direction` enters the edge, and where it leaves it.
    #[inline]
    pub(super) fn ends(&self, direction: Direction) -> (Node, Node) {
        if direction == Direction::Forward { (self.from, self.to) } else { (self.to, self.from) }
    }
}

/// An edge as seen from one end.
#[derive(Clone, Debug)]
pub(super) struct Link<W> {
    pub(super) other: Node,
    pub(super) fact: Fact,
    pub(super) weight: W,
}

/// For each node, the edges by which a walk in either direction leaves it.
type Links<W> = Table<Node, [Vec<Link<W>>; 2]>;

#[derive(Debug, Default)]
pub(super) struct Graph<W> {
    edges: Table<Fact, Option<Edge<W>>>,
    /// The edges from one node to another, shortest first.
    parallels: FxHashMap<(Node, Node), Vec<Fact>>,
    /// The edge that follows each in its list of parallels.
    next_parallel: Table<Fact, Option<Fact>>,
    /// Every edge, active or not.
    known: Links<W>,
    /// The active edges, oldest first.
    active: Links<W>,
    potential: Table<Node, W>,
    /// The facts of the active edges, oldest first.
    trail: Vec<Fact>,
    /// The length of `trail` when each level was opened.
    levels: Vec<usize>,
}

fn link<W: Weight>(links: &mut Links<W>, fact: Fact, edge: &Edge<W>) {
    for direction in [Direction::Forward, Direction::Backward] {
        let (node, other) = edge.ends(direction);
        links[node][direction as usize].push(Link { other, fact, weight: edge.weight.clone() });
    }
}

impl<W: Weight> Graph<W> {
    /// Makes room for the nodes up to `node`.
    pub(super) fn reach(&mut self, node: Node) {
        self.known.reach(node);
        self.active.reach(node);
        self.potential.reach(node);
    }

    pub(super) fn node_count(&self) -> usize {
        self.potential.len()
    }

    pub(super) fn declare(&mut self, fact: Fact, edge: Edge<W>) {
        self.reach(edge.from.max(edge.to));
        link(&mut self.known, fact, &edge);
        let parallels = self.parallels.entry((edge.from, edge.to)).or_default();
        let is_shorter = |&f: &Fact| self.edges[f].as_ref().is_some_and(|e| e.weight < edge.weight);
        let place = parallels.partition_point(is_shorter);
        *self.next_parallel.reach(fact) = parallels.get(place).copied();
        if let Some(&previous) = parallels[..place].last() {
            self.next_parallel[previous] = Some(fact);
        }
        parallels.insert(place, fact);
        *self.edges.reach(fact) = Some(edge);
    }

    /// The pairs of nodes that edges join.
    pub(super) fn ends(&self) -> impl ExactSizeIterator<Item = (Node, Node)> {
        self.parallels.keys().copied()
    }

    /// The edges from one node to another, shortest first.
    #[inline]
    pub(super) fn parallels(&self, from: Node, to: Node) -> &[Fact] {
        self.parallels.get(&(from, to)).map_or(&[], Vec::as_slice)
    }

    /// The facts of the active edges, if no level is open.
    pub(super) fn at_root(&self) -> Option<&[Fact]> {
        self.levels.is_empty().then_some(&self.trail)
    }

    /// Edges with the same ends as that of `fact` and no less weight, shortest first.
    #[inline]
    pub(super) fn longer_parallels(&self, fact: Fact) -> impl Iterator<Item = Fact> {
        iter::successors(self.next_parallel[fact], |&fact| self.next_parallel[fact])
    }

    #[inline]
    pub(super) fn edge(&self, fact: Fact) -> &Edge<W> {
        self.edges[fact].as_ref().expect("a fact about a claimed atom")
    }

    /// Does the potential satisfy `fact`, if that was declared?
    pub(super) fn satisfies(&self, fact: Fact) -> Option<bool> {
        Some(self.slack(self.edges.get(fact)?.as_ref()?) >= W::default())
    }

    #[inline]
    pub(super) fn known(&self, node: Node, direction: Direction) -> &[Link<W>] {
        &self.known[node][direction as usize]
    }

    #[inline]
    pub(super) fn active(&self, node: Node, direction: Direction) -> &[Link<W>] {
        &self.active[node][direction as usize]
    }

    #[inline]
    pub(super) fn potential(&self, node: Node) -> &W {
        &self.potential[node]
    }

    #[inline]
    pub(super) fn slack(&self, edge: &Edge<W>) -> W {
        self.potential[edge.from].plus(&edge.weight).minus(&self.potential[edge.to])
    }

    /// The slacks of the active edges.
    pub(super) fn slacks(&self) -> impl Iterator<Item = W> {
        self.trail.iter().map(|&fact| self.slack(self.edge(fact)))
    }

    /// The slack of `link`, by which a walk in `direction` leaves `node`.
    #[inline]
    pub(super) fn slack_of(&self, node: Node, link: &Link<W>, direction: Direction) -> W {
        let (here, there) = (&self.potential[node], &self.potential[link.other]);
        link.weight.plus(&match direction {
            Direction::Forward => here.minus(there),
            Direction::Backward => there.minus(here),
        })
    }

    /// Moves `node` by `amount`, the way that adds slack to the edges by which a walk in
    /// `direction` enters it. The caller restores the invariant.
    #[inline]
    pub(super) fn give_way(&mut self, node: Node, amount: &W, direction: Direction) {
        let potential = &mut self.potential[node];
        *potential = match direction {
            Direction::Forward => potential.minus(amount),
            Direction::Backward => potential.plus(amount),
        };
    }

    /// Makes the edge of `fact` active. The potential satisfies it.
    pub(super) fn activate(&mut self, fact: Fact) {
        debug_assert_eq!(self.satisfies(fact), Some(true));
        let edge = self.edge(fact).clone();
        link(&mut self.active, fact, &edge);
        self.trail.push(fact);
    }

    pub(super) fn push(&mut self) {
        self.levels.push(self.trail.len());
    }

    pub(super) fn pop(&mut self, levels: usize) {
        let kept = self.levels.drain(self.levels.len() - levels..).next().unwrap_or(usize::MAX);
        while self.trail.len() > kept
            && let Some(fact) = self.trail.pop()
        {
            let &Edge { from, to, .. } = self.edge(fact);
            self.active[from][Direction::Forward as usize].pop();
            self.active[to][Direction::Backward as usize].pop();
        }
    }

    /// The same graph with weights of any size.
    pub(super) fn widened(&self) -> Graph<Delta> {
        let edge = |e: &Edge<W>| Edge { from: e.from, to: e.to, weight: e.weight.to_delta() };
        let link = |l: &Link<W>| Link { other: l.other, fact: l.fact, weight: l.weight.to_delta() };
        let links = |both: &[Vec<_>; 2]| both.each_ref().map(|l| l.iter().map(link).collect());
        Graph {
            edges: self.edges.map(|declared| declared.as_ref().map(edge)),
            parallels: self.parallels.clone(),
            next_parallel: self.next_parallel.clone(),
            known: self.known.map(links),
            active: self.active.map(links),
            potential: self.potential.map(W::to_delta),
            trail: self.trail.clone(),
            levels: self.levels.clone(),
        }
    }
}
