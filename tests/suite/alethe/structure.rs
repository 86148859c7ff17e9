//! What a proof may assume and cite, when it is complete, and how it may be laid out.

use std::fmt::Write;

use global_search::smt::check::Error;

use super::{assert_rejected, check, check_after_refutation};

pub(crate) const PROBLEM: &str = "(declare-const p Bool) (assert p) (assert (not p)) (check-sat)";
pub(crate) const PROOF: &str =
    "(assume a p)\n(assume b (not p))\n(step c (cl) :rule resolution :premises (a b))\n";

#[test]
fn a_rejection_names_the_file_the_place_the_step_and_the_cause() {
    let Err(Error::Rejected(rejection)) = check(PROBLEM, &PROOF.replace("(a b)", "(a)")) else {
        panic!("a premise was dropped");
    };
    assert_eq!(
        rejection.to_string(),
        "proof:3:7: step `c`: `resolution`: the clause does not follow from the premises"
    );
    assert_eq!((rejection.step(), rejection.position().unwrap().line), (Some("c"), 3));
}

#[test]
fn only_an_assertion_in_force_can_be_assumed() {
    let with = |middle| check(&format!("(declare-const p Bool) (assert p) {middle}"), PROOF);
    for middle in [
        "(check-sat)",
        "(check-sat) (assert (not p))",
        "(push 1) (assert (not p)) (pop 1) (check-sat)",
        "(push 3) (assert (not p)) (pop 1) (check-sat)",
        "(push) (assert (not p)) (push 2) (pop 3) (check-sat)",
        "(assert (not p) p) (check-sat)",
        "(define-fun n () Bool (not p)) (check-sat)",
        "(assert (or (! (not p) :named n) p)) (check-sat)",
        "(assert (not p)) (reset) (declare-const p Bool) (assert p) (check-sat)",
        "(assert (not p)) (reset-assertions) (declare-const p Bool) (assert p) (check-sat)",
    ] {
        assert_rejected(with(middle), "step `b`: this is not an assertion");
    }
    for middle in [
        "(check-sat-assuming ((not p)))",
        "(push 2) (assert (not p)) (push 2) (assert p) (pop 1) (pop 1) (pop 0) (check-sat)",
        "(define-fun n ((z Bool)) Bool (not z))
         (assert (let ((z p)) (! (n z) :named m))) (check-sat)",
    ] {
        assert_eq!(with(middle).unwrap().refuted, [1], "{middle}");
    }
}

#[test]
fn a_name_outlasts_its_scope_only_if_declarations_are_global() {
    let problem = "(push 1) (declare-const p Bool) (pop 1) (assert p) (assert (not p)) (check-sat)";
    assert_rejected(check(problem, PROOF), "`p` is not declared");
    check(&format!("(set-option :global-declarations true) {problem}"), PROOF).unwrap();
}

#[test]
fn a_faulty_command_of_the_problem_is_reported_and_has_no_effect() {
    let verified = check(&format!("(assert (= re.none re.all))\n{PROBLEM}"), PROOF).unwrap();
    assert_eq!(verified.ignored[0].to_string(), "problem:1:12: unsupported: strings (`re.none`)");
    assert_rejected(check("(check-sat-assuming (z))", PROOF), "no check 1 (ignored: problem:1:22");
    assert_eq!(check(&format!("(check-sat-assuming (z)) {PROBLEM}"), PROOF).unwrap().checks, 1);
}

#[test]
fn each_proof_in_a_file_is_of_the_check_that_it_names() {
    let problem = "(declare-const p Bool) (assert p) (check-sat-assuming ((not p))) (check-sat)
        (push 1) (assert (not p)) (check-sat) (pop 1) (check-sat) (exit) (check-sat)";
    let proof = PROOF.replace("(not p)", "(! (not p) :named @p1)");
    let verified = check(problem, &format!("{proof} (check-sat 3) {proof}")).unwrap();
    assert_eq!((verified.refuted, verified.checks, verified.steps), (vec![1, 3], 4, 2));
    assert_eq!(check(problem, &format!("(check-sat 3) {proof}")).unwrap().refuted, [3]);
    for (second, cause) in [
        (format!("(check-sat 2) {proof}"), "not an assertion"),
        (format!("(check-sat 4) {proof}"), "not an assertion"),
        (format!("(check-sat 5) {proof}"), "problem has no check 5"),
        (format!("(check-sat 1) {proof}"), "come in order"),
        (format!("(check-sat 2) (check-sat 3) {proof}"), "without the empty clause"),
        ("(check-sat 2) (step d (cl) :rule resolution :premises (c))".into(), "not an earlier"),
    ] {
        assert_rejected(check(problem, &format!("{proof} {second}")), cause);
    }
}

#[test]
fn the_reply_to_get_proof_is_a_proof() {
    for form in [format!("unsat\n(\n{PROOF})"), format!("({PROOF})"), format!("unsat {PROOF}")] {
        check(PROBLEM, &form).unwrap();
    }
    assert_rejected(check(PROBLEM, &format!("({PROOF}")), "proof:1:1: `(` is not closed");
    assert_rejected(check(PROBLEM, &format!("{PROOF})")), "expected a command");
    assert_rejected(check(PROBLEM, &format!("sat {PROOF}")), "expected a command");
}

