//! Evaluating whole terms, quantified ones too. Read [`Evaluator::run`] first.
//!
//! A quantifier over finite sorts is tried at every tuple of values. Any other has the value that
//! the solver has settled for it, or none. A term with a part that has no value has none itself,
//! unless its other parts decide it. A `lambda` is like a quantifier: over a finite sort it is
//! tabulated. Once the work of a check is exhausted, no term has a value.

use super::calls::Calls;
use super::{Model, operators};
use crate::smt::term::Phase;
use crate::smt::{ArrayValue, Op, Term, Terms, Value};

/// The most tuples that a quantifier is tried at, and the most terms evaluated within all of them.
const TUPLES: u64 = 1 << 16;
const STEPS: u64 = 1 << 22;

/// Terms are sparse if they are fewer than one in so many of those between the first and the last.
const SPARSE: usize = 64;

/// The terms below some roots, outside any further binder, as they are being evaluated.
struct Frame {
    /// In order.
    terms: Vec<Term>,
    /// Of the first so many of those.
    values: Vec<Option<Value>>,
    /// The place of each, by how far its index is above the first's. Empty if they are sparse.
    places: Vec<u32>,
}

/// A quantifier that is being tried.
struct Expansion {
    quantifier: Term,
    /// Each variable, with the number of its value and how many it has.
    tuple: Vec<(Term, u32, u32)>,
    /// Has the body had a value at each tuple so far?
    is_sure: bool,
    /// For a `lambda`, those values.
    table: ArrayValue,
    frame: Frame,
}

#[derive(Clone, Copy)]
pub(super) struct Evaluator<'a> {
    pub(super) model: &'a Model,
    pub(super) terms: &'a Terms,
    /// The values of the free variables.
    pub(super) given: &'a [(Term, Value)],
    pub(super) calls: &'a Calls,
}

impl Frame {
    fn new(terms: &Terms, roots: &[Term]) -> Self {
        let terms = terms.outer_subterms(roots, |_| false);
        let mut places = Vec::new();
        if let [first, .., last] = terms[..]
            && last.index() - first.index() < SPARSE * terms.len()
        {
            places.resize(last.index() - first.index() + 1, 0);
            terms
                .iter()
                .zip(0..)
                .for_each(|(it, place)| places[it.index() - first.index()] = place);
        }
        Self { values: Vec::with_capacity(terms.len()), terms, places }
    }

    /// The value of `term`, which has had its turn.
    fn value(&self, term: Term) -> &Option<Value> {
        match self.places.get(term.index() - self.terms[0].index()) {
            Some(&place) => &self.values[place as usize],
            None => &self.values[self.terms.partition_point(|&it| it < term)],
        }
    }
}

impl Expansion {
    /// Moves on to the next tuple, if there is one.
    fn advance(&mut self) -> bool {
        self.frame.values.clear();
        self.tuple.iter_mut().any(|(_, number, size)| {
            *number = (*number + 1) % *size;
            *number > 0
        })
    }
}

