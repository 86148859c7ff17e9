//! Short bounds on integers that have two values each, as clauses. Read `run` first.
//!
//! A pseudo-Boolean problem writes `a ∨ ¬b` as `a − b ≥ 0`, and the simplex makes a row of each. Here
//! a *cover* is a set of summands that break the bound if each has its greater value. The bound
//! holds exactly if each least cover has a summand that has its lesser value.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::skeleton::unsigned;
use super::{Change, Pass};
use crate::smt::rewrite::{and, or};
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Term, Terms};

/// The most summands of a bound that is replaced. It then has no more clauses than that.
const WIDTH: usize = 3;

/// Clauses say less than rows do over the reals, so fewer rows than this stay, at little cost.
const FEWEST_ROWS: usize = 1000;

/// A bound on one leaf, and the formula that states it.
#[derive(Clone, Debug)]
struct Limit {
    value: Rational,
    formula: Term,
}

/// For each leaf, its tightest lower and upper limit.
type Limits = FxHashMap<Term, [Option<Limit>; 2]>;

/// A summand that has at most two values.
struct Summand {
    leaf: Term,
    coefficient: Rational,
    /// The limit of the leaf at which the summand is least.
    least: Limit,
    /// How much greater it can be.
    span: Rational,
}

pub(super) fn run(problem: &mut Problem<'_>) {
    let formulas = problem.formulas().to_vec();
    if formulas.len() < FEWEST_ROWS || !problem.budget.spend(3 * formulas.len()) {
        return;
    }
    let rows = formulas.iter().map(|&formula| as_row(problem.terms, formula)).collect_vec();
    let limits = limits(&formulas, &rows);
    let binary = |row: &Option<Linear>| summands(row.as_ref()?, &limits);
    let all = rows.iter().map(binary).collect_vec();
    if all.iter().flatten().count() < FEWEST_ROWS {
        return;
    }
    let mut new = formulas;
    for ((formula, row), summands) in new.iter_mut().zip(&rows).zip(&all) {
        if let (Some(row), Some(summands)) = (row, summands)
            && problem.budget.spend(summands.len())
        {
            let clauses = clauses(problem, *formula, &row.constant, summands);
            let ranges = summands.iter().flat_map(|it| limits[&it.leaf].iter().flatten());
            let change = Change::Rewrote(std::mem::replace(formula, clauses), clauses);
            let ranges = ranges.map(|limit| limit.formula).collect();
            problem.log(Pass::Binaries, change, "each integer has two values, by", ranges);
        }
    }
    problem.set_formulas(new);
}

/// The whole sum that `formula` says is at most 0, if it is a bound over the integers.
fn as_row(terms: &Terms, formula: Term) -> Option<Linear> {
    let (atom, holds) = unsigned(terms, formula);
    let (op @ (Op::Le | Op::Ge), &[left, right]) = (terms.op(atom), terms.arguments(atom)) else {
        return None;
    };
    let [less, more] = if (op == Op::Le) == holds { [left, right] } else { [right, left] };
    let mut row = Some(Linear::difference(terms, less, more)).filter(|it| it.is_whole(terms))?;
    row.constant += &Rational::from(i64::from(!holds));
    Some(row)
}

fn limits(formulas: &[Term], rows: &[Option<Linear>]) -> Limits {
    let mut limits = Limits::default();
    for (&formula, row) in formulas.iter().zip(rows) {
        let Some(Linear { summands, constant }) = row else { continue };
        let [(leaf, coefficient)] = &summands[..] else { continue };
        let (edge, is_upper) = (&-constant / coefficient, !coefficient.is_negative());
        let value = if is_upper { edge.floor() } else { edge.ceil() };
        let slot = &mut limits.entry(*leaf).or_default()[usize::from(is_upper)];
        if slot.as_ref().is_none_or(|old| (value < old.value) == is_upper) {
            *slot = Some(Limit { value, formula });
        }
    }
    limits
}

/// The summands of `row`, if it is short, and no limit itself, and each has at most two values.
fn summands(row: &Linear, limits: &Limits) -> Option<Vec<Summand>> {
    let summand = |(leaf, coefficient): &(Term, Rational)| {
        let [Some(lower), Some(upper)] = limits.get(leaf)? else { return None };
        let width = Some(&upper.value - &lower.value).filter(|it| it.is_zero() || it.is_one())?;
        let least = if coefficient.is_negative() { upper } else { lower }.clone();
        let span = &coefficient.abs() * &width;
        Some(Summand { leaf: *leaf, coefficient: coefficient.clone(), least, span })
    };
    (2..=WIDTH).contains(&row.summands.len()).then_some(())?;
    row.summands.iter().map(summand).collect()
}

/// A clause for each least cover of `formula`, which says that `constant` and the `summands` add up
/// to at most 0.
fn clauses(
    problem: &mut Problem<'_>,
    formula: Term,
    constant: &Rational,
    summands: &[Summand],
) -> Term {
    let add_least = |sum, it: &Summand| &sum + &(&it.coefficient * &it.least.value);
    let room = -&summands.iter().fold(constant.clone(), add_least);
    let mut clauses = Vec::new();
    for cover in summands.iter().powerset() {
        let rise = cover.iter().fold(Rational::ZERO, |sum, it| &sum + &it.span);
        if rise > room && cover.iter().all(|it| &rise - &it.span <= room) {
            let literals = cover.iter().map(|it| it.is_least(problem.terms)).collect();
            let clause = or(problem.terms, literals);
            let limits = summands.iter().map(|it| it.least.formula);
            problem.infer(limits.chain([formula]).collect(), clause);
            clauses.push(clause);
        }
    }
    and(problem.terms, clauses)
}

impl Summand {
    /// The formula that it has no more than its lesser value.
    fn is_least(&self, terms: &mut Terms) -> Term {
        let constant = -&(&self.coefficient * &self.least.value);
        Linear { summands: vec![(self.leaf, self.coefficient.clone())], constant }
            .at_most_zero(terms)
    }
}
