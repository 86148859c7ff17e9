//! Propositional satisfiability.

pub mod check;
mod cnf;
pub mod dimacs;
mod proof_format;

pub use cnf::{Cnf, Lit, Valuation, Var};
pub use proof_format::ProofFormat;
