//! What is done to floats before the search.
//!
//! An operator on literals becomes a literal, where the standard says what it gives. The core has no
//! `fp.sub`, `fp.geq` or `fp.gt`, and no comparison of more than two arguments.

use itertools::Itertools;

use super::semantics::{Float, evaluate, literal_float, literal_value};
use super::signature::Operator::{self, *};
use super::signature::{Format, Mode};
use crate::smt::Rewritten::{self, Again, Done, Unchanged};
use crate::smt::{Op, Rewriter, Term, Terms, Value};

#[derive(Clone, Copy)]
pub(super) struct Simplifier;

impl Rewriter for Simplifier {
    fn rewrite(&mut self, terms: &mut Terms, op: Op, arguments: &[Term]) -> Rewritten {
        let values: Option<Vec<Value>> =
            arguments.iter().map(|&it| literal_value(terms, it)).collect();
        match (Operator::of(terms, op), values) {
            (None, Some(values)) if op == Op::Eq => Done(truth(values[0] == values[1])),
            (None, _) => Unchanged,
            (Some(_), Some(values)) => {
                folded(terms, (op, arguments), &values).map_or(Unchanged, Done)
            }
            (Some(operator), None) => {
                simplified(terms, (operator, op), arguments).map_or(Unchanged, Again)
            }
        }
    }

    fn clone_box(&self) -> Box<dyn Rewriter> {
        Box::new(*self)
    }

    fn may_refuse(&self, _: Op) -> bool {
        false
    }
}

fn truth(holds: bool) -> Term {
    if holds { Term::TRUE } else { Term::FALSE }
}

fn folded(terms: &mut Terms, (op, arguments): (Op, &[Term]), values: &[Value]) -> Option<Term> {
    let term = terms.make(op, arguments);
    match evaluate(terms, term, values)? {
        Value::Bool(holds) => Some(truth(holds)),
        value => terms.term_of(&value, terms.sort_of(term)),
    }
}

/// A simpler term for `op` applied to `arguments`, not all of which are literals.
fn simplified(
    terms: &mut Terms,
    (operator, op): (Operator, Op),
    arguments: &[Term],
) -> Option<Term> {
    let inner = |x: Term| Operator::of(terms, terms.op(x));
    let is_one = |x: Term| {
        literal_float(terms, x)
            .is_some_and(|it| it == Float::from_integer(1.into(), it.format(), Mode::TowardZero))
    };
    Some(match (operator, arguments) {
        (Leq | Lt | Geq | Gt | Eq, [_, _, _, ..]) => {
            let links = arguments.windows(2).map(|pair| terms.make(op, pair)).collect_vec();
            terms.make(Op::And, &links)
        }
        (Geq, &[x, y]) => Leq.make(terms, &[y, x]),
        (Gt, &[x, y]) => Lt.make(terms, &[y, x]),
        (Lt, [x, y]) if x == y => Term::FALSE,
        (Leq | Eq, &[x, y]) if x == y => {
            let is_nan = IsNan.make(terms, &[x]);
            terms.make(Op::Not, &[is_nan])
        }
        (Eq, &[x, y]) if x > y => terms.make(op, &[y, x]),
        (Eq, &[x, y]) => {
            return equal_to_literal(terms, x, y).or_else(|| equal_to_literal(terms, y, x));
        }
        (Sub, &[mode, x, y]) => {
            let negated = Neg.make(terms, &[y]);
            Add.make(terms, &[mode, x, negated])
        }
        (Add | Mul | Fma, &[mode, x, y, ref rest @ ..]) if x > y => {
            terms.make(op, &[&[mode, y, x], rest].concat())
        }
        (Mul | Div, &[_, x, y]) if is_one(y) => x,
        (Mul, &[_, x, y]) if is_one(x) => y,
        (Min | Max, &[x, y]) if x == y => x,
        (Neg, &[x]) if inner(x) == Some(Neg) => terms.arguments(x)[0],
        (Abs | IsNormal | IsSubnormal | IsZero | IsInfinite | IsNan, &[x])
            if matches!(inner(x), Some(Neg | Abs)) =>
        {
            let unsigned = terms.arguments(x)[0];
            terms.make(op, &[unsigned])
        }
        (RoundToIntegral, &[_, x]) if inner(x) == Some(RoundToIntegral) => x,
        (ToFp, &[_, x]) => return converted(terms, op, x),
        _ => return None,
    })
}

/// `fp.eq` of `x` and `y`, if that is a literal. As an equation it lets a constant be eliminated.
fn equal_to_literal(terms: &mut Terms, x: Term, y: Term) -> Option<Term> {
    Some(match literal_float(terms, y)? {
        it if it.is_nan() => Term::FALSE,
        it if it.is_zero() => IsZero.make(terms, &[x]),
        _ => terms.make(Op::Eq, &[x, y]),
    })
}

/// The conversion `op` of `x`, if it changes nothing or undoes one that lost nothing.
fn converted(terms: &Terms, op: Op, x: Term) -> Option<Term> {
    let (wanted, middle) = (terms.identifier(op)?.indices(), Format::of(terms, x)?);
    if wanted == middle.indices() {
        return Some(x);
    }
    let (ToFp, &[_, source]) = (Operator::of(terms, terms.op(x))?, terms.arguments(x)) else {
        return None;
    };
    let first = Format::of(terms, source)?;
    let is_widened = first.exponent <= middle.exponent && first.precision <= middle.precision;
    (is_widened && wanted == first.indices()).then_some(source)
}
