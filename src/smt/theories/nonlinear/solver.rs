//! The theory solver: which lemmas a model calls for. Read `check_model` first.
//!
//! A *round* is a model that has a wrong product. Rounds come in *phases*, of a length that grows.
//! One phase tries to refute the problem, and the next to satisfy it, by guesses.

use super::cases::{self, Cases};
use super::intervals::Intervals;
use super::lemma::Lemmas;
use super::products::Products;
use super::view::View;
use super::{equations, knob, multiples, order, planes, quotients};
use crate::smt::{Candidate, Conflict, Context, Op, Sort, Term, Theory, UnknownReason};
use crate::theory::{Atom, Cause, Fact};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub(super) struct NonlinearSolver {
    products: Products,
    intervals: Intervals,
    lemmas: Lemmas,
    cases: Cases,
    /// By product, in how many rounds it has had a tangent.
    misses: FxHashMap<Term, u32>,
    phase: u32,
    /// The rounds of this phase so far.
    rounds: u32,
    turns: u32,
    /// The rounds in a row at which no tangent was fine enough.
    stalls: u32,
}

impl Theory for NonlinearSolver {
    fn register(&mut self, context: &mut Context<'_>, term: Term, atom: Atom) -> bool {
        self.intervals.add_atom(context.terms(), term, atom)
    }

    fn register_term(&mut self, context: &mut Context<'_>, term: Term) {
        if !context.terms().is_nonlinear(term) {
        } else if context.terms().op(term) == Op::Mul {
            let product = self.products.add(context, term);
            self.intervals.add_product(context, product);
        } else {
            quotients::define(context, term);
        }
    }

    fn assert(&mut self, _: &mut Context<'_>, fact: Fact) -> Result<(), Conflict> {
        self.intervals.tell(fact);
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.intervals.propagate(context);
        Ok(())
    }

    fn explain(&mut self, fact: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        self.intervals.explain(fact, cause, reason);
    }

    fn push(&mut self) {
        self.intervals.push();
    }

    fn pop(&mut self, levels: usize) {
        self.intervals.pop(levels);
    }

    fn check_model(&mut self, context: &mut Context<'_>, candidate: &Candidate<'_>) {
        if self.products.is_empty() {
            return;
        }
        let all;
        let needed = match candidate.needed {
            Some(needed) => needed,
            None => {
                let leaves: Vec<Term> = candidate.numbers.keys().copied().collect();
                all = context.terms().outer_subterms(&leaves, |_| false);
                &all
            }
        };
        let view = View::new(context, &self.products, candidate.numbers, needed);
        if view.wrong.is_empty() {
            return;
        }
        let (lemmas, intervals) = (&mut self.lemmas, &self.intervals);
        self.rounds += 1;
        let is_fixing = self.phase % 2 == 1;
        let length = knob(if is_fixing { "FIXLEN" } else { "REFLEN" }, 6) * (1 + self.phase / 2);
        let is_last = self.rounds >= length;
        let is_real = view.wrong.iter().any(|it| context.terms.sort_of(it.term) == Sort::REAL);
        if is_fixing && !is_last && !is_real {
            let guesses = self.cases.fix(context, (&view, intervals), self.phase / 2, lemmas);
            context.guess(guesses, knob("CONFL", 300) * (1 + self.phase / 2));
        } else {
            let wrong: Vec<_> = view.wrong.iter().copied().filter(|it| !cases::exhaust(context, intervals, it, lemmas)).collect();
            let terms = context.terms();
            wrong.iter().for_each(|it| planes::sign(terms, &view, it, lemmas));
            if lemmas.count() == 0 || self.rounds % 4 == 0 {
                let constraints: Vec<_> = view.constraints(terms).into_iter().map(|it| {
                    let polynomial = self.products.expand(&it.form);
                    (it, polynomial)
                }).collect();
                if knob("XL", 1) == 1 { equations::refute(terms, &view, &constraints, lemmas); }
                if knob("ENV", 1) == 1 { wrong.iter().for_each(|it| planes::envelope(terms, (&view, intervals), it, lemmas)); }
                if knob("ORD", 1) == 1 { order::with_common_factor(terms, &view, lemmas); }
                if knob("RLT", 1) == 1 { multiples::refute(terms, (&view, intervals), &constraints, 0, lemmas); }
                if lemmas.count() == 0 || self.rounds % 3 == 0 {
                    if knob("MAG", 1) == 1 { order::by_magnitude(terms, &view, lemmas); }
                    if knob("RLT2", 1) == 1 && !is_real { multiples::refute(terms, (&view, intervals), &constraints, knob("NEW", 1) as usize, lemmas); }
                    if self.phase > 0 { view.roundings.iter().for_each(|&it| cases::residues(terms, &view, it, lemmas)); }
                    for product in &wrong {
                        planes::tangent(context.terms(), &view, product, lemmas);
                        let misses = self.misses.entry(product.term).or_default();
                        *misses += 1;
                        if *misses >= knob("BLAST", 8) {
                            self.cases.blast(context, intervals, product, lemmas);
                        }
                    }
                }
            }
            if is_real && self.rounds % knob("RGAP", 3) == 0 && lemmas.count() > 0 {
                self.turns += 1;
                let guesses = self.cases.fix(context, (&view, intervals), self.turns, lemmas);
                context.guess(guesses, knob("RCONF", 10));
            } else if is_fixing && is_last {
                context.guess(Vec::new(), 0);
                if knob("FORGET", 0) == 1 { self.cases.forget(); }
            }
        }
        if is_last {
            (self.phase, self.rounds) = (self.phase + 1, 0);
        }
        if knob("TRACE", 0) == 1 {
            eprintln!("phase {} round {} needed {} wrong {} broken {} lemmas {} vars {} work {}", self.phase, self.rounds, view.needed.len(), view.wrong.len(), view.broken.len(), lemmas.count(), candidate.numbers.len(), context.work().done());
        }
        if lemmas.count() == 0 && context.queue.guesses.is_none() {
            for product in &view.wrong {
                planes::tangent(context.terms(), &view, product, lemmas);
            }
        }
        if lemmas.count() == 0 && context.queue.guesses.is_none() {
            self.stalls += 1;
            context.give_up(UnknownReason::Irrational);
        }
        lemmas.give(context);
    }
}
