//! The command line's grammar. Scripts depend on these names.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use global_search::sat::{Algorithm, ProofFormat, Run, StandardHeuristic};

/// Solves a SAT problem in DIMACS form, with a solver derived from Global Search theory.
#[derive(Debug, Parser)]
#[command(
    name = "gsolve",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Exit status: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 error."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
    #[command(flatten)]
    pub(crate) solve: SolveArguments,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Checks a DRAT or LRAT proof; exits 0 only if it refutes the problem
    Check(CheckArguments),
}

#[derive(Debug, Args)]
pub(crate) struct SolveArguments {
    /// The problem, plain or in gzip, xz or bzip2; `-` is standard input
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    /// Which derivation to run
    #[arg(long, value_parser = algorithm(), default_value_t = Algorithm::Cdcl)]
    pub(crate) algorithm: Algorithm,
    #[command(flatten)]
    pub(crate) steering: Steering,
    /// Prints counts and times as comment lines
    #[arg(long)]
    pub(crate) stats: bool,
    /// Writes a proof, which is a refutation if the answer is UNSATISFIABLE
    #[arg(long, value_name = "FILE")]
    pub(crate) proof: Option<PathBuf>,
    /// The form of the proof [default: drat]
    #[arg(long, value_enum, value_name = "FORMAT", requires = "proof")]
    pub(crate) proof_format: Option<Format>,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArguments {
    /// The problem; `-` is standard input
    pub(crate) problem: PathBuf,
    /// The proof, as text or binary, plain or compressed; `-` is standard input
    pub(crate) proof: PathBuf,
    /// The form of the proof [default: told by content]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub(crate) proof_format: Option<Format>,
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Clone, Copy, Debug, Args)]
pub(crate) struct Reading {
    /// Accepts a problem with no header, or with fewer clauses than its header declares
    #[arg(long)]
    pub(crate) relaxed: bool,
}

#[derive(Clone, Copy, Debug, Args)]
pub(crate) struct Budget {
    /// Gives up after this long by the wall clock, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub(crate) time_limit: Option<Duration>,
    /// Gives up rather than allocate more than this many mebibytes
    #[arg(long, value_name = "MB", allow_negative_numbers = true)]
    pub(crate) memory_limit: Option<usize>,
}

/// What steers a search and changes no answer.
#[derive(Clone, Copy, Debug, Args)]
pub(crate) struct Steering {
    /// How dpll, cdb and its rungs choose a literal [default: moms]
    #[arg(long, value_enum, value_name = "RULE")]
    pub(crate) heuristic: Option<Rule>,
    /// Seeds the random heuristic, and shuffles the learning solvers' first order of variables
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
}

impl Steering {
    pub(crate) fn run(self, algorithm: Algorithm) -> Run {
        let mut run = Run::new(algorithm);
        run.learning.seed = self.seed;
        run.heuristic = match self.heuristic {
            None => run.heuristic,
            Some(Rule::Fixed) => StandardHeuristic::Fixed,
            Some(Rule::Random) => StandardHeuristic::Random(self.seed),
            Some(Rule::Moms) => StandardHeuristic::Moms,
            Some(Rule::Dlis) => StandardHeuristic::Dlis,
        };
        run
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Rule {
    /// The lowest open variable
    Fixed,
    /// Any open literal, by --seed
    Random,
    /// The variable in most of the shortest unsatisfied clauses
    Moms,
    /// The literal in most unsatisfied clauses
    Dlis,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Format {
    /// Lemmas alone: quick to write
    Drat,
    /// Lemmas with their premises: quick to check
    Lrat,
}

impl From<Format> for ProofFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Drat => Self::Drat,
            Format::Lrat => Self::Lrat,
        }
    }
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    let names = Algorithm::ALL.iter().map(|a| PossibleValue::new(a.name()).help(a.summary()));
    PossibleValuesParser::new(names).try_map(|name| Algorithm::named(&name).ok_or("not known"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(number) if number >= 0.0 => {
            Ok(Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds that is not negative, such as 60 or 0.5"),
    }
}
