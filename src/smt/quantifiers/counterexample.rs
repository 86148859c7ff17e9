//! Whether a quantified formula holds in a model, asked of a solver of its own.
//!
//! The body is copied with each constant replaced by its value and each function by its table, and
//! denied. A counterexample in the model would be a solution of that copy. So if the copy has none,
//! the formula holds; and if it has one, its values are worth an instance.
//!
//! An element of a declared sort is copied as its number. An array that is not merely read becomes
//! stores into a constant array, or a constant with an axiom if it has a rule. A value for which its
//! theory has no term becomes a constant with none: the copy then stands for more models than this
//! one, so it still shows that the formula holds.
//!
//! A sort with constructors is declared again, with the copies of its fields' sorts.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Instantiation;
use super::formula::Formula;
use super::rules::Argument;
use super::solving::is_plain_array;
use crate::scheme::Limits;
use crate::smt::plugin::{Subsolver, Subsolvers};
use crate::smt::rewrite::TermManager;
use crate::smt::term::{Phase, Piece, Rule};
use crate::smt::{
    Answer, Model, Op, Options, Passes, Rational, Sort, SortKind, Term, Terms, Value,
};

/// The limit on instances, and on their depth, where the copy has quantifiers itself.
const INNER_LIMIT: u32 = 50;
/// The splits spent on finding a better counterexample than the first.
const CHOICE_SPLITS: u64 = 20_000;

pub(in crate::smt) enum Finding {
    Holds,
    /// It fails, it seems, with these values for its variables.
    Fails(Vec<Value>),
    Unknown,
}

/// What becomes of `formula` in `model`, and a measure of the work that this took. For choice, a
/// counterexample gives each variable in `preferred` one of the values there.
pub(super) fn examine(
    (manager, subsolvers): (&TermManager, &Subsolvers),
    model: &Model,
    (formula, preferred): (&Formula, &[(Term, Vec<Value>)]),
    options: Instantiation,
    limits: &Limits,
) -> (Finding, u64) {
    let copy = can_be_copied(manager, formula)
        .then(|| ModelCopy::new(&manager.terms, model, subsolvers, options));
    let Some(mut copy) = copy.flatten() else { return (Finding::Unknown, 0) };
    let unknowns = formula.variables.iter().map(|&x| copy.unknown(x)).collect_vec();
    let body = copy.body(manager, formula);
    let (finding, work) = copy.finding(body, (&formula.variables, &unknowns), limits);
    let Finding::Fails(values) = &finding else { return (finding, work) };
    let is_met = |(x, wanted): &(Term, Vec<Value>)| {
        formula.variables.iter().zip(values).any(|it| it.0 == x && wanted.contains(it.1))
    };
    if preferred.iter().all(is_met) {
        return (finding, work);
    }
    preferred.iter().for_each(|(x, wanted)| copy.confine(*x, wanted));
    match copy.finding(body, (&formula.variables, &unknowns), &limits.clone().splits(CHOICE_SPLITS))
    {
        better @ (Finding::Fails(_), _) => better,
        (_, work) => (finding, work),
    }
}

/// An inner formula must not bind a variable of the outer one again. Nor may it range over what is
/// made of a declared sort, of which the copy would have more than the model. A `lambda` that is
/// not yet lifted has no copy, nor has a constant array over a declared sort.
fn can_be_copied(manager: &TermManager, formula: &Formula) -> bool {
    let (terms, all) = (&manager.terms, manager.below(formula.body));
    let mut inner = all.iter().filter_map(|&term| terms.binder(term)).flat_map(|binder| binder.0);
    let has_copy = |&term: &Term| match terms.op(term) {
        Op::ConstantArray(_) => terms.count_of(terms.index_sort(term)).is_some(),
        op => op != Op::Lambda,
    };
    all.iter().all(has_copy)
        && inner
            .all(|x| !formula.variables.contains(x) && !stores_elements(terms, terms.sort_of(*x)))
}

fn stores_elements(terms: &Terms, sort: Sort) -> bool {
    let (SortKind::Array(index, element) | SortKind::Function(index, element)) = *terms.kind(sort)
    else {
        return terms.constructed(sort).is_some_and(|instance| instance.has_elements);
    };
    let has_elements =
        |part| matches!(terms.kind(part), SortKind::Declared(..)) || stores_elements(terms, part);
    has_elements(index) || has_elements(element)
}

