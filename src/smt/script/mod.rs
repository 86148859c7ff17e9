//! SMT-LIB 2.6 scripts, from a file or one command at a time over a pipe.
//!
//! [`run`] reads a command, carries it out on a [`Solver`](super::Solver), and hands the reply to a [`Host`].
//!
//! ```
//! use global_search::input::Source;
//! use global_search::smt::{Options, script};
//!
//! let text = "(declare-const p Bool) (assert (not p)) (check-sat) (get-value (p))";
//! let mut replies = Vec::new();
//! let summary = script::run(Source::new("example", text.as_bytes())?, Options::default(), &mut replies)?;
//! assert_eq!(replies, ["sat", "((p false))"]);
//! assert_eq!(summary.errors, 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod session;

use std::io;

use super::syntax::tokens::{Command, Reader};
use super::syntax::{fault, print};
use super::{Options, Plugins};
use crate::input::{self, Scanner, Source};
pub use session::{Channel, Check, Host, Output, Presets};
use session::{Reply, Session};

/// How a script went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many replies were `(error ...)`.
    pub errors: u64,
}

/// Runs the script in `source` to its end, or to `(exit)`. Each command gets its reply as soon as
/// its closing parenthesis has arrived. After an error the script goes on, unless it cannot be
/// read.
///
/// # Errors
/// Only if [`Host::reply`] fails. Any other fault is a reply, and counts in [`Summary::errors`].
pub fn run(source: Source, options: Options, host: &mut dyn Host) -> io::Result<Summary> {
    run_with(source, options, &Plugins::default(), host)
}

/// [`run`], with the sorts and operators of these `plugins`.
///
/// # Errors
/// As [`run`].
pub fn run_with(
    source: Source,
    options: Options,
    plugins: &Plugins,
    host: &mut dyn Host,
) -> io::Result<Summary> {
    drive(source, (options, plugins), host, Session::execute)
}

/// Reads the script as [`run`] does, and searches nothing. The reply to each check is a whole
/// script that is satisfiable exactly if that check is: what
/// [`Solver::preprocess`](super::Solver::preprocess) leaves. The
/// only other replies are errors.
///
/// # Errors
/// As [`run`].
pub fn preprocess(source: Source, options: Options, host: &mut dyn Host) -> io::Result<Summary> {
    drive(source, (options, &Plugins::default()), host, Session::transcribe)
}

fn drive(
    source: Source,
    (options, plugins): (Options, &Plugins),
    host: &mut dyn Host,
    execute: fn(&mut Session, &Command, &mut dyn Host) -> fault::Result<Reply>,
) -> io::Result<Summary> {
    let name = source.name().to_owned();
    let mut summary = Summary::default();
    let mut complain = |host: &mut dyn Host, message: String| {
        summary.errors += 1;
        host.reply(&format!("(error {})", print::string(&message)))
    };
    let mut reader = match Scanner::new(source) {
        Ok(scanner) => Reader::new(scanner),
        Err(error) => return complain(host, error.to_string()).map(|()| summary),
    };
    let mut session = Session::new(options, plugins.clone(), host.presets());
    while !session.has_ended() {
        let command = match reader.next() {
            Ok(Some(Ok(command))) => Ok(command),
            Ok(Some(Err(fault))) => {
                session.refuse_text(reader.command(), &fault);
                Err(fault)
            }
            Ok(None) => break,
            Err(error) => return complain(host, error.to_string()).map(|()| summary),
        };
        match command.and_then(|command| execute(&mut session, command, host)) {
            Ok(Reply::Nothing) => {}
            Ok(Reply::Success) if !session.prints_success() => {}
            Ok(Reply::Success) => host.reply("success")?,
            Ok(Reply::Unsupported) => host.reply("unsupported")?,
            Ok(Reply::Text(text)) => host.reply(&text)?,
            Ok(Reply::SatWithModel(model)) => {
                host.reply("sat")?;
                host.reply(&model)?;
            }
            Err(fault) => complain(host, format!("{name}:{fault}"))?,
        }
        if !host.keeps_terms() {
            session.renew(&mut reader);
        }
    }
    Ok(summary)
}

/// Is `source` an SMT-LIB script: is its first character that is not blank a `(` or a `;`? This
/// consumes nothing, and waits for nothing after that character.
///
/// # Errors
/// If reading fails.
#[doc(hidden)]
pub fn is_script(source: &mut Source) -> Result<bool, input::Error> {
    Ok(matches!(source.first_visible()?, Some(b'(' | b';')))
}

/// Has `source` nothing in it but blanks? As a script it would have no command, though
/// [`is_script`] cannot tell that it is one. This consumes nothing either.
///
/// # Errors
/// If reading fails.
#[doc(hidden)]
pub fn is_blank(source: &mut Source) -> Result<bool, input::Error> {
    Ok(source.first_visible()?.is_none())
}
