//! Each operator in machine arithmetic, for widths up to 128.

use global_search::smt::{BitOp, BitVector, Value};

use BitOp::*;

pub(crate) const ARITHMETIC: [BitOp; 17] =
    [And, Or, Xor, Nand, Nor, Xnor, Add, Sub, Mul, Udiv, Urem, Sdiv, Srem, Smod, Shl, Lshr, Ashr];
pub(crate) const PREDICATES: [BitOp; 15] =
    [Ult, Ule, Ugt, Uge, Slt, Sle, Sgt, Sge, Uaddo, Saddo, Usubo, Ssubo, Umulo, Smulo, Sdivo];

pub(crate) fn mask(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

fn signed(width: u32, x: u128) -> i128 {
    ((x << (128 - width)) as i128) >> (128 - width)
}

/// The vector of `parts`, each a width and a number, least significant first.
fn joined(parts: &[(u32, u128)]) -> Value {
    let bits = parts.iter().flat_map(|&(width, x)| (0..width).map(move |i| x >> i & 1 == 1));
    Value::Bits(BitVector::from_bits(bits))
}

pub(crate) fn unary(op: BitOp, width: u32, x: u128) -> Value {
    let rotated = |by: u32| joined(&[(width - by, x >> by), (by, x)]);
    match op {
        Not => joined(&[(width, !x)]),
        Neg => joined(&[(width, x.wrapping_neg())]),
        Nego => Value::Bool(x == 1 << (width - 1)),
        Extract(high, low) => joined(&[(high - low + 1, x >> low)]),
        Repeat(count) => joined(&vec![(width, x); count as usize]),
        ZeroExtend(count) => joined(&[(width, x), (count, 0)]),
        SignExtend(count) => joined(&[(width, x), (count, (signed(width, x) >> 127) as u128)]),
        RotateLeft(count) => rotated((width - count % width) % width),
        RotateRight(count) => rotated(count % width),
        _ => unreachable!("{op}"),
    }
}

pub(crate) fn binary(op: BitOp, width: u32, x: u128, y: u128) -> Value {
    let (s, t, distance) = (signed(width, x), signed(width, y), y.min(128) as u32);
    let number = match op {
        Concat => return joined(&[(width, y), (width, x)]),
        Comp => return joined(&[(1, (x == y).into())]),
        And => x & y,
        Or => x | y,
        Xor => x ^ y,
        Nand => !(x & y),
        Nor => !(x | y),
        Xnor => !(x ^ y),
        Add => x.wrapping_add(y),
        Sub => x.wrapping_sub(y),
        Mul => x.wrapping_mul(y),
        Udiv => x.checked_div(y).unwrap_or(u128::MAX),
        Urem => x.checked_rem(y).unwrap_or(x),
        Sdiv if t == 0 => (if s < 0 { 1 } else { -1_i128 }) as u128,
        Srem | Smod if t == 0 => x,
        Sdiv => s.wrapping_div(t) as u128,
        Srem => s.wrapping_rem(t) as u128,
        Smod => match s.wrapping_rem_euclid(t) {
            rest if t < 0 && rest != 0 => (rest + t) as u128,
            rest => rest as u128,
        },
        Shl => x.checked_shl(distance).unwrap_or(0),
        Lshr => x.checked_shr(distance).unwrap_or(0),
        Ashr => (s >> distance.min(127)) as u128,
        _ => return Value::Bool(holds(op, width, x, y)),
    };
    joined(&[(width, number)])
}

fn holds(op: BitOp, width: u32, x: u128, y: u128) -> bool {
    let (s, t) = (signed(width, x), signed(width, y));
    let is_out = |exact: Option<u128>| exact.is_none_or(|it| it > mask(width));
    let is_out_signed =
        |exact: Option<i128>| exact.is_none_or(|it| signed(width, it as u128) != it);
    match op {
        Ult => x < y,
        Ule => x <= y,
        Ugt => x > y,
        Uge => x >= y,
        Slt => s < t,
        Sle => s <= t,
        Sgt => s > t,
        Sge => s >= t,
        Uaddo => is_out(x.checked_add(y)),
        Usubo => is_out(x.checked_sub(y)),
        Umulo => is_out(x.checked_mul(y)),
        Saddo => is_out_signed(s.checked_add(t)),
        Ssubo => is_out_signed(s.checked_sub(t)),
        Smulo => is_out_signed(s.checked_mul(t)),
        Sdivo => t != 0 && is_out_signed(s.checked_div(t)),
        _ => unreachable!("{op}"),
    }
}
