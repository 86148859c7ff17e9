//! Upper bounds on words, by which their leading bits are known to be 0.
//!
//! Folding constants does not find this: to the gates, each increment of a counter may carry into
//! one more bit, where its bound grows by only one.

use crate::smt::term::TermMap;
use crate::smt::theories::circuit::{Wire, length};
use crate::smt::{BitOp, Op, Term, Terms};

/// A term that is not here may be too large for a bound.
#[derive(Debug, Default)]
pub(super) struct Bounds(TermMap<u64>);

impl Bounds {
    /// Notes the bound of `term`, and clears the wires of its `word` that lie above that.
    pub(super) fn tighten(&mut self, terms: &Terms, term: Term, word: &mut [Wire]) {
        let digits = &word[..length(word)];
        let by_wires = (digits.len() <= 64).then(|| {
            digits.iter().rev().fold(0, |most, &wire| most << 1 | u64::from(wire != Wire::FALSE))
        });
        if let Some(bound) = self.by_arguments(terms, term).into_iter().chain(by_wires).min() {
            word.iter_mut()
                .skip(64 - bound.leading_zeros() as usize)
                .for_each(|it| *it = Wire::FALSE);
            self.0.insert(term, bound);
        }
    }

    /// Wrapping round only makes a sum or a product less.
    fn by_arguments(&self, terms: &Terms, term: Term) -> Option<u64> {
        let of = |term: Term| self.0.get(term).copied();
        match (terms.op(term), terms.arguments(term)) {
            (Op::Ite, &[_, x, y]) => Some(of(x)?.max(of(y)?)),
            (Op::Bits(BitOp::Add), &[x, y]) => of(x)?.checked_add(of(y)?),
            (Op::Bits(BitOp::Mul), &[x, y]) => of(x)?.checked_mul(of(y)?),
            (Op::Bits(BitOp::Urem | BitOp::Lshr), &[x, _]) => of(x),
            (Op::Bits(BitOp::Extract(_, low)), &[x]) => of(x)?.checked_shr(low),
            (Op::Bits(BitOp::Concat), &[zeros, x]) if of(zeros)? == 0 => of(x),
            _ => None,
        }
    }
}
