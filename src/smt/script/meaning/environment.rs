//! The names that a script has declared or defined. Sorts and functions have a name space each.
//!
//! The names of a declaration that was refused as unsupported are remembered too. They mean nothing
//! and can be declared again, but a command that uses one is unsupported in its turn, not wrong.

use std::rc::Rc;

use super::definition::Definition;
use super::scoped::Scoped;
use super::sorts::SortMeaning;
use super::{Logic, foreign};
use crate::input::quote;
use crate::smt::script::fault::{Fault, Result};
use crate::smt::script::syntax::{Name, Symbol};
use crate::smt::{BitOp, Function, Op, Term};

/// What a symbol in a term stands for.
pub(crate) enum Meaning {
    Declared(Function),
    /// By `define-fun` with no parameters.
    Abbreviation(Term),
    /// By `define-fun` with parameters.
    Defined(Rc<Definition>),
    /// By `:named`.
    Named(Term, Box<str>),
}

#[derive(Default)]
pub(crate) struct Environment {
    logic: Option<Logic>,
    functions: Scoped<Meaning>,
    sorts: Scoped<SortMeaning>,
    refused: Scoped<()>,
}

/// A moment to go back to. The default is the start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    functions: usize,
    sorts: usize,
    refused: usize,
}

impl Environment {
    pub(super) fn logic(&self) -> Logic {
        self.logic.unwrap_or_default()
    }

    pub(crate) fn has_logic(&self) -> bool {
        self.logic.is_some()
    }

    pub(crate) fn set_logic(&mut self, logic: Logic) {
        self.logic = Some(logic);
    }

    pub(crate) fn mark(&self) -> Mark {
        let (functions, sorts) = (self.functions.len(), self.sorts.len());
        Mark { functions, sorts, refused: self.refused.len() }
    }

    /// Forgets the names that came after `mark`.
    pub(crate) fn undo(&mut self, mark: Mark) {
        self.functions.truncate(mark.functions);
        self.sorts.truncate(mark.sorts);
        self.refused.truncate(mark.refused);
    }

    /// The meanings of the functions that came after `mark`, oldest first.
    pub(crate) fn since(&self, mark: Mark) -> impl Iterator<Item = &Meaning> {
        self.functions.since(mark.functions)
    }

    #[inline]
    pub(super) fn function(&self, symbol: Symbol) -> Option<&Meaning> {
        self.functions.get(symbol)
    }

    pub(super) fn sort(&self, symbol: Symbol) -> Option<&SortMeaning> {
        self.sorts.get(symbol)
    }

    pub(super) fn add_function(&mut self, name: Name, meaning: Meaning) -> Result<()> {
        if self.is_operator(name) || self.function(name.symbol).is_some() {
            return Err(name.wrong("is already declared"));
        }
        self.functions.bind(name.symbol, meaning);
        Ok(())
    }

    pub(super) fn add_sort(&mut self, name: Name, meaning: SortMeaning) -> Result<()> {
        if self.logic().has_sort(name.text()) || self.sort(name.symbol).is_some() {
            return Err(name.wrong("is already a sort"));
        }
        self.sorts.bind(name.symbol, meaning);
        Ok(())
    }

    /// Gives `symbol` a meaning as a sort, whether or not it has one.
    pub(super) fn hide_sort(&mut self, symbol: Symbol, meaning: SortMeaning) {
        self.sorts.bind(symbol, meaning);
    }

    fn is_operator(&self, name: Name) -> bool {
        let op = name.symbol.operator().or_else(|| BitOp::named(name.text()).map(Op::Bits));
        op.is_some_and(|op| self.logic().has_operator(op))
            || self.logic().is_higher_order && matches!(name.text(), "@" | "lambda")
    }

    /// Notes that `name` might have a meaning, had a command been supported.
    pub(super) fn refuse(&mut self, name: Name) {
        if !self.is_operator(name) && !matches!(name.text(), "Bool" | "Int" | "Real" | "Array") {
            self.refused.bind(name.symbol, ());
        }
    }

    #[inline]
    pub(super) fn is_refused(&self, symbol: Symbol) -> bool {
        self.refused.get(symbol).is_some()
    }

    /// The fault of using `name`, which has no meaning as `what`. A refused name anywhere in the
    /// command makes it unsupported, since a datatype brings names that its declaration never
    /// spells.
    #[cold]
    pub(super) fn unknown(&self, name: Name, what: &str) -> Fault {
        let has_meaning = |symbol| self.function(symbol).is_some() || self.sort(symbol).is_some();
        let others = name.at.all_names().map(|(_, other)| other);
        let mut suspects = [name].into_iter().chain(others.filter(|n| !has_meaning(n.symbol)));
        match (foreign::theory_of(name.text()), suspects.find(|n| self.is_refused(n.symbol))) {
            (Some(theory), _) => name.at.unsupported(format!("{theory} ({})", quote(name.text()))),
            (None, Some(refused)) => {
                refused.at.unsupported(format!("the declaration of {}", quote(refused.text())))
            }
            (None, None) => name.wrong(&format!("is not {what}")),
        }
    }
}
