//! The rules by name. Each is a function that accepts a [`Step`] or says why not.
//!
//! Invariant: every term that a rule sees is closed and well sorted, and every literal is Boolean.

mod arithmetic;
mod arrays;
mod boolean;
mod definitions;
mod equality;
mod extensions;
mod form;
mod resolution;
mod roots;
mod step;
mod subproofs;

pub(super) use step::{Memory, Step};

use super::derivation::Subproof;
use crate::smt::{ProofRule, Term, Terms};
use step::{Verdict, require};

#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// Takes no premises.
    Axiom(fn(&mut Step) -> Verdict),
    /// Takes no premises, and its clause has this [form](form).
    Form(&'static str),
    /// The same, with one of these.
    Forms(&'static [&'static str]),
    /// Takes one premise.
    Unary(fn(&mut Step) -> Verdict),
    /// Takes any number.
    Variadic(fn(&mut Step) -> Verdict),
    /// A clause of a connective's definition.
    Tautology(&'static boolean::Row),
    /// The same, resolved with a premise.
    Deduction(&'static boolean::Row),
    /// A plug-in's own, which takes no premises.
    Theory(ProofRule),
    /// Closes a subproof, given its last clause.
    Closing(fn(&mut Step, &Subproof, &[Term]) -> Verdict),
}

impl Rule {
    pub(super) fn named(name: &str, terms: &Terms) -> Option<Self> {
        use Rule::*;
        Some(match name {
            "resolution" | "th_resolution" => Variadic(resolution::resolution),
            "contraction" => Unary(resolution::contraction),
            "reordering" => Unary(resolution::reordering),
            "weakening" => Unary(resolution::weakening),

            "true" => Form("true"),
            "false" => Form("(not false)"),
            "not_not" => Form("(not (not (not p))) p"),

            "refl" | "eq_reflexive" => Axiom(equality::refl),
            "eq_symmetric" => Form("(= (= a b) (= b a))"),
            "eq_transitive" => Axiom(equality::eq_transitive),
            "eq_congruent" => Axiom(equality::eq_congruent),
            "eq_congruent_pred" => Axiom(equality::eq_congruent_pred),
            "symm" => Unary(equality::symm),
            "not_symm" => Unary(equality::not_symm),
            "trans" => Variadic(equality::trans),
            "cong" => Variadic(equality::cong),

            "distinct_elim" => Axiom(definitions::distinct_elim),
            "nary_elim" => Axiom(definitions::nary_elim),
            "shuffle" => Axiom(definitions::shuffle),
            "ite_intro" => Axiom(definitions::ite_intro),
            "connective_def" => Axiom(definitions::connective_def),
            "not_simplify" => {
                Forms(&["(= (not (not p)) p)", "(= (not true) false)", "(= (not false) true)"])
            }
            "ite_simplify" => Forms(&[
                "(= (ite true a b) a)",
                "(= (ite false a b) b)",
                "(= (ite c a a) a)",
                "(= (ite (not c) a b) (ite c b a))",
            ]),
            "evaluate" => Axiom(definitions::evaluate),

            "la_generic" => Axiom(arithmetic::la_generic),
            "poly_simp" => Axiom(arithmetic::poly_simp),
            "poly_simp_rel" => Unary(arithmetic::poly_simp_rel),
            "la_disequality" => Form("(or (= a b) (not (<= a b)) (not (<= b a)))"),
            "la_totality" => Form("(or (<= a b) (<= b a))"),
            "la_rw_eq" => Form("(= (= a b) (and (<= a b) (<= b a)))"),

            "forall_inst" => Axiom(subproofs::forall_inst),
            "subproof" => Closing(subproofs::subproof),
            "bind" => Closing(subproofs::bind),
            "sko_ex" => Closing(subproofs::sko_ex),
            "sko_forall" => Closing(subproofs::sko_forall),

            _ => {
                let by_theory = || terms.proof_rules().find(|rule| rule.name == name).copied();
                let known = boolean::named(name).or_else(|| arrays::named(name));
                let known = known.or_else(|| extensions::named(name));
                return known.or_else(|| by_theory().map(Theory));
            }
        })
    }

    /// `closed` is the subproof that the step closes, with its last clause.
    pub(super) fn check(self, step: &mut Step, closed: Option<(&Subproof, &[Term])>) -> Verdict {
        let count = step.premises.len();
        match self {
            Self::Variadic(_) => {}
            Self::Unary(_) | Self::Deduction(_) => require(count == 1, "it takes one premise")?,
            _ => require(count == 0, "it takes no premises")?,
        }
        match (self, closed) {
            (Self::Closing(rule), Some((subproof, last))) => rule(step, subproof, last),
            (Self::Closing(_), None) => Err("the innermost anchor is not for this step".into()),
            (_, Some(_)) => Err("it cannot close a subproof".into()),
            (Self::Axiom(rule) | Self::Unary(rule) | Self::Variadic(rule), None) => rule(step),
            (Self::Form(form), None) => step.has_form(form).map(drop),
            (Self::Forms(forms), None) => {
                let fits = forms.iter().any(|form| step.has_form(form).is_ok());
                require(fits, "the clause has none of the rule's forms")
            }
            (Self::Theory(rule), None) => {
                require((rule.accepts)(step.terms, step.clause), "the clause is no instance of it")
            }
            (Self::Tautology(row), None) => row.tautology(step),
            (Self::Deduction(row), None) => row.deduction(step),
        }
    }
}
