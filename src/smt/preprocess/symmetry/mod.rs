//! Symmetry breaking, a Xi: of the models that differ only by a permutation of constants, keep
//! some.
//!
//! Read `breakers` first. It finds *classes*: disjoint sets of constants, each of which can be
//! permuted at will without changing the problem. It then adds formulas in stages. A constant that
//! a stage mentions leaves its class, so each stage breaks only symmetries that the problem still
//! has with all that was added before. Nothing is taken away, so a model needs no carrying back.
//!
//! Those formulas do not follow from the problem. For a proof, `exchange` takes their place.

mod colours;
mod domain;
mod exchange;
mod graph;
mod leader;
mod reading;
mod swap;

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::problem::Problem;
use super::{Change, Pass};
use crate::smt::term::Linear;
use crate::smt::{Op, Term, Terms};
use domain::Membership;
use graph::{Graph, Head};
use swap::Swapper;

const ORDERED: &str = "these constants are interchangeable, so their values can be put in order:";
const LEAST: &str =
    "exchanging these constants keeps the problem, and makes it hold where it fails:";

/// A formula that some permutation of each model satisfies.
struct Breaker {
    formula: Term,
    reason: &'static str,
    constants: Vec<Term>,
}

pub(super) fn run(problem: &mut Problem<'_>) {
    let mut formulas = problem.formulas().to_vec();
    let frozen = problem.frozen();
    let Some(Found { classes, breakers, .. }) =
        breakers(problem.terms, &formulas, frozen, &mut problem.budget)
    else {
        return;
    };
    if problem.is_proving {
        return exchange::run(problem, classes);
    }
    for Breaker { formula, reason, constants } in breakers {
        if formula != Term::TRUE {
            problem.log(Pass::Symmetry, Change::Added(formula), reason, constants);
            formulas.push(formula);
        }
    }
    problem.set_formulas(formulas);
}

/// Formulas that can be added to `facts` together. The constants in `frozen` are not permuted.
fn breakers(
    terms: &mut Terms,
    facts: &[Term],
    frozen: &[Term],
    budget: &mut Budget,
) -> Option<Found> {
    let fixed: FxHashSet<Term> = constants_in(terms, frozen, budget)?.into_iter().collect();
    let graph = Graph::new(terms, facts, budget)?;
    let constants = graph.nodes.iter().enumerate().filter_map(|(id, node)| match node.head {
        Head::Leaf(term) if is_constant(terms, term) && !fixed.contains(&term) => Some((term, id)),
        _ => None,
    });
    let alike = colours::alike(terms, &graph, &constants.collect_vec(), budget)?;
    if alike.is_empty() {
        return None;
    }
    let mut swapper = Swapper::new(&graph);
    let classes = alike.iter().flat_map(|set| swapper.classes(set, budget));
    let as_terms = |class: Vec<usize>| class.iter().filter_map(|&c| graph.nodes[c].term).collect();
    let classes: Vec<Vec<Term>> = classes.map(as_terms).collect();
    if classes.is_empty() {
        return None;
    }

    // Each stage is sound without those after it, so what is found stands if the budget ends.
    let mut found = Found { classes, breakers: Vec::new(), spent: FxHashSet::default() };
    let uses = |term| graph.node_of(term).map_or(0, |node| swapper.uses(node));
    if found.confine_terms(terms, facts, uses, budget).is_some() {
        found.order_pairs(terms, &graph, &mut swapper, budget);
    }
    Some(found)
}

struct Found {
    classes: Vec<Vec<Term>>,
    breakers: Vec<Breaker>,
    /// The constants that have left their classes.
    spent: FxHashSet<Term>,
}

impl Found {
    fn rest_of(&self, class: usize) -> Vec<Term> {
        self.classes[class].iter().copied().filter(|c| !self.spent.contains(c)).collect()
    }

    /// The first stages: one for each class that has the values of some terms, largest first.
    fn confine_terms(
        &mut self,
        terms: &mut Terms,
        facts: &[Term],
        uses: impl Fn(Term) -> usize,
        budget: &mut Budget,
    ) -> Option<()> {
        let mut memberships =
            facts.iter().filter_map(|&fact| Membership::of(terms, fact, budget)).collect_vec();
        domain::rank(&mut memberships, uses);
        let mut by_value: FxHashMap<Term, Vec<&Membership>> = FxHashMap::default();
        for membership in &memberships {
            membership.values.iter().for_each(|&v| by_value.entry(v).or_default().push(membership));
        }
        let facts = facts.iter().copied().collect();
        self.classes.sort_by_key(|class| Reverse(class.len()));
        for class in 0..self.classes.len() {
            let class = self.rest_of(class);
            let [first, _, ..] = class[..] else { continue };
            let Some(memberships) = by_value.get(&first) else { continue };
            let breakers = domain::confine(terms, &class, memberships, &facts, budget)?;
            let formulas = breakers.iter().map(|breaker| breaker.formula).collect_vec();
            self.breakers.extend(breakers);
            self.spent.extend(constants_in(terms, &formulas, budget)?);
        }
        Some(())
    }

    /// The last stage, on neighbours in what is left of each class. The order on numbers mentions
    /// no other class, so it can be taken to come first.
    fn order_pairs(
        &mut self,
        terms: &mut Terms,
        graph: &Graph,
        swapper: &mut Swapper<'_>,
        budget: &mut Budget,
    ) -> Option<()> {
        let predicates = leader::open_predicates(terms, graph);
        for class in 0..self.classes.len() {
            for (a, b) in self.rest_of(class).into_iter().tuple_windows() {
                if terms.work().is_exhausted() {
                    return None;
                }
                let (formula, reason) = if terms.sort_of(a).is_numeric() {
                    (Linear::difference(terms, a, b).at_most_zero(terms), ORDERED)
                } else {
                    let moved = swapper.swap(graph.node_of(a)?, graph.node_of(b)?, budget)?;
                    (leader::is_least(terms, &predicates, moved), LEAST)
                };
                self.breakers.push(Breaker { formula, reason, constants: vec![a, b] });
            }
        }
        Some(())
    }
}

fn is_constant(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Apply(_)) && terms.arguments(term).is_empty()
}

fn constants_in(terms: &Terms, roots: &[Term], budget: &mut Budget) -> Option<Vec<Term>> {
    let mut found = terms.subterms(roots, |_| false);
    budget.afford(found.len())?;
    found.retain(|&term| is_constant(terms, term));
    Some(found)
}
