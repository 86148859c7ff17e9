//! The leaves of a term and the heads of its applications: all that has no term inside it.

use std::rc::Rc;

use super::counting::Counting;
use super::definition::Definition;
use super::environment::use_of_refused;
use super::generics::Generic;
use super::numbers::{is_negative_number, number};
use super::theories::{self, Operator};
use super::{Environment, Meaning, arrays, foreign, members};
use crate::input::quote;
use crate::smt::syntax::fault::{Fault, Result};
use crate::smt::syntax::print;
use crate::smt::syntax::tokens::{Cursor, Name};
use crate::smt::{Op, Sort, SortError, SortKind, Term, Terms};

/// What an identifier stands for.
pub(super) enum Head<'a> {
    /// Takes no arguments.
    Term(Term),
    Op(Op),
    Defined(Rc<Definition>),
    Generic(Rc<Generic>),
    /// `(_ divisible n)`.
    Divisible(Term),
    Counting(Box<Counting>),
    Theory(Operator<'a>),
    /// The constructors or members that have this name, oldest first.
    Members(Vec<Op>),
    /// Those if one takes the arguments, and otherwise the function that has the name too.
    Overloaded(Vec<Op>, Box<Self>),
    /// `(_ map f)`, with the sort that `f` is said to give.
    Map(Box<Self>, Option<Sort>),
}

impl<'a> Head<'a> {
    /// What `name` means where no `let` or parameter hides it.
    #[inline]
    pub(super) fn named(name: Name<'a>, names: &Environment, terms: &mut Terms) -> Result<Self> {
        let head = Self::first_meaning(name, names, terms)?;
        if names.members.len() == 0 || names.function(name.symbol).is_none() {
            return Ok(head);
        }
        let members = names.members.named(name.text(), terms);
        Ok(if members.is_empty() { head } else { Self::Overloaded(members, Box::new(head)) })
    }

    /// The meaning that `arguments` choose. A constant that is an array is read at them.
    #[inline]
    pub(super) fn resolved(
        self,
        terms: &mut Terms,
        arguments: &[Term],
        wanted: Option<Sort>,
    ) -> Self {
        if let Self::Op(op @ Op::Apply(function)) = self
            && !arguments.is_empty()
            && terms.signature(function).parameters.is_empty()
            && matches!(terms.kind(terms.signature(function).result), SortKind::Array(..))
        {
            return Self::Term(terms.make(op, &[]));
        }
        let Self::Overloaded(all, other) = self else { return self };
        if members::apply(terms, &all, arguments, wanted).is_ok() {
            Self::Members(all)
        } else {
            *other
        }
    }

    #[inline]
    fn first_meaning(name: Name<'a>, names: &Environment, terms: &mut Terms) -> Result<Self> {
        Ok(match (names.function(name.symbol), name.symbol.operator()) {
            (Some(meaning), _)
                if names.is_refused(name.symbol) && names.is_ambiguous(meaning, terms) =>
            {
                return Err(use_of_refused(name));
            }
            (Some(&Meaning::Declared(function)), _) => Self::Op(Op::Apply(function)),
            (Some(&Meaning::Recursive(function)), _) => Self::Op(Op::Recursive(function)),
            (Some(&(Meaning::Abbreviation(term) | Meaning::Named(term, _))), _) => Self::Term(term),
            (Some(Meaning::Generic(generic)), _) => Self::Generic(generic.clone()),
            (Some(Meaning::Defined(definition)), _) => Self::Defined(definition.clone()),
            (None, _) if !names.members.plain(name.text()).is_empty() => {
                if names.is_refused(name.symbol) {
                    return Err(use_of_refused(name));
                }
                Self::Members(names.members.plain(name.text()).into())
            }
            (None, Some(op)) if !names.is_refused(name.symbol) => Self::Op(op),
            // To the standard `-1` is a symbol, but clients write it for the number.
            (None, _) if is_negative_number(name.at.text()) => {
                Self::Term(number(name.at, names, terms)?)
            }
            (None, _) => match Operator::plain(name, terms) {
                Some(operator) if !names.is_refused(name.symbol) => Self::Theory(operator),
                _ => return Err(names.unknown(name, "declared")),
            },
        })
    }

