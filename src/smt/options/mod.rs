//! How a solver searches.

mod blasting;
mod combination;
mod instantiation;
mod passes;

pub use blasting::Blasting;
pub use combination::Combination;
pub(super) use instantiation::Strategy;
pub use instantiation::{Instantiation, Selection};
pub use passes::{Pass, Passes};

/// How a [`Solver`](super::Solver) searches. No option makes an answer wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Shuffles the order in which atoms are first tried; 0 leaves it.
    pub seed: u64,
    /// How uninterpreted functions meet arithmetic.
    pub combination: Combination,
    /// Split only on atoms that can still matter, and tell the theories only of those.
    pub relevancy: bool,
    /// Which passes of the preprocessor run.
    pub passes: Passes,
    /// When the costly operators of bit-vectors become clauses.
    pub blasting: Blasting,
    /// In difference logic with many atoms for each constant, keep all shortest paths, and so find
    /// every implied bound. On by default.
    pub all_paths: bool,
    /// Alternate between the scheme's two [modes](crate::scheme::LearningOptions::modes), and
    /// vivify, on the kinds of problem that gain by it. On by default.
    pub modes: bool,
    /// Add the axiom of a read over a write only between two reads that disagree. On by default.
    pub lazy_arrays: bool,
    /// How quantified formulas are instantiated.
    pub instantiation: Instantiation,
    /// What is kept of a refutation, for [`Solver::proof`](super::Solver::proof).
    pub proofs: Proofs,
    /// How many threads search; 0 and 1 both mean one. They share what they learn unless `proofs`
    /// is on.
    pub threads: usize,
    /// In the place of the scheme's
    /// [`simplification_gap`](crate::scheme::LearningOptions::simplification_gap): the conflicts
    /// before the clauses are first simplified.
    pub simplification_gap: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            combination: Combination::default(),
            relevancy: false,
            passes: Passes::default(),
            blasting: Blasting::default(),
            all_paths: true,
            modes: true,
            lazy_arrays: true,
            instantiation: Instantiation::default(),
            proofs: Proofs::default(),
            threads: 0,
            simplification_gap: None,
        }
    }
}

/// Where the proof of an `unsat` starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proofs {
    /// There is no proof.
    #[default]
    Off,
    /// At the assertions as they were written. The passes take only steps that Alethe can justify.
    Whole,
    /// At the formulas that the passes leave. Every pass runs. If bit-vectors are left, this is
    /// the same as `Clauses`.
    AfterPasses,
    /// At the clauses that the search was given, with each atom as a Boolean constant: see
    /// [`Proof::assumed_clauses`](super::Proof::assumed_clauses). Every pass runs.
    Clauses,
}
