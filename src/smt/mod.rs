//! Satisfiability modulo theories.

mod model;
mod term;
mod theory;

pub use model::{ArrayValue, Model, Value};
pub use term::{Function, Op, Rational, Signature, Sort, SortError, SortKind, Term, Terms};
pub use theory::{Clash, Context, Theory};
