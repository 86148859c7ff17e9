//! Difference logic: bounds on `x − y` and on `x`, where the leaves are all integers or all reals.
//!
//! Each fact is an edge of a [`graph`], and the facts have a model unless a cycle is negative. A
//! bound on `x` alone is one on `x` less an origin. Over the integers all weights are whole, and so
//! is the solution found. Weights are machine words until a number comes that does not fit.
//!
//! Implied facts come from the [`closure`] of a dense graph, and from searches in any other.

mod closure;
mod engine;
mod graph;
mod implications;
mod paths;
mod weight;

use closure::Closure;
use either::{Either, for_both};
use engine::Engine;
use graph::Edge;
use implications::Implications;
use weight::{Weight, Word};

use super::numeric::{Delta, Threshold, concrete_values, id};
use crate::smt::term::{Linear, Phase, TermMap};
use crate::smt::theories::arith::Arithmetic;
use crate::smt::{Conflict, Context, Theory};
use crate::smt::{Rational, Term, Terms};
use crate::store::Key;
use crate::theory::{Atom, Cause, Fact};

id! {
    /// A leaf, or the origin.
    Node
}

const ORIGIN: Node = Node(0);

/// The search for implied facts pays well on some problems and not at all on others, so it lives on
/// credit, counted in edges looked at. Each new edge earns a little, and each implied fact that
/// takes part in a conflict earns much.
const CREDIT_PER_EDGE: i64 = 1;
const CREDIT_PER_USE: i64 = 400;
const CREDIT_LIMIT: i64 = 1 << 20;

/// How many cells of the closure make a unit of work.
const CELLS_PER_UNIT: usize = 8;

/// The solver for bounds on differences. It claims no other bound: a problem that may have one is
/// given to the simplex.
#[derive(Debug)]
pub(crate) struct Difference {
    nodes: TermMap<Node>,
    /// The leaves of the nodes after the origin.
    leaves: Vec<Term>,
    engine: Either<Engine<Word>, Engine<Delta>>,
    /// The graph is dense once atoms join each node to this many others, on average. `None` if it
    /// is to have no closure.
    dense_degree: Option<usize>,
    closure: Option<Closure>,
    /// The edges added since the last propagation.
    fresh: Vec<Fact>,
    implications: Implications,
    /// How many edges the search for implied facts may yet look at.
    credit: i64,
}

/// `x` and `y`, if `polynomial` is `x − y` with both of one sort; `x` alone, if it is `x`.
fn operands(terms: &Terms, polynomial: Term) -> Option<(Term, Option<Term>)> {
    match &Linear::of(terms, polynomial).summands[..] {
        [(x, a)] if a.is_one() => Some((*x, None)),
        [(x, a), (y, b)] if a.is_one() && (-b).is_one() => {
            (terms.sort_of(*x) == terms.sort_of(*y)).then_some((*x, Some(*y)))
        }
        _ => None,
    }
}

impl Difference {
    /// A closure pays from about here on.
    pub(crate) const DENSE_DEGREE: usize = 10;

    pub(crate) fn new(dense_degree: Option<usize>) -> Self {
        let (nodes, leaves, fresh, implications) = Default::default();
        Self {
            nodes,
            leaves,
            engine: Either::Left(Engine::default()),
            dense_degree,
            closure: None,
            fresh,
            implications,
            credit: CREDIT_LIMIT,
        }
    }

    fn node(&mut self, leaf: Term) -> Node {
        if !self.nodes.contains(leaf) {
            self.leaves.push(leaf);
            let node = Node::from_index(self.leaves.len());
            self.nodes.insert(leaf, node);
            for_both!(&mut self.engine, engine => engine.graph.reach(node));
            self.closure.take_if(|closure| !closure.has_room_for(node));
        }
        self.nodes[leaf]
    }

    fn widen(&mut self) {
        if let Either::Left(engine) = &self.engine {
            self.engine = Either::Right(engine.widened());
            self.closure = None;
        }
    }

    /// Starts a closure, if the graph has become dense and is at the root.
    fn close_if_dense(&mut self) {
        let (None, Either::Left(Engine { graph, .. })) = (&self.closure, &self.engine) else {
            return;
        };
        let nodes = graph.node_count();
        if let Some(active) = graph.at_root()
            && (1..=closure::MOST_NODES).contains(&nodes)
            && self.dense_degree.is_some_and(|degree| graph.ends().len() >= degree * nodes)
        {
            self.closure = Some(Closure::new(graph));
            active.clone_into(&mut self.fresh);
        }
    }

