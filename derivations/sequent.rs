//! # The sequent algorithm: the same calculation in another lattice
//!
//! `cargo run --release --example sequent [FILE.cnf]`
//!
//! **Spaces.** Order the Booleans by `false ⊑ true`, in place of ordering them by knowledge. A
//! state is then an ordinary valuation `m`, all false at first, and stands for the valuations
//! `z ⊒ m`. Write a clause as `⋀ body ⇒ ⋁ head`. Its body is monotone, and everything follows from
//! that:
//!
//! ```text
//!    m ⊑ z  and  (⋀ body(z) ⇒ ⋁ head(z))
//! ⇒  ⋀ body(m) ⇒ ⋁ head(z)                    what has risen in m has risen in z
//! ```
//!
//! So once the body has risen in `m`, every solution in the space has some variable of the head.
//!
//! **Phi.** If the head is empty, there is no such solution. Prune.
//!
//! **Psi.** If the head is one variable `v`, then `m ⊔ {v} ⊑ z`. Raise it.
//!
//! **Split.** If the head has several, and none has risen, each solution is above `m ⊔ {v}` for one
//! of them. Try each. These subspaces overlap and leave out candidates, which the axiom
//! `split_keeps_a_solution` allows.
//!
//! **Extract.** If no sequent is violated, `m` is a solution itself.
//!
//! **Xi** is not needed for the negative half of the pure literal rule: a variable that is in no
//! head never rises. The positive half is left out.
//!
//! **Finite differences.** Count, for each sequent, the variables of its body that have yet to
//! rise. Raising `v` lowers the counts of the sequents with `v` in the body, and a sequent can
//! become violated only as its count reaches 0.
//!
//! **Learning.** A state cannot say that a variable stays false, so the second subspace searches
//! again much of what the first did. On a trail that is just a fact, and a learned nogood implies
//! it.
//!
//! The program takes these steps in turn, and checks each against the laws.

#[path = "common/sat.rs"]
mod common;

use std::error::Error;

use global_search::laws::Laws;
use global_search::sat::{Cnf, Sequent, SequentLearning};
use global_search::scheme::{DepthFirst, Learning};
use global_search::store::{Lists, Persistent, Store, Versioned};
use proptest::strategy::Strategy;

fn with_views<S: Store>(cnf: Cnf) -> Sequent<S> {
    Sequent::new(cnf).with_views()
}

fn step<S: Store>(
    name: &str,
    build: fn(Cnf) -> Sequent<S>,
    cnf: &Cnf,
) -> Result<(), Box<dyn Error>> {
    let inputs = common::small_formulas().prop_map(build);
    Laws::default().inputs(50).check_refinement(inputs, |s| common::valuations(s.cnf()))?;

    let instance = build(cnf.clone());
    let mut search = DepthFirst::new(&instance);
    common::row(name, |limits| (search.solve(limits), search.stats()));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let cnf = common::formula()?;
    step("from scratch, on lists", Sequent::<Lists>::new, &cnf)?;
    step("with views, on lists", with_views::<Lists>, &cnf)?;
    step("on persistent trees", with_views::<Persistent>, &cnf)?;
    step("on arrays", with_views::<Versioned>, &cnf)?;

    let inputs = common::small_formulas().prop_map(SequentLearning::new);
    Laws::default().inputs(50).check_trail_refinement(inputs, |s| common::valuations(s.cnf()))?;
    let mut search = Learning::new(SequentLearning::new(cnf));
    common::row("with learning", |limits| (search.solve(limits), search.stats()));
    Ok(())
}
