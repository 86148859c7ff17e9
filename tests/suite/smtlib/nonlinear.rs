//! Products of unknowns, division by one, and powers.

use super::{outline, replies};

const PRELUDE: &str = "(set-option :rlimit 50000000) (set-option :produce-models true)
    (declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const n Int)
    (declare-const x Real) (declare-const y Real) (declare-const p Bool) (declare-fun f (Int) Int)";

fn run(commands: &str) -> String {
    outline(format!("{PRELUDE} {commands}"))
}

#[test]
fn facts_that_verifiers_need_are_proved() {
    for claim in [
        "(=> (= i 0) (= (* i j) 0))",
        "(=> (> j 0) (< (mod i j) j))",
        "(=> (and (<= i j) (<= 0 k)) (<= (* i k) (* k j)))",
        "(=> (and (<= 0 i j) (<= 0 k n)) (<= (* i k) (* j n)))",
        "(=> (and (<= 0 i) (< i n) (<= 0 j) (< j k)) (< (+ (* i k) j) (* n k)))",
        "(=> (> j 0) (= (div (* i j) j) i))",
        "(=> (and (> k 0) (<= i j)) (<= (div i k) (div j k)))",
        "(=> (and (or p (= i (+ j k))) (or p (= k (* 2 n))) (not p)) (= (* i i) (* i (+ j n n))))",
        "(=> (= (f i) (* j k)) (= (* n (f i)) (* j (* k n))))",
        "(= (mod (* i (+ i 1)) 2) 0)",
        "(>= (+ (* x x) (* y y)) 0)",
        "(=> (distinct y 0) (= (* (/ x y) y) x))",
        "(=> (forall ((m Int)) (= (f m) (* m m))) (= (f (+ i 1)) (+ (f i) i i 1)))",
    ] {
        assert_eq!(run(&format!("(assert (not {claim})) (check-sat)")), "unsat", "{claim}");
    }
}

#[test]
fn a_model_has_the_only_values_that_will_do() {
    for (formula, terms, values) in [
        ("(and (< 1 i j) (= (* i j) 10403))", "i j", "((i 101) (j 103))"),
        ("(= (^ i 3) (- 343))", "i", "((i (- 7)))"),
        ("(and (> x 0) (= (* 9 x x) 4))", "x", "((x (/ 2.0 3.0)))"),
        (
            "(and (> x 0) (= (* x x) (* 0.123456789 0.123456789)))",
            "x",
            "((x (/ 123456789.0 1000000000.0)))",
        ),
        ("(<= (* (- x 5) (- x 5)) 0)", "x", "((x 5.0))"),
        ("(and (> j 0) (= (div 17 j) 5) (= (mod 17 j) k))", "j k", "((j 3) (k 2))"),
        ("(and (< 0 j) (= (* x j) 1) (= (* 4 x) 1))", "j", "((j 4))"),
        ("(or (= (* x x) 2) (= x 7))", "x", "((x 7.0))"),
    ] {
        let found = run(&format!("(assert {formula}) (check-sat) (get-value ({terms}))"));
        assert_eq!(found.split_whitespace().collect::<Vec<_>>().join(" "), format!("sat {values}"));
    }
}

#[test]
fn a_model_is_found_beyond_a_root_that_a_bound_leads_to() {
    for formula in
        ["(and (> x 0) (> (* x x) x))", "(and (< x 0) (> (^ x 3) x))", "(< 1 (* x x) 1.001)"]
    {
        assert_eq!(run(&format!("(assert {formula}) (check-sat)")), "sat", "{formula}");
    }
}

#[test]
fn division_by_a_term_that_is_zero_is_division_by_zero() {
    let start = "(assert (= (* j j) 0))";
    assert_eq!(
        run(&format!("{start} (assert (= (div i j) 5 (+ (mod i j) 9))) (check-sat)")),
        "sat"
    );
    assert_eq!(run(&format!("{start} (assert (< (mod i j) (mod i 0))) (check-sat)")), "unsat");
}

