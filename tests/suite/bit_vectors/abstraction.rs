//! Operators that are blasted on demand. Most of these take far more work if they are blasted at once.

use global_search::smt::{Blasting, Options};

use super::{replies_with, without_passes};

/// A script with the words `x`, `y` and `z`, their `zero`, and a limit on work.
fn script(width: u32, commands: &str) -> String {
    let words = ["x", "y", "z"].map(|it| format!("(declare-const {it} W)")).join("");
    format!(
        "(set-option :rlimit 10000000) (define-sort W () (_ BitVec {width})) {words}
        (define-const zero W (_ bv0 {width})) {commands}"
    )
}

fn answer(options: Options, width: u32, formula: &str) -> String {
    replies_with(options, &script(width, &format!("(assert {formula}) (check-sat)")))
}

#[test]
fn lemmas_refute_what_the_circuits_would_not() {
    for formula in [
        "(and (distinct y zero) (bvuge (bvurem x y) y))",
        "(and (bvsgt y zero) (bvsge (bvsrem x y) y))",
        "(bvugt (bvurem x y) x)",
        "(and (distinct y zero) (bvugt (bvudiv x y) x))",
        "(and (bvult x y) (distinct (bvudiv x y) zero))",
        "(and (= ((_ extract 3 0) x) #x0) (= ((_ extract 3 0) (bvmul x y)) #x8))",
        "(and (bvule x z) (bvule z x) (distinct (bvmul x y) (bvmul y z)))",
        "(bvult x (bvmul y (ite (= y zero) zero (bvudiv x y))))",
        "(and (distinct x zero) (bvugt (bvudiv (bvmul x y) x) y))",
        "(and (= z (bvudiv x y)) (distinct y zero) (distinct z (bvudiv (bvmul y z) y)))",
    ] {
        assert_eq!(answer(without_passes(), 64, formula), "unsat", "{formula}");
    }
}

#[test]
fn a_model_is_found_among_short_operands() {
    let formula =
        "(and (= (bvmul x y) (_ bv1001 512)) (bvult (_ bv1 512) x) (bvult (_ bv1 512) y))";
    assert_eq!(answer(without_passes(), 512, formula), "sat");
}

#[test]
fn eager_blasting_defers_nothing() {
    let mut eager = without_passes();
    eager.blasting = Blasting::Eager;
    let formula = "(and (distinct y zero) (bvuge (bvurem x y) y))";
    assert_eq!(answer(eager, 4, formula), "unsat");
    assert_eq!(answer(eager, 1024, formula), "unknown");
    assert_eq!(answer(without_passes(), 1024, formula), "unsat");
}

/// The first assertion makes the circuit large, so that the linear operators are deferred.
#[test]
fn wide_sums_and_comparisons_are_refined_beside_functions_and_arrays() {
    let start = "(declare-const big (_ BitVec 200000)) (assert (= #b1 ((_ extract 7 7) big)))
        (declare-fun f (W) W) (declare-const m (Array W W))";
    for (formula, expected) in [
        ("(and (bvult x y) (bvslt y x) (= z (bvadd x y)) (= (f z) (bvshl x y)))", "sat"),
        ("(and (bvult x y) (bvult y x))", "unsat"),
        ("(and (bvule x y) (bvule y x) (distinct (f x) (f y)))", "unsat"),
        ("(and (= y zero) (distinct (select (store m (bvadd x y) z) x) z))", "unsat"),
        ("(and (= (bvsub x y) (f x)) (distinct (select (store m x z) y) (select m y)))", "sat"),
    ] {
        let text = script(128, &format!("{start} (assert {formula}) (check-sat)"));
        assert_eq!(replies_with(without_passes(), &text), expected, "{formula}");
    }
}
