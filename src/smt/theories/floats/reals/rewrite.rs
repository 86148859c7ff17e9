//! What is done to conversions before the search: those of literals are worked out.

use crate::smt::Rewritten::{self, Again, Done, Unchanged, Unsupported};
use crate::smt::theories::floats::semantics::{
    EXPONENT_LIMIT, Float, TOO_WIDE, literal, literal_float,
};
use crate::smt::theories::floats::signature::{Format, Mode, Operator};
use crate::smt::{Op, Rational, Rewriter, Term, Terms};

#[derive(Clone, Copy)]
pub(super) struct Folding;

impl Rewriter for Folding {
    fn rewrite(&mut self, terms: &mut Terms, op: Op, arguments: &[Term]) -> Rewritten {
        let term = terms.make(op, arguments);
        let (Some(format), &[mode, real]) = (Format::of(terms, term), arguments) else {
            let float = literal_float(terms, arguments[0]).filter(Float::is_finite);
            return float.map_or(Unchanged, |it| Done(terms.real(it.to_real())));
        };
        match terms.numeral(real).cloned() {
            Some(real) => Again(rounded(terms, mode, &real, format)),
            _ if format.exponent > EXPONENT_LIMIT => Unsupported(TOO_WIDE),
            _ => Unchanged,
        }
    }

    fn clone_box(&self) -> Box<dyn Rewriter> {
        Box::new(*self)
    }
}

/// A choice by `mode` among the floats that `real` can be rounded to.
fn rounded(terms: &mut Terms, mode: Term, real: &Rational, format: Format) -> Term {
    let float = |terms: &mut Terms, it| literal(terms, &Float::from_real(real, format, it));
    if let Some(Operator::Rounding(it)) = Operator::of(terms, terms.op(mode)) {
        return float(terms, it);
    }
    let first = float(terms, Mode::ALL[0]);
    Mode::ALL[1..].iter().fold(first, |otherwise, &it| {
        let (name, then) = (Operator::Rounding(it).make(terms, &[]), float(terms, it));
        let applies = terms.make(Op::Eq, &[mode, name]);
        terms.make(Op::Ite, &[applies, then, otherwise])
    })
}
