//! Tokens to sorts and terms, by the names that are in force.
//!
//! The [`Environment`] says what each name means. [`read_sort`] and the [`TermReader`] follow the
//! grammar, and [`declare`] adds names.

pub(super) mod declare;
mod definition;
mod environment;
mod foreign;
mod head;
mod logic;
mod scoped;
mod sorts;
mod terms;

pub(super) use environment::{Environment, Mark, Meaning};
pub(super) use head::convert;
pub(super) use logic::Logic;
use sorts::read_sort;
pub(super) use terms::TermReader;
