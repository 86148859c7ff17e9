//! The evaluator against Rust's `f32` and `f64`. Their arithmetic rounds to the nearest even value,
//! and they round to an integer in each of the five ways.

use super::{edgy_bits, edgy_float, format, is_long};
use crate::scheme::Random;
use crate::smt::BitVector;
use crate::smt::theories::floats::semantics::Float;
use crate::smt::theories::floats::signature::Mode::{self, NearestEven, TowardZero};

fn single(x: f32) -> Float {
    Float::from_bits(format(8, 24), &x.to_bits().into())
}

fn double(x: f64) -> Float {
    Float::from_bits(format(11, 53), &x.to_bits().into())
}

macro_rules! agrees_with {
    ($native:ty, $lift:ident) => {{
        let (mut random, format) = (Random::new(2), $lift(0.0).format());
        for _ in 0..if is_long() { 1_000_000 } else { 10_000 } {
            let [x, y, z] = [(); 3].map(|()| edgy_float(&mut random, format));
            let [a, b, c] =
                [&x, &y, &z].map(|it| <$native>::from_bits(it.to_bits().to_u128().unwrap() as _));
            let check = |name: &str, found: Float, expected: Float| {
                assert_eq!(found, expected, "{name} at {a:e} {b:e} {c:e}")
            };
            check("sum", x.add(&y, NearestEven), $lift(a + b));
            check("difference", x.add(&y.negated(), NearestEven), $lift(a - b));
            check("product", x.multiply(&y, NearestEven), $lift(a * b));
            check("quotient", x.divide(&y, NearestEven), $lift(a / b));
            check("fused", x.fused(&y, &z, NearestEven), $lift(a.mul_add(b, c)));
            check("error", x.fused(&y, &$lift(-a * b), NearestEven), $lift(a.mul_add(b, -a * b)));
            check("root", x.square_root(NearestEven), $lift(a.sqrt()));
            check("single", x.convert(single(0.0).format(), NearestEven), single(a as f32));
            check("double", x.convert(double(0.0).format(), NearestEven), double(a as f64));
            let integers = [a.round_ties_even(), a.round(), a.ceil(), a.floor(), a.trunc()];
            for (mode, integer) in Mode::ALL.into_iter().zip(integers) {
                check("integral", x.round_to_integral(mode), $lift(integer));
                let fits = integer.is_finite() && i64::try_from(integer as i128).is_ok();
                assert_eq!(
                    x.to_integer(mode, 64, true),
                    fits.then(|| (integer as i64).into()),
                    "{a:e}"
                );
            }

            // `%` is exact, and truncates the quotient. Each step here is exact too.
            let (size, mut rest) = (b.abs(), a.abs() % (2.0 * b.abs()));
            if rest > size - rest {
                rest -= size;
                rest -= if rest >= size - rest { size } else { 0.0 };
            }
            check(
                "remainder",
                x.remainder(&y),
                $lift(if a.is_sign_negative() { -rest } else { rest }),
            );

            let word = BitVector::from_bits(edgy_bits(&mut random, 64)).to_u128().unwrap() as i64;
            check(
                "integer",
                Float::from_integer(word.into(), format, NearestEven),
                $lift(word as $native),
            );
            if a.is_finite() && a != 0.0 {
                check("real", Float::from_real(&x.to_real(), format, TowardZero), x.clone());
            }
            assert_eq!(x.compare(&y), a.partial_cmp(&b));
            assert_eq!(
                [x.is_subnormal(), x.is_infinite(), x.is_nan()],
                [a.is_subnormal(), a.is_infinite(), a.is_nan()]
            );
        }
    }};
}

#[test]
fn the_evaluator_agrees_with_f32() {
    agrees_with!(f32, single);
}

#[test]
fn the_evaluator_agrees_with_f64() {
    agrees_with!(f64, double);
}
