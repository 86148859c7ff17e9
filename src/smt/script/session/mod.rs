//! Carries out commands. Read [`Session::execute`] first.
//!
//! A wrong command changes nothing: it is read and checked in full before it acts, and the names
//! that reading added are taken back.

mod channels;
mod check;
mod host;
mod journal;
mod nonlinear;
mod objectives;
mod renewal;
mod report;
mod settings;
mod stack;
mod transcribe;
mod values;

use std::io::ErrorKind;

use crate::smt::syntax::fault::{Fault, Result};
use crate::smt::syntax::meaning::{Logic, Mark, commands};
use crate::smt::syntax::tokens::{Command, Cursor, Kind, Optimisation, Verb};
use crate::smt::{Answer, Options, Plugins, ProofError, Sort, UnknownReason};
pub use channels::{Channel, Output};
pub use check::Check;
pub use host::Host;
use journal::Journal;
use report::Report;
pub use settings::Presets;
use settings::Settings;
use stack::{Labelled, Stack};

/// Z3's command. It is no [`Verb`], since a script may have a function of this name, and a line
/// that starts with a verb ends the command before it.
const EVAL: &str = "eval";

pub(super) enum Reply {
    /// Not even `success`.
    Nothing,
    Success,
    Unsupported,
    Text(String),
    /// `sat`, and then this model.
    SatWithModel(String),
}

pub(super) struct Session {
    /// What `reset` goes back to.
    initial: Options,
    plugins: Plugins,
    presets: Presets,
    settings: Settings,
    /// For each of [`Output::ALL`].
    channels: [Channel; 2],
    stack: Stack,
    journal: Journal,
    /// The assumptions of the last check.
    assumed: Vec<Labelled>,
    /// Why the last check gave `unknown`, if it did.
    why: Option<UnknownReason>,
    has_ended: bool,
}

impl Session {
    pub(super) fn new(initial: Options, plugins: Plugins, presets: Presets) -> Self {
        let settings = Settings::new(initial, presets);
        Self {
            initial,
            presets,
            settings,
            channels: Output::ALL.map(Output::first_channel),
            stack: Stack::new(settings.options(initial), plugins.clone()),
            journal: Journal::default(),
            plugins,
            assumed: Vec::new(),
            why: None,
            has_ended: false,
        }
    }

