//! Farkas' lemma, and equations between polynomials.

use rustc_hash::FxHashMap;

use super::step::{Step, Verdict, atom, require};
use crate::smt::check::polynomial;
use crate::smt::check::sum::Sum;
use crate::smt::{Op, Rational, Sort, Term};

/// How a sum compares with 0. Adding two comparisons gives the greater of their relations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relation {
    Equal,
    AtLeast,
    Above,
}

/// The negations of the literals, each times its coefficient, add up to a false comparison.
pub(super) fn la_generic(step: &mut Step) -> Verdict {
    require(step.arguments.len() == step.clause.len(), "it needs a coefficient for each literal")?;
    let mut leaves: FxHashMap<Term, Rational> = FxHashMap::default();
    let (mut constant, mut total) = (Rational::ZERO, Relation::Equal);
    for (&literal, &coefficient) in step.clause.iter().zip(step.arguments) {
        let (mut sum, mut relation) =
            negation(step, literal).ok_or("a literal is not an inequality or a disequation")?;
        let value =
            step.value(coefficient).filter(|_| step.terms.sort_of(coefficient).is_numeric());
        let mut factor = value.ok_or("a coefficient is not a number")?;
        if factor.is_zero() {
            continue;
        }
        if relation != Relation::Equal {
            factor = factor.abs();
            if sum.leaves.iter().all(|leaf| step.terms.sort_of(leaf.0) == Sort::INT) {
                (sum.constant, relation) = (strengthened(&sum, relation), Relation::AtLeast);
            }
        }
        sum.leaves.iter().for_each(|(leaf, k)| *leaves.entry(*leaf).or_default() += &(k * &factor));
        constant += &(&sum.constant * &factor);
        total = total.max(relation);
    }
    require(leaves.values().all(Rational::is_zero), "the terms do not cancel")?;
    let (holds, sign) = match total {
        Relation::Equal => (constant.is_zero(), "="),
        Relation::AtLeast => (constant >= Rational::ZERO, ">="),
        Relation::Above => (constant > Rational::ZERO, ">"),
    };
    if holds {
        Err(format!("the sum is {constant} {sign} 0, which is true").into())
    } else {
        Ok(())
    }
}

/// What holds if `literal` is false.
fn negation(step: &mut Step, literal: Term) -> Option<(Sum, Relation)> {
    let (atom, is_positive) = atom(step.terms, literal);
    let op = step.terms.op(atom);
    let [a, b] = step.parts(op, atom).filter(|&[a, _]| step.terms.sort_of(a).is_numeric())?;
    let (greater, less, relation) = match (op, is_positive) {
        (Op::Eq, false) => (a, b, Relation::Equal),
        (Op::Ge, false) | (Op::Lt, true) => (a, b, Relation::AtLeast),
        (Op::Gt, false) | (Op::Le, true) => (a, b, Relation::Above),
        (Op::Le, false) | (Op::Gt, true) => (b, a, Relation::AtLeast),
        (Op::Lt, false) | (Op::Ge, true) => (b, a, Relation::Above),
        _ => return None,
    };
    Some((Sum::difference(step.terms, &mut step.memory.constants, greater, less), relation))
}

/// The least constant with which `sum` is still at least 0. Its leaves are whole, so the rest of it
/// is a multiple of the greatest common divisor of their coefficients.
fn strengthened(sum: &Sum, relation: Relation) -> Rational {
    let magnitudes = sum.leaves.iter().map(|leaf| leaf.1.abs());
    let unit = magnitudes.reduce(|a, b| a.gcd(&b)).unwrap_or(Rational::ONE);
    let units = &sum.constant / &unit;
    &unit
        * &if relation == Relation::Above { &units.ceil() - &Rational::ONE } else { units.floor() }
}

pub(super) fn poly_simp(step: &mut Step) -> Verdict {
    let [a, b] = step.equation()?;
    require(step.terms.sort_of(a).is_numeric(), "the sides are not numeric")?;
    if polynomial::factors(step.terms, a) == polynomial::factors(step.terms, b) {
        return Ok(());
    }
    let difference = Sum::difference(step.terms, &mut step.memory.constants, a, b);
    let expanded = polynomial::expanded(step.terms, &mut step.memory.constants, difference);
    let expanded = expanded.ok_or("the products are too large to multiply out")?;
    require(expanded.is_empty(), "the two sums differ")
}

/// Two differences are multiples of each other, so they compare alike with 0.
pub(super) fn poly_simp_rel(step: &mut Step) -> Verdict {
    let [c, s, d, t, p, q] = step.infers("(= (* c s) (* d t))", "(= p q)")?.get(b"csdtpq");
    let op = step.terms.op(p);
    let compares = matches!(op, Op::Lt | Op::Le | Op::Eq | Op::Ge | Op::Gt);
    for (difference, comparison) in [(s, p), (t, q)] {
        let difference = step.parts(Op::ToReal, difference).map_or(difference, |[it]| it);
        let sides = step.parts::<2>(Op::Sub, difference).filter(|_| compares);
        let fits = sides.is_some() && sides == step.parts(op, comparison);
        require(fits, "the sides do not compare the terms of the premise's differences alike")?;
    }
    let [Some(c), Some(d)] = [c, d].map(|it| step.value(it).filter(|it| !it.is_zero())) else {
        return Err("a factor is 0, or is not a number".into());
    };
    require(op == Op::Eq || c.is_negative() == d.is_negative(), "the factors differ in sign")
}
