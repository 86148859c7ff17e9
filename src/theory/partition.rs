//! What listing all the solutions asks of Split.

use super::{Extract, Split};

/// A promise that Split loses no solution and repeats none. It has no methods.
///
/// Finding one solution needs less, so this is separate: a split whose subspaces overlap cannot be
/// handed to [`Enumeration`](crate::scheme::Enumeration) by mistake.
///
/// # Axioms
/// The *parts* of `s` are its subspaces, and the candidate that it yields, if any.
/// - `split_covers_every_solution`: each solution in `s` is in one of its parts.
/// - `split_repeats_no_solution`: no solution is in two of its parts.
pub trait Partition: Extract + Split {}
