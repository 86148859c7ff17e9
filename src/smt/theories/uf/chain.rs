//! The certificate of a conflict among equations: the chain of inferences that shows it.
//!
//! It is found by closing the conflict's own facts in a graph of their own, so the search keeps nothing
//! for it.

use rustc_hash::FxHashSet;

use super::explain::Explainer;
use super::graph::{Graph, MergeReason, Node};
use crate::smt::term::{TermMap, Work};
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

#[inline]
fn sides(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Eq, &[a, b]) if terms.sort_of(a) != Sort::BOOL => Some([a, b]),
        _ => None,
    }
}

type Edge = (Node, Node, MergeReason);

enum Task {
    Equal([Node; 2]),
    Path(Vec<Edge>),
    Edge(Edge),
    Emit(Link),
}

/// Finds chains, and keeps its room from one to the next.
#[derive(Default)]
pub(crate) struct Chains {
    graph: Graph,
    explainer: Explainer,
    /// It has no limit.
    work: Work,
    /// An entry counts only if `terms` agrees.
    nodes: TermMap<Node>,
    /// By node.
    terms: Vec<Term>,
    pending: Vec<Term>,
    arguments: Vec<Node>,
    /// The pairs whose paths, and the edges whose reasons, have been taken up.
    equal: FxHashSet<(Node, Node)>,
    crossed: FxHashSet<(Node, Node)>,
}

impl Chains {
    /// The links by which the core atoms in `facts` cannot all have their values, if congruence
    /// closure shows that.
    pub(crate) fn chain(&mut self, terms: &Terms, facts: &[(Term, bool)]) -> Option<Vec<Link>> {
        // Most conflicts need nothing deep in their terms, such as all of a long run of stores.
        self.chain_to_depth(terms, facts, 1)
            .or_else(|| self.chain_to_depth(terms, facts, usize::MAX))
    }

    fn chain_to_depth(
        &mut self,
        terms: &Terms,
        facts: &[(Term, bool)],
        depth: usize,
    ) -> Option<Vec<Link>> {
        self.start(terms, facts, depth);
        let tasks = if let Err((a, b, why)) = self.graph.close(&self.work, |_, _| {}) {
            let path = self.path(self.graph.root(a), a);
            let rest = self.path(b, self.graph.root(b));
            let edges = path.into_iter().chain([(a, b, why)]).chain(rest).collect();
            vec![Task::Emit(Link::Boolean([Term::TRUE, Term::FALSE])), Task::Path(edges)]
        } else {
            let denied = facts.iter().filter(|it| !it.1).filter_map(|it| sides(terms, it.0));
            let mut pairs = denied.map(|[a, b]| [self.nodes[a], self.nodes[b]]);
            vec![Task::Equal(pairs.find(|&[a, b]| self.graph.root(a) == self.graph.root(b))?)]
        };
        Some(self.links(tasks))
    }

    #[inline]
    fn node(&self, term: Term) -> Option<Node> {
        self.nodes.get(term).copied().filter(|node| self.terms.get(node.index()) == Some(&term))
    }

