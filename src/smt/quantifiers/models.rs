//! The strategy that takes instances from the candidate model, and the only one that can end in
//! `sat`.

use itertools::Itertools;

use super::candidate::Candidate;
use super::counterexample::{Finding, examine};
use super::formula::Formula;
use super::game::{Game, Outcome};
use super::ground::head;
use super::instances::InstanceStore;
use super::macros::{self, Case};
use super::strategies::Round;
use crate::smt::rewrite::TermManager;
use crate::smt::theories::Equality;
use crate::smt::{Model, Op, SortKind, Term, Value};

/// The work that examining earns in a round, besides one unit for each ground application.
const WAGE: i64 = 2000;
/// How many models are examined in which each function is a table, before any has a macro.
const TABLE_TURNS: u32 = 4;
/// The splits that one question may take: while other strategies have instances, and otherwise.
const SPLITS: [u64; 2] = [2000, 500_000];
/// Likewise the moves of one game.
const MOVES: [u64; 2] = [200, 100_000];

/// Gives each declared sort just the elements that ground terms have. Where a function was given no
/// value it takes its commonest if `by_majority`, and otherwise its sort's default.
pub(in crate::smt) fn complete(
    TermManager { terms, lowering }: &TermManager,
    equality: &Equality,
    model: &mut Model,
    by_majority: bool,
) {
    let is_element =
        |&term: &Term| matches!(terms.kind(terms.sort_of(term)), SortKind::Declared(..));
    let classes = equality
        .terms()
        .filter(is_element)
        .map(|term| (terms.sort_of(term), equality.class(term)))
        .unique();
    model.close(
        classes.map(|class| class.0).counts().into_iter().map(|(sort, size)| (sort, size as u32)),
    );
    if by_majority {
        let is_function = |&term: &Term| head(terms, term).is_some();
        let ops = equality.terms().filter(is_function).map(|term| terms.op(term)).unique();
        for function in
            ops.filter_map(|op| if let Op::Apply(function) = op { Some(function) } else { None })
        {
            let counts = model.entries(function).map(|entry| entry.1).counts();
            if let Some((value, _)) =
                counts.into_iter().max_by_key(|&(value, count)| (count, value))
                && lowering.by_zero().iter().all(|it| it.1 != function)
            {
                model.set_otherwise(function, value.clone());
            }
        }
    }
}

/// Notes in `model` that the formulas `holding` are true, and that each of `refuted` is false whose
/// Skolem step shows it.
pub(super) fn settle(
    manager: &TermManager,
    store: &InstanceStore,
    model: &mut Model,
    holding: &[Term],
    refuted: &[Term],
) {
    holding.iter().for_each(|&formula| settle_one(manager, model, formula, true));
    // An inner formula is mostly newer than the one whose Skolem step has it.
    let mut left = refuted.iter().copied().sorted_unstable().rev().collect_vec();
    loop {
        let before = left.len();
        left.retain(|&formula| {
            let witness = store.consequences(formula, false);
            let is_shown =
                !witness.is_empty() && model.satisfies(&manager.terms, witness) == Some(true);
            if is_shown {
                settle_one(manager, model, formula, false);
            }
            !is_shown
        });
        if left.len() == before || manager.terms.work().is_exhausted() {
            break;
        }
    }
}

/// Notes in `model` the value that the `forall` `formula` has been shown to have there.
fn settle_one(manager: &TermManager, model: &mut Model, formula: Term, holds: bool) {
    model.settle(formula, Value::Bool(holds));
    if let (true, Some(&(constant, lambda))) =
        (holds, manager.lowering.lifting.defined.get(&formula))
    {
        model.settle(lambda, model.evaluate(&manager.terms, constant));
    }
    manager
        .lowering
        .dual(formula)
        .into_iter()
        .for_each(|exists| model.settle(exists, Value::Bool(!holds)));
}

fn cases_of<'a>(manager: &mut TermManager, formulas: &[&'a Formula]) -> Vec<&'a Case> {
    formulas.iter().sorted_by_key(|it| it.atom).flat_map(|it| it.cases(manager)).collect()
}

/// Examining a model is costly, so it lives on credit for as long as other strategies have work.
#[derive(Default)]
pub(super) struct Examiner {
    credit: i64,
    /// How many models it has examined in this check.
    count: u32,
    game: Game,
}

impl Examiner {
    /// Gives `model` the macros of `formulas`, once tables have had their chance. Those go on having
    /// every third turn, and hints have another third.
    pub(super) fn adopt_macros(
        &self,
        manager: &mut TermManager,
        formulas: &[&Formula],
        model: &mut Model,
    ) {
        if self.count >= TABLE_TURNS && !self.count.is_multiple_of(3) {
            let cases = cases_of(manager, formulas);
            macros::adopt(&mut manager.terms, cases, self.count % 3 == 2, model);
        }
    }

