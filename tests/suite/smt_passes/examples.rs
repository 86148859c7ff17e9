//! The worked examples of HTP's description, and what each pass must do or leave alone. The
//! table of unates is tested beside its code.

use global_search::smt::Pass::{self, Elimination, Rewriting, Unates};
use itertools::Itertools;

use super::scripts::{constants, preprocessed, replies};

/// The lines that `passes` leave of `formula`, in any order, over numbers of `sort`.
fn left(passes: &[Pass], sort: &str, formula: &str) -> Vec<String> {
    // Normal forms follow the order in which constants are first used.
    let text = format!(
        "{} {} (define-fun order () Bool (and p q r (= a b c d)))
         (declare-fun f ({sort}) {sort}) (assert {formula})",
        constants("a b c d", sort),
        constants("p q r", "Bool")
    );
    let script = preprocessed(passes, &text);
    let lines = script.lines().filter(|it| it.starts_with("(assert") || it.starts_with("(define"));
    lines.map(String::from).sorted().collect()
}

/// Over the integers and the reals, `pass` takes `from` to the core form of `to`.
#[track_caller]
fn assert_becomes(pass: Pass, from: &str, to: &str) {
    for sort in ["Int", "Real"] {
        assert_eq!(left(&[pass], sort, from), left(&[], sort, to), "{from} over {sort}");
    }
}

#[test]
fn a_summand_on_both_sides_of_an_equation_cancels() {
    let formula = "(= (+ a b) (+ (* 2 a) 1))";
    assert_eq!(left(&[Rewriting], "Int", formula), ["(assert (= b (+ a 1)))"]);
    assert_becomes(Rewriting, formula, "(= b (+ a 1))");
}

#[test]
fn numbers_are_added_up() {
    assert_becomes(Rewriting, "(< (+ 1 1 1 1 1 a) (+ 1 1 b))", "(< (+ a 3) b)");
    let bound = "(assert (<= (+ a (* (- 1) b)) (- 4)))";
    assert_eq!(left(&[], "Int", "(< (+ 1 1 1 1 1 a) (+ 1 1 b))"), [bound]);
}

#[test]
fn a_repeated_conjunct_counts_once() {
    assert_eq!(left(&[Rewriting], "Int", "(and p p)"), ["(assert p)"]);
}

#[test]
fn a_conjunct_that_another_implies_goes() {
    assert_becomes(Rewriting, "(and (< a b) (not (= a b)))", "(< a b)");
    assert_becomes(Rewriting, "(and (not (= a b)) (< a b))", "(< a b)");
    assert_becomes(Rewriting, "(or p (and (distinct b a) (<= a b) (< a b)))", "(or p (< a b))");
}

#[test]
fn a_disjunct_and_a_branch_have_a_context_too() {
    assert_becomes(Rewriting, "(or (< a 1) (< a 5) (= a 2))", "(< a 5)");
    assert_becomes(Rewriting, "(or p (and q (not p)))", "(or p q)");
    let choice = "(ite (<= a 0) (and p (< a 3)) (or q (= a 0)))";
    assert_becomes(Rewriting, choice, "(ite (<= a 0) p q)");
}

#[test]
fn the_unates_of_the_example_are_its_two_bounds() {
    let formula = "(and (< a b) (ite (= b c) (= (+ a 1) b) (< a (+ b 1))))";
    let rest = "(=> (= b c) (= (+ a 1) b))";
    assert_becomes(Unates, formula, &format!("(and (< a b) (< a (+ b 1)) {rest})"));
    let both = left(&[Rewriting, Unates], "Int", formula);
    assert_eq!(both, left(&[], "Int", &format!("(and (< a b) {rest})")));
}

#[test]
fn an_equation_that_every_case_needs_is_a_unate_and_is_eliminated() {
    let formula = "(ite p (and (= b a) (< b c)) (and q (= b a)))";
    assert_becomes(Elimination, formula, formula);
    let both = left(&[Unates, Elimination], "Int", formula);
    assert_eq!(both, left(&[], "Int", "(ite p (< a c) q)"));
}

