//! From values that keep every bound to values that are whole where they must be. Read
//! [`Integers::check`] first.
//!
//! Branching alone is enough when every integer is bounded. The other methods each end some kind of
//! search that branching does not, and the costly ones take turns.

mod cube;
mod divisibility;
mod equations;
mod form;
mod gomory;
mod lattice;
mod patch;
mod recession;

use equations::Equations;
use form::Form;

use super::Var;
use super::bounds::{Bounds, Side};
use super::relaxation::Relaxation;
use super::tableau::Row;
use super::variables::Variables;
use crate::scheme::Random;
use crate::smt::term::{Phase, Work};
use crate::smt::theories::arith::numeric::{Delta, Table};
use crate::smt::{Conflict, Context, Rational, Term};
use crate::theory::Fact;

/// The rounds in one turn of the costly methods.
const PERIOD: usize = 4;
/// After more failures than this, a round patches no further: it will have to branch in any case.
const PATCH_FAILURES: usize = 2;
/// The most Gomory cuts in a round.
const CUTS: usize = 2;
/// The largest coefficient of a new polynomial. Each is a row for good, and slows every later
/// pivot.
const LARGEST_COEFFICIENT: i64 = 1 << 20;

/// Most searches end before this round, and never pay for finding the bounded directions.
const FIRST_WARY_ROUND: usize = 32;
/// With this many leaves, a third of the later rounds are [wary](Integers::is_wary).
const WARY_LEAVES: usize = 8;

/// What lasts from one final check to the next.
#[derive(Debug)]
pub(super) struct Integers {
    /// How many final checks have met an integer that was not whole.
    rounds: usize,
    random: Random,
}

impl Default for Integers {
    fn default() -> Self {
        Self { rounds: 0, random: Random::new(0) }
    }
}

impl Integers {
    /// Passes if the integers are whole or can be made so. Otherwise finds a conflict, or asks for a
    /// lemma or a split that the present values do not survive. It passes too if the work is
    /// exhausted.
    pub(super) fn check(
        &mut self,
        context: &mut Context<'_>,
        variables: &Variables,
        relaxation: &mut Relaxation,
    ) -> Result<(), Conflict> {
        let work = &context.work().share();
        work.spend(Phase::Integers, variables.leaves().len());
        let mut failures = 0;
        for var in fractional(variables, relaxation) {
            failures += usize::from(!patch::patch(variables, relaxation, var, work));
            if failures > PATCH_FAILURES {
                break;
            }
        }
        relaxation.check(work)?;
        let fractional = fractional(variables, relaxation);
        if fractional.is_empty() || work.is_exhausted() {
            return Ok(());
        }
        let (tableau, bounds) = (relaxation.tableau(), relaxation.bounds());
        let mut round = Round { context, variables, relaxation, work };
        for row in fractional.iter().filter_map(|&var| tableau.row_of(var)) {
            if !work.afford(Phase::Integers, tableau.row(row).entries.len()) {
                return Ok(());
            }
            let result = divisibility::test(variables, bounds, tableau.row(row));
            result.map_err(|misfit| round.clash(misfit.facts, misfit.form))?;
        }
        self.rounds += 1;
        if self.is_wary(variables) && !is_boxed(variables, bounds) {
            if let Some(values) = round.branch_where_bounded() {
                relaxation.adopt(&values);
            }
            return Ok(());
        }
        if self.rounds % PERIOD == 1 {
            let equations = round.solve_equations()?;
            if round.tighten(&equations) {
                return Ok(());
            }
            if (self.rounds / PERIOD + 1).is_power_of_two()
                && let Some(values) = cube::rounded_centre(variables, bounds, &equations, work)
            {
                relaxation.adopt(&values);
                return Ok(());
            }
            if self.rounds > PERIOD && round.branch_across_face(equations) {
                return Ok(());
            }
        }
        let is_done = match self.rounds % PERIOD {
            2 => self.rounds > PERIOD && round.branch_across_thin_direction(),
            3 => round.cut(&fractional),
            _ => false,
        };
        if !is_done {
            let var = self.choose(bounds, &fractional);
            round.branch(&[(var, Rational::ONE)], relaxation.value(var));
        }
        Ok(())
    }

    /// Is this a round for branching only where the region is bounded? A run of them starts each
    /// time that the count of rounds doubles. Their cost grows with the leaves, so their share
    /// shrinks.
    fn is_wary(&self, variables: &Variables) -> bool {
        let start = 1 << self.rounds.ilog2();
        let length = start * WARY_LEAVES / (variables.leaves().len() + 2 * WARY_LEAVES);
        start >= FIRST_WARY_ROUND && self.rounds < start + length
    }

