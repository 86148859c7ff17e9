//! Bounds on integers with two values become clauses with the same models.

use global_search::smt::Pass;
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::scripts::{constants, preprocessed, replies};

/// The lesser value of each unknown.
const LOWS: [i64; 8] = [0, 0, 0, 0, -1, 3, -7, 0];

/// Multiples of unknowns, and what their sum is at most.
type Row = (Vec<(usize, i64)>, i64);

fn numeral(number: i64) -> String {
    if number < 0 { format!("(- {})", -number) } else { number.to_string() }
}

fn sum(summands: &[(usize, i64)], values: &[i64]) -> i64 {
    summands.iter().map(|&(unknown, factor)| factor * values[unknown]).sum()
}

fn assignments() -> impl Iterator<Item = Vec<i64>> {
    LOWS.iter().map(|&low| low..=low + 1).multi_cartesian_product()
}

/// Rows that every assignment keeps, and then `tight` that only some do.
fn rows(seed: u8, tight: usize) -> Vec<Row> {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let row = |place| {
        let (first, count) = (random.random_range(0..LOWS.len()), random.random_range(2..4));
        let mut factor = || random.random_range(1..6) * [-1, 1][random.random_range(0..2)];
        let summands = (0..count).map(|step| ((first + 3 * step) % 8, factor())).collect_vec();
        let most = assignments().map(|values| sum(&summands, &values)).max().unwrap();
        let room = if place < 1200 { 0..20 } else { -3..0 };
        (summands, most + random.random_range(room))
    };
    (0..1200 + tight).map(row).collect()
}

fn problem(rows: &[Row]) -> String {
    let mut text = constants("x0 x1 x2 x3 x4 x5 x6 x7", "Int");
    for (unknown, low) in LOWS.into_iter().enumerate() {
        text += &format!("(assert (< {} x{unknown} {}))", numeral(low - 1), numeral(low + 2));
    }
    for (summands, most) in rows {
        let products = summands.iter().map(|&(x, k)| format!("(* {} x{x})", numeral(k))).join(" ");
        text += &format!("(assert (<= (+ {products}) {}))", numeral(*most));
    }
    text
}

#[test]
fn the_clauses_have_just_the_models_of_the_rows() {
    for seed in 0..3 {
        let rows = rows(seed, 3);
        let mut script = preprocessed(&[Pass::Binaries], &problem(&rows));
        assert!(!script.contains("(+"), "{script}");
        script.truncate(script.find("(check-sat)").unwrap());
        let mut expected = Vec::new();
        for values in assignments() {
            let equation = |(x, &value)| format!("(= x{x} {})", numeral(value));
            let equations = values.iter().enumerate().map(equation).join(" ");
            script += &format!("(check-sat-assuming ({equations}))");
            let is_model = rows.iter().all(|(summands, most)| sum(summands, &values) <= *most);
            expected.push(if is_model { "sat" } else { "unsat" });
        }
        assert!(!expected.iter().all_equal());
        assert_eq!(replies(&[], &script), expected.join(" "));
    }
}

#[test]
fn a_refutation_of_the_clauses_is_one_of_the_rows() {
    let script = problem(&rows(0, 40)) + "(check-sat)";
    assert_eq!(crate::alethe::proofs(&script, Default::default()).len(), 1);
}

#[test]
fn a_few_rows_stay() {
    assert!(preprocessed(&[Pass::Binaries], &problem(&rows(0, 4)[1000..])).contains("(+"));
}
