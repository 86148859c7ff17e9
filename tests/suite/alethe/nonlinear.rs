//! Nonlinear problems: each refutation has a proof that the checker accepts.

use std::collections::BTreeSet;

use global_search::smt::Options;
use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::SYMBOLS;
use super::produced::proofs;
use crate::common::config;

#[test]
fn each_kind_of_lemma_has_its_proof() {
    let mut rules = BTreeSet::new();
    for formula in [
        "(and (= i 0) (distinct (* i j) 0))",
        "(distinct (* (+ i j) (- i j)) (- (^ i 2) (* j j)))",
        "(and (> j 0) (>= (mod i j) j))",
        "(and (< j 0) (< 0 i) (> (div i j) 0))",
        "(and (<= 0 j 0) (distinct (div i j) (div i 0)))",
        "(and (> y 0) (> x y) (<= (/ x y) 1))",
        "(and (< 0 x y) (>= (* x x x) (* y y y)))",
        "(and (<= 1 i 3) (<= 0.5 x 2) (> (* i x) 6))",
        "(and (or p (= (* i i) i)) (not (or p (= (* i i i) i))))",
        "(< (+ (* x x x x) 2) (* 2 x))",
        "(< (* (- (* x x) 2) (- (* x x) 2) (+ (* x x) 1)) 0)",
        "(= (mod (* i (+ i 1) (+ i 2)) 3) 1)",
        "(and (<= 2 i j 100) (= (* i j) 1009))",
        "(and (forall ((n Int)) (= (P (select A n)) (> (* n n) i))) (< i 0) (not (P (select A j))))",
    ] {
        let found =
            proofs(&format!("{SYMBOLS} (assert {formula}) (check-sat)"), Options::default());
        assert_eq!(found.len(), 1, "{formula}");
        rules.extend(found[0].steps().iter().map(|step| step.rule));
    }
    for rule in ["mult_sign", "mult_bounds", "poly_positive", "div_term", "div_zero"] {
        assert!(rules.contains(rule), "{rule}");
    }
}

#[test]
fn a_long_product_of_sums_is_not_multiplied_out() {
    let sums = (1..=24).map(|k| format!("(+ (div i {k}) (div j {k}) {})", k % 2)).join(" ");
    let problem = format!("{SYMBOLS} (assert (< 0 (* {sums}) 1)) (check-sat)");
    assert_eq!(proofs(&problem, Options::default()).len(), 1);
}

const REACH: i64 = 6;

/// A term, with its value at each point of the box. No divisor is 0.
fn term() -> impl Strategy<Value = (String, Vec<i64>)> {
    let tabled = |text: String, value: &dyn Fn(i64, i64) -> i64| {
        (text, iproduct!(-REACH..=REACH, -REACH..=REACH).map(|(i, j)| value(i, j)).collect_vec())
    };
    let leaf = (-3..6_i64).prop_map(move |it| match it {
        ..-1 => tabled("i".into(), &|i, _| i),
        -1 | 0 => tabled("j".into(), &|_, j| j),
        _ => tabled(it.to_string(), &|_, _| it),
    });
    leaf.prop_recursive(3, 8, 2, |inner| {
        let operators = select(&["*", "*", "*", "+", "-", "div", "mod"][..]);
        (operators, inner.clone(), inner).prop_map(|(op, (a, xs), (b, ys))| {
            let value = |(x, y): (i64, i64)| match op {
                "*" => x * y,
                "+" => x + y,
                "-" => x - y,
                "div" => x.div_euclid(2 * y + 1),
                _ => x.rem_euclid(2 * y + 1),
            };
            let b = if op.len() > 1 { format!("(+ {b} {b} 1)") } else { b };
            (format!("({op} {a} {b})"), xs.into_iter().zip(ys).map(value).collect())
        })
    })
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn bounded_integers_are_refuted_exactly_if_no_point_satisfies_them(
        comparisons in vec((select(&["=", "<", "distinct"][..]), term(), term()), 2..5),
    ) {
        let holds = |point: usize| {
            comparisons.iter().all(|(op, a, b)| match *op {
                "=" => a.1[point] == b.1[point],
                "<" => a.1[point] < b.1[point],
                _ => a.1[point] != b.1[point],
            })
        };
        let has_model = (0..comparisons[0].1.1.len()).any(holds);
        let formulas = comparisons.iter().map(|(op, a, b)| format!("({op} {} {})", a.0, b.0)).join(" ");
        let bounds = format!("(<= (- {REACH}) i {REACH}) (<= (- {REACH}) j {REACH})");
        let problem = format!("{SYMBOLS} (assert (and {bounds} {formulas})) (check-sat)");
        prop_assert_eq!(proofs(&problem, Options::default()).is_empty(), has_model, "{}", formulas);
    }
}
