//! The theories that terms may speak of, and which of them a sort or a term belongs to.
//!
//! This is the only file that knows which cases of [`Op`] and [`SortKind`] are a theory's own.

use std::fmt::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::identifier::Source;
use super::{Identifier, Op, Operator, ProofRule, Rational, Semantics, Sort, SortError, SortKind};
use super::{Term, Terms, TheoryId, Value};

#[derive(Clone)]
struct Known {
    semantics: Arc<dyn Semantics>,
    /// Its terms become clauses, and it has no solver that takes part in the search.
    is_encoded: bool,
}

#[derive(Clone, Default)]
pub(super) struct Theories {
    known: Vec<Known>,
    /// By operator.
    identifiers: Vec<Identifier>,
    operators: FxHashMap<Identifier, Operator>,
}

impl fmt::Debug for Theories {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Theories").field("operators", &self.identifiers).finish_non_exhaustive()
    }
}

/// Making and reading a theory's sorts and terms.
impl Terms {
    /// The sort that a theory has by this name, with these indices.
    ///
    /// # Errors
    /// If no theory has such a sort.
    pub fn sort_named(&mut self, name: &str, indices: &[u32]) -> Result<Sort, SortError> {
        let theory = fitting(self.theory_with_sort(name), indices)?;
        self.read_sort(theory, name, &numerals(indices))
    }

    /// The operator that a theory has by this name, with these indices, applied to `arguments`.
    ///
    /// ```
    /// use global_search::smt::Terms;
    ///
    /// let mut terms = Terms::default();
    /// let byte = terms.sort_named("BitVec", &[8])?;
    /// let x = terms.constant("x", byte);
    /// let low = terms.apply_named("extract", &[3, 0], &[x])?;
    /// assert_eq!(terms.width_of(low), Some(4));
    /// # Ok::<(), global_search::smt::SortError>(())
    /// ```
    ///
    /// # Errors
    /// If no theory has such an operator, or the arguments do not fit it.
    pub fn apply_named(
        &mut self,
        name: &str,
        indices: &[u32],
        arguments: &[Term],
    ) -> Result<Term, SortError> {
        let theory = fitting(self.theory_with_operator(name), indices)?;
        self.read_term(theory, name, &numerals(indices), arguments)
    }

    /// The name and the indices of `op`, if it is an [`Op::Theory`].
    pub fn identifier(&self, op: Op) -> Option<&Identifier> {
        let Op::Theory(operator) = op else { return None };
        Some(&self.theories.identifiers[operator.index()])
    }

    /// Checks that `arguments` have the sorts `parameters`.
    ///
    /// # Errors
    /// If there are too many or too few, or one has another sort.
    pub fn check_arguments(
        &self,
        arguments: &[Term],
        parameters: &[Sort],
    ) -> Result<(), SortError> {
        if arguments.len() != parameters.len() {
            let (wanted, found) = (parameters.len(), arguments.len());
            return Err(SortError::Arity { wanted, or_more: false, found });
        }
        for (place, (&argument, &wanted)) in arguments.iter().zip(parameters).enumerate() {
            let found = self.sort_of(argument);
            if found != wanted {
                return Err(SortError::Argument { place, wanted: Some(wanted), found });
            }
        }
        Ok(())
    }

    /// The first theory that has a sort called `name`, and how many indices that takes.
    pub(crate) fn theory_with_sort(&self, name: &str) -> Option<(TheoryId, usize)> {
        self.theories().find_map(|(theory, it)| Some((theory, it.sort_indices(name)?)))
    }

    /// The same for an operator.
    pub(crate) fn theory_with_operator(&self, name: &str) -> Option<(TheoryId, usize)> {
        self.theories().find_map(|(theory, it)| Some((theory, it.operator_indices(name)?)))
    }

    /// The same for a command.
    pub(crate) fn theory_with_command(&self, name: &str) -> Option<TheoryId> {
        self.theories().find(|(_, it)| it.commands().contains(&name)).map(|(theory, _)| theory)
    }

    /// [`sort_named`](Self::sort_named), for a name that `theory` has with this many indices.
    pub(crate) fn read_sort(
        &mut self,
        theory: TheoryId,
        name: &str,
        indices: &[Rational],
    ) -> Result<Sort, SortError> {
        match self.shared_semantics(theory).read_sort(self, name, indices)? {
            Some(sort) => Ok(sort),
            None => Ok(self.sort(SortKind::Theory(identifier(theory, name, indices)?))),
        }
    }

