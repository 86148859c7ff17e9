//! `gsolve [FILE]` on SMT-LIB: one reply for each command, as soon as it is known.

use std::fmt::Display;
use std::io;
use std::time::{Duration, Instant};

use global_search::input::Source;
use global_search::sat::Algorithm;
use global_search::scheme::Limits;
use global_search::smt::script::{self, Channel, Check, Host, Output, Presets};
use global_search::smt::{Answer, Options, Proofs, Schedule, Solver, UnknownReason};

use super::channel_file;
use super::evidence_file::EvidenceFile;
use super::refutations::Refutations;
use crate::arguments::SolveArguments;
use crate::output::{Exit, Failure, Sink, is_answer};
use crate::supervisor::{Reply, Supervisor};

/// How long before the time limit a search is stopped. The script's other commands then get their
/// replies, where the supervisor could only say `unknown` and end.
const MARGIN: Duration = Duration::from_millis(20);

pub(super) fn run<T>(
    source: Source,
    arguments: &SolveArguments,
    evidence: Option<&EvidenceFile>,
    supervisor: &Supervisor<T>,
) -> Result<Exit, Failure> {
    if arguments.algorithm != Algorithm::Cdcl {
        return Err(format!("{} is SMT-LIB, and --algorithm is for DIMACS", source.name()).into());
    }
    let schedule = arguments.smt.schedule()?;
    evidence.map(EvidenceFile::open).transpose()?;
    let create = |path| Refutations::create(path, arguments, supervisor);
    let refutations = arguments.proof.as_deref().map(create).transpose()?;
    let mut options = arguments.smt.applied_to(Options::default());
    (options.seed, options.threads) = (arguments.search.seed, arguments.threads.into());
    if arguments.blasted.is_some() {
        options.proofs = Proofs::Clauses;
    } else if refutations.is_some() {
        options.proofs = Proofs::Whole;
    } else if evidence.is_some() {
        options.proofs = Proofs::AfterPasses;
    }

    let mut started = Instant::now();
    supervisor.update(|status| {
        (status.is_script, status.phase) = (true, "");
        started = status.started;
    });
    let mut host = ScriptHost {
        supervisor,
        started,
        arguments,
        schedule,
        why: None,
        counts: Vec::new(),
        refutations,
        evidence,
    };
    let summary = script::run(source, options, &mut host)?;
    host.refutations.map(Refutations::close).transpose()?;
    if arguments.stats {
        host.counts.iter().for_each(|(name, count)| {
            supervisor.reply(Reply::Text(format!("; {name:<22}{count:>14}")))
        });
        supervisor.reply(Reply::Text(format!(
            "; {:<22}{:>14.3}",
            "seconds",
            started.elapsed().as_secs_f64()
        )));
    }
    Ok(if summary.errors == 0 { Exit::Plain } else { Exit::Error })
}

/// The comment of `--reasons`. The Why3 driver looks for it.
pub(super) fn reason(why: &impl Display) -> String {
    format!("; reason: {why}")
}

struct ScriptHost<'a, T> {
    supervisor: &'a Supervisor<T>,
    started: Instant,
    arguments: &'a SolveArguments,
    schedule: Option<Schedule>,
    /// What is to be said after the `unknown` that comes next.
    why: Option<UnknownReason>,
    counts: Vec<(&'static str, u64)>,
    refutations: Option<Refutations<'a, T>>,
    evidence: Option<&'a EvidenceFile>,
}

impl<T> Host for ScriptHost<'_, T> {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.supervisor.reply(match self.why.take() {
            Some(why) => Reply::Answer(format!("{text}\n{}", reason(&why))),
            None if is_answer(text) => Reply::Answer(text.into()),
            None => Reply::Text(text.into()),
        });
        Ok(())
    }

    fn warn(&mut self, text: &str) {
        self.supervisor.warn(&text);
    }

    fn redirect(&mut self, output: Output, channel: &Channel) -> io::Result<()> {
        let sink = match channel {
            Channel::Stdout => Sink::Stdout,
            Channel::Stderr => Sink::Stderr,
            Channel::File(path) => {
                Sink::File(channel_file::open(path, self.arguments)?, path.clone())
            }
        };
        self.supervisor.reply(Reply::Redirect(output, sink));
        Ok(())
    }

    fn keeps_terms(&self) -> bool {
        self.evidence.is_some()
    }

    fn presets(&mut self) -> Presets {
        let (given, mut presets) = (self.arguments.presets, Presets::default());
        presets.dump_models = given.dump_models;
        presets.print_success = given.print_success;
        presets.produce_proofs = given.produce_proofs;
        presets.produce_unsat_cores = given.produce_unsat_cores;
        presets
    }

    fn limits(&mut self) -> Limits {
        self.supervisor.reply(Reply::Pending);
        self.supervisor.update(|status| status.phase = "searching");
        let SolveArguments { limits, check_time_limit, check_work_limit, .. } = *self.arguments;
        let left = limits.time_limit.map(|it| it.saturating_sub(self.started.elapsed() + MARGIN));
        let left = left.into_iter().chain(check_time_limit).min();
        let mut limits = left.map_or(Limits::none(), |left| Limits::none().time(left));
        if let Some(work) = check_work_limit {
            limits = limits.work(work);
        }
        limits
    }

    fn schedule(&mut self) -> Option<Schedule> {
        self.schedule.clone()
    }

    fn checked(&mut self, solver: &Solver) {
        if let Some(Err(failure)) = self.refutations.as_mut().map(|file| file.checked(solver)) {
            self.supervisor.finish(Err(failure));
        }
        self.supervisor.update(|status| status.phase = "");
        self.counts = solver.counts();
    }

    fn answered(&mut self, check: &Check<'_>) {
        self.why = match check.answer() {
            Answer::Unknown(why) if self.arguments.reasons => Some(why),
            _ => None,
        };
        match self.evidence.map(|evidence| evidence.record(|it| it.smt(check))) {
            None | Some(Ok(None)) => {}
            Some(Ok(Some(cause))) => {
                self.supervisor.warn(&format!("the evidence has no proof: {cause}"))
            }
            Some(Err(failure)) => self.supervisor.finish(Err(failure)),
        }
    }
}
