//! Products of unknowns, and division by one, as a plug-in that takes part in the search.
//!
//! To the simplex a product is a variable like any other. Where a model gives one a wrong value, the
//! search gets linear lemmas against that model. Nearly all say one thing: that two sums whose signs
//! are known have a product whose sign is known. Read `refinement.rs` first.
//!
//! | part | has |
//! |---|---|
//! | `semantics`, `rules` | powers, and the rules of proof |
//! | `solver` | what the search calls |
//! | `products`, `polynomial`, `quotients` | the terms, and what is said of each at once |
//! | `intervals` | Psi: bounds on a product from those on its factors |
//! | `view`, `refinement` | which products a model has wrong, and what is done about that |
//! | `lemma`, with `planes`, `order`, `multiples`, `equations`, `univariate` and `roots` | lemmas that refute it |
//! | `cases`, `digits` | values and bits of factors, which lead to a true model |

mod cases;
mod digits;
mod equations;
mod intervals;
mod lemma;
mod multiples;
mod order;
mod planes;
mod polynomial;
mod products;
mod quotients;
mod refinement;
mod roots;
mod rules;
mod semantics;
mod solver;
mod univariate;
mod view;

pub(crate) use semantics::Nonlinear;

use crate::smt::{Plugin, TheorySolver};

impl Plugin for Nonlinear {
    fn solver(&self) -> TheorySolver {
        TheorySolver::Lazy(Box::new(solver::NonlinearSolver::default()))
    }
}