    /// [`apply_named`](Self::apply_named), likewise.
    pub(crate) fn read_term(
        &mut self,
        theory: TheoryId,
        name: &str,
        indices: &[Rational],
        arguments: &[Term],
    ) -> Result<Term, SortError> {
        if let Some(term) =
            self.shared_semantics(theory).read_term(self, name, indices, arguments)?
        {
            return Ok(term);
        }
        let op = self.operator(identifier(theory, name, indices)?);
        self.apply(op, arguments)
    }

    /// The term that some theory reads the token `text` as.
    pub(crate) fn read_literal(&mut self, text: &str) -> Result<Option<Term>, SortError> {
        let mut theories = (0..self.theories.known.len() as u8).map(TheoryId);
        let read = |theory| self.shared_semantics(theory).read_literal(self, text).transpose();
        theories.find_map(read).transpose()
    }

    /// The operator that has this `identifier`, which may be that of other terms with the same
    /// theories.
    pub(crate) fn operator(&mut self, identifier: Identifier) -> Op {
        let Theories { identifiers, operators, .. } = &mut self.theories;
        Op::Theory(*operators.entry(identifier).or_insert_with_key(|identifier| {
            identifiers.push(identifier.clone());
            Operator(identifiers.len() as u32 - 1)
        }))
    }

    /// An operator of `theory` that is written as `name` with `indices`, and is another one for each
    /// `overload`. A model makes its choices by operator, so one that is partial needs this if it
    /// takes several sorts.
    pub(crate) fn overloaded(
        &mut self,
        theory: TheoryId,
        (name, indices): (&str, &[Rational]),
        overload: &[u32],
    ) -> Result<Op, SortError> {
        let source = Source::Overload(overload.into());
        Ok(self.operator(Identifier { source, ..identifier(theory, name, indices)? }))
    }

    /// The term that a theory has for `value`, if that is of one of its sorts.
    pub(crate) fn term_of(&mut self, value: &Value, sort: Sort) -> Option<Term> {
        self.shared_semantics(self.theory_of_sort(sort)?).term_of(self, value, sort)
    }

    /// The terms that a theory has for the values of its `sort`, which are few.
    pub(crate) fn theory_terms(&mut self, sort: Sort) -> Vec<Term> {
        let Some(theory) = self.theory_of_sort(sort) else { return Vec::new() };
        let (semantics, kind) = (self.shared_semantics(theory), self.kind(sort).clone());
        let values =
            (0..semantics.count(&kind).unwrap_or(0) as u32).map(|it| semantics.nth(&kind, it));
        values.filter_map(|value| semantics.term_of(self, &value, sort)).collect()
    }

    /// Is `term` the one that a theory has for its value?
    pub(crate) fn is_theory_literal(&self, term: Term) -> bool {
        let theory = self.theory_of_op(self.op(term));
        theory.is_some_and(|theory| self.semantics(theory).is_literal(self, term))
    }

    /// Writes the operator of `term` in SMT-LIB, if it is a theory's.
    pub(crate) fn write_theory_operator(&self, term: Term, text: &mut String) {
        _ = match (self.op(term), self.bits_of(term), self.identifier(self.op(term))) {
            (Op::Bits(op), ..) => write!(text, "{op}"),
            (_, Some(literal), _) => write!(text, "{literal}"),
            (.., Some(identifier)) => write!(text, "{identifier}"),
            _ => Ok(()),
        };
    }

    /// `sort` in SMT-LIB, if it is a theory's.
    pub(crate) fn theory_sort_text(&self, sort: Sort) -> Option<String> {
        match self.kind(sort) {
            SortKind::BitVector(width) => Some(format!("(_ BitVec {width})")),
            SortKind::Theory(identifier) => Some(identifier.to_string()),
            _ => None,
        }
    }
}

/// The theories, and what belongs to each.
impl Terms {
    /// # Panics
    /// If that makes more than [`TheoryId::LIMIT`].
    pub(crate) fn add_theory(&mut self, semantics: Arc<dyn Semantics>, is_encoded: bool) {
        assert!(self.theories.known.len() < TheoryId::LIMIT, "too many theories");
        self.theories.known.push(Known { semantics, is_encoded });
    }

