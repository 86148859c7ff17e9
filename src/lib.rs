//! Global Search as a library: one theory, generic schemes that search, and SAT and SMT solvers
//! derived from them.
//!
//! A solver is a [scheme] applied to an *instance* of the [theory]. The instance says what a space
//! of candidates is and how to split, prune and tighten it. The scheme does the search, and is
//! correct for every instance that keeps the axioms. The `laws` module tests that one does.
//!
//! ```
//! use global_search::sat::{Cdcl, Cnf, Dpll};
//! use global_search::scheme::{DepthFirst, Learning, Limits};
//!
//! let cnf = Cnf::from_numbers([vec![1, 2], vec![-1, 2], vec![-2, -1]]);
//! let by_dpll = DepthFirst::new(&Dpll::new(cnf.clone())).solve(&Limits::none());
//! let by_cdcl = Learning::new(Cdcl::new(cnf)).solve(&Limits::none());
//! assert_eq!(by_dpll, by_cdcl);
//! assert_eq!(format!("{:?}", by_cdcl.solution()), "Some([-1, 2])");
//! ```
//!
//! To just solve formulas, start at [`sat::Solver`] or [`smt::Solver`].
//! The theory is from Smith and Westfold,
//! *Synthesis of Propositional Satisfiability Solvers* (2008), called "the paper" in these pages.

pub mod input;
pub mod lattice;
#[cfg(feature = "laws")]
pub mod laws;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod report;
pub mod sat;
pub mod scheme;
pub mod smt;
pub mod store;
pub mod theory;

/// The README's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
