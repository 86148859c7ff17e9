//! The symbols that functions and variables are written as.
//!
//! Invariant: no two have the same symbol, and none starts with `prefix`.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbol;
use crate::smt::{Function, Op, Terms};

pub(super) struct Naming {
    functions: FxHashMap<Function, String>,
    variables: FxHashMap<Function, String>,
    taken: FxHashSet<String>,
    prefix: String,
}

impl Naming {
    pub(super) fn new(prefix: &str) -> Self {
        let (functions, variables) = (FxHashMap::default(), FxHashMap::default());
        Self { functions, variables, taken: FxHashSet::default(), prefix: prefix.into() }
    }

    /// What the names of terms start with. Adding a function may change it.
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
            let is_reserved =
                name.starts_with(['@', '.']) || Op::NAMED.iter().any(|op| op.1 == name);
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

    /// A variable hides whatever has its name, so it avoids the operators and `-1` too.
    pub(super) fn variable(&mut self, terms: &Terms, variable: Function) -> &str {
        self.variables.entry(variable).or_insert_with(|| {
            let name = &terms.signature(variable).name;
            let clashes = name.starts_with(['-', '@'])
                || name.starts_with(&self.prefix[..1]) && name.len() == 1
                || name.starts_with(&self.prefix[..2])
                || matches!(&name[..], "choice" | "cl" | "lambda")
                || Op::NAMED.iter().any(|op| op.1 == name);
            let name = if clashes { format!("?{name}") } else { name.clone() };
            symbol(&take(&mut self.taken, name, variable))
        })
    }
}

fn take(taken: &mut FxHashSet<String>, mut name: String, function: Function) -> String {
    while !taken.insert(name.clone()) {
        _ = write!(name, "!{}", function.index());
    }
    name
}
