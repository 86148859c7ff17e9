//! Rules that Alethe does not have: the axioms of arrays and functions, and what the integer
//! operators mean.

use super::Rule;
use super::arrays::differ_at;
use super::step::{Step, Verdict, require};
use crate::smt::{Op, Rational, Term};

pub(super) fn named(name: &str) -> Option<Rule> {
    use Rule::{Axiom, Form, Forms};
    Some(match name {
        "array_store" => Form("(= (select (store a i v) i) v)"),
        "array_read" => Form("(= i j) (= (select (store a i v) j) (select a j))"),
        "array_ext" => Axiom(array_ext),
        "beta" => Axiom(beta),
        "array_const" => Axiom(array_const),
        "array_apart" => Axiom(array_apart),
        "div_range" => Axiom(div_range),
        "mod_def" => Axiom(mod_def),
        "div_term" => Forms(&[
            "(= b 0) (<= (* b (div a b)) a)",
            "(<= b 0) (< a (+ (* b (div a b)) b))",
            "(>= b 0) (< a (- (* b (div a b)) b))",
            "(= b 0) (= (mod a b) (- a (* b (div a b))))",
            "(= b 0) (= (* b (/ a b)) a)",
        ]),
        "div_zero" => Forms(&[
            "(not (= b 0)) (= (div a b) (div a 0))",
            "(not (= b 0)) (= (mod a b) (mod a 0))",
            "(not (= b 0)) (= (/ a b) (/ a 0))",
        ]),
        "poly_positive" => Axiom(super::roots::poly_positive),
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
    let differ = differ_at(terms, [a, b], x);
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

fn array_const(step: &mut Step) -> Verdict {
    let [a, v] = step.has_form("(= (select a i) v)")?.get(b"av");
    let is_constant = matches!(step.terms.op(a), Op::ConstantArray(_));
    require(
        is_constant && step.terms.arguments(a) == [v],
        "the array is not constantly that element",
    )
}

/// `k` is the choice of a value that differs from some others, of which `i` is one. There is such a
/// value if the sort has more than that many.
fn array_apart(step: &mut Step) -> Verdict {
    let [k, i] = step.has_form("(not (= k i))")?.get(b"ki");
    let [x, body] = step.parts(Op::Choice, k).ok_or("the index is not a choice")?;
    let terms = &*step.terms;
    let parts = if terms.op(body) == Op::And { terms.arguments(body) } else { &[body] };
    let other = |&part: &Term| {
        let [left, right] = step.parts(Op::Not, part).and_then(|[it]| step.parts(Op::Eq, it))?;
        (left == x && !terms.is_free_in(x, right)).then_some(right)
    };
    let others: Option<Vec<Term>> = parts.iter().map(other).collect();
    let others = others.ok_or("the choice is not of a value that differs from some others")?;
    let has_room = terms.count_of(terms.sort_of(x)) > Some(others.len() as u64);
    require(has_room, "the sort may have no further value")?;
    require(
        others.into_iter().any(|it| step.are_alike(it, i)),
        "the choice need not differ from it",
    )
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
