//! Each operator agrees with machine arithmetic: on all inputs of widths 1 to 4, and on random ones
//! around the sizes of machine words.

use global_search::scheme::Limits;
use global_search::smt::{
    Answer, BitOp, BitVector, Model, Op, Solver, SortKind, Term, Terms, Value,
};
use itertools::{Itertools, iproduct};

use super::machine::{self, ARITHMETIC, PREDICATES, mask};
use super::stage::{chance, number};
use super::without_passes;

/// An operator at one width, with some operands and the value for each.
struct Table {
    op: Op,
    width: u32,
    rows: Vec<(Vec<BitVector>, Value)>,
}

/// With `count` random rows for each operator at each of the large widths.
fn tables(count: usize) -> Vec<Table> {
    use BitOp::*;
    let (mut tables, mut random) = (Vec::new(), chance(0));
    for width in [1, 2, 3, 4, 63, 64, 65, 128] {
        let places = if width <= 4 { (0..width).collect() } else { vec![0, 31, 62, width - 1] };
        let slices = iproduct!(&places, &places).filter(|(high, low)| high >= low);
        let unary = (places.iter().copied().chain([width, width + 1]).map(|it| it.min(128)))
            .flat_map(|it| [ZeroExtend(it), SignExtend(it), RotateLeft(it), RotateRight(it)])
            .chain(slices.map(|(&high, &low)| Extract(high, low)))
            .chain([Not, Neg, Nego, Repeat(1), Repeat(3), RotateLeft(300), RotateRight(301)]);
        let binary = ARITHMETIC.into_iter().chain(PREDICATES).chain([Concat, Comp]);
        for (op, arity) in unary.map(|op| (op, 1)).chain(binary.map(|op| (op, 2))) {
            let inputs: Vec<Vec<u128>> = match width {
                ..=4 => (0..arity).map(|_| 0..=mask(width)).multi_cartesian_product().collect(),
                _ => (0..count)
                    .map(|_| (0..arity).map(|_| number(&mut random, width)).collect())
                    .collect(),
            };
            let row = |xs: Vec<u128>| {
                let value = match xs[..] {
                    [x, y] => machine::binary(op, width, x, y),
                    _ => machine::unary(op, width, xs[0]),
                };
                (xs.into_iter().map(|x| BitVector::new(width, x)).collect(), value)
            };
            tables.push(Table {
                op: Op::Bits(op),
                width,
                rows: inputs.into_iter().map(row).collect(),
            });
        }
    }
    tables
}

fn literals(terms: &mut Terms, values: &[BitVector]) -> Vec<Term> {
    values.iter().map(|value| terms.bit_vector(value.clone())).collect()
}

/// That `term` has `value`, and that it has not.
fn claims(terms: &mut Terms, term: Term, value: &Value) -> [Term; 2] {
    let literal = match value {
        Value::Bits(bits) => terms.bit_vector(bits.clone()),
        _ if value.is_true() => Term::TRUE,
        _ => Term::FALSE,
    };
    [Op::Eq, Op::Distinct].map(|op| terms.apply(op, &[term, literal]).unwrap())
}

#[test]
fn the_evaluator_agrees_with_machine_arithmetic() {
    let mut terms = Terms::default();
    for Table { op, rows, .. } in tables(60) {
        for (operands, value) in rows {
            let arguments = literals(&mut terms, &operands);
            let term = terms.apply(op, &arguments).unwrap();
            assert_eq!(Model::default().evaluate(&terms, term), value, "{op:?} {operands:?}");
        }
    }
}

#[test]
fn the_rewriter_agrees_with_machine_arithmetic() {
    let mut solver = Solver::new(without_passes());
    for Table { op, rows, .. } in tables(60) {
        for (operands, value) in rows {
            let arguments = literals(solver.terms_mut(), &operands);
            let term = solver.terms_mut().apply(op, &arguments).unwrap();
            let left = claims(solver.terms_mut(), term, &value)
                .map(|claim| solver.preprocess(&[claim]).unwrap().formulas().to_vec());
            assert_eq!(left, [vec![], vec![Term::FALSE]], "{op:?} {operands:?}");
        }
    }
}

/// The operands are constants that assumptions fix, which nothing folds; but the one at the place
/// `folded` is a literal.
fn blast(Table { op, width, rows }: &Table, folded: Option<usize>) {
    let groups = rows.iter().into_group_map_by(|row| folded.map(|place| &row.0[place]));
    for rows in groups.into_values() {
        let mut solver = Solver::new(without_passes());
        let sort = solver.terms_mut().sort(SortKind::BitVector(*width));
        let unknowns = ["x", "y"].map(|name| solver.terms_mut().constant(name, sort));
        for (operands, value) in rows {
            let terms = solver.terms_mut();
            let (mut arguments, mut assumed) = (literals(terms, operands), Vec::new());
            for place in (0..arguments.len()).filter(|&place| Some(place) != folded) {
                assumed.push(terms.apply(Op::Eq, &[unknowns[place], arguments[place]]).unwrap());
                arguments[place] = unknowns[place];
            }
            let term = terms.apply(*op, &arguments).unwrap();
            let answers = claims(terms, term, value).map(|claim| {
                solver.check(&[&assumed[..], &[claim]].concat(), &Limits::none()).unwrap()
            });
            assert_eq!(answers, [Answer::Sat, Answer::Unsat], "{op:?} {operands:?} {folded:?}");
        }
    }
}

#[test]
fn the_blaster_agrees_with_machine_arithmetic() {
    tables(8).iter().for_each(|table| blast(table, None));
}

#[test]
fn the_blaster_agrees_with_machine_arithmetic_where_one_operand_is_a_literal() {
    for table in tables(2).iter().filter(|table| table.rows[0].0.len() == 2) {
        (0..2).for_each(|place| blast(table, Some(place)));
    }
}
