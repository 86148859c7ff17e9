//! The proofs of blasted formulas, from the program to its checkers; and `gsolve preprocess`.

use std::fs;

use tempfile::TempDir;

use super::replies;
use crate::common::program::{assert_error, printed, run};

/// The answers are `sat`, `unsat` and `unsat`. The last needs the theory of functions.
const SCRIPT: &str = "(declare-const x (_ BitVec 5)) (declare-const y (_ BitVec 5))
    (declare-fun f ((_ BitVec 5)) (_ BitVec 5)) (assert (bvule x y)) (check-sat)
    (push 1) (assert (bvult y (bvurem y x))) (check-sat) (pop 1)
    (check-sat-assuming ((bvule y x) (bvult (f x) (f y))))";

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("in.smt2"), SCRIPT).unwrap();
    folder
}

fn edit(folder: &TempDir, name: &str, change: impl Fn(&str) -> String) {
    let path = folder.path().join(name);
    fs::write(&path, change(&fs::read_to_string(&path).unwrap())).unwrap();
}

#[test]
fn evidence_gives_a_formula_and_a_proof_that_the_checker_accepts() {
    let folder = folder();
    assert_eq!(printed(&folder, "in.smt2 --evidence e", ""), "sat\nunsat\nunsat\n");
    let atoms = printed(&folder, "view e --check 2 --section atoms", "");
    assert!(atoms.contains("is not proved") && atoms.contains("((_ extract 4 4) x)"), "{atoms}");
    for check in ["--check 2", ""] {
        printed(&folder, &format!("view e {check} --dimacs f --lrat p"), "");
        assert_eq!(printed(&folder, "check f p", ""), "s VERIFIED\n");
        edit(&folder, "f", |formula| formula.replace('-', ""));
        assert_eq!(run(&folder, "check f p", "").1, "s NOT VERIFIED\n");
    }
    assert_error(run(&folder, "view e --check 1 --dimacs f --lrat p", ""), "no such check");
    assert_error(run(&folder, "view e --dimacs e --lrat p", ""), "would overwrite");
    printed(&folder, "--evidence e", "(declare-const n Int) (assert (< 0 n 1)) (check-sat)");
    assert_error(run(&folder, "view e --dimacs f --lrat p", ""), "no refutation of a blasted");
}

#[test]
fn a_formula_that_is_false_bit_by_bit_has_a_proof_too() {
    let folder = folder();
    let script =
        "(declare-const x (_ BitVec 5)) (assert (bvult (concat #b1 x) (concat #b0 x))) (check-sat)";
    assert_eq!(printed(&folder, "--evidence e", script), "unsat\n");
    printed(&folder, "view e --dimacs f --lrat p", "");
    assert_eq!(printed(&folder, "check f p", ""), "s VERIFIED\n");
}

#[test]
fn a_proof_refutes_the_blasted_formula_and_does_not_pass_for_one_of_the_script() {
    let folder = folder();
    assert_eq!(printed(&folder, "in.smt2 --proof p --blasted b", ""), "sat\nunsat\nunsat\n");
    assert_eq!(printed(&folder, "check b p", ""), "c refuted: checks 2, 3 of 3\ns VERIFIED\n");
    assert_eq!(run(&folder, "check in.smt2 p", "").1, "s NOT VERIFIED\n");
    assert_error(run(&folder, "in.smt2 --proof p --blasted p", ""), "a file of its own");
}

#[test]
fn asking_for_a_proof_from_the_assertions_says_what_there_is_instead() {
    let (status, output, errors) = run(&folder(), "in.smt2 --proof p", "");
    assert_eq!((status, &output[..]), (0, "sat\nunsat\nunsat\n"));
    assert!(errors.contains("no proof is written for check 3") && errors.contains("add --blasted"));
    let reply =
        replies("(set-option :produce-proofs true) (assert (= #b0 #b1)) (check-sat) (get-proof)");
    assert!(
        reply.starts_with("unsat (error ") && reply.contains("`--evidence` has one"),
        "{reply}"
    );
}

#[test]
fn a_preprocessed_script_is_read_back() {
    let script = "(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8)) (declare-const z (_ BitVec 8))
        (declare-const a (Array (_ BitVec 8) (_ BitVec 8))) (assert (= (bvadd x y) #x05))
        (assert (bvsgt (select (store (store a x z) (bvadd x #x01) y) x) ((_ sign_extend 4) ((_ extract 3 0) y))))
        (check-sat)";
    let left = printed(&folder(), "preprocess -", script);
    assert!(
        left.starts_with("(set-logic QF_BV)") && left.matches("declare-fun").count() == 2,
        "{left}"
    );
    assert_eq!(replies(&left), "sat");
}
