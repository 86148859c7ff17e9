//! Rules that Alethe does not have: the axioms of arrays and functions, and what the integer
//! operators mean.

use super::Rule;
use super::step::{Step, Verdict, require};
use crate::smt::{Op, Rational, Term};

pub(super) fn named(name: &str) -> Option<Rule> {
    use Rule::{Axiom, Form};
    Some(match name {
        "array_store" => Form("(= (select (store a i v) i) v)"),
        "array_read" => Form("(= i j) (= (select (store a i v) j) (select a j))"),
        "array_ext" => Axiom(array_ext),
        "beta" => Axiom(beta),
        "div_range" => Axiom(div_range),
        "mod_def" => Axiom(mod_def),
        "to_int_range" => {
            Form("(and (<= (to_real (to_int r)) r) (< r (+ (to_real (to_int r)) 1)))")
        }
        "is_int_def" => Form("(= (is_int r) (<= r (to_real (to_int r))))"),
        "abs_def" => Form("(= (abs a) (ite (< a 0) (- a) a))"),
        _ => return None,
    })
}

fn array_ext(step: &mut Step) -> Verdict {
    let [a, b, k] = step.has_form("(= a b) (not (= (select a k) (select b k)))")?.get(b"abk");
    let terms = &mut *step.terms;
    let x = terms.variable("x", terms.sort_of(k));
    let elements = [a, b].map(|array| terms.make(Op::Select, &[array, x]));
    let same = terms.make(Op::Eq, &elements);
    let differ = terms.make(Op::Not, &[same]);
    let witness = terms.make(Op::Choice, &[x, differ]);
    require(step.are_alike(k, witness), "the index is not the choice of one where they differ")
}

fn beta(step: &mut Step) -> Verdict {
    let shape = "the clause is not one `forall` over an equation";
    let &[formula] = step.clause else { return Err(shape.into()) };
    let binder = step.terms.binder(formula).filter(|_| step.terms.op(formula) == Op::Forall);
    let (variables, equation) = binder.ok_or(shape)?;
    let [call, body] = step.parts(Op::Eq, equation).ok_or(shape)?;
    let (function, arguments) = step.terms.spine(call);
    require(arguments == variables, "the left side is not a function applied to the variables")?;
    let lambda = step.terms.abstracted(&arguments, body);
    require(step.are_alike(function, lambda), "the right side is not the body of the function")
}

fn div_range(step: &mut Step) -> Verdict {
    let form = "(and (<= (* k (div a k)) a) (< a (+ (* k (div a k)) m)))";
    let [k, m] = step.has_form(form)?.get(b"km");
    let magnitude = divisor(step, k)?.abs();
    require(step.value(m) == Some(magnitude), "the width is not the divisor's magnitude")
}

fn mod_def(step: &mut Step) -> Verdict {
    let [k] = step.has_form("(= (mod a k) (- a (* k (div a k))))")?.get(b"k");
    divisor(step, k).map(drop)
}

fn divisor(step: &mut Step, k: Term) -> Verdict<Rational> {
    Ok(step.value(k).filter(|k| !k.is_zero()).ok_or("the divisor is 0, or is not a number")?)
}
