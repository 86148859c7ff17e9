//! The checker's own numbers for variables, and its normal form of a clause.
//!
//! A proof may bring in a variable with any number, and tables are indexed by variable. So low
//! numbers stand for themselves, and high ones are handed the next free index as they turn up.
//!
//! Invariant: a clause that leaves here has no repeated literal, and keeps its first literal first.

use super::error::Flaw;
use super::hash::IntegerMap;
use crate::sat::{Cnf, Lit, Var};

pub(super) struct Numbering {
    /// The variables up to this number stand for themselves.
    low: u64,
    high: IntegerMap<u64, Var>,
    /// By literal: is it in `clause`?
    present: Vec<bool>,
    clause: Vec<Lit>,
}

impl Numbering {
    pub(super) fn new(cnf: &Cnf) -> Self {
        let low = cnf.variable_count().min(cnf.literal_count());
        let present = vec![false; 2 * low];
        Self { low: low as u64, high: IntegerMap::default(), present, clause: Vec::new() }
    }

    /// The size of a table indexed by the literals seen so far.
    pub(super) fn literal_count(&self) -> usize {
        self.present.len()
    }

    /// Makes a clause of the formula the current one.
    pub(super) fn load_original(&mut self, clause: &[Lit]) -> Result<(), Flaw> {
        self.load(clause.iter().map(|literal| literal.to_dimacs().into()))
    }

    /// Makes the clause of these DIMACS numbers, none of them 0, the current one.
    pub(super) fn load(&mut self, numbers: impl Iterator<Item = i64>) -> Result<(), Flaw> {
        for literal in self.clause.drain(..) {
            self.present[literal.index()] = false;
        }
        for number in numbers {
            let literal = self.variable(number.unsigned_abs())?.is(number > 0);
            if !std::mem::replace(&mut self.present[literal.index()], true) {
                self.clause.push(literal);
            }
        }
        Ok(())
    }

    /// The current clause.
    pub(super) fn clause(&self) -> &[Lit] {
        &self.clause
    }

    /// Does the current clause hold a literal and its negation?
    pub(super) fn is_tautology(&self) -> bool {
        self.clause.iter().any(|&literal| self.present[(!literal).index()])
    }

    /// Is `other`, which repeats no literal, the current clause in some order?
    pub(super) fn is_same(&self, other: &[Lit]) -> bool {
        other.len() == self.clause.len()
            && other.iter().all(|literal| self.present[literal.index()])
    }

    fn variable(&mut self, number: u64) -> Result<Var, Flaw> {
        if number <= self.low {
            return Ok(Var::new(number as usize - 1));
        }
        if let Some(&variable) = self.high.get(&number) {
            return Ok(variable);
        }
        let index = self.present.len() / 2;
        if index == Var::LIMIT {
            return Err(Flaw::TooManyVariables);
        }
        self.present.extend([false; 2]);
        self.high.insert(number, Var::new(index));
        Ok(Var::new(index))
    }
}
