//! Dropping unconstrained terms. Read `drop_terms` first.
//!
//! A constant is *unconstrained* if it is used just once. If `x` is, then `x + y` can have any value,
//! whatever `y` is. So a new constant takes the place of the sum, `y` may drop out of the problem,
//! and the new constant may be unconstrained in its turn. A model is carried back by solving for `x`.
//!
//! The rules for `ite` and `select` are here, for the sorts that are encoded. The others are those of
//! the plug-ins' [rewriters](crate::smt::Rewriter::unconstrained).
//!
//! This is a Xi: `x = y` can have either truth value, and only one `x` is found for each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model_converter::ModelConverter;
use super::problem::Problem;
use super::substitution::{Substitution, survey};
use super::{Change, Pass};
use crate::smt::term::TermMap;
use crate::smt::{Op, Term, Terms};

/// An application, with its arguments as they have become.
struct Application {
    term: Term,
    arguments: Vec<Term>,
    /// For each argument: is it an unconstrained constant?
    is_free: Vec<bool>,
}

pub(super) fn run(problem: &mut Problem<'_>) {
    if !problem.has_plugins {
        return;
    }
    let frozen = problem.terms.subterms(problem.frozen(), |_| false).into_iter().collect();
    // What drops out in one turn may leave other constants with one use.
    while !problem.budget.is_spent() {
        let dropped = drop_terms(problem, &frozen);
        if dropped.is_empty() {
            break;
        }
        let mut solutions = FxHashMap::default();
        for (it, stand_in) in dropped.iter().rev() {
            let value = solutions.remove(stand_in).unwrap_or(*stand_in);
            let pairs =
                it.arguments.iter().copied().zip(it.unconstrained_arguments(problem, value));
            let free = pairs.zip(&it.is_free).filter(|it| *it.1).map(|it| it.0);
            solutions.extend(free.filter(|(constant, solution)| constant != solution));
        }
        problem.converters.push(ModelConverter::Definitions(solutions.into_iter().collect()));
    }
}

/// Replaces each term that can have any value. Returns those, arguments first, each with what took
/// its place.
fn drop_terms(problem: &mut Problem<'_>, frozen: &FxHashSet<Term>) -> Vec<(Application, Term)> {
    let (all, mut uses) = (survey(problem), TermMap::<u32>::default());
    for &used in all.iter().flat_map(|&it| problem.terms.arguments(it)).chain(problem.formulas()) {
        uses.insert(used, uses.get(used).map_or(1, |count| count + 1));
    }
    let (mut images, mut free) = (Substitution::default(), FxHashSet::default());
    let mut dropped = Vec::new();
    for term in all {
        if problem.terms.work().is_exhausted() {
            return Vec::new();
        }
        let old = problem.terms.arguments(term);
        let because: Vec<Term> = old.iter().copied().filter(|it| free.contains(it)).collect();
        let application = (!because.is_empty()).then(|| Application {
            term,
            arguments: old.iter().map(|&it| images.of(it)).collect(),
            is_free: old.iter().map(|it| free.contains(it)).collect(),
        });
        let is_arbitrary = match application.and_then(|it| Some((it.stand_in(problem)?, it))) {
            Some((stand_in, application)) => {
                let change = Change::Substituted(term, stand_in);
                problem.log(Pass::Unconstrained, change, "nothing else constrains", because);
                dropped.push((application, stand_in));
                images.insert(term, stand_in);
                is_constant(problem.terms, stand_in)
            }
            None => {
                let image = images.inside(problem, term);
                images.insert(term, image);
                is_constant(problem.terms, term) && !frozen.contains(&term)
            }
        };
        if is_arbitrary && uses.get(term) == Some(&1) {
            free.insert(term);
        }
    }
    problem.set_formulas(problem.formulas().iter().map(|&it| images.of(it)).collect());
    dropped
}

fn is_constant(terms: &Terms, term: Term) -> bool {
    matches!((terms.op(term), terms.arguments(term)), (Op::Apply(_), []))
}

impl Application {
    /// What may take its place, if the free arguments can give it any value of that.
    fn stand_in(&self, problem: &mut Problem<'_>) -> Option<Term> {
        let (terms, is_free) = (&mut *problem.terms, &self.is_free);
        let is_arbitrary = match terms.op(self.term) {
            Op::Ite => is_free.iter().filter(|&&it| it).count() >= 2,
            Op::Select => is_free[0] && terms.has_encoded_sort(self.arguments[1]),
            op => {
                let (terms, rewriter) = problem.rewriter_for(self.term)?;
                return rewriter.unconstrained(terms, op, &self.arguments, is_free);
            }
        };
        let sort = terms.sort_of(self.term);
        (is_arbitrary && terms.has_encoded_sort(self.term)).then(|| terms.constant("@free", sort))
    }

    /// A term for each argument, such that those for the free ones give it this `value`.
    fn unconstrained_arguments(&self, problem: &mut Problem<'_>, value: Term) -> Vec<Term> {
        let terms = &mut *problem.terms;
        match (terms.op(self.term), &self.arguments[..]) {
            (Op::Ite, _) => {
                vec![if self.is_free[1] { Term::TRUE } else { Term::FALSE }, value, value]
            }
            (Op::Select, &[array, index]) => {
                let rest = terms.constant("@free", terms.sort_of(array));
                vec![terms.make(Op::Store, &[rest, index, value]), index]
            }
            (op, arguments) => {
                let (terms, rewriter) = problem.rewriter_for(self.term).expect("it had a rule");
                rewriter.unconstrained_arguments(terms, op, arguments, &self.is_free, value)
            }
        }
    }
}