#[test]
fn a_proof_needs_the_empty_clause_outside_all_subproofs() {
    let problem = "(declare-const p Bool) (check-sat)";
    let inside = format!("(anchor :step s) {PROOF}");
    let closed = format!("{inside} (step s (cl (not p) (not (not p)) false) :rule subproof)");
    for proof in ["", "unsat", "(step t (cl true) :rule true)", &closed] {
        assert_rejected(check(problem, proof), "proof: the proof ends without the empty clause");
    }
    assert_rejected(check(problem, &inside), "ends inside a subproof");
    let cites = format!("{closed} (step t (cl) :rule resolution :premises (c))");
    assert_rejected(check(problem, &cites), "`c` is not an earlier step");
}

#[test]
fn a_subproof_discharges_exactly_its_assumptions() {
    let closing = |step| {
        let start = "(anchor :step s) (assume h (and p q)) (assume k r)
            (step t (cl q) :rule and :premises (h))";
        check_after_refutation("", &format!("{start} (step s {step})"))
    };
    closing("(cl (not (and p q)) (not r) q) :rule subproof :discharge (h k)").unwrap();
    for (step, cause) in [
        ("(cl (not (and p q)) (not r) q) :rule subproof :discharge (h)", "`:discharge`"),
        ("(cl (not r) q) :rule subproof", "denying each assumption"),
        ("(cl) :rule subproof", "denying each assumption"),
        ("(cl (not (and p q)) (not r) false) :rule subproof", "the subproof's last"),
        ("(cl q) :rule resolution :premises (t)", "`t` is not an earlier step"),
        ("(cl true) :rule true", "cannot close a subproof"),
    ] {
        assert_rejected(closing(step), cause);
    }
}

#[test]
fn every_command_must_hold_even_after_the_empty_clause() {
    for (commands, cause) in [
        ("(step t (cl p) :rule hole :args (\"trust\"))", "`hole` proves nothing"),
        ("(step t (cl p) :rule lia_generic)", "`lia_generic` is not a rule"),
        ("(step t (cl p))", "expected `:rule`"),
        ("(step t (cl true) :rule true :rule true)", "`:rule` is given twice"),
        ("(step t (cl i) :rule weakening :premises (empty))", "expected sort `Bool`"),
        ("(step t (cl p) :rule weakening :premises (t))", "`t` is not an earlier step"),
        ("(step t (cl) :rule weakening :premises (u)) (assume u false)", "`u` is not an earlier"),
        ("(step no (cl true) :rule true)", "`no` is the id of an earlier step"),
        ("(step t (cl true) :rule subproof)", "the innermost anchor is not for this step"),
        ("(anchor :step t) (step t (cl) :rule subproof)", "its subproof is empty"),
        ("(define-fun p () Bool false)", "`p` is already declared"),
        ("(assume t (! false :named p))", "`p` is already declared"),
        ("(assert p)", "expected `assume`"),
        ("(step t (cl (= 1/0 1/0)) :rule refl)", "expected a number"),
    ] {
        assert_rejected(check_after_refutation("", commands), cause);
    }
}

#[test]
fn a_plain_numeral_is_real_in_a_logic_of_reals() {
    let problem = "(set-logic QF_LRA) (assert (< 1 0)) (check-sat)";
    let proof = "(define-fun z () Real 0/7) (assume a (< 1.0 z))
        (step b (cl (not (< 1 0.0))) :rule la_generic :args (1))
        (step c (cl) :rule resolution :premises (a b))";
    check(problem, proof).unwrap();
}

#[test]
fn depth_and_sharing_cost_no_stack_and_no_blow_up() {
    const DEPTH: usize = 30_000;
    let nest = |open: &str, core| format!("{}{core}{}", open.repeat(DEPTH), ")".repeat(DEPTH));
    let (sum, doubled) = (nest("(+ 1 ", "i"), nest("(let ((i (- (+ i i) i))) ", "i"));
    let [us, vs] = ["u", "v"].map(|it| nest(&format!("(forall (({it} U)) (P {it}) "), "p"));
    let [us, vs] = [us, vs].map(|it| it.replace(")) (P", ")) (or (P") + &")".repeat(DEPTH));
    let mut commands = format!(
        "(step t1 (cl (= {sum} (+ i {DEPTH}))) :rule poly_simp)
         (step t2 (cl (= {doubled} i)) :rule poly_simp)
         (step t3 (cl (= {us} {vs})) :rule refl)"
    );
    commands += &"(anchor :step s)".repeat(DEPTH);
    commands += "(step t (cl true) :rule true)";
    commands += &"(step s (cl true) :rule subproof)".repeat(DEPTH);
    assert_eq!(check_after_refutation("", &commands).unwrap().steps, DEPTH as u64 + 5);
}

#[test]
fn a_long_chain_resolves_from_either_end() {
    const LENGTH: usize = 30_000;
    let mut commands = String::new();
    for n in 0..LENGTH {
        let clause = format!("(cl (not (= i {n})) (= i {}))", n + 1);
        write!(commands, "(step t{n} {clause} :rule weakening :premises (empty))").unwrap();
    }
    let ids = || (0..LENGTH).map(|n| format!("t{n} "));
    for (id, ids) in [("up", ids().collect::<String>()), ("down", ids().rev().collect())] {
        let clause = format!("(cl (not (= i 0)) (= i {LENGTH}))");
        write!(commands, "(step {id} {clause} :rule resolution :premises ({ids}))").unwrap();
    }
    check_after_refutation("", &commands).unwrap();
}
