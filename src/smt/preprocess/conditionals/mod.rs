//! Taking numeric `ite` terms away from arithmetic, to which each is one more unknown.
//!
//! A comparison of an `ite` whose leaves are all numbers is a formula over its tests: see [`cases`].
//! And what the two branches have in common moves out of the `ite`: see [`factoring`].

mod cases;
mod factoring;
mod switches;

use super::problem::Problem;
use super::skeleton::unsigned;
use super::substitution::{Substitution, survey};
use super::{Change, Pass, Replacement};
use crate::smt::Op;
use crate::smt::analysis::Features;
use cases::Cases;
use factoring::{BOUNDED, FACTORED, factored};

pub(super) fn run(problem: &mut Problem<'_>) {
    if !problem.has_numeric_ite {
        return;
    }
    let (all, before) = (survey(problem), problem.steps.len());
    // Factoring makes sums, which would take a problem out of difference logic.
    let mut features = Features::default();
    all.iter().for_each(|&term| features.include(problem.terms, term, false));
    let factors = !features.is_difference();
    let (mut substitution, mut cases) = (Substitution::default(), Cases::default());
    let mut bounds = Vec::new();
    for &term in &all {
        if problem.terms.work().is_exhausted() {
            break;
        }
        let old = substitution.inside(problem, term);
        let change = match problem.terms.op(old) {
            Op::Ite if factors && !problem.is_proving => {
                factored(problem, &mut cases, old, &mut bounds).map(|new| (new, FACTORED))
            }
            Op::Eq | Op::Le | Op::Ge if !problem.hints.contains(&old) => cases
                .formula_for(problem, old)
                .map(|new| (new, "the tests of an `ite` of numbers decide it")),
            _ => None,
        };
        if let Some((new, reason)) = change {
            problem.log(Pass::Conditionals, Change::Substituted(old, new), reason, Vec::new());
        }
        substitution.insert(term, change.map_or(old, |(new, _)| new));
    }
    if problem.budget.is_spent() {
        // With only some of its comparisons gone, an `ite` would be there twice.
        problem.steps.truncate(before);
    } else if problem.is_proving && problem.steps.len() == before {
        // Factoring has a turn of its own, since its proof needs the tests as they were.
        factoring::run_with_proof(problem, if factors { &all } else { &[] });
    } else if problem.is_proving {
        let formulas = problem.formulas().iter().map(|&it| substitution.of(it)).collect();
        let replacement = Replacement {
            images: substitution,
            answers: cases.into_answers(),
            ..Replacement::default()
        };
        problem.replace(replacement, formulas);
    } else if problem.steps.len() > before {
        for &bound in &bounds {
            problem.log(Pass::Conditionals, Change::Added(bound), BOUNDED, Vec::new());
            problem.hints.insert(unsigned(problem.terms, bound).0);
        }
        let formulas = problem.formulas().iter().map(|&it| substitution.of(it));
        problem.set_formulas(formulas.chain(bounds).collect());
    }
}
