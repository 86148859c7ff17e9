//! Asking about a model: after `unknown`, by its own values, and where it divides by zero.

use global_search::scheme::Limits;
use global_search::smt::{Answer, Options, Solver, Sort, UnknownReason, script};

use super::{outline, replies, source};

#[test]
fn an_incomplete_check_leaves_a_candidate_until_the_assertions_change() {
    let script = "(declare-const x Int) (assert (! (= x 3) :named n)) (assert (= re.none re.all))
        (check-sat) (get-value (x)) (eval x) (get-assignment) (get-model) (push 1) (get-model)";
    let model = "(\n  (define-fun x () Int 3)\n)";
    assert_eq!(outline(script), format!("refused unknown ((x 3)) 3 ((n true)) {model} wrong"));
}

#[test]
fn a_candidate_is_no_model_of_the_solver() {
    let mut solver = Solver::default();
    let p = solver.terms_mut().constant("p", Sort::BOOL);
    solver.assert(p).unwrap();
    assert_eq!(solver.check(&[], &Limits::none()), Ok(Answer::Sat));
    assert_eq!(solver.candidate(), solver.model());
    solver.mark_incomplete();
    assert_eq!(solver.check(&[], &Limits::none()), Ok(Answer::Unknown(UnknownReason::Incomplete)));
    assert_eq!(solver.model(), None);
    assert!(solver.candidate().unwrap().evaluate(solver.terms(), p).is_true());
}

#[test]
fn quantifiers_that_give_up_leave_a_model_of_the_ground_assertions() {
    // The passes eliminate `x` and `y`, so the candidate must be carried back.
    let script = "(declare-fun f (Int) Int) (declare-const x Int) (declare-const y Int)
        (assert (forall ((i Int)) (> (f i) i))) (assert (= x (+ y 1))) (assert (= y 4))
        (assert (= (f x) 9)) (check-sat) (get-value (x y (f 5)))";
    for threads in [1, 2] {
        let (mut options, mut told) = (Options::default(), Vec::new());
        (options.threads, options.instantiation.depth_limit) = (threads, 3);
        options.instantiation.models = false;
        script::run(source(script), options, &mut told).unwrap();
        assert_eq!(told, ["unknown", "((x 5) (y 4) ((f 5) 9))"]);
    }
}

#[test]
fn a_check_that_was_stopped_has_no_candidate_and_hides_the_last_model() {
    let script = "(declare-const x Int) (declare-const y Int) (check-sat) (set-option :rlimit 1)
        (check-sat-assuming ((or (< 1 x y) (< y x 0)))) (get-model) (get-value (x)) (eval x)";
    let told = replies(script);
    assert_eq!((&told[..2], told.len()), (&["sat".into(), "unknown".into()][..], 5));
    let cause = "needs a model: the last check gave `unknown` and had no candidate";
    assert!(told[2..].iter().all(|reply| reply.contains(cause)), "{told:?}");
}

#[test]
fn each_printed_value_can_be_asked_about() {
    let script = "(set-logic HO_ALL) (declare-sort U 0) (declare-sort |a b| 1)
        (declare-const a U) (declare-const b U) (declare-const c (|a b| Int))
        (declare-const m (Array U U)) (declare-const r Real) (declare-const w (_ BitVec 3))
        (declare-fun f (U) U) (assert (distinct a b)) (assert (= (select m a) (f a) b))
        (assert (= (select m b) (f b) a)) (assert (= (* 3 r) (- 1))) (check-sat)";
    for term in ["a", "b", "c", "m", "r", "w"] {
        let value = replies(format!("{script} (eval {term})")).remove(1);
        let asked = format!("{script} (get-value ({value})) (eval (= {term} {value}))");
        assert_eq!(outline(asked), format!("sat (({value} {value})) true"));
    }
    let told = replies(format!("{script} (eval a) (eval b) (eval f)"));
    let [_, a, b, f] = &told[..] else { panic!("{told:?}") };
    let asked = format!("{script} (eval (f {a})) (eval (= {a} {b})) (eval ({f} {b}))");
    assert_eq!(outline(asked), format!("sat {b} false {a}"));
}

