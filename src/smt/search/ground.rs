//! The ground problem of a search: its terms, atoms and clauses, and the solvers that decide them.

use std::fmt;

use super::theories::Theories;
use crate::smt::cnf::{AtomTable, Clauses, NogoodSink, Roots, Target, encode};
use crate::smt::plugin::{Guesses, LemmaQueue};
use crate::smt::rewrite::TermManager;
use crate::smt::{Blasting, ClauseSink, Context, Encoder, Term, Value};

pub(super) struct Ground {
    pub(super) manager: TermManager,
    pub(super) atoms: AtomTable,
    pub(super) clauses: Clauses,
    pub(super) queue: LemmaQueue,
    pub(super) theories: Theories,
    /// By theory; `None` for one that is not encoded.
    pub(super) encoders: Vec<Option<Box<dyn Encoder>>>,
    pub(super) blasting: Blasting,
    pub(super) guesses: Guesses,
    /// `None` if no theory asks which terms a model needs.
    pub(super) roots: Option<Roots>,
    /// Must each encoded term have its right value, needed or not?
    pub(super) needs_all: bool,
    /// Is a joint model to tell the value of each term that has a class?
    pub(super) assigns_all: bool,
}

impl Ground {
    /// The theories, and what they see of the rest.
    #[inline]
    pub(super) fn split(&mut self) -> (&mut Theories, Context<'_>) {
        (&mut self.theories, Context::new(&mut self.manager.terms, &self.atoms, &mut self.queue))
    }

    /// May a step have been left half done? Nothing here is then to be trusted, or run again.
    #[inline]
    pub(super) fn is_interrupted(&self) -> bool {
        self.manager.terms.work().is_exhausted()
    }

    /// Makes atoms and clauses for the `fresh` terms below `roots`. Returns those that are the
    /// theories' business.
    pub(super) fn encode(
        &mut self,
        (roots, fresh): (&[Term], &[Term]),
        trail: &mut dyn NogoodSink,
    ) -> Vec<Term> {
        let (terms, blasting) = (&self.manager.terms, self.blasting);
        let target: Target<'_> = (&mut self.atoms, &mut self.clauses, trail);
        encode(terms, (roots, fresh), target, |theory, term, (atoms, clauses, trail)| {
            let (guesses, encoders) = (&mut self.guesses, &mut self.encoders);
            let mut sink = ClauseSink {
                terms,
                atoms,
                clauses,
                trail,
                roots: None,
                guesses,
                encoders,
                blasting,
            };
            // The theory of its operator may be another than that of its sort.
            let other = terms.theory_of_op(terms.op(term)).filter(|&it| it != theory);
            for theory in [theory].into_iter().chain(other) {
                if let Some(Some(fact)) = sink.call(theory, |it, sink| it.encode(sink, term)) {
                    sink.atoms.name(term, fact);
                }
            }
        })
    }

    /// Shows the encoders a full assignment. Has one of them added clauses against it?
    pub(super) fn refine(&mut self, trail: &mut dyn NogoodSink) -> bool {
        let blasting = self.blasting;
        let Self { manager, atoms, clauses, encoders, guesses, roots, needs_all, .. } = self;
        let (terms, roots) = (&manager.terms, roots.as_ref().filter(|_| !*needs_all));
        let mut sink =
            ClauseSink { terms, atoms, clauses, trail, roots, guesses, encoders, blasting };
        terms.theories().any(|(id, _)| sink.call(id, |it, sink| it.refine(sink)) == Some(true))
    }

    /// After [`refine`](Self::refine): the value of `term`, if it has been encoded and is no atom.
    pub(super) fn encoded_value(&self, term: Term) -> Option<Value> {
        let encoder = self.encoders[self.manager.terms.encoder_of(term)?.index()].as_ref()?;
        encoder.value(term, &|fact| self.atoms.holds(fact))
    }

    /// An atom that has just been pinned may have a value already.
    pub(super) fn tell_of_pins(&mut self) {
        for atom in self.clauses.take_newly_pinned() {
            self.atoms.set_relevant(atom, true);
            self.theories.remind(atom);
        }
    }
}

impl fmt::Debug for Ground {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ground").field("atoms", &self.atoms).finish_non_exhaustive()
    }
}
