//! Proofs that terms equal their core forms. Read `Rewrites::prove` first.
//!
//! Each term takes a congruence, from the proofs for its arguments, and then a step at its head.
//! The core forms are the solver's own, and only why each follows is worked out here.

use itertools::Itertools;

use super::builder::{Builder, StepId, atom_of};
use super::implications::Implications;
use super::{arithmetic, boolean, equality};
use crate::smt::rewrite::{Lowering, equal, ite, normal, theory_for};
use crate::smt::term::{Linear, TermMap};
use crate::smt::{Op, Rational, Rewritten, Sort, Term, Terms};

/// That some term equals `term`. With no step, it is that term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Equal {
    pub(super) term: Term,
    pub(super) step: Option<StepId>,
}

/// Equations from `start` to `end`, each beginning where the last ended.
pub(super) struct Chain {
    start: Term,
    end: Term,
    steps: Vec<StepId>,
}

impl Chain {
    pub(super) fn new(start: Term) -> Self {
        Self { start, end: start, steps: Vec::new() }
    }

    pub(super) fn end(&self) -> Term {
        self.end
    }

    pub(super) fn extend(&mut self, next: Equal) {
        self.end = next.term;
        self.steps.extend(next.step);
    }

    /// Goes on to `next` by a rule that has no premises.
    pub(super) fn rewrite(&mut self, proof: &mut Builder, rule: &'static str, next: Term) {
        if next != self.end {
            let equation = proof.equation(self.end, next);
            self.extend(Equal { term: next, step: Some(proof.axiom(rule, &[equation])) });
        }
    }

    /// Goes on to the same head over the terms that the `arguments` equal.
    pub(super) fn congruence(&mut self, proof: &mut Builder, arguments: &[Equal]) {
        let premises = arguments.iter().filter_map(|it| it.step).collect_vec();
        if !premises.is_empty() {
            let arguments = arguments.iter().map(|it| it.term).collect_vec();
            let term = proof.terms.make(proof.terms.op(self.end), &arguments);
            let equation = proof.equation(self.end, term);
            self.extend(Equal {
                term,
                step: Some(proof.infer("cong", &[equation], &premises, &[])),
            });
        }
    }

    pub(super) fn close(self, proof: &mut Builder) -> Equal {
        let step = match self.steps[..] {
            _ if self.start == self.end => None,
            [only] => Some(only),
            _ => {
                let equation = proof.equation(self.start, self.end);
                Some(proof.infer("trans", &[equation], &self.steps, &[]))
            }
        };
        Equal { term: self.end, step }
    }
}

pub(super) struct Rewrites {
    pub(super) lowering: Lowering,
    proved: TermMap<Equal>,
    pub(super) implications: Implications,
}

impl Rewrites {
    pub(super) fn new(lowering: Lowering) -> Self {
        Self { lowering, proved: TermMap::default(), implications: Implications::default() }
    }

    /// That `root` equals its core form.
    pub(super) fn core(&mut self, proof: &mut Builder, root: Term) -> Option<Equal> {
        if self.lower(proof, root)? == root || self.proved.contains(root) {
            return Some(self.known(root));
        }
        let is_done = |term| self.proved.contains(term) || self.lowering.keeps(term);
        for term in proof.terms.outer_subterms(&[root], is_done) {
            let equal = self.prove(proof, term)?;
            self.proved.insert(term, equal);
        }
        Some(self.known(root))
    }

    fn known(&self, term: Term) -> Equal {
        self.proved.get(term).copied().unwrap_or(Equal { term, step: None })
    }

    /// The core form of `term`.
    #[inline]
    pub(super) fn lower(&mut self, proof: &mut Builder, term: Term) -> Option<Term> {
        self.lowering.get(term).or_else(|| self.lowering.lower(&mut proof.terms, term).ok())
    }

