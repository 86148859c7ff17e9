//! The bounds of a problem in difference logic, and the edges that each stands for.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::smt::preprocess::edge::{Edge, Weight};
use crate::smt::rewrite::{not, sides_as_bounds};
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Sort, Term, Terms};

/// What a problem asks of a formula in it. Where it is never needed false, making it true breaks
/// nothing, so its being false need not mean anything for the numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demand {
    /// Whether it may be needed false, and whether true.
    pub(super) needed: [bool; 2],
    /// The value at which it is asserted.
    pub(super) asserted: Option<bool>,
}

/// The bounds that `atom` is the conjunction of, if it is about numbers.
pub(super) fn bounds_of(terms: &mut Terms, atom: Term) -> Option<Vec<Term>> {
    match (terms.op(atom), terms.arguments(atom)) {
        (Op::Le | Op::Ge, _) => Some(vec![atom]),
        (Op::Eq, &[side, _]) if terms.sort_of(side).is_numeric() => {
            Some(sides_as_bounds(terms, atom).into())
        }
        _ => None,
    }
}

/// The demand on each bound in `formulas`. `all` has their subterms, arguments first.
pub(super) fn demands(
    terms: &mut Terms,
    formulas: &[Term],
    all: &[Term],
) -> BTreeMap<Term, Demand> {
    let asserted = Demand { needed: [false, true], asserted: Some(true) };
    let mut open: FxHashMap<Term, Demand> = formulas.iter().map(|&it| (it, asserted)).collect();
    let mut bounds: BTreeMap<Term, Demand> = BTreeMap::new();
    for &term in all.iter().rev() {
        let Some(demand) = open.remove(&term) else { continue };
        let in_each = Demand { asserted: demand.asserted.filter(|&value| value), ..demand };
        if let Some(parts) = bounds_of(terms, term) {
            let demand = if parts.len() == 1 { demand } else { in_each };
            for part in parts {
                match (terms.op(part), terms.arguments(part)) {
                    (Op::Not, &[bound]) => bounds.entry(bound).or_default().join(demand.opposite()),
                    (Op::Le | Op::Ge, _) => bounds.entry(part).or_default().join(demand),
                    _ => {}
                }
            }
            continue;
        }
        for (place, &argument) in terms.arguments(term).iter().enumerate() {
            open.entry(argument).or_default().join(match terms.op(term) {
                Op::Not => demand.opposite(),
                Op::And => in_each,
                Op::Ite if place > 0 => Demand { asserted: None, ..demand },
                _ => Demand { needed: [true, true], asserted: None },
            });
        }
    }
    bounds
}

impl Demand {
    fn opposite(self) -> Self {
        let [if_false, if_true] = self.needed;
        Self { needed: [if_true, if_false], asserted: self.asserted.map(|value| !value) }
    }

    fn join(&mut self, other: Self) {
        self.needed = [0, 1].map(|value| self.needed[value] || other.needed[value]);
        self.asserted = self.asserted.or(other.asserted);
    }
}

/// The numeric leaves, numbered from 1. Vertex 0 stands for the number 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Vertices(pub(super) FxHashMap<Term, usize>);

impl Vertices {
    /// What it means for `bound`, which is on a leaf or a difference of two, to have `value`.
    pub(super) fn edge(&mut self, terms: &Terms, bound: Term, value: bool) -> Edge {
        let [mut low, mut high] = [0, 1].map(|side| terms.arguments(bound)[side]);
        if (terms.op(bound) == Op::Le) != value {
            std::mem::swap(&mut low, &mut high);
        }
        let Linear { summands, constant } = Linear::difference(terms, low, high);
        let mut ends = [0, 0];
        for (leaf, coefficient) in summands {
            let next = self.0.len() + 1;
            ends[usize::from(coefficient.is_negative())] = *self.0.entry(leaf).or_insert(next);
        }
        let weight = if !value && terms.sort_of(low) == Sort::INT {
            Weight { limit: &-&constant - &Rational::ONE, is_weak: true }
        } else {
            Weight { limit: -&constant, is_weak: value }
        };
        Edge { from: ends[0], to: ends[1], weight }
    }
}

/// The bound that says what `edge` does. `leaves` has those of the vertices from 1 on.
pub(super) fn as_bound(terms: &mut Terms, leaves: &[Term], edge: Edge) -> Term {
    let ends = [(edge.from, Rational::ONE), (edge.to, -&Rational::ONE)];
    let parts = ends.into_iter().filter_map(|(end, k)| Some((leaves[end.checked_sub(1)?], k)));
    let excess = Linear { constant: -&edge.weight.limit, ..Linear::sum(terms, parts) };
    if edge.weight.is_weak {
        return excess.at_most_zero(terms);
    }
    let is_reached = excess.at_least_zero(terms);
    not(terms, is_reached)
}
