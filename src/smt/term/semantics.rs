//! What a theory's symbols are, and what they mean.

use std::panic::RefUnwindSafe;

use super::{CommandReader, Op, Rational, Refusal, Sort, SortError, SortKind};
use super::{Term, Terms, TheoryValue, Value};

/// The sorts, operators and values of a theory: the half of a [`Plugin`](crate::smt::Plugin) that
/// is trusted.
///
/// Models and proofs are checked by these methods, so they should be simple, and share no code with
/// the theory's solver. A sort of the theory is a [`SortKind::Theory`], an operator an
/// [`Op::Theory`], and a value a [`Value::Theory`].
///
/// A theory may also have [commands](Self::commands) that declare sorts. The values of those are
/// made by [constructors](Terms::define_sorts), which are sorted, evaluated, counted and printed
/// with no call to this trait.
pub trait Semantics: Send + Sync + RefUnwindSafe {
    /// If the theory has a sort of this name, how many indices it takes: 0 for `Event`, and 1 for
    /// `(_ BitVec 8)`.
    fn sort_indices(&self, name: &str) -> Option<usize>;

    /// The same for an operator. A literal is one that has no arguments.
    fn operator_indices(&self, name: &str) -> Option<usize>;

    /// The sort of the theory's `op` applied to `arguments`. See [`Terms::identifier`] and
    /// [`Terms::check_arguments`].
    ///
    /// # Errors
    /// If the arguments or the indices do not fit.
    fn result_sort(&self, terms: &mut Terms, op: Op, arguments: &[Term])
    -> Result<Sort, SortError>;

    /// The value of `term`, whose operator is the theory's and whose arguments have these values.
    fn evaluate(&self, terms: &Terms, term: Term, arguments: &[Value]) -> Value;

    /// Does the theory say what `term` is at these values of its arguments? If not, each model
    /// chooses, by those values, and [`evaluate`](Self::evaluate) is not called.
    fn is_specified(&self, _terms: &Terms, _term: Term, _arguments: &[Value]) -> bool {
        true
    }

    /// Has `op` arguments at which it is not [specified](Self::is_specified)? Only a theory that becomes
    /// clauses is asked. Congruence closure then sees to it that `op` is a function there too.
    fn is_partial(&self, _terms: &Terms, _op: Op) -> bool {
        false
    }

    /// A formula that holds exactly where `term` [is specified](Self::is_specified). Without one for
    /// an operator that may not be, more answers on quantified formulas are `unknown`.
    fn specified_where(&self, _terms: &mut Terms, _term: Term) -> Option<Term> {
        None
    }

    /// How many values one of its sorts has. `None`, the default, for infinitely many, or more
    /// than fit.
    fn count(&self, _sort: &SortKind) -> Option<u64> {
        None
    }

    /// The value of a finite sort with this `number`, which is below its [`count`](Self::count).
    /// Value 0 must be [the default](Value::default_of).
    fn nth(&self, _sort: &SortKind, number: u32) -> Value {
        Value::Theory(TheoryValue::new(number, []))
    }

    /// A term that has `value` in every model, if there is one. Instances of quantifiers are made
    /// from these, so without them more answers are `unknown`.
    fn term_of(&self, _terms: &mut Terms, _value: &Value, _sort: Sort) -> Option<Term> {
        None
    }

    /// Is `term` one that [`term_of`](Self::term_of) gives? Two such that differ have different
    /// values.
    fn is_literal(&self, _terms: &Terms, _term: Term) -> bool {
        false
    }

    /// `value` in SMT-LIB. With `None`, it is written as the abstract value `(as @Sort_tag Sort)`,
    /// which will do if it has no fields.
    fn display(&self, _value: &Value, _sort: &SortKind) -> Option<String> {
        None
    }

    /// The sort that one of its names stands for, if that is not a [`SortKind::Theory`] of the
    /// same name and indices.
    ///
    /// # Errors
    /// If an index is out of range.
    fn read_sort(
        &self,
        _terms: &mut Terms,
        _name: &str,
        _indices: &[Rational],
    ) -> Result<Option<Sort>, SortError> {
        Ok(None)
    }

    /// Likewise the term that an application stands for: the place for an abbreviation.
    ///
    /// # Errors
    /// If the arguments or the indices do not fit.
    fn read_term(
        &self,
        _terms: &mut Terms,
        _name: &str,
        _indices: &[Rational],
        _arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        Ok(None)
    }

    /// The term that `text` stands for, if it is the theory's: a token that starts with `#`, or a
    /// string in its quotes.
    ///
    /// # Errors
    /// If it is out of range.
    fn read_literal(&self, _terms: &mut Terms, _text: &str) -> Result<Option<Term>, SortError> {
        Ok(None)
    }

    /// The names of its commands, each of which declares something.
    fn commands(&self) -> &[&'static str] {
        &[]
    }

    /// Reads the rest of the command `name`, up to its last `)`, and carries it out.
    ///
    /// # Errors
    /// If `reader` has refused it, or has been told to.
    fn read_command(&self, _name: &str, _reader: &mut dyn CommandReader) -> Result<(), Refusal> {
        Ok(())
    }

    /// The command that declares the templates in `group`, which were defined together. `symbol`
    /// and `sort` write those.
    fn write_command(
        &self,
        _terms: &Terms,
        _group: &[Sort],
        _symbol: &dyn Fn(&str) -> String,
        _sort: &dyn Fn(Sort) -> String,
    ) -> Option<String> {
        None
    }

    /// For a case of `match`: the formula that the constructor at `place` made `subject`, and the
    /// terms that are then its fields.
    fn pattern(
        &self,
        _terms: &mut Terms,
        _subject: Term,
        _place: usize,
    ) -> Option<(Term, Vec<Term>)> {
        None
    }

    /// Its part of the name of a logic, such as `BV`. In such a logic, and in `ALL`, a script
    /// cannot declare the names of its operators. Elsewhere a declaration hides them.
    fn logic(&self) -> Option<&'static str> {
        None
    }

    /// The rules by which a proof can state the theory's conflicts, reasons and lemmas, and
    /// `(= old new)` for each change that its rewriter makes.
    fn proof_rules(&self) -> &[ProofRule] {
        &[]
    }
}

/// A rule of proof that has no premises.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ProofRule {
    /// Its name in a proof, which no other rule has.
    pub name: &'static str,
    /// Is this clause an instance of the rule? If so, it must be true in every model.
    pub accepts: fn(&Terms, &[Term]) -> bool,
}

impl ProofRule {
    /// The rule `name`, whose instances are the clauses that it `accepts`.
    pub const fn new(name: &'static str, accepts: fn(&Terms, &[Term]) -> bool) -> Self {
        Self { name, accepts }
    }
}
