//! Joining the theories' models into one. Read `combine` first.
//!
//! Arithmetic gives the numbers that it constrains, and a plug-in the values of its terms. Every
//! other class of the congruence closure gets a value of its own, but for arrays, whose values are
//! what is read from them, and elsewhere the element of a related constant array; and for those
//! that have a constructor, whose values are made of its arguments'. The theories may
//! then disagree on whether two terms are equal. That calls for a split on their *interface
//! equality*, but only where it would spoil the model: terms may share a value by chance if no
//! function tells them apart.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ground::Ground;
use crate::smt::rewrite::TermManager;
use crate::smt::term::{Linear, Phase};
use crate::smt::theories::Equality;
use crate::smt::theories::uf::Node;
use crate::smt::{ArrayValue, Model, Op, Rational, Sort, SortKind, Term, Terms, Value};

/// A model of the facts told, which holds if it calls for no interface equality and no witness.
pub(super) struct Joint {
    pub(super) model: Model,
    pub(super) equalities: Vec<[Term; 2]>,
    /// The equations between arrays that are false, but that it makes true.
    pub(super) unparted: FxHashSet<Term>,
    /// The values that the applications of plug-ins' operators were given, and their arguments.
    pub(super) assigned: FxHashMap<Term, Value>,
    /// Of arithmetic's leaves.
    pub(super) numbers: FxHashMap<Term, Rational>,
}

/// For some classes of arrays: what they are where nothing reads them.
pub(super) type Starts = FxHashMap<Node, ArrayValue>;

/// `applications` are the constants, applications and selects; `unlinked` the equations of which
/// arithmetic knows nothing.
pub(super) fn combine(
    ground: &mut Ground,
    (applications, unlinked): (&[Term], &[Term]),
    starts: &Starts,
) -> Joint {
    let numbers = ground.theories.arithmetic.model().into_iter().collect();
    let given = ground.theories.values(&ground.manager.terms);
    let (TermManager { terms, lowering }, equality) = (&ground.manager, &ground.theories.equality);
    let (of_plugins, classes, equalities) = Default::default();
    let mut values = Values { ground, terms, equality, numbers, of_plugins, classes, equalities };
    terms.work().spend(Phase::Combination, equality.terms().len());
    let sizes = values.number_classes();
    values.take_from_plugins(given);
    values.compare_within_classes();
    for &equation in
        unlinked.iter().filter(|&&equation| equality.class(equation) == Some(Node::FALSE))
    {
        let sides = [0, 1].map(|side| terms.arguments(equation)[side]);
        values.equalities.extend((values.of(sides[0]) == values.of(sides[1])).then_some(sides));
    }
    let mut selects: Vec<Term> =
        applications.iter().copied().filter(|&t| terms.op(t) == Op::Select).collect();
    selects.retain(|&select| values.has_value(select));
    selects.sort_by_key(|&select| terms.sort_of(terms.arguments(select)[0]));
    let read = |&select: &Term| Some((equality.class(terms.arguments(select)[0])?, select));
    let carried = equality.carried_reads().iter().copied().filter(|it| values.has_value(it.1));
    let reads = selects.iter().filter_map(read).chain(carried).collect_vec();
    let backgrounds = equality.backgrounds();
    let constants = || backgrounds.values().map(|background| background[0]);
    values.compound_classes(&reads, &backgrounds, starts);
    values.compare_reads(&reads);
    let is_true = |&it: &Term| terms.arguments(it).iter().map(|&side| values.of(side)).all_equal();
    let unparted = equality.unwitnessed().filter(is_true).collect();

    let mut model = values.tables(applications);
    if constants().any(|array| terms.count_of(terms.index_sort(array)).is_none()) {
        model.close(sizes.into_iter());
    }
    for &(op, function) in lowering.by_zero() {
        let numbers = |(at, value): (&[Value], &Value)| {
            Some((at[0].as_number()?.clone(), value.as_number()?.clone()))
        };
        let entries: Vec<_> = model.entries(function).filter_map(numbers).collect();
        entries.into_iter().for_each(|(dividend, value)| model.set_by_zero(op, dividend, value));
    }
    let mut assigned = if ground.theories.has_others() {
        values.assigned(applications)
    } else {
        FxHashMap::default()
    };
    if ground.assigns_all {
        assigned.extend(equality.terms().map(|term| (term, values.of(term))));
    }
    Joint { model, equalities: values.equalities, unparted, assigned, numbers: values.numbers }
}

