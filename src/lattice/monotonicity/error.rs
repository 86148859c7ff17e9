//! The ways in which a term or a definition can be ill formed.

use super::{Function, Term};

/// A misuse of [`Terms`](super::Terms). The call that returns one has changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The term was made by another arena.
    #[error("{0} belongs to another arena")]
    UnknownTerm(Term),
    /// The function was made by another arena.
    #[error("{0} belongs to another arena")]
    UnknownFunction(Function),
    /// A call has the wrong number of arguments, or a definition of parameters.
    #[error("{function} has arity {expected}, not {found}")]
    WrongArity {
        /// The function called or defined.
        function: Function,
        /// Its arity.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// Another kind of term stands where only a variable may.
    #[error("{0} is not a variable")]
    NotAVariable(Term),
    /// A definition has the same variable for two of its parameters.
    #[error("{0} is listed twice as a parameter")]
    RepeatedParameter(Term),
    /// A definition's body has a variable that is neither a parameter nor quantified.
    #[error("{0} is free in the body and is not a parameter")]
    FreeVariable(Term),
    /// The function is a primitive, or has its body.
    #[error("{0} is already defined")]
    AlreadyDefined(Function),
    /// The analysis needs the body of a function that has only been declared.
    #[error("{0} is declared but not defined")]
    Undefined(Function),
}