    pub(crate) fn theories(&self) -> impl Iterator<Item = (TheoryId, &dyn Semantics)> {
        (0..).map(TheoryId).zip(self.theories.known.iter().map(|known| &*known.semantics))
    }

    pub(crate) fn proof_rules(&self) -> impl Iterator<Item = &ProofRule> {
        self.theories().flat_map(|(_, semantics)| semantics.proof_rules())
    }

    #[inline]
    pub(crate) fn semantics(&self, theory: TheoryId) -> &dyn Semantics {
        &*self.theories.known[theory.index()].semantics
    }

    /// For a call that adds to these terms.
    pub(crate) fn shared_semantics(&self, theory: TheoryId) -> Arc<dyn Semantics> {
        self.theories.known[theory.index()].semantics.clone()
    }

    #[inline]
    pub(crate) fn is_encoded(&self, theory: TheoryId) -> bool {
        self.theories.known[theory.index()].is_encoded
    }

    pub(crate) fn has_encoded_sort(&self, term: Term) -> bool {
        self.theory_of_sort(self.sort_of(term)).is_some_and(|it| self.is_encoded(it))
    }

    #[inline]
    pub(crate) fn theory_of_op(&self, op: Op) -> Option<TheoryId> {
        match op {
            Op::Bits(_) | Op::BitLiteral(_) => Some(TheoryId::BITS),
            Op::Theory(operator) => Some(self.theories.identifiers[operator.index()].theory),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn theory_of_sort(&self, sort: Sort) -> Option<TheoryId> {
        match self.kind(sort) {
            SortKind::BitVector(_) => Some(TheoryId::BITS),
            SortKind::Theory(identifier) => Some(identifier.theory),
            _ => None,
        }
    }

    /// The theory whose operator or, failing that, whose sort `term` has.
    #[inline]
    pub(crate) fn theory_of(&self, term: Term) -> Option<TheoryId> {
        self.theory_of_op(self.op(term)).or_else(|| self.theory_of_sort(self.sort_of(term)))
    }

    /// The theory that makes clauses of `term`, if one does: of a term of one of its sorts, one of
    /// its predicates, or an equation between its terms.
    #[inline]
    pub(crate) fn encoder_of(&self, term: Term) -> Option<TheoryId> {
        let theory = match (self.sort_of(term), self.op(term)) {
            (Sort::BOOL, Op::Eq) => self.theory_of_sort(self.sort_of(self.arguments(term)[0])),
            (Sort::BOOL, op) => self.theory_of_op(op),
            (sort, _) => self.theory_of_sort(sort),
        };
        theory.filter(|&theory| self.is_encoded(theory))
    }

    /// Is `op` one that congruence and matching treat as a function: a declared or recursive one, that of a
    /// theory that is not encoded, or one that its theory leaves open at some arguments?
    #[inline]
    pub(crate) fn is_function(&self, op: Op) -> bool {
        match op {
            Op::Apply(_) | Op::Recursive(_) => true,
            Op::Theory(_) => self
                .theory_of_op(op)
                .is_some_and(|it| !self.is_encoded(it) || self.semantics(it).is_partial(self, op)),
            _ => false,
        }
    }
}

fn fitting(found: Option<(TheoryId, usize)>, indices: &[u32]) -> Result<TheoryId, SortError> {
    match found {
        Some((theory, count)) if count == indices.len() => Ok(theory),
        _ => Err(SortError::Unknown),
    }
}

fn numerals(indices: &[u32]) -> Vec<Rational> {
    indices.iter().map(|&index| i64::from(index).into()).collect()
}

fn identifier(theory: TheoryId, name: &str, indices: &[Rational]) -> Result<Identifier, SortError> {
    let small = |index: &Rational| index.to_i64().and_then(|index| u32::try_from(index).ok());
    let indices: Option<Box<[u32]>> = indices.iter().map(small).collect();
    let indices = indices.ok_or(SortError::Unsupported("an index of more than 32 bits"))?;
    Ok(Identifier { theory, name: name.into(), indices, source: Source::Theory })
}
