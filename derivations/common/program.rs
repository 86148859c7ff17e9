//! A derivation as a program: its arguments, its input, its output and its exit status.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::{self, ExitCode};
use std::time::{Duration, Instant};

use global_search::input::Source;
use global_search::scheme::{Limits, Stats};

use crate::text::{Message, Text};

pub(crate) struct Program {
    start: Instant,
    file: OsString,
    time_limit: Option<Duration>,
    switches: Vec<&'static str>,
}

impl Program {
    /// Runs `main` for a program that takes a file, a time limit and any of `switches`.
    pub(crate) fn run(
        name: &str,
        switches: &[&'static str],
        main: impl FnOnce(&Self) -> Result<ExitCode, Message>,
    ) -> ExitCode {
        let optional: String = switches.iter().map(|switch| format!(" [{switch}]")).collect();
        let usage = format!("usage: {name} FILE [--time-limit SECONDS]{optional}");
        if std::env::args_os().any(|argument| argument == "--help" || argument == "-h") {
            say(usage);
            return ExitCode::SUCCESS;
        }
        let program = Self::parse(switches).map_err(|cause| format!("{cause}\n{usage}"));
        program.and_then(|program| main(&program)).unwrap_or_else(|message| {
            complain(message);
            ExitCode::FAILURE
        })
    }

    fn parse(known: &[&'static str]) -> Result<Self, Message> {
        let (mut file, mut time_limit, mut switches) = (None, None, Vec::new());
        let mut arguments = std::env::args_os().skip(1);
        while let Some(argument) = arguments.next() {
            let word = argument.to_string_lossy().into_owned();
            if word == "--time-limit" {
                time_limit =
                    Some(seconds(&arguments.next().unwrap_or_default().to_string_lossy())?);
            } else if let Some(value) = word.strip_prefix("--time-limit=") {
                time_limit = Some(seconds(value)?);
            } else if let Some(switch) = known.iter().find(|switch| **switch == word) {
                switches.push(*switch);
            } else if (word.starts_with('-') && word != "-") || file.replace(argument).is_some() {
                return Err(format!("unexpected argument `{word}`"));
            }
        }
        Ok(Self { start: Instant::now(), file: file.ok_or("no file given")?, time_limit, switches })
    }

    pub(crate) fn has(&self, switch: &str) -> bool {
        self.switches.contains(&switch)
    }

    /// What `reader` makes of the file, with its warnings printed. `-` is standard input.
    pub(crate) fn read<T>(
        &self,
        reader: impl FnOnce(&Text) -> Result<(T, Vec<Message>), Message>,
    ) -> Result<T, Message> {
        let source = match self.file.to_str() {
            Some("-") => Source::new("<stdin>", io::stdin()),
            _ => Source::open(&self.file),
        };
        let text = source.and_then(Text::new).map_err(|error| error.to_string())?;
        let (input, warnings) = reader(&text)?;
        for warning in warnings.into_iter().chain(text.cut_number()) {
            complain(format_args!("warning: {warning}"));
        }
        Ok(input)
    }

    /// What is left of the time limit.
    pub(crate) fn limits(&self) -> Limits {
        let left = self.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        left.map_or_else(Limits::none, |left| Limits::none().time(left))
    }
}

fn seconds(word: &str) -> Result<Duration, Message> {
    let time = word.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or_else(|| format!("--time-limit takes a number of seconds, not `{word}`"))
}

/// Prints a line, or ends the program if it cannot. A reader that closes the pipe has had all that
/// it wants, so that is no failure.
pub(crate) fn say(line: impl Display) {
    match writeln!(io::stdout(), "{line}") {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            complain(format_args!("cannot write to standard output: {error}"));
            process::exit(1);
        }
    }
}

pub(crate) fn say_work(stats: Stats) {
    say(format_args!("c {} splits, {} conflicts", stats.splits, stats.conflicts));
}

fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
