//! Moving what its branches have in common out of a numeric `ite`. Read [`factored`] first.

use rustc_hash::FxHashMap;

use super::cases::Cases;
use crate::smt::preprocess::problem::Problem;
use crate::smt::preprocess::skeleton::unsigned;
use crate::smt::preprocess::substitution::Substitution;
use crate::smt::preprocess::{Change, Pass, Replacement};
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Term};

pub(super) const FACTORED: &str = "the branches differ by one of a few numbers";
pub(super) const BOUNDED: &str = "an `ite` of numbers lies between the least and the greatest";

/// `ite(c, x + a, x + b)` as `x + a + g · ite(c, 0, (b − a) / g)`, where `a` and `b` take few values
/// and `g` is the common factor. Multiples of one `ite` then share what is left, whose bounds are
/// added to `bounds`.
pub(super) fn factored(
    problem: &mut Problem<'_>,
    cases: &mut Cases,
    ite: Term,
    bounds: &mut Vec<Term>,
) -> Option<Term> {
    let (sort, &[test, then, otherwise]) =
        (problem.terms.sort_of(ite), problem.terms.arguments(ite))
    else {
        return None;
    };
    let is_sum = |branch| !Linear::is_leaf(problem.terms, branch);
    if !sort.is_numeric() || !(is_sum(then) || is_sum(otherwise)) {
        return None;
    }
    let mut gap = Linear::difference(problem.terms, otherwise, then);
    let is_few =
        |problem: &mut Problem<'_>, cases: &mut Cases, term| cases.range(problem, term).is_some();
    if is_few(problem, cases, ite) || !gap.summands.iter().all(|it| is_few(problem, cases, it.0)) {
        return None;
    }
    let common = gap.summands.iter().fold(gap.constant.abs(), |gcd, (_, k)| gcd.gcd(k));
    gap = gap.scaled(&(&Rational::ONE / &common));
    let branches = [Linear::default(), gap].map(|branch| branch.to_term(problem.terms, sort));
    let rest = problem.make(Op::Ite, &[test, branches[0], branches[1]]);
    let [least, greatest] = cases.range(problem, rest)?.map(|it| problem.terms.number(it, sort));
    bounds.extend([[least, rest], [rest, greatest]].map(|sides| problem.make(Op::Le, &sides)));
    let sum = Linear::sum(problem.terms, [(then, Rational::ONE), (rest, common)]);
    Some(sum.to_term(problem.terms, sort))
}

/// Factors each `ite` among `all`, the problem's terms, in steps that a proof can follow.
pub(super) fn run_with_proof(problem: &mut Problem<'_>, all: &[Term]) {
    let (equations, bounds) = infer_equations(problem, all);
    if equations.is_empty() {
        return;
    }
    problem.set_formulas([problem.formulas(), &bounds].concat());
    let mut images = Substitution::by_equations(problem, all, &equations);
    let fresh = problem.terms.subterms(&bounds, |it| images.has(it));
    let formulas = images.spread(problem, &fresh);
    problem.hints.extend(bounds.iter().map(|&it| unsigned(problem.terms, images.of(it)).0));
    problem.replace(Replacement { equations, images, ..Replacement::default() }, formulas);
}

/// For each `ite` that can be factored: that form, with its tests as they were, and the equation of the
/// two, which follows from those of the `ite`s in its branches. Also returns the bounds.
fn infer_equations(
    problem: &mut Problem<'_>,
    all: &[Term],
) -> (FxHashMap<Term, [Term; 2]>, Vec<Term>) {
    let (mut sums, mut cases) = (Substitution::default(), Cases::default());
    let (mut equations, mut bounds) = (FxHashMap::<Term, [Term; 2]>::default(), Vec::new());
    for &term in all {
        let is_sum = !Linear::is_leaf(problem.terms, term);
        let is_ite = problem.terms.op(term) == Op::Ite && problem.terms.sort_of(term).is_numeric();
        if !(is_sum || is_ite) || problem.budget.is_spent() {
            continue;
        }
        let old = sums.inside(problem, term);
        if is_sum {
            sums.insert(term, old);
        } else if let Some(new) =
            factored(problem, &mut cases, old, &mut bounds).filter(|&it| it != term)
        {
            let branches = problem.terms.arguments(term)[1..].iter();
            let leaves = branches.flat_map(|&it| Linear::of(problem.terms, it).summands);
            let premises = leaves.filter_map(|it| Some(equations.get(&it.0)?[1])).collect();
            let equation = problem.make(Op::Eq, &[term, new]);
            problem.infer(premises, equation);
            problem.log(Pass::Conditionals, Change::Substituted(term, new), FACTORED, Vec::new());
            equations.insert(term, [new, equation]);
            sums.insert(term, new);
        }
    }
    for &bound in &bounds {
        problem.infer(Vec::new(), bound);
        problem.log(Pass::Conditionals, Change::Added(bound), BOUNDED, Vec::new());
    }
    (equations, bounds)
}