#[test]
fn an_abstract_value_must_be_one_of_the_model_and_is_not_kept() {
    let script = "(declare-sort U 0) (declare-sort V 0) (declare-const a U)
        (assert (forall ((x U)) (= x a))) (check-sat)";
    for (commands, expected) in [
        ("(eval (as @U_1 U))", "wrong"),
        ("(eval (as @U_0 V))", "wrong"),
        ("(eval (as @U_00 U))", "wrong"),
        ("(eval (as @Int_0 Int))", "wrong"),
        ("(eval (! (as @U_0 U) :named n)) (eval n)", "(as @U_0 U) wrong"),
        ("(eval (as @U_0 U)) (assert (= a (as @U_0 U)))", "(as @U_0 U) refused"),
        ("(define-const @U_0 Int 7) (eval (as @U_0 Int))", "7"),
    ] {
        assert_eq!(
            outline(format!("{script} {commands}")),
            format!("sat {expected}"),
            "{commands}"
        );
    }
}

#[test]
fn eval_gives_the_value_alone_and_reserves_no_name() {
    let script = "(declare-fun eval (Int) Int) (eval 1) (assert (= 4\n(eval 1))) (check-sat)
        (eval (+ (eval 1) 1)) (eval (- 2) :completion true) (eval 1 2) (eval)";
    assert_eq!(outline(script), "wrong sat 5 (- 2) wrong wrong");
}

#[test]
fn a_printed_model_satisfies_assertions_that_divide_by_zero() {
    let names = "(declare-const x Int) (declare-const r Real)";
    for formula in [
        "(and (= (div x 0) 5) (= (div (+ x 1) 0) (- 6)) (= (mod x 0) 7) (= (/ r 0.0) 2.5))",
        "(= (div x 0) (mod x 0) 0)",
        "(or true (< (/ r 0.0) r))",
    ] {
        let told = replies(format!("{names} (assert {formula}) (check-sat) (get-model)"));
        // To an outside reader, the formula has no name that the model leaves open.
        let closed = formula.replace("(div", "(div0").replace("(mod", "(mod0").replace("(/", "(/0");
        let definitions = &told[1][1..told[1].len() - 1];
        assert_eq!(outline(format!("{definitions} (assert (not {closed})) (check-sat)")), "unsat");
    }
}

#[test]
fn division_by_zero_is_defined_only_where_it_occurs_and_takes_no_name_of_the_script() {
    let script = "(declare-const div0 Int) (assert (= (mod div0 2) div0 1))
        (check-sat) (get-model) (check-sat-assuming ((= (div 1 0) 2))) (get-model)";
    let own = "(\n  (define-fun div0 () Int 1)\n";
    let added = "  (define-fun @div0 ((x!0 Int) (x!1 Int)) Int (ite (= x!0 1) 2 0))\n";
    assert_eq!(outline(script), format!("sat {own}) sat {own}{added})"));
}

#[test]
fn arrays_that_differ_where_they_are_read_need_no_other_entries() {
    let array =
        |i| format!("(declare-const a{i} (Array Int Int)) (assert (= (select a{i} 0) {i}))");
    let arrays: String = (1..=4).map(array).collect();
    let found = replies(format!(
        "(set-option :produce-models true) {arrays} (assert (distinct a1 a2 a3 a4))
        (check-sat) (get-value (a3))"
    ));
    assert_eq!(found, ["sat", "((a3 (store ((as const (Array Int Int)) 0) 0 3)))"]);
}

#[test]
fn a_function_of_words_tells_apart_arrays_that_nothing_reads() {
    let script = "(set-option :rlimit 1000000) (define-sort Word () (_ BitVec 2))
        (declare-fun h ((Array Word Word)) Word) (declare-const a (Array Word Word))
        (declare-const b (Array Word Word)) (assert (bvult (h a) (h b))) (check-sat)";
    assert_eq!(outline(script), "sat");
}

#[test]
fn reads_that_agree_cross_a_chain_of_stores_with_no_lemma() {
    let declare = |i| format!("(declare-const i{i} Int) (declare-const j{i} Int)");
    let chain = (0..100).fold("a".to_owned(), |array, i| format!("(store {array} i{i} {i})"));
    let script = format!(
        "(set-option :rlimit 600000) (declare-const a (Array Int Int))
        (declare-fun p ((Array Int Int)) Bool) (declare-fun q (Int) Bool) {} (assert (p {chain})) {}
        (check-sat)",
        (0..100).map(declare).collect::<String>(),
        (0..100).map(|i| format!("(assert (q (select a j{i})))")).collect::<String>(),
    );
    assert_eq!(outline(script), "sat");
}
