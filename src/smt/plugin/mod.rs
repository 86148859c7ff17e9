//! How a theory joins the solver. Read [`Plugin`] first.
//!
//! | part | has |
//! |---|---|
//! | `theory`, `context` | a solver that takes part in the search, and what it sees of that |
//! | `encoder` | a solver that turns its terms into clauses |
//! | `guesses` | the splits that either kind wants first |
//! | `subsolver` | a whole solver, for a part of this one that has a question of its own |

mod context;
mod encoder;
mod guesses;
mod subsolver;
mod theory;

pub use context::Context;
pub(super) use context::{Classes, LemmaQueue};
pub use encoder::{ClauseSink, Encoder};
pub(super) use guesses::Guesses;
pub(super) use subsolver::{Subsolver, Subsolvers};
pub use theory::{Candidate, Conflict, Theory};

use std::fmt;
use std::sync::Arc;

use super::rewrite::TermManager;
use super::{Rewriter, Semantics, Terms};

/// A theory with sorts, operators and values of its own, for terms and for scripts.
///
/// Its [`Semantics`] says what they mean, and every model is checked by that alone. So a fault in
/// what this trait gives cannot make a false `sat`. It can make a false `unsat`, which the laws on a
/// [`Query`](super::Query) and the checking of proofs are there to find.
///
/// The theory combines with functions, arrays, numbers, quantifiers and other plug-ins. The passes
/// that keep a problem equivalent stay on; symmetry breaking and the encoding of differences are
/// left out of a problem that has one of its terms. `derivations/ordering.rs` is a whole example.
pub trait Plugin: Semantics {
    /// A new solver, of the same kind at each call. Each search has one.
    ///
    /// Two that are given the same calls must make the same atoms and lemmas in the same order, since
    /// threads share what they learn by the numbers of atoms. So do not walk a `HashMap` to make them.
    fn solver(&self) -> TheorySolver;

    /// What simplifies its terms before the search, if anything does.
    fn rewriter(&self) -> Option<Box<dyn Rewriter>> {
        None
    }
}

/// The two ways to decide a theory.
#[non_exhaustive]
pub enum TheorySolver {
    /// It is told the facts about its atoms as the search goes. Its operators are functions to
    /// congruence closure and to triggers.
    Lazy(Box<dyn Theory>),
    /// Its terms become clauses. Its operators must give `Bool` or a sort of such a theory.
    Eager(Box<dyn Encoder>),
}

/// The theories that a solver knows, besides functions, arrays and arithmetic. The default has
/// bit-vectors, floating point, their conversions to and from numbers, datatypes, and nonlinear arithmetic.
#[derive(Clone)]
pub struct Plugins {
    all: Vec<Arc<dyn Plugin>>,
    /// With nothing in them but `true` and `false`.
    terms: Terms,
}

impl Plugins {
    pub(super) fn none() -> Self {
        Self { all: Vec::new(), terms: Terms::bare() }
    }

    /// These and `plugin`. Where two have the same name for something, the earlier keeps it.
    ///
    /// # Panics
    /// If that makes more than 14.
    #[must_use]
    pub fn with(mut self, plugin: impl Plugin + 'static) -> Self {
        let is_encoded = matches!(plugin.solver(), TheorySolver::Eager(_));
        let plugin = Arc::new(plugin);
        self.terms.add_theory(plugin.clone(), is_encoded);
        self.all.push(plugin);
        self
    }

    /// New terms that know these theories.
    pub fn terms(&self) -> Terms {
        self.terms.clone()
    }

    pub(super) fn term_manager(&self) -> TermManager {
        TermManager::new(self.terms(), self.all.iter().map(|plugin| plugin.rewriter()).collect())
    }

    /// A new solver for each, in order.
    pub(super) fn solvers(&self) -> impl Iterator<Item = TheorySolver> {
        self.all.iter().map(|plugin| plugin.solver())
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plugins").field("count", &self.all.len()).finish_non_exhaustive()
    }
}

impl fmt::Debug for TheorySolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Lazy(_)) { "Lazy(..)" } else { "Eager(..)" })
    }
}
