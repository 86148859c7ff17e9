//! Confining terms in steps that a proof can follow. Read `exchange` first.
//!
//! Let `t` equal one of a class that has `a` and `b`, and have neither in it. Put `a'` for
//! `ite(t = b, b, a)`, and `b'` for `ite(t = b, a, b)`. These are `a` and `b` in some order, so each
//! formula holds of them too. And if `t` is `b'` it is `a'`, so its case `b'` can go. The search gets
//! the formulas over `a'` and `b'` as new constants.
//!
//! The proof has each formula once for each exchange, so this is only for when one is wanted. And
//! the exchange must turn each formula into another as it stands, not one that is nested otherwise.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::domain::Membership;
use crate::smt::preprocess::budget::Budget;
use crate::smt::preprocess::model_converter::ModelConverter;
use crate::smt::preprocess::problem::Problem;
use crate::smt::preprocess::substitution::{Substitution, Uses};
use crate::smt::preprocess::{Change, Exchange, Justification, Pass};
use crate::smt::rewrite::{equal, or};
use crate::smt::{Op, Term};

const EXCHANGED: &str =
    "these interchangeable constants are exchanged wherever that makes it hold:";

/// The most terms that the exchanges may copy.
const COPIES: usize = 400_000;

/// Confines terms to each of `classes` that has the values of some.
pub(super) fn run(problem: &mut Problem<'_>, classes: Vec<Vec<Term>>) {
    let membership = |&fact: &Term| Membership::of(problem.terms, fact, &mut Budget::for_size(0));
    let values: FxHashSet<Term> =
        problem.formulas().iter().filter_map(membership).flat_map(|it| it.values).collect();
    for class in classes.into_iter().filter(|class| class.iter().all(|it| values.contains(it))) {
        confine(problem, class);
    }
}

/// Confines one term after another to the used constants of `unused` and one more.
fn confine(problem: &mut Problem<'_>, mut unused: Vec<Term>) -> Option<()> {
    let (mut copies, mut done) = (0, FxHashSet::default());
    loop {
        (unused.len() > 1).then_some(())?;
        let (term, mut clause) = next_term(problem, &unused, &done)?;
        let inside = problem.terms.subterms(&[term], |_| false);
        unused.retain(|constant| !inside.contains(constant));
        let (first, rest) = unused.split_first_mut().filter(|(_, rest)| !rest.is_empty())?;
        for (place, other) in rest.iter_mut().enumerate() {
            let all = problem.terms.subterms(problem.formulas(), |_| false);
            copies += all.len();
            let new =
                (copies <= COPIES).then(|| exchange(problem, &all, term, [*first, *other]))??;
            (*first, *other) = (new.images.of(*first), new.images.of(*other));
            clause = narrow(problem, &new, (term, clause), *other, place > 0)?;
        }
        unused.remove(0);
        done.insert(term);
    }
}

/// Of the terms that must equal one of some constants that `unused` is among, the best to confine,
/// with the formula that says so: that with the fewest of them in it, and then the most used.
fn next_term(
    problem: &Problem<'_>,
    unused: &[Term],
    done: &FxHashSet<Term>,
) -> Option<(Term, Term)> {
    let terms = &*problem.terms;
    let uses = Uses::among(terms, &terms.subterms(problem.formulas(), |_| false));
    let rank = |&fact: &Term| {
        let Membership { term, values } = Membership::of(terms, fact, &mut Budget::for_size(0))?;
        let fits = !done.contains(&term) && unused.iter().all(|it| values.contains(it));
        let spent =
            || terms.subterms(&[term], |_| false).iter().filter(|it| unused.contains(it)).count();
        fits.then(|| (spent(), Reverse(uses.of(term)), term, fact))
    };
    problem.formulas().iter().filter_map(rank).min().map(|(.., term, fact)| (term, fact))
}

/// The problem over new constants.
struct Renamed {
    images: Substitution,
    /// The core formulas that say what those stand for.
    definitions: [Term; 2],
}

/// Replaces `old` by constants that are the other way round if `term` is the second. `None` if that
/// way round the formulas, whose terms are `all`, are not the same.
fn exchange(
    problem: &mut Problem<'_>,
    all: &[Term],
    term: Term,
    old: [Term; 2],
) -> Option<Renamed> {
    let replaced = |problem: &mut Problem<'_>, by: [Term; 2]| {
        let mut images = Substitution::default();
        (0..2).for_each(|side| images.insert(old[side], by[side]));
        (images.spread(problem, all), images)
    };
    let before = problem.formulas().to_vec();
    let (turned, _) = replaced(problem, [old[1], old[0]]);
    let known: FxHashSet<&Term> = before.iter().collect();
    turned.iter().all(|formula| known.contains(formula)).then_some(())?;

    let namesake = |constant: Term| {
        let Op::Apply(function) = problem.terms.op(constant) else { return constant };
        let name = problem.terms.signature(function).name.clone();
        problem.terms.constant(
            &format!("@{}", name.trim_start_matches('@')),
            problem.terms.sort_of(constant),
        )
    };
    let new = old.map(namesake);
    let (after, images) = replaced(problem, new);
    let test = equal(problem.terms, term, old[1]);
    let definitions = [0, 1].map(|side| {
        let [then, otherwise] =
            [1 - side, side].map(|it| problem.terms.make(Op::Eq, &[new[side], old[it]]));
        problem.make(Op::Ite, &[test, then, otherwise])
    });
    let formulas = itertools::izip!(after.clone(), turned, before).filter(|it| it.0 != it.2);
    let formulas = formulas.map(|(new, turned, same)| (new, [same, turned])).collect();
    problem.justifications.push(Justification::Exchanged(Exchange { test, old, new, formulas }));
    problem.converters.push(ModelConverter::Definitions(old.into_iter().zip(new).collect()));
    problem.log(Pass::Symmetry, Change::Substituted(old[0], new[0]), EXCHANGED, old.into());
    problem.set_formulas(after);
    Some(Renamed { images, definitions })
}

/// Adds `clause`, a membership of `term` over the old constants, without the case `dropped`. One
/// that was itself added goes, since the next exchange would not keep it.
fn narrow(
    problem: &mut Problem<'_>,
    new: &Renamed,
    (term, clause): (Term, Term),
    dropped: Term,
    was_added: bool,
) -> Option<Term> {
    let clause = new.images.of(clause);
    let values = Membership::of(problem.terms, clause, &mut Budget::for_size(0))?.values;
    let cases = values.into_iter().filter(|&value| value != dropped);
    let cases = cases.map(|value| equal(problem.terms, term, value)).collect_vec();
    let narrower = or(problem.terms, cases);
    problem.infer([&[clause], &new.definitions[..]].concat(), narrower);
    problem.log(
        Pass::Symmetry,
        Change::Added(narrower),
        "after the exchange it follows from",
        vec![clause],
    );
    let kept = problem.formulas().iter().copied().filter(|&it| !was_added || it != clause);
    problem.set_formulas(kept.chain([narrower]).collect());
    Some(narrower)
}
