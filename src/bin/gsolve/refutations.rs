//! `--proof` on SMT-LIB: an Alethe proof for each check that gives `unsat`.

use std::io::{BufWriter, Write};

use global_search::smt::{ProofError, Solver};

use crate::output::Failure;
use crate::proof_file::ProofFile;

pub(crate) struct Refutations<'a, T> {
    file: ProofFile<'a, T>,
    checks: u64,
}

impl<'a, T> Refutations<'a, T> {
    pub(crate) fn new(file: ProofFile<'a, T>) -> Self {
        Self { file, checks: 0 }
    }

    /// Writes the proof of the check that has just ended, if it has one, before its reply is given.
    pub(crate) fn checked(&mut self, solver: &Solver) -> Result<(), Failure> {
        self.checks += 1;
        let proof = match solver.proof() {
            Err(ProofError::NotRefuted) => return Ok(()),
            proof => proof.map_err(|error| format!("internal error: {error}"))?,
        };
        let mut out = BufWriter::with_capacity(1 << 16, &mut self.file);
        if self.checks > 1 {
            writeln!(out, "(check-sat {})", self.checks)?;
        }
        write!(out, "{proof}")?;
        Ok(out.flush()?)
    }

    pub(crate) fn close(self) -> Result<(), Failure> {
        self.file.close()
    }
}
