//! What a pass works on, and what it may assume.
//!
//! The problem is the conjunction of the *formulas*, which a pass may change, and of any subset of
//! the *frozen* terms, which it may neither change nor take to be true. Those are the tracked
//! assertions and the assumptions, so an unsat core may name any subset of them.
//!
//! A Psi keeps the formulas equivalent, given the definitions that it leaves as a [`ModelConverter`].
//! Each formula that it makes has a [`Justification`].
//!
//! A Xi may add or drop models. Whichever subset of the frozen terms is taken, the problem must
//! keep a model if it had one, and its converters must turn each new model into an old one. So a
//! symmetry must map each frozen term to itself, and an encoding must leave the frozen terms their
//! meaning. A Xi may assume that the search will be given nothing else, that no function has a
//! meaning of its own, that every operator [`is_core`], and that no term is a comprehension. Only
//! `unconstrained` sees a plug-in's terms. No pass sees a problem that has a recursive call.

use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::model_converter::ModelConverter;
use super::{Change, Inference, Justification, Pass, PassStep, Replacement};
use crate::smt::plugin::Subsolvers;
use crate::smt::rewrite::Lowering;
use crate::smt::rewrite::{TermManager, theory_for};
use crate::smt::{Op, Rewriter, Term, Terms};

pub(super) struct Problem<'a> {
    pub(super) terms: &'a mut Terms,
    lowering: &'a mut Lowering,
    /// Core terms, each once. None is `true` or an `and`, and `false` stands alone.
    formulas: Vec<Term>,
    frozen: &'a [Term],
    pub(super) subsolvers: &'a Subsolvers,
    /// Is any term a plug-in's?
    pub(super) has_plugins: bool,
    pub(super) has_stores: bool,
    pub(super) has_numeric_ite: bool,
    /// Atoms that always hold, and were added for arithmetic to know it. They are to stay.
    pub(super) hints: FxHashSet<Term>,
    /// What is left to the pass that is running.
    pub(super) budget: Budget,
    pub(super) steps: Vec<PassStep>,
    /// Oldest first. A model is carried back through them newest first.
    pub(super) converters: Vec<ModelConverter>,
    pub(super) justifications: Vec<Justification>,
    /// Must a Xi, too, give justifications?
    pub(super) is_proving: bool,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        manager: &'a mut TermManager,
        formulas: Vec<Term>,
        frozen: &'a [Term],
        subsolvers: &'a Subsolvers,
    ) -> Self {
        let TermManager { terms, lowering, .. } = manager;
        let (budget, steps, converters, justifications) = Default::default();
        let mut problem = Self {
            terms,
            lowering,
            formulas: Vec::new(),
            frozen,
            has_plugins: false,
            has_stores: false,
            subsolvers,
            has_numeric_ite: false,
            hints: FxHashSet::default(),
            budget,
            steps,
            converters,
            justifications,
            is_proving: false,
        };
        problem.set_formulas(formulas);
        problem
    }

    /// The conjuncts: core terms, each once. None is `true` or an `and`; `false` stands alone.
    pub(super) fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    /// The core terms that the search will be given as they are.
    pub(super) fn frozen(&self) -> &'a [Term] {
        self.frozen
    }

    /// Replaces the formulas by the conjuncts of the core terms `formulas`, in order.
    pub(super) fn set_formulas(&mut self, mut formulas: Vec<Term>) {
        let mut seen = FxHashSet::default();
        self.formulas.clear();
        formulas.reverse();
        while let Some(formula) = formulas.pop() {
            match self.terms.op(formula) {
                Op::False => return self.formulas = vec![Term::FALSE],
                Op::True => {}
                _ if !seen.insert(formula) => {}
                Op::And => formulas.extend(self.terms.arguments(formula).iter().rev()),
                _ => self.formulas.push(formula),
            }
        }
    }

    /// The core term for `op` applied to the core terms `arguments`.
    pub(super) fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        let term = self.terms.make(op, arguments);
        let known = self.lowering.get(term);
        let lower =
            || self.lowering.lower(self.terms, term).expect("a pass builds supported terms");
        known.unwrap_or_else(lower)
    }

    /// The terms, and the plug-ins' rewriters.
    pub(super) fn rewriters(
        &mut self,
    ) -> (&mut Terms, impl Iterator<Item = &mut Box<dyn Rewriter>>) {
        (self.terms, self.lowering.rewriters.iter_mut())
    }

    /// The terms, and the rewriter that is for the head of `term`.
    pub(super) fn rewriter_for(&mut self, term: Term) -> Option<(&mut Terms, &mut dyn Rewriter)> {
        let rewriter = self.lowering.rewriters.get(theory_for(self.terms, term)?)?;
        Some((self.terms, rewriter))
    }

    /// Notes, for proofs, that `conclusion` follows from the known formulas `premises`.
    pub(super) fn infer(&mut self, premises: Vec<Term>, conclusion: Term) {
        self.justifications.push(Justification::Inferred(Inference { premises, conclusion }));
    }

    /// Replaces the formulas by `formulas`, which `replacement` made of them, and notes it.
    pub(super) fn replace(&mut self, mut replacement: Replacement, formulas: Vec<Term>) {
        let pairs = self.formulas.iter().map(|&old| [old, replacement.images.of(old)]);
        replacement.formulas = pairs.filter(|[old, new]| old != new).collect();
        self.justifications.push(Justification::Substituted(Box::new(replacement)));
        self.set_formulas(formulas);
    }

    /// Notes a step. A pass that changes the formulas must note at least one.
    pub(super) fn log(&mut self, pass: Pass, change: Change, reason: &'static str, of: Vec<Term>) {
        self.steps.push(PassStep { pass, change, reason, because: of });
    }
}

/// Do the passes know the operator of `term`? A term with any other is opaque: they do not look into it or change it.
pub(super) fn is_core(terms: &Terms, term: Term) -> bool {
    use Op::{Add, And, Apply, Div, Eq, False, Ge, Ite, Le, Mul, Not, Number, Select, Store};
    use Op::{Divide, Mod, Sub, ToInt, ToReal, True};
    let op = terms.op(term);
    matches!(op, True | False | Not | And | Ite | Eq | Apply(_) | Select | Store)
        || matches!(op, Number | Add | Sub | Mul | Div | Mod | Divide | ToInt | ToReal | Le | Ge)
        || matches!(op, Op::ConstantArray(_) | Op::Comprehension(_))
        || terms.theory_of_op(op).is_some()
}
