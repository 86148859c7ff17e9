//! Tying a fast instance to the simple one that specifies it.

use super::{Explain, Fact, Problem, State};

/// An instance in value form whose states stand for those of a simpler one.
///
/// A finite difference and a change of data type are both of this kind.
///
/// # Axioms
/// - `refinement`: seen through [`osi`](Self::osi), each operation does what the specification
///   allows. A state and its image hold the same solutions. Where the theory fixes the result, it
///   is the same: the initial state, Phi, the fixpoint of Psi, and Extract. Where the theory leaves
///   a choice, in Xi and Split, the result meets that operator's axioms in the specification. And
///   where [`iso`](Self::iso) is given, `iso(osi(s)) = s`: each view that was kept up to date
///   equals its definition.
pub trait Abstraction: State {
    /// The simpler instance.
    type Spec: State + Problem<Output = Self::Output>;

    /// The simpler instance for the same input.
    fn spec(&self) -> Self::Spec;

    /// The abstraction function: the state of `spec` that `state` stands for.
    fn osi(&self, spec: &Self::Spec, state: &Self::State) -> <Self::Spec as State>::State;

    /// The inverse of [`osi`](Self::osi), if it has one: the state that stands for `simple`, with
    /// each [`View`](super::View) defined from scratch.
    fn iso(&self, _simple: &<Self::Spec as State>::State) -> Option<Self::State> {
        None
    }
}

/// An instance in trail form whose trails stand for the states of one in value form.
///
/// # Axioms
/// - `refinement`: seen through [`osi`](Self::osi), each operation does what the specification
///   allows. The empty trail is the initial state. A trail and its state hold the same solutions.
///   Adding facts refines the state. And a trail is split only where the specification's Phi holds
///   and its Psi has nothing to add: learning may tighten a space more, and never less.
pub trait TrailAbstraction: Explain {
    /// The instance in value form.
    type Spec: State + Problem<Output = Self::Output>;

    /// The instance in value form for the same input.
    fn spec(&self) -> Self::Spec;

    /// The abstraction function: the state of `spec` that a trail of `facts` stands for.
    fn osi(&self, spec: &Self::Spec, facts: &[Fact]) -> <Self::Spec as State>::State;
}