pub(super) struct ModelCopy<'a> {
    pub(super) terms: &'a Terms,
    pub(super) model: &'a Model,
    pub(super) solver: Box<dyn Subsolver>,
    pub(super) images: FxHashMap<Term, Term>,
    constants: FxHashMap<(Value, Sort), Term>,
    /// Those that have constructors.
    sorts: FxHashMap<Sort, Sort>,
    /// What each rule gives at an index.
    pub(super) elements: FxHashMap<(Rule, Term), Term>,
}

impl<'a> ModelCopy<'a> {
    /// An empty one, unless the `options` allow no further subsolver.
    pub(super) fn new(
        terms: &'a Terms,
        model: &'a Model,
        subsolvers: &Subsolvers,
        mut options: Instantiation,
    ) -> Option<Self> {
        (options.nesting, options.instance_limit, options.depth_limit) =
            (options.nesting.checked_sub(1)?, INNER_LIMIT, INNER_LIMIT);
        let solver = subsolvers.make(Options {
            instantiation: options,
            passes: Passes::NONE,
            // With lazy axioms, the counterexamples to an equation of functions may never run out.
            lazy_arrays: false,
            ..Options::default()
        });
        let (images, constants, sorts, elements) = Default::default();
        Some(Self { terms, model, solver, images, constants, sorts, elements })
    }

    /// Whether the copy `claim` holds whatever the `unknowns` are, which stand for the `variables`;
    /// and a measure of the work that this took.
    pub(super) fn finding(
        &mut self,
        claim: Term,
        (variables, unknowns): (&[Term], &[Term]),
        limits: &Limits,
    ) -> (Finding, u64) {
        if self.terms.work().is_exhausted() {
            return (Finding::Unknown, 0);
        }
        let denied = self.make(Op::Not, &[claim]);
        let answer = self.solver.check(&[denied], limits);
        let work = 100 + self.solver.terms().count() as u64 + self.solver.stats().propagations / 8;
        let finding = match (answer, self.solver.model()) {
            (Ok(Answer::Unsat), _) => Finding::Holds,
            (_, Some(found)) => {
                let original =
                    |(&x, value): (&Term, Value)| self.original(value, self.terms.sort_of(x));
                let values = found.evaluate_all(self.solver.terms(), unknowns);
                // A rule means something only to the solver that made it.
                if values.iter().all(Value::is_plain) {
                    Finding::Fails(variables.iter().zip(values).map(original).collect())
                } else {
                    Finding::Unknown
                }
            }
            _ => Finding::Unknown,
        };
        (finding, work)
    }

    /// The value of `sort` whose copy is `value`. The recursion follows the sort.
    fn original(&self, value: Value, sort: Sort) -> Value {
        let is_declared = |sort| matches!(self.terms.kind(sort), SortKind::Declared(..));
        let size = |sort| self.model.size_of(sort).unwrap_or(1);
        match (&value, self.terms.kind(sort)) {
            (Value::Number(number), SortKind::Declared(..)) => {
                let number = number.to_i64().and_then(|it| u32::try_from(it).ok());
                Value::Element(number.filter(|&it| it < size(sort)).unwrap_or(0))
            }
            (Value::Array(copy), &SortKind::Array(from, to))
                if stores_elements(self.terms, sort) && is_plain_array(self.terms, sort) =>
            {
                let usual = self.original(copy.usual(self.terms, to), to);
                let mut array = self.model.constant_array(self.terms, from, usual);
                let is_index = |at: &Value| {
                    let number = at.as_number().and_then(Rational::to_i64);
                    !is_declared(from)
                        || number.is_some_and(|it| (0..size(from).into()).contains(&it))
                };
                for (at, it) in copy.entries().filter(|it| is_index(it.0)) {
                    array.store(self.original(at.clone(), from), self.original(it.clone(), to));
                }
                Value::Array(array)
            }
            _ => value,
        }
    }

