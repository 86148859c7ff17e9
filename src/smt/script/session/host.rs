//! What a script needs of the program that runs it.

use std::io;

use super::{Channel, Check, Output, Presets};
use crate::scheme::Limits;
use crate::smt::{Schedule, Solver};

/// The program that runs a script: it takes the replies, and sets the limits.
pub trait Host {
    /// Takes one whole reply, which has no line end after it. The client may be waiting, so a host
    /// that buffers must flush.
    ///
    /// # Errors
    /// If the reply cannot be delivered. That ends the script.
    fn reply(&mut self, text: &str) -> io::Result<()>;

    /// Takes a warning, which belongs on the diagnostic channel.
    fn warn(&mut self, _text: &str) {}

    /// Sends what follows of `output` to `channel`, as the script asks. By default replies stay
    /// where they are and no file is written, so a script need not be trusted.
    ///
    /// # Errors
    /// Of the kind [`Unsupported`](io::ErrorKind::Unsupported) for the reply `unsupported`, and of
    /// any other for an error. The channel is then as it was, and the script goes on.
    fn redirect(&mut self, output: Output, channel: &Channel) -> io::Result<()> {
        match (output, channel) {
            (_, Channel::Stdout) | (Output::Diagnostic, Channel::Stderr) => Ok(()),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    /// The options that the script starts with. Called once.
    fn presets(&mut self) -> Presets {
        Presets::default()
    }

    /// The limits of the `check-sat` that is about to start. The script's own options, such as
    /// `:timeout`, can only tighten them.
    fn limits(&mut self) -> Limits {
        Limits::none()
    }

    /// The schedule of the `check-sat` that is about to start.
    fn schedule(&mut self) -> Option<Schedule> {
        None
    }

    /// Does it keep a term or a function from one check for use with the solver of a later one? If
    /// not, the script may go on with a new solver after a `pop`, which frees the terms of closed scopes.
    fn keeps_terms(&self) -> bool {
        true
    }

    /// Called after each `check-sat`, before its reply.
    fn checked(&mut self, _solver: &Solver) {}

    /// Called after [`checked`](Self::checked), unless the reply is an error.
    fn answered(&mut self, _check: &Check<'_>) {}
}

/// Collects the replies.
impl Host for Vec<String> {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.push(text.into());
        Ok(())
    }

    fn keeps_terms(&self) -> bool {
        false
    }
}
