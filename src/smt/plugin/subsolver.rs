//! A whole solver, for a part of this one that has a question of its own.

use super::Plugins;
use crate::scheme::{Limits, Stats};
use crate::smt::{Answer, Error, Model, Options, Term, Terms};

/// The methods of [`Solver`](crate::smt::Solver) by these names.
pub(in crate::smt) trait Subsolver: Send {
    fn terms(&self) -> &Terms;
    fn terms_mut(&mut self) -> &mut Terms;
    fn assert(&mut self, term: Term) -> Result<(), Error>;
    fn reset_assertions(&mut self);
    fn check(&mut self, assumptions: &[Term], limits: &Limits) -> Result<Answer, Error>;
    fn model(&self) -> Option<&Model>;
    fn failed_assumptions(&self) -> Option<&[Term]>;
    fn stats(&self) -> Stats;
}

/// Makes subsolvers that know the same theories as the solver does.
#[derive(Clone, Debug)]
pub(in crate::smt) struct Subsolvers {
    pub(in crate::smt) plugins: Plugins,
    pub(in crate::smt) new: fn(Options, Plugins) -> Box<dyn Subsolver>,
}

impl Subsolvers {
    pub(in crate::smt) fn make(&self, options: Options) -> Box<dyn Subsolver> {
        (self.new)(options, self.plugins.clone())
    }
}
