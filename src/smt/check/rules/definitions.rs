//! The equations that say what an operator means, in terms of simpler ones or as a value.

use itertools::Itertools;

use super::form::matching;
use super::step::{Step, Verdict, require};
use crate::smt::{Op, Sort, Term};

pub(super) fn distinct_elim(step: &mut Step) -> Verdict {
    let ([left, right], terms) = (step.equation()?, &*step.terms);
    require(terms.op(left) == Op::Distinct, "the left side is not a `distinct`")?;
    let xs = terms.arguments(left);
    if xs.len() > 2 && terms.sort_of(xs[0]) == Sort::BOOL && right == Term::FALSE {
        return Ok(());
    }
    let is_list = xs.len() > 2 && terms.op(right) == Op::And;
    let denials = if is_list { terms.arguments(right) } else { &[right] };
    let denies = |(&denial, [&a, &b]): (&Term, [&Term; 2])| {
        let sides = step.denied(denial).and_then(|equation| step.parts(Op::Eq, equation));
        sides == Some([a, b]) || sides == Some([b, a])
    };
    let fits = denials.len() == xs.len() * (xs.len() - 1) / 2
        && denials.iter().zip(xs.iter().array_combinations()).all(denies);
    require(fits, "the right side does not deny the equation of each pair, in order")
}

pub(super) fn nary_elim(step: &mut Step) -> Verdict {
    use Op::*;
    let ([left, right], terms) = (step.equation()?, &mut *step.terms);
    let (op, xs) = (terms.op(left), terms.arguments(left).to_vec());
    let expected = match op {
        _ if xs.len() < 2 => None,
        Eq | Le | Lt | Ge | Gt => {
            let links: Vec<Term> = xs.windows(2).map(|pair| terms.make(op, pair)).collect();
            Some(terms.make(And, &links))
        }
        And | Or | Xor | Add | Sub | Mul | Divide | Div => {
            xs.into_iter().reduce(|a, b| terms.make(op, &[a, b]))
        }
        Implies => xs.into_iter().rev().reduce(|b, a| terms.make(op, &[a, b])),
        _ => None,
    };
    let expected = expected.ok_or("the left side neither chains nor associates")?;
    require(right == expected, "the right side is not the left in binary form")
}

pub(super) fn shuffle(step: &mut Step) -> Verdict {
    let ([left, right], terms) = (step.equation()?, &*step.terms);
    let op = terms.op(left);
    let commutes = matches!(op, Op::And | Op::Or | Op::Add | Op::Mul) && op == terms.op(right);
    require(commutes, "the sides are not both an `and`, an `or`, a sum or a product")?;
    let [xs, ys] = [left, right].map(|side| terms.arguments(side).iter().sorted_unstable());
    require(xs.eq(ys), "the right side does not have the arguments of the left")
}

pub(super) fn ite_intro(step: &mut Step) -> Verdict {
    const FORMS: [&str; 4] = [
        "(ite c (= (ite c a b) a) (= (ite c a b) b))",
        "(ite c (= (ite c a b) a) (= b (ite c a b)))",
        "(ite c (= a (ite c a b)) (= (ite c a b) b))",
        "(ite c (= a (ite c a b)) (= b (ite c a b)))",
    ];
    let ([left, right], terms) = (step.equation()?, &*step.terms);
    let parts = terms.arguments(right);
    let starts = terms.op(right) == Op::And && parts.first() == Some(&left);
    require(starts, "the right side is not a conjunction that starts with the left")?;
    let defines = |&part: &Term| FORMS.iter().any(|form| matching(terms, form, &[part]).is_some());
    require(parts[1..].iter().all(defines), "a conjunct does not give the two cases of an `ite`")
}

pub(super) fn connective_def(step: &mut Step) -> Verdict {
    let ([left, right], terms) = (step.equation()?, &mut *step.terms);
    let form = match (terms.op(left), terms.binder(left)) {
        (Op::Xor, _) => "(= (xor p q) (or (and (not p) q) (and p (not q))))",
        (Op::Eq, _) => "(= (= p q) (and (=> p q) (=> q p)))",
        (Op::Ite, _) => "(= (ite c p q) (and (=> c p) (=> (not c) q)))",
        (op @ (Op::Forall | Op::Exists), Some((variables, body))) => {
            let mut parts = variables.to_vec();
            parts.push(terms.make(Op::Not, &[body]));
            let dual = terms.make(if op == Op::Forall { Op::Exists } else { Op::Forall }, &parts);
            let expected = terms.make(Op::Not, &[dual]);
            return require(step.are_alike(right, expected), "the right side is not the dual");
        }
        _ => return Err("the left side has no definition".into()),
    };
    step.has_form(form).map(drop)
}

pub(super) fn evaluate(step: &mut Step) -> Verdict {
    match step.equation()?.map(|side| step.value(side)) {
        [Some(a), Some(b)] => require(a == b, "the two sides have different values"),
        _ => Err("a side is not constant, or divides by 0".into()),
    }
}
