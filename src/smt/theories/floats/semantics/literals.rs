//! The one term that each value has: a mode, `(_ NaN e p)`, or `fp` of three literals.

use super::{Float, evaluate};
use crate::smt::theories::floats::signature::{Format, Operator};
use crate::smt::{Term, Terms, Value};

pub(crate) fn literal(terms: &mut Terms, float: &Float) -> Term {
    if float.is_nan() {
        return Operator::Nan.make_indexed(terms, &float.format().indices(), &[]);
    }
    let fields = float.fields().map(|field| terms.bit_vector(field));
    Operator::Fields.make(terms, &fields)
}

/// The value of `term`, if it is such a literal or that of a bit-vector.
pub(crate) fn literal_value(terms: &Terms, term: Term) -> Option<Value> {
    let bits = |&word: &Term| terms.bits_of(word).cloned().map(Value::Bits);
    match Operator::of(terms, terms.op(term)) {
        Some(Operator::Rounding(_) | Operator::Nan) => evaluate(terms, term, &[]),
        Some(Operator::Fields) => {
            let fields: Vec<Value> =
                terms.arguments(term).iter().map(bits).collect::<Option<_>>()?;
            let format = Format::of(terms, term)?;
            evaluate(terms, term, &fields).filter(|it| !Float::from_value(format, it).is_nan())
        }
        _ => bits(&term),
    }
}

/// The same, if it is a float.
pub(crate) fn literal_float(terms: &Terms, term: Term) -> Option<Float> {
    Some(Float::from_value(Format::of(terms, term)?, &literal_value(terms, term)?))
}
