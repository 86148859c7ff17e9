//! Spaces in which an opponent makes some of the choices.

use super::GlobalSearch;

/// An instance in value form in which some splits are the opponent's.
///
/// Ordinary search asks whether a space holds a solution, which is the join of the answers for its
/// subspaces. Here a state is a position and a solution is a winning play. Where the opponent
/// moves, the answer is the meet. Quantified Boolean formulas are of this kind.
///
/// What matters of a state is now who wins it, so these axioms take the place of all those that
/// speak of solutions in a space. Those that make search end still apply: `no_infinite_ascent`,
/// `split_refines_strictly`, and that Psi and Xi refine and report change.
///
/// # Axioms
/// - `phi_keeps_a_win`: `is_won(s) ⇒ phi(s)`.
/// - `tightening_keeps_the_winner`: `is_won(Psi(s)) = is_won(s) = is_won(Xi(s))`.
/// - `split_decides_the_winner`: `s` is won if it yields a solution. Otherwise it is won exactly if
///   all its subspaces are, where the opponent moves, or if some subspace is, where not.
pub trait Game: GlobalSearch {
    /// Does the opponent choose among the subspaces of `state`?
    fn opponent_moves(&self, state: &Self::State) -> bool;

    /// Can a solution be reached from `state` whatever the opponent does? This gives a state its
    /// meaning: the laws call it, and no scheme does, so brute force will do.
    fn is_won(&self, state: &Self::State) -> bool;
}
