//! Leaving a costly lowering to the next check, since only a check has limits.
//!
//! Most terms are lowered in linear time. A wide `distinct` is not, nor a chain of sums each of
//! which is compared with something.

use super::Lowering;
use super::lower::Unsupported;
use super::theories::theory_for;
use crate::scheme::Limits;
use crate::smt::term::Work;
use crate::smt::{Op, Term, Terms};

/// The work that lowering gets outside a check, and what it gets for each new term.
const BASE: u64 = if cfg!(test) { 100 } else { 100_000 };
const RATE: u64 = if cfg!(test) { 4 } else { 64 };

impl Lowering {
    /// As [`lower`](Self::lower), or `None` if that is costly and will not fail.
    pub(in crate::smt) fn lower_or_postpone(
        &mut self,
        terms: &mut Terms,
        root: Term,
    ) -> Result<Option<Term>, Unsupported> {
        let fresh = self.fresh(terms, root);
        let allowance = Limits::none().work(BASE + RATE * fresh.len() as u64);
        let outer = terms.replace_work(Work::of(&allowance));
        let is_done = self.lower_each(terms, &fresh, true);
        terms.replace_work(outer);
        if is_done? {
            Ok(Some(*self.core(root)))
        } else if self.may_fail(terms, root) {
            self.lower(terms, root).map(Some)
        } else {
            Ok(None)
        }
    }

    /// Could something that is left to lower in `root` be unsupported?
    pub(super) fn may_fail(&self, terms: &Terms, root: Term) -> bool {
        self.fresh(terms, root).into_iter().any(|term| match terms.op(term) {
            Op::Choice | Op::Comprehension(_) => true,
            Op::Recursive(function) => terms.definition(function).is_none(),
            Op::ConstantArray(_) => terms.count_of(terms.index_sort(term)).is_none(),
            op => theory_for(terms, term).is_some_and(|theory| {
                self.rewriters.may_refuse(theory, if op == Op::Distinct { Op::Eq } else { op })
            }),
        })
    }
}
