//! A `distinct` too wide to write out in pairs, and long chains of stores.

use super::outline;

/// `count` constants of `sort`, with `d` for their being distinct.
fn distinct(count: usize, sort: &str) -> String {
    let declared: String = (0..count).map(|i| format!("(declare-const x{i} {sort})")).collect();
    let names: String = (0..count).map(|i| format!(" x{i}")).collect();
    format!("(declare-sort U 0) {declared} (define-const d Bool (distinct{names}))")
}

#[test]
fn a_wide_distinct_parts_each_pair_while_it_is_asserted() {
    for sort in ["U", "Int", "Real"] {
        let script = distinct(300, sort)
            + "(push 1) (assert d) (check-sat) (check-sat-assuming ((= x7 x299)))
               (assert (or (= x0 x1) (= x2 x3))) (check-sat) (pop 1) (assert (= x0 x1)) (check-sat)";
        assert_eq!(outline(script), "sat unsat unsat sat", "{sort}");
    }
}

#[test]
fn a_wide_distinct_that_is_false_has_an_equal_pair() {
    let rest: String = (1..102).map(|i| format!(" x{i}")).collect();
    let script = distinct(102, "U")
        + &format!("(assert (not d)) (check-sat) (assert (distinct{rest})) (check-sat)")
        + &(1..102).map(|i| format!("(assert (distinct x0 x{i}))")).collect::<String>()
        + "(check-sat)";
    assert_eq!(outline(script), "sat sat unsat");
}

#[test]
fn a_wide_distinct_sees_equalities_from_arithmetic() {
    let script = distinct(120, "Int")
        + "(assert d) (assert (<= 0 x0 1)) (assert (<= 0 x1 1)) (check-sat)
           (assert (<= 0 x2 1)) (check-sat)";
    assert_eq!(outline(script), "sat unsat");
}

#[test]
fn a_read_passes_down_a_long_chain_and_up_it_once_the_chain_is_compared() {
    let chain = (0..500).fold("a".to_owned(), |array, i| format!("(store {array} {i} {i})"));
    let script = format!(
        "(declare-const a (Array Int Int)) (declare-const b (Array Int Int))
         (define-const c (Array Int Int) {chain}) (assert (= (select a 700) 1))
         (check-sat-assuming ((= (select c 700) 2))) (assert (= (select b 700) 2)) (check-sat)
         (get-value ((select c 700))) (assert (= b c)) (check-sat)"
    );
    assert_eq!(outline(script), "unsat sat (((select c 700) 1)) unsat");
}
