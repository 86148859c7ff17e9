//! The options of `set-option` and `get-option`, but for the output channels.

use std::time::Duration;

use super::Reply;
use crate::scheme::Limits;
use crate::smt::syntax::fault::Result;
use crate::smt::syntax::tokens::Cursor;
use crate::smt::{Options, Priority, Proofs};

/// The options that are on when a script starts, and after each `reset`. Each field is the option
/// of its name, and the script may still change it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Presets {
    /// A command with no other reply gets `success`.
    pub print_success: bool,
    /// `get-unsat-core` is allowed.
    pub produce_unsat_cores: bool,
    /// `get-proof` is allowed.
    pub produce_proofs: bool,
    /// Each `sat` is followed by the model, as a reply of its own.
    pub dump_models: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Settings {
    pub(super) print_success: bool,
    pub(super) global_declarations: bool,
    pub(super) produce_assertions: bool,
    pub(super) produce_unsat_cores: bool,
    pub(super) produce_proofs: bool,
    pub(super) random_seed: u64,
    pub(super) abstract_nonlinear: bool,
    pub(super) dump_models: bool,
    pub(super) priority: Priority,
    assume_termination: bool,
    /// For each check, in milliseconds; 0 is no limit.
    timeout: u64,
    /// The work allowed to each check; 0 is no limit.
    resource_limit: u64,
    // The rest are kept only for `get-option`. What they would allow costs nothing, so it is always
    // allowed, and the only diagnostics are warnings.
    produce_models: bool,
    produce_assignments: bool,
    produce_unsat_assumptions: bool,
    verbosity: u64,
}

/// Where the value of an option is kept.
enum Slot<'a> {
    Flag(&'a mut bool),
    Number(&'a mut u64),
    Priority(&'a mut Priority),
}

impl Settings {
    pub(super) fn new(initial: Options, presets: Presets) -> Self {
        Self {
            print_success: presets.print_success,
            produce_unsat_cores: presets.produce_unsat_cores,
            produce_proofs: presets.produce_proofs || initial.proofs == Proofs::Whole,
            dump_models: presets.dump_models,
            random_seed: initial.seed,
            assume_termination: initial.instantiation.assumes_termination,
            ..Self::default()
        }
    }

    /// The limits of a check. A script can tighten the host's `limits`, and cannot lift them.
    pub(super) fn limits(self, mut limits: Limits) -> Limits {
        if self.timeout > 0 {
            limits = limits.within(Duration::from_millis(self.timeout));
        }
        if self.resource_limit > 0 {
            limits = limits.within_work(self.resource_limit);
        }
        limits
    }

    /// What the solver's options are to be. The proofs that the host wants are kept in any case.
    pub(super) fn options(self, mut initial: Options) -> Options {
        initial.seed = self.random_seed;
        initial.instantiation.assumes_termination = self.assume_termination;
        if self.produce_proofs {
            initial.proofs = Proofs::Whole;
        }
        initial
    }

    fn slot(&mut self, keyword: &str) -> Option<Slot<'_>> {
        Some(match keyword {
            ":print-success" => Slot::Flag(&mut self.print_success),
            ":global-declarations" | ":global-decls" => Slot::Flag(&mut self.global_declarations),
            ":produce-assertions" | ":interactive-mode" => Slot::Flag(&mut self.produce_assertions),
            ":produce-assignments" => Slot::Flag(&mut self.produce_assignments),
            ":produce-models" => Slot::Flag(&mut self.produce_models),
            ":produce-unsat-assumptions" => Slot::Flag(&mut self.produce_unsat_assumptions),
            ":produce-unsat-cores" => Slot::Flag(&mut self.produce_unsat_cores),
            ":abstract-nonlinear" => Slot::Flag(&mut self.abstract_nonlinear),
            ":assume-termination" | ":fmf-fun" => Slot::Flag(&mut self.assume_termination),
            ":dump-models" => Slot::Flag(&mut self.dump_models),
            ":timeout" | ":opt.timeout" => Slot::Number(&mut self.timeout),
            ":opt.priority" => Slot::Priority(&mut self.priority),
            ":random-seed" => Slot::Number(&mut self.random_seed),
            ":verbosity" => Slot::Number(&mut self.verbosity),
            ":produce-proofs" => Slot::Flag(&mut self.produce_proofs),
            ":reproducible-resource-limit" | ":rlimit" => Slot::Number(&mut self.resource_limit),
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
            (Slot::Priority(priority), "lex") => *priority = Priority::Lexicographic,
            (Slot::Priority(priority), "box") => *priority = Priority::Independent,
            (Slot::Priority(_), _) => return Ok(None),
        }
        cursor.skip();
        cursor.finish().map(|()| Some(self))
    }

    pub(super) fn get(mut self, keyword: &str) -> Reply {
        Reply::Text(match self.slot(keyword) {
            Some(Slot::Flag(flag)) => flag.to_string(),
            Some(Slot::Number(number)) => number.to_string(),
            Some(Slot::Priority(Priority::Lexicographic)) => "lex".into(),
            Some(Slot::Priority(Priority::Independent)) => "box".into(),
            None => return Reply::Unsupported,
        })
    }

    /// Does an assertion come to the same under `other`? Both are on top of the options `initial`.
    pub(super) fn reads_as(self, other: Self, initial: Options) -> bool {
        let reading = |it: Self| {
            let records = [it.produce_assertions, it.produce_unsat_cores];
            (records, it.abstract_nonlinear, it.options(initial).proofs)
        };
        reading(self) == reading(other)
    }
}
