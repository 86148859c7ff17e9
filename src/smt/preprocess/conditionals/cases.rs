//! Terms that take few values, and the formulas that say which. Read `compare` first.
//!
//! Such a term is a number, an `ite` of two of them, or a multiple of one plus a number. Knowing the
//! values of each branch, a comparison need enter only those that leave it open.

use std::sync::Arc;

use itertools::Itertools;

use super::switches::Switches;
use crate::smt::preprocess::answers::{Answers, Question, about_leaf_of};
use crate::smt::preprocess::problem::Problem;
use crate::smt::rewrite::{and, ite, or};
use crate::smt::term::Linear;
use crate::smt::{Op, Rational, Term, Terms};

const MOST_VALUES: usize = 2048;
/// Merging this many values counts as a visit to a term.
const VALUES_PER_VISIT: usize = 64;
/// So does looking at this many arms of a switch.
const ARMS_PER_VISIT: usize = 16;

#[derive(Default)]
pub(super) struct Cases {
    answers: Answers,
    switches: Switches,
}

impl Cases {
    /// All that has been found, for a proof.
    pub(super) fn into_answers(self) -> Answers {
        let Switches { tests, arms } = self.switches;
        Answers { tests, arms, ..self.answers }
    }

    /// The least and the greatest value of `term`, if it takes few.
    pub(super) fn range(&mut self, problem: &mut Problem<'_>, term: Term) -> Option<[Rational; 2]> {
        let values = self.values(problem, term)?;
        Some([values[0].clone(), values[values.len() - 1].clone()])
    }

    fn values(&mut self, problem: &mut Problem<'_>, root: Term) -> Option<Arc<[Rational]>> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if !self.answers.values.contains_key(&term) {
                match self.values_from_parts(problem.terms, term) {
                    Ok(values) => {
                        let count = values.as_ref().map_or(0, |values| values.len());
                        let is_few =
                            problem.budget.spend(count / VALUES_PER_VISIT) && count <= MOST_VALUES;
                        self.answers.values.insert(term, values.filter(|_| is_few));
                    }
                    Err(part) => pending.push(part),
                }
            } else {
                pending.pop();
            }
        }
        self.answers.values[&root].clone()
    }

    /// `Err` names a part whose values are not yet known.
    fn values_from_parts(
        &self,
        terms: &Terms,
        term: Term,
    ) -> Result<Option<Arc<[Rational]>>, Term> {
        let known = |part: Term| self.answers.values.get(&part).map(Option::as_deref).ok_or(part);
        if let (Op::Ite, &[_, then, otherwise]) = (terms.op(term), terms.arguments(term)) {
            let Some(then) = known(then)? else { return Ok(None) };
            return Ok(known(otherwise)?.map(|it| it.iter().merge(then).dedup().cloned().collect()));
        }
        if Linear::is_leaf(terms, term) {
            return Ok(None);
        }
        let Linear { summands, constant } = Linear::of(terms, term);
        Ok(match &summands[..] {
            [] => Some([constant].into()),
            [(leaf, factor)] => known(*leaf)?.map(|values| {
                values.iter().map(|it| &(it * factor) + &constant).sorted().collect()
            }),
            _ => None,
        })
    }

    /// A formula over tests that equals `atom`, if that compares terms of few values.
    pub(super) fn formula_for(&mut self, problem: &mut Problem<'_>, atom: Term) -> Option<Term> {
        let (op, &[a, b]) = (problem.terms.op(atom), problem.terms.arguments(atom)) else {
            return None;
        };
        if !problem.terms.sort_of(a).is_numeric() {
            return None;
        }
        let [left, right] = [self.values(problem, a)?, self.values(problem, b)?];
        // The right side of a bound is a number.
        let is_possible = |value: &&Rational| op != Op::Eq || left.binary_search(value).is_ok();
        let mut ways = Vec::new();
        for value in right.iter().filter(is_possible) {
            let both = [(a, op), (b, Op::Eq)]
                .map(|(side, op)| self.compare(problem, (side, op, value.clone())));
            ways.push(and(problem.terms, vec![both[0]?, both[1]?]));
        }
        let formula = or(problem.terms, ways);
        if op == Op::Eq {
            self.switches.note(problem.terms, formula, [a, b]);
        }
        Some(formula)
    }

    /// The formula for a question about a term whose values are known. `None` if the budget ends.
    fn compare(&mut self, problem: &mut Problem<'_>, root: Question) -> Option<Term> {
        let mut pending = vec![root.clone()];
        while let Some(question) = pending.last() {
            match self
                .answers
                .known(question)
                .or_else(|_| self.answer_from_parts(problem, question))
            {
                Ok(answer) => {
                    problem.budget.afford(1)?;
                    self.answers.formulas.extend(pending.pop().map(|question| (question, answer)));
                }
                Err(parts) => pending.extend(parts),
            }
        }
        self.answers.known(&root).ok()
    }

    /// `Err` has questions that must be answered first.
    fn answer_from_parts(
        &mut self,
        problem: &mut Problem<'_>,
        question @ (term, op, number): &Question,
    ) -> Result<Term, Vec<Question>> {
        let (terms, arms) = (&mut *problem.terms, &mut self.switches);
        let arms = arms.arms(terms, *term);
        let ask = |part: Term| self.answers.known(&(part, *op, number.clone()));
        if let Some(arms) = arms {
            problem.budget.spend(arms.len() / ARMS_PER_VISIT);
            let answers = arms.iter().map(|&[test, arm]| ask(arm).map(|answer| [test, answer]));
            let (open, unasked): (Vec<_>, Vec<_>) =
                answers.filter_ok(|it| it[1] != Term::FALSE).partition_result();
            if !unasked.is_empty() {
                return Err(unasked);
            }
            let cases = open.into_iter().map(|case| and(terms, case.into())).collect();
            return Ok(or(terms, cases));
        }
        let answer = match *terms.arguments(*term) {
            [test, then, otherwise] if terms.op(*term) == Op::Ite => {
                ask(then).and_then(|then| Ok(ite(terms, test, then, ask(otherwise)?)))
            }
            _ => self
                .answers
                .known(&about_leaf_of(terms, question).expect("it has two or more values")),
        };
        answer.map_err(|part| vec![part])
    }
}
