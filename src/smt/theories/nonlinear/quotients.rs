//! `div`, `mod` and `/` by an unknown, each by the product of its divisor and its quotient.

use crate::smt::term::Linear;
use crate::smt::{Context, Op, Rational, Term, Terms};

/// Adds the lemmas that fix the value of `term`, given that of its [`product`].
pub(super) fn define(context: &mut Context<'_>, term: Term) {
    let terms = context.terms();
    let (op, [a, b]) = (terms.op(term), sides(terms, term));
    let zero = terms.number(Rational::ZERO, terms.sort_of(term));
    let [is_zero, at_most_zero, at_least_zero] =
        [Op::Eq, Op::Le, Op::Ge].map(|op| terms.make(op, &[b, zero]));
    let quotient = quotient(terms, term);
    let multiple = terms.make(Op::Mul, &[b, quotient]);
    let mut make = |op: Op, a: Term, b: Term| terms.make(op, &[a, b]);
    let clauses = match op {
        Op::Div => {
            let [next, previous] = [Op::Add, Op::Sub].map(|op| make(op, multiple, b));
            vec![
                [is_zero, make(Op::Le, multiple, a)],
                [at_most_zero, make(Op::Lt, a, next)],
                [at_least_zero, make(Op::Lt, a, previous)],
            ]
        }
        Op::Mod => {
            let remainder = make(Op::Sub, a, multiple);
            vec![[is_zero, make(Op::Eq, term, remainder)]]
        }
        _ => vec![[is_zero, make(Op::Eq, multiple, a)]],
    };
    let by_zero = make(op, a, zero);
    let at_zero = [make(Op::Eq, term, by_zero), terms.make(Op::Not, &[is_zero])];
    context.add_axiom("div_zero", &[at_zero[1], at_zero[0]]);
    clauses.iter().for_each(|clause| context.add_axiom("div_term", clause));
}

/// The product on which the value of `term` rests.
pub(super) fn product(terms: &mut Terms, term: Term) -> Term {
    let (divisor, quotient) = (sides(terms, term)[1], quotient(terms, term));
    let divisor = Linear::of(terms, divisor).polynomial(terms).expect("an unknown divisor").1;
    terms.make(Op::Mul, &[divisor.min(quotient), divisor.max(quotient)])
}

fn sides(terms: &Terms, term: Term) -> [Term; 2] {
    [0, 1].map(|place| terms.arguments(term)[place])
}

fn quotient(terms: &mut Terms, term: Term) -> Term {
    let sides = sides(terms, term);
    if terms.op(term) == Op::Mod { terms.make(Op::Div, &sides) } else { term }
}
