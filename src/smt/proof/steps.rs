//! The steps of a proof, end to end in a few vectors.

use std::ops::Range;

use crate::smt::{Op, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StepId(u32);

impl StepId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A literal as a number: four times its atom, plus how many negations it has. Those beyond two
/// count as part of the atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Code(u32);

impl Code {
    #[inline]
    pub(super) fn of(terms: &Terms, mut literal: Term) -> Self {
        let mut negations = 0;
        while negations < 2 && matches!(terms.op(literal), Op::Not) {
            (literal, negations) = (terms.arguments(literal)[0], negations + 1);
        }
        Self(narrow(4 * literal.index() + negations))
    }

    /// The index of its atom.
    #[inline]
    pub(super) fn atom(self) -> usize {
        self.0 as usize / 4
    }

    #[inline]
    pub(super) fn negations(self) -> u32 {
        self.0 % 4
    }
}

#[inline]
fn narrow(count: usize) -> u32 {
    u32::try_from(count).expect("a proof has fewer than 2^30 terms, and 2^32 literals and premises")
}

/// See [`ProofStep`](super::ProofStep).
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub(super) rule: &'static str,
    pub(super) clause: &'a [Term],
    pub(super) premises: &'a [StepId],
    pub(super) arguments: &'a [Term],
}

/// Where the parts of a step end.
#[derive(Clone, Copy, Debug, Default)]
struct Ends {
    clause: u32,
    premises: u32,
    arguments: u32,
    /// Its place in `rules`.
    rule: u32,
}

/// Invariant: a step comes after its premises.
#[derive(Clone, Debug)]
pub(super) struct Steps {
    /// Those of step `i` are at `i + 1`.
    ends: Vec<Ends>,
    rules: Vec<&'static str>,
    literals: Vec<Term>,
    /// One for each of `literals`.
    codes: Vec<Code>,
    premises: Vec<StepId>,
    arguments: Vec<Term>,
}

impl Steps {
    pub(super) fn new() -> Self {
        let (rules, literals, codes, premises, arguments) = Default::default();
        Self { ends: vec![Ends::default()], rules, literals, codes, premises, arguments }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub(super) fn push(&mut self, terms: &Terms, step: Step<'_>) -> StepId {
        for &literal in step.clause {
            self.literals.push(literal);
            self.codes.push(Code::of(terms, literal));
        }
        step.premises.iter().for_each(|&premise| self.premises.push(premise));
        step.arguments.iter().for_each(|&argument| self.arguments.push(argument));
        // A name is a literal of the program, so it has few addresses.
        let rule = self.rules.iter().position(|&it| std::ptr::eq(it, step.rule));
        let rule = rule.unwrap_or_else(|| {
            self.rules.push(step.rule);
            self.rules.len() - 1
        });
        self.ends.push(Ends {
            clause: narrow(self.literals.len()),
            premises: narrow(self.premises.len()),
            arguments: narrow(self.arguments.len()),
            rule: narrow(rule),
        });
        StepId(narrow(self.len() - 1))
    }

    #[inline]
    fn range(&self, step: StepId, end: impl Fn(&Ends) -> u32) -> Range<usize> {
        end(&self.ends[step.index()]) as usize..end(&self.ends[step.index() + 1]) as usize
    }

    #[inline]
    pub(super) fn clause(&self, step: StepId) -> &[Term] {
        &self.literals[self.range(step, |ends| ends.clause)]
    }

    #[inline]
    pub(super) fn codes(&self, step: StepId) -> &[Code] {
        &self.codes[self.range(step, |ends| ends.clause)]
    }

    #[inline]
    pub(super) fn get(&self, step: StepId) -> Step<'_> {
        Step {
            rule: self.rules[self.ends[step.index() + 1].rule as usize],
            clause: self.clause(step),
            premises: &self.premises[self.range(step, |ends| ends.premises)],
            arguments: &self.arguments[self.range(step, |ends| ends.arguments)],
        }
    }

    /// `last` and the steps that it rests on: the assumptions, and then the others in order.
    pub(super) fn cone(&self, last: StepId) -> Vec<StepId> {
        let mut is_needed = vec![false; last.index() + 1];
        is_needed[last.index()] = true;
        let (mut assumed, mut inferred) = (Vec::new(), Vec::new());
        for id in (0..=last.0).rev().map(StepId) {
            if is_needed[id.index()] {
                let step = self.get(id);
                step.premises.iter().for_each(|premise| is_needed[premise.index()] = true);
                if step.rule == "assume" { &mut assumed } else { &mut inferred }.push(id);
            }
        }
        inferred.append(&mut assumed);
        inferred.reverse();
        inferred
    }

    /// By step, its place in `order`, if it is there.
    pub(super) fn places(&self, order: &[StepId]) -> Vec<u32> {
        let mut places = vec![0; self.len()];
        order.iter().zip(0..).for_each(|(step, place)| places[step.index()] = place);
        places
    }
}
