//! Optimisation: what a solution costs, and what each form of instance must add to find the
//! cheapest.

use super::{Explain, Problem, State, TrailMut};

/// A cost on solutions, to be minimised. To maximise, use [`Reverse`](std::cmp::Reverse).
///
/// The costs of the solutions must have no infinite descent, as when there are finitely many.
/// Otherwise there may be no optimum: minimisation need not end, and what it ends with need not be
/// the cheapest.
pub trait Objective: Problem {
    /// Any ordered type: a number, a tuple for ranked goals, a type of your own.
    type Cost: Ord;

    /// What `solution` costs.
    fn cost(&self, solution: &Self::Output) -> Self::Cost;
}

/// An instance in value form that can say how cheap a space might be.
///
/// An *optimum* is a solution such that none at all is cheaper. Split and Xi may drop solutions as
/// before, and must now keep an optimum. A dominance rule is an Xi of this kind: it may drop the
/// best of a space for being worse than a solution in another.
///
/// # Axioms
/// - `bound_is_a_lower_bound`: `z ∈ s ∧ O(z) ⇒ bound(s) ≤ cost(z)`.
/// - `split_keeps_an_optimum`: if `s` holds an optimum, then it yields one or a subspace holds one.
/// - `xi_keeps_an_optimum`: if `s` holds an optimum, so does `Xi(s)`.
/// - `undercut_keeps_cheaper_solutions`: `z ∈ s ∧ O(z) ∧ cost(z) < c ⇒ z ∈ undercut(s, c)`.
/// - `undercut_refines`: `s ⊑ undercut(s, c)`.
pub trait Bound: Objective + State {
    /// A cost that no solution in `state` goes below. Schemes call this only on states that pass
    /// Phi and that Psi leaves unchanged.
    fn bound(&self, state: &Self::State) -> Self::Cost;

    /// Tightens `state`, given that only solutions cheaper than `cost` are still wanted. This lets
    /// the best solution so far drive Psi, as a deadline does. The default does nothing.
    #[inline]
    fn undercut(&self, _state: &mut Self::State, _cost: &Self::Cost) {}
}

/// An instance in trail form that can be told to do better.
///
/// # Axioms
/// After `improve(c)`, the axioms of [`Explain`] on nogoods and reasons hold with "solution" read
/// as "solution that costs less than `c`". So reasons need not mention the cost, and what was
/// learned before still holds.
/// - `improve_forces_a_cheaper_solution`: after `improve(c)`, what `extract` gives costs less than
///   `c`.
pub trait Improve: Objective + Explain {
    /// Gives up, for good, the solutions that cost `cost` or more. The trail is at its root.
    fn improve(&mut self, trail: &mut impl TrailMut, cost: &Self::Cost);
}
