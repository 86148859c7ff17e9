//! What floats mean. This shares no code with the circuits.
//!
//! | part | has |
//! |---|---|
//! | `float` | a value |
//! | `dyadic` | exact arithmetic, and rounding |
//! | `arithmetic` | the operations of IEEE 754 |
//! | `evaluate`, `partial` | the operators of SMT-LIB, and where they are specified |
//! | `literals`, `syntax` | values as terms, and terms from text |
//! | `reals` | the conversions to and from reals |

mod arithmetic;
mod dyadic;
mod evaluate;
mod float;
mod literals;
mod partial;
mod reals;
mod syntax;

pub(super) use evaluate::{as_mode, evaluate, mode_value};
pub(super) use float::Float;
pub(super) use literals::{literal, literal_float, literal_value};
pub(super) use partial::finite;
pub(crate) use reals::RealConversions;
pub(super) use reals::{EXPONENT_LIMIT, TOO_WIDE, is_real_conversion};

use super::signature::{self, FLOATING_POINT, Format, Mode, Operator, ROUNDING_MODE};
use crate::smt::{Op, Rational, Semantics, Sort, SortError, SortKind, Term, Terms, Value};

/// The theory of floating point, without its conversions to and from reals.
///
/// No logic reserves its names, since scripts in `ALL` do call their constants `fp`.
pub(crate) struct Floats;

impl Semantics for Floats {
    fn sort_indices(&self, name: &str) -> Option<usize> {
        match name {
            FLOATING_POINT => Some(2),
            ROUNDING_MODE => Some(0),
            _ => Format::named(name).map(|_| 0),
        }
    }

    fn operator_indices(&self, name: &str) -> Option<usize> {
        Operator::named(name).map(Operator::index_count)
    }

    fn result_sort(
        &self,
        terms: &mut Terms,
        op: Op,
        arguments: &[Term],
    ) -> Result<Sort, SortError> {
        let known = Operator::of(terms, op).zip(terms.identifier(op).cloned());
        let (operator, identifier) = known.ok_or(SortError::Unknown)?;
        signature::result_sort(terms, (operator, &identifier), arguments)
    }

    fn evaluate(&self, terms: &Terms, term: Term, arguments: &[Value]) -> Value {
        evaluate(terms, term, arguments)
            .unwrap_or_else(|| Value::default_of(terms, terms.sort_of(term)))
    }

    fn is_specified(&self, terms: &Terms, term: Term, arguments: &[Value]) -> bool {
        !self.is_partial(terms, terms.op(term)) || evaluate(terms, term, arguments).is_some()
    }

    fn is_partial(&self, terms: &Terms, op: Op) -> bool {
        Operator::of(terms, op).is_some_and(Operator::is_partial)
    }

    fn specified_where(&self, terms: &mut Terms, term: Term) -> Option<Term> {
        partial::domain(terms, term)
    }

    fn count(&self, sort: &SortKind) -> Option<u64> {
        let Some(format) = Format::of_kind(sort) else { return Some(Mode::ALL.len() as u64) };
        // Of the words whose exponent is all ones, two are infinities and the rest are one NaN.
        Some(1_u64.checked_shl(format.width() as u32)? - (1 << format.precision) + 3)
    }

    fn nth(&self, sort: &SortKind, number: u32) -> Value {
        match Format::of_kind(sort) {
            Some(format) => Float::new(format, number % 2 == 1, (number / 2).into()).to_value(),
            None => mode_value(Mode::ALL[number as usize]),
        }
    }

    fn term_of(&self, terms: &mut Terms, value: &Value, sort: Sort) -> Option<Term> {
        Some(match Format::of_kind(terms.kind(sort)) {
            Some(format) => literal(terms, &Float::from_value(format, value)),
            None => Operator::Rounding(as_mode(value)).make(terms, &[]),
        })
    }

    fn is_literal(&self, terms: &Terms, term: Term) -> bool {
        literal_value(terms, term).is_some()
    }

    fn display(&self, value: &Value, sort: &SortKind) -> Option<String> {
        Some(match Format::of_kind(sort) {
            Some(format) => Float::from_value(format, value).to_string(),
            None => as_mode(value).names()[1].into(),
        })
    }

    fn read_sort(
        &self,
        terms: &mut Terms,
        name: &str,
        indices: &[Rational],
    ) -> Result<Option<Sort>, SortError> {
        match name {
            FLOATING_POINT => Format::read(indices).map(|_| None),
            _ => Format::named(name).map(|format| format.sort(terms)).transpose(),
        }
    }

    fn read_term(
        &self,
        terms: &mut Terms,
        name: &str,
        indices: &[Rational],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        syntax::application(terms, name, indices, arguments)
    }
}
