//! The circuit of each core operator, on words of wires with the least significant first.

use crate::smt::term::Work;
use crate::smt::theories::circuit::{Circuit, Shift, Wire, inverse};
use crate::smt::{BitOp, Op, Term, Terms};

/// The operator and the operands of `term`, if it is for [`binary`]. An equation is `bvcomp`.
pub(super) fn operator(terms: &Terms, term: Term) -> Option<(BitOp, [Term; 2])> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Eq, &[x, y]) => Some((BitOp::Comp, [x, y])),
        (Op::Bits(op), &[x, y]) if op != BitOp::Concat => Some((op, [x, y])),
        _ => None,
    }
}

/// An operator that needs no gate.
pub(super) fn unary(op: BitOp, x: &[Wire]) -> Vec<Wire> {
    match op {
        BitOp::Extract(high, low) => x[low as usize..=high as usize].to_vec(),
        BitOp::SignExtend(count) => [x, &vec![x[x.len() - 1]; count as usize]].concat(),
        BitOp::Not => inverse(x),
        _ => unreachable!("{op} is not in the core"),
    }
}

/// A comparison gives a word of one wire. Once `work` is exhausted, only the width is right.
pub(super) fn binary(
    circuit: &mut Circuit,
    op: BitOp,
    [x, y]: [&[Wire]; 2],
    work: &Work,
) -> Vec<Wire> {
    let pairs = x.iter().copied().zip(y.iter().copied());
    match op {
        BitOp::And => pairs.map(|(a, b)| circuit.and(a, b)).collect(),
        BitOp::Or => pairs.map(|(a, b)| circuit.or(a, b)).collect(),
        BitOp::Xor => pairs.map(|(a, b)| circuit.xor(a, b)).collect(),
        BitOp::Add => circuit.add(x, y, Wire::FALSE).0,
        BitOp::Sub => circuit.add(x, &inverse(y), Wire::TRUE).0,
        BitOp::Mul => circuit.multiply(x, y, work),
        BitOp::Udiv => circuit.divide(x, y, work).0,
        BitOp::Urem => circuit.divide(x, y, work).1,
        BitOp::Shl => circuit.shift(Shift::Left, x, y, work),
        BitOp::Lshr => circuit.shift(Shift::Right, x, y, work),
        BitOp::Ashr => circuit.shift(Shift::Arithmetic, x, y, work),
        BitOp::Comp => vec![circuit.equal(x, y)],
        BitOp::Ult | BitOp::Slt => vec![circuit.less(x, y, op == BitOp::Slt)],
        _ => unreachable!("{op} is not in the core"),
    }
}
