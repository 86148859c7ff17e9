//! What is to be solved, with no word on how.

/// A problem, applied to one input.
///
/// The paper's input type D is `Self`, its output type R is [`Output`](Self::Output), and its
/// output condition O is [`is_solution`](Self::is_solution). Every other trait of the theory
/// takes `&self` too, so its axioms speak of the states of one input, and `Self` is the place for
/// whatever an instance works out from the input once: indexes, a heuristic, a seed.
pub trait Problem {
    /// A candidate answer.
    type Output;

    /// The output condition: does `candidate` solve this input?
    ///
    /// This is the specification. Schemes return no candidate that it refuses, so write it for
    /// plainness and not for speed.
    fn is_solution(&self, candidate: &Self::Output) -> bool;
}
