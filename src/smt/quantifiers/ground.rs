//! The relevant ground terms of one round, indexed for matching.
//!
//! A class of equal terms is known by its *label*: its oldest relevant member, or `true` or `false`.
//! Of applications that are congruent, only the oldest is indexed. An application is *fresh* if the
//! last round had none with its head and its labels. A match that has no fresh one was found then.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use super::instances::InstanceStore;
use super::relevant::{Relevant, truth};
use crate::smt::cnf::AtomTable;
use crate::smt::term::TermMap;
use crate::smt::theories::Equality;
use crate::smt::{Model, Op, Rational, Sort, Term, Terms, Value};

/// How far below an application a fresh one is looked for.
pub(super) const HORIZON: u8 = 3;

/// An operator and the sort of its first argument, which tells arrays apart.
pub(super) type Head = (Op, Sort);

/// The head of `term`, if it is one that the congruence closure looks into.
pub(super) fn head(terms: &Terms, term: Term) -> Option<Head> {
    let (op, first) = (terms.op(term), terms.arguments(term).first()?);
    (terms.is_function(op) || matches!(op, Op::Select | Op::Store))
        .then(|| (op, terms.sort_of(*first)))
}

#[derive(Clone, Copy)]
struct Member {
    label: Term,
    generation: u32,
    /// How far below it the nearest fresh application is, up to the horizon.
    distance: u8,
}

#[derive(Default)]
pub(super) struct Ground {
    members: TermMap<Member>,
    table: HashTable<(u64, Term)>,
    by_head: FxHashMap<Head, Vec<Term>>,
    by_class: FxHashMap<(Head, Term), Vec<Term>>,
    /// By the place of an argument, and its label.
    by_argument: FxHashMap<(Head, usize, Term), Vec<Term>>,
    /// The labels of arguments and indices.
    arguments: TermMap<()>,
    /// The labels of each sort, those made by the fewest instances first.
    domains: FxHashMap<Sort, Vec<Term>>,
    /// By label: its value in the candidate model, and whether the class has a numeral.
    numbers: TermMap<(Rational, bool)>,
    by_number: FxHashMap<(Rational, Sort), Term>,
    /// The labels of the sides of each false equation, the lesser first.
    apart: FxHashSet<(Term, Term)>,
}

fn signature(head: Head, labels: impl Iterator<Item = Term>) -> u64 {
    let mut hasher = FxHasher::default();
    head.hash(&mut hasher);
    labels.for_each(|label| label.hash(&mut hasher));
    hasher.finish()
}

/// `known`, and what the lemmas of datatypes make that no formula has: the constructor of each of
/// their classes, with its fields as they are written and as they are selected.
fn with_constructors(
    terms: &Terms,
    equality: &Equality,
    mut known: Vec<Term>,
) -> impl Iterator<Item = Term> {
    let is_made = |term: Term| terms.as_constructor(terms.op(term)).is_some();
    let source = |term: Term| match terms.arguments(term) {
        _ if is_made(term) => Some((equality.class(term)?, term)),
        &[made] if is_made(made) && terms.sort_of(term) != Sort::BOOL => {
            terms.theory_of_op(terms.op(term)).and(equality.class(made)).zip(Some(term))
        }
        _ => None,
    };
    let (mut brought, mut next) = (equality.terms().filter_map(source).into_group_map(), 0);
    while let Some(&term) = known.get(next).filter(|_| !brought.is_empty()) {
        for found in equality.class(term).and_then(|it| brought.remove(&it)).into_iter().flatten() {
            let parts =
                terms.arguments(found).iter().filter(|&&it| terms.sort_of(it) != Sort::BOOL);
            known.extend(parts.chain([&found]));
        }
        next += 1;
    }
    known.into_iter()
}

impl Ground {
    pub(super) fn new(
        terms: &Terms,
        (atoms, equality, model): (&AtomTable, &Equality, &Model),
        store: &InstanceStore,
        relevant: &Relevant,
    ) -> Self {
        // The lemmas of arrays make reads that no formula has.
        let is_read =
            |&it: &Term| terms.op(it) == Op::Select && relevant.contains(terms.arguments(it)[0]);
        let reads = equality.terms().filter(|&it| !relevant.contains(it)).filter(is_read);
        let reads = reads.flat_map(|read| [terms.arguments(read)[1], read]);
        let all = relevant.terms.iter().copied().chain(reads).collect_vec();
        let all = with_constructors(terms, equality, all).sorted_unstable().dedup().collect_vec();

        let (mut it, mut labels) = (Self::default(), FxHashMap::default());
        let arguments = all
            .iter()
            .filter(|&&term| head(terms, term).is_some())
            .flat_map(|&term| terms.arguments(term));
        let formulas = arguments.copied().filter(|&term| terms.sort_of(term) == Sort::BOOL);
        for term in formulas.chain(all.iter().copied()) {
            let label = match (terms.sort_of(term), equality.class(term)) {
                (Sort::BOOL, _) => {
                    if truth(terms, atoms, term) == Some(true) {
                        Term::TRUE
                    } else {
                        Term::FALSE
                    }
                }
                (_, Some(class)) => *labels.entry(class).or_insert(term),
                (_, None) => term,
            };
            let below = terms.arguments(term).iter().map(|&argument| it.generation(argument));
            let generation = below.fold(store.generation(term), u32::max);
            it.members.insert(term, Member { label, generation, distance: HORIZON });
        }
        all.iter().for_each(|&term| it.index(terms, term));
        for domain in it.domains.values_mut() {
            domain.sort_by_key(|&label| it.members[label].generation);
        }
        it.domains.insert(Sort::BOOL, vec![Term::FALSE, Term::TRUE]);
        it.number(terms, model, &all);
        it
    }

