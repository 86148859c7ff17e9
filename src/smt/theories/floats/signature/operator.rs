//! The operators, and their names in SMT-LIB.

use super::Mode;
use crate::smt::{Op, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Rounding(Mode),
    Nan,
    Infinity {
        is_negative: bool,
    },
    Zero {
        is_negative: bool,
    },
    /// `fp`, of a sign, an exponent and a significand.
    Fields,
    Abs,
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Fma,
    Sqrt,
    Rem,
    RoundToIntegral,
    Min,
    Max,
    Leq,
    Lt,
    Geq,
    Gt,
    Eq,
    IsNormal,
    IsSubnormal,
    IsZero,
    IsInfinite,
    IsNan,
    IsNegative,
    IsPositive,
    /// Of the bits of a float; or of a mode, and a float or a signed bit-vector.
    ToFp,
    ToFpUnsigned,
    ToUbv,
    ToSbv,
    /// The bits of a float. At NaN they can be any here; the reader makes them those of a NaN.
    ToIeeeBv,
}

use Operator::*;

const NAMED: [(Operator, &str); 35] = [
    (Nan, "NaN"),
    (Infinity { is_negative: false }, "+oo"),
    (Infinity { is_negative: true }, "-oo"),
    (Zero { is_negative: false }, "+zero"),
    (Zero { is_negative: true }, "-zero"),
    (Fields, "fp"),
    (Abs, "fp.abs"),
    (Neg, "fp.neg"),
    (Add, "fp.add"),
    (Sub, "fp.sub"),
    (Mul, "fp.mul"),
    (Div, "fp.div"),
    (Fma, "fp.fma"),
    (Sqrt, "fp.sqrt"),
    (Rem, "fp.rem"),
    (RoundToIntegral, "fp.roundToIntegral"),
    (Min, "fp.min"),
    (Max, "fp.max"),
    (Leq, "fp.leq"),
    (Lt, "fp.lt"),
    (Geq, "fp.geq"),
    (Gt, "fp.gt"),
    (Eq, "fp.eq"),
    (IsNormal, "fp.isNormal"),
    (IsSubnormal, "fp.isSubnormal"),
    (IsZero, "fp.isZero"),
    (IsInfinite, "fp.isInfinite"),
    (IsNan, "fp.isNaN"),
    (IsNegative, "fp.isNegative"),
    (IsPositive, "fp.isPositive"),
    (ToFp, "to_fp"),
    (ToFpUnsigned, "to_fp_unsigned"),
    (ToUbv, "fp.to_ubv"),
    (ToSbv, "fp.to_sbv"),
    (ToIeeeBv, "fp.to_ieee_bv"),
];

impl Operator {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let mode = || Mode::ALL.into_iter().find(|it| it.names().contains(&name)).map(Rounding);
        let of_z3 = || (name == "to_ieee_bv").then_some(ToIeeeBv);
        NAMED.iter().find(|it| it.1 == name).map(|it| it.0).or_else(mode).or_else(of_z3)
    }

    /// The one that `op` is. `to_fp` from a real is another theory's, and so is none.
    pub(crate) fn of(terms: &Terms, op: Op) -> Option<Self> {
        let operator = Self::named(terms.identifier(op).filter(|it| !it.is_declared())?.name())?;
        let owner = || terms.theory_with_operator(Fields.name()).map(|it| it.0);
        (operator != ToFp || terms.theory_of_op(op) == owner()).then_some(operator)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Rounding(mode) => mode.names()[0],
            _ => NAMED.iter().find(|it| it.0 == self).expect("each operator has a name").1,
        }
    }

    pub(crate) fn index_count(self) -> usize {
        match self {
            Nan | Infinity { .. } | Zero { .. } | ToFp | ToFpUnsigned => 2,
            ToUbv | ToSbv => 1,
            _ => 0,
        }
    }

    /// Does the standard leave it open at some arguments?
    pub(crate) fn is_partial(self) -> bool {
        matches!(self, Min | Max | ToUbv | ToSbv | ToIeeeBv)
    }

    /// Its application to `arguments` that are known to fit. It has no index.
    pub(crate) fn make(self, terms: &mut Terms, arguments: &[Term]) -> Term {
        self.make_indexed(terms, &[], arguments)
    }

    pub(crate) fn make_indexed(
        self,
        terms: &mut Terms,
        indices: &[u32],
        arguments: &[Term],
    ) -> Term {
        terms.apply_named(self.name(), indices, arguments).expect("the arguments fit")
    }
}
