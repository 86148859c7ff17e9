//! Branch and bound: from values that keep every bound to values that are whole where they must be.

use super::relaxation::Relaxation;
use super::variables::Variables;
use crate::smt::{Clash, Context, Rational};

#[derive(Debug, Default)]
pub(super) struct Integers {
    rounds: usize,
}

impl Integers {
    /// Passes if the integers are whole, and otherwise asks for a split that excludes their values.
    pub(super) fn check(
        &mut self,
        context: &mut Context<'_>,
        variables: &Variables,
        relaxation: &mut Relaxation,
    ) -> Result<(), Clash> {
        let mut fractional = variables.leaves().to_vec();
        fractional.retain(|&var| variables.is_integer(var) && !relaxation.value(var).is_integer());
        if !fractional.is_empty() {
            self.rounds += 1;
            let var = fractional[self.rounds % fractional.len()];
            let (terms, floor) = (context.terms(), relaxation.value(var).floor());
            let below =
                variables.linear(terms, &[(var, Rational::ONE)], -&floor).at_most_zero(terms);
            context.split_on(below);
        }
        Ok(())
    }
}
