//! Propositional satisfiability.

mod cnf;
pub mod dimacs;

pub use cnf::{Cnf, Lit, Valuation, Var};
