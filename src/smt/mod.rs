//! Satisfiability modulo theories: the learning scheme, with theory solvers as Phi and Psi.
//!
//! Start at [`Solver`], at [`script`] for SMT-LIB, or at [`Plugin`] to add a theory.
//!
//! A folder imports only those below it here.
//!
//! | folder | has |
//! |---|---|
//! | `script` | the commands of SMT-LIB |
//! | `solver` | the stack of assertions, and the search that is kept for it |
//! | `schedule` | option sets to try in turn |
//! | `check` | the checker of proofs |
//! | `proof` | a refutation, from the terms as written |
//! | `search` | the instance that the learning scheme runs |
//! | `optimise` | costs, bounds and guesses, by which that search minimises |
//! | `quantifiers` | instances of the quantified formulas, as lemmas for that search |
//! | `preprocess` | a simpler problem, and the way back for its models |
//! | `theories` | the theory solvers |
//! | `plugin` | how a theory joins the solver |
//! | `cnf` | atoms and clauses, and which are relevant |
//! | `analysis` | which theory solvers a problem calls for, and how they are combined |
//! | `syntax` | SMT-LIB text, read and written |
//! | `rewrite` | equal terms in a small core |
//! | `model` | a model, evaluated against the terms as written |
//! | `options` | how a solver searches |
//! | `term` | terms as they were written, and values |

mod analysis;
mod answer;
pub mod check;
mod cnf;
#[cfg(test)]
mod limit_tests;
mod model;
mod optimise;
mod options;
mod plugin;
mod preprocess;
mod proof;
mod quantifiers;
mod registry;
mod rewrite;
pub(crate) mod schedule;
pub mod script;
mod search;
mod solver;
pub(crate) mod syntax;
mod term;
mod theories;

pub use answer::{Answer, Error, UnknownReason};
pub use model::Model;
pub use optimise::{Extended, Interval, Priority};
pub use options::{Blasting, Combination, Instantiation, Options, Pass, Passes, Proofs, Selection};
pub use plugin::{Candidate, ClauseSink, Conflict, Context, Encoder, Theory};
pub use plugin::{Plugin, Plugins, TheorySolver};
pub use preprocess::{Change, PassStep, Preprocessed};
pub use proof::{Proof, ProofError, ProofStep};
pub use rewrite::{Rewriter, Rewritten};
pub use schedule::{OptionSet, Schedule};
pub use solver::{Query, Solver};
pub use term::{ArrayValue, Identifier, Operator, ProofRule, Semantics, TheoryValue, Value};
pub use term::{BitLiteral, BitOp, BitVector};
pub use term::{CommandReader, Constructor, Place, Refusal, Token};
pub use term::{Function, Op, Rational, Signature, Sort, SortError, SortKind, Term, Terms};

#[doc(hidden)]
#[deprecated = "renamed to `UnknownReason`"]
pub use answer::UnknownReason as Why;
#[doc(hidden)]
#[deprecated = "renamed to `Conflict`"]
pub use plugin::Conflict as Clash;
