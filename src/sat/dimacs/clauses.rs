//! A formula growing number by number.
//!
//! [`Clauses::take`] is the body of the reader's hot loop. It refuses any number that calls for a
//! message, and the reader, which knows the place, deals with that one.

use super::header::Header;
use crate::sat::{Cnf, Lit, Var};

pub(super) struct Clauses {
    cnf: Cnf,
    /// The clause whose 0 has not come yet.
    open: Vec<Lit>,
    /// The highest variable that needs no message. Invariant: at most `Var::LIMIT`.
    usual_variables: usize,
    /// The number of clauses after which a further one needs a message.
    usual_clauses: u64,
}

impl Clauses {
    pub(super) fn new(header: Option<Header>) -> Self {
        let Header { variables: usual_variables, clauses: usual_clauses } =
            header.unwrap_or(Header { variables: Var::LIMIT, clauses: u64::MAX });
        let mut cnf = Cnf::new();
        cnf.declare_variables(header.map_or(0, |header| header.variables));
        Self { cnf, open: Vec::new(), usual_variables, usual_clauses }
    }

    /// Takes `number` if nothing about it is unusual, and says whether it did.
    #[inline]
    pub(super) fn take(&mut self, number: i32) -> bool {
        if number == 0 {
            let usual = self.is_open();
            if usual {
                self.close();
            }
            return usual;
        }
        let variable = number.unsigned_abs() as usize;
        let usual = variable <= self.usual_variables
            && self.count() != self.usual_clauses
            && self.has_room();
        if usual {
            self.push(Var::new(variable - 1).is(number > 0));
        }
        usual
    }

    /// Makes variables past the declared ones usual, once they have been reported.
    pub(super) fn allow_more_variables(&mut self) {
        self.usual_variables = Var::LIMIT;
    }

    /// Is there room for one more literal?
    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.cnf.literal_count() + self.open.len() < Cnf::LITERAL_LIMIT
    }

    #[inline]
    pub(super) fn push(&mut self, literal: Lit) {
        self.open.push(literal);
    }

    /// Ends the clause, even an empty one.
    #[inline]
    pub(super) fn close(&mut self) {
        self.cnf.add_clause(self.open.iter().copied());
        self.open.clear();
    }

    /// Has a clause begun and not ended?
    #[inline]
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The number of clauses that have ended.
    #[inline]
    pub(super) fn count(&self) -> u64 {
        self.cnf.clause_count() as u64
    }

    pub(super) fn into_cnf(self) -> Cnf {
        self.cnf
    }
}