    /// That `term` equals its core form, given that its arguments do.
    fn prove(&mut self, proof: &mut Builder, term: Term) -> Option<Equal> {
        let goal = self.lower(proof, term)?;
        let mut chain = Chain::new(term);
        if let op @ (Op::Exists | Op::Lambda) = proof.terms.op(term) {
            // The constant that stands for a `lambda` is written as that.
            chain.rewrite(proof, if op == Op::Lambda { "refl" } else { "connective_def" }, goal);
            return Some(chain.close(proof));
        }
        let arguments = proof.terms.arguments(term).iter().map(|&it| self.known(it)).collect_vec();
        chain.congruence(proof, &arguments);
        if chain.end != goal && takes_normal_forms(proof.terms.op(term)) {
            let normalised = |argument: &Equal| {
                let (mut chain, form) =
                    (Chain::new(argument.term), normal(&mut proof.terms, argument.term));
                chain.rewrite(proof, "poly_simp", form);
                chain.close(proof)
            };
            let arguments = arguments.iter().map(normalised).collect_vec();
            chain.congruence(proof, &arguments);
        }
        if chain.end != goal {
            self.by_rewriter(proof, &mut chain, goal)?;
        }
        if chain.end != goal
            && let Some((rule, simpler)) = unfolded(&mut proof.terms, chain.end)
        {
            chain.rewrite(proof, rule, simpler);
            chain.extend(self.core(proof, simpler)?);
        }
        if chain.end != goal {
            let step = Some(at_head(proof, chain.end, goal)?);
            chain.extend(Equal { term: goal, step });
        }
        Some(chain.close(proof))
    }

    /// Takes `chain` on to its `goal`, if a rule of a plug-in has that step, or has the first of those
    /// by which its rewriter gets there. The recursion follows the rewriter's.
    fn by_rewriter(&mut self, proof: &mut Builder, chain: &mut Chain, goal: Term) -> Option<()> {
        let Some(theory) = theory_for(&proof.terms, chain.end) else { return Some(()) };
        let (op, xs) = (proof.terms.op(chain.end), proof.terms.arguments(chain.end).to_vec());
        let is_binary = op != Op::Distinct && (op != Op::Eq || xs.len() == 2);
        let rewriter = self.lowering.rewriters.get(theory).filter(|_| is_binary);
        let first = rewriter.and_then(|it| match it.rewrite(&mut proof.terms, op, &xs) {
            Rewritten::Again(next) => Some(next),
            _ => None,
        });
        for next in [goal].into_iter().chain(first) {
            let equation = proof.equation(chain.end, next);
            if let step @ Some(_) = proof.by_theory_rule(&[equation]) {
                chain.extend(Equal { term: next, step });
                if next != goal {
                    chain.extend(self.core(proof, next)?);
                }
                break;
            }
        }
        Some(())
    }
}

/// The clause by which `literal` implies the same of the formula that its atom equals.
pub(super) fn implication(proof: &mut Builder, literal: Term, equal: Equal) -> Option<StepId> {
    let ((atom, is_positive), equation) = (atom_of(&proof.terms, literal), equal.step?);
    let (rule, clause) = match is_positive {
        true => ("equiv1", [proof.not(atom), equal.term]),
        false => ("equiv2", [atom, proof.not(equal.term)]),
    };
    Some(proof.lemma(rule, &clause, &[equation], &[]))
}

fn takes_normal_forms(op: Op) -> bool {
    !matches!(op, Op::Add | Op::Sub | Op::ToReal | Op::Le | Op::Lt | Op::Ge | Op::Gt)
}

