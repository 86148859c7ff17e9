//! Lowering the terms of plug-ins, by their rewriters.

use super::Lowering;
use super::connectives::{and, equal, ite, not};
use super::lower::{Unsupported, all_pairs, is_wide};
use crate::smt::term::TheoryId;
use crate::smt::{Op, Rewritten, Term, Terms};

/// The theory whose operator `term` has, or whose terms it compares or chooses between.
#[inline]
pub(in crate::smt) fn theory_for(terms: &Terms, term: Term) -> Option<TheoryId> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Eq | Op::Distinct | Op::Ite, &[.., last]) => terms.theory_of_sort(terms.sort_of(last)),
        (op, _) => terms.theory_of_op(op),
    }
}

impl Lowering {
    /// The core form of `op` applied to the core terms `xs`, which is the business of `theory`.
    pub(super) fn theory_step(
        &mut self,
        terms: &mut Terms,
        theory: TheoryId,
        (op, xs): (Op, &[Term]),
        may_stop: bool,
    ) -> Result<Term, Unsupported> {
        let mut parts = Vec::new();
        match op {
            Op::Eq => {
                for pair in xs.windows(2) {
                    parts.push(self.rewritten(terms, theory, Op::Eq, pair)?);
                }
            }
            Op::Distinct
                if terms.count_of(terms.sort_of(xs[0])).is_some_and(|it| it < xs.len() as u64) =>
            {
                return Ok(Term::FALSE);
            }
            Op::Distinct if is_wide(terms, xs) => return Ok(terms.make(op, xs)),
            Op::Distinct => {
                for (a, b) in all_pairs(terms, xs, may_stop) {
                    let same = self.rewritten(terms, theory, Op::Eq, &[a, b])?;
                    parts.push(not(terms, same));
                }
            }
            _ => return self.rewritten(terms, theory, op, xs),
        }
        Ok(and(terms, parts))
    }

    /// The recursion follows the theory's rules, since `xs` have been lowered.
    fn rewritten(
        &mut self,
        terms: &mut Terms,
        theory: TheoryId,
        op: Op,
        xs: &[Term],
    ) -> Result<Term, Unsupported> {
        let rewriter = self.rewriters.get(theory);
        match (rewriter.map_or(Rewritten::Unchanged, |it| it.rewrite(terms, op, xs)), op, xs) {
            (Rewritten::Done(term), ..) => Ok(term),
            (Rewritten::Again(term), ..) => self.lower(terms, term),
            (Rewritten::Unsupported(what), ..) => Err(what),
            (Rewritten::Unchanged, Op::Eq, &[a, b]) => Ok(equal(terms, a, b)),
            (Rewritten::Unchanged, Op::Ite, &[test, a, b]) => Ok(ite(terms, test, a, b)),
            (Rewritten::Unchanged, ..) => Ok(terms.make(op, xs)),
        }
    }
}
