//! Extensional arrays, by instances of their three axioms. Read `instantiate` first.
//!
//! ```text
//! store(a, i, v)[i] = v                        as soon as the store is seen
//! i = j  ∨  store(a, i, v)[j] = a[j]           between two reads that disagree
//! a = b  ∨  a[k] ≠ b[k], for a new k           when a = b is false
//! ```
//!
//! With none of these left to add, each class of arrays has a value: what is read from it or
//! [carried](reads) to it, and a default elsewhere. Finite sorts need no more. Two classes that get one value are told apart by a
//! split on their equality, as numbers are. A value of a function sort is an array with no stores.
//!
//! Most equations between arrays are false for no reason, and a witness is read across every store
//! in turn. So where nothing else bears on the model, an equation waits for one until a model makes
//! its sides equal.
//!
//! A store that is only ever read from, or stored into, needs no value: the evaluator finds its
//! reads below it. So reads are carried up only into the others, which keeps a chain linear.

mod constants;
mod reads;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::uf::Node;
use crate::smt::Context;
use crate::smt::term::Phase;
use crate::smt::{Op, SortKind, Term};
use constants::Constants;
use reads::{Reads, Surroundings};

#[derive(Debug, Default)]
pub(super) struct Arrays {
    /// Each store, with its array and its index.
    pub(super) stores: Vec<[Term; 3]>,
    /// Each select, with its array and its index.
    selects: Vec<[Term; 3]>,
    /// The equations between arrays that have no witness yet.
    pub(super) equations: Vec<Term>,
    /// Something else looks at the reads, or changes the model. So no witness waits.
    pub(super) is_open: bool,
    /// No read is only carried. That must be so if it is open.
    pub(super) is_eager: bool,
    pub(super) reads: Reads,
    pub(super) constants: Constants,
    /// The stores that are compared, or are an index, an element or a function's argument.
    wholes: Vec<Term>,
    /// Something else may need the value of any store, as a quantifier does.
    pub(super) needs_all: bool,
}

impl Arrays {
    pub(super) fn register(&mut self, context: &mut Context<'_>, term: Term) {
        let terms = context.terms();
        let is_access = matches!(terms.op(term), Op::Select | Op::Store);
        let used_whole = &terms.arguments(term)[usize::from(is_access)..];
        self.wholes.extend(used_whole.iter().filter(|&&it| terms.op(it) == Op::Store));
        self.needs_all |= matches!(terms.op(term), Op::ConstantArray(_));
        match (terms.op(term), terms.arguments(term)) {
            (Op::Select, &[array, index]) => self.selects.push([term, array, index]),
            (Op::Store, &[array, index, element]) => {
                self.stores.push([term, array, index]);
                let read = terms.make(Op::Select, &[term, index]);
                let reads_back = terms.make(Op::Eq, &[read, element]);
                context.add_axiom("array_store", &[reads_back]);
            }
            (Op::ConstantArray(_), &[element]) => self.constants.register(term, element),
            (Op::Eq, &[side, _])
                if matches!(
                    terms.kind(terms.sort_of(side)),
                    SortKind::Array(..) | SortKind::Function(..)
                ) =>
            {
                self.equations.push(term);
            }
            _ => {}
        }
    }

    /// Adds the instances that the classes call for. `nodes` are all the terms that have a class.
    pub(super) fn instantiate(
        &mut self,
        context: &mut Context<'_>,
        nodes: impl Iterator<Item = Term> + Clone,
        class: impl Fn(Term) -> Node,
    ) {
        context.work().spend(Phase::Arrays, self.stores.len() + self.selects.len());
        self.constants.instantiate(context, (&self.stores, &self.selects), nodes, &class);
        self.read_across_stores(context, &class);
        if self.is_open {
            self.part(context, |equation| class(equation) == Node::FALSE);
        }
    }

    /// Gives a witness to each equation that has none, and `needs` one.
    pub(super) fn part(&mut self, context: &mut Context<'_>, needs: impl Fn(Term) -> bool) {
        for equation in self.equations.extract_if(.., |&mut it| needs(it)) {
            add_witness(context, equation);
        }
    }

    /// The classes whose whole values matter: those of `wholes`, and all that they are stores into.
    /// Only congruence can put another store in a class with a second term, which is a store too.
    fn valued(&self, class: impl Fn(Term) -> Node) -> FxHashSet<Node> {
        let mut below = self.stores.iter().map(|it| (class(it[0]), class(it[1]))).into_group_map();
        let mut valued = FxHashSet::default();
        let mut pending: Vec<Node> = self.wholes.iter().map(|&it| class(it)).collect();
        while let Some(node) = pending.pop() {
            valued.insert(node);
            pending.extend(below.remove(&node).into_iter().flatten());
        }
        valued
    }

    fn read_across_stores(&mut self, context: &mut Context<'_>, class: impl Fn(Term) -> Node) {
        let mut touching: FxHashMap<Node, Vec<[Term; 3]>> = FxHashMap::default();
        let valued = (!self.needs_all).then(|| self.valued(&class));
        for &store in &self.stores {
            let is_valued = valued.as_ref().is_none_or(|it| it.contains(&class(store[0])));
            store[..1 + usize::from(is_valued)]
                .iter()
                .for_each(|&side| touching.entry(class(side)).or_default().push(store));
        }
        let constants = self.constants.elements(&class);
        let needs_term = &|array, select| {
            self.is_eager || constants.get(&array).is_some_and(|&element| element != class(select))
        };
        self.reads.follow(context, &self.selects, Surroundings { touching, needs_term }, &class);
    }
}

fn add_witness(context: &mut Context<'_>, equation: Term) {
    let terms = context.terms();
    let sides = [0, 1].map(|side| terms.arguments(equation)[side]);
    let (SortKind::Array(index, _) | SortKind::Function(index, _)) =
        *terms.kind(terms.sort_of(sides[0]))
    else {
        return;
    };
    let witness = terms.constant("@witness", index);
    let selects = sides.map(|side| terms.make(Op::Select, &[side, witness]));
    let same = terms.make(Op::Eq, &selects);
    let differ = terms.make(Op::Not, &[same]);
    context.add_axiom("array_ext", &[equation, differ]);
}
