//! Optimisation: `minimize`, `maximize`, `assert-soft` and `get-objectives`.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::{outline, replies};
use crate::common::config;

const SYMBOLS: &str = "(declare-const x Real) (declare-const y Real) (declare-const i Int)
    (declare-const j Int) (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const b (_ BitVec 64)) (declare-fun f (Real) Real) (declare-const A (Array Int Int))";

/// The replies to `commands`, a check and `get-objectives`, on one line.
fn optima(commands: &str) -> String {
    let replies = outline(format!("{SYMBOLS} {commands} (check-sat) (get-objectives)"));
    replies.replace("(objectives\n ", "").replace("\n)", "").replace('\n', "")
}

#[test]
fn optima_are_written_as_z3_writes_them() {
    let script = "(declare-const x Real) (declare-const p Bool) (assert (>= x (- 2.5)))
        (minimize x) (assert-soft p) (maximize (- 1.5 x)) (check-sat) (get-objectives)";
    let expected = "(objectives\n (x (- (/ 5.0 2.0)))\n ( 0)\n ((- 1.5 x) 4)\n)";
    assert_eq!(replies(script), ["sat", expected]);
    assert_eq!(replies("(get-objectives)"), ["(objectives\n)"]);
}

#[test]
fn an_optimum_may_be_unbounded_or_unattained() {
    for (commands, expected) in [
        ("(maximize x)", "(x oo)"),
        ("(assert (= (mod i 7) 3)) (minimize i)", "(i (* (- 1) oo))"),
        ("(assert (> x 0)) (minimize x)", "(x epsilon)"),
        ("(assert (< x 2)) (maximize x)", "(x (+ 2.0 (* (- 1.0) epsilon)))"),
        ("(assert (or (< x 2) (= x 2))) (maximize x)", "(x 2)"),
        ("(assert (>= x 1)) (assert (distinct x 1)) (minimize x)", "(x (+ 1.0 epsilon))"),
        ("(assert (< (to_int x) 3)) (maximize x)", "(x (+ 3.0 (* (- 1.0) epsilon)))"),
        ("(assert (< (* 2 i) 7)) (maximize (to_real i))", "((to_real i) 3)"),
        ("(assert (or (< 0 x 1) (> x (* 2 y) 9))) (maximize x)", "(x oo)"),
    ] {
        assert_eq!(optima(commands), format!("sat {expected}"), "{commands}");
    }
}

#[test]
fn definitions_and_conversions_bound_objectives_and_decide_soft_constraints() {
    let count = "(define-fun-rec g ((n Int)) Int (ite (<= n 0) i (+ 1 (g (- n 1)))))";
    let ramp = "(assert (= A (lambda ((k Int)) (+ k i))))";
    for (commands, expected) in [
        (format!("{count} (assert (<= (g 2) 7)) (maximize i)"), "(i 5)"),
        (format!("{count} (assert (<= 0 j 9)) (assert (= i (g j))) (maximize j)"), "(j 0)"),
        (format!("{count} (assert (<= 0 i j 9)) (maximize (g j))"), "((g j) 18)"),
        (format!("{count} (assert (= (select A 0) (g 1))) (assert-soft (= i 4))"), "( 0)"),
        (format!("{count} (assert (= i 0)) (assert-soft (= (g j) 4))"), "( 0)"),
        (format!("{count} (assert (<= 0 i j 3)) (assert-soft (= (g j) 7))"), "( 1)"),
        (
            "(assert-soft (= A (lambda ((k Int)) (+ k 1))) :weight 3)
             (assert-soft (= A (lambda ((k Int)) (+ k k))) :weight 2)"
                .into(),
            "( 2)",
        ),
        (format!("{ramp} (assert (<= (select A 2) 7)) (maximize i)"), "(i 5)"),
        ("(assert (= i (ubv_to_int b))) (maximize i)".into(), "(i 18446744073709551615)"),
    ] {
        assert_eq!(optima(&commands), format!("sat {expected}"), "{commands}");
    }
}

#[test]
fn an_objective_whose_calls_never_end_has_no_optimum() {
    let count = "(define-fun-rec g ((n Int)) Int (ite (= n 0) 0 (+ 1 (g (- n 1)))))";
    for objective in ["(minimize (g i))", "(assert-soft (= (g i) 3))"] {
        let script = format!("(set-option :rlimit 60000) {count} (assert (< i 0)) {objective}");
        assert!(optima(&script).starts_with("unknown"), "{objective}");
    }
}

