//! What a theory sees of the search, and what it hands back.

use std::fmt;

use crate::smt::cnf::AtomTable;
use crate::smt::term::Work;
use crate::smt::{Term, Terms, UnknownReason};
use crate::theory::{Atom, Cause, Fact};

/// Facts that together imply one of some terms.
#[derive(Debug)]
pub(crate) struct Lemma {
    pub(crate) premises: Vec<Fact>,
    pub(crate) conclusions: Vec<Term>,
    /// The rule of proof of which the conclusions are an instance, if they are.
    pub(crate) rule: Option<&'static str>,
    /// The conclusions are core terms already, and are not to be rewritten.
    pub(crate) is_verbatim: bool,
}

/// The classes of terms that congruence closure has found equal.
pub(crate) trait Classes: fmt::Debug + Sync {
    fn representative(&self, term: Term) -> Option<Term>;
}

/// What the theories have asked for, and not yet got.
#[derive(Debug, Default)]
pub(crate) struct LemmaQueue {
    pub(crate) watched: Vec<Atom>,
    pub(crate) implied: Vec<(Fact, Cause)>,
    pub(crate) lemmas: Vec<Lemma>,
    pub(crate) splits: Vec<Term>,
    /// Interface equalities that a theory wants decided.
    pub(crate) equalities: Vec<[Term; 2]>,
    /// New guesses, and the conflicts for which they stand.
    pub(crate) guesses: Option<(Vec<Term>, u32)>,
    /// Why a theory cannot go on.
    pub(crate) stuck: Option<UnknownReason>,
    /// If kept: the facts of each conflict, and the premises of each lemma, that hold only of
    /// integers, with an integer bound whose two cases each prove it over the reals.
    pub(crate) splits_noted: Option<Vec<(Vec<Fact>, Term)>>,
}

impl LemmaQueue {
    #[inline]
    fn imply(&mut self, atoms: &AtomTable, fact: Fact, cause: Cause) {
        if !atoms.holds(fact) {
            self.implied.push((fact, cause));
        }
    }

    pub(crate) fn has_requests(&self) -> bool {
        !(self.implied.is_empty()
            && self.lemmas.is_empty()
            && self.splits.is_empty()
            && self.watched.is_empty()
            && self.guesses.is_none())
    }
}

