//! Evaluating whole terms, quantified ones too. Read [`Walk::run`] first.
//!
//! A quantifier over finite sorts is tried at every tuple of values. Any other has the value that
//! the solver has settled for it, or none. A term with a part that has no value has none itself,
//! unless its other parts decide it.

use rustc_hash::FxHashMap;

use super::{Model, Value, evaluate};
use crate::smt::{Op, Sort, SortKind, Term, Terms};

/// The most tuples that a quantifier is tried at, and the most terms evaluated within all of them.
const TUPLES: u64 = 1 << 16;
const STEPS: u64 = 1 << 22;

/// The terms below some roots, outside any further binder, as they are being evaluated.
struct Frame {
    terms: Vec<Term>,
    next: usize,
    values: FxHashMap<Term, Option<Value>>,
}

/// A quantifier that is being tried.
struct Trial {
    quantifier: Term,
    /// Each variable, with the number of its value and how many it has.
    tuple: Vec<(Term, u32, u32)>,
    /// Has the body had a value at each tuple so far?
    is_sure: bool,
    frame: Frame,
}

pub(super) struct Walk<'a> {
    pub(super) model: &'a Model,
    pub(super) terms: &'a Terms,
    /// The values of the free variables.
    pub(super) given: &'a [(Term, Value)],
}

impl Frame {
    fn new(terms: &Terms, roots: &[Term]) -> Self {
        Self {
            terms: terms.outer_subterms(roots, |_| false),
            next: 0,
            values: FxHashMap::default(),
        }
    }

    fn record(&mut self, value: Option<Value>) {
        self.values.insert(self.terms[self.next], value);
        self.next += 1;
    }
}

impl Trial {
    /// Moves on to the next tuple, if there is one.
    fn advance(&mut self) -> bool {
        self.frame.next = 0;
        self.tuple.iter_mut().any(|(_, number, size)| {
            *number = (*number + 1) % *size;
            *number > 0
        })
    }
}

impl Walk<'_> {
    pub(super) fn run(&self, roots: &[Term]) -> Vec<Option<Value>> {
        let (mut outermost, mut trials) = (Frame::new(self.terms, roots), Vec::<Trial>::new());
        let mut steps = 0;
        loop {
            let frame = trials.last().map_or(&outermost, |trial| &trial.frame);
            let value = match frame.terms.get(frame.next) {
                Some(&term) if self.terms.op(term).is_binder() => {
                    match self.trial(term).filter(|_| steps < STEPS) {
                        Some(trial) => {
                            trials.push(trial);
                            continue;
                        }
                        None => self.settled(term),
                    }
                }
                Some(&term) => self.value(term, frame, &trials),
                None => {
                    let Some(trial) = trials.last_mut() else { break };
                    let Some(value) = self.conclude(trial, steps < STEPS) else { continue };
                    trials.pop();
                    value
                }
            };
            steps += u64::from(!trials.is_empty());
            trials.last_mut().map_or(&mut outermost, |trial| &mut trial.frame).record(value);
        }
        roots.iter().map(|root| outermost.values[root].clone()).collect()
    }

    fn settled(&self, quantifier: Term) -> Option<Value> {
        self.model.settled.get(&quantifier).copied().map(Value::Bool)
    }

    /// The start of trying `quantifier`, if its variables have few values.
    fn trial(&self, quantifier: Term) -> Option<Trial> {
        let (variables, body) =
            self.terms.binder(quantifier).filter(|_| self.terms.op(quantifier) != Op::Choice)?;
        let place = |&variable: &Term| match self.terms.kind(self.terms.sort_of(variable)) {
            _ if !self.terms.is_free_in(variable, body) => Some((variable, 0, 1)),
            SortKind::Bool => Some((variable, 0, 2)),
            SortKind::Declared(..) => {
                Some((variable, 0, self.model.size_of(self.terms.sort_of(variable))?))
            }
            _ => None,
        };
        let tuple: Vec<(Term, u32, u32)> = variables.iter().map(place).collect::<Option<_>>()?;
        let count = tuple.iter().fold(1_u64, |count, it| count.saturating_mul(it.2.into()));
        (count <= TUPLES).then(|| Trial {
            quantifier,
            tuple,
            is_sure: true,
            frame: Frame::new(self.terms, &[body]),
        })
    }

    /// After its body has been evaluated at a tuple: what the quantifier is, or `None` to go on.
    fn conclude(&self, trial: &mut Trial, has_time: bool) -> Option<Option<Value>> {
        let usual = self.terms.op(trial.quantifier) == Op::Forall;
        let body = trial.frame.terms.last().and_then(|body| trial.frame.values[body].clone());
        trial.is_sure &= body.is_some() && has_time;
        match body {
            Some(value) if value.is_true() != usual => Some(Some(value)),
            _ if has_time && trial.advance() => None,
            _ if trial.is_sure => Some(Some(Value::Bool(usual))),
            _ => Some(self.settled(trial.quantifier)),
        }
    }

    fn value(&self, term: Term, frame: &Frame, trials: &[Trial]) -> Option<Value> {
        let parts = self.terms.arguments(term).iter().map(|argument| &frame.values[argument]);
        if let Op::Variable(_) = self.terms.op(term) {
            let tried = trials.iter().rev().flat_map(|trial| &trial.tuple).find(|it| it.0 == term);
            let is_boolean = self.terms.sort_of(term) == Sort::BOOL;
            let tried = tried
                .map(|it| if is_boolean { Value::Bool(it.1 == 1) } else { Value::Element(it.1) });
            return tried.or_else(|| Some(self.given.iter().find(|it| it.0 == term)?.1.clone()));
        }
        match parts.clone().cloned().collect() {
            Some(xs) => Some(evaluate::step(self.model, self.terms, term, xs)),
            None => evaluate::in_part(self.terms.op(term), &parts.cloned().collect::<Vec<_>>()),
        }
    }
}
