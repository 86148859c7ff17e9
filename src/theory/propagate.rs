//! Pruning and tightening a space before it is split.
//!
//! Each operator has a default that does nothing and keeps the axioms, so a derivation can start
//! with three empty `impl`s and fill them one at a time. Schemes apply Psi and Xi again and again
//! until neither changes the state, and only to states that pass Phi.

use super::{Extract, Split, State};

/// The pruning test: a necessary condition for a space to hold a solution.
///
/// # Axioms
/// - `phi_is_necessary`: `z ∈ s ∧ O(z) ⇒ phi(s)`.
pub trait Phi: State {
    /// `false` only if `state` holds no solution.
    #[inline]
    fn phi(&self, _state: &Self::State) -> bool {
        true
    }
}

/// The necessary propagator: it tightens a space and keeps *every* solution.
///
/// # Axioms
/// Here `Psi(s)` is the state that [`psi`](Self::psi) leaves.
/// - `psi_keeps_solutions`: `z ∈ s ∧ O(z) ⇒ z ∈ Psi(s)`.
/// - `psi_refines`: `s ⊑ Psi(s)`.
/// - `psi_reports_change`: `psi` returns `true` exactly if `Psi(s) ≠ s`.
/// - `psi_is_monotone`: `s ⊑ t ⇒ Psi(s) ⊑ Psi(t)`, where `Psi(t)` passes Phi. So the fixpoint is
///   unique, and a propagator may still stop short once it has emptied the space.
pub trait Psi: State {
    /// Tightens `state`, and says whether that changed it.
    #[inline]
    fn psi(&self, _state: &mut Self::State) -> bool {
        false
    }
}

/// The consistent refinement: it tightens a space and keeps *some* solution.
///
/// The pure literal rule, symmetry breaking and dominance are of this kind. The paper also asks Xi
/// to be monotone, which an Xi that drops a solution cannot be.
///
/// # Axioms
/// Here `Xi(s)` is the state that [`xi`](Self::xi) leaves.
/// - `xi_keeps_a_solution`: if `s` holds a solution, so does `Xi(s)`.
/// - `xi_refines`: `s ⊑ Xi(s)`.
/// - `xi_reports_change`: `xi` returns `true` exactly if `Xi(s) ≠ s`.
pub trait Xi: State {
    /// Tightens `state`, and says whether that changed it. Schemes call this only at a fixpoint
    /// of Psi.
    #[inline]
    fn xi(&self, _state: &mut Self::State) -> bool {
        false
    }
}

/// An instance in value form with every operator that a scheme calls. It is implemented for each
/// type that has them.
pub trait GlobalSearch: Extract + Split + Phi + Psi + Xi {}

impl<I: Extract + Split + Phi + Psi + Xi> GlobalSearch for I {}
