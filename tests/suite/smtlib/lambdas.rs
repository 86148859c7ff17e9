//! `lambda` as an array, `map`, `as-array`, and arrays with several indices.

use super::{outline, replies};

const PRELUDE: &str = "(define-sort A () (Array Int Int)) (declare-const a A) (declare-const b A)
    (declare-const n Int) (declare-const k Int) (declare-fun f (Int) Int) (declare-fun h (A) Int)
    (declare-const s (Array Int Bool)) (declare-const m (Array Int Int Int))";

/// Each formula, and its answer.
const CASES: [(&str, &str); 29] = [
    ("(distinct (select (lambda ((i Int)) (* i i)) 3) 9)", "unsat"),
    ("(and (= a (lambda ((i Int)) (+ i n))) (= (select a 3) 10))", "sat"),
    ("(and (= a (lambda ((i Int)) (* 2 i))) (= (select a k) 7))", "unsat"),
    // Two bodies that agree at every index, or not.
    ("(= (lambda ((i Int)) (+ i n)) (lambda ((j Int)) (+ 3 j)))", "sat"),
    ("(distinct (lambda ((i Int)) (+ i i)) (lambda ((i Int)) (* 2 i)))", "unsat"),
    ("(= (lambda ((i Int)) (ite (< i n) 1 0)) ((as const A) 0))", "unsat"),
    ("(and (< n k) (= (lambda ((i Int)) (< i n)) (lambda ((i Int)) (< i k))))", "unsat"),
    ("(= (store (lambda ((i Int)) i) 0 0) (lambda ((i Int)) (ite (= i n) k i)))", "sat"),
    // An array in its own body.
    ("(= a (lambda ((i Int)) (+ (select a i) 1)))", "unsat"),
    ("(= a (lambda ((i Int)) (- 8 (select a i))))", "sat"),
    ("(and (= a ((_ map f) b)) (= b ((_ map f) a)) (distinct a b))", "sat"),
    // As arguments.
    ("(distinct (h (lambda ((i Int)) (+ i i))) (h (lambda ((i Int)) (* 2 i))))", "unsat"),
    ("(distinct (h (lambda ((i Int)) (+ i n))) (h (lambda ((i Int)) (+ i k))))", "sat"),
    ("(and (= ((_ map f) a) ((as const A) 5)) (= (f (select a 1)) 6))", "unsat"),
    ("(and (= ((_ map f) a) ((as const A) 5)) (= (f 0) 6))", "sat"),
    ("(distinct ((_ map (+ (Int Int) Int)) a b) ((_ map +) b a))", "unsat"),
    ("(= ((_ map or) s ((_ map not) s)) ((as const (Array Int Bool)) true))", "sat"),
    ("(and (= a (_ as-array f)) (distinct (select a k) (f k)))", "unsat"),
    ("(= (store (_ as-array f) 1 2) ((as const A) 2))", "sat"),
    // Quantifiers.
    ("(and (= a (lambda ((i Int)) (abs i))) (forall ((j Int)) (>= (select a j) 0)))", "sat"),
    ("(and (= a (lambda ((i Int)) (abs i))) (forall ((j Int)) (> (select a j) 0)))", "unsat"),
    ("(forall ((j Int)) (= (select (store (lambda ((i Int)) (+ i j)) 0 0) 1) 3))", "unsat"),
    ("(and (= s (lambda ((i Int)) (exists ((j Int)) (= i (* 2 j))))) (select s 3))", "unsat"),
    // Several indices.
    ("(distinct (select (store m n k 5) n k) 5)", "unsat"),
    ("(and (distinct n k) (distinct (select (store m 0 n 5) 0 k) (select m 0 k)))", "unsat"),
    ("(and (= m (lambda ((i Int) (j Int)) (- i j))) (= (select m n k) 4) (= k 1))", "sat"),
    ("(= (store m 1 2 3) ((_ map f) ((as const (Array Int Int Int)) 4)))", "sat"),
    // Functions and arrays, as each other.
    ("(and (= (lambda ((i Int)) 0) f) (= (select f 1) 1))", "unsat"),
    ("(exists ((g (-> Int Int))) (and (= (store g 1 2) a) (distinct (a 1) 2)))", "unsat"),
];

#[test]
fn each_formula_has_its_answer_alone_and_after_the_others() {
    let (mut all, mut answers) = (PRELUDE.to_owned(), Vec::new());
    for (formula, answer) in CASES {
        assert_eq!(
            outline(format!("{PRELUDE} (assert {formula}) (check-sat)")),
            answer,
            "{formula}"
        );
        all += &format!("(push) (assert {formula}) (check-sat) (pop)");
        answers.push(answer);
    }
    assert_eq!(replies(all), answers);
}

#[test]
fn a_model_reads_back_as_one() {
    for (formula, _) in CASES.iter().filter(|case| case.1 == "sat") {
        let model = &replies(format!("{PRELUDE} (assert {formula}) (check-sat) (get-model)"))[1];
        // A body may name a function that the model defines later.
        let (functions, constants): (Vec<_>, Vec<_>) = model
            .lines()
            .filter(|it| it.contains("define-fun"))
            .partition(|it| it.contains("(x!0"));
        let definitions = [functions, constants].concat().concat();
        let script = format!(
            "(define-sort A () (Array Int Int)) {definitions}
            (assert (not {formula})) (check-sat)"
        );
        assert_eq!(outline(script), "unsat", "{formula} in {model}");
    }
}

