//! Propositional satisfiability: the problem, and its instances of Global Search.
//!
//! There is no search loop here. [`Dpll`] runs on [`DepthFirst`](crate::scheme::DepthFirst) and
//! [`Cdcl`] on [`Learning`](crate::scheme::Learning). To just solve formulas, use [`Solver`].

mod cdcl;
pub mod check;
mod cnf;
pub mod dimacs;
mod dpll;
mod proof;
mod proof_format;
mod solver;
mod valuation4;

pub use cdcl::Cdcl;
pub use cnf::{Cnf, Lit, Valuation, Var};
pub use dpll::Dpll;
pub use proof::{ProofWriter, TreeProof};
pub use proof_format::ProofFormat;
pub use solver::Solver;
pub use valuation4::Valuation4;
