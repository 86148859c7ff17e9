//! Proofs that a comparison of terms with few values equals the formula over tests that a pass made
//! of it. Read [`Comparisons::equivalence`] first.
//!
//! The pass asks *questions*, whether a term is equal to a number or at most or at least it, and
//! answers each from those about its parts. The proof follows that, in each direction. It also goes
//! into the parts whose values decided the question for the pass.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builder::{Builder, StepId, atom_of};
use super::switches::{Case, Selections, by_cases};
use super::{arithmetic, boolean};
use crate::smt::preprocess::{Answers, Question, about_leaf_of};
use crate::smt::{Op, Rational, Sort, Term, Terms};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Goal {
    /// That the question's atom implies its answer or, with `false`, the other way round.
    Implies(Question, bool),
    /// That the term equals one of its values.
    Covers(Term),
}

pub(super) struct Comparisons<'a> {
    answers: &'a Answers,
    proved: FxHashMap<Goal, StepId>,
    selections: Selections,
}

/// What `question` asks, as a formula. It is a constant if the term is a number.
fn atom(proof: &mut Builder, (term, op, number): &Question) -> Term {
    let sort = proof.terms.sort_of(*term);
    let truth = |holds| if holds { Term::TRUE } else { Term::FALSE };
    let number = match (proof.terms.numeral(*term), op) {
        (Some(value), Op::Le) => return truth(value <= number),
        (Some(value), Op::Ge) => return truth(value >= number),
        (Some(value), _) => return truth(value == number),
        _ if sort != Sort::INT || number.is_integer() => number.clone(),
        (_, Op::Le) => number.floor(),
        (_, Op::Ge) => number.ceil(),
        _ => return Term::FALSE,
    };
    let number = proof.terms.number(number, sort);
    proof.terms.make(*op, &[*term, number])
}

fn about(part: Term, (_, op, number): &Question) -> Question {
    (part, *op, number.clone())
}

/// `[a, b]` if `is_forward`, and otherwise `[b, a]`.
fn directed([a, b]: [Term; 2], is_forward: bool) -> [Term; 2] {
    if is_forward { [a, b] } else { [b, a] }
}

/// That `from` implies `to`, which ask the same of the two sides of `equation`, if that holds.
/// No step if that is plain.
fn transfer(proof: &mut Builder, equation: Term, [from, to]: [Term; 2]) -> Option<StepId> {
    if from == Term::FALSE || to == Term::TRUE || to == equation || to == from {
        return None;
    }
    let clause = [proof.not(equation), proof.not(from), to];
    match (proof.terms.op(from), proof.terms.op(to)) {
        (Op::Eq, Op::Eq) => Some(proof.lemma("eq_transitive", &clause, &[], &[])),
        _ => arithmetic::by_farkas(proof, &clause),
    }
}

impl<'a> Comparisons<'a> {
    pub(super) fn new(answers: &'a Answers) -> Self {
        Self { answers, proved: FxHashMap::default(), selections: Selections::default() }
    }

    /// `(= comparison formula)`, where the pass made the one of the other.
    pub(super) fn equivalence(
        &mut self,
        proof: &mut Builder,
        [comparison, formula]: [Term; 2],
    ) -> Option<StepId> {
        let op = proof.terms.op(comparison);
        let [a, b] = proof.terms.arguments(comparison).try_into().ok()?;
        let mut steps = Vec::new();
        for is_forward in [true, false] {
            let ends = [comparison, formula];
            match (proof.terms.numeral(a).cloned(), proof.terms.numeral(b).cloned()) {
                (_, Some(number)) => {
                    steps.extend(self.reach(proof, Goal::Implies((a, op, number), is_forward))?);
                }
                (Some(number), _) => {
                    let turned = proof.equation(b, a);
                    let same = proof.equation(comparison, turned);
                    steps.push(proof.axiom("eq_symmetric", &[same]));
                    steps.extend(boolean::elimination(proof, same));
                    steps.extend(self.reach(proof, Goal::Implies((b, op, number), is_forward))?);
                }
                _ => steps.extend(self.by_values(proof, [a, b], ends, is_forward)?),
            }
        }
        boolean::equivalence(proof, [comparison, formula], steps, &[])
    }

