//! The circuit of each core operator. Read [`Builder::apply`] first, and then `rounding`.
//!
//! A float is the word that IEEE 754 stores, with the least significant bit first. Any word of a NaN
//! stands for the one NaN. A rounding mode is its number, in three bits.
//!
//! | part | has |
//! |---|---|
//! | `words` | small helpers on words of wires |
//! | `packing` | the fields and the class of a float, and its value as a [`Number`] |
//! | `rounding` | from a [`Number`] back to a float |
//! | `relations` | comparisons, `fp.min` and `fp.max` |
//! | `sums`, `quotients` | the arithmetic |
//! | `conversions` | between formats, and to and from integers |
//!
//! [`Number`]: packing::Number

mod conversions;
mod packing;
mod quotients;
mod relations;
mod rounding;
mod sums;
mod words;

use super::signature::Operator::{self, *};
use super::signature::{Format, is_mode};
use crate::smt::term::Work;
use crate::smt::theories::circuit::{Circuit, Wire};
use crate::smt::{Op, Term, Terms};

pub(super) const MODE_WIDTH: usize = 3;

type Word = Vec<Wire>;

/// Adds gates to a circuit. Once the work is exhausted, only the width of a result is right.
pub(super) struct Builder<'a> {
    pub(super) gates: &'a mut Circuit,
    pub(super) work: &'a Work,
}

/// What an operator gives.
pub(super) struct Output {
    /// A predicate gives one wire.
    pub(super) word: Word,
    /// That the standard leaves the value open. `fp.min` and `fp.max` then give one of the zeros.
    pub(super) is_open: Wire,
}

impl From<Word> for Output {
    fn from(word: Word) -> Self {
        Self { word, is_open: Wire::FALSE }
    }
}

impl Builder<'_> {
    /// The circuit of `term`, whose arguments have these `words`. It is an equation, or applies a core
    /// operator to some arguments.
    pub(super) fn apply(&mut self, terms: &Terms, term: Term, words: &[&[Wire]]) -> Output {
        let arguments = terms.arguments(term);
        let floats = arguments.iter().zip(words);
        let xs: Vec<_> = floats
            .filter_map(|(&it, word)| Some(self.unpack(Format::of(terms, it)?, word)))
            .collect();
        let (mode, format) = (words[0], || Format::of(terms, term).expect("a float"));
        let Some(operator) = Operator::of(terms, terms.op(term)) else {
            debug_assert_eq!(terms.op(term), Op::Eq);
            return Output::from(vec![match is_mode(terms, arguments[0]) {
                true => self.gates.equal(words[0], words[1]),
                false => self.is_same(&xs[0], &xs[1]),
            }]);
        };
        Output::from(match (operator, &xs[..]) {
            (Fields, _) => [words[2], words[1], words[0]].concat(),
            (Abs, [x]) => x.with_sign(Wire::FALSE),
            (Neg, [x]) => x.with_sign(!x.sign),
            (Add, [x, y]) => self.add(mode, x, y),
            (Mul, [x, y]) => self.multiply(mode, x, y),
            (Fma, [x, y, z]) => self.fused(mode, [x, y], z),
            (Div, [x, y]) => self.divide(mode, x, y),
            (Sqrt, [x]) => self.square_root(mode, x),
            (Rem, [x, y]) => self.remainder(x, y),
            (RoundToIntegral, [x]) => self.round_to_integral(mode, x),
            (Min | Max, [x, y]) => return self.extreme(x, y, operator == Max),
            (Leq, [x, y]) => vec![self.is_at_most(x, y)],
            (Lt, [x, y]) => vec![self.is_less(x, y)],
            (Eq, [x, y]) => vec![self.is_equal(x, y)],
            (IsNormal, [x]) => vec![self.gates.all(&[x.hidden, !x.is_special])],
            (IsSubnormal, [x]) => vec![self.gates.and(!x.hidden, !x.is_zero)],
            (IsZero, [x]) => vec![x.is_zero],
            (IsInfinite, [x]) => vec![x.is_infinite],
            (IsNan, [x]) => vec![x.is_nan],
            (IsNegative, [x]) => vec![self.gates.and(x.sign, !x.is_nan)],
            (IsPositive, [x]) => vec![self.gates.and(!x.sign, !x.is_nan)],
            (ToFp, [x]) => self.convert(mode, x, format()),
            (ToFp, _) if words.len() == 1 => words[0].to_vec(),
            (ToFp | ToFpUnsigned, _) => {
                self.round_integer(mode, words[1], operator == ToFp, format())
            }
            (ToUbv | ToSbv, [x]) => {
                let width = terms.width_of(term).expect("a bit-vector") as usize;
                return self.integer_of(mode, x, width, operator == ToSbv);
            }
            (ToIeeeBv, [x]) => return Output { word: words[0].to_vec(), is_open: x.is_nan },
            _ => unreachable!("{} is not in the core", operator.name()),
        })
    }
}
