//! A numerical search for a point at which some inequalities hold, in `f64`. What it finds is only a
//! guess.
//!
//! | part | has |
//! |---|---|
//! | `tape` | expressions, with their values and gradients |
//! | `ellipsoid` | the search |

mod ellipsoid;
mod tape;

pub(super) use ellipsoid::{Inequality, find_point};
pub(super) use tape::{Node, Tape};
