//! `gsolve check PROBLEM PROOF`.

use global_search::sat::check::check;

use crate::arguments::CheckArguments;
use crate::output::{self, Exit, Failure};
use crate::problem::{self, is_standard_stream};
use crate::supervise::supervise;

pub(crate) fn run(arguments: CheckArguments) -> Result<Exit, Failure> {
    if is_standard_stream(&arguments.problem) && is_standard_stream(&arguments.proof) {
        return Err("the problem and the proof cannot both come from standard input".into());
    }
    let ending = supervise(arguments.budget, move |line| {
        let cnf = problem::read(&arguments.problem, arguments.reading, line)?;
        line.update(|status| status.phase = "checking");
        let proof = problem::open(&arguments.proof)?;
        Ok(check(&cnf, proof, arguments.proof_format.map(Into::into)))
    })?;
    match ending.result {
        Ok(Ok(_)) => {
            output::print(|out| writeln!(out, "s VERIFIED"))?;
            Ok(Exit::Plain)
        }
        Ok(Err(rejection)) => {
            output::print(|out| writeln!(out, "s NOT VERIFIED"))?;
            Err(rejection.into())
        }
        Err(halt) => {
            output::print(|out| writeln!(out, "c reason: {halt}\ns UNKNOWN"))?;
            Ok(Exit::Error)
        }
    }
}
