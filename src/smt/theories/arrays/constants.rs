//! Constant arrays, by reading them. Read `Constants::instantiate` first.
//!
//! ```text
//! const(v)[j] = v         for each j at which its class is read
//! ```
//!
//! Arrays that stores connect form a *family*, and agree wherever none of those stores writes. So a
//! family with one constant array has its element there. If it has two, they are read at an index
//! that differs from those of the stores; or, where the sort has too few values to be sure of one,
//! at every value. A declared sort may have any size, so its arrays are read at every class of it,
//! and the model gives the sort no other element.
//!
//! One whose element could have the array as a part is read as if there were two, so that the
//! reads show each cycle.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::Context;
use crate::smt::term::Phase;
use crate::smt::theories::uf::Node;
use crate::smt::{Op, Sort, SortKind, Term, Terms};

#[derive(Debug, Default)]
pub(in crate::smt::theories) struct Constants {
    /// Each constant array, with its element.
    arrays: Vec<[Term; 2]>,
    /// The constant arrays and indices for which the axiom has been added.
    read: FxHashSet<(Term, Term)>,
    /// Each index that was made up, with those that it differs from.
    pub(in crate::smt::theories) witnesses: Vec<(Term, Vec<Term>)>,
}

impl Constants {
    pub(in crate::smt::theories) fn register(&mut self, array: Term, element: Term) {
        self.arrays.push([array, element]);
    }

    /// For the class of each constant array, that of its element.
    pub(super) fn elements(&self, class: impl Fn(Term) -> Node) -> FxHashMap<Node, Node> {
        self.arrays.iter().map(|&[array, element]| (class(array), class(element))).collect()
    }

    /// For each class in a family that has a constant array, the first of those with its element.
    pub(in crate::smt::theories) fn families(
        &self,
        stores: &[[Term; 3]],
        class: impl Fn(Term) -> Node,
    ) -> FxHashMap<Node, [Term; 2]> {
        let mut neighbours: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        for &[store, array, _] in stores.iter().filter(|_| !self.arrays.is_empty()) {
            neighbours.entry(class(store)).or_default().push(class(array));
            neighbours.entry(class(array)).or_default().push(class(store));
        }
        let mut families = FxHashMap::default();
        for &constant in &self.arrays {
            let mut pending = vec![class(constant[0])];
            while let Some(member) = pending.pop() {
                families.entry(member).or_insert(constant);
                pending.extend(neighbours.remove(&member).into_iter().flatten());
            }
        }
        families
    }

    /// Adds the instances that the classes call for. `nodes` are all the terms that have a class.
    pub(in crate::smt::theories) fn instantiate(
        &mut self,
        context: &mut Context<'_>,
        (stores, selects): (&[[Term; 3]], &[[Term; 3]]),
        nodes: impl Iterator<Item = Term> + Clone,
        class: impl Fn(Term) -> Node,
    ) {
        let families = self.families(stores, &class);
        for [array, element] in self.arrays.clone() {
            let size = stores.len() + selects.len() + nodes.size_hint().0;
            if !context.work().afford(Phase::Arrays, 1 + size / 4) {
                return;
            }
            let (terms, first) = (context.terms(), families[&class(array)]);
            let (sort, is_nested) =
                (terms.index_sort(array), terms.is_nested_array(terms.sort_of(array)));
            let unexplained =
                |it: &&[Term; 3]| class(it[1]) == class(array) && class(it[0]) != class(element);
            let mut indices = selects.iter().filter(unexplained).map(|it| it[2]).collect_vec();
            match terms.count_of(sort) {
                None => {
                    let members = nodes.clone().filter(|&it| terms.sort_of(it) == sort);
                    indices.extend(members.unique_by(|&it| class(it)));
                    if indices.is_empty() {
                        indices.push(self.witness(context, sort, Vec::new()));
                    }
                }
                Some(_) if class(first[1]) == class(element) && !is_nested => {}
                Some(count) => {
                    let family =
                        stores.iter().filter(|it| families.get(&class(it[0])) == Some(&first));
                    let written = family.map(|it| it[2]).sorted_unstable().dedup().collect_vec();
                    indices.extend(match count > written.len() as u64 {
                        true => vec![self.witness(context, sort, written)],
                        false => self.every_index(context, sort, count),
                    });
                    indices.iter().for_each(|&index| self.read_at(context, first, index));
                }
            }
            indices.into_iter().for_each(|index| self.read_at(context, [array, element], index));
        }
    }

    fn read_at(&mut self, context: &mut Context<'_>, [array, element]: [Term; 2], index: Term) {
        if context.work().afford(Phase::Arrays, 2) && self.read.insert((array, index)) {
            let read = context.terms().make(Op::Select, &[array, index]);
            let is_element = context.terms().make(Op::Eq, &[read, element]);
            context.add_axiom("array_const", &[is_element]);
        }
    }

    /// A term for each of the `count` values of `sort`. If its theory has none, they are made up.
    fn every_index(&mut self, context: &mut Context<'_>, sort: Sort, count: u64) -> Vec<Term> {
        let mut indices = all_terms(context.terms(), sort);
        if indices.len() as u64 != count {
            indices.clear();
            for _ in 0..count {
                indices.push(self.witness(context, sort, indices.clone()));
            }
        }
        indices
    }

    /// An index that differs from the `others`, which are fewer than the values of `sort`.
    fn witness(&mut self, context: &mut Context<'_>, sort: Sort, others: Vec<Term>) -> Term {
        let terms = context.terms();
        let fits = |it: &&(Term, Vec<Term>)| terms.sort_of(it.0) == sort && it.1 == others;
        if let Some(known) = self.witnesses.iter().find(fits) {
            return known.0;
        }
        let witness = terms.constant("@witness", sort);
        for &other in &others {
            let same = context.terms().make(Op::Eq, &[witness, other]);
            let differs = context.terms().make(Op::Not, &[same]);
            context.add_axiom("array_apart", &[differs]);
        }
        self.witnesses.push((witness, others));
        witness
    }
}

/// A term for each value of `sort` that has one. The sort has few. The recursion follows the sort.
fn all_terms(terms: &mut Terms, sort: Sort) -> Vec<Term> {
    match *terms.kind(sort) {
        SortKind::Bool => vec![Term::FALSE, Term::TRUE],
        SortKind::Array(index, element) => {
            let (indices, elements) = (all_terms(terms, index), all_terms(terms, element));
            let constant = |&element: &Term| terms.make(Op::ConstantArray(sort), &[element]);
            let start = elements.first().map(constant).into_iter().collect_vec();
            indices.into_iter().fold(start, |arrays, index| {
                let pairs = arrays.into_iter().cartesian_product(&elements);
                pairs.map(|(array, &it)| terms.make(Op::Store, &[array, index, it])).collect()
            })
        }
        _ if terms.constructed(sort).is_some() => {
            let mut found = Vec::new();
            for (place, it) in terms.constructors(sort).to_vec().iter().enumerate() {
                let fields = it.fields.iter().map(|field| all_terms(terms, field.1)).collect_vec();
                let op = terms.constructor(sort, place);
                found.extend(
                    fields.into_iter().multi_cartesian_product().map(|it| terms.make(op, &it)),
                );
            }
            found
        }
        _ => terms.theory_terms(sort),
    }
}
