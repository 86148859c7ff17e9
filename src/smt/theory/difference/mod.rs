//! Difference logic: bounds on `x − y` and on `x`, where the leaves are all integers or all reals.
//!
//! Each fact is an edge of a [`graph`], and the facts have a model unless a cycle is negative. A bound
//! on `x` alone is one on `x` less an origin. Over the integers all weights are whole, and so is the
//! solution found. Weights are machine words until a number comes that does not fit.

mod engine;
mod graph;
mod paths;
mod weight;

use either::{Either, for_both};
use engine::Engine;
use graph::Edge;
use weight::{Weight, Word};

use super::numeric::{Delta, Reasons, Table, Threshold, concrete_values, id};
use super::{Arithmetic, Clash, Context, Theory};
use crate::smt::term::{Linear, TermMap};
use crate::smt::{Op, Rational, Term, Terms};
use crate::store::Key;
use crate::theory::{Atom, Cause, Fact};

id! {
    /// A leaf, or the origin.
    Node
}

const ORIGIN: Node = Node(0);

/// The solver for bounds that it [accepts](Self::accepts).
#[derive(Debug)]
pub(crate) struct Difference {
    nodes: TermMap<Node>,
    /// The leaves of the nodes after the origin.
    leaves: Vec<Term>,
    engine: Either<Engine<Word>, Engine<Delta>>,
    /// The edges added since the last propagation.
    fresh: Vec<Fact>,
    implied: Implied,
    reasons: Reasons,
}

/// The facts that were implied on the open levels. A path says as much, so their edges stay inactive.
#[derive(Debug, Default)]
struct Implied {
    contains: Table<Fact, bool>,
    trail: Vec<Fact>,
    levels: Vec<usize>,
}

impl Implied {
    /// Returns whether `fact` is new.
    fn insert(&mut self, fact: Fact) -> bool {
        let is_new = !std::mem::replace(self.contains.reach(fact), true);
        self.trail.extend(is_new.then_some(fact));
        is_new
    }

    fn pop(&mut self, levels: usize) {
        if let Some(kept) = self.levels.drain(self.levels.len() - levels..).next() {
            self.trail.drain(kept..).for_each(|fact| self.contains[fact] = false);
        }
    }
}

impl Default for Difference {
    fn default() -> Self {
        let (nodes, leaves, fresh, implied, reasons) = Default::default();
        Self { nodes, leaves, engine: Either::Left(Engine::default()), fresh, implied, reasons }
    }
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
    /// Does `bound` compare `x − y` or `x` with a number?
    pub(crate) fn accepts(terms: &Terms, bound: Term) -> bool {
        matches!(terms.op(bound), Op::Le | Op::Ge)
            && operands(terms, terms.arguments(bound)[0]).is_some()
    }

    fn node(&mut self, leaf: Term) -> Node {
        if !self.nodes.contains(leaf) {
            self.leaves.push(leaf);
            let node = Node::from_index(self.leaves.len());
            self.nodes.insert(leaf, node);
            for_both!(&mut self.engine, engine => engine.graph.reach(node));
        }
        self.nodes[leaf]
    }

    fn widen(&mut self) {
        if let Either::Left(engine) = &self.engine {
            self.engine = Either::Right(engine.widened());
        }
    }

    fn declare(&mut self, fact: Fact, from: Node, to: Node, weight: Delta) {
        if let (Either::Left(engine), Some(weight)) = (&mut self.engine, Word::of(&weight)) {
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
        let (x, y) = operands(context.terms(), threshold.polynomial).expect("an accepted bound");
        let (x, y) = (self.node(x), y.map_or(ORIGIN, |y| self.node(y)));
        self.declare(threshold.at_most, y, x, threshold.below);
        self.declare(!threshold.at_most, x, y, -&threshold.above);
        true
    }

    fn assert(&mut self, _context: &mut Context<'_>, fact: Fact) -> Result<(), Clash> {
        if self.implied.contains.get(fact) == Some(&true) {
            return Ok(());
        }
        for_both!(&mut self.engine, engine => engine.add(fact))?;
        self.fresh.push(fact);
        if self.engine.as_ref().left().is_some_and(Engine::is_cramped) {
            self.widen();
        }
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Clash> {
        for fact in self.fresh.drain(..) {
            let (reasons, is_new) = (&mut self.reasons, |fact| self.implied.insert(fact));
            for_both!(&mut self.engine, engine => engine.propagate(context, fact, reasons, is_new));
        }
        Ok(())
    }

    fn explain(&mut self, _fact: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        self.reasons.explain(cause, reason);
    }

    fn push(&mut self) {
        for_both!(&mut self.engine, engine => engine.graph.push());
        self.implied.levels.push(self.implied.trail.len());
        self.reasons.push();
    }

    fn pop(&mut self, levels: usize) {
        for_both!(&mut self.engine, engine => engine.graph.pop(levels));
        self.implied.pop(levels);
        self.reasons.pop(levels);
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
