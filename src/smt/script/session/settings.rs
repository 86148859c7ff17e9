//! The options of `set-option` and `get-option`.

use super::Reply;
use crate::smt::script::fault::Result;
use crate::smt::script::syntax::{Cursor, Kind};
use crate::smt::{Options, Proofs};

#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    pub(super) print_success: bool,
    pub(super) global_declarations: bool,
    pub(super) produce_assertions: bool,
    pub(super) produce_unsat_cores: bool,
    pub(super) produce_proofs: bool,
    pub(super) random_seed: u64,
    pub(super) abstract_nonlinear: bool,
    // The rest are kept only for `get-option`. What they would allow costs nothing, so it is always
    // allowed, and there are no diagnostics.
    produce_models: bool,
    produce_assignments: bool,
    produce_unsat_assumptions: bool,
    diagnostics_to_stdout: bool,
    verbosity: u64,
}

/// Where the value of an option is kept.
enum Slot<'a> {
    Flag(&'a mut bool),
    Number(&'a mut u64),
    /// Whether it is standard output, and not standard error.
    Channel(&'a mut bool),
    /// No value but this one is supported.
    Fixed(&'static str),
}

const STDOUT: &str = "\"stdout\"";
const STDERR: &str = "\"stderr\"";

impl Settings {
    pub(super) fn new(initial: Options) -> Self {
        let produce_proofs = initial.proofs == Proofs::Whole;
        Self { random_seed: initial.seed, produce_proofs, ..Self::default() }
    }

    /// What the solver's options are to be. The proofs that the host wants are kept in any case.
    pub(super) fn options(self, mut initial: Options) -> Options {
        initial.seed = self.random_seed;
        if self.produce_proofs {
            initial.proofs = Proofs::Whole;
        }
        initial
    }

    fn slot(&mut self, keyword: &str) -> Option<Slot<'_>> {
        Some(match keyword {
            ":print-success" => Slot::Flag(&mut self.print_success),
            ":global-declarations" => Slot::Flag(&mut self.global_declarations),
            ":produce-assertions" | ":interactive-mode" => Slot::Flag(&mut self.produce_assertions),
            ":produce-assignments" => Slot::Flag(&mut self.produce_assignments),
            ":produce-models" => Slot::Flag(&mut self.produce_models),
            ":produce-unsat-assumptions" => Slot::Flag(&mut self.produce_unsat_assumptions),
            ":produce-unsat-cores" => Slot::Flag(&mut self.produce_unsat_cores),
            ":abstract-nonlinear" => Slot::Flag(&mut self.abstract_nonlinear),
            ":random-seed" => Slot::Number(&mut self.random_seed),
            ":verbosity" => Slot::Number(&mut self.verbosity),
            ":diagnostic-output-channel" => Slot::Channel(&mut self.diagnostics_to_stdout),
            ":regular-output-channel" => Slot::Fixed(STDOUT),
            ":produce-proofs" => Slot::Flag(&mut self.produce_proofs),
            ":reproducible-resource-limit" => Slot::Fixed("0"),
            _ => return None,
        })
    }

    /// These settings as a `set-option` would leave them, or `None` if it is unsupported.
    pub(super) fn with(mut self, cursor: &mut Cursor) -> Result<Option<Self>> {
        let Some(slot) = self.slot(cursor.keyword()?) else { return Ok(None) };
        let mut value = *cursor;
        match (slot, value.text()) {
            (_, ")") => return Err(value.expected("a value")),
            (Slot::Flag(flag), text) => {
                *flag = text.parse().map_err(|_| value.expected("`true` or `false`"))?;
            }
            (Slot::Number(number), _) => *number = value.count()?,
            (Slot::Channel(_), _) if value.kind() != Kind::String => {
                return Err(value.expected("a string"));
            }
            (Slot::Channel(is_stdout), text @ (STDOUT | STDERR)) => *is_stdout = text == STDOUT,
            (Slot::Fixed(only), text) if text == only => {}
            (Slot::Channel(_) | Slot::Fixed(_), _) => return Ok(None),
        }
        cursor.skip();
        cursor.finish().map(|()| Some(self))
    }

    pub(super) fn get(mut self, keyword: &str) -> Reply {
        Reply::Text(match self.slot(keyword) {
            Some(Slot::Flag(flag)) => flag.to_string(),
            Some(Slot::Number(number)) => number.to_string(),
            Some(Slot::Channel(is_stdout)) => if *is_stdout { STDOUT } else { STDERR }.into(),
            Some(Slot::Fixed(only)) => only.into(),
            None => return Reply::Unsupported,
        })
    }
}
