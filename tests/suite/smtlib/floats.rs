//! Floating point in scripts.

use super::{outline, replies};

const PRELUDE: &str = "(define-sort F () (_ FloatingPoint 3 4))
    (declare-const x F) (declare-const y F) (declare-const m RoundingMode)
    (declare-const a Float32) (declare-const b Float32) (declare-const d Float64)
    (declare-const r Real) (declare-const w (_ BitVec 32))
    (define-fun single ((r Real)) Float32 ((_ to_fp 8 24) RNE r))";

/// Checks each of `formulas` by itself, and all in one solver.
fn assert_answers(answer: &str, declarations: &str, formulas: &[&str]) {
    let checks = formulas.iter().map(|it| format!("(push 1) (assert {it}) (check-sat) (pop 1)"));
    for check in checks.clone() {
        assert_eq!(outline(format!("{PRELUDE} {declarations} {check}")), answer, "{check}");
    }
    let script = format!("{PRELUDE} {declarations} {}", checks.collect::<String>());
    assert_eq!(replies(script), vec![answer; formulas.len()]);
}

#[test]
fn values_are_printed_so_that_they_read_back() {
    for (term, value) in [
        ("((_ to_fp 5 11) RNE 0.1)", "(fp #b0 #b01011 #b1001100110)"),
        ("((_ to_fp 5 11) roundTowardPositive 0.1)", "(fp #b0 #b01011 #b1001100111)"),
        ("((_ to_fp 5 11) RNA (- 2049))", "(fp #b1 #b11010 #b0000000001)"),
        ("((_ to_fp 5 11) RTZ 1000000.0)", "(fp #b0 #b11110 #b1111111111)"),
        ("((_ to_fp 5 11) RNE 65520.0)", "(_ +oo 5 11)"),
        ("((_ to_fp 5 11) #xffff)", "(_ NaN 5 11)"),
        ("((_ to_fp 3 4) RNE #xfd)", "(fp #b1 #b100 #b100)"),
        ("((_ to_fp_unsigned 3 4) RTN #xfd)", "(fp #b0 #b110 #b111)"),
        ("(fp.sub RTN (single 1.5) (single 1.5))", "(_ -zero 8 24)"),
        ("(fp.to_real (fp.rem (single 7.0) (single 2.0)))", "(- 1.0)"),
        ("((_ fp.to_sbv 8) RNA (single (- 2.5)))", "#xfd"),
        ("((_ fp.to_ubv 8) RTZ (single (- 0.5)))", "#x00"),
        ("(fp.to_ieee_bv (single 1.0))", "#x3f800000"),
        ("(fp.lt (_ -oo 8 24) (single 1.0) (single 1.0))", "false"),
        ("RTZ", "roundTowardZero"),
    ] {
        let found = replies(format!(
            "{PRELUDE} (check-sat) (get-value ({term})) (assert (distinct {term} {value})) (check-sat)"
        ));
        assert_eq!(found, ["sat", &format!("(({term} {value}))"), "unsat"]);
    }
}

#[test]
fn the_laws_of_floating_point_hold() {
    assert_answers(
        "unsat",
        "",
        &[
            "(and (fp.isNaN a) (fp.isNaN b) (distinct a b))",
            "(and (fp.isNaN a) (distinct a (fp.neg a)))",
            "(= (_ +zero 8 24) (_ -zero 8 24))",
            "(and (fp.eq a b) (distinct a b) (not (fp.isZero a)))",
            "(fp.lt a b (fp.neg (fp.neg a)))",
            "(distinct (fp.add m x x) (fp.mul m x ((_ to_fp 3 4) RNE 2)))",
            "(fp.gt (fp.div RTN x y) (fp.div m x y))",
            "(fp.isNegative (fp.mul m a a))",
            "(distinct a ((_ to_fp 8 24) m ((_ to_fp 11 53) RTZ a)))",
            "(distinct a ((_ to_fp 8 24) (fp.to_ieee_bv a)))",
            "(distinct m RNE RNA RTP RTN RTZ)",
        ],
    );
}

