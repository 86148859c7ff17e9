//! The operators on bit-vectors, and their names in SMT-LIB.

use std::fmt;

/// An operator on bit-vectors. `Concat`, `And`, `Or`, `Xor`, `Xnor`, `Add`, `Sub` and `Mul` take
/// two or more arguments, and group to the left. It displays as in SMT-LIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BitOp {
    /// `(_ extract high low)`: the bits from the first place down to the second.
    Extract(u32, u32),
    /// `(_ repeat n)`.
    Repeat(u32),
    /// `(_ zero_extend n)`.
    ZeroExtend(u32),
    /// `(_ sign_extend n)`.
    SignExtend(u32),
    /// `(_ rotate_left n)`.
    RotateLeft(u32),
    /// `(_ rotate_right n)`.
    RotateRight(u32),
    /// `concat`, with the most significant part first.
    Concat,
    /// `bvnot`.
    Not,
    /// `bvand`.
    And,
    /// `bvor`.
    Or,
    /// `bvxor`.
    Xor,
    /// `bvnand`.
    Nand,
    /// `bvnor`.
    Nor,
    /// `bvxnor`.
    Xnor,
    /// `bvcomp`: `#b1` if its arguments are equal.
    Comp,
    /// `bvneg`.
    Neg,
    /// `bvadd`.
    Add,
    /// `bvsub`.
    Sub,
    /// `bvmul`.
    Mul,
    /// `bvudiv`. A divisor of 0 gives all ones.
    Udiv,
    /// `bvurem`. A divisor of 0 gives the dividend.
    Urem,
    /// `bvsdiv`.
    Sdiv,
    /// `bvsrem`, whose sign is that of the dividend.
    Srem,
    /// `bvsmod`, whose sign is that of the divisor.
    Smod,
    /// `bvshl`.
    Shl,
    /// `bvlshr`.
    Lshr,
    /// `bvashr`.
    Ashr,
    /// `bvult`.
    Ult,
    /// `bvule`.
    Ule,
    /// `bvugt`.
    Ugt,
    /// `bvuge`.
    Uge,
    /// `bvslt`.
    Slt,
    /// `bvsle`.
    Sle,
    /// `bvsgt`.
    Sgt,
    /// `bvsge`.
    Sge,
    /// `bvnego`: does negation overflow? The names that follow ask the same of other operators.
    Nego,
    /// `bvuaddo`.
    Uaddo,
    /// `bvsaddo`.
    Saddo,
    /// `bvusubo`.
    Usubo,
    /// `bvssubo`.
    Ssubo,
    /// `bvumulo`.
    Umulo,
    /// `bvsmulo`.
    Smulo,
    /// `bvsdivo`.
    Sdivo,
}

const NAMED: [(BitOp, &str); 37] = [
    (BitOp::Concat, "concat"),
    (BitOp::Not, "bvnot"),
    (BitOp::And, "bvand"),
    (BitOp::Or, "bvor"),
    (BitOp::Xor, "bvxor"),
    (BitOp::Nand, "bvnand"),
    (BitOp::Nor, "bvnor"),
    (BitOp::Xnor, "bvxnor"),
    (BitOp::Comp, "bvcomp"),
    (BitOp::Neg, "bvneg"),
    (BitOp::Add, "bvadd"),
    (BitOp::Sub, "bvsub"),
    (BitOp::Mul, "bvmul"),
    (BitOp::Udiv, "bvudiv"),
    (BitOp::Urem, "bvurem"),
    (BitOp::Sdiv, "bvsdiv"),
    (BitOp::Srem, "bvsrem"),
    (BitOp::Smod, "bvsmod"),
    (BitOp::Shl, "bvshl"),
    (BitOp::Lshr, "bvlshr"),
    (BitOp::Ashr, "bvashr"),
    (BitOp::Ult, "bvult"),
    (BitOp::Ule, "bvule"),
    (BitOp::Ugt, "bvugt"),
    (BitOp::Uge, "bvuge"),
    (BitOp::Slt, "bvslt"),
    (BitOp::Sle, "bvsle"),
    (BitOp::Sgt, "bvsgt"),
    (BitOp::Sge, "bvsge"),
    (BitOp::Nego, "bvnego"),
    (BitOp::Uaddo, "bvuaddo"),
    (BitOp::Saddo, "bvsaddo"),
    (BitOp::Usubo, "bvusubo"),
    (BitOp::Ssubo, "bvssubo"),
    (BitOp::Umulo, "bvumulo"),
    (BitOp::Smulo, "bvsmulo"),
    (BitOp::Sdivo, "bvsdivo"),
];

impl BitOp {
    /// The operator with this name that has no index.
    pub(crate) fn named(name: &str) -> Option<Self> {
        NAMED.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Is its value a truth value?
    pub(crate) fn is_predicate(self) -> bool {
        use BitOp::*;
        matches!(self, Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge)
            || matches!(self, Nego | Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo | Sdivo)
    }
}

impl fmt::Display for BitOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Extract(high, low) => write!(f, "(_ extract {high} {low})"),
            Self::Repeat(count) => write!(f, "(_ repeat {count})"),
            Self::ZeroExtend(count) => write!(f, "(_ zero_extend {count})"),
            Self::SignExtend(count) => write!(f, "(_ sign_extend {count})"),
            Self::RotateLeft(count) => write!(f, "(_ rotate_left {count})"),
            Self::RotateRight(count) => write!(f, "(_ rotate_right {count})"),
            op => NAMED.iter().filter(|it| it.0 == op).try_for_each(|it| f.write_str(it.1)),
        }
    }
}
