//! Conversions between floats and reals, as a plug-in that takes part in the search.
//!
//! | part | has |
//! |---|---|
//! | `rewrite` | conversions of literals |
//! | `solver` | which lemmas a model calls for |
//! | `lemmas` | those lemmas |

mod lemmas;
mod rewrite;
mod solver;

use super::semantics::RealConversions;
use crate::smt::{Plugin, Rewriter, TheorySolver};

impl Plugin for RealConversions {
    fn solver(&self) -> TheorySolver {
        TheorySolver::Lazy(Box::new(solver::RealSolver::default()))
    }

    fn rewriter(&self) -> Option<Box<dyn Rewriter>> {
        Some(Box::new(rewrite::Folding))
    }
}
