//! The theory solver: it takes in the terms, propagates intervals, and looks at each joint model.

use super::intervals::Intervals;
use super::lemma::Lemmas;
use super::products::Products;
use super::quotients;
use super::refinement::{Refinement, Round};
use super::view::View;
use crate::smt::{Candidate, Conflict, Context, Op, Term, Theory, UnknownReason};
use crate::theory::{Atom, Cause, Fact};

#[derive(Debug, Default)]
pub(super) struct NonlinearSolver {
    products: Products,
    intervals: Intervals,
    refinement: Refinement,
    lemmas: Lemmas,
}

impl Theory for NonlinearSolver {
    fn register(&mut self, context: &mut Context<'_>, term: Term, atom: Atom) -> bool {
        self.intervals.add_atom(context.terms(), term, atom)
    }

    fn register_term(&mut self, context: &mut Context<'_>, term: Term) {
        if !context.terms().is_nonlinear(term) {
            return;
        }
        if context.terms().op(term) == Op::Mul {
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
        // Where only another theory's lemma has a product, every term counts as needed.
        let every_term = || {
            let leaves: Vec<Term> = candidate.numbers.keys().copied().collect();
            context.terms.outer_subterms(&leaves, |_| false)
        };
        let needed = candidate.needed.map_or_else(every_term, <[Term]>::to_vec);
        let Some(view) = View::new(context, &self.products, candidate.numbers, &needed) else {
            return context.give_up(UnknownReason::Incomplete);
        };
        if !view.wrong.is_empty() {
            let (intervals, lemmas) = (&self.intervals, &mut self.lemmas);
            self.refinement.round(context, &mut Round { view: &view, intervals, lemmas });
            self.lemmas.give(context);
        }
    }
}