    pub(super) fn prints_success(&self) -> bool {
        self.settings.print_success
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub(super) fn execute(&mut self, command: &Command, host: &mut dyn Host) -> Result<Reply> {
        let before = (self.settings, self.stack.names().mark());
        let reply = self.carry_out(command, host);
        self.note(command, before, reply.is_ok());
        reply
    }

    fn carry_out(&mut self, command: &Command, host: &mut dyn Host) -> Result<Reply> {
        let at = Cursor::new(command);
        if at.text() == EVAL {
            return self.eval(at);
        }
        if let Some(command) = Optimisation::named(at.text()) {
            return self.optimisation(command, at);
        }
        let verb = commands::verb(at, self.stack.solver().terms());
        let verb = verb.ok_or_else(|| self.stack.refuse_unknown(at))?;
        let before = self.stack.names().mark();
        let reply = self.dispatch(verb, at, host);
        reply.map_err(|fault| self.stack.refuse((verb, at), fault, before, self.settings))
    }

    /// Notes the `fault` of text that did not make a whole command, of which `part` was read.
    pub(super) fn refuse_text(&mut self, part: &Command, fault: &Fault) {
        self.stack.refuse_text(part, fault);
        self.journal.spoil(self.stack.depth());
    }

    /// The verb stands `at`.
    fn dispatch(&mut self, verb: Verb, at: Cursor, host: &mut dyn Host) -> Result<Reply> {
        use Verb::*;
        let (stack, settings, cursor) = (&mut self.stack, self.settings, &mut { at });
        cursor.skip();
        if verb.stands_alone() {
            // Z3 reads assumptions after the one, and a number after the other.
            let what = matches!(verb, CheckSat | GetModel).then_some("arguments to this command");
            cursor.finish().map_err(|fault| fault.excused(what))?;
        }
        let done = |()| Reply::Success;
        let tell = |report: Report| {
            report
                .map(Reply::Text)
                .map_err(|lack| at.wrong(format!("`{}` needs {lack}", at.text())))
        };
        match verb {
            DeclareConst | DeclareFun | DeclareSort | DefineConst | DefineFun | DefineSort => {
                stack.declare(verb, cursor).map(done)
            }
            DeclareDatatypes => stack.declare_for_theory(at).map(done),
            DeclareSortParameter => stack.declare(verb, cursor).map(done),
            DefineRecursive => stack.define_recursive(at).map(done),

            Assert => stack.assert(cursor, settings).map(done),
            Push => stack.push(cursor).map(done),
            Pop => stack.pop(cursor, settings).map(done),
            ResetAssertions => {
                stack.clear(settings);
                Ok(Reply::Success)
            }
            CheckSat => self.check(at, Vec::new(), host),
            CheckSatAssuming => {
                let assumed = stack.last_list(cursor, Some(Sort::BOOL))?;
                self.check(at, assumed, host)
            }

            GetValue => self.get_value(at),
            GetModel => tell(report::model(stack, self.why, &self.assumed)),
            GetAssignment => tell(report::assignment(stack, self.why)),
            GetAssertions => tell(report::assertions(stack, settings)),
            GetUnsatCore => tell(report::unsat_core(stack, settings)),
            GetUnsatAssumptions => tell(report::unsat_assumptions(stack, &self.assumed)),
            GetProof => match stack.solver().proof() {
                Err(error @ ProofError::Unjustified) => {
                    Err(at.wrong(format!("internal error: {error}")))
                }
                Err(error @ ProofError::BitVectors) if settings.produce_proofs => {
                    Err(at.wrong(format!("{error}: `--evidence` has one of the blasted formula")))
                }
                Err(error @ ProofError::NoRule(_)) => Err(at.wrong(error)),
                proof => tell(report::proof(proof.ok(), settings)),
            },
            GetInfo => {
                let report = report::info(stack, self.why, last_keyword(cursor)?);
                report.map_or(Ok(Reply::Unsupported), tell)
            }
            GetOption => {
                let keyword = last_keyword(cursor)?;
                Ok(match Output::named(keyword) {
                    Some(output) => Reply::Text(self.channels[output as usize].literal()),
                    None => settings.get(keyword),
                })
            }

            SetLogic => self.set_logic(cursor),
            SetOption => match Output::named(cursor.text()) {
                Some(output) => self.set_channel(output, cursor, host),
                None => self.set_option(cursor),
            },
            SetInfo => {
                cursor.keyword()?;
                cursor.skip();
                cursor.finish().map(done)
            }
            Echo => {
                let text = cursor.take(Kind::String, "a string")?;
                cursor.finish().map(|()| Reply::Text(text.into()))
            }
            Reset => {
                for output in Output::ALL {
                    self.redirect(output, output.first_channel(), at, host)?;
                }
                let was_global = self.stack.was_global || settings.global_declarations;
                *self = Self::new(self.initial, self.plugins.clone(), self.presets);
                self.stack.was_global = was_global;
                // A client that counts on this option would wait for ever without it.
                self.settings.print_success = settings.print_success;
                Ok(Reply::Success)
            }
            Exit => {
                self.has_ended = true;
                Ok(Reply::Success)
            }
        }
    }

    fn check(&mut self, at: Cursor, assumed: Vec<Labelled>, host: &mut dyn Host) -> Result<Reply> {
        self.stack.set_schedule(host.schedule());
        self.stack.set_priority(self.settings.priority);
        let answer = self.stack.check(at, &assumed, &self.settings.limits(host.limits()));
        host.checked(self.stack.solver());
        let answer = answer?;
        let (word, why) = match answer {
            Answer::Sat => ("sat", None),
            Answer::Unsat => ("unsat", None),
            Answer::Unknown(why @ UnknownReason::Stopped(stop)) if stop.is_fault() => {
                return Err(at.wrong(format!("internal error: {why}")));
            }
            Answer::Unknown(why) => ("unknown", Some(why)),
        };
        if let Some(caveat) = self.stack.caveat().filter(|_| answer == Answer::Sat) {
            host.warn(&caveat);
        }
        host.answered(&Check { stack: &self.stack, assumed: &assumed, answer });
        (self.assumed, self.why) = (assumed, why);
        if answer == Answer::Sat
            && self.settings.dump_models
            && let Ok(model) = report::model(&self.stack, why, &self.assumed)
        {
            return Ok(Reply::SatWithModel(model));
        }
        Ok(Reply::Text(word.into()))
    }

    fn set_logic(&mut self, cursor: &mut Cursor) -> Result<Reply> {
        let name = cursor.name()?;
        cursor.finish()?;
        if self.stack.names().has_logic() {
            return Err(name.at.wrong("the logic is already set"));
        }
        let Some(logic) = Logic::named(name.text(), self.stack.solver().terms()) else {
            return Ok(Reply::Unsupported);
        };
        self.stack.names_mut().set_logic(logic);
        Ok(Reply::Success)
    }

    /// The cursor is on the option's keyword.
    fn set_channel(
        &mut self,
        output: Output,
        cursor: &mut Cursor,
        host: &mut dyn Host,
    ) -> Result<Reply> {
        cursor.skip();
        let at = *cursor;
        let channel = Channel::read(cursor.take(Kind::String, "a string")?);
        cursor.finish()?;
        self.redirect(output, channel, at, host)
    }

    fn redirect(
        &mut self,
        output: Output,
        channel: Channel,
        at: Cursor,
        host: &mut dyn Host,
    ) -> Result<Reply> {
        let current = &mut self.channels[output as usize];
        if *current != channel {
            match host.redirect(output, &channel) {
                Ok(()) => *current = channel,
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    return Ok(Reply::Unsupported);
                }
                Err(error) => {
                    return Err(at.wrong(format!("cannot write to {}: {error}", channel.literal())));
                }
            }
        }
        Ok(Reply::Success)
    }

    /// The standard allows some options only before `set-logic`. Here they can be set for as long
    /// as nothing has happened that they would have changed.
    fn set_option(&mut self, cursor: &mut Cursor) -> Result<Reply> {
        let (at, old) = (*cursor, self.settings);
        let Some(new) = old.with(cursor)? else { return Ok(Reply::Unsupported) };
        let has_names = self.stack.names().mark() != Mark::default();
        if new.global_declarations != old.global_declarations && has_names {
            return Err(at.wrong("this option must be set before the first declaration"));
        }
        let starts_recording = new.produce_assertions && !old.produce_assertions
            || new.produce_unsat_cores && !old.produce_unsat_cores;
        if starts_recording && !self.stack.assertions().is_empty() {
            return Err(at.wrong("this option must be set before the first assertion"));
        }
        self.stack.set_options(new.options(self.initial));
        self.settings = new;
        Ok(Reply::Success)
    }
}

fn last_keyword<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let keyword = cursor.keyword()?;
    cursor.finish().map(|()| keyword)
}