    fn index(&mut self, terms: &Terms, term: Term) {
        let (label, arguments) = (self.label(term), terms.arguments(term));
        if label == term {
            self.domains.entry(terms.sort_of(term)).or_default().push(term);
        }
        if let (Op::Eq, &[a, b], Term::FALSE) = (terms.op(term), arguments, label) {
            let [a, b] = [a, b].map(|side| self.label(side));
            self.apart.insert((a.min(b), a.max(b)));
        }
        let Some(head) = head(terms, term) else { return };
        let labels = arguments.iter().map(|&argument| self.label(argument));
        if self.find(terms, head, labels.clone()).is_none() {
            let hash = signature(head, labels);
            self.table.insert_unique(hash, (hash, term), |entry| entry.0);
            self.by_head.entry(head).or_default().push(term);
            self.by_class.entry((head, label)).or_default().push(term);
            for (place, &argument) in arguments.iter().enumerate() {
                self.by_argument.entry((head, place, self.label(argument))).or_default().push(term);
                if head.0 != Op::Store || place == 1 {
                    self.arguments.insert(self.label(argument), ());
                }
            }
        }
    }

    fn number(&mut self, terms: &Terms, model: &Model, all: &[Term]) {
        let numeric =
            all.iter().copied().filter(|&term| terms.sort_of(term).is_numeric()).collect_vec();
        for (&term, value) in numeric.iter().zip(model.evaluate_all(terms, &numeric)) {
            let (label, Value::Number(number)) = (self.label(term), value) else { continue };
            let is_numeral = terms.op(term) == Op::Number;
            if is_numeral || label == term {
                self.by_number.entry((number.clone(), terms.sort_of(term))).or_insert(label);
                self.numbers.insert(label, (number, is_numeral));
            }
        }
    }

    /// Finds what is fresh since the round that left `known`, and leaves this round's there.
    pub(super) fn compare(&mut self, terms: &Terms, known: &mut FxHashSet<u64>) {
        let before = std::mem::take(known);
        let mut nearest: FxHashMap<Term, u8> = FxHashMap::default();
        for distance in 0..HORIZON {
            for &(hash, term) in &self.table {
                let member = self.members[term];
                let is_near = if distance == 0 {
                    let hash = FxBuildHasher.hash_one((hash, member.label));
                    known.insert(hash);
                    !before.contains(&hash)
                } else {
                    let mut below =
                        terms.arguments(term).iter().filter_map(|&it| nearest.get(&self.label(it)));
                    member.distance == HORIZON && below.any(|&it| it < distance)
                };
                if is_near {
                    self.members.insert(term, Member { distance, ..member });
                    nearest.entry(member.label).or_insert(distance);
                }
            }
        }
    }

    /// Is there a fresh application at most `depth` below `term`?
    #[inline]
    pub(super) fn is_fresh(&self, term: Term, depth: u8) -> bool {
        self.members[term].distance <= depth
    }

    #[inline]
    pub(super) fn contains(&self, term: Term) -> bool {
        self.members.contains(term)
    }

    /// A term that is not here is a class of its own.
    #[inline]
    pub(super) fn label(&self, term: Term) -> Term {
        self.members.get(term).map_or(term, |member| member.label)
    }

    /// The length of the chain of instances that made `term`.
    #[inline]
    pub(super) fn generation(&self, term: Term) -> u32 {
        self.members.get(term).map_or(0, |member| member.generation)
    }

    /// The application of `head` to arguments with these `labels`.
    pub(super) fn find(
        &self,
        terms: &Terms,
        head: Head,
        labels: impl Iterator<Item = Term> + Clone,
    ) -> Option<Term> {
        let hash = signature(head, labels.clone());
        let is_it = |&(other, term): &(u64, Term)| {
            other == hash
                && terms.op(term) == head.0
                && terms.arguments(term).iter().map(|&it| self.label(it)).eq(labels.clone())
        };
        self.table.find(hash, is_it).map(|entry| entry.1)
    }

    /// The applications of `head`: all, or those in the class `label`.
    #[inline]
    pub(super) fn applications(&self, head: Head, label: Option<Term>) -> &[Term] {
        let found = label
            .map_or_else(|| self.by_head.get(&head), |label| self.by_class.get(&(head, label)));
        found.map_or(&[], Vec::as_slice)
    }

    /// The applications of `head` whose argument at `place` is in the class `label`.
    #[inline]
    pub(super) fn with_argument(&self, head: Head, place: usize, label: Term) -> &[Term] {
        self.by_argument.get(&(head, place, label)).map_or(&[], Vec::as_slice)
    }

    /// Is a function applied to the class `label`, or an array accessed at it?
    pub(super) fn is_argument(&self, label: Term) -> bool {
        self.arguments.contains(label)
    }

    pub(super) fn domain(&self, sort: Sort) -> &[Term] {
        self.domains.get(&sort).map_or(&[], Vec::as_slice)
    }

    pub(super) fn value(&self, label: Term) -> Option<&Rational> {
        self.numbers.get(label).map(|entry| &entry.0)
    }

    pub(super) fn with_value(&self, value: &Rational, sort: Sort) -> Option<Term> {
        self.by_number.get(&(value.clone(), sort)).copied()
    }

    /// Do the facts say that these two classes differ?
    pub(super) fn are_apart(&self, a: Term, b: Term) -> bool {
        let has_numeral = |label| self.numbers.get(label).is_some_and(|entry| entry.1);
        self.apart.contains(&(a.min(b), a.max(b))) || has_numeral(a) && has_numeral(b)
    }

    pub(super) fn size(&self) -> usize {
        self.table.len()
    }
}
