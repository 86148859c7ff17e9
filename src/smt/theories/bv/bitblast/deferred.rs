//! Wide products, quotients and remainders. Read [`Blaster::correct`] first.
//!
//! The result of one is at first a word of free inputs. Only one that a candidate model
//! [needs](ClauseSink::needed) and gets wrong is blasted.

use std::collections::BTreeMap;

use dashu_int::UBig;

use super::Blaster;
use super::operators::binary;
use crate::smt::term::Phase;
use crate::smt::theories::circuit::{Wire, constant, length, unknowns};
use crate::smt::{BitOp, BitVector, ClauseSink, Op, Term};

/// An operator of fewer cells, each about a full adder, is blasted at once.
const CELLS: usize = 256;
/// For each this many cells, an operator is once corrected at a single point before it is blasted.
const CELLS_PER_POINT: usize = 4096;
const POINTS: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Deferred {
    /// The terms that are not blasted yet, each with how many more points it may be corrected at.
    waiting: BTreeMap<Term, usize>,
}

impl Deferred {
    /// Takes `term`, which is `op` of the words `x` and `y`, if it is costly.
    pub(super) fn admit(&mut self, term: Term, op: BitOp, x: &[Wire], y: &[Wire]) -> bool {
        let cells = match op {
            BitOp::Mul => unknowns(x) * unknowns(y),
            BitOp::Udiv | BitOp::Urem => unknowns(x).max(unknowns(y)) * length(y),
            _ => 0,
        };
        if cells >= CELLS {
            self.waiting.insert(term, (cells / CELLS_PER_POINT).min(POINTS));
        }
        cells >= CELLS
    }
}

fn result(op: BitOp, x: &BitVector, y: &BitVector) -> BitVector {
    let (a, b) = (x.number(), y.number());
    let number = match op {
        BitOp::Mul => a * b,
        BitOp::Udiv if b.is_zero() => (UBig::ONE << x.width() as usize) - UBig::ONE,
        BitOp::Udiv => a / b,
        _ if b.is_zero() => a.clone(),
        _ => a % b,
    };
    BitVector::wrapping(x.width(), number)
}

impl Blaster {
    /// Adds clauses against each deferred operator that the valuation gets wrong and needs. `false`
    /// if there is none.
    pub(super) fn correct(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        let terms = sink.terms();
        let fault = |&term: &Term| {
            let (Op::Bits(op), &[x, y]) = (terms.op(term), terms.arguments(term)) else {
                return None;
            };
            terms.work().afford(Phase::Blasting, self.words[term].len()).then_some(())?;
            let (a, b) = (self.word_value(x)?, self.word_value(y)?);
            let right = result(op, &a, &b);
            (self.word_value(term)? != right).then_some((term, op, [x, y], [a, b, right]))
        };
        let mut faults: Vec<_> = self.deferred.waiting.keys().filter_map(fault).collect();
        if !faults.is_empty() {
            let is_needed = sink.needed();
            faults.retain(|fault| is_needed(fault.0));
        }
        for &(term, op, [x, y], ref values) in &faults {
            if sink.work().is_exhausted() {
                break;
            }
            let (circuit, x, y) = (&mut self.circuit, &self.words[x], &self.words[y]);
            let (applies, right) = match self.deferred.waiting.remove(&term) {
                Some(points @ 1..) => {
                    self.deferred.waiting.insert(term, points - 1);
                    let [a, b, right] = values.each_ref().map(constant);
                    (circuit.equal(&[&x[..], y].concat(), &[a, b].concat()), right)
                }
                _ => (Wire::TRUE, binary(circuit, op, [x, y], sink.work())),
            };
            let pairs = self.words[term].iter().copied().zip(right);
            self.atoms.equate(circuit, applies, pairs.filter(|it| !it.0.is_constant()), sink);
        }
        !faults.is_empty()
    }
}
