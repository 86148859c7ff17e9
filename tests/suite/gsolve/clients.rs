//! What other programs count on: Z3's flags, a dialogue with `easy-smt`, completions and the manual.

use std::io;

use easy_smt::{ContextBuilder, Response};
use itertools::Itertools;

use crate::common::program::{assert_error, folder, printed, quiet, run};

#[test]
fn the_flags_of_other_solvers_are_taken() {
    let folder = folder();
    for flags in [
        "-smt2 -in",
        "-in -smt2 -T:60 -t:60000 -memory:500",
        "-in -T:0 -t:0 -memory:0",
        "--incremental",
        "--incremental --lang smt2.6 -smt2",
    ] {
        let replies = printed(&folder, flags, "(check-sat) (assert false) (check-sat)");
        assert_eq!(replies, "sat\nunsat\n", "{flags}");
    }
    assert_eq!(printed(&folder, "-version", ""), printed(&folder, "--version", ""));
    assert!(printed(&folder, "-st", "(check-sat)").contains("\n; seconds"));
    let unknown = quiet(0, "c reason: memory limit\ns UNKNOWN\n");
    assert_eq!(run(&folder, "-dimacs -memory:2 hard.cnf", ""), unknown);
}

#[test]
fn a_wrong_flag_of_z3_is_an_error() {
    let folder = folder();
    assert_error(run(&folder, "-T:soon", ""), "-T");
    assert_error(run(&folder, "-in easy.cnf", ""), "easy.cnf");
    assert_error(run(&folder, "-- -in", ""), "-in: ");
    assert_error(run(&folder, "-t:5 easy.cnf", ""), "is for SMT-LIB");
}

#[test]
fn a_named_language_is_not_guessed() {
    let folder = folder();
    assert_eq!(run(&folder, "-smt2 -in", ""), quiet(0, ""));
    assert!(run(&folder, "-smt2 easy.cnf", "").1.starts_with("(error \"easy.cnf:1:1: "));
    assert_error(run(&folder, "-dimacs", "(check-sat)"), "not DIMACS");
}

#[test]
fn a_script_goes_on_after_the_time_limit_of_one_check() {
    let declare = |i| format!("(declare-const p{i} Int) (assert (< 0 p{i} 30))");
    let (pigeons, names) = ((0..30).map(declare).join(""), (0..30).join(" p"));
    let script = format!(
        "{pigeons} (assert (distinct p{names})) (check-sat) (get-info :reason-unknown) (echo \"on\")"
    );
    let replies = printed(&folder(), "--passes none -t:20", &script);
    assert_eq!(replies, "unknown\n(:reason-unknown timeout)\n\"on\"\n");
}

#[test]
fn easy_smt_proves_a_true_property_and_refutes_a_false_one() -> io::Result<()> {
    let program = env!("CARGO_BIN_EXE_gsolve");
    let mut smt = ContextBuilder::new().solver(program).solver_args(["-smt2", "-in"]).build()?;
    let (x, y) = (smt.declare_const("x", smt.int_sort())?, smt.declare_const("y", smt.int_sort())?);
    let larger = smt.ite(smt.lt(x, y), y, x);

    smt.push()?;
    smt.assert(smt.not(smt.gte(larger, x)))?;
    assert_eq!(smt.check()?, Response::Unsat);
    smt.pop()?;

    smt.assert(smt.not(smt.gt(smt.plus(larger, larger), smt.plus(x, y))))?;
    smt.assert(smt.eq(x, smt.numeral(7)))?;
    assert_eq!(smt.check()?, Response::Sat);
    assert_eq!(smt.get_value(vec![y])?, [(y, smt.numeral(7))]);
    Ok(())
}

#[test]
fn completions_and_the_manual_have_the_options_of_subcommands() {
    let folder = folder();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = printed(&folder, &format!("completions {shell}"), "");
        assert!(script.contains("time-limit") && script.contains("max-steps"), "{shell}");
    }
    assert_error(run(&folder, "completions cmd", ""), "bash");
    let page = printed(&folder, "man", "");
    for part in [".TH gsolve 1", ".SH \"GSOLVE COMPARE\"", r"\-\-max\-steps", "Exit status"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("MEASURE"));
}
