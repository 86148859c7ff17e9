//! Propositional satisfiability: the problem, and its instances of Global Search.
//!
//! There is no search loop here. To just solve formulas, use [`Solver`]; to run a derivation by
//! name, [`Run`].
//!
//! | instance | scheme |
//! |---|---|
//! | [`Dpll`], [`Sequent`] | [`DepthFirst`](crate::scheme::DepthFirst) |
//! | [`Ladder`] | [`Backjumping`](crate::scheme::Backjumping) |
//! | [`Cdcl`], [`SequentLearning`] | [`Learning`](crate::scheme::Learning) |

mod cdcl;
pub mod check;
mod cnf;
pub mod dimacs;
mod dpll;
mod formula;
mod heuristic;
mod ladder;
mod proof;
mod proof_format;
mod pure;
mod run;
mod sequent;
mod simplify;
mod solver;
mod valuation4;

pub use cdcl::Cdcl;
pub use cnf::{Cnf, Lit, Valuation, Var};
pub use dpll::Dpll;
pub use heuristic::{Heuristic, Outlook, StandardHeuristic};
pub use ladder::{Ladder, LadderState};
pub use proof::{ProofWriter, TreeProof};
pub use proof_format::ProofFormat;
pub use run::{Algorithm, Monitor, Run, Step};
pub use sequent::{Sequent, SequentLearning, SequentState};
pub use simplify::Simplifications;
pub(crate) use simplify::Simplifier;
pub use solver::Solver;
pub use valuation4::Valuation4;
