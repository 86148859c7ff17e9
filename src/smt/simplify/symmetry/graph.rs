//! A problem as a graph in which the order of writing does not show.
//!
//! Nested conjunctions are one node, the arguments of `and` and `=` are a set, and a bound is a sum
//! compared with 0. So a permutation of constants maps a node to a node with the same head and the
//! permuted links. Any other operator keeps its arguments in order, which can only hide a symmetry.
//!
//! Invariant: no two nodes are alike, a node comes after those that it links to, and each is
//! reached from a fact.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::smt::simplify::budget::Budget;
use crate::smt::term::{Linear, TermMap};
use crate::smt::{Op, Rational, Sort, Term, Terms};

/// A place in [`Graph::nodes`].
pub(super) type NodeId = usize;

/// An argument, after its role: a position, the number of a coefficient, or 0 in a set.
pub(super) type Link = (u32, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// A term with no arguments.
    Leaf(Term),
    Op(Op, Sort),
    /// The sum of the links' multiples, and of the number with this index.
    Sum(u32),
    /// The sum is at most 0.
    AtMost,
    /// The sum is less than 0.
    Below,
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) head: Head,
    /// Sorted.
    pub(super) links: Box<[Link]>,
    /// A term that means the same. A sum may have none.
    pub(super) term: Option<Term>,
    /// It is one of the conjuncts of the problem.
    pub(super) is_fact: bool,
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    index: HashTable<u32>,
    of_term: TermMap<u32>,
    numbers: FxHashMap<Rational, u32>,
}

impl Graph {
    /// The graph of the conjunction of `facts`, none of which is itself a conjunction.
    pub(super) fn new(terms: &Terms, facts: &[Term], budget: &mut Budget) -> Option<Self> {
        let mut graph = Self::default();
        // A term is met twice: first to list its parts, and then with them entered.
        let mut pending: Vec<(Term, Option<Vec<Term>>)> =
            facts.iter().rev().map(|&fact| (fact, None)).collect();
        while let Some((term, listed)) = pending.pop() {
            if let Some(parts) = listed {
                let node = graph.enter(terms, term, &parts);
                graph.nodes[node as usize].term.get_or_insert(term);
                graph.of_term.insert(term, node);
            } else if !graph.of_term.contains(term) {
                let parts = parts(terms, term, budget)?;
                let place = pending.len();
                pending.push((term, None));
                let new = parts.iter().rev().filter(|&&part| !graph.of_term.contains(part));
                pending.extend(new.map(|&part| (part, None)));
                pending[place].1 = Some(parts);
            }
        }
        facts.iter().for_each(|&fact| graph.nodes[graph.of_term[fact] as usize].is_fact = true);
        Some(graph)
    }

    /// The node of `term`, if it has one.
    pub(super) fn node_of(&self, term: Term) -> Option<NodeId> {
        self.of_term.get(term).map(|&node| node as usize)
    }

    /// The node with this head and these sorted links.
    pub(super) fn find(&self, head: Head, links: &[Link]) -> Option<u32> {
        let is_same = |&node: &u32| {
            let node = &self.nodes[node as usize];
            node.head == head && *node.links == *links
        };
        self.index.find(FxBuildHasher.hash_one((head, links)), is_same).copied()
    }

    fn enter(&mut self, terms: &Terms, term: Term, parts: &[Term]) -> u32 {
        let (op, sort) = (terms.op(term), terms.sort_of(term));
        if let Some((head, sum)) = as_bound(terms, term) {
            let links = vec![(0, self.sum(&sum))];
            return self.intern(head, links);
        }
        let nodes = parts.iter().map(|&part| self.of_term[part]);
        let links = match (op, terms.arguments(term)) {
            (_, []) => return self.intern(Head::Leaf(term), Vec::new()),
            _ if is_sum(terms, term) => return self.sum(&Linear::of(terms, term)),
            (Op::Eq, &[a, b]) if terms.sort_of(a).is_numeric() => {
                let both_ways = [(a, b), (b, a)].map(|(a, b)| Linear::difference(terms, a, b));
                both_ways.iter().map(|sum| (0, self.sum(sum))).collect()
            }
            (Op::And | Op::Eq, _) => nodes.map(|node| (0, node)).collect(),
            _ => (0..).zip(nodes).collect(),
        };
        self.intern(Head::Op(op, sort), links)
    }

