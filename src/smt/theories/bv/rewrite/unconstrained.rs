//! Applications that can have any value if some of their arguments are *free*, and the values of
//! those arguments that give a wanted one.

use dashu_int::UBig;

use super::WordBuilder;
use crate::smt::rewrite::{and, not};
use crate::smt::{BitOp, Op, Sort, Term};

impl WordBuilder<'_> {
    /// What may take the place of `op` applied to `xs`, of which at least one is free.
    pub(super) fn stand_in(&mut self, op: Op, xs: &[Term], is_free: &[bool]) -> Option<Term> {
        use BitOp::*;
        let sort = match op {
            Op::Bits(Not | Extract(..) | Add | Sub | Xor) => self.result_sort(op, xs),
            Op::Bits(Concat | And | Or | Mul | Udiv | Urem | Shl | Lshr | Ashr)
                if !is_free.contains(&false) =>
            {
                self.result_sort(op, xs)
            }
            // An equation of single bits is how a bit is read as a formula.
            Op::Eq if self.width(xs[0]) > 1 => Sort::BOOL,
            // Nothing is below the least word, or above the greatest.
            Op::Bits(op @ (Ult | Slt)) => {
                let place = usize::from(!is_free[0]);
                let end = self.extreme(op, self.width(xs[0]), place);
                let is_at_end = self.equal(xs[1 - place], end);
                let parts =
                    vec![self.terms.constant("@free", Sort::BOOL), not(self.terms, is_at_end)];
                return Some(and(self.terms, parts));
            }
            _ => return None,
        };
        Some(self.terms.constant("@free", sort))
    }

    fn result_sort(&mut self, op: Op, xs: &[Term]) -> Sort {
        let term = self.terms.make(op, xs);
        self.terms.sort_of(term)
    }

    /// The word that is best for the argument at `place` of the comparison `op`.
    fn extreme(&mut self, op: BitOp, width: u32, place: usize) -> Term {
        let least = UBig::ONE << (width - u32::from(op == BitOp::Slt)) as usize;
        self.literal(width, least - place)
    }

    /// Arguments in the place of `xs` that give `op` this `value`. They are only evaluated, so they
    /// need not be in the core.
    pub(super) fn unconstrained_arguments(
        &mut self,
        op: Op,
        xs: &[Term],
        is_free: &[bool],
        value: Term,
    ) -> Vec<Term> {
        use BitOp::*;
        let (place, width) = (usize::from(!is_free[0]), self.width(xs[0]));
        let other = xs[if place == 0 { xs.len() - 1 } else { 0 }];
        let solution = match op {
            Op::Bits(Not) => self.plain(Not, &[value]),
            Op::Bits(Xor) => self.plain(Xor, &[value, other]),
            Op::Bits(Add) => self.plain(Sub, &[value, other]),
            Op::Bits(Sub) if place == 0 => self.plain(Add, &[value, other]),
            Op::Bits(Sub) => self.plain(Sub, &[other, value]),
            Op::Bits(Extract(high, low)) => {
                let wide = self.plain(ZeroExtend(width - (high - low + 1)), &[value]);
                self.plain(RotateLeft(low), &[wide])
            }
            Op::Bits(op @ (Ult | Slt)) => {
                let end = self.extreme(op, width, place);
                self.terms.make(Op::Ite, &[value, end, other])
            }
            Op::Eq => {
                let different = self.plain(Not, &[other]);
                self.terms.make(Op::Ite, &[value, other, different])
            }
            Op::Bits(Concat) => return self.cut_like(value, xs),
            Op::Bits(And | Or) => return vec![value, value],
            Op::Bits(Mul | Udiv) => return vec![value, self.literal(width, UBig::ONE)],
            _ => return vec![value, self.zeros(width)],
        };
        let mut arguments = xs.to_vec();
        arguments[place] = solution;
        arguments
    }

    /// The slices of `whole` that are as wide as the `parts`; most significant first.
    fn cut_like(&mut self, whole: Term, parts: &[Term]) -> Vec<Term> {
        let mut end = self.width(whole);
        let slice = |&part: &Term| {
            let high = end - 1;
            end -= self.width(part);
            self.plain(BitOp::Extract(high, end), &[whole])
        };
        parts.iter().map(slice).collect()
    }
}
