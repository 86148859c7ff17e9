//! A function given by `define-fun`. It is a macro: a call is its body with the arguments put in.
//!
//! The parameters are fresh constants. A term is greater than its arguments, so one that is older
//! than the parameters cannot depend on them, and is never visited.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::{Function, Term, Terms};

pub(crate) struct Definition {
    /// Has the signature that a call must fit. It never reaches the solver.
    pub(super) function: Function,
    parameters: Vec<Term>,
    body: Term,
    /// The subterms of `body` that have a parameter below them, arguments first.
    open: Vec<Term>,
}

impl Definition {
    pub(super) fn new(terms: &Terms, function: Function, parameters: &[Term], body: Term) -> Self {
        let mut dependent: FxHashSet<Term> = parameters.iter().copied().collect();
        let mut open = terms.subterms(&[body], |term| Some(&term) <= parameters.last());
        open.retain(|&term| {
            terms.arguments(term).iter().any(|argument| dependent.contains(argument))
                && dependent.insert(term)
        });
        Self { function, parameters: parameters.into(), body, open }
    }

    /// How many terms a call can make.
    pub(super) fn size(&self) -> usize {
        self.open.len()
    }

    /// What `call`, an application of `self.function`, stands for.
    pub(super) fn expand(&self, terms: &mut Terms, call: Term) -> Term {
        let given = terms.arguments(call).iter().copied();
        let mut images: FxHashMap<Term, Term> =
            self.parameters.iter().copied().zip(given).collect();
        images.reserve(self.open.len());
        let mut arguments = Vec::new();
        for &term in &self.open {
            arguments.clear();
            arguments
                .extend(terms.arguments(term).iter().map(|old| images.get(old).unwrap_or(old)));
            images.insert(term, terms.make(terms.op(term), &arguments));
        }
        *images.get(&self.body).unwrap_or(&self.body)
    }
}
