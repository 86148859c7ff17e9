//! Each lemma and relation, on all the words of small widths.

use itertools::iproduct;

use super::relations::{Relation, congruence, product_of_quotient, quotient_of_product};
use super::{Operation, lemmas};
use crate::smt::theories::circuit::{Circuit, Wire, constant};
use crate::smt::{BitOp, BitVector};

const OPERATORS: [BitOp; 3] = [BitOp::Mul, BitOp::Udiv, BitOp::Urem];

fn word(width: u32, number: u32) -> Vec<Wire> {
    constant(&BitVector::new(width, (number % (1 << width)).into()))
}

/// `op` on each two words, with the result of machine arithmetic.
fn table(op: BitOp, width: u32) -> Vec<Operation> {
    let row = |(x, y): (u32, u32)| {
        let result = match op {
            BitOp::Mul => x * y,
            BitOp::Udiv => x.checked_div(y).unwrap_or(u32::MAX),
            _ => x.checked_rem(y).unwrap_or(x),
        };
        Operation { op, x: word(width, x), y: word(width, y), result: word(width, result) }
    };
    iproduct!(0..1 << width, 0..1 << width).map(row).collect()
}

#[test]
fn each_lemma_holds_of_every_right_result_and_refutes_a_wrong_one() {
    let circuit = &mut Circuit::default();
    for op in OPERATORS {
        for (place, lemma) in lemmas::about(op).iter().enumerate() {
            for it in (1..=5).flat_map(|width| table(op, width)) {
                assert_eq!(lemma(circuit, &it), Wire::TRUE, "lemma {place} of {it:?}");
            }
            let mut all = iproduct!(table(op, 3), 0..8)
                .map(|(it, result)| Operation { result: word(3, result), ..it });
            assert!(all.any(|it| lemma(circuit, &it) == Wire::FALSE), "lemma {place} of {op}");
        }
    }
    assert_eq!(circuit.len(), 1, "values make no gates");
}

#[test]
fn each_relation_holds_of_all_right_results() {
    let circuit = &mut Circuit::default();
    let mut check = |relation: Relation, it: &Operation, others: &[&Operation]| {
        let others: Vec<Operation> = others.iter().copied().cloned().collect();
        assert_eq!(relation(circuit, it, &others), Wire::TRUE, "{it:?} with {others:?}");
    };
    for width in 1..=4 {
        let tables = OPERATORS.map(|op| table(op, width));
        for table in tables.iter().filter(|_| width < 4) {
            iproduct!(table, table).for_each(|(it, other)| check(congruence, it, &[other]));
        }
        let [products, quotients, _] = &tables;
        for (product, quotient) in iproduct!(products, quotients) {
            check(product_of_quotient, product, &[quotient]);
            check(quotient_of_product, quotient, &[product]);
            for first in quotients.iter().filter(|_| width < 4 && quotient.x == product.result) {
                check(quotient_of_product, quotient, &[product, first]);
            }
        }
    }
}