    fn declare(&mut self, fact: Fact, from: Node, to: Node, weight: Delta) {
        if let (Either::Left(engine), Some(weight)) = (&mut self.engine, Word::of(&weight)) {
            self.closure.iter_mut().for_each(|closure| closure.declare(from, to));
            return engine.graph.declare(fact, Edge { from, to, weight });
        }
        self.widen();
        if let Either::Right(engine) = &mut self.engine {
            engine.graph.declare(fact, Edge { from, to, weight });
        }
    }
}

impl Theory for Difference {
    fn register(&mut self, context: &mut Context<'_>, term: Term, atom: Atom) -> bool {
        let Some(threshold) = Threshold::of(context.terms(), term, atom) else { return false };
        let Some((x, y)) = operands(context.terms(), threshold.polynomial) else { return false };
        let (x, y) = (self.node(x), y.map_or(ORIGIN, |y| self.node(y)));
        self.declare(threshold.at_most, y, x, threshold.below);
        self.declare(!threshold.at_most, x, y, -&threshold.above);
        true
    }

    fn assert(&mut self, context: &mut Context<'_>, fact: Fact) -> Result<(), Conflict> {
        if self.implications.contains(fact) {
            return Ok(());
        }
        let edges = for_both!(&mut self.engine, engine => engine.add(fact))?;
        context.work().spend(Phase::Difference, edges);
        self.fresh.push(fact);
        if self.engine.as_ref().left().is_some_and(Engine::is_cramped) {
            self.widen();
        }
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.close_if_dense();
        let implications = &mut self.implications;
        for fact in self.fresh.drain(..) {
            if !context.work().afford(Phase::Difference, 1) {
                break;
            }
            if let (Some(closure), Either::Left(engine)) = (&mut self.closure, &self.engine) {
                let cells = closure.add(context, &engine.graph, fact, implications);
                context.work().spend(Phase::Difference, cells / CELLS_PER_UNIT);
                if closure.is_bloated() {
                    (self.closure, self.dense_degree) = (None, None);
                }
                continue;
            }
            self.credit = CREDIT_LIMIT.min(self.credit + CREDIT_PER_EDGE);
            for_both!(&mut self.engine, engine => {
                engine.imply_parallel(context, fact, implications);
                if self.credit > 0 {
                    let edges = engine.imply_by_paths(context, fact, implications);
                    context.work().spend(Phase::Difference, edges);
                    self.credit -= edges as i64;
                }
            });
        }
        Ok(())
    }

    fn explain(&mut self, _fact: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        let start = reason.len();
        self.implications.explain(cause, reason);
        // A reason of one edge needed no search.
        if reason.len() > start + 1 {
            self.credit += CREDIT_PER_USE;
        }
    }

    fn push(&mut self) {
        for_both!(&mut self.engine, engine => engine.graph.push());
        self.closure.iter_mut().for_each(Closure::push);
        self.implications.push();
    }

    fn pop(&mut self, levels: usize) {
        for_both!(&mut self.engine, engine => engine.graph.pop(levels));
        self.closure.iter_mut().for_each(|closure| closure.pop(levels));
        self.implications.pop(levels);
        self.fresh.clear();
    }
}

impl Arithmetic for Difference {
    fn add_variable(&mut self, _terms: &Terms, leaf: Term) {
        self.node(leaf);
    }

    fn model(&mut self) -> Vec<(Term, Rational)> {
        let (values, slacks): (Vec<_>, Vec<_>) = for_both!(&self.engine, Engine { graph, .. } => {
            let value = |node| graph.potential(node).minus(graph.potential(ORIGIN)).to_delta();
            let values = self.leaves.iter().map(|&leaf| value(self.nodes[leaf]));
            (values.collect(), graph.slacks().map(|slack| slack.to_delta()).collect())
        });
        let ordered = slacks.into_iter().map(|slack| (Delta::ZERO, slack));
        self.leaves.iter().copied().zip(concrete_values(&values, ordered)).collect()
    }

    fn phase(&self, atom: Atom) -> Option<bool> {
        for_both!(&self.engine, engine => engine.graph.satisfies(atom.is(true)))
    }
}