    /// One direction between the equation of `a` and `b` and its formula, by each value of `b`.
    fn by_values(
        &mut self,
        proof: &mut Builder,
        [a, b]: [Term; 2],
        ends @ [equation, _]: [Term; 2],
        is_forward: bool,
    ) -> Option<Option<StepId>> {
        let (mut cases, mut cover) = (Vec::new(), Vec::new());
        for value in self.answers.values_of(b)? {
            let questions = [a, b].map(|side| (side, Op::Eq, value.clone()));
            let [left, right] = [atom(proof, &questions[0]), atom(proof, &questions[1])];
            let [about_a, about_b] = questions;
            let answer = self.answers.answer(&about_a)?;
            let mut steps = Vec::from_iter(self.reach(proof, Goal::Implies(about_a, is_forward))?);
            if is_forward {
                steps.extend(transfer(proof, equation, [right, left]));
            }
            // The pass does not ask about a value that `a` cannot have.
            if answer == Term::FALSE {
                cover.extend(steps);
                continue;
            }
            if is_forward {
                cover.extend(self.reach(proof, Goal::Implies(about_b.clone(), true))?);
            } else {
                steps.extend(transfer(proof, right, [left, equation]));
            }
            let test = self.answers.answer(&about_b)?;
            steps.extend(self.reach(proof, Goal::Implies(about_b, false))?);
            cases.push(Case { test, answer, steps });
        }
        if is_forward {
            cover.extend(self.reach(proof, Goal::Covers(b))?);
        }
        by_cases(proof, (ends, is_forward), cases, &cover).map(Some)
    }

    /// The step for `root`, unless it needs none.
    fn reach(&mut self, proof: &mut Builder, root: Goal) -> Option<Option<StepId>> {
        let mut pending = vec![root.clone()];
        while let Some(goal) = pending.pop() {
            if self.is_settled(&proof.terms, &goal) {
                continue;
            }
            let mut needs = self.needs(&proof.terms, &goal)?;
            needs.retain(|it| !self.is_settled(&proof.terms, it));
            if needs.is_empty() {
                let step = match &goal {
                    Goal::Implies(question, way) => self.implication(proof, question, *way)?,
                    Goal::Covers(term) => self.cover(proof, *term)?,
                };
                self.proved.insert(goal, step);
            } else {
                pending.push(goal);
                pending.append(&mut needs);
            }
        }
        Some(self.proved.get(&root).copied())
    }

    fn is_settled(&self, terms: &Terms, goal: &Goal) -> bool {
        let (Goal::Implies((term, ..), _) | Goal::Covers(term)) = *goal;
        let is_plain = || match goal {
            Goal::Implies(question, true) => {
                let is_fraction = question.1 == Op::Eq && !question.2.is_integer();
                is_fraction && terms.sort_of(term) == Sort::INT
                    || self.answers.answer(question) == Some(Term::TRUE)
            }
            Goal::Implies(question, false) => self.answers.answer(question) == Some(Term::FALSE),
            Goal::Covers(_) => false,
        };
        terms.numeral(term).is_some() || self.proved.contains_key(goal) || is_plain()
    }

    /// The goals that `goal` rests on.
    fn needs(&self, terms: &Terms, goal: &Goal) -> Option<Vec<Goal>> {
        let (Goal::Implies((term, ..), _) | Goal::Covers(term)) = *goal;
        let branches = (terms.op(term) == Op::Ite).then(|| &terms.arguments(term)[1..]);
        Some(match (goal, branches) {
            (Goal::Covers(_), Some(branches)) => {
                branches.iter().map(|&it| Goal::Covers(it)).collect()
            }
            (Goal::Covers(_), None) => {
                vec![Goal::Covers(about_leaf_of(terms, &(term, Op::Eq, Rational::ZERO))?.0)]
            }
            (Goal::Implies(question, way), None) => {
                vec![Goal::Implies(about_leaf_of(terms, question)?, *way)]
            }
            (Goal::Implies(question, way), Some(branches)) => {
                let ask = |part| Goal::Implies(about(part, question), *way);
                let Some(arms) = self.answers.arms_of(term) else {
                    return Some(branches.iter().copied().map(ask).collect());
                };
                let tests =
                    if self.selections.has_paths(term) { &[] } else { &arms[..arms.len() - 1] };
                let meanings = tests.iter().filter_map(|arm| self.answers.meaning(terms, arm[0]));
                let meanings = meanings.map(|it| Goal::Implies(it, false));
                arms.iter().map(|arm| ask(arm[1])).chain(meanings).collect()
            }
        })
    }

    fn step(&self, question: Question, is_forward: bool) -> Option<StepId> {
        self.proved.get(&Goal::Implies(question, is_forward)).copied()
    }

