//! DPLL as the paper derives it, before any optimisation.
//!
//! Every operator works from scratch on the whole formula. That makes it slow, and makes it the
//! specification against which the faster SAT instances are checked.

use std::sync::Arc;

use super::{Cnf, Lit, Valuation, Valuation4};
use crate::lattice::{Logic4, PartialOrder};
use crate::theory::{Extract, Phi, Problem, Psi, RefinesTo, Split, State, Xi};

/// SAT in value form: a space is a partial valuation, Psi is the unit rule and Xi the pure literal
/// rule. Run it on [`DepthFirst`](crate::scheme::DepthFirst).
#[derive(Clone, Debug)]
pub struct Dpll {
    cnf: Arc<Cnf>,
}

impl Dpll {
    /// The instance for `cnf`.
    pub fn new(cnf: impl Into<Arc<Cnf>>) -> Self {
        Self { cnf: cnf.into() }
    }

    /// The formula.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }
}

impl Problem for Dpll {
    type Output = Valuation;

    fn is_solution(&self, valuation: &Valuation) -> bool {
        self.cnf.is_solution(valuation)
    }
}

impl State for Dpll {
    type State = Valuation4;

    fn initial(&self) -> Valuation4 {
        Valuation4::new()
    }

    fn satisfies(&self, valuation: &Valuation, partial: &Valuation4) -> bool {
        partial.leq(&valuation.into())
    }
}

impl RefinesTo for Dpll {
    fn refines_to(&self, coarse: &Valuation4, fine: &Valuation4) -> bool {
        coarse.leq(fine)
    }
}

impl Extract for Dpll {
    fn extract(&self, partial: &Valuation4) -> Option<Valuation> {
        self.cnf.variables().map(|variable| partial.value(variable).to_bool()).collect()
    }
}

impl Split for Dpll {
    type SplitInfo = Lit;

    /// Both values of the first open variable.
    fn subspaces(&self, partial: &Valuation4) -> impl IntoIterator<Item = Lit> {
        let open = self.cnf.variables().find(|&variable| partial.value(variable) == Logic4::Bot);
        open.into_iter().flat_map(|variable| [variable.is(true), variable.is(false)])
    }

    fn split(&self, partial: &Valuation4, &literal: &Lit) -> Valuation4 {
        let mut subspace = partial.clone();
        subspace.assert(literal);
        subspace
    }
}

impl Phi for Dpll {
    /// A solution above `partial` evaluates to `True`, and evaluation is monotone.
    fn phi(&self, partial: &Valuation4) -> bool {
        partial.eval_cnf(&self.cnf).leq(&Logic4::True)
    }
}

impl Psi for Dpll {
    /// The unit rule: a literal is true if all the other literals of its clause are false. When all
    /// are false that goes for each, which keeps the rule monotone.
    fn psi(&self, partial: &mut Valuation4) -> bool {
        let before = partial.clone();
        let mut changed = false;
        for clause in self.cnf.clauses() {
            let mut live = clause.iter().filter(|&&lit| !before.eval_literal(lit).known_false());
            match live.next() {
                Some(&unit) if live.all(|&other| other == unit) => changed |= partial.assert(unit),
                Some(_) => {}
                None => clause.iter().for_each(|&literal| changed |= partial.assert(literal)),
            }
        }
        changed
    }
}

impl Xi for Dpll {
    /// The pure literal rule: an open literal may be made true if its negation is in no clause that
    /// is still unsatisfied. A variable that is in none becomes true.
    fn xi(&self, partial: &mut Valuation4) -> bool {
        let unsatisfied = self.cnf.clauses().filter(|c| partial.eval_clause(c).leq(&Logic4::False));
        let needed: im::OrdSet<Lit> = unsatisfied.flatten().copied().collect();
        let mut changed = false;
        for variable in self.cnf.variables() {
            let mut literals = [variable.is(true), variable.is(false)].into_iter();
            if partial.value(variable) == Logic4::Bot
                && let Some(pure) = literals.find(|&literal| !needed.contains(&!literal))
            {
                changed |= partial.assert(pure);
            }
        }
        changed
    }
}