#[test]
fn a_unate_is_replaced_inside_terms() {
    assert_becomes(Unates, "(and p (< (ite p a b) c))", "(and p (< a c))");
}

#[test]
fn an_equation_is_solved_where_the_sort_allows() {
    let formula = "(and (= (* 2 a) (* 3 b)) (< a 6))";
    assert_eq!(left(&[Elimination], "Int", formula), left(&[], "Int", formula));
    assert_eq!(left(&[Elimination], "Real", formula), left(&[], "Real", "(< a 6)"));
    assert_becomes(Elimination, "(and (= (* 2 b) (+ (* 2 a) 4)) (< b 6))", "(< a 4)");
    assert_becomes(Elimination, "(and (xor p (< a 0)) (ite p q r))", "(ite (< a 0) r q)");
}

#[test]
fn no_definition_closes_a_cycle() {
    assert_becomes(Elimination, "(= a (f a))", "(= a (f a))");
    assert_becomes(Elimination, "(and (= a (f b)) (= b (f a)))", "(= b (f (f b)))");
    assert_becomes(Elimination, "(and (= a (+ b 1)) (= b (+ c 1)) (= c (+ a 1)))", "false");
}

#[test]
fn a_wide_sum_or_a_huge_number_replaces_nothing() {
    let uses = (1..30).map(|k| format!("(or p (< (+ c (* {k} d)) 0))")).join(" ");
    let dense = format!("(and (= c (+ a b)) {uses})");
    assert!(left(&[Elimination], "Real", &dense).iter().any(|it| it.contains("(= c (+ a b))")));
    let huge = "(and (= a 100000000000000000000) (< a b))";
    assert_becomes(Elimination, huge, huge);
}

#[test]
fn arrays_and_uninterpreted_constants_are_eliminated_and_get_values() {
    let text = format!(
        "(declare-sort U 0) {} {} (assert (= b (store a i x))) (assert (= j i))",
        constants("a b", "(Array U U)"),
        constants("i j x", "U"),
    );
    let refuted =
        preprocessed(&[Elimination], &format!("{text} (assert (distinct (select b j) x))"));
    assert!(
        refuted.contains("(select (store a i x) i)") && !refuted.contains("fun b"),
        "{refuted}"
    );
    let asked =
        format!("{text} (assert (distinct x (select a i))) (check-sat) (get-value ((= a b)))");
    assert_eq!(replies(&[Elimination], &asked), "sat (((= a b) false))");
}

/// As a tree this has 2⁶⁰ paths, each with a context of its own.
#[test]
fn a_shared_formula_is_not_copied() {
    let mut text = constants("x", "Int") + "(declare-const s0 Bool)";
    for i in 0..60 {
        text += &format!(
            "(declare-const p{i} Bool) (define-fun s{} () Bool
               (ite (< x {i}) (and s{i} (< x 99)) (xor p{i} s{i})))",
            i + 1
        );
    }
    text += "(assert s60)";
    let [before, after] = [&[][..], &[Rewriting, Unates]].map(|it| preprocessed(it, &text));
    assert!(after.len() < before.len() && !after.contains(" 98)"), "{after}");
}

#[test]
fn deep_formulas_and_long_chains_of_definitions_need_no_stack() {
    const DEPTH: usize = 20_000;
    let mut text = constants(&(0..=DEPTH).map(|i| format!("x{i}")).join(" "), "Int");
    text.extend((0..DEPTH).rev().map(|i| format!("(assert (= x{} (+ x{i} 1)))", i + 1)));
    text += "(assert ";
    text.extend((0..DEPTH).map(|i| format!("({} (< x{i} {}) ", ["or", "and"][i % 2], 2 * i)));
    text += &format!("true{})(assert (= x0 0)) (check-sat) (get-value (x9))", ")".repeat(DEPTH));
    assert_eq!(replies(&[Rewriting, Unates, Elimination], &text), "sat ((x9 9))");
}
