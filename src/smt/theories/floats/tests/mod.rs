//! The circuits against the evaluator, and the evaluator against the hardware.
//!
//! With `GSOLVE_FLOATS_LONG` set, the tests take more formats and more inputs.

mod circuits;
mod domains;
mod hardware;

use super::semantics::Float;
use super::signature::Format;
use crate::scheme::Random;
use crate::smt::BitVector;

fn is_long() -> bool {
    std::env::var_os("GSOLVE_FLOATS_LONG").is_some()
}

fn format(exponent: usize, precision: usize) -> Format {
    Format { exponent, precision }
}

/// Bits that are random, or all alike but for a few at either end.
fn edgy_bits(random: &mut Random, width: usize) -> Vec<bool> {
    let (fill, cut) = (random.below(2) == 1, random.below(width + 1));
    let free = [0..0, 0..2, width.saturating_sub(2)..width, 0..cut, cut..width, 0..width];
    let free = &free[random.below(free.len())];
    (0..width)
        .map(|place| if free.contains(&place) { random.below(2) == 1 } else { fill })
        .collect()
}

/// A float that is often special, tiny, huge, or near 1, so that sums cancel and results tie.
fn edgy_float(random: &mut Random, format: Format) -> Float {
    let mut field = edgy_bits(random, format.exponent);
    if random.below(2) == 0 {
        let near = (1_u64 << (format.exponent - 1)) + random.below(2 * format.precision) as u64;
        let near = near.saturating_sub(format.precision as u64);
        field = (0..format.exponent).map(|place| near >> place & 1 == 1).collect();
    }
    let bits = [edgy_bits(random, format.precision - 1), field, edgy_bits(random, 1)].concat();
    Float::from_bits(format, BitVector::from_bits(bits).number())
}
