//! Between values and the words that stand for them.

use crate::smt::theories::floats::circuits::MODE_WIDTH;
use crate::smt::theories::floats::semantics::{Float, as_mode, mode_value};
use crate::smt::theories::floats::signature::{Format, Mode};
use crate::smt::{BitVector, Value};

/// The word of `value`, which has this `format` if it is a float.
pub(crate) fn to_bits(format: Option<Format>, value: &Value) -> BitVector {
    match (format, value) {
        (Some(format), _) => Float::from_value(format, value).to_bits(),
        (None, Value::Bits(bits)) => bits.clone(),
        (None, &Value::Bool(holds)) => BitVector::new(1, holds.into()),
        (None, mode) => BitVector::new(MODE_WIDTH as u32, as_mode(mode) as u128),
    }
}

/// The float of this `format` whose word is `bits`; with none, the rounding mode.
pub(crate) fn from_bits(format: Option<Format>, bits: &BitVector) -> Value {
    match format {
        Some(format) => Float::from_bits(format, bits.number()).to_value(),
        None => mode_value(Mode::ALL[bits.to_u128().expect("a mode has three bits") as usize]),
    }
}
