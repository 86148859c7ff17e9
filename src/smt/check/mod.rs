//! Checks that an Alethe proof refutes an SMT-LIB script. Read [`check`] first.
//!
//! The checker shares terms and parsing with the solver and nothing else, so that a bug there
//! cannot vouch for itself. `problem` follows the script up to a check, `proof` reads the commands
//! of its refutation, `derivation` keeps the clauses that are in scope, and `rules` judges a step.

mod constants;
mod derivation;
mod error;
mod polynomial;
mod problem;
mod proof;
mod renaming;
mod rules;
mod stack;
mod sum;
#[cfg(test)]
mod writer_tests;

pub use error::{Error, Rejection};

use crate::input::{Scanner, Source, Warning};
use crate::smt::Terms;
use crate::smt::syntax::tokens::{Cursor, Reader};
use problem::Problem;
use proof::Proof;

/// A file of proofs that all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The checks of the script that are refuted, counted from 1. There is at least one.
    pub refuted: Vec<u64>,
    /// How many checks the script has.
    pub checks: u64,
    /// How many steps were checked.
    pub steps: u64,
    /// The faulty commands of the script. As in solving it, they have no effect.
    pub ignored: Vec<Warning>,
}

/// Checks that `proof` refutes the first check of the script `problem`, or each check that it names
/// by a command `(check-sat N)`.
///
/// ```
/// use global_search::input::Source;
/// use global_search::smt::check::check;
///
/// let problem = "(declare-const p Bool) (assert p) (assert (not p)) (check-sat)";
/// let proof = "(assume a p) (assume b (not p)) (step c (cl) :rule resolution :premises (a b))";
/// let problem = Source::new("problem", problem.as_bytes())?;
/// let verified = check(problem, Source::new("proof", proof.as_bytes())?)?;
/// assert_eq!((verified.refuted, verified.steps), (vec![1], 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Unreadable`] if a source cannot be read as text, and [`Error::Rejected`] unless each
/// step follows by its rule and each proof derives the empty clause.
pub fn check(problem: Source, proof: Source) -> Result<Verified, Error> {
    check_with(problem, proof, Terms::default())
}

/// [`check`], with the theories that `terms` know and their rules: see
/// [`Plugins::terms`](crate::smt::Plugins::terms).
///
/// # Errors
/// As [`check`].
pub fn check_with(problem: Source, proof: Source, terms: Terms) -> Result<Verified, Error> {
    let name = proof.name().to_owned();
    let rejected = |flaw: error::Flaw| Error::from(flaw.in_file(&name));
    let mut problem = Problem::open(problem, terms)?;
    let mut reader = Reader::for_proofs(Scanner::new(proof)?);
    let (mut proof, mut refuted) = (Proof::new(), Vec::new());
    while let Some(command) = reader.next()? {
        let at = Cursor::new(command.map_err(|fault| rejected(fault.into()))?);
        let (position, heading) = (at.position(), proof::heading(at).map_err(rejected)?);
        if let Some(number) = heading.or(refuted.is_empty().then_some(1)) {
            if !refuted.is_empty() {
                proof.finish(Some(position)).map_err(rejected)?;
            }
            if let Err(cause) = problem.go_to(number, &mut reader)? {
                return Err(rejected(error::Flaw::new(Some(position), cause)));
            }
            refuted.push(number);
        }
        if heading.is_none() {
            proof.execute(Cursor::new(reader.command()), &mut problem).map_err(rejected)?;
        }
    }
    proof.finish(None).map_err(rejected)?;
    let (checks, ignored) = problem.finish(&mut reader)?;
    Ok(Verified { refuted, checks, steps: proof.steps(), ignored })
}
