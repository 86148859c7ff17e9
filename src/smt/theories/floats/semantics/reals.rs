//! What the conversions between floats and reals mean.

use super::{Float, as_mode, finite, syntax};
use crate::smt::theories::floats::signature::{Format, Operator, ROUNDING_MODE, float_at};
use crate::smt::{Op, Rational, Semantics, Sort, SortError, Term, Terms, Value};

const TO_REAL: &str = "fp.to_real";

/// With a wider exponent, a float as a fraction can have too many digits to calculate with.
pub(crate) const EXPONENT_LIMIT: usize = 16;
pub(crate) const TOO_WIDE: &str =
    "a conversion between reals and floats whose exponent has more than 16 bits";

/// The theory of `fp.to_real`, and of `to_fp` from a real.
pub(crate) struct RealConversions;

/// Is `op` one of the two?
pub(crate) fn is_real_conversion(terms: &Terms, op: Op) -> bool {
    let owner = || terms.theory_with_operator(TO_REAL).map(|it| it.0);
    terms.identifier(op).is_some_and(|it| !it.is_declared()) && terms.theory_of_op(op) == owner()
}

/// `to_fp` with these `indices`, of a mode and a number.
pub(super) fn rounded(
    terms: &mut Terms,
    indices: &[Rational],
    [mode, x]: [Term; 2],
) -> Result<Term, SortError> {
    let (theory, _) = terms.theory_with_operator(TO_REAL).ok_or(SortError::Unknown)?;
    let x = if terms.sort_of(x) == Sort::INT { terms.as_real(x) } else { x };
    terms.read_term(theory, Operator::ToFp.name(), indices, &[mode, x])
}

/// The argument of `term` as a float, if it applies `fp.to_real` to this one value.
fn operand(terms: &Terms, term: Term, arguments: &[Value]) -> Option<Float> {
    let [value] = arguments else { return None };
    Some(Float::from_value(Format::of(terms, terms.arguments(term)[0])?, value))
}

impl Semantics for RealConversions {
    fn sort_indices(&self, _: &str) -> Option<usize> {
        None
    }

    fn operator_indices(&self, name: &str) -> Option<usize> {
        (name == TO_REAL).then_some(0)
    }

    fn result_sort(
        &self,
        terms: &mut Terms,
        op: Op,
        arguments: &[Term],
    ) -> Result<Sort, SortError> {
        let identifier = terms.identifier(op).ok_or(SortError::Unknown)?;
        if let &[exponent, precision] = identifier.indices() {
            let mode = terms.sort_named(ROUNDING_MODE, &[])?;
            terms.check_arguments(arguments, &[mode, Sort::REAL])?;
            return Format::new(exponent.into(), precision.into())?.sort(terms);
        } else if arguments.len() != 1 {
            return Err(SortError::Arity { wanted: 1, or_more: false, found: arguments.len() });
        }
        match float_at(terms, arguments, 0)? {
            format if format.exponent > EXPONENT_LIMIT => Err(SortError::Unsupported(TOO_WIDE)),
            format if format.indices() == identifier.overload() => Ok(Sort::REAL),
            _ => {
                let wanted = "a float of the format that the operator was made for";
                Err(SortError::Kind { place: 0, wanted, found: terms.sort_of(arguments[0]) })
            }
        }
    }

    fn evaluate(&self, terms: &Terms, term: Term, arguments: &[Value]) -> Value {
        match (Format::of(terms, term), arguments) {
            (Some(format), [mode, Value::Number(real)]) => {
                Float::from_real(real, format, as_mode(mode)).to_value()
            }
            _ => Value::Number(operand(terms, term, arguments).expect("a float").to_real()),
        }
    }

    fn is_specified(&self, terms: &Terms, term: Term, arguments: &[Value]) -> bool {
        operand(terms, term, arguments).is_none_or(|it| it.is_finite())
    }

    fn specified_where(&self, terms: &mut Terms, term: Term) -> Option<Term> {
        let &[x] = terms.arguments(term) else { return None };
        Some(finite(terms, x))
    }

    fn read_term(
        &self,
        terms: &mut Terms,
        name: &str,
        indices: &[Rational],
        arguments: &[Term],
    ) -> Result<Option<Term>, SortError> {
        (name == TO_REAL).then(|| syntax::partial(terms, (name, indices), arguments)).transpose()
    }
}
