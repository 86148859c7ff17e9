//! What a plug-in may do to its terms before the search.

use std::fmt;

use crate::smt::term::TheoryId;
use crate::smt::{Op, Term, Terms};

/// What a [`Rewriter`] makes of an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rewritten {
    /// It stays as it is.
    Unchanged,
    /// It equals this term, which is to be rewritten in its turn. That must come to an end.
    Again(Term),
    /// It equals this term, which is final. All that is new in it is the theory's operators and
    /// literals, `not`, `and`, `ite`, and `=` of two arguments.
    Done(Term),
    /// It has this in it, which the theory's solver cannot decide.
    Unsupported(&'static str),
}

/// Simplifies the terms of one theory. It lasts as long as the terms do.
pub trait Rewriter: Send {
    /// `op` applied to `arguments`, which have been rewritten. It is the theory's own operator, an
    /// equation between two terms of one of its sorts, or an `ite` of such terms.
    fn rewrite(&mut self, terms: &mut Terms, op: Op, arguments: &[Term]) -> Rewritten;

    /// A copy, for a copy of the terms.
    fn clone_box(&self) -> Box<dyn Rewriter>;

    /// May [`rewrite`](Self::rewrite) come to [`Rewritten::Unsupported`] for `op`? If so, it is
    /// called when a formula is asserted, even if that takes long and no limit is in force.
    fn may_refuse(&self, _op: Op) -> bool {
        true
    }

    /// For the elimination of constants: one for which `is_free` holds, and a term, final as in
    /// [`Rewritten::Done`], that it equals exactly if `atom` has `value`.
    fn solve(
        &mut self,
        _terms: &mut Terms,
        _atom: Term,
        _value: bool,
        _is_free: &dyn Fn(&Terms, Term) -> bool,
    ) -> Option<(Term, Term)> {
        None
    }

    /// Likewise: constants for which `is_free` holds, each with a term to take its place. That is
    /// made of new constants, and can have any value. `all` are the terms of the problem.
    fn split(
        &mut self,
        _terms: &mut Terms,
        _all: &[Term],
        _is_free: &dyn Fn(&Terms, Term) -> bool,
    ) -> Vec<(Term, Term)> {
        Vec::new()
    }

    /// For instances of quantified formulas: a term for the argument of an application at a place,
    /// from 0, with which the application equals `target` if it can. The application is of the
    /// theory's operator, or is an equation that is to be `false`. A wrong term only costs time.
    fn solve_argument(
        &mut self,
        _terms: &mut Terms,
        _at: (Term, usize),
        _target: Term,
    ) -> Option<Term> {
        None
    }

    /// For [`Pass::Unconstrained`](crate::smt::Pass::Unconstrained): a final term, with a new constant
    /// in it, that can have just the values that `op` applied to `arguments` can. `op` is the theory's
    /// own or an equation. Each argument for which `is_free` holds, and there is one, is a constant
    /// that nothing else uses. The term has none in it that
    /// [`unconstrained_arguments`](Self::unconstrained_arguments) replaces.
    fn unconstrained(
        &mut self,
        _terms: &mut Terms,
        _op: Op,
        _arguments: &[Term],
        _is_free: &[bool],
    ) -> Option<Term> {
        None
    }

    /// Where [`unconstrained`](Self::unconstrained) gave a term: arguments that give `op` its `value`.
    /// They differ from `arguments` only in free ones, and have none in them that is replaced.
    fn unconstrained_arguments(
        &mut self,
        _terms: &mut Terms,
        _op: Op,
        arguments: &[Term],
        _is_free: &[bool],
        _value: Term,
    ) -> Vec<Term> {
        arguments.to_vec()
    }
}

/// The rewriter of each theory that has one.
#[derive(Default)]
pub(in crate::smt) struct Rewriters(pub(super) Vec<Option<Box<dyn Rewriter>>>);

impl Rewriters {
    #[inline]
    pub(in crate::smt) fn get(&mut self, theory: TheoryId) -> Option<&mut dyn Rewriter> {
        Some(&mut **self.0.get_mut(theory.index())?.as_mut()?)
    }

    pub(in crate::smt) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Box<dyn Rewriter>> {
        self.0.iter_mut().flatten()
    }

    pub(super) fn may_refuse(&self, theory: TheoryId, op: Op) -> bool {
        self.0[theory.index()].as_ref().is_some_and(|rewriter| rewriter.may_refuse(op))
    }
}

impl Clone for Rewriters {
    fn clone(&self) -> Self {
        Self(self.0.iter().map(|it| it.as_ref().map(|rewriter| rewriter.clone_box())).collect())
    }
}

impl fmt::Debug for Rewriters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rewriters").finish_non_exhaustive()
    }
}
