//! The sorts and operators of floating point: their names, and which arguments fit.

mod operator;
mod sorting;
mod sorts;

pub(super) use operator::Operator;
pub(super) use sorting::{float_at, result_sort};
pub(super) use sorts::{FLOATING_POINT, Format, Mode, ROUNDING_MODE, is_mode};
