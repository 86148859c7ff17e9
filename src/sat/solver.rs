//! The incremental SAT interface: [`Cdcl`] on the learning scheme, in the words of SAT.

use super::{Cdcl, Cnf, Lit, Simplifications, Valuation, Var};
use crate::scheme::{Learning, LearningOptions, Limits, Outcome, Stats, TrailObserver};
use crate::theory::{Trail, TrailMut};

/// An incremental SAT solver. It is [`Send`].
///
/// Variables need no declaring: a clause or an assumption that mentions one brings it in. Each
/// model has been evaluated against every clause added before it is returned.
///
/// ```
/// use global_search::sat::Solver;
/// use global_search::scheme::{Limits, Outcome};
///
/// let mut solver = Solver::new();
/// let [rain, wet, cold] = [(); 3].map(|()| solver.new_variable().is(true));
/// solver.add_clause([!rain, wet]);
///
/// let model = solver.solve_assuming(&[rain], &Limits::none()).solution().unwrap();
/// assert!(model.satisfies(wet));
///
/// solver.add_clause([!wet]);
/// assert_eq!(solver.solve_assuming(&[cold, rain], &Limits::none()), Outcome::NoSolution);
/// assert_eq!(solver.failed_assumptions(), [rain]);
/// ```
#[derive(Debug)]
pub struct Solver<O = ()>(Learning<Cdcl, O>);

impl Solver {
    /// A solver with no clauses.
    pub fn new() -> Self {
        Self::from(Cnf::new())
    }

    /// A solver that starts with the clauses of `cnf`.
    pub fn with_options(cnf: Cnf, options: LearningOptions) -> Self {
        Self::observed(cnf, options, ())
    }
}

impl<O: TrailObserver> Solver<O> {
    /// As [`with_options`](Solver::with_options), with each step told to `observer`. A nogood there
    /// is a clause with every literal negated.
    pub fn observed(cnf: Cnf, options: LearningOptions, observer: O) -> Self {
        Self(Learning::observed(Cdcl::new(cnf), options, observer))
    }

    /// Sets which simplifications later calls apply. An incremental solver has no last call, so
    /// those that need one stay off.
    pub fn set_simplifications(&mut self, simplifications: Simplifications) {
        self.0.instance_mut().set_simplifications(simplifications);
    }

    /// A variable that nothing has mentioned yet.
    ///
    /// # Panics
    /// Past [`Var::LIMIT`].
    pub fn new_variable(&mut self) -> Var {
        let variable = Var::new(self.cnf().variable_count());
        self.declare(&[variable.is(true)]);
        variable
    }

    /// Adds a clause for good.
    ///
    /// # Panics
    /// Past [`Cnf::LITERAL_LIMIT`].
    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let nogood: Vec<Lit> = clause.into_iter().map(|literal| !literal).collect();
        self.declare(&nogood);
        self.0.instance_mut().cnf_mut().add_clause(nogood.iter().map(|&fact| !fact));
        self.0.root().add_nogood(&nogood);
    }

    /// Searches for a model of the clauses.
    pub fn solve(&mut self, limits: &Limits) -> Outcome<Valuation> {
        self.solve_assuming(&[], limits)
    }

    /// Searches for a model in which `assumptions` are true. They bind this call alone.
    pub fn solve_assuming(&mut self, assumptions: &[Lit], limits: &Limits) -> Outcome<Valuation> {
        self.declare(assumptions);
        self.0.solve_assuming(assumptions, limits)
    }

    /// After [`Outcome::NoSolution`], assumptions of that call that cannot be true together with
    /// the clauses. See [`Learning::failed_assumptions`].
    pub fn failed_assumptions(&self) -> &[Lit] {
        self.0.failed_assumptions()
    }

    /// The clauses added so far.
    pub fn cnf(&self) -> &Cnf {
        self.0.instance().cnf()
    }

    /// The work of all calls so far.
    pub fn stats(&self) -> Stats {
        self.0.stats()
    }

    /// The observer, to change between calls.
    pub fn observer_mut(&mut self) -> &mut O {
        self.0.observer_mut()
    }

    fn declare(&mut self, literals: &[Lit]) {
        let needed = literals.iter().map(|literal| literal.atom().index() + 1).max().unwrap_or(0);
        self.0.instance_mut().cnf_mut().declare_variables(needed);
        let root = self.0.root();
        root.new_atoms(needed.saturating_sub(root.atom_count()));
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Cnf> for Solver {
    fn from(cnf: Cnf) -> Self {
        Self::with_options(cnf, LearningOptions::default())
    }
}
