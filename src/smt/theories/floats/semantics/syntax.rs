//! From an operator as it was written to its term.

use super::{Float, reals};
use crate::smt::theories::floats::signature::Format;
use crate::smt::theories::floats::signature::Operator::{self, *};
use crate::smt::{Op, Rational, SortError, Term, Terms};

/// The application of `name`, unless it is the plain operator of that name and these `indices`.
pub(super) fn application(
    terms: &mut Terms,
    name: &str,
    indices: &[Rational],
    arguments: &[Term],
) -> Result<Option<Term>, SortError> {
    let operator = Operator::named(name).ok_or(SortError::Unknown)?;
    if operator.index_count() == 2 {
        Format::read(indices)?;
    }
    let is_number = |x: Term| terms.sort_of(x).is_numeric();
    let term = match (operator, arguments) {
        _ if name != operator.name() => terms.apply_named(operator.name(), &[], arguments)?,
        (ToFp, &[mode, x]) if is_number(x) => reals::rounded(terms, indices, [mode, x])?,
        (ToFp, &[_, x, y]) if is_number(x) && is_number(y) => {
            return Err(SortError::Unsupported("`to_fp` of a significand and an exponent"));
        }
        (ToIeeeBv, _) => {
            let word = partial(terms, (name, indices), arguments)?;
            with_bits_of_a_nan(terms, arguments[0], word)
        }
        _ if operator.is_partial() => partial(terms, (name, indices), arguments)?,
        _ => return Ok(None),
    };
    Ok(Some(term))
}

/// An application of an operator that is another one for each format of its last argument.
pub(super) fn partial(
    terms: &mut Terms,
    written: (&str, &[Rational]),
    arguments: &[Term],
) -> Result<Term, SortError> {
    let (theory, _) = terms.theory_with_operator(written.0).ok_or(SortError::Unknown)?;
    let format = arguments.last().and_then(|&x| Format::of(terms, x));
    let op = terms.overloaded(theory, written, &format.map_or([0; 2], Format::indices))?;
    terms.apply(op, arguments)
}

/// In Z3 the bits of NaN are those of some NaN. So `word`, the bits of `x`, counts only if it reads back.
fn with_bits_of_a_nan(terms: &mut Terms, x: Term, word: Term) -> Term {
    let format = Format::of(terms, x).expect("its sort has been checked");
    let read = ToFp.make_indexed(terms, &format.indices(), &[word]);
    let [is_nan, reads_as_nan] = [x, read].map(|it| IsNan.make(terms, &[it]));
    let reads_back = terms.make(Op::Implies, &[is_nan, reads_as_nan]);
    let usual = terms.bit_vector(Float::nan(format).to_bits());
    terms.make(Op::Ite, &[reads_back, word, usual])
}