#[test]
fn the_laws_of_the_reals_do_not() {
    assert_answers(
        "sat",
        "",
        &[
            "(and (fp.isNormal b) (fp.isNormal a) (= (fp.add RNE a b) a))",
            "(distinct (fp.add m x (fp.add m x y)) (fp.add m (fp.add m x x) y))",
            "(distinct (fp.fma m x x y) (fp.add m (fp.mul m x x) y))",
            "(and (fp.isZero (fp.mul RNE d d)) (fp.isNormal d))",
            "(not (fp.eq a a))",
            "(distinct ((_ to_fp 8 24) m 0.1) (single 0.1))",
            "(distinct w ((_ fp.to_ubv 32) RTZ ((_ to_fp_unsigned 8 24) RNE w)))",
        ],
    );
}

#[test]
fn what_the_standard_leaves_open_can_be_anything_but_is_a_function() {
    let zeros = "(define-const p Float32 (_ +zero 8 24)) (define-const n Float32 (_ -zero 8 24))";
    assert_answers(
        "sat",
        zeros,
        &[
            "(= (fp.min p n) p)",
            "(and (= (fp.min p n) n) (= (fp.min n p) p) (= (fp.max p n) p))",
            "(and (= (fp.min p n) n) (fp.isPositive (fp.min (_ +zero 3 4) (_ -zero 3 4))))",
            "(and (fp.isNaN a) (= ((_ fp.to_ubv 8) RNE a) #x2a) (= ((_ fp.to_ubv 8) RTZ a) #x07))",
            "(= ((_ fp.to_sbv 8) RNE (single 128.0)) #x05)",
            "(= (fp.to_real (_ +oo 8 24)) 3.5)",
            "(= (fp.to_ieee_bv (_ NaN 8 24)) #xff800001)",
        ],
    );
    assert_answers(
        "unsat",
        zeros,
        &[
            "(not (fp.isZero (fp.max p n)))",
            "(and (fp.isZero a) (fp.isPositive a) (distinct (fp.min a n) (fp.min p n)))",
            "(and (fp.isNaN a) (fp.isNaN b) (distinct ((_ fp.to_ubv 8) m a) ((_ fp.to_ubv 8) m b)))",
            "(and (fp.isNaN a) (fp.isNaN b) (distinct (fp.to_real a) (fp.to_real b)))",
            "(and (fp.isNaN a) (fp.isNaN b) (distinct (fp.to_ieee_bv a) (fp.to_ieee_bv b)))",
        ],
    );
}

#[test]
fn floats_are_arguments_indices_elements_and_fields() {
    let declarations = "(declare-fun f (Float32) Int) (declare-const t (Array Float32 Float32))
        (declare-datatype P ((pair (first Float32) (mode RoundingMode)))) (declare-const p P)";
    assert_answers(
        "sat",
        declarations,
        &[
            "(and (fp.eq a b) (< (f a) (f b)))",
            "(fp.lt (select t a) (select t (fp.neg a)) (select (store t a b) a))",
            "(fp.gt (fp.add (mode p) (first p) a) (fp.add RNE (first p) a))",
        ],
    );
    assert_answers(
        "unsat",
        declarations,
        &[
            "(and (fp.isNaN a) (< (f a) (f ((_ to_fp 8 24) #xffffffff))))",
            "(and (fp.isNaN a) (fp.isNaN b) (distinct (select t a) (select t b)))",
            "(and (fp.isNaN a) (fp.isNaN (first p)) (distinct p (pair a (mode p))))",
        ],
    );
}

#[test]
fn floats_and_modes_can_be_bound() {
    assert_answers(
        "sat",
        "",
        &[
            "(forall ((z F)) (= (fp.add RNE z x) z))",
            "(forall ((z Float32)) (not (fp.gt z a)))",
            "(forall ((k RoundingMode)) (fp.lt y (fp.sqrt k x) x))",
        ],
    );
    assert_answers(
        "unsat",
        "",
        &[
            "(forall ((z Float32)) (fp.leq z a))",
            "(forall ((z F)) (fp.isNormal (fp.mul m z x)))",
            "(exists ((z Float64)) (fp.lt (fp.abs z) (_ -zero 11 53)))",
        ],
    );
}

