//! Carries out commands. Read [`Session::execute`] first.
//!
//! A command that fails changes nothing: it is read and checked in full before it acts, and the names
//! that reading added are taken back. One that is unsupported leaves a trace all the same, so that
//! `sat` is never said of only a part of the script.

mod report;
mod settings;
mod stack;

use super::fault::{Fault, Result};
use super::meaning::{Environment, Logic, Mark, Meaning, TermReader, declare};
use super::syntax::{Command, Cursor, Kind, Verb};
use super::{Host, print};
use crate::scheme::Stop;
use crate::smt::{Answer, Error, Options, Solver, Term, Why};
use settings::Settings;
use stack::{Assertion, Stack};

/// How many scopes can be open at once.
const SCOPE_LIMIT: u64 = 1_000_000;

pub(super) enum Reply {
    Success,
    Unsupported,
    Text(String),
}

pub(super) struct Session {
    /// What `reset` goes back to.
    initial: Options,
    solver: Solver,
    settings: Settings,
    names: Environment,
    reader: TermReader,
    stack: Stack,
    /// The assumptions of the last check, each as it was written.
    assumed: Vec<(Term, String)>,
    /// Why the last check gave `unknown`, if it did.
    why: Option<Why>,
    /// A global declaration that constrains was refused, and no `pop` takes that back.
    is_incomplete: bool,
    has_ended: bool,
}

