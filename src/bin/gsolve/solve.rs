//! `gsolve [FILE]`: solving, with the answer in the form of the SAT Competition.

use std::io::{self, Write};
use std::sync::Arc;

use global_search::sat::{Cdcl, Cnf, Dpll, ProofFormat, ProofWriter, TreeProof, Valuation};
use global_search::scheme::{
    DepthFirst, Learning, LearningOptions, Limits, Outcome, Stats, TrailEvent, TreeEvent,
};

use crate::arguments::{Algorithm, SolveArguments};
use crate::output::{self, Exit, Failure};
use crate::problem;
use crate::progress::Status;
use crate::proof_file::ProofFile;
use crate::supervise::{Ending, Line, supervise};

/// A model, or `None` if there is none.
type Answer = Option<Valuation>;
type Proof<'a> = Option<(ProofFormat, ProofFile<'a, Answer>)>;

const LINE_WIDTH: usize = 78;

pub(crate) fn run(arguments: SolveArguments) -> Result<Exit, Failure> {
    let show_stats = arguments.stats;
    let Ending { result, status } = supervise(arguments.budget, move |line| job(&arguments, line))?;
    output::print(|out| {
        if show_stats {
            write_stats(out, &status)?;
        }
        match &result {
            Ok(Some(model)) => write_model(out, model),
            Ok(None) => writeln!(out, "s UNSATISFIABLE"),
            Err(halt) => writeln!(out, "c reason: {halt}\ns UNKNOWN"),
        }
    })?;
    Ok(match result {
        Ok(Some(_)) => Exit::Satisfiable,
        Ok(None) => Exit::Unsatisfiable,
        Err(_) => Exit::Plain,
    })
}

fn job(arguments: &SolveArguments, line: &Line<Answer>) -> Result<Answer, Failure> {
    let cnf = Arc::new(problem::read(&arguments.file, arguments.reading, line)?);
    // Created only now, so that a mistake in the problem costs no earlier proof.
    let format = arguments.proof_format.map_or(ProofFormat::Drat, ProofFormat::from);
    let proof = match &arguments.proof {
        Some(path) => Some((format, ProofFile::create(path, &arguments.file, line)?)),
        None => None,
    };
    line.update(|status| status.phase = "loading");
    // A scheme returns only a model that it has evaluated against `cnf`, the clauses as read.
    let outcome = match arguments.algorithm {
        Algorithm::Cdcl => cdcl(cnf, arguments.seed, proof, line)?,
        Algorithm::Dpll => dpll(cnf, proof, line)?,
    };
    match outcome {
        Outcome::Solution(model) => Ok(Some(model)),
        Outcome::NoSolution => Ok(None),
        Outcome::Unknown(stop) => Err(format!("internal error: {stop}").into()),
    }
}

fn cdcl(
    cnf: Arc<Cnf>,
    seed: u64,
    proof: Proof<'_>,
    line: &Line<Answer>,
) -> Result<Outcome<Valuation>, Failure> {
    let proof = proof.map(|(format, file)| ProofWriter::new(&cnf, format, file));
    let progress = |event: &TrailEvent<'_>| {
        if let TrailEvent::Progress(stats) = event {
            report(line, stats);
        }
    };
    let mut options = LearningOptions::default();
    options.seed = seed;
    let mut search = Learning::observed(Cdcl::new(cnf), options, (proof, progress));
    loaded(line);
    let outcome = search.solve(&Limits::none());
    report(line, &search.stats());
    if let (_, (Some(proof), _)) = search.into_parts() {
        proof.finish()?.close()?;
    }
    Ok(outcome)
}

fn dpll(
    cnf: Arc<Cnf>,
    proof: Proof<'_>,
    line: &Line<Answer>,
) -> Result<Outcome<Valuation>, Failure> {
    let proof = proof.map(|(format, file)| TreeProof::new(&cnf, format, file));
    let progress = |event: &TreeEvent<'_, _, _>| {
        if let TreeEvent::Progress(stats) = event {
            report(line, stats);
        }
    };
    let instance = Dpll::new(cnf);
    let mut search = DepthFirst::observed(&instance, (proof, progress));
    loaded(line);
    let outcome = search.solve(&Limits::none());
    report(line, &search.stats());
    if let (Some(proof), _) = search.into_observer() {
        proof.finish()?.close()?;
    }
    Ok(outcome)
}

fn loaded(line: &Line<Answer>) {
    line.update(|status| {
        status.phase = "searching";
        status.load_time = Some(status.started.elapsed());
    });
}

fn report(line: &Line<Answer>, stats: &Stats) {
    line.update(|status| status.stats = *stats);
}

fn write_model(out: &mut dyn Write, model: &Valuation) -> io::Result<()> {
    writeln!(out, "s SATISFIABLE")?;
    let mut digits = itoa::Buffer::new();
    let mut line = String::from("v");
    for number in model.literals().map(|literal| literal.to_dimacs()).chain([0]) {
        let word = digits.format(number);
        if line.len() + 1 + word.len() > LINE_WIDTH {
            writeln!(out, "{line}")?;
            line.truncate(1);
        }
        line.push(' ');
        line.push_str(word);
    }
    writeln!(out, "{line}")
}

fn write_stats(out: &mut dyn Write, status: &Status) -> io::Result<()> {
    let mut row =
        |name: &str, value: &dyn std::fmt::Display| writeln!(out, "c {name:<14}{value:>14}");
    if let Some((variables, clauses)) = status.size {
        row("variables", &variables)?;
        row("clauses", &clauses)?;
    }
    let stats = &status.stats;
    row("splits", &stats.splits)?;
    row("propagations", &stats.propagations)?;
    row("conflicts", &stats.conflicts)?;
    row("backjumps", &stats.backjumps)?;
    row("depth", &stats.depth)?;
    row("restarts", &stats.restarts)?;
    row("learned", &stats.learned)?;
    row("forgotten", &stats.forgotten)?;
    if let Some(time) = status.load_time {
        row("load-seconds", &format!("{:.3}", time.as_secs_f64()))?;
    }
    row("seconds", &format!("{:.3}", status.started.elapsed().as_secs_f64()))
}
