//! Facts that relate a product or a division to others. Read `broken` first.
//!
//! Each has as its premise that some operands are equal. So the others are found by their values in
//! the candidate model, however they are written. Programs test a product for overflow by dividing
//! it again, and circuits make little of that.

use super::Operation;
use super::lemmas::{are_within, at_most_if, equal_if};
use crate::smt::theories::circuit::{Circuit, Wire, inverse};
use crate::smt::{BitOp, Term};

/// The wire that says a fact about an operation and some others.
pub(in super::super) type Relation = fn(&mut Circuit, &Operation, &[Operation]) -> Wire;

/// A relation that the values of `it` break, and with which of `all`.
pub(in super::super) fn broken(
    circuit: &mut Circuit,
    it: &Operation,
    all: &[(Term, Operation)],
) -> Option<(Relation, Vec<Term>)> {
    let mut attempt = |relation: Relation, others: &[&(Term, Operation)]| {
        let (terms, values): (_, Vec<_>) = others.iter().copied().cloned().unzip();
        (relation(circuit, it, &values) == Wire::FALSE).then_some((relation, terms))
    };
    // A factor of 0 or 1 is the business of the lemmas.
    let is_telling = |x: &[Wire]| x[1..].contains(&Wire::TRUE);
    if !is_telling(&it.x) || !is_telling(&it.y) {
        return None;
    }
    let quotient_for = |product: &Operation| {
        all.iter().find(|(_, it)| it.op == BitOp::Udiv && product.has_operands(&it.y, &it.result))
    };
    let related = all.iter().find_map(|entry @ (_, other)| match (it.op, other.op) {
        _ if it.op == other.op && it.has_operands(&other.x, &other.y) => {
            (it.result != other.result).then(|| attempt(congruence, &[entry]))?
        }
        (BitOp::Udiv, BitOp::Mul)
            if it.x == other.result && [&other.x, &other.y].contains(&&it.y) =>
        {
            attempt(quotient_of_product, &[entry])
                .or_else(|| attempt(quotient_of_product, &[entry, quotient_for(other)?]))
        }
        _ => None,
    });
    related.or_else(|| {
        let quotient = (it.op == BitOp::Mul).then(|| quotient_for(it))??;
        attempt(product_of_quotient, &[quotient])
    })
}

impl Operation {
    /// Are these its very wires, in either order if it is a product?
    fn has_operands(&self, x: &[Wire], y: &[Wire]) -> bool {
        self.x == x && self.y == y || self.op == BitOp::Mul && self.x == y && self.y == x
    }

    /// The wire that says the same of their values.
    fn operands_equal(&self, circuit: &mut Circuit, x: &[Wire], y: &[Wire]) -> Wire {
        let own = [&self.x[..], &self.y].concat();
        let orders = [[x, y], [y, x]].into_iter().take(1 + usize::from(self.op == BitOp::Mul));
        let cases: Vec<Wire> = orders.map(|it| circuit.equal(&own, &it.concat())).collect();
        circuit.any(&cases)
    }
}

/// Equal operands give equal results.
pub(super) fn congruence(circuit: &mut Circuit, it: &Operation, others: &[Operation]) -> Wire {
    let applies = it.operands_equal(circuit, &others[0].x, &others[0].y);
    equal_if(circuit, applies, &it.result, &others[0].result)
}

/// `(a / b) · b` is at most `a`, and unless `b` is 0, is less than `b` short of it.
pub(super) fn product_of_quotient(
    circuit: &mut Circuit,
    it: &Operation,
    others: &[Operation],
) -> Wire {
    let Operation { x: a, y: b, result: quotient, .. } = &others[0];
    let (rest, fits) = circuit.add(a, &inverse(&it.result), Wire::TRUE);
    let is_near = circuit.less(&rest, b, false);
    let cases =
        [!it.operands_equal(circuit, quotient, b), !circuit.any(b), circuit.and(fits, is_near)];
    circuit.any(&cases)
}

/// Unless `a` is 0, `(a · b) / a` is at most `b`. It is `b` if the product cannot overflow, and less if
/// it must. It cannot if its factors are short, or are the divisor and the result of a second of
/// `others`.
pub(super) fn quotient_of_product(
    circuit: &mut Circuit,
    it: &Operation,
    others: &[Operation],
) -> Wire {
    let (product @ Operation { x, y, .. }, width) = (&others[0], it.x.len());
    let fits = match others.get(1) {
        Some(quotient) => product.operands_equal(circuit, &quotient.y, &quotient.result),
        None => are_within(circuit, x, y, width),
    };
    let overflows = !are_within(circuit, x, y, width + 1);
    let parts = [[x, y], [y, x]].map(|[a, b]| {
        let premises =
            [circuit.equal(&it.x, &product.result), circuit.equal(&it.y, a), circuit.any(a)];
        let (applies, is_exact) = (circuit.all(&premises), circuit.equal(&it.result, b));
        let is_right = circuit.ite(is_exact, !overflows, !fits);
        [at_most_if(circuit, applies, &it.result, b), circuit.or(!applies, is_right)]
    });
    circuit.all(parts.as_flattened())
}
