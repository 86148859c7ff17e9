//! Floating point, as a plug-in that turns its terms into the circuits that bit-vectors are made of.
//! Its conversions to and from reals are a second plug-in.
//!
//! | part | has |
//! |---|---|
//! | `signature` | the sorts and operators, by name |
//! | `semantics` | what they mean, in exact arithmetic: the evaluator |
//! | `rewrite` | what is done to terms before the search |
//! | `circuits` | the circuit of each operator, which shares no code with the evaluator |
//! | `blast` | the encoder, which holds costly circuits back until a model needs them |
//! | `numerical` | a search in `f64`, by which the encoder guesses a model |
//! | `reals` | the conversions to and from reals, by lemmas |

mod blast;
mod circuits;
mod numerical;
mod reals;
mod rewrite;
mod semantics;
mod signature;
#[cfg(test)]
mod tests;

pub(crate) use semantics::{Floats, RealConversions};

use crate::smt::{Plugin, Rewriter, TheorySolver};

impl Plugin for Floats {
    fn solver(&self) -> TheorySolver {
        TheorySolver::Eager(Box::new(blast::Blaster::default()))
    }

    fn rewriter(&self) -> Option<Box<dyn Rewriter>> {
        Some(Box::new(rewrite::Simplifier))
    }
}