#[test]
fn unknown_reals_are_converted() {
    assert_answers(
        "sat",
        "",
        &[
            "(= (fp.to_real a) 0.375)",
            "(and (fp.isNormal d) (< 3.14159 (fp.to_real d) 3.1416))",
            "(and (= (single r) (single 0.1)) (< r 0.1))",
            "(and (fp.isInfinite (single r)) (< r 0.0))",
            "(and (fp.isNormal x) (fp.isNormal y) (= (+ (fp.to_real x) (fp.to_real y)) 9.25))",
        ],
    );
    assert_answers(
        "unsat",
        "",
        &[
            "(and (fp.isNormal d) (= (fp.to_real d) 0.1))",
            "(and (< 1.0 r 2.0) (fp.gt ((_ to_fp 11 53) m r) ((_ to_fp 11 53) m 2)))",
            "(fp.isInfinite ((_ to_fp 8 24) RTZ r))",
            "(fp.isNaN (single r))",
            "(and (fp.isNormal a) (fp.isNormal b) (fp.lt a b) (> (fp.to_real a) (fp.to_real b)))",
            "(and (fp.isNormal a) (distinct a (single (fp.to_real a))))",
        ],
    );
}

#[test]
fn a_costly_operator_is_blasted_only_if_a_model_needs_it_and_within_the_limits() {
    let script = "(set-option :rlimit 100000) (declare-const x Float128) (declare-const y Float128)
        (assert (fp.lt x (fp.rem x y) y)) (push 1) (assert (fp.isNaN y)) (check-sat) (pop 1)
        (assert (fp.isNormal (fp.rem (fp.sqrt RNE x) (fp.rem y x)))) (check-sat)";
    assert_eq!(outline(script), "unsat unknown");
}

#[test]
fn inequalities_with_a_thin_region_are_solved_without_blasting() {
    let script = "(set-option :rlimit 300000) (declare-const x Float64) (declare-const y Float64)
        (define-fun k ((r Real)) Float64 ((_ to_fp 11 53) RNE r))
        (assert (fp.lt (k 100.1) (fp.add RNE (fp.mul RNE (k 3.3) x) (fp.mul RNE (k 7.7) y)) (k 100.1001)))
        (assert (fp.lt (k 5.5) (fp.sub RNE (fp.div RNE x (k 1.1)) (fp.mul RNE (k 0.3) y)) (k 5.5001)))
        (check-sat)";
    assert_eq!(outline(script), "sat");
}

#[test]
fn the_logics_with_floats_are_known() {
    for logic in
        ["QF_FP", "QF_BVFP", "QF_ABVFP", "QF_UFFP", "QF_FPLRA", "QF_AUFBVFP", "FP", "BVFPLRA"]
    {
        let script =
            format!("(set-logic {logic}) (assert (fp.isZero ((_ to_fp 2 2) RNE 0))) (check-sat)");
        assert_eq!(outline(script), "sat", "{logic}");
    }
}

#[test]
fn a_mistake_is_reported_where_it_is() {
    for (text, place, message) in [
        ("(declare-const v (_ FloatingPoint 1 24))", 35, "a width above 1"),
        ("(declare-const v (_ FloatingPoint 8 0))", 37, "a width above 1"),
        ("(declare-const v (_ FloatingPoint 99999999999 2))", 18, "unsupported: an exponent"),
        ("(assert (fp.isNaN (_ NaN 8 70000)))", 19, "unsupported: a significand"),
        ("(assert (fp.isNaN r))", 19, "expects a float here"),
        ("(assert (fp.lt a d))", 18, "expects sort `(_ FloatingPoint 8 24)`"),
        ("(assert (= a (fp.add a a a)))", 22, "expects sort `RoundingMode`"),
        ("(assert (= a (fp.add a a)))", 15, "takes 3 arguments"),
        ("(assert (= a (fp #b00 #b00 #b0)))", 18, "expects a single bit"),
        ("(assert (= a ((_ to_fp 8 24) #x00)))", 30, "expects sort `(_ BitVec 32)`"),
        ("(assert (= a ((_ to_fp 8 24) m true)))", 32, "a float, a bit-vector or a number"),
        ("(assert (= w ((_ fp.to_ubv 0) m a)))", 28, "a width above 0"),
        ("(assert (= r (fp.to_real (_ NaN 30 4))))", 15, "unsupported: a conversion"),
    ] {
        let found = replies(format!("{}\n{text}", PRELUDE.replace('\n', " "))).concat();
        assert!(
            found.contains(&format!("in:2:{place}: ")) && found.contains(message),
            "{text}: {found}"
        );
    }
}

#[test]
fn a_script_may_declare_the_names_of_the_theory() {
    let script = "(set-logic ALL) (declare-const fp Int)
        (declare-datatype RoundingMode ((RNE) (RTZ))) (declare-const m RoundingMode)
        (assert (distinct m RNE)) (check-sat) (get-value (m))";
    assert_eq!(outline(script), "sat ((m RTZ))");
}
