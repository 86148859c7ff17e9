//! What the name of a logic decides: the sort of a numeral, and which names are taken.
//!
//! It forbids nothing. A script that steps outside its logic is still solved.

use crate::smt::term::{TheoryId, TheorySet};
use crate::smt::{Op, Sort, Terms};

/// The theories that a logic names. With no `set-logic` that is none, which leaves a script free to
/// define its own `abs`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Logic {
    integers: bool,
    reals: bool,
    arrays: bool,
    plugins: TheorySet,
    pub(super) is_higher_order: bool,
}

impl Logic {
    /// The logic called `name`, if that is put together as SMT-LIB's names are.
    pub(crate) fn named(name: &str, terms: &Terms) -> Option<Self> {
        let is_higher_order = name.starts_with("HO_");
        let name = name.strip_prefix("HO_").unwrap_or(name);
        let parts = || terms.theories().filter_map(|(theory, it)| Some((theory, it.logic()?)));
        if name == "ALL" {
            return Some(Self {
                integers: true,
                reals: true,
                arrays: true,
                plugins: parts().map(|(theory, _)| theory).collect(),
                is_higher_order,
            });
        }
        let mut rest = name.strip_prefix("QF_").unwrap_or(name);
        let mut strip = |parts: &[&str]| {
            let after = parts.iter().find_map(|part| rest.strip_prefix(part));
            after.map(|after| rest = after).is_some()
        };
        let arrays = strip(&["AX", "A"]);
        let mut plugins = Vec::new();
        loop {
            match parts().find(|&(_, part)| !part.is_empty() && strip(&[part])) {
                Some((theory, _)) => plugins.push(theory),
                None if strip(&["UF", "FP", "DT", "S"]) => {}
                None => break,
            }
        }
        let (integers, reals) = match rest {
            "" => (false, false),
            "IDL" | "LIA" | "NIA" => (true, false),
            "RDL" | "LRA" | "NRA" => (false, true),
            "LIRA" | "NIRA" => (true, true),
            _ => return None,
        };
        Some(Self {
            integers,
            reals,
            arrays,
            plugins: plugins.into_iter().collect(),
            is_higher_order,
        })
    }

    pub(super) fn sort_of_numerals(self) -> Sort {
        if self.reals && !self.integers { Sort::REAL } else { Sort::INT }
    }

    /// Is `op` in one of its theories, so that a script cannot have the name?
    pub(super) fn has_operator(self, op: Op) -> bool {
        use Op::*;
        match op {
            Add | Sub | Mul | Le | Lt | Ge | Gt => self.integers || self.reals,
            Div | Mod | Abs => self.integers,
            Divide => self.reals,
            ToReal | ToInt | IsInt => self.integers && self.reals,
            Select | Store => self.arrays,
            _ => true,
        }
    }

    /// The same, for the operators of a plug-in.
    pub(super) fn has_theory(self, theory: TheoryId) -> bool {
        self.plugins.contains(theory)
    }

    /// The same, for the name of a sort.
    pub(super) fn has_sort(self, name: &str) -> bool {
        match name {
            "Int" => self.integers,
            "Real" => self.reals,
            "Array" => self.arrays,
            _ => name == "Bool",
        }
    }
}