    /// Queues the merges of `facts`, in a graph of their terms down to `depth`. An equation has a
    /// node if it is an argument. Congruence can make such a one false, so the denied equations then
    /// have nodes too.
    fn start(&mut self, terms: &Terms, facts: &[(Term, bool)], depth: usize) {
        self.graph.clear();
        self.terms.clear();
        self.terms.extend([Term::TRUE, Term::FALSE]);
        self.nodes.insert(Term::TRUE, Node::TRUE);
        self.nodes.insert(Term::FALSE, Node::FALSE);
        let mut roots = Vec::with_capacity(2 * facts.len());
        for &(atom, _) in facts {
            match sides(terms, atom) {
                Some(sides) => roots.extend_from_slice(&sides),
                None => roots.push(atom),
            }
        }
        // Arguments first, so that none is met as a leaf.
        roots.sort_unstable();
        roots.into_iter().for_each(|root| self.add(terms, root, depth));
        if self.terms.iter().any(|&term| sides(terms, term).is_some()) {
            facts.iter().filter(|fact| !fact.1).for_each(|fact| self.add(terms, fact.0, depth));
        }
        while self.graph.attach_next().is_some() {}
        // Which fact was told can be read off the edge's ends.
        let told = MergeReason::Told(Atom::new(0).is(true));
        let constant = |value| if value { Node::TRUE } else { Node::FALSE };
        for (index, &term) in self.terms.iter().enumerate() {
            if let (Op::Not, &[atom]) = (terms.op(term), terms.arguments(term))
                && let Some(&(_, value)) = facts.iter().find(|fact| fact.0 == atom)
            {
                self.graph.queue(Node::at(index), constant(!value), told);
            }
        }
        for &(atom, value) in facts {
            if let Some(node) = self.node(atom) {
                self.graph.queue(node, constant(value), told);
            }
        }
        for [a, b] in facts.iter().filter(|fact| fact.1).filter_map(|fact| sides(terms, fact.0)) {
            self.graph.queue(self.nodes[a], self.nodes[b], told);
        }
    }

    /// Gives nodes to `root` and what is below it. At `depth`, a term is taken for a constant.
    fn add(&mut self, terms: &Terms, root: Term, depth: usize) {
        self.pending.push(root);
        'terms: while let Some(&term) = self.pending.last() {
            if self.node(term).is_none() {
                let op = terms.op(term);
                let is_open = self.pending.len() <= depth
                    && (matches!(op, Op::Apply(_) | Op::Select | Op::Store | Op::ConstantArray(_))
                        || terms.is_function(op)
                        || terms.is_nonlinear(term)
                        || sides(terms, term).is_some());
                self.arguments.clear();
                for &argument in if is_open { terms.arguments(term) } else { &[] } {
                    let Some(node) = self.node(argument) else {
                        self.pending.push(argument);
                        continue 'terms;
                    };
                    self.arguments.push(node);
                }
                self.nodes.insert(term, self.graph.add(op, &self.arguments));
                self.terms.push(term);
            }
            self.pending.pop();
        }
    }

    /// The edges from `a` to `b`, each turned to point that way.
    fn path(&mut self, a: Node, b: Node) -> Vec<Edge> {
        let meeting = self.explainer.meeting(&self.graph, a, b);
        let mut edges = Vec::new();
        for (mut node, is_down) in [(a, false), (b, true)] {
            let start = edges.len();
            while let Some((to, why)) = self.graph.edge(node).filter(|_| node != meeting) {
                edges.push(if is_down { (to, node, why) } else { (node, to, why) });
                node = to;
            }
            if is_down {
                edges[start..].reverse();
            }
        }
        edges
    }

    /// Does the newest of `tasks` first. Each link comes after those that it rests on.
    fn links(&mut self, mut tasks: Vec<Task>) -> Vec<Link> {
        let mut links = Vec::new();
        self.equal.clear();
        self.crossed.clear();
        while let Some(task) = tasks.pop() {
            let term = |node: Node| self.terms[node.index()];
            match task {
                Task::Emit(link) => links.push(link),
                Task::Equal([a, b]) if a == b => links.push(Link::Reflexive(term(a))),
                Task::Equal([a, b]) if self.equal.insert((a.min(b), a.max(b))) => {
                    tasks.push(Task::Path(self.path(a, b)))
                }
                Task::Path(edges) => {
                    if let [(first, ..), _, ..] = edges[..] {
                        let path = [first].into_iter().chain(edges.iter().map(|edge| edge.1));
                        tasks.push(Task::Emit(Link::Transitive(path.map(term).collect())));
                    }
                    tasks.extend(edges.into_iter().map(Task::Edge));
                }
                Task::Edge((a, b, why)) if self.crossed.insert((a.min(b), a.max(b))) => {
                    let terms = [term(a), term(b)];
                    let [xs, ys] = [self.graph.arguments(a), self.graph.arguments(b)];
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
