//! Constant arrays, over index sorts of every size, with their values and their proofs.

use global_search::smt::check::check;
use global_search::smt::{ArrayValue, BitVector, Options, Proofs, Value};
use itertools::Itertools;

use super::{replies, replies_with, source};

/// That stores of 1 at `count` unknown indices make the array of 0s that of 1s.
fn covering(index: &str, count: usize) -> String {
    let constant = |element| format!("((as const (Array {index} Int)) {element})");
    let unknowns = (0..count).map(|it| format!("(declare-const i{it} {index})")).join("");
    let stored = (0..count).fold(constant(0), |array, it| format!("(store {array} i{it} 1)"));
    format!("(declare-sort U 0) {unknowns} (assert (= {stored} {}))", constant(1))
}

#[test]
fn two_constant_arrays_are_equal_only_after_a_store_at_every_index() {
    for (index, size) in
        [("Bool", 2), ("(_ BitVec 1)", 2), ("(_ BitVec 2)", 4), ("(Array Bool Bool)", 4), ("U", 1)]
    {
        for count in 0..=size + 1 {
            let answer = if count < size { "unsat" } else { "sat" };
            assert_eq!(
                replies(&(covering(index, count) + "(check-sat)")),
                answer,
                "{index} {count}"
            );
        }
    }
    for index in ["Int", "Real", "(_ BitVec 64)", "(Array U Int)"] {
        assert_eq!(replies(&(covering(index, 12) + "(check-sat)")), "unsat", "{index}");
    }
}

#[test]
fn stores_that_cover_a_declared_sort_bound_its_size() {
    let more = "(declare-const u U) (declare-const v U) (declare-const w U)
        (assert (distinct u v)) (check-sat) (assert (distinct u v w)) (check-sat)";
    assert_eq!(replies(&(covering("U", 2) + more)), "sat unsat");
}

#[test]
fn an_array_keeps_the_element_of_a_constant_one_where_nothing_is_stored() {
    let script = "(declare-const a (Array Int Int))
        (assert (= (store a 1 5) (store ((as const (Array Int Int)) 7) 2 (select a 1))))
        (check-sat) (reset-assertions) (declare-const a (Array Int Int))
        (assert (= (store a 1 7) ((as const (Array Int Int)) 7))) (assert (= (select a 1) 3))
        (check-sat) (get-value (a))";
    assert_eq!(replies(script), "unsat sat ((a (store ((as const (Array Int Int)) 7) 1 3)))");
}

#[test]
fn an_array_over_bit_vectors_has_one_form_whatever_was_stored_before() {
    let bits = |number| Value::Bits(BitVector::new(2, number));
    let rows = (0..4).map(|_| 0..3).multi_cartesian_product().collect_vec();
    let filled = |mut array: ArrayValue, row: &Vec<u128>| {
        (0..).zip(row).for_each(|(at, &element)| array.store(bits(at), bits(element)));
        array
    };
    let forms = rows.iter().map(|row| filled(ArrayValue::default(), row)).collect_vec();
    assert!(forms.iter().all_unique());
    for (before, (row, form)) in forms.iter().cartesian_product(rows.iter().zip(&forms)) {
        assert_eq!(filled(before.clone(), row), *form);
    }
}

#[test]
fn refutations_about_constant_arrays_are_checked() {
    let mut options = Options::default();
    options.proofs = Proofs::Whole;
    for (index, count) in
        [("Int", 0), ("Int", 1), ("Int", 3), ("Bool", 1), ("U", 0), ("(Array Bool Bool)", 3)]
    {
        let problem = covering(index, count) + "(check-sat)";
        let reply = replies_with(options, &format!("{problem} (get-proof)"));
        let proof =
            reply.strip_prefix("unsat (").and_then(|it| it.strip_suffix(')')).expect(&reply);
        assert!(count == 0 || proof.contains("array_const"), "{proof}");
        check(source(&problem), source(proof)).expect(proof);
    }
}

#[test]
fn the_rules_for_constant_arrays_accept_only_what_holds() {
    let problem =
        "(declare-sort U 0) (declare-const i Int) (declare-const j Int) (declare-const u U)
        (declare-const a (Array Int Int)) (assert false) (check-sat)";
    let start = "(assume no false) (step empty (cl) :rule resolution :premises (no))";
    let apart = |sort, body, other| format!("(not (= (choice ((x {sort})) {body}) {other}))");
    let both = "(and (not (= x true)) (not (= x false)))";
    for (holds, rule, literal) in [
        (true, "array_const", "(= (select ((as const (Array Int Int)) i) j) i)".into()),
        (false, "array_const", "(= (select ((as const (Array Int Int)) i) j) j)".into()),
        (false, "array_const", "(= (select (store a i i) j) i)".into()),
        (true, "array_apart", apart("Int", "(and (not (= x i)) (not (= x j)))", "j")),
        (true, "array_apart", apart("Bool", "(not (= x true))", "true")),
        (false, "array_apart", apart("Bool", both, "true")),
        (false, "array_apart", apart("U", "(not (= x u))", "u")),
        (false, "array_apart", apart("Int", "(not (= x i))", "j")),
        (false, "array_apart", apart("Int", "(and (not (= x i)) (not (= x x)))", "i")),
        (false, "array_apart", apart("Int", "(and (not (= x i)) false)", "i")),
    ] {
        let proof = format!("{start} (step tested (cl {literal}) :rule {rule})");
        match check(source(problem), source(&proof)) {
            Ok(_) => assert!(holds, "{literal}"),
            Err(error) => assert!(!holds && error.to_string().contains(rule), "{literal}: {error}"),
        }
    }
}
