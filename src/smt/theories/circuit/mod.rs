//! Boolean circuits, for the theories that turn their terms into clauses.
//!
//! | part | job |
//! |---|---|
//! | `gates` | gates, each stored once, with constants folded |
//! | `words` | adders, multipliers, dividers and shifters |
//! | `emit` | atoms and clauses, for the gates that a wanted fact depends on |

mod emit;
mod gates;
mod words;

pub(super) use emit::Atoms;
pub(super) use gates::{Circuit, Gate, Valuation, Wire};
pub(super) use words::{Shift, constant, inverse, length, unknowns};