#[test]
fn functions_arrays_and_datatypes_bound_an_objective_as_arithmetic_does() {
    let list = "(declare-datatype L ((nil) (cons (head Real) (tail L)))) (declare-const l L)";
    for (commands, expected) in [
        ("(assert (>= x 0)) (assert (< (f x) (f 0))) (minimize x)", "(x epsilon)"),
        ("(assert (= (f x) (f y))) (assert (< (f y) 1)) (maximize x)", "(x oo)"),
        ("(assert (= x y)) (assert (<= (f y) 1)) (maximize (f x))", "((f x) 1)"),
        (
            "(assert (= 1 (select (store ((as const (Array Int Int)) 0) 9 1) i))) (maximize i)",
            "(i 9)",
        ),
        ("(assert (> (select A i) (select A 0))) (maximize i)", "(i oo)"),
        ("(assert (= l (cons x nil))) (assert (< (head l) 4)) (minimize x)", "(x (* (- 1) oo))"),
        (
            "(assert (distinct (cons x l) (cons 0.0 l))) (assert (>= x 0)) (minimize x)",
            "(x epsilon)",
        ),
    ] {
        assert_eq!(optima(&format!("{list} {commands}")), format!("sat {expected}"), "{commands}");
    }
}

#[test]
fn a_bound_that_only_a_quantifier_gives_is_found() {
    let bound = "(assert (forall ((k Int)) (=> (> k 1000) (> k i))))";
    assert_eq!(optima(&format!("{bound} (maximize i)")), "sat (i 1000)");
    assert_eq!(optima(&format!("{bound} (maximize j)")), "sat (j oo)");
    let reply = optima(&format!("{bound} (minimize i)"));
    assert!(reply.starts_with("unknown (i  (interval (* (- 1) oo) (- "), "{reply}");
}

#[test]
fn a_bit_vector_is_unsigned_and_may_be_wide() {
    let odd = "(assert (= ((_ extract 0 0) b) #b1)) (assert (bvslt b (_ bv0 64)))";
    assert_eq!(optima(&format!("{odd} (minimize b)")), "sat (b 9223372036854775809)");
    assert_eq!(
        optima(&format!("{odd} (maximize (bvadd b b))")),
        "sat ((bvadd b b) 18446744073709551614)"
    );
}

#[test]
fn objectives_are_taken_in_the_order_of_their_first_commands() {
    let commands = "(assert (<= 0 i 9)) (assert-soft (> i 5) :id a) (minimize i)
        (assert-soft (> i 7) :id a :weight 2) (assert-soft (< i 8) :id |b c| :weight 0.5)";
    assert_eq!(optima(commands), "sat (a 0) (i 8) (b c (/ 1.0 2.0))");
    let each = format!("(set-option :opt.priority box) {commands}");
    assert_eq!(optima(&each), "sat (a 0) (i 0) (b c 0)");
    assert_eq!(
        outline("(set-option :opt.priority pareto) (get-option :opt.priority)"),
        "unsupported lex"
    );
}

#[test]
fn the_model_has_the_optima_and_an_objective_with_none_keeps_its_value() {
    let script = "(declare-const x Real) (declare-const y Real) (declare-const i Int)
        (assert (< 0 x 1)) (assert (<= x y)) (assert (< i 5)) (maximize i) (maximize x) (minimize y)
        (check-sat) (get-value (i (= x y)))";
    assert_eq!(replies(script), ["sat", "((i 4) ((= x y) true))"]);
}

#[test]
fn objectives_and_their_bounds_go_with_their_scopes_and_checks() {
    let commands = "(assert (<= 0 i 9)) (assert (=> p (< i 4))) (assert-soft q)
        (push) (maximize i) (assert-soft (not q) :weight 3) (check-sat-assuming (p)) (get-objectives)
        (check-sat) (get-objectives) (pop) (minimize i)";
    assert_eq!(optima(commands), "sat ( 1) (i 3) sat ( 1) (i 9) sat ( 0) (i 0)");
    assert_eq!(optima("(maximize 1) (reset-assertions)"), "sat (objectives");
}

#[test]
fn no_pass_drops_the_best_model() {
    let symmetric = "(declare-sort U 0) (declare-const u U) (declare-const v U) (declare-const w U)
        (assert (distinct u v)) (assert (or (= w u) (= w v))) (check-sat)";
    for best in ["u", "v"] {
        assert_eq!(optima(&format!("{symmetric} (assert-soft (= w {best}))")), "sat sat ( 0)");
    }
    assert_eq!(
        optima("(assert (= i (+ j 1))) (assert (< j 3)) (check-sat) (maximize i)"),
        "sat sat (i 3)"
    );
}

#[test]
fn an_objective_is_in_no_core() {
    let script = format!(
        "(set-option :produce-unsat-cores true) {SYMBOLS} (assert (! (< x 0) :named low)) (maximize x)
         (assert-soft false) (check-sat-assuming ((> x 1) p)) (get-unsat-core) (get-unsat-assumptions)"
    );
    assert_eq!(outline(script), "unsat (low) ((> x 1))");
}