    /// The rest of an indexed identifier, after `(_`.
    pub(super) fn indexed(
        cursor: &mut Cursor<'a>,
        names: &Environment,
        terms: &mut Terms,
    ) -> Result<Self> {
        let name = cursor.name()?;
        if let Some(counting) = Counting::read(name, cursor)? {
            return Ok(Self::Counting(Box::new(counting)));
        }
        if let Some(found) = members::indexed(name, cursor, names)? {
            return Ok(Self::Members(found));
        }
        if name.text() != "divisible" {
            return Operator::indexed(name, cursor, terms).map(Self::Theory);
        }
        let at = *cursor;
        let divisor = theories::index(cursor)?;
        if divisor.is_zero() {
            return Err(at.expected("a numeral above 0"));
        }
        cursor.close()?;
        Ok(Self::Divisible(terms.integer(divisor)))
    }
}

/// The standard wants the names of a `let`, and the parameters of a definition, to differ. Z3 does
/// not.
pub(super) fn bound_twice(name: Name) -> Fault {
    name.at.unsupported(format!("binding {} twice", quote(name.text())))
}

/// `term`, which was read `at`, as one of sort `wanted`. An `Int` will do for a `Real`.
pub(crate) fn convert(at: Cursor, term: Term, wanted: Sort, terms: &mut Terms) -> Result<Term> {
    match (terms.sort_of(term), wanted) {
        (found, _) if found == wanted => Ok(term),
        (Sort::INT, Sort::REAL) => Ok(terms.as_real(term)),
        _ if let Some(term) = arrays::coerced(terms, term, wanted) => Ok(term),
        (found, _) => {
            let both = [found, wanted];
            let mixes = both.iter().all(|&sort| foreign::is_array(sort, terms))
                && both.iter().any(|&sort| foreign::has_function(sort, terms));
            let (wanted, found) = (print::sort(terms, wanted), print::sort(terms, found));
            let fault =
                at.wrong(format!("expected sort {}, found {}", quote(&wanted), quote(&found)));
            Err(fault.excused(mixes.then_some(foreign::FUNCTION_AS_ARRAY)))
        }
    }
}

/// What the head of an application that fails is.
#[derive(Clone, Copy)]
pub(super) enum Applied {
    Op(Op),
    /// A term or a defined function, which gives this sort.
    Value(Sort),
    Theory,
}

impl Head<'_> {
    pub(super) fn as_applied(&self, terms: &Terms) -> Applied {
        match self {
            Self::Op(Op::Apply(function) | Op::Recursive(function)) => {
                Applied::Value(terms.signature(*function).result)
            }
            Self::Defined(defined) => Applied::Value(terms.signature(defined.function).result),
            Self::Term(term) => Applied::Value(terms.sort_of(*term)),
            Self::Op(op) => Applied::Op(*op),
            Self::Divisible(_) => Applied::Op(Op::Mod),
            Self::Theory(_)
            | Self::Members(_)
            | Self::Overloaded(..)
            | Self::Generic(_)
            | Self::Map(..)
            | Self::Counting(_) => Applied::Theory,
        }
    }
}

/// The fault of an application whose `head` is `at`.
#[cold]
pub(super) fn misapplied(at: Cursor, head: Applied, error: SortError, terms: &Terms) -> Fault {
    let what = match (head, error) {
        (Applied::Value(sort), SortError::Arity { wanted, found, .. })
            if found > wanted && foreign::gives_array(sort, terms) =>
        {
            Some("an array as a function")
        }
        (Applied::Value(_) | Applied::Theory, _) => foreign::extension(None, error, terms),
        (Applied::Op(op), _) => foreign::extension(Some(op), error, terms),
    };
    blame(at, error, terms).excused(what)
}

/// Points to the argument that is to blame, if one is.
fn blame(at: Cursor, error: SortError, terms: &Terms) -> Fault {
    let mut cursor = at;
    cursor.skip();
    let head = quote(cursor.text_since(at));
    let sort = |sort| format!("sort {}", quote(&print::sort(terms, sort)));
    let (place, wanted, found) = match error {
        SortError::Argument { place, wanted, found } => {
            (place, wanted.map_or("an array".into(), sort), found)
        }
        SortError::NotBits { place, found } => (place, "a bit-vector".into(), found),
        SortError::Kind { place, wanted, found } => (place, wanted.into(), found),
        _ => return theories::refused(at, error),
    };
    (0..place).for_each(|_| cursor.skip());
    cursor.wrong(format!("{head} expects {wanted} here, found {}", sort(found)))
}
