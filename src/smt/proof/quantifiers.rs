//! Instances and Skolem steps.

use super::builder::{Builder, Step};
use crate::smt::quantify::Consequence;
use crate::smt::{Op, Term, Terms};

/// The clause by which the formula of `it` implies its instance, or is implied by its body at the
/// Skolem constants.
pub(super) fn consequence(proof: &mut Builder, it: &Consequence) -> Step {
    let body = proof.terms.instance(it.formula, &it.values);
    if it.holds {
        let clause = [proof.not(it.formula), body];
        let either = proof.terms.make(Op::Or, &clause);
        let axiom = proof.axiom_with("forall_inst", &[either], &it.values);
        return proof.infer("or", &clause, &[axiom], &[]);
    }
    let equation = proof.equation(it.formula, body);
    let axiom = proof.axiom_with("sko_forall", &[equation], &it.values);
    let clause = [it.formula, proof.not(body)];
    proof.infer("equiv2", &clause, &[axiom], &[])
}

/// Adds to `witnesses` what the constants of the Skolem step `it` stand for.
pub(super) fn name_constants(
    terms: &mut Terms,
    it: &Consequence,
    witnesses: &mut Vec<(Term, Term)>,
) {
    let mut rest = it.formula;
    for &constant in &it.values {
        let choice;
        (choice, rest) = counterexample(terms, rest, constant);
        witnesses.push((constant, choice));
    }
}

/// A value for the first variable of `formula` at which the rest fails, if there is one; and that
/// rest, at the `constant` that stands for the value.
fn counterexample(terms: &mut Terms, formula: Term, constant: Term) -> (Term, Term) {
    let (variables, body) = terms.binder(formula).expect("a variable for each constant");
    let (first, parts) = (variables[0], [&variables[1..], &[body]].concat());
    let rest = if parts.len() > 1 { terms.make(Op::Forall, &parts) } else { body };
    let fails = terms.make(Op::Not, &[rest]);
    (terms.make(Op::Choice, &[first, fails]), terms.substitute(rest, &[(first, constant)]))
}

/// A term for some element of the sort of `constant`.
pub(super) fn anything(terms: &mut Terms, constant: Term) -> Term {
    let variable = terms.variable("x", terms.sort_of(constant));
    terms.make(Op::Choice, &[variable, Term::TRUE])
}
