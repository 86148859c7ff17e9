//! # CDB: DPLL with conflict-directed backjumping, refined until it is fast
//!
//! `cargo run --release --example cdb [FILE.cnf]`
//!
//! **Phi, Psi and Xi** are those calculated in `dpll.rs`: no clause is false, the unit rule, and
//! the pure literal rule.
//!
//! **Blame.** When Phi fails, all the literals of some clause are false, so their opposites are a
//! set that no solution has. If one of those came from the unit rule, put in its place the facts
//! that made the clause a unit: they imply it, so still no solution has the set. Go on until only
//! splits are left. A pure literal is never met, as the clauses that have its opposite are all
//! satisfied. The deepest split in the set is then impossible wherever the others hold.
//!
//! **Finite differences.** The algorithm asks the same costly questions of states that differ in
//! one literal. For each such expression `E`, calculate `E(m ⊕ {l})` in terms of `E(m)`, and keep
//! the value in the state. For the unsatisfied clauses:
//!
//! ```text
//!    unsat(m ⊕ {l})
//! =  { c | no literal of c is true in m ⊕ {l} }
//! =  { c | no literal of c is true in m, and l ∉ c }
//! =  unsat(m) \ containing(l)
//! ```
//!
//! That brings in `containing`, which depends on the formula alone, and so becomes an index. In the
//! same way:
//!
//! ```text
//! open(m ⊕ {l})      =  open(m) \ {the variable of l}
//! count(m ⊕ {l}, c)  =  count(m, c) − [l ∈ c] − [¬l ∈ c]         the open literals of c
//! ```
//!
//! A clause can only become a unit, or false, when its count drops. So Phi and Psi need look at no
//! other.
//!
//! **Data types.** So far a map is a list. Nothing above depends on that, and a search only ever
//! uses the newest state or returns to an ancestor. An array with an undo log suits that.
//!
//! The program takes these steps in turn. The refinement law checks each against DPLL as written,
//! and each view against its definition. The tree stays the same, and only the time changes.

#[path = "common/sat.rs"]
mod common;

use std::error::Error;

use global_search::laws::Laws;
use global_search::sat::{Cnf, Ladder};
use global_search::scheme::Backjumping;
use global_search::store::{Lists, Persistent, Store, Versioned};
use proptest::strategy::Strategy;

fn sat1<S: Store>(cnf: Cnf) -> Ladder<S> {
    Ladder::new(cnf)
}

fn sat4<S: Store>(cnf: Cnf) -> Ladder<S> {
    sat1(cnf).with_domains()
}

fn sat6<S: Store>(cnf: Cnf) -> Ladder<S> {
    sat4(cnf).with_index()
}

fn sat10<S: Store>(cnf: Cnf) -> Ladder<S> {
    sat6(cnf).with_counts()
}

fn step<S: Store>(name: &str, rung: fn(Cnf) -> Ladder<S>, cnf: &Cnf) -> Result<(), Box<dyn Error>> {
    let (laws, inputs) = (Laws::default().inputs(50), || common::small_formulas().prop_map(rung));
    laws.check_refinement(inputs(), |ladder| common::valuations(ladder.cnf()))?;
    laws.check_blame(inputs(), |ladder| common::valuations(ladder.cnf()))?;

    let instance = rung(cnf.clone());
    let mut search = Backjumping::new(&instance);
    common::row(name, |limits| (search.solve(limits), search.stats()));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let cnf = common::formula()?;
    step("sat1", sat1::<Lists>, &cnf)?;
    step("sat4", sat4::<Lists>, &cnf)?;
    step("sat6", sat6::<Lists>, &cnf)?;
    step("sat10", sat10::<Lists>, &cnf)?;
    step("sat10 on persistent trees", sat10::<Persistent>, &cnf)?;
    step("cdb: sat10 on arrays", sat10::<Versioned>, &cnf)
}
