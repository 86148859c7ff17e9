//! The values of terms that are made of numbers, truth values and operators alone.
//!
//! A truth value is 1 or 0. SMT-LIB leaves division by 0 open, so such a term has no value.

use itertools::Itertools;

use crate::smt::term::TermMap;
use crate::smt::{Op, Rational, Term, Terms};

#[derive(Default)]
pub(super) struct Constants {
    values: TermMap<Option<Rational>>,
}

impl Constants {
    pub(super) fn value(&mut self, terms: &Terms, root: Term) -> Option<Rational> {
        if let Some(known) = self.values.get(root) {
            return known.clone();
        }
        for term in terms.subterms(&[root], |term| self.values.contains(term)) {
            let arguments = terms.arguments(term).iter().map(|&it| self.values[it].as_ref());
            let value =
                arguments.collect::<Option<Vec<_>>>().and_then(|xs| apply(terms, term, &xs));
            self.values.insert(term, value);
        }
        self.values[root].clone()
    }
}

fn apply(terms: &Terms, term: Term, xs: &[&Rational]) -> Option<Rational> {
    let truth = |holds: bool| Some(Rational::from(i64::from(holds)));
    let chain = |holds: fn(&Rational, &Rational) -> bool| {
        truth(xs.windows(2).all(|pair| holds(pair[0], pair[1])))
    };
    let fold = |f: fn(&Rational, &Rational) -> Rational| {
        Some(xs[1..].iter().fold(xs[0].clone(), |a, b| f(&a, b)))
    };
    match terms.op(term) {
        Op::Number => terms.numeral(term).cloned(),
        Op::True | Op::And => truth(xs.iter().all(|x| x.is_one())),
        Op::False | Op::Or => truth(xs.iter().any(|x| x.is_one())),
        Op::Not => truth(xs[0].is_zero()),
        Op::Implies => {
            let (then, givens) = xs.split_last()?;
            truth(then.is_one() || givens.iter().any(|x| x.is_zero()))
        }
        Op::Xor => truth(xs.iter().filter(|x| x.is_one()).count() % 2 == 1),
        Op::Eq => chain(Rational::eq),
        Op::Distinct => truth(xs.iter().all_unique()),
        Op::Ite => Some(xs[if xs[0].is_one() { 1 } else { 2 }].clone()),
        Op::Le => chain(Rational::le),
        Op::Lt => chain(Rational::lt),
        Op::Ge => chain(Rational::ge),
        Op::Gt => chain(Rational::gt),
        Op::Add | Op::ToReal => fold(|a, b| a + b),
        Op::Sub if xs.len() == 1 => Some(-xs[0]),
        Op::Sub => fold(|a, b| a - b),
        Op::Mul => fold(|a, b| a * b),
        Op::Divide | Op::Div | Op::Mod if xs[1..].iter().any(|x| x.is_zero()) => None,
        Op::Divide => fold(|a, b| a / b),
        Op::Div => fold(Rational::div_euclid),
        Op::Mod => fold(|a, b| a - &(b * &a.div_euclid(b))),
        Op::Abs => Some(xs[0].abs()),
        Op::ToInt => Some(xs[0].floor()),
        Op::IsInt => truth(xs[0].is_integer()),
        _ => None,
    }
}