impl Session {
    pub(super) fn new(options: Options) -> Self {
        Self {
            initial: options,
            solver: Solver::new(options),
            settings: Settings::new(options.seed),
            names: Environment::default(),
            reader: TermReader::default(),
            stack: Stack::default(),
            assumed: Vec::new(),
            why: None,
            is_incomplete: false,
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
        let mut cursor = Cursor::new(command);
        let at = cursor;
        let verb = Verb::named(at.text()).ok_or_else(|| at.expected("a command"))?;
        cursor.skip();
        let before = self.names.mark();
        self.dispatch(verb, at, &mut cursor, host).inspect_err(|fault| {
            self.names.undo(before);
            if fault.is_unsupported() {
                self.refuse(verb, at);
            }
        })
    }

    fn refuse(&mut self, verb: Verb, at: Cursor) {
        declare::refuse(verb, at, &mut self.names);
        let declares_axioms = matches!(verb, Verb::DefineRecursive | Verb::DeclareDatatypes);
        if declares_axioms || verb == Verb::Assert {
            self.solver.mark_incomplete();
        }
        self.is_incomplete |= declares_axioms && self.settings.global_declarations;
    }

    /// The verb stands `at`, and `cursor` just after it.
    fn dispatch(
        &mut self,
        verb: Verb,
        at: Cursor,
        cursor: &mut Cursor,
        host: &mut dyn Host,
    ) -> Result<Reply> {
        let (names, terms) = (&mut self.names, self.solver.terms_mut());
        match verb {
            Verb::DeclareSort => declare::sort(cursor, names)?,
            Verb::DefineSort => declare::alias(cursor, names, terms)?,
            Verb::DeclareConst | Verb::DeclareFun => declare::function(verb, cursor, names, terms)?,
            Verb::DefineConst | Verb::DefineFun => {
                declare::definition(verb, cursor, &mut self.reader, names, terms)?;
            }
            Verb::DeclareDatatypes => return Err(at.unsupported("datatypes")),
            Verb::DeclareSortParameter => return Err(at.unsupported("sort parameters")),
            Verb::DefineRecursive => return Err(at.unsupported("recursive definitions")),
            Verb::Assert => self.assert(cursor)?,
            Verb::Push => self.push(cursor)?,
            Verb::Pop => self.pop(cursor)?,
            Verb::ResetAssertions => cursor.finish().map(|()| self.reset_assertions())?,
            Verb::Reset => cursor.finish().map(|()| self.reset())?,
            Verb::Exit => cursor.finish().map(|()| self.has_ended = true)?,
            Verb::SetInfo => {
                cursor.keyword()?;
                cursor.skip();
                cursor.finish()?;
            }
            Verb::SetLogic => return self.set_logic(cursor),
            Verb::SetOption => return self.set_option(cursor),
            Verb::GetOption => return Ok(self.settings.get(last_keyword(cursor)?)),
            Verb::GetInfo => return self.info(at, last_keyword(cursor)?),
            Verb::GetProof => return cursor.finish().map(|()| Reply::Unsupported),
            Verb::Echo => {
                let text = cursor.take(Kind::String, "a string")?;
                return cursor.finish().map(|()| Reply::Text(text.into()));
            }
            Verb::CheckSat => return cursor.finish().and_then(|()| self.check(at, vec![], host)),
            Verb::CheckSatAssuming => {
                let assumed = self.last_list(cursor, TermReader::formula)?;
                return self.check(at, assumed, host);
            }
            Verb::GetValue
            | Verb::GetModel
            | Verb::GetAssignment
            | Verb::GetAssertions
            | Verb::GetUnsatCore
            | Verb::GetUnsatAssumptions => return self.report(verb, at, cursor).map(Reply::Text),
        }
        Ok(Reply::Success)
    }

    fn assert(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (at, before) = (*cursor, self.names.mark());
        let term = self.reader.formula(cursor, &mut self.names, self.solver.terms_mut())?;
        cursor.finish()?;
        let name_of_whole = |meaning: &Meaning| match meaning {
            Meaning::Named(named, name) if *named == term => Some(name.clone()),
            _ => None,
        };
        let name = self.names.since(before).filter_map(name_of_whole).last();
        let name = name.filter(|_| self.settings.produce_unsat_cores);
        let assert = if name.is_some() { Solver::assert_tracked } else { Solver::assert };
        assert(&mut self.solver, term).map_err(|error| refused(at, error))?;
        let text = self.settings.produce_assertions.then(|| cursor.text_since(at).into());
        self.stack.add(Assertion { term, name, text });
        Ok(())
    }

    fn push(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (at, count) = (*cursor, last_count(cursor)?);
        if count > SCOPE_LIMIT - self.stack.depth() {
            return Err(at.wrong(format!("no more than {SCOPE_LIMIT} scopes can be open")));
        }
        for _ in 0..count {
            self.stack.push(self.names.mark());
            self.solver.push();
        }
        Ok(())
    }

    fn pop(&mut self, cursor: &mut Cursor) -> Result<()> {
        let (at, count, depth) = (*cursor, last_count(cursor)?, self.stack.depth());
        if count > depth {
            return Err(at.wrong(format!("cannot pop {count}: the stack has {depth} open scopes")));
        }
        for _ in 0..count {
            self.solver.pop();
            if let Some(mark) = self.stack.pop().filter(|_| !self.settings.global_declarations) {
                self.names.undo(mark);
            }
        }
        Ok(())
    }

    fn reset_assertions(&mut self) {
        self.solver.reset_assertions();
        self.stack = Stack::default();
        if !self.settings.global_declarations {
            self.names.undo(Mark::default());
        }
    }

    /// `:print-success` stays, or a client that counts on it would wait for ever.
    fn reset(&mut self) {
        let print_success = self.settings.print_success;
        *self = Self::new(self.initial);
        self.settings.print_success = print_success;
    }

    fn set_logic(&mut self, cursor: &mut Cursor) -> Result<Reply> {
        let name = cursor.name()?;
        cursor.finish()?;
        if self.names.has_logic() {
            return Err(name.at.wrong("the logic is already set"));
        }
        let Some(logic) = Logic::named(name.text()) else { return Ok(Reply::Unsupported) };
        self.names.set_logic(logic);
        Ok(Reply::Success)
    }

    /// The standard allows some options only before `set-logic`. Here they can be set for as long as
    /// nothing has happened that they would have changed.
    fn set_option(&mut self, cursor: &mut Cursor) -> Result<Reply> {
        let (at, old) = (*cursor, self.settings);
        let Some(new) = old.with(cursor)? else { return Ok(Reply::Unsupported) };
        if new.global_declarations != old.global_declarations
            && self.names.mark() != Mark::default()
        {
            return Err(at.wrong("this option must be set before the first declaration"));
        }
        let starts_recording = new.produce_assertions && !old.produce_assertions
            || new.produce_unsat_cores && !old.produce_unsat_cores;
        if starts_recording && !self.stack.assertions().is_empty() {
            return Err(at.wrong("this option must be set before the first assertion"));
        }
        if new.random_seed != old.random_seed {
            self.solver.set_options(Options { seed: new.random_seed, ..self.solver.options() });
        }
        self.settings = new;
        Ok(Reply::Success)
    }

    fn check(
        &mut self,
        at: Cursor,
        assumed: Vec<(Term, String)>,
        host: &mut dyn Host,
    ) -> Result<Reply> {
        if self.is_incomplete {
            self.solver.mark_incomplete();
        }
        let assumptions: Vec<Term> = assumed.iter().map(|assumed| assumed.0).collect();
        let answer = self.solver.check(&assumptions, &host.limits());
        host.checked(&self.solver);
        let (word, why) = match answer.map_err(|error| refused(at, error))? {
            Answer::Sat => ("sat", None),
            Answer::Unsat => ("unsat", None),
            Answer::Unknown(why @ Why::Stopped(Stop::FailedCheck)) => return Err(at.wrong(why)),
            Answer::Unknown(why) => ("unknown", Some(why)),
        };
        (self.assumed, self.why) = (assumed, why);
        Ok(Reply::Text(word.into()))
    }

    fn report(&mut self, verb: Verb, at: Cursor, cursor: &mut Cursor) -> Result<String> {
        let after = |answer| {
            at.wrong(format!(
                "`{}` needs a check that gave `{answer}`, with no change to the assertions since",
                at.text()
            ))
        };
        let needs = |option| at.wrong(format!("`{}` needs the option `{option}`", at.text()));
        if verb == Verb::GetValue {
            let asked = self.last_list(cursor, TermReader::term)?;
            return report::values(&self.solver, &asked).ok_or_else(|| after("sat"));
        }
        cursor.finish()?;
        let Self { solver, names, stack, settings, assumed, .. } = self;
        match verb {
            Verb::GetModel => report::model(solver, names).ok_or_else(|| after("sat")),
            Verb::GetAssignment => report::assignment(solver, names).ok_or_else(|| after("sat")),
            Verb::GetUnsatAssumptions => {
                report::unsat_assumptions(solver, assumed).ok_or_else(|| after("unsat"))
            }
            Verb::GetUnsatCore if settings.produce_unsat_cores => {
                report::unsat_core(solver, stack).ok_or_else(|| after("unsat"))
            }
            Verb::GetUnsatCore => Err(needs(":produce-unsat-cores")),
            _ if settings.produce_assertions => {
                Ok(print::block(stack.assertions().iter().filter_map(|it| it.text.as_ref())))
            }
            _ => Err(needs(":produce-assertions")),
        }
    }

    fn info(&self, at: Cursor, keyword: &str) -> Result<Reply> {
        let value = match keyword {
            ":name" => print::string("gsolve"),
            ":version" => print::string(env!("CARGO_PKG_VERSION")),
            ":authors" => print::string("the global-search developers"),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.stack.depth().to_string(),
            ":reason-unknown" => match self.why {
                Some(why) => report::reason(why),
                None => return Err(at.wrong("the last check did not give `unknown`")),
            },
            ":all-statistics" => return Ok(Reply::Text(report::statistics(&self.solver))),
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({keyword} {value})")))
    }

    /// Reads the list of terms that ends a command, and keeps the text of each.
    fn last_list(
        &mut self,
        cursor: &mut Cursor,
        read: fn(
            &mut TermReader,
            &mut Cursor,
            &mut Environment,
            &mut crate::smt::Terms,
        ) -> Result<Term>,
    ) -> Result<Vec<(Term, String)>> {
        let mut list = Vec::new();
        cursor.open()?;
        while !cursor.eat(Kind::Close) {
            let start = *cursor;
            let term = read(&mut self.reader, cursor, &mut self.names, self.solver.terms_mut())?;
            list.push((term, cursor.text_since(start).into()));
        }
        cursor.finish().map(|()| list)
    }
}

fn last_keyword<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    let keyword = cursor.keyword()?;
    cursor.finish().map(|()| keyword)
}

/// The count of `push` or `pop`, which clients leave out if it is 1.
fn last_count(cursor: &mut Cursor) -> Result<u64> {
    let count = if cursor.kind() == Kind::Close { 1 } else { cursor.count()? };
    cursor.finish().map(|()| count)
}

fn refused(at: Cursor, error: Error) -> Fault {
    match error {
        Error::Unsupported(what) => at.unsupported(what),
        _ => at.wrong(error),
    }
}
