//! Simplifying a set of clauses: the Xi of SAT on the learning scheme. Read `run` first.
//!
//! The scheme hands over its nogoods, and they are read here as clauses with the same literals. That is
//! the formula with every variable negated, which no technique can tell from the formula itself.
//! Each has a file and a budget, and is made of the steps in `formula`.

mod addition;
mod clause_list;
mod clauses;
mod congruence;
mod elimination;
mod equivalence;
mod formula;
mod gates;
mod ids;
mod occurrences;
mod parity;
mod subsumption;
mod sweeping;
mod symmetry;

use super::Original;
use crate::theory::Root;
use elimination::Eliminator;
use formula::Formula;
use subsumption::Subsumer;
use sweeping::Sweeper;

/// Which simplifications [`Cdcl`](super::Cdcl) applies. All are on by default.
///
/// ```
/// let mut simplifications = global_search::sat::Simplifications::default();
/// simplifications.symmetry = false;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simplifications {
    /// Replace a variable's clauses by their resolvents, where that makes few more.
    pub elimination: bool,
    /// In that, use the clauses that define the variable to make fewer resolvents.
    pub gates: bool,
    /// Merge gates that have the same function and inputs.
    pub congruence: bool,
    /// Find fixed and equal variables by searching the clauses near each.
    pub sweeping: bool,
    /// Factor clauses through new variables. Only in the scheme's last call.
    pub addition: bool,
    /// Solve the parity constraints as linear equations. Not while proving.
    pub parity: bool,
    /// Fix literals that symmetry leaves free to choose. Only in the scheme's last call, and not
    /// while proving.
    pub symmetry: bool,
    /// Drop the clauses that others subsume, and shorten those that others nearly do.
    pub subsumption: bool,
    /// Merge the literals on a cycle of implications.
    pub equivalence: bool,
    /// Run the formula as a circuit on random inputs, and prove equal the variables that agree.
    pub simulation: bool,
}

impl Simplifications {
    /// None of them.
    pub const NONE: Self = Self::all(false);

    const fn all(on: bool) -> Self {
        Self {
            elimination: on,
            gates: on,
            congruence: on,
            sweeping: on,
            addition: on,
            parity: on,
            symmetry: on,
            subsumption: on,
            equivalence: on,
            simulation: on,
        }
    }
}

impl Default for Simplifications {
    fn default() -> Self {
        Self::all(true)
    }
}

/// The ticks that the first round may spend on a technique, however little search has done.
const FIRST_GRANT: u64 = 30_000_000;

/// What lasts from one round to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplifier {
    on: Simplifications,
    rounds: u64,
    eliminated: u64,
    /// A round has simulated the formula, and gained nothing by that.
    has_simulated_in_vain: bool,
    eliminator: Eliminator,
    subsumer: Subsumer,
    sweeper: Sweeper,
}

impl Simplifier {
    pub(crate) fn new(on: Simplifications) -> Self {
        Self { on, ..Self::default() }
    }

    /// One round. If the nogoods are just those of a formula, `original` is that.
    pub(crate) fn run(&mut self, root: &mut dyn Root, original: Option<&Original>) {
        let on = self.on;
        if on == Simplifications::NONE {
            return;
        }
        self.rounds += 1;
        let (is_first, is_last_call) = (self.rounds == 1, root.is_last_call());
        let (is_free, work) = (!root.wants_proof(), root.work());
        let share = |percent: u64| work * percent / 100 + if is_first { FIRST_GRANT } else { 0 };
        let formula = &mut Formula::take(root);
        let mut stage = |is_on: bool, ticks: u64, technique: &mut dyn FnMut(&mut Formula<'_>)| {
            formula.allow(ticks);
            if is_on && formula.goes_on() {
                technique(formula);
            }
        };
        if let Some(original) = original.filter(|_| is_first && is_last_call && is_free) {
            stage(on.symmetry, share(10), &mut |it| symmetry::run(it, original, share(10)));
        }
        stage(on.equivalence, share(10), &mut equivalence::run);
        stage(on.congruence, share(10), &mut congruence::run);
        stage(on.parity && is_first && is_free, share(0) / 4, &mut parity::run);
        stage(on.simulation && !self.has_simulated_in_vain, share(100) / 10, &mut |it| {
            it.grant(4 * it.clauses.size() as u64);
            self.has_simulated_in_vain = !sweeping::circuit::run(it, work + FIRST_GRANT / 5);
        });
        let for_sweeping = work / 20 + if is_first { FIRST_GRANT / 30 } else { 0 };
        stage(on.sweeping, for_sweeping, &mut |it| self.sweeper.run(it, work / 2));
        stage(on.elimination || on.subsumption, share(20), &mut |it| self.eliminate(it));
        let (may_add, bound) = (on.addition && is_last_call && !is_first, self.eliminator.bound());
        stage(may_add, share(5), &mut |it| addition::run(it, bound));
        self.eliminated += formula.eliminated;
        formula.put_back();
    }

    /// Its rounds so far, and the clauses that they have set aside. Nothing before the first.
    pub(crate) fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let counts =
            [("inprocessing-rounds", self.rounds), ("eliminated-clauses", self.eliminated)];
        counts.into_iter().filter(|_| self.rounds > 0)
    }

    /// Passes of elimination until one gains nothing. The next round may then add more clauses.
    fn eliminate(&mut self, formula: &mut Formula<'_>) {
        while formula.goes_on() {
            formula.spend(formula.clauses.size() / 16 + formula.clauses.variables().len() / 8);
            if self.on.subsumption {
                formula.on_half_the_budget(|it| self.subsumer.pass(it));
            }
            if !(self.on.elimination && self.eliminator.pass(formula, self.on)) {
                break;
            }
        }
        if formula.goes_on() {
            self.eliminator.widen();
        }
    }
}