/// A theory's access to the terms and the search. What it asks for is done when it returns.
#[derive(Debug)]
pub struct Context<'a> {
    pub(in crate::smt) terms: &'a mut Terms,
    pub(in crate::smt) atoms: &'a AtomTable,
    pub(in crate::smt) queue: &'a mut LemmaQueue,
    /// `None` for the theories of the core.
    classes: Option<&'a dyn Classes>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        terms: &'a mut Terms,
        atoms: &'a AtomTable,
        queue: &'a mut LemmaQueue,
    ) -> Self {
        Self { terms, atoms, queue, classes: None }
    }

    /// The same, for a theory that may look at `classes`.
    pub(crate) fn seeing<'b>(&'b mut self, classes: &'b dyn Classes) -> Context<'b> {
        Context { terms: self.terms, atoms: self.atoms, queue: self.queue, classes: Some(classes) }
    }

    /// One term for all those that the facts told make equal to `term`, by congruence too. For an
    /// application or an argument that is Boolean and has a value, that is `true` or `false`.
    #[inline]
    pub fn representative(&self, term: Term) -> Term {
        self.classes.and_then(|classes| classes.representative(term)).unwrap_or(term)
    }

    /// The terms, to read and to add to.
    #[inline]
    pub fn terms(&mut self) -> &mut Terms {
        self.terms
    }

    /// The work of the check. A theory that finds it exhausted may return as if all were well: it
    /// will only be popped, and dropped.
    #[inline]
    pub(crate) fn work(&self) -> &Work {
        self.terms.work()
    }

    /// The fact that `term` is true, if it is a Boolean term that has been registered or is an
    /// argument of one.
    #[inline]
    pub fn fact_of(&self, term: Term) -> Option<Fact> {
        self.atoms.fact_of(term)
    }

    /// Claims `atom` as well, and has it get a value in every model: for a Boolean argument.
    pub fn watch(&mut self, atom: Atom) {
        self.queue.watched.push(atom);
    }

    /// Is `fact` on the trail? It may be that the theory has yet to be told.
    #[inline]
    pub fn holds(&self, fact: Fact) -> bool {
        self.atoms.holds(fact)
    }

    /// Says that `fact` follows from the facts told. [`explain`](crate::smt::Theory::explain) may be
    /// asked why, with `cause`, which must be below 2^28. If the opposite holds, that is a
    /// conflict.
    #[inline]
    pub fn imply(&mut self, fact: Fact, cause: Cause) {
        self.queue.imply(self.atoms, fact, cause);
    }

    /// Both [`work`](Self::work) and [`imply`](Self::imply).
    #[inline]
    pub(crate) fn work_and_imply(&mut self) -> (&Work, impl FnMut(Fact, Cause)) {
        (self.terms.work(), |fact, cause| self.queue.imply(self.atoms, fact, cause))
    }

    /// Adds, for good, that wherever all the `premises` hold, one of the `conclusions` does. Those
    /// are Boolean terms, and may have new atoms. An unsupported one is a panic.
    pub fn add_lemma(&mut self, premises: &[Fact], conclusions: &[Term]) {
        let (premises, conclusions) = (premises.into(), conclusions.into());
        self.queue.lemmas.push(Lemma { premises, conclusions, rule: None, is_verbatim: false });
    }

    /// Adds, for good, the `clause` that a proof can state by `rule` with no premises.
    pub(crate) fn add_axiom(&mut self, rule: &'static str, clause: &[Term]) {
        let (premises, conclusions) = (Vec::new(), clause.into());
        self.queue.lemmas.push(Lemma {
            premises,
            conclusions,
            rule: Some(rule),
            is_verbatim: false,
        });
    }

    /// Adds, for good, a `clause` that is an instance of the theory's [rule](crate::smt::ProofRule) of
    /// this name. It is not rewritten, so it can say what the rewriter takes for granted. All that is
    /// new in it must be `not`, `=` with its lesser side first, and the theory's operators.
    pub fn add_instance(&mut self, rule: &'static str, clause: &[Term]) {
        let (premises, conclusions) = (Vec::new(), clause.into());
        self.queue.lemmas.push(Lemma {
            premises,
            conclusions,
            rule: Some(rule),
            is_verbatim: true,
        });
    }

    /// In [`check_model`](crate::smt::Theory::check_model): asks for the search to decide whether two
    /// terms are equal, and for the theory of their sort to be told.
    pub fn split_on_equality(&mut self, sides: [Term; 2]) {
        self.queue.equalities.push(sides);
    }

    /// Asks for the search to split next on the Boolean `term`, which is new, and to try it true
    /// first.
    pub fn split_on(&mut self, term: Term) {
        self.queue.splits.push(term);
    }

    /// Has the search start again, and try these Boolean terms true before it splits on any other,
    /// for so many `conflicts`. They take the place of the last guesses.
    pub(crate) fn guess(&mut self, formulas: Vec<Term>, conflicts: u32) {
        self.queue.guesses = Some((formulas, conflicts));
    }

    /// In [`check_model`](crate::smt::Theory::check_model): ends the check with no answer.
    pub(crate) fn give_up(&mut self, why: UnknownReason) {
        self.queue.stuck = Some(why);
    }

    /// Notes, if a proof is wanted, the bound that proves a conflict of `facts` or a lemma from them.
    pub(crate) fn note_split(&mut self, facts: &[Fact], bound: impl FnOnce(&mut Terms) -> Term) {
        if let Some(noted) = &mut self.queue.splits_noted {
            noted.push((facts.into(), bound(self.terms)));
        }
    }
}
