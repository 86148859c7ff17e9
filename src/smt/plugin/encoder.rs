//! Theory solvers that turn their terms into clauses.

use std::fmt;

use super::Guesses;
use crate::smt::cnf::{AtomTable, Clauses, NogoodSink, Roots};
use crate::smt::term::{Phase, TheoryId, Work};
use crate::smt::{Blasting, Model, Term, Terms, Value};
use crate::theory::{Atom, Fact};

/// How many times the search may go back before it drops the facts suggested.
const TRIES: u32 = 4;

/// A solver that gives each term of its theory some atoms, and clauses that relate them.
///
/// The search then decides those like any others. Congruence closure sees its terms only where
/// they meet functions and arrays, and the two are brought to agree by equations between such terms.
pub trait Encoder: Send {
    /// Takes `term`, after those of its arguments that are the theory's. If it is an atom, returns
    /// the fact that it is true.
    ///
    /// An atom is one of the theory's predicates, or an equation between two of its terms. Any other
    /// term has one of its sorts. That is an application of one of its operators, or an `ite`; or
    /// else it can have any value, as a constant can.
    ///
    /// One of its operators may also give a sort of another encoder. That one takes the term first, as
    /// it would a constant, and this one then constrains its [digits](ClauseSink::digits_of).
    fn encode(&mut self, sink: &mut ClauseSink<'_>, term: Term) -> Option<Fact>;

    /// For other encoders: the facts that the binary digits of `term` are 1, from the least
    /// significant. It has taken the term. `None` if its values are not written in binary.
    fn digits(&mut self, _sink: &mut ClauseSink<'_>, _term: Term) -> Option<Vec<Fact>> {
        None
    }

    /// Looks at the values that the search has given all the atoms. An encoder that held clauses
    /// back can add them now, and returns whether it did. If not, it is asked for values next.
    fn refine(&mut self, _sink: &mut ClauseSink<'_>) -> bool {
        false
    }

    /// The value of `term`, which it has taken and is no atom, given which facts hold.
    fn value(&self, term: Term, holds: &dyn Fn(Fact) -> bool) -> Option<Value>;

    /// Is `fact` true in `model`, if its atom is one that the encoder made? Only the laws ask.
    fn holds_in(&self, terms: &Terms, model: &Model, fact: Fact) -> Option<bool>;

    /// Some of `atoms` that it made, each with a formula that it is true with, for people who read
    /// a proof.
    fn meanings(&self, _terms: &mut Terms, _atoms: &[Atom]) -> Vec<(Atom, Term)> {
        Vec::new()
    }
}

/// Where an [`Encoder`] gets atoms, and puts clauses.
pub struct ClauseSink<'a> {
    pub(in crate::smt) terms: &'a Terms,
    pub(in crate::smt) atoms: &'a mut AtomTable,
    pub(in crate::smt) clauses: &'a mut Clauses,
    pub(in crate::smt) trail: &'a mut dyn NogoodSink,
    /// `None` if a model needs every term.
    pub(in crate::smt) roots: Option<&'a Roots>,
    pub(in crate::smt) guesses: &'a mut Guesses,
    /// By theory; `None` for one that is not encoded, or is being called.
    pub(in crate::smt) encoders: &'a mut [Option<Box<dyn Encoder>>],
    pub(in crate::smt) blasting: Blasting,
}

impl<'a> ClauseSink<'a> {
    /// Makes a call on the encoder of `theory`, if it has one that is not being called.
    pub(in crate::smt) fn call<R>(
        &mut self,
        theory: TheoryId,
        call: impl FnOnce(&mut dyn Encoder, &mut Self) -> R,
    ) -> Option<R> {
        let mut encoder = self.encoders[theory.index()].take()?;
        let result = call(&mut *encoder, self);
        self.encoders[theory.index()] = Some(encoder);
        Some(result)
    }

    /// In [`Encoder::encode`]: the [digits](Encoder::digits) of the term or of one of its arguments,
    /// if that has another encoder's sort, as a bit-vector has.
    pub fn digits_of(&mut self, term: Term) -> Option<Vec<Fact>> {
        self.call(self.terms.encoder_of(term)?, |encoder, sink| encoder.digits(sink, term))?
    }

    /// The terms.
    #[inline]
    pub fn terms(&self) -> &'a Terms {
        self.terms
    }

    #[inline]
    pub(in crate::smt) fn work(&self) -> &'a Work {
        self.terms.work()
    }

    /// A new atom, which stands for no term.
    #[inline]
    pub fn new_atom(&mut self) -> Atom {
        self.atoms.add_nameless();
        self.clauses.new_atom(self.trail)
    }

    /// Adds, for good, that one of the facts in `clause` holds.
    #[inline]
    pub fn add(&mut self, clause: &[Fact]) {
        self.work().spend(Phase::Blasting, clause.len());
        self.clauses.require(self.trail, clause);
    }

    /// The fact that `formula` is true.
    ///
    /// # Panics
    /// Unless it is `true`, or a Boolean argument of a term that has been given to the encoder.
    #[inline]
    pub fn fact_of(&self, formula: Term) -> Fact {
        self.atoms.fact_of(formula).expect("a Boolean argument has a fact")
    }

    /// In [`Encoder::refine`], which then returns `true`: asks the search to start again, and to try
    /// the facts suggested before any other. That must not go on for ever with no clause added.
    pub fn suggest(&mut self, fact: Fact) {
        self.guesses.add(fact, TRIES);
    }

    /// In [`Encoder::refine`]: does `fact` hold?
    #[inline]
    pub fn holds(&self, fact: Fact) -> bool {
        self.atoms.holds(fact)
    }

    /// In [`Encoder::refine`]: a test of whether the truth of the assertions rests on a term. Any
    /// other may have a wrong value. Making the test walks the problem.
    pub fn needed(&self) -> impl Fn(Term) -> bool + use<> {
        let needed = self.roots.map(|roots| roots.needed(self.terms, self.atoms));
        move |term| needed.as_ref().is_none_or(|needed| needed.contains(&term))
    }
}

impl fmt::Debug for ClauseSink<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClauseSink").finish_non_exhaustive()
    }
}