    /// Those of `formulas` that were shown to hold. The others get instances where they can.
    pub(super) fn examine(
        &mut self,
        round: &mut Round<'_>,
        formulas: &[&Formula],
        (equality, model): (&Equality, &Model),
    ) -> Vec<Term> {
        self.credit += WAGE + round.ground.size() as i64;
        let (mut holding, is_last_resort) = (Vec::new(), round.store.due.is_empty());
        if formulas.is_empty() || self.credit < 0 && !is_last_resort {
            return holding;
        }
        self.count += 1;
        let candidate = Candidate::new(round, equality, model);
        for formula in formulas {
            if round.manager.terms.work().stop().is_some() {
                break;
            }
            let holds = match self.finding(round, formula, &candidate) {
                (Finding::Fails(values), claim) if !round.manager.terms.work().is_exhausted() => {
                    candidate.instantiate(round, formula, (claim, values));
                    false
                }
                (finding, _) => matches!(finding, Finding::Holds),
            };
            holding.extend(holds.then_some(formula.atom));
            if !holds && self.credit < 0 && !round.store.due.is_empty() {
                break;
            }
        }
        holding
    }

    /// What becomes of `formula` in `model`. A counterexample comes with a core formula that is false
    /// there, and only where the body is.
    fn finding(
        &mut self,
        round: &mut Round<'_>,
        formula: &Formula,
        candidate: &Candidate<'_>,
    ) -> (Finding, Term) {
        let model = candidate.model;
        let is_last_resort = round.store.due.is_empty();
        let limits =
            round.manager.terms.work().limits().splits(SPLITS[usize::from(is_last_resort)]);
        if !(formula.is_linear && formula.is_nested && round.options.alternation) {
            // Other strategies take any other formula to the ground terms. New values have a turn
            // too, or a chain of terms could keep them waiting for ever.
            let prefers = round.options.known_values
                && formula.is_left_to_models(round.options)
                && !self.count.is_multiple_of(4);
            let known = if prefers { candidate.known_values(round, formula) } else { Vec::new() };
            let solvers = (&*round.manager, round.subsolvers);
            let (finding, work) =
                examine(solvers, model, (formula, &known), *round.options, &limits);
            self.credit -= work as i64;
            return (finding, formula.body);
        }
        let (solvers, budget) = (
            (&mut *round.manager, round.subsolvers),
            (MOVES[usize::from(is_last_resort)], &limits),
        );
        let outcome = self.game.play(solvers, (formula.atom, model), budget);
        self.credit -= std::mem::take(&mut self.game.work) as i64;
        match outcome {
            Outcome::Holds => (Finding::Holds, formula.body),
            Outcome::Unknown => (Finding::Unknown, formula.body),
            Outcome::Fails { claim, point } => {
                let terms = &round.manager.terms;
                let any = |x: Term| Value::default_of(terms, terms.sort_of(x));
                let value = |x: &Term| point.get(x).cloned().unwrap_or_else(|| any(*x));
                (Finding::Fails(formula.variables.iter().map(value).collect()), claim)
            }
        }
    }
}

/// `model` with the macros of `formulas` in the place of the tables, if that satisfies the `roots`.
/// Where one definition calls another, the tables may never agree with them, since each instance
/// makes a call that has no instance yet.
pub(super) fn by_definitions(
    round: &mut Round<'_>,
    formulas: &[&Formula],
    (roots, refuted): (&[Term], &[Term]),
    model: &Model,
) -> Option<Model> {
    let given = formulas.iter().copied().filter(|it| round.store.generation(it.atom) == 0);
    let given = given.collect_vec();
    let cases = cases_of(round.manager, &given);
    let limits = round.manager.terms.work().limits().splits(SPLITS[0]);
    [false, true].into_iter().filter(|_| !cases.is_empty()).find_map(|with_hints| {
        let mut model = model.clone();
        let defined =
            macros::adopt(&mut round.manager.terms, cases.clone(), with_hints, &mut model);
        defined.iter().for_each(|&function| model.clear(function));
        if defined.is_empty() || model.satisfies(&round.manager.terms, roots) == Some(false) {
            return None;
        }
        let holds = |it: &&Formula| {
            let solvers = (&*round.manager, round.subsolvers);
            matches!(examine(solvers, &model, (it, &[]), *round.options, &limits).0, Finding::Holds)
        };
        given.iter().all(holds).then_some(())?;
        let holding = given.iter().map(|it| it.atom).collect_vec();
        settle(round.manager, round.store, &mut model, &holding, refuted);
        model.satisfies(&round.manager.terms, roots)?.then_some(model)
    })
}
