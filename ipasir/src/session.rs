//! IPASIR's three states over [`Solver`], in safe Rust.

use std::mem;

use global_search::sat::{Cnf, Lit, Solver, Valuation};
use global_search::scheme::{LearningOptions, Limits, Outcome, Stop};
use rustc_hash::FxHashSet;

use crate::listener::Listener;

/// Why a call was not carried out.
pub(crate) type Refusal = &'static str;

enum State {
    Input,
    Sat(Valuation),
    /// With the failed assumptions.
    Unsat(FxHashSet<Lit>),
}

pub(crate) struct Session {
    solver: Solver<Listener>,
    state: State,
    clause: Vec<Lit>,
    assumptions: Vec<Lit>,
}

impl Default for Session {
    fn default() -> Self {
        let solver = Solver::observed(Cnf::new(), LearningOptions::default(), Listener::default());
        Self { solver, state: State::Input, clause: Vec::new(), assumptions: Vec::new() }
    }
}

impl Session {
    pub(crate) fn listener(&mut self) -> &mut Listener {
        self.solver.observer_mut()
    }

    pub(crate) fn add(&mut self, literal: i32) -> Result<(), Refusal> {
        self.state = State::Input;
        if literal == 0 {
            self.solver.add_clause(self.clause.drain(..));
        } else if self.solver.cnf().literal_count() + self.clause.len() < Cnf::LITERAL_LIMIT {
            self.clause.push(self.solver.observer_mut().numbering.inward(literal)?);
        } else {
            return Err("past the limit on literals");
        }
        Ok(())
    }

    pub(crate) fn assume(&mut self, literal: i32) -> Result<(), Refusal> {
        self.state = State::Input;
        self.assumptions.push(self.solver.observer_mut().numbering.inward(literal)?);
        Ok(())
    }

    /// Whether there is a model, unless the host stopped the search.
    pub(crate) fn solve(&mut self) -> Result<Option<bool>, Refusal> {
        self.state = State::Input;
        let assumptions = mem::take(&mut self.assumptions);
        if !self.clause.is_empty() {
            return Err("a clause lacks its closing 0");
        }
        let limits = Limits::none().cancel(&self.listener().start());
        let outcome = self.solver.solve_assuming(&assumptions, &limits);
        self.listener().finish();
        let answer = outcome.is_solvable();
        self.state = match outcome {
            Outcome::Solution(model) => State::Sat(model),
            Outcome::NoSolution => {
                State::Unsat(self.solver.failed_assumptions().iter().copied().collect())
            }
            Outcome::Unknown(Stop::Cancelled) => State::Input,
            Outcome::Unknown(_) => return Err("internal error"),
        };
        Ok(answer)
    }

    /// Whichever of `literal` and its negation is true.
    pub(crate) fn value(&mut self, literal: i32) -> Result<i32, Refusal> {
        let known = self.listener().numbering.find(literal)?;
        let State::Sat(model) = &self.state else { return Err("the state is not SAT") };
        let is_true = known.map_or(literal < 0, |known| model.satisfies(known));
        Ok(if is_true { literal } else { -literal })
    }

    pub(crate) fn has_failed(&mut self, literal: i32) -> Result<bool, Refusal> {
        let known = self.listener().numbering.find(literal)?;
        let State::Unsat(failed) = &self.state else { return Err("the state is not UNSAT") };
        Ok(known.is_some_and(|known| failed.contains(&known)))
    }
}
