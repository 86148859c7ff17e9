//! Each circuit is built on free inputs, and run.

use itertools::Itertools;

use super::{edgy_bits, edgy_float, format, is_long};
use crate::scheme::Random;
use crate::smt::theories::circuit::{Circuit, Wire};
use crate::smt::theories::floats::blast::{from_bits, to_bits};
use crate::smt::theories::floats::circuits::{Builder, MODE_WIDTH};
use crate::smt::theories::floats::semantics::evaluate;
use crate::smt::theories::floats::signature::Operator::*;
use crate::smt::theories::floats::signature::{Format, ROUNDING_MODE, is_mode};
use crate::smt::{BitVector, Op, SortKind, Term, Terms, Value};

/// An application of each core operator to constants of `format`, or that gives it.
pub(super) fn applications(
    terms: &mut Terms,
    format: Format,
    others: &[Format],
    widths: &[u32],
) -> Vec<Term> {
    let (sort, modes) =
        (format.sort(terms).unwrap(), terms.sort_named(ROUNDING_MODE, &[]).unwrap());
    let ([x, y, z], mode) =
        (["x", "y", "z"].map(|it| terms.constant(it, sort)), terms.constant("m", modes));
    let word = |terms: &mut Terms, width| {
        let sort = terms.sort(SortKind::BitVector(width));
        terms.constant("w", sort)
    };
    let ([exponent, precision], mut all) = (format.indices(), Vec::new());
    let classes = [IsNormal, IsSubnormal, IsZero, IsInfinite, IsNan, IsNegative, IsPositive];
    all.extend([Abs, Neg].iter().chain(&classes).map(|it| it.make(terms, &[x])));
    all.extend([Sqrt, RoundToIntegral].map(|it| it.make(terms, &[mode, x])));
    all.extend([Rem, Min, Max, Leq, Lt, Eq].map(|it| it.make(terms, &[x, y])));
    all.extend([Add, Mul, Div].map(|it| it.make(terms, &[mode, x, y])));
    all.extend([Fma.make(terms, &[mode, x, y, z]), terms.make(Op::Eq, &[x, y])]);
    // The reader puts an `ite` round the operator itself.
    let bits = ToIeeeBv.make(terms, &[x]);
    let fields = [1, exponent, precision - 1].map(|width| word(terms, width));
    let whole = word(terms, exponent + precision);
    all.extend([terms.arguments(bits)[1], Fields.make(terms, &fields)]);
    all.push(ToFp.make_indexed(terms, &format.indices(), &[whole]));
    all.extend(others.iter().map(|it| ToFp.make_indexed(terms, &it.indices(), &[mode, x])));
    for &width in widths {
        let integer = word(terms, width);
        all.extend([ToUbv, ToSbv].map(|it| it.make_indexed(terms, &[width], &[mode, x])));
        all.extend(
            [ToFp, ToFpUnsigned]
                .map(|it| it.make_indexed(terms, &format.indices(), &[mode, integer])),
        );
    }
    all
}

fn width(terms: &Terms, term: Term) -> u32 {
    let of_float = Format::of(terms, term).map(|it| it.width() as u32);
    of_float.or(terms.width_of(term)).unwrap_or(MODE_WIDTH as u32)
}

pub(super) fn value(terms: &Terms, term: Term, bits: &BitVector) -> Value {
    match terms.width_of(term) {
        Some(_) => Value::Bits(bits.clone()),
        None => from_bits(Format::of(terms, term), bits),
    }
}

/// Each way to give words to the arguments of `term`.
pub(super) fn every_input(
    terms: &Terms,
    term: Term,
) -> impl Iterator<Item = Vec<BitVector>> + use<> {
    let words = |&it: &Term| {
        let count = if is_mode(terms, it) { 5 } else { 1 << width(terms, it) };
        (0..count).map(|number| BitVector::new(width(terms, it), number)).collect_vec()
    };
    terms.arguments(term).iter().map(words).collect_vec().into_iter().multi_cartesian_product()
}

fn some_input(terms: &Terms, term: Term, random: &mut Random) -> Vec<BitVector> {
    let word = |&it: &Term| match (Format::of(terms, it), terms.width_of(it)) {
        (Some(format), _) => edgy_float(random, format).to_bits(),
        (_, Some(width)) => BitVector::from_bits(edgy_bits(random, width as usize)),
        _ => BitVector::new(MODE_WIDTH as u32, random.below(5) as u128),
    };
    terms.arguments(term).iter().map(word).collect()
}

fn assert_agrees(terms: &Terms, term: Term, inputs: impl Iterator<Item = Vec<BitVector>>) {
    let (mut gates, arguments) = (Circuit::default(), terms.arguments(term));
    let words = arguments
        .iter()
        .map(|&it| (0..width(terms, it)).map(|_| gates.input()).collect_vec())
        .collect_vec();
    let slices: Vec<&[Wire]> = words.iter().map(Vec::as_slice).collect();
    let output = Builder { gates: &mut gates, work: terms.work() }.apply(terms, term, &slices);
    for input in inputs {
        // The inputs are the first gates after the constant.
        let given = input
            .iter()
            .flat_map(|word| (0..word.width()).map(|place| word.bit(place)))
            .collect_vec();
        let valuation = gates.run(|gate| given.get(gate.wrapping_sub(1)).copied());
        let mut found = BitVector::from_bits(output.word.iter().map(|&it| valuation.of(it)));
        let values =
            arguments.iter().zip(&input).map(|(&it, bits)| value(terms, it, bits)).collect_vec();
        let expected = match terms.op(term) {
            Op::Eq => Some(Value::Bool(values[0] == values[1])),
            _ => evaluate(terms, term, &values),
        };
        let format = Format::of(terms, term);
        if format.is_some() {
            found = to_bits(format, &from_bits(format, &found));
        }
        assert_eq!(
            (!valuation.of(output.is_open)).then_some(found),
            expected.map(|it| to_bits(format, &it)),
            "{:?} at {input:?}",
            terms.identifier(terms.op(term))
        );
    }
}

#[test]
fn each_circuit_agrees_with_the_evaluator_on_every_input_of_tiny_formats() {
    let formats = [format(2, 3), format(3, 2), format(2, 2), format(3, 3), format(2, 4)];
    let others = [&formats[..], &[format(3, 4), format(2, 6), format(5, 2), format(4, 5)]].concat();
    for &format in &formats[..if is_long() { formats.len() } else { 2 }] {
        let mut terms = Terms::default();
        for term in applications(&mut terms, format, &others, &[1, 2, 3, 4, 7]) {
            assert_agrees(&terms, term, every_input(&terms, term));
        }
    }
}

#[test]
fn each_circuit_agrees_with_the_evaluator_on_edge_values_of_larger_formats() {
    let formats =
        [format(3, 5), format(5, 11), format(2, 14), format(60, 4), format(8, 24), format(11, 53)];
    let (count, rounds) = if is_long() { (formats.len(), 1000) } else { (4, 300) };
    let mut random = Random::new(1);
    for &format in &formats[..count] {
        let mut terms = Terms::default();
        for term in applications(&mut terms, format, &formats, &[1, 8, 32, 70]) {
            assert_agrees(&terms, term, (0..rounds).map(|_| some_input(&terms, term, &mut random)));
        }
    }
}
