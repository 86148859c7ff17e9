//! The lengths of the shortest paths between all nodes, kept as a matrix. Read [`Closure::add`].
//!
//! An edge is implied exactly if it is no shorter than the path between its ends, so this finds
//! every implied fact. One new edge may change every cell, which pays only where many pairs of
//! nodes have atoms.
//!
//! Invariant: a cell's path goes through the edge that last shortened it, and the cells before and
//! after that edge are unchanged since: to shorten either is to shorten this one too.

use super::Node;
use super::graph::{Edge, Graph};
use super::implications::Implications;
use super::weight::Word;
use crate::smt::Context;
use crate::store::Key;
use crate::theory::Fact;

/// The matrix is for at most this many nodes.
pub(super) const MOST_NODES: usize = 1 << 10;

/// The most changes that are worth their room: 64 MiB.
const MOST_CHANGES: usize = 1 << 22;

/// The length where there is no path. The sum of two does not overflow.
const FAR: i64 = 1 << 61;

#[derive(Clone, Copy, Debug)]
struct Cell {
    /// The edge that last shortened the path.
    via: Option<Fact>,
    /// Are there edges, active or not, with these ends?
    has_edges: bool,
}

/// What a cell had before a change.
#[derive(Debug)]
struct Change {
    place: u32,
    via: Option<Fact>,
    length: i64,
}

#[derive(Debug)]
pub(super) struct Closure {
    /// The rows and the columns. Those beyond the graph's nodes are spare.
    size: usize,
    /// By [place](Self::place), as [`Word::packed`] gives them.
    lengths: Vec<i64>,
    cells: Vec<Cell>,
    changes: Vec<Change>,
    /// The length of `changes` when each level was opened.
    levels: Vec<usize>,
    /// The nodes that the latest edge brings nearer, each with its distance from that edge's start.
    targets: Vec<(usize, i64)>,
    pending: Vec<(usize, usize)>,
    path: Vec<Fact>,
}

impl Closure {
    /// For `graph` at the root, with none of its edges added yet.
    pub(super) fn new(graph: &Graph<Word>) -> Self {
        let size = graph.node_count() + graph.node_count() / 8;
        let (changes, levels, targets, pending, path) = Default::default();
        let mut closure = Self {
            size,
            lengths: vec![FAR; size * size],
            cells: vec![Cell { via: None, has_edges: false }; size * size],
            changes,
            levels,
            targets,
            pending,
            path,
        };
        closure.lengths.iter_mut().step_by(size + 1).for_each(|length| *length = 0);
        graph.ends().for_each(|(from, to)| closure.declare(from, to));
        closure
    }

    pub(super) fn has_room_for(&self, node: Node) -> bool {
        node.index() < self.size
    }

    /// Does what it keeps for going back take too much room?
    pub(super) fn is_bloated(&self) -> bool {
        self.changes.len() > MOST_CHANGES
    }

    /// Notes that the graph knows of an edge with these ends.
    pub(super) fn declare(&mut self, from: Node, to: Node) {
        let place = self.place(from.index(), to.index());
        self.cells[place].has_edges = true;
    }

    #[inline]
    fn place(&self, from: usize, to: usize) -> usize {
        from * self.size + to
    }

    /// Takes in the active edge of `fact`, and implies the edges that the new paths do. Returns how
    /// many cells it looked at.
    pub(super) fn add(
        &mut self,
        context: &mut Context<'_>,
        graph: &Graph<Word>,
        fact: Fact,
        implications: &mut Implications,
    ) -> usize {
        let &Edge { from, to, weight } = graph.edge(fact);
        let (from, to, weight) = (from.index(), to.index(), weight.packed());
        if self.lengths[self.place(from, to)] <= weight {
            return 1;
        }
        let nodes = graph.node_count();
        let mut targets = std::mem::take(&mut self.targets);
        let row = |node: usize| &self.lengths[self.place(node, 0)..][..nodes];
        targets.clear();
        for (target, (&old, &after)) in row(from).iter().zip(row(to)).enumerate() {
            if after < FAR && weight + after < old {
                targets.push((target, weight + after));
            }
        }
        let mut work = nodes;
        for source in 0..nodes {
            let before = self.lengths[self.place(source, from)];
            if before == FAR || before + weight >= self.lengths[self.place(source, to)] {
                continue;
            }
            work += targets.len();
            for &(target, rest) in &targets {
                let (place, length) = (self.place(source, target), before + rest);
                if length < self.lengths[place] {
                    let old = self.shorten(place, length, fact);
                    if self.cells[place].has_edges {
                        self.imply(context, graph, (source, target), old, implications);
                    }
                }
            }
        }
        self.targets = targets;
        work
    }

    /// Returns the length that the path had.
    #[inline]
    fn shorten(&mut self, place: usize, length: i64, via: Fact) -> i64 {
        let length = std::mem::replace(&mut self.lengths[place], length);
        let via = self.cells[place].via.replace(via);
        if !self.levels.is_empty() {
            self.changes.push(Change { place: place as u32, via, length });
        }
        length
    }

    /// Implies the edges that the path between two nodes does, and did not with its `old` length.
    fn imply(
        &mut self,
        context: &mut Context<'_>,
        graph: &Graph<Word>,
        (from, to): (usize, usize),
        old: i64,
        implications: &mut Implications,
    ) {
        let length = self.lengths[self.place(from, to)];
        let weight = |&fact: &Fact| graph.edge(fact).weight.packed();
        let edges = graph.parallels(Node::from_index(from), Node::from_index(to));
        let implied = &edges[edges.partition_point(|edge| weight(edge) < length)..];
        self.path.clear();
        for &fact in implied.iter().take_while(|edge| weight(edge) < old) {
            if !context.holds(fact) {
                if self.path.is_empty() {
                    self.find_path(graph, from, to);
                }
                implications.add(context, fact, self.path.iter().copied());
            }
        }
    }

    /// Puts the edges of the shortest path between two nodes into `path`, in any order.
    fn find_path(&mut self, graph: &Graph<Word>, from: usize, to: usize) {
        self.pending.push((from, to));
        while let Some((from, to)) = self.pending.pop() {
            if let Some(via) = self.cells[self.place(from, to)].via {
                let edge = graph.edge(via);
                self.path.push(via);
                self.pending.extend([(from, edge.from.index()), (edge.to.index(), to)]);
            }
        }
    }

    pub(super) fn push(&mut self) {
        self.levels.push(self.changes.len());
    }

    pub(super) fn pop(&mut self, levels: usize) {
        let Some(kept) = self.levels.drain(self.levels.len() - levels..).next() else { return };
        for Change { place, via, length } in self.changes.drain(kept..).rev() {
            self.lengths[place as usize] = length;
            self.cells[place as usize].via = via;
        }
    }
}
