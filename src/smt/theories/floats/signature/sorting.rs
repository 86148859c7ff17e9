//! The sort of each operator's value.

use super::Operator::{self, *};
use super::{Format, ROUNDING_MODE};
use crate::smt::{BitVector, Identifier, Sort, SortError, SortKind, Term, Terms};

/// The format of the argument at `place`.
pub(crate) fn float_at(
    terms: &Terms,
    arguments: &[Term],
    place: usize,
) -> Result<Format, SortError> {
    let found = terms.sort_of(arguments[place]);
    Format::of(terms, arguments[place]).ok_or(SortError::Kind { place, wanted: "a float", found })
}

fn width_at(terms: &Terms, arguments: &[Term], place: usize) -> Result<u64, SortError> {
    let found = terms.sort_of(arguments[place]);
    terms.width_of(arguments[place]).map(u64::from).ok_or(SortError::NotBits { place, found })
}

fn bits(terms: &mut Terms, width: u64) -> Result<Sort, SortError> {
    match width {
        0 => Err(SortError::Index { place: 0, wanted: "a width above 0" }),
        _ if BitVector::is_width(width) => Ok(terms.sort(SortKind::BitVector(width as u32))),
        _ => Err(SortError::Width(width)),
    }
}

/// The sort of `operator`, which has this `identifier`, applied to `arguments`.
pub(crate) fn result_sort(
    terms: &mut Terms,
    (operator, identifier): (Operator, &Identifier),
    arguments: &[Term],
) -> Result<Sort, SortError> {
    let (modes, operands, or_more) = match operator {
        Rounding(_) | Nan | Infinity { .. } | Zero { .. } => (0, 0, false),
        Fields => (0, 3, false),
        Add | Sub | Mul | Div => (1, 2, false),
        Fma => (1, 3, false),
        ToFp if arguments.len() == 1 => (0, 1, false),
        Sqrt | RoundToIntegral | ToFp | ToFpUnsigned | ToUbv | ToSbv => (1, 1, false),
        Rem | Min | Max => (0, 2, false),
        Leq | Lt | Geq | Gt | Eq => (0, 2, true),
        _ => (0, 1, false),
    };
    let (wanted, found) = (modes + operands, arguments.len());
    if found < wanted || found > wanted && !or_more {
        return Err(SortError::Arity { wanted, or_more, found });
    }
    if modes > 0 {
        let mode = terms.sort_named(ROUNDING_MODE, &[])?;
        terms.check_arguments(&arguments[..1], &[mode])?;
    }
    let indices = identifier.indices();
    match operator {
        Rounding(_) => terms.sort_named(ROUNDING_MODE, &[]),
        Fields => of_fields(terms, arguments)?.sort(terms),
        Nan | Infinity { .. } | Zero { .. } | ToFp | ToFpUnsigned => {
            let format = Format::new(indices[0].into(), indices[1].into())?;
            check_source(terms, (operator, format), arguments)?;
            format.sort(terms)
        }
        _ => {
            let (format, sort) =
                (float_at(terms, arguments, modes)?, terms.sort_of(arguments[modes]));
            let mut parameters = vec![sort; found];
            parameters[..modes].fill(terms.sort_of(arguments[0]));
            terms.check_arguments(arguments, &parameters)?;
            if operator.is_partial() && identifier.overload() != format.indices() {
                let wanted = "a float of the format that the operator was made for";
                return Err(SortError::Kind { place: modes, wanted, found: sort });
            }
            match operator {
                ToUbv | ToSbv => bits(terms, indices[0].into()),
                ToIeeeBv => bits(terms, format.width() as u64),
                Leq | Lt | Geq | Gt | Eq | IsNormal | IsSubnormal | IsZero => Ok(Sort::BOOL),
                IsInfinite | IsNan | IsNegative | IsPositive => Ok(Sort::BOOL),
                _ => Ok(sort),
            }
        }
    }
}

fn of_fields(terms: &Terms, arguments: &[Term]) -> Result<Format, SortError> {
    let wrong = |place, wanted| {
        Err(SortError::Kind { place, wanted, found: terms.sort_of(arguments[place]) })
    };
    let width = |place| width_at(terms, arguments, place);
    match (width(0)?, width(1)?, width(2)?) {
        (2.., ..) => wrong(0, "a single bit"),
        (_, 1, _) => wrong(1, "at least 2 bits"),
        (_, exponent, fraction) => Format::new(exponent, fraction + 1),
    }
}

/// Checks what `operator` converts to `format`, if anything.
fn check_source(
    terms: &mut Terms,
    (operator, format): (Operator, Format),
    arguments: &[Term],
) -> Result<(), SortError> {
    match (operator, arguments) {
        (ToFp, [_]) => {
            let word = bits(terms, format.width() as u64)?;
            terms.check_arguments(arguments, &[word])
        }
        (ToFp, &[_, x]) if Format::of(terms, x).is_none() && terms.width_of(x).is_none() => {
            let wanted = "a float, a bit-vector or a number";
            Err(SortError::Kind { place: 1, wanted, found: terms.sort_of(x) })
        }
        (ToFpUnsigned, _) => width_at(terms, arguments, 1).map(drop),
        _ => Ok(()),
    }
}