impl Evaluator<'_> {
    pub(super) fn run(&self, roots: &[Term]) -> Vec<Option<Value>> {
        let (mut outermost, mut expansions) =
            (Frame::new(self.terms, roots), Vec::<Expansion>::new());
        let mut steps = 0;
        loop {
            if !self.terms.work().afford(Phase::Evaluation, 1) {
                return vec![None; roots.len()];
            }
            let frame = expansions.last().map_or(&outermost, |expansion| &expansion.frame);
            let value = match frame.terms.get(frame.values.len()) {
                Some(&term) if self.terms.op(term).is_binder() => {
                    match self.expansion(term).filter(|_| steps < STEPS) {
                        Some(expansion) => {
                            expansions.push(expansion);
                            continue;
                        }
                        None => self.settled(term),
                    }
                }
                Some(&term) => self.value(term, frame, &expansions),
                None => {
                    let Some(expansion) = expansions.last_mut() else { break };
                    let Some(value) = self.conclude(expansion, steps < STEPS) else { continue };
                    expansions.pop();
                    value
                }
            };
            steps += u64::from(!expansions.is_empty());
            expansions
                .last_mut()
                .map_or(&mut outermost, |expansion| &mut expansion.frame)
                .values
                .push(value);
        }
        roots.iter().map(|&root| outermost.value(root).clone()).collect()
    }

    fn settled(&self, quantifier: Term) -> Option<Value> {
        self.model.settled.get(&quantifier).cloned()
    }

    /// The start of trying `quantifier`, if its variables have few values.
    fn expansion(&self, quantifier: Term) -> Option<Expansion> {
        let (variables, body) =
            self.terms.binder(quantifier).filter(|_| self.terms.op(quantifier) != Op::Choice)?;
        let is_lambda = self.terms.op(quantifier) == Op::Lambda;
        let place = |&x: &Term| match is_lambda || self.terms.is_free_in(x, body) {
            true => Some((x, 0, self.model.count(self.terms, self.terms.sort_of(x))?)),
            false => Some((x, 0, 1)),
        };
        let tuple: Vec<(Term, u32, u32)> = variables.iter().map(place).collect::<Option<_>>()?;
        let count = tuple.iter().fold(1_u64, |count, it| count.saturating_mul(it.2.into()));
        (count <= TUPLES).then(|| Expansion {
            quantifier,
            tuple,
            is_sure: true,
            table: ArrayValue::default(),
            frame: Frame::new(self.terms, &[body]),
        })
    }

    /// After its body has been evaluated at a tuple: what the quantifier is, or `None` to go on.
    fn conclude(&self, expansion: &mut Expansion, has_time: bool) -> Option<Option<Value>> {
        let usual = self.terms.op(expansion.quantifier) == Op::Forall;
        let body = expansion.frame.values.last().cloned().flatten();
        expansion.is_sure &= body.is_some() && has_time;
        let is_lambda = self.terms.op(expansion.quantifier) == Op::Lambda;
        if let (true, Some(value), (x, number, _)) = (is_lambda, &body, expansion.tuple[0]) {
            let at = self.model.nth(self.terms, self.terms.sort_of(x), number);
            expansion.table.store(at, value.clone());
        }
        match body {
            Some(value) if !is_lambda && value.is_true() != usual => Some(Some(value)),
            _ if has_time && expansion.advance() => None,
            _ if expansion.is_sure && is_lambda => {
                Some(Some(Value::Array(expansion.table.clone())))
            }
            _ if expansion.is_sure => Some(Some(Value::Bool(usual))),
            _ => Some(self.settled(expansion.quantifier)),
        }
    }

    fn value(&self, term: Term, frame: &Frame, expansions: &[Expansion]) -> Option<Value> {
        let parts = self.terms.arguments(term).iter().map(|&argument| frame.value(argument));
        if let Op::Variable(_) = self.terms.op(term) {
            let tried = expansions
                .iter()
                .rev()
                .flat_map(|expansion| &expansion.tuple)
                .find(|it| it.0 == term);
            let tried = tried.map(|it| self.model.nth(self.terms, self.terms.sort_of(term), it.1));
            return tried.or_else(|| Some(self.given.iter().find(|it| it.0 == term)?.1.clone()));
        }
        match parts.clone().cloned().collect() {
            Some(xs) => self.step(term, xs),
            None => operators::in_part(self.terms.op(term), &parts.cloned().collect::<Vec<_>>()),
        }
    }

    /// Does the theory of `term` leave it to each model what it is at the arguments `xs`?
    pub(super) fn is_chosen(&self, term: Term, xs: &[Value]) -> bool {
        let (terms, op) = (self.terms, self.terms.op(term));
        let theory = terms.theory_of_op(op).filter(|_| terms.as_constructor(op).is_none());
        theory.is_some_and(|it| !terms.semantics(it).is_specified(terms, term, xs))
    }

    /// The value of `term`, whose arguments have the values `xs`.
    pub(super) fn step(&self, term: Term, xs: Vec<Value>) -> Option<Value> {
        let op = self.terms.op(term);
        let value = match op {
            Op::Recursive(function) if let Some(guesses) = &self.model.guesses => {
                guesses.get(&(function, xs))?.clone()
            }
            Op::Recursive(function) => self.call((function, xs))?,
            Op::Apply(function) if self.model.has_body(function) => {
                let listed = self.model.listed(function, &xs);
                xs.iter().all(Value::is_plain).then_some(())?;
                listed.cloned().or_else(|| self.call((function, xs)))?
            }
            _ if self.model.abstains && self.is_chosen(term, &xs) => return None,
            Op::Comprehension(template) => Value::Array(self.comprehension(template, xs)?),
            _ if self.terms.has_comprehensions() => self.step_with_rules(term, xs)?,
            _ => operators::step(self.model, self.terms, term, xs),
        };
        self.terms.work().spend(Phase::Evaluation, cost(op, &value));
        Some(value)
    }
}

/// The work of making `value` by `op`, beyond that of any step.
fn cost(op: Op, value: &Value) -> usize {
    match value {
        Value::Array(array) if op == Op::Store => array.entries().size_hint().0,
        _ => value.cost(),
    }
}
