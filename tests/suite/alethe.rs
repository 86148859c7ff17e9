//! Alethe proofs: each rule, the structure of a proof, changed steps held against brute force, and
//! the solver's own.

mod binders;
mod cases;
mod command;
mod datatypes;
mod mutants;
mod nonlinear;
mod produced;
mod rules;
mod structure;
mod techniques;

pub(crate) use produced::proofs;

use std::io::Cursor;

use global_search::input::Source;
use global_search::smt::check::{self, Error, Verified};

const SYMBOLS: &str = "(declare-sort U 0) (declare-const p Bool) (declare-const q Bool)
    (declare-const r Bool) (declare-const i Int) (declare-const j Int) (declare-const x Real)
    (declare-const y Real) (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-fun f (U U) U) (declare-fun g (U U) U) (declare-fun P (U) Bool)
    (declare-fun R (U U) Bool) (declare-const A (Array Int U)) (declare-const B (Array Int U))";

fn check(problem: &str, proof: &str) -> Result<Verified, Error> {
    let source = |name, text: &str| Source::new(name, Cursor::new(text.to_owned())).unwrap();
    check::check(source("problem", problem), source("proof", proof))
}

/// Checks `commands` after a refutation, whose empty clause has the id `empty`.
fn check_after_refutation(assertions: &str, commands: &str) -> Result<Verified, Error> {
    let problem = format!("{SYMBOLS} {assertions} (assert false) (check-sat)");
    let start = "(assume no false) (step empty (cl) :rule resolution :premises (no))";
    check(&problem, &format!("{start} {commands}"))
}

#[track_caller]
fn assert_rejected(checked: Result<Verified, Error>, cause: &str) {
    let message = checked.expect_err(cause).to_string();
    assert!(message.contains(cause), "{message}");
}
