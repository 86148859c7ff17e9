//! The host's variables, numbered in the order of their first use, so that gaps cost no memory.
//!
//! Invariant: `variables[numbers[v]] = v`.

use global_search::sat::{Lit, Var};
use rustc_hash::FxHashMap;

use crate::session::Refusal;

#[derive(Default)]
pub(crate) struct Numbering {
    variables: FxHashMap<i32, Var>,
    numbers: Vec<i32>,
}

impl Numbering {
    /// The solver's literal for the host's, if its variable has been used.
    pub(crate) fn find(&self, literal: i32) -> Result<Option<Lit>, Refusal> {
        let number = literal.checked_abs().filter(|&number| number != 0);
        let variable = self.variables.get(&number.ok_or("0 and INT32_MIN are not literals")?);
        Ok(variable.map(|variable| variable.is(literal > 0)))
    }

    /// The solver's literal for the host's, with a new variable if need be.
    pub(crate) fn inward(&mut self, literal: i32) -> Result<Lit, Refusal> {
        if let Some(known) = self.find(literal)? {
            return Ok(known);
        } else if self.numbers.len() == Var::LIMIT {
            return Err("past the limit on variables");
        }
        let variable = Var::new(self.numbers.len());
        self.variables.insert(literal.abs(), variable);
        self.numbers.push(literal.abs());
        Ok(variable.is(literal > 0))
    }

    pub(crate) fn outward(&self, literal: Lit) -> i32 {
        let number = self.numbers[literal.atom().index()];
        if literal.value() { number } else { -number }
    }
}
