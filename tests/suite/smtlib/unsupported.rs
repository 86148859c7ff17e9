//! Once something that constrains is refused as unsupported, no check says `sat`.

use super::{outline, replies};

const DATATYPE: &str = "(declare-datatypes ((L 0)) (((none) (link (next L)))))";
const RECURSIVE: &str = "(define-fun-rec odd ((x Bool)) Bool (not (odd x)))";

#[test]
fn an_unsupported_assertion_withholds_sat_until_it_is_popped() {
    for formula in [
        "(forall ((x Int)) (> (* x x) 0))",
        "(= (bv2nat #b0) 1)",
        "(= (_ bv0 9999999) (_ bv1 9999999))",
        "(= \"a\" \"b\")",
        "(str.in_re a re.none)",
        "(fp.isNaN (_ +zero 8 24))",
        "(select (lambda ((x Int)) false) 0)",
        "(match n ((x false)))",
        "(= (* n n) 2)",
    ] {
        let script = format!(
            "(declare-const n Int) (push 1) (assert {formula}) (push 1) (pop 1) (check-sat)
             (get-info :reason-unknown) (check-sat-assuming (false)) (pop 1) (check-sat)"
        );
        let expected = "refused unknown (:reason-unknown incomplete) unsat sat";
        assert_eq!(outline(script), expected, "{formula}");
    }
}

#[test]
fn a_refusal_says_what_and_where() {
    assert_eq!(
        replies("(declare-const s String)\n(assert (= s s))"),
        [
            "(error \"in:1:18: unsupported: strings (`String`)\")",
            "(error \"in:2:12: unsupported: the declaration of `s`\")"
        ]
    );
}

#[test]
fn a_refused_declaration_matters_once_an_assertion_uses_it() {
    for declaration in [
        "(declare-const x (_ FloatingPoint 8 24))",
        "(declare-fun x () (Seq Int))",
        "(declare-const x (Array Int Int Int))",
        "(define-fun x () Bool (= RNE RTZ))",
        "(define-fun y () Bool (and (! true :named x) (= RNE RTZ)))",
    ] {
        let script = format!("{declaration} (check-sat) (assert (distinct x x)) (check-sat)");
        assert_eq!(outline(script), "refused sat refused unknown", "{declaration}");
    }
}

#[test]
fn refusal_passes_from_name_to_name() {
    let script = "(define-sort W () Float32) (declare-const w W)
        (define-fun p () Bool (distinct w w)) (assert p) (check-sat)";
    assert_eq!(outline(script), "refused refused refused refused unknown");
}

#[test]
fn a_refused_definition_does_not_fall_back_on_the_operator_of_its_name() {
    let script = "(define-fun abs ((x Int)) Int (^ x 3)) (assert (< (abs (- 1)) 0)) (check-sat)";
    assert_eq!(outline(script), "refused refused unknown");
}

#[test]
fn a_refused_name_can_be_declared_and_is_forgotten_by_pop() {
    let refused = "(declare-const x String)";
    assert_eq!(
        outline(format!("{refused} (declare-const x Bool) (assert x) (check-sat)")),
        "refused sat"
    );
    assert_eq!(
        outline(format!("(push 1) {refused} (pop 1) (assert x) (check-sat)")),
        "refused wrong sat"
    );
}

#[test]
fn refused_axioms_withhold_sat_for_as_long_as_they_would_hold() {
    for axioms in [DATATYPE, RECURSIVE] {
        let script = format!(
            "(push 1) {axioms} (check-sat) (pop 1) (check-sat) (reset-assertions) (check-sat)
             (reset) (check-sat)"
        );
        assert_eq!(outline(&script), "refused unknown sat sat sat");
        let global = format!("(set-option :global-declarations true) {script}");
        assert_eq!(outline(global), "refused unknown unknown unknown sat");
    }
}

#[test]
fn the_names_that_a_datatype_brings_are_unsupported() {
    let script = format!("{DATATYPE} (declare-const l L) (assert (is-link none)) (assert y)");
    assert_eq!(outline(script), "refused refused refused wrong");
}

#[test]
fn an_unsupported_question_leaves_no_trace() {
    let script = "(check-sat-assuming ((= RNE RTZ))) (check-sat) (get-value (RNE)) (get-value (1))";
    assert_eq!(outline(script), "refused sat refused ((1 1))");
}

#[test]
fn abstracted_nonlinear_terms_can_be_refuted_and_give_no_model() {
    let start = "(set-option :abstract-nonlinear true) (declare-const x Int) (declare-const y Int)";
    for (formula, answer) in [
        ("(distinct (* x 2 y) (+ (* y x) (* x y)))", "unsat"),
        ("(and (= x y) (distinct (mod 7 x) (mod 7 y)))", "unsat"),
        ("(exists ((r Real)) (< (/ x r) (/ x r)))", "unsat"),
        ("(distinct (div x y) (mod x y))", "unknown"),
        ("(distinct (div x y) (div y x))", "unknown"),
        ("(< (* x x) 0)", "unknown"),
        ("(= (* (- 2) x) (div y (+ 1 2)) 4)", "sat"),
    ] {
        let script = format!("{start} (push) (assert {formula}) (check-sat) (pop) (check-sat)");
        assert_eq!(outline(script), format!("{answer} sat"), "{formula}");
    }
    let proving = format!("{start} (set-option :produce-proofs true) (assert (= (* x y) 1))");
    assert_eq!(outline(proving), "refused");
}
