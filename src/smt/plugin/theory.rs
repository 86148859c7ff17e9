//! Theory solvers that take part in the search: the Phi and Psi of the SMT instance.

use rustc_hash::FxHashMap;

use super::Context;
use crate::smt::{Model, Rational, Term, Terms, Value};
use crate::theory::{Atom, Cause, Fact};

/// Facts that a theory has been told, and that cannot hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict(pub Vec<Fact>);

/// A solver for conjunctions of some kind of atom, that works step by step and can go back.
///
/// The search registers atoms, tells the theory facts about those that it claimed, and lets it
/// propagate. It keeps the axioms of [`Explain`](crate::theory::Explain) if each conflict, reason and
/// lemma is valid in the theory, and [`final_check`](Self::final_check) passes only facts that have
/// a model.
pub trait Theory: Send {
    /// Offers `term`, an atom of the problem that the search knows as `atom`, and returns whether
    /// the theory claims it. This can come at any level, and [`pop`](Self::pop) must not undo it.
    fn register(&mut self, context: &mut Context<'_>, term: Term, atom: Atom) -> bool;

    /// Shows a term of the problem that is not Boolean. Terms and atoms come arguments first.
    fn register_term(&mut self, _context: &mut Context<'_>, _term: Term) {}

    /// Tells a fact about a claimed atom, one that the theory itself implied too.
    ///
    /// # Errors
    /// A conflict, if one is plain at once. The next call is then `pop`, unless no level is open.
    fn assert(&mut self, context: &mut Context<'_>, fact: Fact) -> Result<(), Conflict>;

    /// Tells a [`Plugin`](crate::smt::Plugin)'s theory that two terms of one of its sorts are equal,
    /// since `fact` holds. Such equations are not offered as atoms.
    ///
    /// Terms that functions and arrays make equal are merged once the theory's
    /// [`values`](Self::values) have told them apart.
    ///
    /// # Errors
    /// A conflict, as for [`assert`](Self::assert).
    fn merge(
        &mut self,
        _context: &mut Context<'_>,
        _sides: [Term; 2],
        _fact: Fact,
    ) -> Result<(), Conflict> {
        Ok(())
    }

    /// Tells it, likewise, that two such terms differ.
    ///
    /// # Errors
    /// A conflict, as for [`assert`](Self::assert).
    fn separate(
        &mut self,
        _context: &mut Context<'_>,
        _sides: [Term; 2],
        _fact: Fact,
    ) -> Result<(), Conflict> {
        Ok(())
    }

    /// Checks the facts told so far, and may [imply](Context::imply) others. It is called after
    /// each batch of facts, so it should be quick when none were its own.
    ///
    /// # Errors
    /// A conflict, as for [`assert`](Self::assert).
    fn propagate(&mut self, _context: &mut Context<'_>) -> Result<(), Conflict> {
        Ok(())
    }

    /// Pushes onto `reason` facts that imply `fact`, and that had been told when it was implied
    /// with `cause`. The level at which that happened is still open.
    fn explain(&mut self, fact: Fact, cause: Cause, reason: &mut Vec<Fact>);

    /// Opens a level. `propagate` has passed since the last fact was told.
    fn push(&mut self);

    /// Forgets the facts told in the newest `levels` levels, and closes them.
    fn pop(&mut self, levels: usize);

    /// The last check, when every relevant atom has a value and `propagate` has passed. To pass
    /// with nothing implied, no lemma and no split is to say that the facts have a model.
    ///
    /// # Errors
    /// A conflict, as for [`assert`](Self::assert).
    fn final_check(&mut self, _context: &mut Context<'_>) -> Result<(), Conflict> {
        Ok(())
    }

    /// After a final check that passed: a value for each term of its sorts, with which all the facts
    /// told hold. Terms may share a value by chance. One that is left out has the default.
    ///
    /// In a sort that has constructors, a class that has one applied takes its value from the
    /// arguments, and any other from the first of its terms that is here.
    fn values(&mut self, _terms: &Terms) -> Vec<(Term, Value)> {
        Vec::new()
    }

    /// Looks at the joint model of all the theories. A lemma or a split sends the search on; with
    /// neither, the model is taken.
    fn check_model(&mut self, _context: &mut Context<'_>, _candidate: &Candidate<'_>) {}
}

/// The joint model of the theories, before it is checked against the assertions.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'a> {
    pub(in crate::smt) model: &'a Model,
    pub(in crate::smt) assigned: &'a FxHashMap<Term, Value>,
    /// The values of arithmetic's leaves.
    pub(in crate::smt) numbers: &'a FxHashMap<Term, Rational>,
    /// In a nonlinear problem: the terms on which the truth of the assertions rests, in order.
    pub(in crate::smt) needed: Option<&'a [Term]>,
}

impl<'a> Candidate<'a> {
    /// The values of the declared functions.
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// The value that the search has for `term`, if that is an application of a plug-in's operator, an
    /// argument of one, or of a sort with constructors. The search took the operator for any function, so this may not be what it
    /// means. An atom that does not matter has none.
    pub fn assigned(&self, term: Term) -> Option<&'a Value> {
        self.assigned.get(&term)
    }
}
