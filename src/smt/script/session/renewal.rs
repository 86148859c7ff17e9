//! Replacing a solver whose terms are mostly of closed scopes. Read [`Session::renew`] first.

use std::io;

use super::stack::Stack;
use super::{Journal, Session, Settings};
use crate::input::{Scanner, Source};
use crate::smt::syntax::meaning::{Mark, commands};
use crate::smt::syntax::tokens::{Command, Cursor, Optimisation, Reader, Verb};

impl Session {
    /// Keeps the journal in step with a `command` that has just been carried out, or refused.
    pub(super) fn note(&mut self, command: &Command, before: (Settings, Mark), has_worked: bool) {
        use Verb::*;
        let (at, depth) = (Cursor::new(command), self.stack.depth());
        let verb = commands::verb(at, self.stack.solver().terms());
        let is_objective =
            Optimisation::named(at.text()).is_some_and(|it| it != Optimisation::GetObjectives);
        let has_names = self.stack.names().mark() != before.1;
        self.journal.cut(depth);
        match verb {
            // A report that fails leaves no trace. Clients ask for one after each check.
            Some(
                GetAssertions | GetAssignment | GetInfo | GetModel | GetProof | GetUnsatAssumptions
                | GetUnsatCore | GetValue,
            ) if !has_names => {}
            _ if !has_worked => self.journal.spoil(depth),
            Some(Push | Pop | Reset) => {}
            Some(ResetAssertions) => self.journal.spoil(0),
            Some(SetOption)
                if !self.settings.reads_as(before.0, self.initial)
                    && !self.stack.assertions().is_empty() =>
            {
                self.journal.spoil(0);
            }
            // The logic outlasts its scope.
            Some(SetLogic) if depth > 0 => self.journal.spoil(0),
            Some(
                Assert | DeclareConst | DeclareDatatypes | DeclareFun | DeclareSort
                | DeclareSortParameter | DefineConst | DefineFun | DefineRecursive | DefineSort
                | SetLogic,
            ) => self.journal.add(command.whole_text(), depth),
            _ if is_objective => self.journal.add(command.whole_text(), depth),
            _ if has_names => self.journal.spoil(depth),
            _ => {}
        }
    }

    /// Makes the stack again on a new solver, if that is worth it and can be done. `reader` has the
    /// script's symbols.
    pub(in crate::smt::script) fn renew(&mut self, reader: &mut Reader) {
        let is_due =
            self.stack.is_worth_renewing(self.journal.size()) && !self.settings.global_declarations;
        let Some(script) = is_due.then(|| self.journal.script(self.stack.depth())).flatten() else {
            return;
        };
        let Ok(scanner) = Source::new("journal", io::Cursor::new(script)).and_then(Scanner::new)
        else {
            return;
        };
        let new = Stack::new(self.settings.options(self.initial), self.plugins.clone());
        let old = (std::mem::replace(&mut self.stack, new), std::mem::take(&mut self.journal));
        let mut again = Reader::new(scanner);
        again.trade_symbols(reader);
        let is_whole = loop {
            match again.next() {
                Ok(Some(Ok(command))) if self.execute(command, &mut Vec::new()).is_ok() => {}
                end => break matches!(end, Ok(None)),
            }
        };
        again.trade_symbols(reader);
        if is_whole {
            self.assumed.clear();
            self.stack.succeed(&old.0);
        } else {
            (self.stack, self.journal) = (old.0, Journal::default());
            self.journal.spoil(0);
        }
    }
}
