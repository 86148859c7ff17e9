//! The certificate of a conflict among equations: the chain of inferences that shows it.
//!
//! It is found by closing the conflict's own facts in a graph of their own, so the search keeps nothing
//! for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::explain::Explainer;
use super::graph::{Graph, MergeReason, Node};
use crate::smt::term::Work;
use crate::smt::{Op, Sort, Term, Terms};
use crate::theory::Atom;

/// One inference. Its premises are facts, or the conclusions of earlier links.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// A term equals itself.
    Reflexive(Term),
    /// The ends of this path are equal, since its neighbours are.
    Transitive(Vec<Term>),
    /// Two applications are equal, since their arguments are: in order or, for equations, crosswise.
    Congruent { terms: [Term; 2], crosswise: bool },
    /// Two formulas are equal exactly if they have the same value.
    Boolean([Term; 2]),
}

/// The links by which the core atoms in `facts` cannot all have their values, if congruence
/// closure shows that.
pub(crate) fn chain(terms: &Terms, facts: &[(Term, bool)]) -> Option<Vec<Link>> {
    let mut closure = Closure::new(terms, facts);
    let clash = closure.graph.close(&Work::default(), |_, _| {});
    let (nodes, graph) = (&closure.nodes, &closure.graph);
    let tasks = if let Err((a, b, why)) = clash {
        let path = closure.path(closure.graph.root(a), a);
        let rest = closure.path(b, closure.graph.root(b));
        let edges = path.into_iter().chain([(a, b, why)]).chain(rest).collect();
        vec![Task::Emit(Link::Boolean([Term::TRUE, Term::FALSE])), Task::Path(edges)]
    } else {
        let denied = facts.iter().filter(|fact| !fact.1).filter_map(|fact| sides(terms, fact.0));
        let mut pairs = denied.map(|sides| sides.map(|side| nodes[&side]));
        vec![Task::Equal(pairs.find(|&[a, b]| graph.root(a) == graph.root(b))?)]
    };
    Some(closure.links(tasks))
}

fn sides(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    let sides: [Term; 2] = terms.arguments(term).try_into().ok()?;
    (terms.op(term) == Op::Eq && terms.sort_of(sides[0]) != Sort::BOOL).then_some(sides)
}

type Edge = (Node, Node, MergeReason);

enum Task {
    Equal([Node; 2]),
    Path(Vec<Edge>),
    Edge(Edge),
    Emit(Link),
}

struct Closure {
    graph: Graph,
    explainer: Explainer,
    nodes: FxHashMap<Term, Node>,
    /// By node.
    terms: Vec<Term>,
}

impl Closure {
    /// With the merges of `facts` queued. An equation has a node if it is an argument. Congruence
    /// can make such a one false, so the denied equations then have nodes too.
    fn new(terms: &Terms, facts: &[(Term, bool)]) -> Self {
        let nodes = [(Term::TRUE, Node::TRUE), (Term::FALSE, Node::FALSE)].into_iter().collect();
        let (graph, explainer) = Default::default();
        let mut it = Self { graph, explainer, nodes, terms: vec![Term::TRUE, Term::FALSE] };
        for &(atom, _) in facts {
            match sides(terms, atom) {
                Some(sides) => sides.into_iter().for_each(|side| it.add(terms, side)),
                None => it.add(terms, atom),
            }
        }
        if it.terms.iter().any(|&term| sides(terms, term).is_some()) {
            facts.iter().filter(|fact| !fact.1).for_each(|fact| it.add(terms, fact.0));
        }
        while it.graph.attach_next().is_some() {}
        // Which fact was told can be read off the edge's ends.
        let told = MergeReason::Told(Atom::new(0).is(true));
        let constant = |value| if value { Node::TRUE } else { Node::FALSE };
        let values: FxHashMap<Term, bool> = facts.iter().copied().collect();
        for (index, &term) in it.terms.iter().enumerate() {
            let is_negated = terms.op(term) == Op::Not;
            let atom = if is_negated { terms.arguments(term)[0] } else { term };
            if let Some(&value) = values.get(&atom) {
                it.graph.queue(Node::at(index), constant(value != is_negated), told);
            }
        }
        for [a, b] in facts.iter().filter(|fact| fact.1).filter_map(|fact| sides(terms, fact.0)) {
            it.graph.queue(it.nodes[&a], it.nodes[&b], told);
        }
        it
    }

