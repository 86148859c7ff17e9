//! Following reads across stores. Read `Reads::follow` first.
//!
//! A read on either side of a store must be matched on the other, unless the store is at its index.
//! It is *carried* there: the model gives that class of arrays the same element, and no term is made
//! for it. Only where two reads meet that are not known to be equal does each store between them
//! get its instance of the axiom.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::term::Phase;
use crate::smt::theories::uf::Node;
use crate::smt::{Context, Op, Term};

/// A store, with its array and its index.
type Store = [Term; 3];

/// What is read from one class of arrays at one class of indices.
#[derive(Clone, Copy)]
struct Read {
    select: Term,
    index: Term,
    /// If it was carried: the store that it crossed last, and the class on the other side of that.
    from: Option<(Store, Node)>,
}

/// By the classes of the array and the index.
type Table = FxHashMap<(Node, Node), Read>;

#[derive(Debug, Default)]
pub(in crate::smt::theories) struct Reads {
    /// The stores and indices for which the axiom has been added.
    crossed: FxHashSet<(Term, Term)>,
    /// As of the last round: each select, with each class of arrays that it was carried to.
    pub(in crate::smt::theories) carried: Vec<(Node, Term)>,
}

/// What reads move in.
pub(super) struct Surroundings<'a> {
    /// By class of arrays, the stores that its reads must cross.
    pub(super) touching: FxHashMap<Node, Vec<Store>>,
    /// Does a read that has come to a class of arrays need a term there?
    pub(super) needs_term: &'a dyn Fn(Node, Term) -> bool,
}

impl Reads {
    /// Takes each of `selects` as far as it goes, so that a chain of stores takes one round.
    pub(super) fn follow(
        &mut self,
        context: &mut Context<'_>,
        selects: &[[Term; 3]],
        Surroundings { touching, needs_term }: Surroundings<'_>,
        class: impl Fn(Term) -> Node,
    ) {
        let (mut table, mut pending) = (Table::default(), Vec::new());
        for &[select, array, index] in selects {
            table.entry((class(array), class(index))).or_insert_with(|| {
                pending.push((class(array), class(index)));
                Read { select, index, from: None }
            });
        }
        self.carried.clear();
        while let Some(key @ (here, at)) = pending.pop() {
            let read = table[&key];
            for &store in touching.get(&here).into_iter().flatten() {
                if !context.work().afford(Phase::Arrays, 4) {
                    return;
                } else if class(store[2]) == at {
                    continue;
                }
                let there = if class(store[0]) == here { class(store[1]) } else { class(store[0]) };
                match table.get(&(there, at)) {
                    Some(other) if class(other.select) == class(read.select) => {}
                    Some(_) => {
                        self.cross(context, store, read.index);
                        self.retrace(context, &mut table, key);
                        self.retrace(context, &mut table, (there, at));
                    }
                    None => {
                        table.insert((there, at), Read { from: Some((store, here)), ..read });
                        pending.push((there, at));
                        self.carried.push((there, read.select));
                        if needs_term(there, read.select) {
                            self.retrace(context, &mut table, (there, at));
                        }
                    }
                }
            }
        }
    }

    /// Adds the axiom for each store that the read at `key` was carried across.
    fn retrace(&mut self, context: &mut Context<'_>, table: &mut Table, mut key: (Node, Node)) {
        while let Some(read) = table.get_mut(&key)
            && let Some((store, before)) = read.from.take()
            && context.work().afford(Phase::Arrays, 1)
        {
            self.cross(context, store, read.index);
            key.0 = before;
        }
    }

    fn cross(&mut self, context: &mut Context<'_>, [store, array, i]: Store, j: Term) {
        if self.crossed.insert((store, j)) {
            let terms = context.terms();
            let selects = [store, array].map(|side| terms.make(Op::Select, &[side, j]));
            let cases = [terms.make(Op::Eq, &[i, j]), terms.make(Op::Eq, &selects)];
            context.add_axiom("array_read", &cases);
        }
    }
}
