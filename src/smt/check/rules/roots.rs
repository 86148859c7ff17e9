//! A polynomial in one variable that is positive on an interval, by Sturm's theorem.

use itertools::Itertools;

use super::step::{Step, Verdict, require};
use crate::smt::check::polynomial;
use crate::smt::check::sum::Sum;
use crate::smt::{Op, Rational};

/// By degree. The last is not 0.
type Coefficients = Vec<Rational>;

/// The clause is `(not (>= x l)) (not (<= x u)) (> p 0)`, where either bound may be left out.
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
        let side = usize::from(step.terms.op(bound) == Op::Le);
        let [y, end] = step.parts([Op::Ge, Op::Le][side], bound).ok_or(shape)?;
        let y = step.parts(Op::ToReal, y).map_or(y, |[it]| it);
        require(y == x, "a bound is not on the polynomial's variable")?;
        ends[side] = Some(step.value(end).ok_or("a bound is not a number")?);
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
    while let Some(leading) = next.last() {
        let mut rest = sequence[sequence.len() - 1].clone();
        while rest.len() >= next.len() {
            let factor = -&(&rest[rest.len() - 1] / leading);
            rest.iter_mut().rev().zip(next.iter().rev()).for_each(|(a, b)| *a += &(&factor * b));
            while rest.pop_if(|it| it.is_zero()).is_some() {}
        }
        let content = -&rest.iter().fold(Rational::ZERO, |gcd, it| gcd.gcd(it));
        sequence.push(std::mem::replace(&mut next, rest.iter().map(|it| it / &content).collect()));
    }
    sequence
}

/// The sign of each of `sequence` at `x`; with none, at +∞ if it `is_upper` and otherwise at −∞.
fn signs(sequence: &[Coefficients], x: Option<&Rational>, is_upper: bool) -> Vec<i8> {
    let sign = |p: &Coefficients| {
        let value = match x {
            Some(x) => p.iter().rev().fold(Rational::ZERO, |sum, k| &(&sum * x) + k),
            None if is_upper || p.len() % 2 == 1 => p[p.len() - 1].clone(),
            None => -&p[p.len() - 1],
        };
        value.cmp(&Rational::ZERO) as i8
    };
    sequence.iter().map(sign).collect()
}
