//! What each operator means, as SMT-LIB defines it. This shares nothing with the solver.

use itertools::Itertools;

use super::Model;
use crate::smt::{Op, Rational, Term, Terms, Value};

/// The value of `term`, whose arguments have the values `xs`.
pub(super) fn step(model: &Model, terms: &Terms, term: Term, mut xs: Vec<Value>) -> Value {
    let default = || Value::default_of(terms, terms.sort_of(term));
    let truths = || xs.iter().map(Value::is_true);
    let numbers = || xs.iter().filter_map(Value::as_number);
    let chain = |holds: fn(&Value, &Value) -> bool| xs.windows(2).all(|x| holds(&x[0], &x[1]));
    let fold = |f: &dyn Fn(&Rational, &Rational) -> Rational| {
        Value::Number(numbers().cloned().reduce(|a, b| f(&a, &b)).unwrap_or_default())
    };
    let op = terms.op(term);
    let dividing = |f: fn(&Rational, &Rational) -> Rational| {
        let by_zero =
            |a: &Rational| model.by_zero.get(&(op, a.clone())).cloned().unwrap_or_default();
        fold(&|a, b| if b.is_zero() { by_zero(a) } else { f(a, b) })
    };
    let unary =
        |f: fn(&Rational) -> Rational| Value::Number(numbers().map(f).next().unwrap_or_default());
    match op {
        Op::True => Value::Bool(true),
        Op::False => Value::Bool(false),
        Op::Number => Value::Number(terms.numeral(term).cloned().unwrap_or_default()),
        Op::Apply(function) => {
            model.listed(function, &xs).cloned().unwrap_or_else(|| model.otherwise(terms, function))
        }
        Op::Variable(_) | Op::Forall | Op::Exists | Op::Choice | Op::Lambda | Op::Pattern => {
            default()
        }
        Op::Annotated => xs.swap_remove(0),
        Op::Not => Value::Bool(!xs[0].is_true()),
        Op::And => Value::Bool(truths().all(|x| x)),
        Op::Or => Value::Bool(truths().any(|x| x)),
        Op::Implies => {
            Value::Bool(truths().rev().reduce(|then, given| !given || then) == Some(true))
        }
        Op::Xor => Value::Bool(truths().fold(false, |a, b| a != b)),
        Op::Eq => Value::Bool(xs.iter().all_equal()),
        Op::Distinct => Value::Bool(xs.iter().all_unique()),
        Op::Ite => xs.swap_remove(if xs[0].is_true() { 1 } else { 2 }),
        Op::Add | Op::ToReal => fold(&|a, b| a + b),
        Op::Sub if xs.len() == 1 => unary(|a| -a),
        Op::Sub => fold(&|a, b| a - b),
        Op::Mul => fold(&|a, b| a * b),
        Op::Divide => dividing(|a, b| a / b),
        Op::Div => dividing(Rational::div_euclid),
        Op::Mod => dividing(|a, b| a - &(b * &a.div_euclid(b))),
        Op::Abs => unary(Rational::abs),
        Op::Le => Value::Bool(chain(Value::le)),
        Op::Lt => Value::Bool(chain(Value::lt)),
        Op::Ge => Value::Bool(chain(Value::ge)),
        Op::Gt => Value::Bool(chain(Value::gt)),
        Op::ToInt => unary(Rational::floor),
        Op::IsInt => Value::Bool(numbers().all(Rational::is_integer)),
        Op::ConstantArray(_) => {
            let index = terms.index_sort(term);
            Value::Array(model.constant_array(terms, index, xs.swap_remove(0)))
        }
        Op::Select | Op::Store => match &xs[..] {
            [Value::Array(array), index] => array.get(index).cloned().unwrap_or_else(default),
            [Value::Array(array), index, element] => {
                let mut array = array.clone();
                array.store(index.clone(), element.clone());
                Value::Array(array)
            }
            _ => default(),
        },
        _ => {
            let theory = terms.theory_of_op(op).expect("any other operator is a theory's");
            let semantics = terms.semantics(theory);
            if let Some((sort, place)) = terms.as_constructor(op) {
                terms.construct_value(sort, place, &xs)
            } else if semantics.is_specified(terms, term, &xs) {
                semantics.evaluate(terms, term, &xs)
            } else {
                let chosen = model.choices.get(&op).and_then(|table| table.get(&xs));
                chosen.cloned().unwrap_or_else(default)
            }
        }
    }
}

/// The value of a connective or an `ite`, if those of its arguments `xs` that are known decide it.
pub(super) fn in_part(op: Op, xs: &[Option<Value>]) -> Option<Value> {
    let has = |xs: &[Option<Value>], holds| xs.contains(&Some(Value::Bool(holds)));
    let (rest, last) = xs.split_at(xs.len() - 1);
    match op {
        Op::And => has(xs, false).then_some(Value::Bool(false)),
        Op::Or => has(xs, true).then_some(Value::Bool(true)),
        Op::Implies => (has(rest, false) || has(last, true)).then_some(Value::Bool(true)),
        Op::Ite => xs[if xs[0].as_ref()?.is_true() { 1 } else { 2 }].clone(),
        _ => None,
    }
}
