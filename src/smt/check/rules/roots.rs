//! A polynomial in one variable that is positive on an interval, by Sturm's theorem.

use itertools::Itertools;

use super::step::{Step, Verdict, require};
use crate::smt::check::polynomial;
use crate::smt::check::sum::Sum;
use crate::smt::{Op, Rational};

/// By degree. The last is not 0.
type Coefficients = Vec<Rational>;

/// The clause is `(not (>= x l)) (not (<= x u)) (> p 0)`, where either bound may be strict,
/// or be left out.
pub(super) fn poly_positive(step: &mut Step) -> Verdict {
    let shape = "the clause is not of the form `(cl (not (>= x l)) (not (<= x u)) (> p 0))`";
    let (&last, bounds) = step.clause.split_last().ok_or(shape)?;
    let [p, zero] = step.parts(Op::Gt, last).ok_or(shape)?;
    let sum = Sum::difference(step.terms, &mut step.memory.constants, p, zero);
    let expanded = polynomial::expanded(step.terms, &mut step.memory.constants, sum);
    let expanded = expanded.ok_or("the products are too large to multiply out")?;
    let mut leaves = expanded.keys().flatten().map(|it| it.1).dedup();
    let (Some(x), None) = (leaves.next(), leaves.next()) else {
        return Err("the polynomial does not have exactly one variable".into());
    };
    let mut p = Coefficients::new();
    for (monomial, k) in expanded {
        p.resize(monomial.len(), Rational::ZERO);
        p.push(k);
    }
    let mut ends = [None, None];
    for &literal in bounds {
        let bound = step.denied(literal).ok_or(shape)?;
        let op = step.terms.op(bound);
        let side =
            [Op::Ge, Op::Gt, Op::Le, Op::Lt].iter().position(|&it| it == op).ok_or(shape)? / 2;
        let [y, end] = step.parts(op, bound).ok_or(shape)?;
        let y = step.parts(Op::ToReal, y).map_or(y, |[it]| it);
        require(y == x, "a bound is not on the polynomial's variable")?;
        let end = step.value(end).ok_or("a bound is not a number")?;
        // The distance from a strict bound is positive, so it can be divided out.
        let inwards = Rational::from([1, -1][side]);
        while matches!(op, Op::Gt | Op::Lt) && value(&p, &end).is_zero() {
            p = divided(p, &[-&(&end * &inwards), inwards.clone()]).0;
        }
        ends[side] = Some(end);
    }
    let sequence = sturm_sequence(p);
    let [low, high] = [0, 1].map(|side| signs(&sequence, ends[side].as_ref(), side == 1));
    let changes = |signs: &[i8]| signs.iter().filter(|&&it| it != 0).dedup().count();
    require(low[0] > 0 && high[0] > 0, "the polynomial is not positive at an end")?;
    require(changes(&low) == changes(&high), "the polynomial has a root between the bounds")
}

/// `p`, its derivative, and each next the negated remainder of the two before, up to a positive factor.
fn sturm_sequence(p: Coefficients) -> Vec<Coefficients> {
    let mut next: Coefficients = (1..).zip(&p[1..]).map(|(n, k)| k * &Rational::from(n)).collect();
    let mut sequence = vec![p];
    while !next.is_empty() {
        let (_, rest) = divided(sequence[sequence.len() - 1].clone(), &next);
        let content = -&rest.iter().fold(Rational::ZERO, |gcd, it| gcd.gcd(it));
        sequence.push(std::mem::replace(&mut next, rest.iter().map(|it| it / &content).collect()));
    }
    sequence
}

/// The quotient and the remainder.
fn divided(mut rest: Coefficients, by: &[Rational]) -> (Coefficients, Coefficients) {
    let mut quotient = Coefficients::new();
    while let Some(shift) = rest.len().checked_sub(by.len()) {
        let factor = &rest[rest.len() - 1] / &by[by.len() - 1];
        rest[shift..].iter_mut().zip(by).for_each(|(a, b)| *a = &*a - &(&factor * b));
        rest.pop();
        quotient.insert(0, factor);
    }
    while rest.pop_if(|it| it.is_zero()).is_some() {}
    (quotient, rest)
}

fn value(p: &[Rational], x: &Rational) -> Rational {
    p.iter().rev().fold(Rational::ZERO, |sum, k| &(&sum * x) + k)
}

/// The sign of each of `sequence` at `x`; with none, at +∞ if it `is_upper` and otherwise at −∞.
fn signs(sequence: &[Coefficients], x: Option<&Rational>, is_upper: bool) -> Vec<i8> {
    let sign = |p: &Coefficients| {
        let value = match x {
            Some(x) => value(p, x),
            None if is_upper || p.len() % 2 == 1 => p[p.len() - 1].clone(),
            None => -&p[p.len() - 1],
        };
        value.cmp(&Rational::ZERO) as i8
    };
    sequence.iter().map(sign).collect()
}