    pub(super) fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        self.terms.work().spend(Phase::ModelInstances, 1 + arguments.len());
        self.solver.terms_mut().make(op, arguments)
    }

    /// A rule may be unsupported. The copy then goes without, and the subsolver has no model.
    fn require(&mut self, formula: Term) {
        _ = self.solver.assert(formula);
    }

    /// The recursion here and in `value` follows a sort, whose depth has a limit.
    pub(super) fn sort(&mut self, sort: Sort) -> Sort {
        match *self.terms.kind(sort) {
            SortKind::Array(index, element) | SortKind::Function(index, element) => {
                let kind = SortKind::Array(self.sort(index), self.sort(element));
                self.solver.terms_mut().sort(kind)
            }
            SortKind::Declared(..) => Sort::INT,
            _ if self.terms.constructed(sort).is_some() => {
                self.sorts.get(&sort).copied().unwrap_or_else(|| self.declare(sort))
            }
            ref kind => self.solver.terms_mut().sort(kind.clone()),
        }
    }

    /// Copies `sort`, which has constructors, and those with which it is defined.
    fn declare(&mut self, sort: Sort) -> Sort {
        let terms = self.terms;
        for group in terms.groups_below(sort, |it| self.sorts.contains_key(&it)) {
            for &part in &group {
                let theory = terms.theory_of_sort(part).expect("a sort is declared for a theory");
                self.sorts.insert(part, self.solver.terms_mut().declare_sort_of(theory, "D", 0));
            }
            let define = |part: Sort| {
                let mut constructors = terms.constructors(part).to_vec();
                let fields = constructors.iter_mut().flat_map(|it| &mut it.fields);
                fields.for_each(|field| field.1 = self.sort(field.1));
                (self.sorts[&part], constructors)
            };
            let group = group.into_iter().map(define).collect_vec();
            self.solver
                .terms_mut()
                .define_sorts(&group)
                .expect("a copy is as good as its original");
        }
        self.sorts[&sort]
    }

    fn operator(&mut self, op: Op) -> Op {
        match (op, self.terms.identifier(op)) {
            (Op::ConstantArray(sort), _) => Op::ConstantArray(self.sort(sort)),
            (_, Some(identifier)) => match identifier.owner().map(|it| self.sort(it)) {
                Some(owner) => self.solver.terms_mut().operator_of(identifier, owner),
                None => self.solver.terms_mut().operator(identifier.clone()),
            },
            _ => op,
        }
    }

    /// The operator of `term` applied to the copies `xs`, with the model's choices where it is not
    /// specified.
    fn application(&mut self, term: Term, xs: &[Term]) -> Term {
        let (terms, op, sort) = (self.terms, self.terms.op(term), self.terms.sort_of(term));
        let copied = self.operator(op);
        let copy = self.make(copied, xs);
        let semantics = terms.theory_of_op(op).map(|theory| terms.semantics(theory));
        let domain = semantics.and_then(|it| it.specified_where(self.solver.terms_mut(), copy));
        let Some(domain) = domain else { return copy };
        let sorts = terms.arguments(term).iter().map(|&it| terms.sort_of(it)).collect_vec();
        let otherwise = self.value(&Value::default_of(terms, sort), sort);
        let chosen = self.cases(self.model.choices(op), otherwise, (xs, &sorts), sort);
        self.make(Op::Ite, &[domain, copy, chosen])
    }

    /// That the copy `term` is an element of `sort`, if that is declared.
    fn is_element(&mut self, term: Term, sort: Sort) -> Term {
        let SortKind::Declared(..) = self.terms.kind(sort) else { return Term::TRUE };
        let last = i64::from(self.model.size_of(sort).unwrap_or(1)) - 1;
        let [first, last] = [0, last].map(|it| self.solver.terms_mut().integer(it));
        self.make(Op::Le, &[first, term, last])
    }

    /// The constant that stands for the formula's own `variable`.
    pub(super) fn unknown(&mut self, variable: Term) -> Term {
        let sort = self.sort(self.terms.sort_of(variable));
        let unknown = self.solver.terms_mut().constant("x", sort);
        let is_element = self.is_element(unknown, self.terms.sort_of(variable));
        self.require(is_element);
        self.images.insert(variable, unknown);
        unknown
    }

    /// Lets the formula's own `variable` have only these `values`.
    fn confine(&mut self, variable: Term, values: &[Value]) {
        let is = |value| {
            let sides = [self.images[&variable], self.value(value, self.terms.sort_of(variable))];
            self.make(Op::Eq, &sides)
        };
        let cases = values.iter().map(is).collect_vec();
        let any = self.make(Op::Or, &cases);
        self.require(any);
    }

    fn body(&mut self, manager: &TermManager, formula: &Formula) -> Term {
        let (terms, all) = (self.terms, manager.below(formula.body));
        let mut varies: FxHashSet<Term> = FxHashSet::default();
        for &term in &all {
            if !terms.is_closed(term)
                || terms.op(term) == Op::Forall
                || terms.arguments(term).iter().any(|it| varies.contains(it))
            {
                varies.insert(term);
            }
        }
        let (varying, fixed): (Vec<Term>, Vec<Term>) =
            all.into_iter().partition(|it| varies.contains(it));
        let values = self.model.try_evaluate(terms, &fixed);
        let values: FxHashMap<Term, Value> =
            fixed.into_iter().zip(values).filter_map(|(it, value)| Some((it, value?))).collect();
        varying.into_iter().for_each(|term| self.step(term, manager.parts(term), &values));
        self.image(formula.body, &values)
    }

    /// The copy of `term`, which is its value if it has one among the `values`.
    pub(super) fn image(&mut self, term: Term, values: &FxHashMap<Term, Value>) -> Term {
        match values.get(&term) {
            Some(value) => self.value(value, self.terms.sort_of(term)),
            None => self.images.get(&term).copied().unwrap_or_else(|| {
                let any = self.any(self.terms.sort_of(term), &[]);
                self.images.insert(term, any);
                any
            }),
        }
    }

    /// A term of `sort` that may be anything at each value of the copies `xs`. With it in the place
    /// of one that has no copy, the whole stands for more models than this one.
    fn any(&mut self, sort: Sort, xs: &[Term]) -> Term {
        let (sort, terms) = (self.sort(sort), self.solver.terms_mut());
        let function =
            terms.declare("any", &xs.iter().map(|&x| terms.sort_of(x)).collect_vec(), sort);
        self.make(Op::Apply(function), xs)
    }

    /// Gives `term` an image, after its `parts`.
    pub(super) fn step(&mut self, term: Term, parts: &[Term], values: &FxHashMap<Term, Value>) {
        let (terms, model) = (self.terms, self.model);
        let (op, sort) = (terms.op(term), terms.sort_of(term));
        if let Op::Comprehension(template) = op {
            let argument = |part: &Term| match values.get(part) {
                Some(value) => Argument::Known(value.clone()),
                None => Argument::Copied(self.image(*part, values)),
            };
            let arguments = parts.iter().map(argument).collect();
            if let Some(copy) = self.comprehension(template, arguments) {
                self.images.insert(term, copy);
                return;
            }
        }
        let table = parts.first().and_then(|array| values.get(array)).filter(|_| op == Op::Select);
        let copied = &parts[usize::from(table.is_some())..];
        let xs = copied.iter().map(|&it| self.image(it, values)).collect_vec();
        let copy = match (op, table) {
            (Op::Variable(_), _) => self.variable(term),
            (Op::Forall, _) => self.quantifier(term, xs[0]),
            (Op::Select, Some(array)) => self.read(array, terms.sort_of(parts[0]), xs[0]),
            (Op::Recursive(_) | Op::Comprehension(_), _) => self.any(sort, &xs),
            (Op::Apply(function), _) => {
                let fits = |(at, _): &(&[Value], &Value)| {
                    terms.work().spend(Phase::ModelInstances, 1);
                    let may_be = |value: &Value, at: &Value| {
                        value == at || !value.is_plain() || !at.is_plain()
                    };
                    parts
                        .iter()
                        .zip(*at)
                        .all(|(it, at)| values.get(it).is_none_or(|it| may_be(it, at)))
                };
                let entries = model.entries(function).take_while(|_| !terms.work().is_exhausted());
                let entries = entries.filter(fits).collect_vec();
                let (otherwise, sorts) =
                    (model.otherwise(terms, function), &terms.signature(function).parameters);
                if let Some(definition) = model.body(function) {
                    let arguments = xs.iter().copied().map(Argument::Copied).collect();
                    let last =
                        self.applied(definition, arguments).unwrap_or_else(|| self.any(sort, &xs));
                    self.cases(entries.into_iter(), last, (&xs, sorts), sort)
                } else if entries.iter().flat_map(|entry| entry.0).all(Value::is_plain) {
                    let last = self.value(&otherwise, sort);
                    let entries = entries.into_iter().filter(|entry| *entry.1 != otherwise);
                    self.cases(entries, last, (&xs, sorts), sort)
                } else {
                    // Of two entries that are not plain, each may be the other.
                    self.any(sort, &xs)
                }
            }
            _ => self.application(term, &xs),
        };
        // An unknown array may have any number in the place of an element.
        if op == Op::Select && table.is_none() && self.solver.terms().is_closed(copy) {
            let is_element = self.is_element(copy, sort);
            self.require(is_element);
        }
        self.images.insert(term, copy);
    }

    fn variable(&mut self, variable: Term) -> Term {
        self.images.get(&variable).copied().unwrap_or_else(|| {
            let sort = self.sort(self.terms.sort_of(variable));
            self.solver.terms_mut().variable(&variable.index().to_string(), sort)
        })
    }

    fn quantifier(&mut self, original: Term, body: Term) -> Term {
        let variables = self.terms.binder(original).map_or(&[][..], |binder| binder.0);
        let mut parts = variables.iter().map(|&x| self.variable(x)).collect_vec();
        let mut clause = variables
            .iter()
            .zip(&parts)
            .map(|(&x, &it)| self.is_element(it, self.terms.sort_of(x)))
            .collect_vec();
        clause.push(body);
        parts.push(self.make(Op::Implies, &clause));
        self.make(Op::Forall, &parts)
    }

    /// The value of the first of `entries` whose arguments the terms `xs` equal, or else `otherwise`.
    fn cases<'v>(
        &mut self,
        entries: impl Iterator<Item = (&'v [Value], &'v Value)>,
        otherwise: Term,
        (xs, sorts): (&[Term], &[Sort]),
        sort: Sort,
    ) -> Term {
        let mut result = otherwise;
        for (at, value) in entries {
            if self.terms.work().is_exhausted() {
                break;
            }
            let same = |((&x, at), &sort)| {
                let at = self.value(at, sort);
                self.make(Op::Eq, &[x, at])
            };
            let tests = xs.iter().zip(at).zip(sorts).map(same).collect_vec();
            let parts = [self.make(Op::And, &tests), self.value(value, sort), result];
            result = self.make(Op::Ite, &parts);
        }
        result
    }

    /// The element at the copy `index` of `array`, which is a value of `sort`.
    pub(super) fn read(&mut self, array: &Value, sort: Sort, index: Term) -> Term {
        let (Value::Array(array), &(SortKind::Array(from, to) | SortKind::Function(from, to))) =
            (array, self.terms.kind(sort))
        else {
            unreachable!("a model gives each term a value of its sort")
        };
        let entries = array.entries().map(|(at, value)| (std::slice::from_ref(at), value));
        let otherwise = match array.rule() {
            Some(rule) => self.by_rule(rule, index).unwrap_or_else(|| self.any(to, &[index])),
            None => self.value(&array.usual(self.terms, to), to),
        };
        self.cases(entries, otherwise, (&[index], &[from]), to)
    }

    fn value(&mut self, value: &Value, sort: Sort) -> Term {
        match (value, self.terms.kind(sort)) {
            (Value::Bool(holds), _) => {
                if *holds {
                    Term::TRUE
                } else {
                    Term::FALSE
                }
            }
            (Value::Number(number), _) => self.solver.terms_mut().number(number.clone(), sort),
            (Value::Element(number), _) => self.solver.terms_mut().integer(i64::from(*number)),
            _ if self.terms.constructed(sort).is_some() => {
                let mut copies = Vec::new();
                for piece in self.terms.spelling(value, sort) {
                    copies.push(match piece {
                        Piece::Leaf(value, sort) => self.value(&value, sort),
                        Piece::Application(op, parts) => {
                            let op = self.operator(op);
                            self.make(op, &parts.iter().map(|&it| copies[it]).collect_vec())
                        }
                    });
                }
                copies[copies.len() - 1]
            }
            (Value::Array(array), &(SortKind::Array(from, to) | SortKind::Function(from, to)))
                if !array.has_rule() =>
            {
                let (copied, usual) =
                    (self.sort(sort), self.value(&array.usual(self.terms, to), to));
                let mut copy = self.make(Op::ConstantArray(copied), &[usual]);
                for (at, element) in array.entries() {
                    let parts = [copy, self.value(at, from), self.value(element, to)];
                    copy = self.make(Op::Store, &parts);
                }
                copy
            }
            (_, &(SortKind::Array(index, _) | SortKind::Function(index, _))) => {
                self.constants.get(&(value.clone(), sort)).copied().unwrap_or_else(|| {
                    let [copied, index] = [sort, index].map(|it| self.sort(it));
                    let terms = self.solver.terms_mut();
                    let [array, i] = [terms.constant("a", copied), terms.variable("i", index)];
                    let sides = [self.make(Op::Select, &[array, i]), self.read(value, sort, i)];
                    let same = self.make(Op::Eq, &sides);
                    let everywhere = self.make(Op::Forall, &[i, same]);
                    self.require(everywhere);
                    self.constants.insert((value.clone(), sort), array);
                    array
                })
            }
            _ => {
                let (copied, terms) = (self.sort(sort), self.solver.terms_mut());
                terms.term_of(value, copied).unwrap_or_else(|| {
                    let entry = self.constants.entry((value.clone(), sort));
                    *entry.or_insert_with(|| terms.constant("v", copied))
                })
            }
        }
    }
}
