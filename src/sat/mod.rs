//! Propositional satisfiability.

mod cnf;

pub use cnf::{Cnf, Lit, Valuation, Var};
