//! The techniques that a problem needs still run when a proof is wanted, and have their proofs.

use global_search::input::Source;
use global_search::smt::script::{self, Host};
use global_search::smt::{Options, Pass, Passes, Proof, Proofs, Solver};
use itertools::Itertools;

use super::produced::proofs;

/// The passes that took a step.
struct Ran(Vec<Pass>);

impl Host for Ran {
    fn reply(&mut self, _: &str) -> std::io::Result<()> {
        Ok(())
    }

    fn checked(&mut self, solver: &Solver) {
        self.0.extend(solver.pass_steps().iter().map(|step| step.pass));
    }
}

/// The checked proof of `problem`, in which `pass` took a step.
fn proof_by(pass: Pass, problem: &str) -> Proof {
    let (mut options, mut ran) = (Options::default(), Ran(Vec::new()));
    options.proofs = Proofs::Whole;
    let source = Source::new("in", std::io::Cursor::new(problem.to_owned())).unwrap();
    script::run(source, options, &mut ran).unwrap();
    assert!(ran.0.contains(&pass), "{problem}");
    proofs(problem, options).pop().expect("the problem is refuted within the limit")
}

#[test]
fn a_chain_of_diamonds_has_a_short_proof() {
    for sort in ["Int", "Real"] {
        let declared = (0..=40).cartesian_product(["x", "y", "z"]);
        let declared =
            declared.map(|(i, name)| format!("(declare-const {name}{i} {sort})")).join("");
        let diamond = |i: usize| {
            let by = |name| format!("(and (< x{i} {name}{i}) (<= {name}{i} x{}))", i + 1);
            format!("(assert (or {} {}))", by("y"), by("z"))
        };
        let diamonds = (0..40).map(diamond).join("");
        let problem = format!("{declared} {diamonds} (assert (<= x40 x0)) (check-sat)");
        assert!(proof_by(Pass::Encoding, &problem).steps().len() < 10_000);
    }
}

#[test]
fn the_switches_of_a_program_counter_have_their_proof() {
    // An even state leads to an even one, so the counter is never odd, nor ever equal to an odd term.
    let mut program =
        "(declare-const start Bool) (define-fun s0 () Int (ite start 0 2))".to_owned();
    for step in 0..6 {
        let arm = |rest: String, state: usize| {
            let next = [2, 4].map(|jump| (state + jump) % 12);
            let branch = format!("(ite b{step} {} {})", next[0], next[1]);
            match state % 3 {
                0 => format!("(ite (= s{step} {state}) {branch} {rest})"),
                1 => format!("(ite (not (= {state} s{step})) {rest} {branch})"),
                _ => format!("(ite (= s{step} {state}) {} {rest})", next[0]),
            }
        };
        let switch = (0..12).fold(format!("(+ s{step} 1)"), arm);
        program +=
            &format!("(declare-const b{step} Bool) (define-fun s{} () Int {switch})", step + 1);
    }
    for goal in ["(= s6 5)", "(> s6 10)", "(= s6 (+ s5 1))", "(= (* 2 s6) (ite start 6 7))"] {
        proof_by(Pass::Conditionals, &format!("{program} (assert {goal}) (check-sat)"));
    }
}

#[test]
fn the_reading_of_a_table_has_its_proof() {
    let table = (0..20).fold("a".to_owned(), |array, i| format!("(store {array} {i} {})", i % 7));
    let problem = format!(
        "(declare-const a (Array Int Int)) (declare-const j Int) (assert (<= 0 j 19))
         (assert (> (select {table} (select {table} j)) 6)) (check-sat)"
    );
    proof_by(Pass::Reads, &problem);
}

#[test]
fn an_asserted_disjunction_takes_one_step() {
    let problem = "(declare-const p Bool) (declare-const q Bool)
        (assert (or p q)) (assert (not p)) (assert (not q)) (check-sat)";
    let mut options = Options::default();
    options.passes = Passes::NONE;
    let proof = proofs(problem, options).pop().unwrap();
    let rules = proof.steps().iter().map(|step| step.rule);
    assert_eq!(rules.filter(|rule| !["assume", "resolution"].contains(rule)).collect_vec(), ["or"]);
}
