//! What comes out of a solver besides models and proofs.

use std::fmt;

use crate::scheme::Stop;

/// Why a term cannot be asserted, assumed or optimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Its sort is not `Bool`.
    #[error("the term is not Boolean")]
    NotBoolean,
    /// It has this in it, which no theory here decides.
    #[error("unsupported: {0}")]
    Unsupported(&'static str),
    /// It is to be optimised, and is neither a number nor a bit-vector.
    #[error("an objective must be a number or a bit-vector")]
    NotOrdered,
}

/// The answer to a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Answer {
    /// There is a model, which has been evaluated against the assertions as they were written.
    Sat,
    /// There is none.
    Unsat,
    /// It is not known.
    Unknown(UnknownReason),
}

/// Why an answer is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnknownReason {
    /// The search stopped.
    Stopped(Stop),
    /// The assertions that were taken have a model, and some other was refused as unsupported. Or
    /// the strategies have no further instance, and no model is known to satisfy the quantifiers. Or
    /// an objective keeps improving, and cannot be shown to have no optimum. Or a product has too
    /// many digits to work out.
    Incomplete,
    /// A formula has had as many instances as
    /// [`instance_limit`](crate::smt::Instantiation::instance_limit) allows.
    InstanceLimit,
    /// A formula has had as many Skolem steps as
    /// [`skolem_limit`](crate::smt::Instantiation::skolem_limit) allows.
    SkolemLimit,
    /// A chain of instances is as long as
    /// [`depth_limit`](crate::smt::Instantiation::depth_limit) allows.
    DepthLimit,
    /// The assertions have a model, but some recursive definition is not shown to have a solution:
    /// see [`assumes_termination`](crate::smt::Instantiation::assumes_termination).
    Termination,
    /// The search closes in on a solution that seems to have irrational numbers, which no model
    /// can hold.
    Irrational,
}

impl fmt::Display for UnknownReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped(stop) => stop.fmt(f),
            Self::Incomplete => f.write_str("incomplete"),
            Self::InstanceLimit => f.write_str("incomplete: the limit on instances of a formula"),
            Self::SkolemLimit => f.write_str("incomplete: the limit on Skolem steps of a formula"),
            Self::Termination => {
                f.write_str("incomplete: a recursive definition is not shown to have a solution")
            }
            Self::Irrational => f.write_str("incomplete: a model seems to need irrational numbers"),
            Self::DepthLimit => f.write_str(
                "incomplete: the limit on the depth of instances, as in a matching loop",
            ),
        }
    }
}