#[test]
fn an_irrational_model_is_unknown_with_that_reason() {
    for formula in ["(= (* x x) 2)", "(and (= (* x y) 3) (= (* x x) (* y y)))"] {
        let found = run(&format!(
            "(push) (assert {formula}) (check-sat) (get-info :reason-unknown) (pop) (check-sat)"
        ));
        assert!(
            found.starts_with("unknown") && found.contains("irrational") && found.ends_with(" sat"),
            "{found}"
        );
    }
}

#[test]
fn a_power_needs_a_positive_numeral_as_its_exponent() {
    assert_eq!(run("(assert (distinct (^ 2 10) (* 1024 (^ 3 0)) )) (check-sat)"), "unsat");
    assert_eq!(run("(assert (distinct (^ i 2.0) (to_real (* i i)))) (check-sat)"), "unsat");
    for power in ["(^ 2 i)", "(^ i 0)", "(^ x 0.5)", "(^ x (- 1))", "(^ 2 99999999999)"] {
        let found = replies(format!("{PRELUDE} (assert (= x {power}))"));
        assert!(found[0].contains("unsupported: an exponent"), "{found:?}");
    }
    assert_eq!(run("(assert (= 1 (^ i))) (assert (= 1 (^ \"a\" 2)))"), "wrong refused");
    assert_eq!(outline("(declare-fun ^ (Int Int) Int) (assert (= (^ 1 1) 5)) (check-sat)"), "sat");
}

#[test]
fn a_product_of_bounded_integers_is_optimised() {
    let found = run(
        "(assert (and (<= 0 i) (<= 0 j) (<= (+ i j) 9))) (maximize (* i j)) (check-sat) (get-objectives)",
    );
    assert!(found.starts_with("sat") && found.contains("((* i j) 20)"), "{found}");
}

#[test]
fn a_product_too_large_to_multiply_out_keeps_its_sign() {
    let squares =
        (0..200).fold("(+ i j k)".to_owned(), |inner, _| format!("(let ((s {inner})) (* s s))"));
    assert_eq!(run(&format!("(assert (< {squares} 0)) (check-sat)")), "unsat");
    let found = run(&format!(
        "(set-option :rlimit 0) (assert (> (+ i j k) 1)) (assert (> {squares} 7)) (check-sat)"
    ));
    assert_eq!(found, "unknown", "its value has 2^200 digits");
}

#[test]
fn a_limit_on_work_stops_a_tower_of_powers() {
    let tower = |base: &str| format!("(^ (^ (^ {base} 4096) 4096) 4096)");
    for formula in [format!("(> x {})", tower("10")), format!("(and (= i 3) (> {} 5))", tower("i"))]
    {
        let found = run(&format!("(set-option :rlimit 100000) (assert {formula}) (check-sat)"));
        assert_eq!(found, "unknown");
    }
}

#[test]
fn products_and_floats_meet() {
    let float = "((_ to_fp 5 11) RNE (* x y))";
    let start = format!(
        "(assert (<= 2 x 3)) (assert (<= 2 y 3)) (declare-const z Float16) (assert (= z {float}))"
    );
    assert_eq!(run(&format!("{start} (assert (< (* (fp.to_real z) x) 8)) (check-sat)")), "unsat");
    assert_eq!(run(&format!("{start} (assert (= (fp.to_real z) 7.5)) (check-sat)")), "sat");
}

#[test]
fn a_real_that_rounds_to_a_float_is_optimised() {
    let rounded = |real: &str| format!("((_ to_fp 5 11) RNE {real})");
    let found = run(&format!(
        "(assert (= {} {})) (maximize x) (check-sat) (get-objectives)",
        rounded("x"),
        rounded("5.0")
    ));
    assert!(found.starts_with("sat") && found.contains("(/ 2561.0 512.0)"), "{found}");
}

#[test]
fn elimination_does_not_raise_the_degree_of_a_chain_of_products() {
    let declare = |i| format!("(declare-const x{i} Int) (assert (> x{i} 0))");
    let link = |i| format!("(assert (= (* x{i} x{}) (+ x{} 2)))", i + 1, i + 2);
    let chain: String = (0..12).map(declare).chain((0..10).map(link)).collect();
    assert_eq!(run(&format!("(set-option :rlimit 2000000) {chain} (check-sat)")), "sat");
}
