//! The value of each operator's application.

use std::cmp::Ordering;

use dashu_base::RemEuclid;
use dashu_int::{IBig, UBig};

use super::Float;
use crate::smt::theories::floats::signature::Operator::{self, *};
use crate::smt::theories::floats::signature::{Format, Mode};
use crate::smt::{BitVector, Term, Terms, TheoryValue, Value};

pub(crate) fn mode_value(mode: Mode) -> Value {
    Value::Theory(TheoryValue::new(mode as u32, []))
}

pub(crate) fn as_mode(value: &Value) -> Mode {
    Mode::ALL[value.as_theory().map_or(0, TheoryValue::tag) as usize]
}

fn signed(word: &BitVector) -> IBig {
    let sign = IBig::from(word.bit(word.width() - 1)) << word.width() as usize;
    IBig::from(word.number().clone()) - sign
}

/// The value of `term`, whose arguments have these `values`. `None` where the standard leaves it open.
pub(crate) fn evaluate(terms: &Terms, term: Term, values: &[Value]) -> Option<Value> {
    let operator = Operator::of(terms, terms.op(term)).expect("an operator of the theory");
    let format_at = |place: usize| Format::of(terms, terms.arguments(term)[place]);
    let x = |place: usize| Float::from_value(format_at(place).expect("a float"), &values[place]);
    let bits = |place: usize| values[place].as_bits().expect("a bit-vector");
    let (mode, format) = (|| as_mode(&values[0]), || Format::of(terms, term).expect("a float"));
    let truth = |holds: bool| Some(Value::Bool(holds));
    let chain = |test: fn(Ordering) -> bool| {
        truth((1..values.len()).all(|place| x(place - 1).compare(&x(place)).is_some_and(test)))
    };
    let float = match operator {
        Rounding(mode) => return Some(mode_value(mode)),
        Nan => Float::nan(format()),
        Infinity { is_negative } => Float::infinity(format(), is_negative),
        Zero { is_negative } => Float::zero(format(), is_negative),
        Fields => {
            let magnitude = (bits(1).number() << bits(2).width() as usize) + bits(2).number();
            Float::new(format(), bits(0).bit(0), magnitude)
        }
        Abs => x(0).with_sign(false),
        Neg => x(0).negated(),
        Add => x(1).add(&x(2), mode()),
        Sub => x(1).add(&x(2).negated(), mode()),
        Mul => x(1).multiply(&x(2), mode()),
        Div => x(1).divide(&x(2), mode()),
        Fma => x(1).fused(&x(2), &x(3), mode()),
        Sqrt => x(1).square_root(mode()),
        Rem => x(0).remainder(&x(1)),
        RoundToIntegral => x(1).round_to_integral(mode()),
        Min | Max => x(0).extreme(&x(1), operator == Max)?,
        Leq => return chain(Ordering::is_le),
        Lt => return chain(Ordering::is_lt),
        Geq => return chain(Ordering::is_ge),
        Gt => return chain(Ordering::is_gt),
        Eq => return chain(Ordering::is_eq),
        IsNormal => return truth(x(0).is_finite() && !x(0).is_zero() && !x(0).is_subnormal()),
        IsSubnormal => return truth(x(0).is_subnormal()),
        IsZero => return truth(x(0).is_zero()),
        IsInfinite => return truth(x(0).is_infinite()),
        IsNan => return truth(x(0).is_nan()),
        IsNegative => return truth(x(0).is_negative()),
        IsPositive => return truth(!x(0).is_negative() && !x(0).is_nan()),
        ToFp if values.len() == 1 => Float::from_bits(format(), bits(0).number()),
        ToFp if format_at(1).is_some() => x(1).convert(format(), mode()),
        ToFp => Float::from_integer(signed(bits(1)), format(), mode()),
        ToFpUnsigned => Float::from_integer(bits(1).number().clone().into(), format(), mode()),
        ToUbv | ToSbv => {
            let width = terms.width_of(term).expect("a bit-vector");
            let number = x(1).to_integer(mode(), width, operator == ToSbv)?;
            let wrapped: UBig = number.rem_euclid(IBig::ONE << width as usize);
            return Some(Value::Bits(BitVector::wrapping(width, wrapped)));
        }
        ToIeeeBv => return (!x(0).is_nan()).then(|| Value::Bits(x(0).to_bits())),
    };
    Some(float.to_value())
}