struct Values<'a> {
    ground: &'a Ground,
    terms: &'a Terms,
    equality: &'a Equality,
    /// Of arithmetic's variables.
    numbers: FxHashMap<Term, Rational>,
    /// Of the terms of those that are not encoded.
    of_plugins: FxHashMap<Term, Value>,
    classes: FxHashMap<Node, Value>,
    equalities: Vec<[Term; 2]>,
}

impl Values<'_> {
    fn of(&self, term: Term) -> Value {
        let sort = self.terms.sort_of(term);
        let by_class = |term| self.classes.get(&self.equality.class(term)?).cloned();
        if let Some(fact) = self.ground.atoms.fact_of(term) {
            Value::Bool(
                self.equality.class(term) == Some(Node::TRUE) || self.ground.atoms.holds(fact),
            )
        } else if self.is_a_plugins(sort) {
            let value =
                self.ground.encoded_value(term).or_else(|| self.of_plugins.get(&term).cloned());
            value.unwrap_or_else(|| Value::default_of(self.terms, sort))
        } else if sort.is_numeric() {
            let leaf = |leaf| {
                self.numbers.get(&leaf).cloned().or_else(|| by_class(leaf)?.as_number().cloned())
            };
            Value::Number(
                self.sum(term, |term| Some(leaf(term).unwrap_or_default())).unwrap_or_default(),
            )
        } else {
            by_class(term).unwrap_or_else(|| Value::default_of(self.terms, sort))
        }
    }

    /// Does a plug-in give a value to each term of `sort`, and not to each class?
    fn is_a_plugins(&self, sort: Sort) -> bool {
        self.terms.theory_of_sort(sort).is_some() && self.terms.constructed(sort).is_none()
    }

    fn take_from_plugins(&mut self, given: Vec<(Term, Value)>) {
        for (term, value) in given {
            if self.is_a_plugins(self.terms.sort_of(term)) {
                self.of_plugins.insert(term, value);
            } else if let Some(class) = self.equality.class(term) {
                self.classes.entry(class).or_insert(value);
            }
        }
    }

    fn sum(&self, term: Term, leaf: impl Fn(Term) -> Option<Rational>) -> Option<Rational> {
        if Linear::is_leaf(self.terms, term) {
            return leaf(term);
        }
        let Linear { summands, constant } = Linear::of(self.terms, term);
        summands.iter().try_fold(constant, |sum, (term, k)| Some(&sum + &(k * &leaf(*term)?)))
    }

    /// Gives a value to each class of numbers and of a declared sort. Returns how many classes each
    /// declared sort has.
    fn number_classes(&mut self) -> FxHashMap<Sort, u32> {
        let nodes =
            || self.equality.terms().filter_map(|term| Some((term, self.equality.class(term)?)));
        let mut witnesses: FxHashMap<Node, (Term, Rational)> = FxHashMap::default();
        let mut unused = Rational::ZERO;
        for (term, class) in nodes().filter(|&(term, _)| self.terms.sort_of(term).is_numeric()) {
            let Some(number) = self.sum(term, |leaf| self.numbers.get(&leaf).cloned()) else {
                continue;
            };
            unused = unused.max(&number.floor() + &Rational::ONE);
            let (witness, known) = witnesses.entry(class).or_insert_with(|| (term, number.clone()));
            self.equalities.extend((*known != number).then_some([*witness, term]));
        }
        self.classes.extend(
            witnesses.into_iter().map(|(class, (_, number))| (class, Value::Number(number))),
        );

        let mut elements: FxHashMap<Sort, u32> = FxHashMap::default();
        for (term, class) in nodes() {
            let (sort, Entry::Vacant(slot)) = (self.terms.sort_of(term), self.classes.entry(class))
            else {
                continue;
            };
            if sort.is_numeric() {
                slot.insert(Value::Number(unused.clone()));
                unused += &Rational::ONE;
            } else if matches!(self.terms.kind(sort), SortKind::Declared(..)) {
                let count = elements.entry(sort).or_default();
                slot.insert(Value::Element(*count));
                *count += 1;
            }
        }
        elements
    }

    /// Terms of one class to which a plug-in gives different values call for their equality.
    fn compare_within_classes(&mut self) {
        let mut firsts: FxHashMap<Option<Node>, Term> = FxHashMap::default();
        let own = self.equality.terms().filter(|&term| self.is_a_plugins(self.terms.sort_of(term)));
        for term in own.collect_vec() {
            let first = *firsts.entry(self.equality.class(term)).or_insert(term);
            if first != term && self.of(first) != self.of(term) {
                self.equalities.push([first, term]);
            }
        }
    }

    /// Gives a value to each class of arrays, and each that has a constructor, after those of its
    /// parts. No value is a part of itself: the theory of its sort has seen to that.
    fn compound_classes(
        &mut self,
        reads: &[(Node, Term)],
        backgrounds: &FxHashMap<Node, [Term; 2]>,
        starts: &Starts,
    ) {
        let (terms, equality) = (self.terms, self.equality);
        let mut makers: FxHashMap<Node, Vec<Term>> = FxHashMap::default();
        reads.iter().for_each(|it| makers.entry(it.0).or_default().push(it.1));
        for term in equality.terms().filter(|&it| terms.as_constructor(terms.op(it)).is_some()) {
            makers.extend(equality.class(term).map(|class| (class, vec![term])));
        }
        starts.keys().for_each(|&class| _ = makers.entry(class).or_default());
        let is_compound =
            |class: &Node| makers.contains_key(class) || backgrounds.contains_key(class);
        let all = makers.keys().chain(backgrounds.keys()).sorted_unstable().dedup();
        let (mut pending, mut seen) =
            (all.map(|&it| (it, false)).collect_vec(), FxHashSet::default());
        while let Some((class, is_opened)) = pending.pop() {
            let (makers, background) =
                (makers.get(&class).map_or(&[][..], Vec::as_slice), backgrounds.get(&class));
            if !terms.work().afford(Phase::Combination, 1 + makers.len()) {
                return;
            } else if is_opened {
                self.classes.insert(class, self.compound(makers, background, starts.get(&class)));
            } else if seen.insert(class) {
                pending.push((class, true));
                let parts =
                    |it: Term| &terms.arguments(it)[usize::from(terms.op(it) == Op::Select)..];
                let inner = makers.iter().flat_map(|it| parts(*it).iter().chain([it]));
                let inner = inner.filter_map(|&it| equality.class(it)).filter(is_compound);
                pending.extend(inner.filter(|it| !seen.contains(it)).map(|it| (it, false)));
                // A background that may hold the array is read, if it shows anywhere.
                let element = background.filter(|it| !terms.is_nested_array(terms.sort_of(it[0])));
                let element = element.and_then(|it| equality.class(it[1])).filter(is_compound);
                pending.extend(element.map(|it| (it, false)));
            }
        }
    }

    /// The value of a class, from its one constructor or from its reads. Of two reads at one index,
    /// the first counts. An array over a declared sort needs no background: it is read everywhere.
    fn compound(
        &self,
        makers: &[Term],
        background: Option<&[Term; 2]>,
        given: Option<&ArrayValue>,
    ) -> Value {
        let terms = self.terms;
        if let Some((sort, place)) =
            makers.first().and_then(|&it| terms.as_constructor(terms.op(it)))
        {
            let fields = terms.arguments(makers[0]).iter().map(|&it| self.of(it)).collect_vec();
            return terms.construct_value(sort, place, &fields);
        }
        let start = |&[array, element]: &[Term; 2]| {
            let index = Some(terms.index_sort(array)).filter(|&it| terms.count_of(it).is_some())?;
            Some(Model::default().constant_array(terms, index, self.of(element)))
        };
        let mut array = given.cloned().or_else(|| background.and_then(start)).unwrap_or_default();
        for &select in makers.iter().rev() {
            array.store(self.of(terms.arguments(select)[1]), self.of(select));
        }
        Value::Array(array)
    }

    /// Each of `reads` is a select, with a class of arrays that is to have its element.
    fn compare_reads(&mut self, reads: &[(Node, Term)]) {
        let (terms, equality) = (self.terms, self.equality);
        let mut firsts: FxHashMap<(Node, Value), Term> = FxHashMap::default();
        let mut parted = FxHashSet::default();
        for &(class, select) in reads {
            if !terms.work().afford(Phase::Combination, 2) {
                break;
            }
            let [array, index] = [0, 1].map(|place| terms.arguments(select)[place]);
            let first = *firsts.entry((class, self.of(index))).or_insert(select);
            let indices = [terms.arguments(first)[1], index];
            if equality.class(terms.arguments(first)[0]) == equality.class(array) {
                self.compare(first, select);
            } else if self.of(first) != self.of(select) && parted.insert(indices) {
                self.equalities.push(indices);
            }
        }
    }

    /// An atom that the theories have not been told of has no say in the model.
    fn has_value(&self, term: Term) -> bool {
        match (self.ground.atoms.fact_of(term), self.equality.class(term)) {
            (Some(_), Some(class)) => class == Node::TRUE || class == Node::FALSE,
            (Some(fact), None) => self.ground.atoms.is_relevant(fact.atom()),
            (None, _) => true,
        }
    }

    fn tables(&mut self, applications: &[Term]) -> Model {
        let (mut model, mut firsts) = (Model::default(), FxHashMap::default());
        for &term in applications {
            if !self.terms.work().afford(Phase::Combination, 2) {
                break;
            }
            let op = self.terms.op(term);
            if op == Op::Select || !self.has_value(term) {
                continue;
            } else if let (Op::Apply(constant), []) = (op, self.terms.arguments(term)) {
                model.set(constant, Vec::new(), self.of(term));
                continue;
            }
            let arguments: Vec<Value> =
                self.terms.arguments(term).iter().map(|&x| self.of(x)).collect();
            let first = *firsts.entry((op, arguments.clone())).or_insert(term);
            if let Op::Apply(function) = op {
                model.set(function, arguments, self.of(first));
            } else if let Some(theory) = self.terms.theory_of_op(op)
                && self.terms.as_constructor(op).is_none()
                && !self.terms.semantics(theory).is_specified(self.terms, term, &arguments)
            {
                model.choose(op, arguments, self.of(first));
            }
            self.compare(first, term);
        }
        model
    }

    fn assigned(&self, applications: &[Term]) -> FxHashMap<Term, Value> {
        let is_a_plugins = |term: &&Term| self.terms.theory_of_op(self.terms.op(**term)).is_some();
        let own = applications.iter().filter(is_a_plugins);
        let all = own.flat_map(|term| self.terms.arguments(*term).iter().chain([term])).copied();
        let is_constructed = |&it: &Term| self.terms.constructed(self.terms.sort_of(it)).is_some();
        let all = all.chain(self.equality.terms().filter(is_constructed));
        all.filter(|&term| self.has_value(term)).map(|term| (term, self.of(term))).collect()
    }

    /// Two applications of one operator have arguments of the same values. If their own values
    /// differ, the arguments that are not known to be equal call for their equalities.
    fn compare(&mut self, a: Term, b: Term) {
        if a != b && self.of(a) != self.of(b) {
            let pairs = self.terms.arguments(a).iter().zip(self.terms.arguments(b));
            let apart = pairs.filter(|&(&x, &y)| self.equality.class(x) != self.equality.class(y));
            self.equalities.extend(apart.map(|(&x, &y)| [x, y]));
            // An encoder learns what congruence finds only by an equation.
            self.equalities.extend(self.terms.has_encoded_sort(a).then_some([a, b]));
        }
    }
}