    fn add(&mut self, terms: &Terms, root: Term) {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let op = terms.op(term);
            let is_application = terms.is_function(op)
                || terms.is_nonlinear(term)
                || matches!(op, Op::Select | Op::Store | Op::ConstantArray(_));
            let arguments = if is_application || sides(terms, term).is_some() {
                terms.arguments(term)
            } else {
                &[]
            };
            let waiting = pending.len();
            pending.extend(arguments.iter().filter(|it| !self.nodes.contains_key(it)));
            if pending.len() == waiting {
                pending.pop();
                if !self.nodes.contains_key(&term) {
                    let arguments: Vec<Node> = arguments.iter().map(|it| self.nodes[it]).collect();
                    self.nodes.insert(term, self.graph.add(terms.op(term), &arguments));
                    self.terms.push(term);
                }
            }
        }
    }

    /// The edges from `a` to `b`, each turned to point that way.
    fn path(&mut self, a: Node, b: Node) -> Vec<Edge> {
        let meeting = self.explainer.meeting(&self.graph, a, b);
        let [up, down] = [a, b].map(|start| {
            let edge = |node: Node| {
                self.graph.edge(node).filter(|_| node != meeting).map(|(to, why)| (node, to, why))
            };
            std::iter::successors(edge(start), |&(_, to, _)| edge(to)).collect::<Vec<_>>()
        });
        up.into_iter()
            .chain(down.into_iter().rev().map(|(from, to, why)| (to, from, why)))
            .collect()
    }

    /// Does the newest of `tasks` first. Each link comes after those that it rests on.
    fn links(&mut self, mut tasks: Vec<Task>) -> Vec<Link> {
        let (mut links, mut equal, mut crossed) =
            (Vec::new(), FxHashSet::default(), FxHashSet::default());
        while let Some(task) = tasks.pop() {
            let term = |node: Node| self.terms[node.index()];
            match task {
                Task::Emit(link) => links.push(link),
                Task::Equal([a, b]) if a == b => links.push(Link::Reflexive(term(a))),
                Task::Equal([a, b]) if equal.insert((a.min(b), a.max(b))) => {
                    tasks.push(Task::Path(self.path(a, b)))
                }
                Task::Path(edges) => {
                    if let [(first, ..), _, ..] = edges[..] {
                        let path = [first].into_iter().chain(edges.iter().map(|edge| edge.1));
                        tasks.push(Task::Emit(Link::Transitive(path.map(term).collect())));
                    }
                    tasks.extend(edges.into_iter().map(Task::Edge));
                }
                Task::Edge((a, b, why)) if crossed.insert((a.min(b), a.max(b))) => {
                    let terms = [term(a), term(b)];
                    let [xs, ys] = [a, b].map(|node| self.graph.arguments(node).to_vec());
                    match why {
                        MergeReason::Told(_) if a.min(b) > Node::FALSE => {}
                        MergeReason::Told(_) => links.push(Link::Boolean(terms)),
                        MergeReason::Sides(equation) => {
                            tasks.push(Task::Emit(Link::Boolean(terms)));
                            tasks.extend(self.graph.sides(equation).map(Task::Equal));
                        }
                        MergeReason::Congruent { crosswise } => {
                            tasks.push(Task::Emit(Link::Congruent { terms, crosswise }));
                            let place = |i: usize| if crosswise { 1 - i } else { i };
                            let pairs = (0..xs.len()).map(|i| [xs[place(i)], ys[i]]);
                            tasks.extend(pairs.filter(|[x, y]| x != y).map(Task::Equal));
                        }
                    }
                }
                Task::Equal(_) | Task::Edge(_) => {}
            }
        }
        links
    }
}
