//! What can be said of products and divisions at far less cost than their circuits.
//!
//! | part | has |
//! |---|---|
//! | `lemmas` | facts about one product, quotient or remainder |
//! | `relations` | facts about two or three |

pub(super) mod lemmas;
pub(super) mod relations;
#[cfg(test)]
mod tests;

use crate::smt::BitOp;
use crate::smt::theories::circuit::Wire;

/// `result` is `op` of `x` and `y`. The wires are those of the circuit, or their values as constants.
#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub(super) op: BitOp,
    pub(super) x: Vec<Wire>,
    pub(super) y: Vec<Wire>,
    pub(super) result: Vec<Wire>,
}
