//! DIMACS, DRAT and LRAT. The solver and the checker are each other's second opinion.

use global_search::sat::dimacs::{self, Strictness};
use global_search::sat::{Algorithm, Cnf, ProofFormat, Run, check};
use global_search::scheme::Outcome;

use crate::{problem_and_proof, small_limits, source};

/// A solver's memory grows with the highest variable, so larger formulas are only read.
const MOST_VARIABLES: usize = 1000;

fn read(bytes: &[u8], strictness: Strictness) -> Option<Cnf> {
    dimacs::read(source(bytes)?, strictness).ok().map(|parsed| parsed.cnf)
}

/// Both strictnesses read the same formula, it can be read back, and its refutation checks.
pub(crate) fn formula(bytes: &[u8]) -> Option<()> {
    let relaxed = read(bytes, Strictness::Relaxed);
    assert!(read(bytes, Strictness::Strict).is_none_or(|strict| Some(strict) == relaxed));
    let cnf = relaxed?;
    assert_eq!(read(cnf.to_string().as_bytes(), Strictness::Strict).as_ref(), Some(&cnf));
    if cnf.variable_count() <= MOST_VARIABLES {
        let (format, mut proof) = ([ProofFormat::Drat, ProofFormat::Lrat][bytes.len() % 2], vec![]);
        let run = Run::new(Algorithm::Cdcl);
        let solved = run.prove(cnf.clone(), &small_limits(), &mut (), (format, &mut proof));
        if solved.unwrap().0 == Outcome::NoSolution {
            check::check(&cnf, source(&proof).unwrap(), Some(format)).unwrap();
        }
    }
    Some(())
}

/// No proof is accepted for a formula that has a model.
pub(crate) fn proof(bytes: &[u8]) -> Option<()> {
    let (problem, proof) = problem_and_proof(bytes)?;
    let cnf = read(problem, Strictness::Relaxed)?;
    let mut accepted = false;
    for format in [None, Some(ProofFormat::Drat), Some(ProofFormat::Lrat)] {
        accepted |= check::check(&cnf, source(proof)?, format).is_ok();
    }
    if accepted && cnf.variable_count() <= MOST_VARIABLES {
        let (outcome, _) = Run::new(Algorithm::Cdcl).solve(cnf, &small_limits(), &mut ());
        assert_eq!(outcome.solution(), None, "a false proof was accepted");
    }
    Some(())
}
