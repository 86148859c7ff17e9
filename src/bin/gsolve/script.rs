//! `gsolve [FILE]` on SMT-LIB: one reply for each command, as soon as it is known.

use std::io;
use std::time::{Duration, Instant};

use global_search::input::Source;
use global_search::sat::Algorithm;
use global_search::scheme::{Limits, Stats};
use global_search::smt::script::{self, Check, Host};
use global_search::smt::{Options, Proofs, Schedule, Solver};

use crate::arguments::SolveArguments;
use crate::evidence_file::EvidenceFile;
use crate::output::{Exit, Failure};
use crate::refutations::Refutations;
use crate::supervise::{Line, Reply};

/// How long before the time limit a search is stopped. The script's other commands then get their
/// replies, where the supervisor could only say `unknown` and end.
const MARGIN: Duration = Duration::from_millis(20);

pub(crate) fn run<T>(
    source: Source,
    arguments: &SolveArguments,
    evidence: Option<&EvidenceFile>,
    line: &Line<T>,
) -> Result<Exit, Failure> {
    if arguments.algorithm != Algorithm::Cdcl {
        return Err(format!("{} is SMT-LIB, and --algorithm is for DIMACS", source.name()).into());
    }
    let schedule = arguments.tuning.schedule()?;
    evidence.map(EvidenceFile::open).transpose()?;
    let create = |path| Refutations::create(path, arguments, line);
    let refutations = arguments.proof.as_deref().map(create).transpose()?;
    let mut options = arguments.tuning.applied_to(Options::default());
    (options.seed, options.threads) = (arguments.steering.seed, arguments.threads.into());
    if arguments.blasted.is_some() {
        options.proofs = Proofs::Clauses;
    } else if refutations.is_some() {
        options.proofs = Proofs::Whole;
    } else if evidence.is_some() {
        options.proofs = Proofs::AfterPasses;
    }

    let mut started = Instant::now();
    line.update(|status| {
        (status.is_script, status.phase) = (true, "");
        started = status.started;
    });
    let mut host = Session {
        line,
        started,
        limit: arguments.budget.time_limit,
        check_limit: arguments.check_time_limit,
        schedule,
        counts: Vec::new(),
        refutations,
        evidence,
    };
    let summary = script::run(source, options, &mut host)?;
    host.refutations.map(Refutations::close).transpose()?;
    if arguments.stats {
        host.counts
            .iter()
            .for_each(|(name, count)| line.reply(Reply::Text(format!("; {name:<22}{count:>14}"))));
        line.reply(Reply::Text(format!(
            "; {:<22}{:>14.3}",
            "seconds",
            started.elapsed().as_secs_f64()
        )));
    }
    Ok(if summary.errors == 0 { Exit::Plain } else { Exit::Error })
}

fn is_answer(reply: &str) -> bool {
    ["sat", "unsat", "unknown"].contains(&reply)
}

struct Session<'a, T> {
    line: &'a Line<T>,
    started: Instant,
    limit: Option<Duration>,
    check_limit: Option<Duration>,
    schedule: Option<Schedule>,
    counts: Vec<(&'static str, u64)>,
    refutations: Option<Refutations<'a, T>>,
    evidence: Option<&'a EvidenceFile>,
}

impl<T> Host for Session<'_, T> {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.line.reply(if is_answer(text) { Reply::Answer } else { Reply::Text }(text.into()));
        Ok(())
    }

    fn limits(&mut self) -> Limits {
        self.line.reply(Reply::Pending);
        self.line.update(|status| status.phase = "searching");
        let left = self.limit.map(|limit| limit.saturating_sub(self.started.elapsed() + MARGIN));
        let left = left.into_iter().chain(self.check_limit).min();
        left.map_or(Limits::none(), |left| Limits::none().time(left))
    }

    fn schedule(&mut self) -> Option<Schedule> {
        self.schedule.clone()
    }

    fn checked(&mut self, solver: &Solver) {
        if let Some(Err(failure)) = self.refutations.as_mut().map(|file| file.checked(solver)) {
            self.line.finish(Err(failure));
        }
        self.line.update(|status| status.phase = "");
        self.counts = solver.counts();
    }

    fn answered(&mut self, check: &Check<'_>) {
        match self.evidence.map(|evidence| evidence.record(|it| it.smt(check))) {
            None | Some(Ok(None)) => {}
            Some(Ok(Some(cause))) => self.line.warn(&format!("the evidence has no proof: {cause}")),
            Some(Err(failure)) => self.line.finish(Err(failure)),
        }
    }
}

/// For `compare`: whether the last check of `text` is satisfiable, and the work of all its checks.
pub(crate) fn last_answer(text: &str, options: Options) -> Result<(bool, Stats), Failure> {
    let mut tally = Tally::default();
    script::run(Source::new("<script>", io::Cursor::new(text.to_owned()))?, options, &mut tally)?;
    match tally.last.as_str() {
        "sat" | "unsat" => Ok((tally.last == "sat", tally.stats)),
        "" => Err("the script has no check-sat".into()),
        other => Err(format!("the script gets the reply {other}").into()),
    }
}

/// Keeps the first error, or else the last answer.
#[derive(Default)]
struct Tally {
    last: String,
    stats: Stats,
}

impl Host for Tally {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        let is_error = |text: &str| text.starts_with("(error ");
        if !is_error(&self.last) && (is_error(text) || is_answer(text)) {
            self.last = text.into();
        }
        Ok(())
    }

    fn checked(&mut self, solver: &Solver) {
        self.stats = solver.stats();
    }
}