    fn sum(&mut self, sum: &Linear) -> u32 {
        let mut number = |value: &Rational| {
            let next = self.numbers.len() as u32;
            *self.numbers.entry(value.clone()).or_insert(next)
        };
        let head = Head::Sum(number(&sum.constant));
        let links = sum.summands.iter().map(|(leaf, k)| (number(k), self.of_term[*leaf])).collect();
        self.intern(head, links)
    }

    fn intern(&mut self, head: Head, mut links: Vec<Link>) -> u32 {
        links.sort_unstable();
        if matches!(head, Head::Op(Op::And, _)) {
            links.dedup();
        }
        self.find(head, &links).unwrap_or_else(|| {
            let id = self.nodes.len() as u32;
            self.nodes.push(Node { head, links: links.into(), term: None, is_fact: false });
            let hash = |&node: &u32| {
                let node = &self.nodes[node as usize];
                FxBuildHasher.hash_one((node.head, &*node.links))
            };
            self.index.insert_unique(hash(&id), id, hash);
            id
        })
    }
}

/// The terms that `roots` are conjunctions of, at any depth, each once.
pub(super) fn conjuncts(terms: &Terms, roots: &[Term], budget: &mut Budget) -> Option<Vec<Term>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<Term> = roots.iter().rev().copied().collect();
    while let Some(term) = pending.pop() {
        budget.afford(1)?;
        match terms.op(term) {
            _ if !seen.insert(term) => {}
            Op::And => pending.extend(terms.arguments(term).iter().rev()),
            _ => found.push(term),
        }
    }
    Some(found)
}

/// The terms whose nodes that of `term` is made from.
fn parts(terms: &Terms, term: Term, budget: &mut Budget) -> Option<Vec<Term>> {
    let leaves = |sum: Linear| sum.summands.into_iter().map(|(leaf, _)| leaf).collect();
    let arguments = terms.arguments(term);
    let is_and = |&term: &Term| terms.op(term) == Op::And;
    let parts: Vec<Term> = match (as_bound(terms, term), terms.op(term), arguments) {
        (Some((_, sum)), ..) => leaves(sum),
        (_, Op::And, _) if arguments.iter().any(is_and) => conjuncts(terms, arguments, budget)?,
        (_, Op::Eq, &[a, b]) if terms.sort_of(a).is_numeric() => {
            leaves(Linear::difference(terms, a, b))
        }
        _ if is_sum(terms, term) => leaves(Linear::of(terms, term)),
        _ => arguments.to_vec(),
    };
    budget.afford(1 + parts.len())?;
    Some(parts)
}

fn is_sum(terms: &Terms, term: Term) -> bool {
    !Linear::is_leaf(terms, term) && !terms.arguments(term).is_empty()
}

/// A bound or its negation, as a sum compared with 0. The normal form of terms would not do: which
/// of `x ≤ y` and `y ≤ x` it writes as a negation depends on the order of the two.
fn as_bound(terms: &Terms, term: Term) -> Option<(Head, Linear)> {
    let is_negated = terms.op(term) == Op::Not;
    let bound = if is_negated { terms.arguments(term)[0] } else { term };
    let (low, high) = match (terms.op(bound), terms.arguments(bound)) {
        (Op::Le, &[low, high]) | (Op::Ge, &[high, low]) => (low, high),
        _ => return None,
    };
    if !is_negated {
        return Some((Head::AtMost, Linear::difference(terms, low, high)));
    }
    let mut sum = Linear::difference(terms, high, low);
    if terms.sort_of(low) != Sort::INT {
        return Some((Head::Below, sum));
    }
    sum.constant += &Rational::ONE;
    Some((Head::AtMost, sum))
}
