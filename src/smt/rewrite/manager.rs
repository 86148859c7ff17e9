//! What outlives a search: the terms, and their core forms.

use rustc_hash::FxHashSet;

use crate::smt::rewrite::Lowering;
use crate::smt::{Rewriter, Term, Terms};

#[derive(Clone, Debug)]
pub(in crate::smt) struct TermManager {
    pub(in crate::smt) terms: Terms,
    pub(in crate::smt) lowering: Lowering,
}

/// One that knows no theory, to leave in the place of another.
impl Default for TermManager {
    fn default() -> Self {
        Self::new(Terms::bare(), Vec::new())
    }
}

impl TermManager {
    /// `rewriters` are by theory.
    pub(in crate::smt) fn new(terms: Terms, rewriters: Vec<Option<Box<dyn Rewriter>>>) -> Self {
        let mut lowering = Lowering::default();
        lowering.rewriters.0 = rewriters;
        Self { terms, lowering }
    }

    /// The arguments of the core `term`. A quantified formula keeps its body as it was written, and
    /// has the core form of that as its one part.
    #[inline]
    pub(in crate::smt) fn parts(&self, term: Term) -> &[Term] {
        match self.terms.binder(term) {
            Some((_, body)) => std::slice::from_ref(self.lowering.core(body)),
            None => self.terms.arguments(term),
        }
    }

    /// The core term `root` and all below it by way of [`parts`](Self::parts), each after its own.
    pub(in crate::smt) fn below(&self, root: Term) -> Vec<Term> {
        self.below_all(&[root])
    }

    /// [`below`](Self::below), for several `roots`.
    pub(in crate::smt) fn below_all(&self, roots: &[Term]) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = roots.iter().map(|&root| (root, false)).collect();
        while let Some((term, is_opened)) = pending.pop() {
            if is_opened {
                found.push(term);
            } else if seen.insert(term) {
                pending.push((term, true));
                pending.extend(self.parts(term).iter().rev().map(|&part| (part, false)));
            }
        }
        found
    }
}