    /// Mostly the variable with the fewest values left; but any may be chosen, so none is starved.
    fn choose(&mut self, bounds: &Bounds, fractional: &[Var]) -> Var {
        let start = self.random.below(fractional.len());
        let rotated = fractional[start..].iter().chain(&fractional[..start]);
        let widths = rotated.filter_map(|&var| Some((bounds.width(var)?, var)));
        let narrowest = widths.min_by(|a, b| a.0.cmp(&b.0)).filter(|_| self.random.below(4) > 0);
        narrowest.map_or(fractional[start], |(_, var)| var)
    }
}

/// The integer leaves that are not whole.
fn fractional(variables: &Variables, relaxation: &Relaxation) -> Vec<Var> {
    let leaves = variables.leaves().iter().copied();
    leaves.filter(|&var| variables.is_integer(var) && !relaxation.value(var).is_integer()).collect()
}

/// Has every integer leaf two bounds?
fn is_boxed(variables: &Variables, bounds: &Bounds) -> bool {
    let mut leaves = variables.leaves().iter();
    leaves.all(|&var| !variables.is_integer(var) || bounds.of(var).count() == 2)
}

fn is_modest(form: &Form) -> bool {
    let limit = &form.content() * &LARGEST_COEFFICIENT.into();
    form.summands.iter().all(|(_, coefficient)| coefficient.abs() <= limit)
}

/// The ways to exclude the present values. Those that may not apply return whether they did.
struct Round<'a, 'b> {
    context: &'a mut Context<'b>,
    variables: &'a Variables,
    relaxation: &'a Relaxation,
    work: &'a Work,
}

