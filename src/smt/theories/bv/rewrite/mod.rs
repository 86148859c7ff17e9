//! Word-level rewriting: each bit-vector term becomes an equal one in a small core, simplified as
//! it is built. Read `derived.rs` first.
//!
//! The core has literals, `concat`, `extract`, `sign_extend`, `bvnot`, `bvand`, `bvor`, `bvxor`,
//! `bvadd`, `bvsub`, `bvmul`, `bvudiv`, `bvurem`, the three shifts, `bvult`, `bvslt`, `=` and `ite`.
//! All but `concat` take a fixed number of arguments. The result of an operation on single bits is
//! `(ite p #b1 #b0)`, so that it joins the Boolean structure.
//!
//! A rule looks only a fixed depth into its arguments, and brings in no constant that they lack.
//!
//! | part | rewrites |
//! |---|---|
//! | `derived` | each operator of SMT-LIB to those of the core |
//! | `slices` | `concat`, `extract`, extensions and shifts |
//! | `bitwise` | `bvnot`, `bvand`, `bvor`, `bvxor` and `ite` |
//! | `arithmetic`, with `polynomial` | sums, products and quotients |
//! | `choices` | products over `ite` |
//! | `relations` | equations and comparisons |
//! | `inversion` | nothing; it solves an application for an argument |
//! | `splitting` | constants that are only read in slices |
//! | `unconstrained` | applications that can have any value |

mod arithmetic;
mod bitwise;
mod choices;
mod derived;
mod inversion;
mod polynomial;
mod relations;
mod slices;
mod splitting;
mod unconstrained;

use std::sync::Arc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use crate::smt::{BitOp, BitVector, Op, Rewriter, Rewritten, Term, Terms};
use polynomial::Polynomial;

/// The polynomials of the sums and products so far, and the first term that had each.
#[derive(Clone, Debug, Default)]
pub(super) struct Forms {
    of_term: FxHashMap<Term, Arc<Polynomial>>,
    first: FxHashMap<Arc<Polynomial>, Term>,
    /// Likewise, by the polynomial with its `ite` terms opened.
    first_expanded: FxHashMap<Polynomial, Term>,
}

impl Rewriter for Forms {
    fn rewrite(&mut self, terms: &mut Terms, op: Op, arguments: &[Term]) -> Rewritten {
        let mut words = WordBuilder::new(terms, self);
        match (op, arguments) {
            (Op::Bits(op), _) => {
                words.apply(op, arguments).map_or_else(Rewritten::Unsupported, Rewritten::Done)
            }
            (Op::Eq, &[x, y]) => Rewritten::Done(words.equal(x, y)),
            (Op::Ite, &[test, x, y]) => Rewritten::Done(words.ite(test, x, y)),
            _ => Rewritten::Unchanged,
        }
    }

    fn clone_box(&self) -> Box<dyn Rewriter> {
        Box::new(self.clone())
    }

    fn may_refuse(&self, op: Op) -> bool {
        matches!(op, Op::Bits(BitOp::Umulo | BitOp::Smulo))
    }

    fn solve(
        &mut self,
        terms: &mut Terms,
        atom: Term,
        value: bool,
        is_free: &dyn Fn(&Terms, Term) -> bool,
    ) -> Option<(Term, Term)> {
        WordBuilder::new(terms, self).solve((atom, value), is_free)
    }

    fn solve_argument(
        &mut self,
        terms: &mut Terms,
        at: (Term, usize),
        target: Term,
    ) -> Option<Term> {
        inversion::invert(terms, at, target)
    }

    fn split(
        &mut self,
        terms: &mut Terms,
        all: &[Term],
        is_free: &dyn Fn(&Terms, Term) -> bool,
    ) -> Vec<(Term, Term)> {
        splitting::definitions(terms, all, is_free)
    }

    fn unconstrained(
        &mut self,
        terms: &mut Terms,
        op: Op,
        arguments: &[Term],
        is_free: &[bool],
    ) -> Option<Term> {
        WordBuilder::new(terms, self).stand_in(op, arguments, is_free)
    }

    fn unconstrained_arguments(
        &mut self,
        terms: &mut Terms,
        op: Op,
        arguments: &[Term],
        is_free: &[bool],
        value: Term,
    ) -> Vec<Term> {
        WordBuilder::new(terms, self).unconstrained_arguments(op, arguments, is_free, value)
    }
}

/// Builds core terms from core terms.
struct WordBuilder<'a> {
    terms: &'a mut Terms,
    forms: &'a mut Forms,
}

fn ones(width: u32) -> UBig {
    (UBig::ONE << width as usize) - UBig::ONE
}

impl<'a> WordBuilder<'a> {
    fn new(terms: &'a mut Terms, forms: &'a mut Forms) -> Self {
        Self { terms, forms }
    }

    fn width(&self, term: Term) -> u32 {
        self.terms.width_of(term).expect("a bit-vector")
    }

    fn number(&self, term: Term) -> Option<&UBig> {
        self.terms.bits_of(term).map(BitVector::number)
    }

    fn literal(&mut self, width: u32, number: UBig) -> Term {
        self.terms.bit_vector(BitVector::wrapping(width, number))
    }

    fn zeros(&mut self, width: u32) -> Term {
        self.literal(width, UBig::ZERO)
    }

    /// The value of every bit of `term`, if it is a literal whose bits are all alike.
    fn uniform(&self, term: Term) -> Option<bool> {
        let number = self.number(term)?;
        (number.is_zero() || *number == ones(self.width(term))).then(|| !number.is_zero())
    }

    /// `op` applied to `arguments`, as it stands.
    fn plain(&mut self, op: BitOp, arguments: &[Term]) -> Term {
        self.terms.make(Op::Bits(op), arguments)
    }

    /// The arguments of `term`, if it is an application of `op` to that many.
    fn parts<const N: usize>(&self, op: Op, term: Term) -> Option<[Term; N]> {
        self.terms.arguments(term).try_into().ok().filter(|_| self.terms.op(term) == op)
    }
}
