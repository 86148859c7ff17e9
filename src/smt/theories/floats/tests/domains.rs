//! What the semantics says of its sorts and its partial operators, against the evaluator.

use itertools::Itertools;

use super::circuits::{applications, every_input, value};
use super::format;
use crate::smt::theories::floats::Floats;
use crate::smt::{Model, Op, Semantics, Terms};

#[test]
fn the_formula_for_where_an_operator_is_specified_holds_exactly_there() {
    for format in [format(2, 4), format(3, 2)] {
        let mut terms = Terms::default();
        let mut all = applications(&mut terms, format, &[], &[1, 2, 3, 5]);
        all.retain(|&it| Floats.is_partial(&terms, terms.op(it)));
        assert_eq!(all.len(), 11);
        for term in all {
            let domain = Floats.specified_where(&mut terms, term).unwrap();
            for input in every_input(&terms, term) {
                let (mut model, mut values) = (Model::default(), Vec::new());
                for (&argument, bits) in terms.arguments(term).iter().zip(&input) {
                    let Op::Apply(constant) = terms.op(argument) else { panic!("no constant") };
                    values.push(value(&terms, argument, bits));
                    model.set(constant, Vec::new(), value(&terms, argument, bits));
                }
                let is_specified = Floats.is_specified(&terms, term, &values);
                assert_eq!(model.evaluate(&terms, domain).is_true(), is_specified, "{input:?}");
            }
        }
    }
}

#[test]
fn each_value_has_one_number_and_one_literal() {
    let mut terms = Terms::default();
    let sort = format(2, 3).sort(&mut terms).unwrap();
    let kind = terms.kind(sort).clone();
    // Of the 32 words, 6 are NaN.
    assert_eq!(Floats.count(&kind), Some(27));
    let values = (0..27).map(|it| Floats.nth(&kind, it)).collect_vec();
    assert!(values.iter().all_unique());
    for value in values {
        let literal = Floats.term_of(&mut terms, &value, sort).unwrap();
        assert!(Floats.is_literal(&terms, literal));
        assert_eq!(Model::default().evaluate(&terms, literal), value);
    }
}
