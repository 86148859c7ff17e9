//! `gsolve preprocess`, and `--passes`.

use global_search::smt::Pass;
use tempfile::TempDir;

use super::scripts::{constants, preprocessed, replies};
use crate::common::program::{assert_error, printed, run};

const PROBLEM: &str = "(set-option :print-success true) (set-logic QF_IDL)
    (declare-const x Int) (declare-const y Int) (declare-const p Bool)
    (assert (= x y)) (assert (or p (< y 0))) (echo \"hello\") (check-sat) (get-model)";

#[test]
fn only_the_simplified_problem_is_printed() {
    let output = printed(&TempDir::new().unwrap(), "preprocess - --passes elimination", PROBLEM);
    let expected = "(set-logic QF_LIA)\n(declare-fun x () Int)\n(declare-fun p () Bool)\n\
                    (assert (or p (<= x (- 1))))\n(check-sat)\n";
    assert_eq!(output, expected);
}

#[test]
fn a_list_of_passes_is_the_union_of_its_names() {
    let folder = TempDir::new().unwrap();
    let keeps_y = |list: &str| {
        printed(&folder, &format!("preprocess - --passes {list}"), PROBLEM).contains("fun y")
    };
    assert!(keeps_y("none") && keeps_y("rewriting,unates"));
    assert!(!keeps_y("all") && !keeps_y("elimination,none,unates"));
    assert!(printed(&folder, "--passes default,unates", PROBLEM).contains("\nsat\n"));
    assert_error(run(&folder, "--passes unates,magic", ""), "`magic` is not one of");
}

#[test]
fn each_check_gets_a_problem_of_its_own() {
    let text = "(declare-const x Real) (assert (> x 0)) (push) (assert (< x 0)) (check-sat) (pop)
                (check-sat) (check-sat-assuming ((= x 0)))";
    let output = printed(&TempDir::new().unwrap(), "preprocess - --passes none", text);
    assert_eq!(output.matches("(reset)").count(), 2);
    assert_eq!(replies(&[], &output), "unsat sat unsat");
}

#[test]
fn bad_input_is_an_error_and_a_part_of_a_problem_is_not_printed() {
    let folder = TempDir::new().unwrap();
    let power = "(declare-const x Int)\n(assert (= (^ x x) 2)) (check-sat)";
    assert_error(run(&folder, "preprocess -", power), "<stdin>:2:13: unsupported: an exponent");
    assert_error(run(&folder, "preprocess -", "(assert q)"), "<stdin>:1:9:");
    assert_error(run(&folder, "preprocess -", "p cnf 1 1\n1 0\n"), "is not SMT-LIB");
    let (status, output, errors) = run(&folder, "preprocess -", "(assert true)");
    assert!(status == 0 && output.is_empty() && errors.contains("has no check-sat"), "{errors}");
}

#[test]
fn division_by_zero_keeps_its_meaning_under_a_legal_name() {
    let numbers = constants("x y", "Int");
    let differ = format!("{numbers} (assert (distinct (div x 0) (div y 0) (mod x 0)))");
    let same = format!("{differ} (assert (<= x y x))");
    for (text, answer) in [(differ, "sat"), (same, "unsat")] {
        let script = preprocessed(&[Pass::Rewriting], &text);
        assert!(script.starts_with("(set-logic QF_UFLIA)") && !script.contains('@'), "{script}");
        assert_eq!(replies(&[], &script), answer);
    }
}

#[test]
fn a_name_that_the_printed_logic_takes_is_changed() {
    let text = "(declare-sort |my sort| 1) (declare-fun abs ((|my sort| Int)) Int)
                (declare-const t!0 (|my sort| Int)) (assert (< 1 (abs t!0) 3))";
    let script = preprocessed(&[], text);
    assert!(script.contains("(declare-fun _abs ") && script.contains("(define-fun "), "{script}");
    assert_eq!(replies(&[], &script), "sat");
}
