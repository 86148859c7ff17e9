//! The lemmas of arrays, by the rules that Carcara has for them.
//!
//! Two of those take a disequality as a premise, where the search has a clause. Such a step is kept
//! as the clause that denies its premise, and is written as a subproof.

use super::builder::{Builder, StepId};
use crate::smt::{Term, Terms};

/// The rules whose first literal denies their premise.
pub(super) const HYPOTHETICAL: [&str; 2] = ["arrays_row", "arrays_ext"];

/// `clause`, which the search has as an instance of its `axiom`.
pub(super) fn axiom(proof: &mut Builder, axiom: &'static str, clause: &[Term]) -> StepId {
    let rule = match axiom {
        "array_store" => return proof.axiom("arrays_idx", clause),
        "array_read" => "arrays_row",
        "array_ext" if !compares_functions(&proof.terms, clause[0]) => "arrays_ext",
        _ => return proof.axiom(axiom, clause),
    };
    let premise = proof.not(clause[0]);
    let clause = [proof.not(premise), clause[1]];
    proof.lemma(rule, &clause, &[], &[])
}

/// Are the sides of `equation` functions? Carcara's extensionality is for arrays alone.
pub(super) fn compares_functions(terms: &Terms, equation: Term) -> bool {
    terms.domain(terms.arguments(equation)[0]).is_some()
}