    /// One direction between the atom of `question` and its answer.
    fn implication(
        &mut self,
        proof: &mut Builder,
        question: &Question,
        is_forward: bool,
    ) -> Option<StepId> {
        let (term, ends) = (question.0, [atom(proof, question), self.answers.answer(question)?]);
        let [from, to] = directed(ends, is_forward);
        let target = [proof.literal(from, false), proof.literal(to, true)];
        let mut steps = proof.constants().to_vec();
        if proof.terms.op(term) != Op::Ite {
            let inner = about_leaf_of(&proof.terms, question)?;
            steps.extend(scaled(proof, ends[0], &inner, is_forward));
            steps.extend(self.step(inner, is_forward));
            return proof.derive(&target, &steps);
        }
        let [test, then, otherwise] = proof.terms.arguments(term).try_into().ok()?;
        let (arms, answers) = (self.answers.arms_of(term), self.answers);
        let (branches, paths) = match arms {
            Some(arms) => (arms, self.paths(proof, term, arms)?),
            None => {
                let paths = self.selections.branches(proof, term)?.to_vec();
                (&[[test, then], [proof.not(test), otherwise]][..], paths)
            }
        };
        let mut cases = Vec::with_capacity(branches.len());
        for (&[test, branch], path) in branches.iter().zip(paths) {
            let inner = about(branch, question);
            let answer = answers.answer(&inner)?;
            if !is_forward && answer == Term::FALSE {
                continue;
            }
            let (equation, atoms) = (proof.equation(term, branch), [ends[0], atom(proof, &inner)]);
            let link = transfer(proof, equation, directed(atoms, is_forward));
            let steps =
                self.step(inner, is_forward).into_iter().chain(link).chain([path]).collect();
            cases.push(Case { test, answer, steps });
        }
        if let Some(&[.., [default, _]]) = arms {
            let cover =
                (proof.terms.op(default) == Op::And).then(|| boolean::whole(proof, default));
            return by_cases(proof, (ends, is_forward), cases, cover.as_slice());
        }
        let head = atom_of(&proof.terms, ends[1]).0;
        let mut parts = cases.iter().map(|case| case.answer).chain([test]);
        if parts.all(|part| atom_of(&proof.terms, part).0 != head) {
            steps.extend(boolean::meaning(proof, head));
        }
        steps.extend(cases.into_iter().flat_map(|case| case.steps));
        proof.by_cases(&target, &steps, &[test])
    }

    /// For each of the `arms` of `chain`, that its test makes the chain equal to its branch.
    fn paths(
        &mut self,
        proof: &mut Builder,
        chain: Term,
        arms: &[[Term; 2]],
    ) -> Option<Vec<StepId>> {
        if !self.selections.has_paths(chain) {
            let mut meanings = Vec::new();
            for &[test, _] in &arms[..arms.len() - 1] {
                let question = self.answers.meaning(&proof.terms, test)?;
                meanings.push((atom(proof, &question), self.step(question, false)?));
            }
            self.selections.find_paths(proof, chain, arms, &meanings)?;
        }
        self.selections.paths(chain).map(<[_]>::to_vec)
    }

    /// That `term` equals one of its values.
    fn cover(&mut self, proof: &mut Builder, term: Term) -> Option<StepId> {
        let questions = |term| {
            let values = self.answers.values_of(term).into_iter().flatten();
            values.map(move |value| (term, Op::Eq, value.clone()))
        };
        let target = questions(term).map(|it| atom(proof, &it)).collect_vec();
        let mut steps = proof.constants().to_vec();
        let (Op::Ite, &[test, then, otherwise]) =
            (proof.terms.op(term), proof.terms.arguments(term))
        else {
            let mut leaf = term;
            for (question, &outer) in questions(term).zip(&target) {
                let inner = about_leaf_of(&proof.terms, &question)?;
                steps.extend(scaled(proof, outer, &inner, false));
                leaf = inner.0;
            }
            steps.push(*self.proved.get(&Goal::Covers(leaf))?);
            return proof.derive(&target, &steps);
        };
        steps.extend(self.selections.branches(proof, term)?);
        for branch in [then, otherwise] {
            let equation = proof.equation(term, branch);
            for question in questions(branch) {
                let atoms = [atom(proof, &question), atom(proof, &about(term, &question))];
                steps.extend(transfer(proof, equation, atoms));
            }
            steps.extend(self.proved.get(&Goal::Covers(branch)));
        }
        proof.by_cases(&target, &steps, &[test])
    }
}

/// One direction between `outer`, a comparison of a sum, and the same as a question about its one
/// leaf.
fn scaled(proof: &mut Builder, outer: Term, inner: &Question, is_forward: bool) -> Option<StepId> {
    let [from, to] = directed([outer, atom(proof, inner)], is_forward);
    let denied = proof.not(from);
    match proof.terms.op(to) {
        Op::Eq => {
            let (axiom, orders) = arithmetic::antisymmetry(proof, to);
            let [low, high] = orders.map(|order| arithmetic::by_farkas(proof, &[denied, order]));
            proof.derive(&[denied, to], &[low?, high?, axiom])
        }
        // The leaf is an integer, and would have to be a fraction.
        Op::False => {
            let bound = atom(proof, &(inner.0, Op::Le, inner.2.clone()));
            arithmetic::by_split(proof, &[denied], bound)
        }
        _ => arithmetic::by_farkas(proof, &[denied, to]),
    }
}