/// What `term` is short for, in operators that are short for nothing, and the rule that says so.
fn unfolded(terms: &mut Terms, term: Term) -> Option<(&'static str, Term)> {
    let (op, xs) = (terms.op(term), terms.arguments(term).to_vec());
    let is_nonzero = |k: Term| terms.numeral(k).is_some_and(|k| !k.is_zero());
    Some(match (op, &xs[..]) {
        (Op::Distinct, &[x, _, _, ..]) if terms.sort_of(x) == Sort::BOOL => {
            ("distinct_elim", Term::FALSE)
        }
        (Op::Distinct, _) => {
            let differ = |pair: [Term; 2]| {
                let same = terms.make(Op::Eq, &pair);
                terms.make(Op::Not, &[same])
            };
            let parts = xs.iter().copied().array_combinations().map(differ).collect_vec();
            (
                "distinct_elim",
                if let [only] = parts[..] { only } else { terms.make(Op::And, &parts) },
            )
        }
        (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, [_, _, _, ..]) => {
            let parts = xs.windows(2).map(|pair| terms.make(op, pair)).collect_vec();
            ("nary_elim", terms.make(Op::And, &parts))
        }
        (Op::Xor | Op::Divide | Op::Div, [_, _, _, ..]) => {
            ("nary_elim", xs.into_iter().reduce(|left, x| terms.make(op, &[left, x]))?)
        }
        (Op::Implies, [_, _, _, ..]) => {
            ("nary_elim", xs.into_iter().rev().reduce(|right, x| terms.make(op, &[x, right]))?)
        }
        (Op::Mul, [_, _, _, ..]) if terms.is_nonlinear(term) => {
            let factors = xs.into_iter().sorted_by_cached_key(|&it| Linear::of(terms, it).summands);
            ("poly_simp", factors.reduce(|left, x| terms.make(op, &[left, x]))?)
        }
        (Op::Mod, &[a, k]) if is_nonzero(k) => {
            let quotient = terms.make(Op::Div, &[a, k]);
            let multiple = terms.make(Op::Mul, &[k, quotient]);
            ("mod_def", terms.make(Op::Sub, &[a, multiple]))
        }
        (Op::Abs, &[a]) => {
            let zero = terms.number(Rational::ZERO, terms.sort_of(a));
            let parts = [terms.make(Op::Lt, &[a, zero]), terms.make(Op::Sub, &[a]), a];
            ("abs_def", terms.make(Op::Ite, &parts))
        }
        (Op::IsInt, &[real]) => {
            let floor = terms.make(Op::ToInt, &[real]);
            let floor = terms.make(Op::ToReal, &[floor]);
            ("is_int_def", terms.make(Op::Le, &[real, floor]))
        }
        _ => return None,
    })
}

/// `(= left right)`, where `right` is the core form of `left`, whose arguments are core terms.
fn at_head(proof: &mut Builder, left: Term, right: Term) -> Option<StepId> {
    if theory_for(&proof.terms, left).is_some() && plain_form(&mut proof.terms, left) != Some(right)
    {
        return None;
    }
    let (terms, sort) = (&proof.terms, proof.terms.sort_of(left));
    let is_zero = |k: Term| terms.numeral(k).is_some_and(Rational::is_zero);
    let rule = match (terms.op(left), terms.arguments(left)) {
        // The function that stands for this is written as the operator.
        (Op::Divide | Op::Div | Op::Mod, &[_, k]) if is_zero(k) => "refl",
        (Op::Div | Op::ToInt, _) => "evaluate",
        (Op::Ite, _) if sort != Sort::BOOL => "ite_simplify",
        _ if sort != Sort::BOOL => "poly_simp",
        (Op::Not, _) => "not_simplify",
        (Op::And, parts)
            if terms.op(right) == Op::And
                && parts.iter().sorted_unstable().eq(terms.arguments(right)) =>
        {
            "shuffle"
        }
        (Op::Eq, &[a, b]) if terms.op(right) == Op::Eq && terms.arguments(right) == [b, a] => {
            "eq_symmetric"
        }
        (Op::Eq, &[a, b]) if a == b => {
            let same = equality::reflexivity(proof, a);
            return boolean::equivalence(proof, [left, right], vec![same], &[]);
        }
        (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[a, _]) if terms.sort_of(a).is_numeric() => {
            let ways = arithmetic::both_ways(proof, left, right);
            return boolean::equivalence(proof, [left, right], ways, &[]);
        }
        _ => return boolean::same_function(proof, left, right),
    };
    let equation = proof.equation(left, right);
    Some(proof.axiom(rule, &[equation]))
}

/// The core form of the equation or the `ite` `term`, where no plug-in rewrites it.
fn plain_form(terms: &mut Terms, term: Term) -> Option<Term> {
    match (terms.op(term), terms.arguments(term)) {
        (Op::Eq, &[a, b]) => Some(equal(terms, a, b)),
        (Op::Ite, &[test, a, b]) => Some(ite(terms, test, a, b)),
        _ => None,
    }
}
