//! Once something that constrains is refused as unsupported, no check says `sat`. No refusal
//! leads to an answer that the whole script does not have.

use super::{outline, replies};

const DATATYPE: &str = "(declare-codatatypes ((L 0)) (((none) (link (next L)))))";
const RECURSIVE: &str =
    "(define-fun-rec odd ((x Bool)) Bool (and (= re.none re.all) (not (odd x))))";

#[test]
fn an_unsupported_assertion_withholds_sat_until_it_is_popped() {
    for formula in [
        "(forall ((x Int)) (> (^ 2 x) 0))",
        "(= (bvite #b0 #b0 #b1) #b1)",
        "(= (_ bv0 9999999) (_ bv1 9999999))",
        "(= \"a\" \"b\")",
        "(str.in_re a re.none)",
        "(fp.isNaN (_ +zero 99 24))",
        "(= (lambda ((x Int)) (^ x x)) ((as const (Array Int Int)) n))",
        "(= (^ n (- 1)) 2)",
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
fn strings_sequences_and_sets_are_unsupported() {
    for (command, what) in [
        ("(declare-const s String)", "strings"),
        ("(declare-const r RegLan)", "strings"),
        ("(assert (= (str.len \"ab\") 2))", "strings"),
        ("(assert (distinct \"a\" \"b\"))", "strings"),
        ("(declare-const s (Seq Int))", "sequences"),
        ("(assert (= (seq.len (seq.unit 1)) 1))", "sequences"),
        ("(declare-const s (Set Int))", "sets"),
        ("(assert (set.member 1 (set.singleton 1)))", "sets"),
        ("(declare-const s (Array Int Bool)) (assert (= (union s s) s))", "sets"),
        ("(declare-const x (_ FloatingPoint 99 24))", "an exponent"),
    ] {
        let found = replies(format!("(set-logic ALL) {command}"));
        assert!(found[0].contains(&format!(": unsupported: {what}")), "{command}: {found:?}");
    }
}

#[test]
fn a_term_that_only_z3_or_the_standard_reads_is_no_mistake() {
    let prelude = "(declare-const p Bool) (declare-const i Int) (declare-const r Real)
        (declare-const b (_ BitVec 8)) (declare-const m (Array Int Int)) (declare-fun h (Int) Int)";
    for formula in [
        // Conversions.
        "(= p 1)",
        "(= 1 p)",
        "(< (+ p 1) 2)",
        "(= (ite p p 1) 1)",
        "(= (h r) 1)",
        "(= (div r 2) 1)",
        "(= (store m 1 r) m)",
        // A function as a value, in a script that is first-order.
        "(= m h)",
        "(= (select h 1) 1)",
        "(forall ((x Int)) (! (> (h x) 0) :pattern (h x)))",
        // Counts of arguments.
        "(distinct p)",
        "(= (bvadd b) b)",
        "and",
        // Names.
        "(implies p false)",
        "(iff p false)",
        "(= (default m) 1)",
        "(= (bvudiv0 b) b)",
        "(= (sinh r) euler)",
        "(|let| ((x p)) x)",
        // Syntax.
        "(let ((x true) (x false)) x)",
        "(let ((match p)) match)",
        "(= (+ 1i) 2)",
        "(= ((_ extract #x7 #x0) b) b)",
        "(= ((_ zero_extend 99999999999) b) ((_ sign_extend 99999999999) b))",
    ] {
        let script = format!("{prelude} (push) (assert {formula}) (check-sat) (pop) (check-sat)");
        assert_eq!(outline(script), "refused unknown sat", "{formula}");
    }
}

#[test]
fn a_declaration_that_only_z3_or_the_standard_reads_makes_its_uses_unsupported() {
    for (declarations, formula) in [
        ("(declare-const a (Int))", "(< a a)"),
        ("(declare-const a bool)", "(xor a a)"),
        ("(declare-const match Bool)", "(xor match match)"),
        ("(define-fun f ((x Int) (x Int)) Int x)", "(< (f 1 2) 2)"),
        ("(declare-var a Int)", "(< a a)"),
        ("(declare-type-var T)", "(exists ((x T)) (distinct x x))"),
        ("(declare-sort S 99999999999999999999999)", "(exists ((x S)) false)"),
        ("(declare-const a Bool) (declare-const a Int)", "(< (as a Int) (as a Int))"),
        ("(declare-fun f (Int) Int) (declare-fun f (Bool) Int)", "(< (f true) (f true))"),
        ("(set-logic ALL) (declare-fun + (Bool) Bool)", "(xor (+ true) (+ true))"),
    ] {
        let script = format!("{declarations} (check-sat) (assert {formula}) (check-sat)");
        assert_eq!(outline(script), "refused sat refused unknown", "{declarations}");
    }
}

/// Each script has a model, and would have none if the name kept the one meaning that is read.
#[test]
fn a_name_is_not_taken_in_one_meaning_where_a_refused_one_may_be_meant() {
    for (declarations, formula) in [
        ("(declare-fun f (Real) Int) (declare-fun f (Int) Int)", "(distinct (f 1) (f 1.0))"),
        ("(declare-const a Int) (declare-const a Real)", "(< (as a Int) (as a Real))"),
        (
            "(define-fun-rec f ((x Int)) Int (^ 1 x)) (declare-fun f (Real) Int)",
            "(< (f 1) (f 1.0))",
        ),
        ("(declare-codatatype E ((div (l Int) (r Int))))", "(distinct (div 1 1) (div 2 2))"),
        ("(define-funs-rec ((g () Int) (abs ((x Int)) Int)) ((^ 0 0) x))", "(< (abs (- 1)) 0)"),
        ("(declare-codatatypes ((Real 0)) (((only))))", "(forall ((x Real) (y Real)) (= x y))"),
    ] {
        let script = format!("{declarations} (assert {formula}) (check-sat)");
        assert_eq!(outline(script), "refused refused unknown", "{declarations}");
    }
}

#[test]
fn an_operator_that_a_script_hides_may_still_be_meant() {
    let script = "(declare-sort U 0) (declare-fun < (U U) Bool) (assert (< 2 1)) (check-sat)";
    assert_eq!(outline(script), "refused unknown");
}

#[test]
fn a_name_that_reset_assertions_removed_is_unsupported_until_it_is_declared_again() {
    let script = "(declare-fun f (Real) Bool) (reset-assertions) (push) (assert (f 1)) (check-sat)
        (pop) (declare-fun f (Real) Bool) (assert (f 1)) (check-sat) (reset) (assert (f 1))";
    assert_eq!(outline(script), "refused unknown sat wrong");
}

#[test]
fn a_pop_of_a_scope_that_reset_assertions_closed_gives_no_answer() {
    let script =
        |count| format!("(push) (reset-assertions) (assert false) (pop {count}) (check-sat)");
    assert_eq!([outline(script(1)), outline(script(2))], ["refused unknown", "wrong unsat"]);
}

#[test]
fn a_name_that_would_be_global_but_for_a_reset_is_unsupported() {
    let script = "(set-option :global-declarations true) (reset) (reset)
        (push) (declare-const p Bool) (pop) (assert (xor p p)) (check-sat)";
    assert_eq!(outline(script), "refused unknown");
}

#[test]
fn z3s_name_for_global_declarations_keeps_the_names() {
    let script = "(set-option :global-decls true) (push) (declare-const p Bool) (pop)
        (assert (xor p p)) (check-sat)";
    assert_eq!(outline(script), "unsat");
}

#[test]
fn a_command_of_another_solver_withholds_what_it_might_change() {
    for (command, answers) in [
        ("(check-sat p)", "sat unsat sat"),
        ("(simplify p)", "sat unsat sat"),
        ("(get-consequences (p) (p))", "sat unsat sat"),
        ("(check-sat-using smt)", "sat unsat sat"),
        ("(assert-not true)", "unknown unsat sat"),
        ("(assert-soft (forall ((q Bool)) (or p q)))", "unknown unsat sat"),
        ("(maximize (str.len \"a\"))", "unknown unsat sat"),
        ("(include \"other.smt2\")", "unknown unknown unknown"),
        ("(|pop| 1)", "unknown unknown unknown"),
    ] {
        let script = format!(
            "(declare-const p Bool) (push) {command} (check-sat) (check-sat-assuming (false))
             (pop) (check-sat) (reset) (check-sat)"
        );
        assert_eq!(outline(script), format!("refused {answers} sat"), "{command}");
    }
}

#[test]
fn after_a_refused_push_no_answer_is_given_until_reset() {
    for push in ["(push 99999999999999999999)", "(push 18446744073709551615) (push 1)"] {
        let script = format!(
            "{push} (assert false) (check-sat) (get-info :reason-unknown) (reset) (check-sat)"
        );
        assert_eq!(outline(script), "refused unknown (:reason-unknown incomplete) sat", "{push}");
    }
}

#[test]
fn a_command_that_was_cut_at_a_function_named_like_a_command_gives_no_answer() {
    let script = "(declare-fun assert (Bool) Bool) (assert (not\n(assert false))) (check-sat)";
    assert_eq!(outline(script), "wrong refused unknown");
    assert_eq!(outline("(assert (not\n(check-sat) ) (check-sat)"), "wrong sat wrong sat");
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
        "(declare-const x (_ FloatingPoint 99 24))",
        "(declare-fun x () (Seq Int))",
        "(define-fun x () Bool (= re.none re.all))",
        "(define-fun y () Bool (and (! true :named x) (= re.none re.all)))",
    ] {
        let script = format!("{declaration} (check-sat) (assert (distinct x x)) (check-sat)");
        assert_eq!(outline(script), "refused sat refused unknown", "{declaration}");
    }
}

#[test]
fn refusal_passes_from_name_to_name() {
    let script = "(define-sort W () String) (declare-const w W)
        (define-fun p () Bool (distinct w w)) (assert p) (check-sat)";
    assert_eq!(outline(script), "refused refused refused refused unknown");
}

#[test]
fn a_refused_definition_does_not_fall_back_on_the_operator_of_its_name() {
    let script = "(define-fun abs ((x Int)) Int (^ 3 x)) (assert (< (abs (- 1)) 0)) (check-sat)";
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
    let script = "(check-sat-assuming ((= re.none re.all))) (check-sat) (get-value (re.all)) (get-value (1))";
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
    assert_eq!(outline(proving + "(check-sat)"), "sat");
}
