//! Replacing terms throughout a problem, and counting how often each is used.

use rustc_hash::FxHashMap;

use super::problem::{Problem, is_core};
use super::skeleton::unsigned;
use crate::smt::term::{Phase, TermMap};
use crate::smt::{Op, Term, Terms};

/// The terms of the formulas that are not opaque or inside an opaque one, arguments first. A pass
/// that asks for them pays for a few walks over them.
pub(super) fn survey(problem: &mut Problem<'_>) -> Vec<Term> {
    let terms = &*problem.terms;
    let all = terms.subterms(problem.formulas(), |term| !is_core(terms, term));
    problem.budget.spend(3 * all.iter().map(|&it| 1 + terms.arguments(it).len()).sum::<usize>());
    all
}

/// How often each term is an argument of one of some terms. A use of its negation counts for it.
pub(super) struct Uses(TermMap<u32>);

impl Uses {
    pub(super) fn among(terms: &Terms, all: &[Term]) -> Self {
        let mut uses = Self(TermMap::default());
        for &term in all.iter().filter(|&&term| terms.op(term) != Op::Not) {
            uses.add(terms, terms.arguments(term));
        }
        uses
    }

    pub(super) fn add(&mut self, terms: &Terms, used: &[Term]) {
        for (term, _) in used.iter().map(|&term| unsigned(terms, term)) {
            self.0.insert(term, self.of(term) + 1);
        }
    }

    pub(super) fn of(&self, term: Term) -> u32 {
        self.0.get(term).copied().unwrap_or(0)
    }
}

/// What terms become. One that has not been entered stays as it is.
#[derive(Clone, Debug, Default)]
pub(in crate::smt) struct Substitution(TermMap<Term>);

impl Substitution {
    /// What each of `all` becomes under the `equations` of a [`Replacement`](super::Replacement).
    /// They come arguments first.
    pub(super) fn by_equations(
        problem: &mut Problem<'_>,
        all: &[Term],
        equations: &FxHashMap<Term, [Term; 2]>,
    ) -> Self {
        let mut images = Self::default();
        for &term in all {
            let value = equations.get(&term).map_or(term, |it| it[0]);
            for part in problem.terms.subterms(&[value], |it| images.has(it)) {
                let image = images.inside(problem, part);
                images.insert(part, image);
            }
            images.insert(term, images.of(value));
        }
        images
    }

    pub(super) fn insert(&mut self, from: Term, to: Term) {
        self.0.insert(from, to);
    }

    pub(super) fn has(&self, term: Term) -> bool {
        self.0.contains(term)
    }

    pub(in crate::smt) fn of(&self, term: Term) -> Term {
        self.0.get(term).copied().unwrap_or(term)
    }

    /// The core form of `term` with its arguments replaced.
    pub(super) fn inside(&self, problem: &mut Problem<'_>, term: Term) -> Term {
        let old = problem.terms.arguments(term);
        if old.iter().all(|&argument| self.of(argument) == argument) {
            return term;
        }
        let new: Vec<Term> = old.iter().map(|&argument| self.of(argument)).collect();
        problem.make(problem.terms.op(term), &new)
    }

    /// Enters each of `all`, which come arguments first. Returns what the formulas become.
    pub(super) fn spread(&mut self, problem: &mut Problem<'_>, all: &[Term]) -> Vec<Term> {
        for &term in all {
            if !problem.terms.work().afford(Phase::Passes, 1) {
                break;
            }
            if !self.has(term) {
                let new = self.inside(problem, term);
                self.insert(term, new);
            }
        }
        problem.formulas().iter().map(|&formula| self.of(formula)).collect()
    }
}