#[test]
fn a_value_is_a_table_where_it_can_be() {
    let script = format!(
        "{PRELUDE} (assert (= n 7)) (assert (= m (store ((as const (Array Int Int Int)) 0) 1 2 3)))
        (check-sat) (eval (lambda ((i Int)) (ite (= i n) 1 2))) (eval (lambda ((i Int)) (+ i n)))
        (eval m) (eval (lambda ((p Bool)) (ite p n 0)))"
    );
    let expected = [
        "sat",
        "(store ((as const (Array Int Int)) 2) 7 1)",
        "(lambda ((i!0 Int)) (let ((p!0 7)) (+ i!0 p!0)))",
        "(store ((as const (Array Int Int Int)) 0) 1 2 3)",
        "(store ((as const (Array Bool Int)) 0) true 7)",
    ];
    assert_eq!(replies(script), expected);
}

#[test]
fn few_indices_are_all_that_there_are() {
    for (index, size) in [("Bool", 2), ("(_ BitVec 1)", 2), ("E", 2), ("U", 1)] {
        let script = format!(
            "(declare-sort U 0) (declare-datatype E ((on) (off))) (declare-const x {index})
            (declare-const y {index}) (declare-const z {index})
            (assert (= (lambda ((i {index})) (or (= i x) (= i y))) ((as const (Array {index} Bool)) true)))
            (check-sat) (check-sat-assuming ((= x y))) (check-sat-assuming ((distinct x y z)))"
        );
        assert_eq!(
            replies(script),
            ["sat", if size == 1 { "sat" } else { "unsat" }, "unsat"],
            "{index}"
        );
    }
}

#[test]
fn a_field_may_be_a_lambda() {
    let script = "(declare-datatype S ((mk (buffer (Array Int Int)) (size Int))))
        (declare-const x S) (declare-const y S) (declare-const n Int)
        (assert (= x (mk (lambda ((i Int)) (ite (< i n) 7 i)) n))) (assert (= (select (buffer x) 9) 7))
        (check-sat) (eval (select (buffer x) 2))
        (assert (= y (mk (lambda ((i Int)) (ite (>= i n) i 7)) (size x))))
        (check-sat-assuming ((distinct x y))) (check-sat-assuming ((= x y)))";
    assert_eq!(replies(script), ["sat", "7", "unsat", "sat"]);
}

#[test]
fn a_core_names_what_a_lambda_contradicts() {
    let script = format!(
        "(set-option :produce-unsat-cores true) {PRELUDE}
        (assert (! (= a (lambda ((i Int)) (+ i 1))) :named shifted)) (assert (! (> n 0) :named idle))
        (assert (! (= (select a k) k) :named fixed)) (check-sat) (get-unsat-core)"
    );
    assert_eq!(replies(script), ["unsat", "(shifted fixed)"]);
}

#[test]
fn a_body_that_reads_ever_further_ends_with_unknown() {
    let script = format!(
        "{PRELUDE} (assert (= a (lambda ((i Int)) (+ (select a (+ i 1)) 1)))) (assert (= (select a 0) 0))
        (check-sat) (get-info :reason-unknown)"
    );
    assert!(
        outline(script)
            .starts_with("unknown (:reason-unknown \"incomplete: the limit on the depth")
    );
}

#[test]
fn a_long_chain_of_copies_is_read_through() {
    let copy = |i: usize| {
        format!(
            "(define-fun a{} () A (lambda ((i Int)) (ite (= i (- {i} 1000)) 0 (select a{i} (+ i 1)))))",
            i + 1
        )
    };
    let script = format!(
        "{PRELUDE} (define-fun a0 () A a) {} (assert (distinct (select a300 0) (select a 300))) (check-sat)",
        (0..300).map(copy).collect::<String>()
    );
    assert_eq!(outline(script), "unsat");
}

#[test]
fn a_wrong_use_is_an_error_with_its_cause() {
    let nested = (0..70).fold("(+ i0 i1)".to_owned(), |body, i| {
        format!("(h (lambda ((i{i} Int)) (+ i{i} i{} {body})))", i + 1)
    });
    for (term, cause) in [
        ("(select m 1)", "`select` takes 3 arguments, and has 2"),
        ("(select a 1 2)", "`select` takes 2 arguments, and has 3"),
        ("(store m 1 true 3)", "`store` expects sort `Int` here, found sort `Bool`"),
        ("(store m 1 2 true)", "`store` expects sort `Int` here, found sort `Bool`"),
        ("((_ map f) n)", "expects an array here, found sort `Int`"),
        ("((_ map f) s)", "`(_ map f)` expects sort `Int` here, found sort `Bool`"),
        ("((_ map f) a b)", "`(_ map f)` takes 1 argument, and has 2"),
        ("((_ map +) a m)", "expects sort `(Array Int Int)` here"),
        ("((_ map g) a)", "`g` is not declared"),
        ("(_ as-array n)", "expected a function that has parameters"),
        ("(h (lambda ((i Int)) (^ i i)))", "unsupported: an exponent"),
        (&format!("(let ((i70 0)) {nested})"), "unsupported: array `lambda`s nested more than 64"),
    ] {
        let reply = &replies(format!("{PRELUDE} (assert (= n {term}))"))[0];
        assert!(reply.starts_with("(error \"in:3:") && reply.contains(cause), "{term}: {reply}");
    }
}

#[test]
fn there_is_an_answer_where_there_is_no_proof() {
    for (formula, what) in [
        ("(= a (lambda ((i Int)) (+ (select a i) 1)))", "a `lambda` or a `map` that is an array"),
        ("(distinct (select (store m n k 5) n k) 5)", "arrays with several indices"),
    ] {
        let script = format!(
            "(set-option :produce-proofs true) {PRELUDE} (assert {formula}) (check-sat) (get-proof)"
        );
        let found = replies(script);
        assert!(found[0] == "unsat" && found[1].contains(what), "{found:?}");
    }
}
