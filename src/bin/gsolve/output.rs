//! Standard output, standard error and the exit status. No failure to write is a panic.
//!
//! A message may hold a file's name, so its control characters are escaped.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use global_search::report::printable;

/// What went wrong, in words for the user.
pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The exit statuses of the SAT Competition.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exit {
    /// Unknown, or a subcommand's success.
    Plain = 0,
    Error = 1,
    Satisfiable = 10,
    Unsatisfiable = 20,
}

/// Lets `write` print to standard output. A reader that closes the pipe has had all that it wants,
/// so that is no failure.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

pub(crate) fn error(message: &impl Display) {
    let _ = writeln!(io::stderr(), "gsolve: error: {}", printable(&message.to_string()));
}

pub(crate) fn warning(message: &impl Display) {
    let _ = writeln!(io::stderr(), "gsolve: warning: {}", printable(&message.to_string()));
}
