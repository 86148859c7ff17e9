//! The symbols that functions and variables are written as.
//!
//! Invariant: no two functions have the same symbol, and none starts with `prefix`. A bound variable
//! keeps its name unless that would hide something, since a checker compares an assumption with the
//! problem's text.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::symbol;
use crate::smt::{Function, Op, Terms};

pub(super) struct Naming {
    functions: FxHashMap<Function, String>,
    variables: FxHashMap<Function, String>,
    taken: FxHashMap<String, Function>,
    prefix: String,
}

impl Naming {
    pub(super) fn new(prefix: &str) -> Self {
        let (functions, variables) = (FxHashMap::default(), FxHashMap::default());
        Self { functions, variables, taken: FxHashMap::default(), prefix: prefix.into() }
    }

    /// What the names of terms start with. Adding a function may change it.
    #[inline]
    pub(super) fn prefix(&self) -> &str {
        &self.prefix
    }

    /// The functions that have a symbol.
    pub(super) fn functions(&self) -> impl Iterator<Item = (Function, &str)> {
        self.functions.iter().map(|(&function, name)| (function, &name[..]))
    }

    /// The first function of a name keeps it, unless a script could not declare that name.
    pub(super) fn function(&mut self, terms: &Terms, function: Function) -> &str {
        self.functions.entry(function).or_insert_with(|| {
            let mut name = terms.signature(function).name.clone();
            let is_reserved = name.starts_with(['@', '.']) || is_operator(terms, &name);
            if is_reserved && !self.prefix.starts_with('@') {
                name = format!("_{}", name.trim_start_matches(['@', '.']));
            }
            let name = take(&mut self.taken, name, function);
            while name.starts_with(&self.prefix) {
                self.prefix.push('!');
            }
            symbol(&name)
        })
    }

    /// The symbol in force for `variable`. One that no binder has named gets one of its own.
    pub(super) fn variable(&mut self, terms: &Terms, variable: Function) -> &str {
        let name = self.plain(terms, variable);
        self.variables
            .entry(variable)
            .or_insert_with(|| symbol(&take(&mut self.taken, name, variable)))
    }

    /// Gives `variable` its own name, or the nearest to it for which `hides` is false, given the
    /// symbol and the function that has it. Returns the symbol that was in force.
    pub(super) fn bind(
        &mut self,
        terms: &Terms,
        variable: Function,
        hides: impl Fn(&str, Option<Function>) -> bool,
    ) -> Option<String> {
        let mut name = self.plain(terms, variable);
        while hides(&symbol(&name), self.taken.get(&name).copied()) {
            name.push('!');
        }
        self.variables.insert(variable, symbol(&name))
    }

    pub(super) fn unbind(&mut self, variable: Function, outer: Option<String>) {
        match outer {
            Some(outer) => self.variables.insert(variable, outer),
            None => self.variables.remove(&variable),
        };
    }

    /// A variable hides whatever has its name, so it avoids the operators and `-1` too.
    fn plain(&self, terms: &Terms, variable: Function) -> String {
        let name = &terms.signature(variable).name;
        let clashes = name.starts_with(['-', '@'])
            || name.starts_with(&self.prefix[..1])
                && name.len() == 1
                && !self.prefix.starts_with('@')
            || name.starts_with(&self.prefix[..2])
            || matches!(&name[..], "choice" | "cl" | "lambda")
            || is_operator(terms, name);
        if clashes { format!("?{name}") } else { name.clone() }
    }
}

fn is_operator(terms: &Terms, name: &str) -> bool {
    Op::NAMED.iter().any(|op| op.1 == name)
        || terms.is_declared_name(name)
        || matches!(terms.theory_with_operator(name), Some((_, 0)))
}

fn take(taken: &mut FxHashMap<String, Function>, mut name: String, function: Function) -> String {
    while *taken.entry(name.clone()).or_insert(function) != function {
        _ = write!(name, "!{}", function.index());
    }
    name
}
