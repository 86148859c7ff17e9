//! Cotton and Maler's two algorithms on the graph: adding an edge, and finding the edges it implies.

use super::graph::Direction::{self, Backward, Forward};
use super::graph::Graph;
use super::paths::{Distance, Paths};
use super::weight::Weight;
use crate::smt::theory::numeric::{Delta, Reasons};
use crate::smt::{Clash, Context};
use crate::theory::Fact;

/// The most nodes that a search for implied edges settles in either direction.
const SEARCH_LIMIT: usize = 50;

#[derive(Debug, Default)]
pub(super) struct Engine<W> {
    pub(super) graph: Graph<W>,
    /// By direction.
    paths: [Paths<W>; 2],
    /// Has a potential lost its [headroom](Weight::has_headroom)?
    is_cramped: bool,
}

impl<W: Weight> Engine<W> {
    pub(super) fn is_cramped(&self) -> bool {
        self.is_cramped
    }

    pub(super) fn widened(&self) -> Engine<Delta> {
        Engine { graph: self.graph.widened(), ..Engine::default() }
    }

    /// Makes the edge of `fact` active, unless it closes a negative cycle.
    pub(super) fn add(&mut self, fact: Fact) -> Result<(), Clash> {
        let deficit = W::default().minus(&self.graph.slack(self.graph.edge(fact)));
        if deficit > W::default() {
            self.make_room(fact, &deficit, Forward)?;
        }
        self.graph.activate(fact);
        Ok(())
    }

    /// Moves one end of the edge of `fact` by `deficit`, and each node beyond it by what the slack on
    /// the way there does not absorb. If the other end would have to move, that way closes a cycle.
    fn make_room(&mut self, fact: Fact, deficit: &W, direction: Direction) -> Result<(), Clash> {
        let (graph, paths) = (&mut self.graph, &mut self.paths[direction as usize]);
        let (anchor, root) = graph.edge(fact).ends(direction);
        paths.start(graph, root);
        while let Some((node, distance)) = paths.settle() {
            for link in graph.active(node, direction) {
                let slack = distance.slack.plus(&graph.slack_of(node, link, direction));
                if slack >= *deficit {
                    continue;
                }
                if link.other == anchor {
                    let path = paths.path(graph, node, direction);
                    return Err(Clash(path.chain([link.fact, fact]).collect()));
                }
                paths.offer(link.other, Distance { slack, is_marked: false }, Some(link.fact));
            }
        }
        for (node, distance) in paths.reached() {
            graph.give_way(node, &deficit.minus(&distance.slack), direction);
            self.is_cramped |= !graph.potential(node).has_headroom();
        }
        Ok(())
    }

    /// Finds paths that start with the active edge of `fact`, and marks those that are shorter than
    /// any without it. It stops when no more can be marked. Returns how many known edges the marked
    /// nodes have.
    fn explore(&mut self, fact: Fact, direction: Direction) -> usize {
        let (graph, paths) = (&self.graph, &mut self.paths[direction as usize]);
        paths.start(graph, graph.edge(fact).ends(direction).0);
        for _ in 0..SEARCH_LIMIT {
            let Some((node, distance)) = paths.settle() else { break };
            for link in graph.active(node, direction) {
                let slack = distance.slack.plus(&graph.slack_of(node, link, direction));
                let is_marked = distance.is_marked || link.fact == fact;
                paths.offer(link.other, Distance { slack, is_marked }, Some(link.fact));
            }
            if !paths.has_marked_frontier() {
                break;
            }
        }
        let marked = paths.reached().filter(|(_, distance)| distance.is_marked);
        marked.map(|(node, _)| graph.known(node, direction).len()).sum()
    }

    /// Implies the edges that are no shorter than a path through the active edge of `fact`, if they
    /// pass `is_new`.
    pub(super) fn propagate(
        &mut self,
        context: &mut Context<'_>,
        fact: Fact,
        reasons: &mut Reasons,
        mut is_new: impl FnMut(Fact) -> bool,
    ) {
        let ahead = self.explore(fact, Forward);
        if ahead == 0 {
            return;
        }
        let behind = self.explore(fact, Backward);
        // An implied edge joins a marked node behind to one ahead. Look from the side with fewer.
        let (near, far) = if behind < ahead { (Backward, Forward) } else { (Forward, Backward) };
        let (graph, near_paths, far_paths) =
            (&self.graph, &self.paths[near as usize], &self.paths[far as usize]);
        let counted_twice = graph.slack(graph.edge(fact));
        for (node, distance) in near_paths.reached().filter(|(_, distance)| distance.is_marked) {
            let near_slack = distance.slack.minus(&counted_twice);
            for link in graph.known(node, far) {
                if let Some(far_slack) = far_paths.marked(link.other)
                    && near_slack.plus(far_slack) <= graph.slack_of(node, link, far)
                    && !context.holds(link.fact)
                    && is_new(link.fact)
                {
                    let rest = far_paths.path(graph, link.other, far).filter(|&f| f != fact);
                    let note = reasons.note(near_paths.path(graph, node, near).chain(rest));
                    reasons.imply(context, link.fact, note, None);
                }
            }
        }
    }
}
