//! How quantified formulas are instantiated.

/// The strategies for quantified formulas, and their limits. No strategy or limit makes an answer
/// wrong, but each may decide whether there is one. The limits hold of recursive calls too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Instantiation {
    /// Looks first for instances that the ground facts already make false.
    pub conflicts: bool,
    /// Takes the instances in which a trigger equals a ground term.
    pub triggers: bool,
    /// Takes each tuple of ground terms in turn, when triggers give nothing.
    pub enumeration: bool,
    /// Takes the instances that the candidate model makes false. Without this, `sat` is said only
    /// where the evaluator can try every value.
    pub models: bool,
    /// For `models`: decides a formula of linear arithmetic by a game between its quantifiers.
    pub alternation: bool,
    /// For `models`: solves a counterexample for its arrays and its bit-vectors.
    pub inversion: bool,
    /// For `models`: tries arrays that have their commonest element wherever they are not read.
    pub array_defaults: bool,
    /// For `models`: where a formula has an array variable, prefers a counterexample whose indices
    /// are the values of ground terms.
    pub known_values: bool,
    /// Which terms of a formula with no `:pattern` become its triggers.
    pub selection: Selection,
    /// The most instances of one formula that triggers and enumeration make in a check. The other two
    /// strategies have as many between them.
    pub instance_limit: u32,
    /// The most Skolem steps in a check for one formula of the input, its instances included.
    pub skolem_limit: u32,
    /// The longest chain of instances in which each has a term that the last one made.
    pub depth_limit: u32,
    /// Trusts that the recursive definitions have a solution, as those do that terminate. If they
    /// have none, `sat` may then be said of assertions that do not come upon the contradiction.
    pub assumes_termination: bool,
    /// How many checks of a model may yet nest, each within the last.
    pub(in crate::smt) nesting: u8,
}

impl Default for Instantiation {
    fn default() -> Self {
        Self {
            conflicts: true,
            triggers: true,
            enumeration: true,
            models: true,
            alternation: true,
            inversion: true,
            array_defaults: true,
            known_values: true,
            selection: Selection::Smallest,
            instance_limit: 10_000,
            skolem_limit: 10_000,
            depth_limit: 100,
            assumes_termination: false,
            nesting: 6,
        }
    }
}

/// Which of the terms that have all of a formula's variables are its triggers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// Those with no other inside them. They match most often.
    Smallest,
    /// Those inside no other. They make the fewest new terms.
    Largest,
    /// The smallest, with those that would match their own instances, and beside any `:pattern`.
    Eager,
}

/// Where an instance came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::smt) enum Strategy {
    Conflicts,
    Triggers,
    Enumeration,
    Models,
}

impl Strategy {
    /// Does the candidate model make each of its instances false?
    pub(in crate::smt) fn refutes(self) -> bool {
        matches!(self, Self::Conflicts | Self::Models)
    }
}