#[test]
fn a_faulty_objective_has_no_effect_and_an_unsupported_one_withholds_sat() {
    for command in [
        "(minimize p)",
        "(minimize)",
        "(maximize i j)",
        "(assert-soft i)",
        "(assert-soft p :weight)",
        "(assert-soft p :weight i)",
        "(assert-soft p :weight (/ 1 0))",
        "(assert-soft p :id 3)",
        "(assert-soft p :colour red)",
        "(get-objectives p)",
    ] {
        assert_eq!(optima(&format!("{command} (minimize 1)")), "wrong sat (1 1)", "{command}");
    }
    assert_eq!(outline(format!("{SYMBOLS} (maximize (^ i j)) (check-sat)")), "refused unknown");
    assert_eq!(outline("(minimize 1) (check-sat) (assert true) (get-objectives)"), "sat wrong");
    assert_eq!(
        outline("(declare-fun minimize (Int) Bool) (assert\n(minimize 1)) (check-sat)"),
        "sat"
    );
}

#[test]
fn a_check_that_meets_a_limit_has_its_best_model_and_bounds_around_the_optimum() {
    let items =
        (0..8).map(|k| format!("(declare-const n{k} Int) (assert (<= 0 n{k} 3))")).join(" ");
    let sum = |weights: [u32; 8]| {
        format!("(+ {})", weights.iter().zip(0..).map(|(w, k)| format!("(* {w} n{k})")).join(" "))
    };
    let (size, worth) =
        (sum([23, 31, 29, 44, 53, 38, 63, 85]), sum([92, 57, 49, 68, 60, 43, 67, 84]));
    let problem = format!(
        "{items} (assert (<= {size} 165)) (define-const worth Int {worth}) (maximize worth)"
    );
    let (mut stopped_with_model, mut work) = (0, 100);
    loop {
        let all = replies(format!(
            "{problem} (set-option :rlimit {work}) (check-sat) (get-objectives) (eval worth)
             (set-option :rlimit 0) (check-sat) (eval worth)"
        ));
        assert_eq!(all[3..], ["sat", "447"]);
        if all[0] == "sat" {
            break;
        }
        let line = all[1].replace(['(', ')'], " ");
        if let ["objectives", "worth", "interval", lower, upper] =
            line.split_whitespace().collect_vec()[..]
        {
            assert!(
                lower == all[2] && (upper == "oo" || upper.parse::<u32>().unwrap() >= 447),
                "{all:?}"
            );
            stopped_with_model += 1;
        }
        work += work / 2;
    }
    assert!(stopped_with_model > 0);
}

#[test]
fn random_soft_clauses_cost_what_brute_force_finds() {
    const VARIABLES: u32 = 7;
    proptest!(config(40), |(seed: [u8; 32])| {
        let mut random = TestRng::from_seed(prop::test_runner::RngAlgorithm::ChaCha, &seed);
        let mut below = |limit: u32| random.next_u32() % limit;
        let mut script = (0..VARIABLES).map(|k| format!("(declare-const p{k} Bool)")).join(" ");
        script += "(assert-soft true :id a) (assert-soft true :id b)";
        let (mut costs, heaviest) = (vec![[0, 0]; 1 << VARIABLES], 1 + 10 * below(3));
        for _ in 0..60 {
            let literals = (0..=below(2)).map(|_| (below(VARIABLES), below(2))).collect_vec();
            let (group, weight) = (below(4) as usize / 3, 1 + below(heaviest));
            let text = literals.iter().map(|&(k, value)| format!("(= p{k} {})", value == 1)).join(" ");
            script += &format!("(assert-soft (or {text}) :weight {weight} :id {})", ["a", "b"][group]);
            for (cost, bits) in costs.iter_mut().zip(0_u32..) {
                if literals.iter().all(|&(k, value)| bits >> k & 1 != value) {
                    cost[group] += weight;
                }
            }
        }
        let [a, b] = costs.into_iter().min().unwrap();
        let expected = format!("(objectives\n (a {a})\n (b {b})\n)");
        prop_assert_eq!(replies(script + "(check-sat) (get-objectives)"), ["sat", &expected]);
    });
}

#[test]
fn an_export_of_z3py_runs() {
    let script = "(set-option :opt.timeout 100000)
        (declare-fun y () Int) (declare-fun x () Int) (declare-fun p () Bool)
        (assert (< (+ x y) 10)) (assert (> x 0)) (assert (> y 0))
        (maximize (+ x (* 2 y))) (assert-soft p :weight 1) (assert-soft (> x 4) :weight 2.5 :id h)
        (assert-soft (> x 4) :weight -2 :id h) (minimize (+ (ite p 1 0))) (check-sat) (get-objectives)";
    let expected =
        "(objectives\n ((+ x (* 2 y)) 17)\n ( 0)\n (h (/ 1.0 2.0))\n ((+ (ite p 1 0)) 1)\n)";
    assert_eq!(replies(script), ["sat", expected]);
}