impl<'a> Round<'a, '_> {
    /// The equations of the fixed variables.
    fn solve_equations(&mut self) -> Result<Equations<'a>, Conflict> {
        let mut equations = Equations::new(self.variables, self.work);
        let mut fixed: Vec<_> = self
            .variables
            .all()
            .filter_map(|x| Some((x, self.relaxation.bounds().fixed(x)?)))
            .collect();
        fixed.sort_by_key(|&(var, _)| self.variables.definition(var).len());
        for (var, value) in fixed {
            let result = equations.add(var, value);
            result.map_err(|gap| {
                self.clash(self.fixing(&equations.premises(&gap.support)), gap.form)
            })?;
        }
        Ok(equations)
    }

    /// The conflict of `facts`, which leave no room over the reals on either side of `form ≤ 0`.
    fn clash(&mut self, facts: Vec<Fact>, form: Form) -> Conflict {
        self.note_split(&facts, || form);
        Conflict(facts)
    }

    /// Notes that a conflict of `facts`, or a lemma from them, is proved by the two cases of the
    /// integer bound `form ≤ 0`.
    fn note_split(&mut self, facts: &[Fact], form: impl FnOnce() -> Form) {
        self.context.note_split(facts, |terms| {
            let Form { summands, constant } = form();
            self.variables.linear(terms, &summands, constant).at_most_zero(terms)
        });
    }

    /// The facts that fix `vars`.
    fn fixing(&self, vars: &[Var]) -> Vec<Fact> {
        vars.iter().flat_map(|&var| self.relaxation.bounds().of(var)).map(|b| b.fact).collect()
    }

    /// Where the equations leave an integer only the values `k·step + offset`, and it lies on a
    /// bound that is not one of them, moves that bound inwards.
    fn tighten(&mut self, equations: &Equations<'_>) -> bool {
        let mut has_tightened = false;
        for var in self.variables.all().filter(|&var| self.variables.is_integer(var)) {
            let Some(bound) = self.relaxation.tight_bound(var) else { continue };
            if self.work.is_exhausted() {
                break;
            }
            let (form, support) = equations.express(var);
            let step = form.content();
            if step.is_zero() {
                continue;
            }
            let steps = &(&bound.value.real - &form.constant) / &step;
            if !steps.is_integer() {
                let steps = if bound.side == Side::Lower { steps.ceil() } else { steps.floor() };
                let limit = &(&steps * &step) + &form.constant;
                let mut premises = self.fixing(&equations.premises(&support));
                premises.push(bound.fact);
                let tighter = self.bound(&[(var, Rational::ONE)], bound.side, &limit);
                self.context.add_lemma(&premises, &[tighter]);
                self.note_split(&premises, || {
                    let constant = &form.constant - &bound.value.real;
                    equations.over_leaves(&Form { constant, ..form })
                });
                has_tightened = true;
            }
        }
        has_tightened
    }

    /// Takes the bounds that the values lie on as equations too. If these have no solution in
    /// integers, the proof is a sum that is whole at every solution and fractional on that whole
    /// face, so a branch on it excludes the face (Dillig, Dillig and Aiken's cuts from proofs).
    fn branch_across_face(&mut self, mut equations: Equations<'_>) -> bool {
        let bounds = self.variables.all().filter_map(|var| self.relaxation.tight_bound(var));
        let mut weak = bounds.filter(|bound| bound.value.delta.is_zero());
        let gap = weak.find_map(|bound| equations.add(bound.var, &bound.value.real).err());
        let Some(form) = gap.map(|gap| gap.form).filter(is_modest) else { return false };
        self.branch(&form.summands, &(-&form.constant).into());
        true
    }

    /// Branches on a whole sum of integers that is bounded and is not whole now. If there is none,
    /// returns a solution.
    fn branch_where_bounded(&mut self) -> Option<Table<Var, Delta>> {
        let (variables, bounds) = (self.variables, self.relaxation.bounds());
        let mut bounded = recession::bounded(variables, bounds, self.work)?;
        // Narrow sums go first. The bounds of a leaf are often a branch's, and a sum that rests on
        // those is of no use in the next branch.
        bounded.sort_by_cached_key(|&var| {
            let width = bounds.width(var);
            (width.is_none(), variables.is_leaf(var), width)
        });
        let values = self.relaxation.concrete_values(&bounded);
        let mut equations = Equations::new(variables, self.work);
        let mut pairs = bounded.iter().zip(&values);
        let Some(gap) = pairs.find_map(|(&var, value)| equations.add(var, value).err()) else {
            let solution = cube::rounded_centre(variables, bounds, &equations, self.work);
            assert!(solution.is_some() || self.work.is_exhausted(), "the cone has room for a cube");
            return solution;
        };
        self.branch(&gap.form.summands, &self.relaxation.value_of(&gap.form.summands));
        None
    }

    /// Branches on the thinnest direction in which the values are not whole.
    fn branch_across_thin_direction(&mut self) -> bool {
        for form in lattice::thin_directions(self.variables, self.relaxation.bounds(), self.work) {
            let value = self.relaxation.value_of(&form.summands);
            if !value.is_integer() {
                self.branch(&form.summands, &value);
                return true;
            }
        }
        false
    }

    /// Adds the Gomory cuts from the shortest rows of the `fractional` variables.
    fn cut(&mut self, fractional: &[Var]) -> bool {
        let (variables, relaxation) = (self.variables, self.relaxation);
        let tableau = relaxation.tableau();
        let mut rows: Vec<_> =
            fractional.iter().filter_map(|&var| Some(tableau.row(tableau.row_of(var)?))).collect();
        rows.sort_by_key(|row| row.entries.len());
        let affords = |row: &&&Row| {
            self.work.afford(Phase::Integers, 4 * row.entries.len() * row.scale.cost())
        };
        let cuts = rows
            .iter()
            .take_while(affords)
            .filter_map(|row| Some((row, gomory::cut(variables, relaxation, row)?)));
        let cuts: Vec<_> = cuts.filter(|(_, cut)| is_modest(&cut.form)).take(CUTS).collect();
        for (row, cut) in &cuts {
            let conclusion = self.bound(&cut.form.summands, Side::Lower, &-&cut.form.constant);
            self.context.add_lemma(&cut.premises, &[conclusion]);
            self.note_split(&cut.premises, || gomory::split(variables, relaxation, row));
        }
        !cuts.is_empty()
    }

    /// Splits on which side of `value`, which is not whole, the integer `sum` lies. The side
    /// towards 0 goes first, which keeps an unbounded search among small numbers.
    fn branch(&mut self, sum: &[(Var, Rational)], value: &Delta) {
        let first = if value.real.is_negative() {
            self.bound(sum, Side::Lower, &value.ceil())
        } else {
            self.bound(sum, Side::Upper, &value.floor())
        };
        self.context.split_on(first);
    }

    /// The term for `sum` not being beyond `limit` on `side`.
    fn bound(&mut self, sum: &[(Var, Rational)], side: Side, limit: &Rational) -> Term {
        let terms = self.context.terms();
        let excess = self.variables.linear(terms, sum, -limit);
        if side == Side::Lower { excess.at_least_zero(terms) } else { excess.at_most_zero(terms) }
    }
}
