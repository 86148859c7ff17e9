//! The steps of a proof as they are made. Read [`Builder::derive`] first.
//!
//! Invariant: a step that is handed out is *tidy*: no literal has two negations or comes twice. So
//! literals are equal exactly if their terms are. Only a [`lemma`](Builder::lemma) may keep a double
//! negation. A step that is asked for may have only some of the literals wanted, which makes it
//! stronger.

use std::hash::Hasher;

use hashbrown::HashTable;
use itertools::Itertools;
use rustc_hash::FxHasher;

use super::arithmetic::Rows;
use super::equality::Equalities;
use super::resolution::{Resolution, Resolver};
pub(super) use super::steps::StepId;
use super::steps::{Step, Steps};
use crate::smt::term::TermMap;
use crate::smt::{Op, Term, Terms};

pub(super) struct Builder {
    pub(super) terms: Terms,
    pub(super) equalities: Equalities,
    pub(super) rows: Rows,
    steps: Steps,
    /// The steps that are made just once: the hash of the clause, the step that has it, and the step
    /// that was handed out for it.
    known: HashTable<(u32, StepId, StepId)>,
    constants: [StepId; 2],
    negations: TermMap<Term>,
    /// The numbers from 0 on.
    places: Vec<Term>,
    resolver: Resolver,
    resolution: Resolution,
}

/// `literal` without its negations, and whether there is an even number of them.
#[inline]
pub(super) fn atom_of(terms: &Terms, mut literal: Term) -> (Term, bool) {
    let mut is_positive = true;
    while matches!(terms.op(literal), Op::Not) {
        (literal, is_positive) = (terms.arguments(literal)[0], !is_positive);
    }
    (literal, is_positive)
}

#[inline]
fn hash(clause: &[Term]) -> u32 {
    let mut hasher = FxHasher::default();
    clause.iter().for_each(|literal| hasher.write_usize(literal.index()));
    hasher.finish() as u32
}

#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Builder {
    pub(super) fn new(mut terms: Terms) -> Self {
        let (mut steps, not_false) = (Steps::new(), terms.make(Op::Not, &[Term::FALSE]));
        let constants = [("true", Term::TRUE), ("false", not_false)].map(|(rule, literal)| {
            steps.push(&terms, Step { rule, clause: &[literal], premises: &[], arguments: &[] })
        });
        let (equalities, rows, known, negations, places, resolver, resolution) = Default::default();
        Self {
            terms,
            equalities,
            rows,
            steps,
            known,
            constants,
            negations,
            places,
            resolver,
            resolution,
        }
    }

    #[inline]
    pub(super) fn clause(&self, step: StepId) -> &[Term] {
        self.steps.clause(step)
    }

    /// That `true` holds and `false` does not.
    #[inline]
    pub(super) fn constants(&self) -> [StepId; 2] {
        self.constants
    }

    /// `(not term)`, as it stands.
    pub(super) fn not(&mut self, term: Term) -> Term {
        self.negations.get(term).copied().unwrap_or_else(|| {
            let negation = self.terms.make(Op::Not, &[term]);
            self.negations.insert(term, negation);
            negation
        })
    }

    /// `place` as the argument of a rule.
    #[inline]
    pub(super) fn place(&mut self, place: usize) -> Term {
        while self.places.len() <= place {
            self.places.push(self.terms.integer(self.places.len() as i64));
        }
        self.places[place]
    }

    /// The tidy literal that says whether `term` holds.
    #[inline]
    pub(super) fn literal(&mut self, term: Term, holds: bool) -> Term {
        let (atom, is_positive) = atom_of(&self.terms, term);
        if is_positive == holds { atom } else { self.not(atom) }
    }

    /// `(= a b)`, as it stands.
    #[inline]
    pub(super) fn equation(&mut self, a: Term, b: Term) -> Term {
        self.terms.make(Op::Eq, &[a, b])
    }

    /// `clause`, if it is an instance of some plug-in's rule.
    pub(super) fn by_theory_rule(&mut self, clause: &[Term]) -> Option<StepId> {
        let rule = self.terms.proof_rules().find(|rule| (rule.accepts)(&self.terms, clause))?.name;
        Some(self.axiom(rule, clause))
    }

    /// A step with no premises and no arguments.
    #[inline]
    pub(super) fn axiom(&mut self, rule: &'static str, clause: &[Term]) -> StepId {
        self.axiom_with(rule, clause, &[])
    }

    pub(super) fn axiom_with(
        &mut self,
        rule: &'static str,
        clause: &[Term],
        with: &[Term],
    ) -> StepId {
        let step = self.lemma(rule, clause, &[], with);
        self.tidy(step)
    }

    /// `clause` by `rule`, made only once, as a candidate for [`derive`](Self::derive).
    pub(super) fn lemma(
        &mut self,
        rule: &'static str,
        clause: &[Term],
        premises: &[StepId],
        arguments: &[Term],
    ) -> StepId {
        let hash = hash(clause);
        if let Some(known) = self.find(hash, clause) {
            return known;
        }
        let step = self.steps.push(&self.terms, Step { rule, clause, premises, arguments });
        let candidate = self.as_candidate(step);
        self.known.insert_unique(widened(hash), (hash, step, candidate), |it| widened(it.0));
        candidate
    }

    #[inline]
    fn find(&self, hash: u32, clause: &[Term]) -> Option<StepId> {
        let mut alike = self.known.iter_hash(widened(hash));
        alike.find(|it| it.0 == hash && self.steps.clause(it.1) == clause).map(|it| it.2)
    }

    /// The step for the tidy `clause`, if that has been a [`lemma`](Self::lemma) or an axiom.
    pub(super) fn known(&mut self, clause: &[Term]) -> Option<StepId> {
        self.find(hash(clause), clause).map(|step| self.tidy(step))
    }

    /// `clause` by `rule`, tidied.
    pub(super) fn infer(
        &mut self,
        rule: &'static str,
        clause: &[Term],
        premises: &[StepId],
        arguments: &[Term],
    ) -> StepId {
        let step = self.steps.push(&self.terms, Step { rule, clause, premises, arguments });
        let step = self.as_candidate(step);
        self.tidy(step)
    }

    fn push(&mut self, rule: &'static str, clause: &[Term], premises: &[StepId]) -> StepId {
        self.steps.push(&self.terms, Step { rule, clause, premises, arguments: &[] })
    }

    /// `step` with each literal once, and with at most two negations on it.
    fn as_candidate(&mut self, mut step: StepId) -> StepId {
        if !self.resolver.is_set((&self.terms, &self.steps), step) {
            let clause = self.clause(step).iter().copied().unique().collect_vec();
            if clause.len() < self.clause(step).len() {
                step = self.push("contraction", &clause, &[step]);
            }
            return self.tidy(step);
        }
        for (code, &literal) in self.steps.codes(step).iter().zip(self.clause(step)) {
            if code.negations() == 2 && atom_of(&self.terms, literal).0.index() != code.atom() {
                return self.tidy(step);
            }
        }
        step
    }

    /// `step` without its double negations.
    fn tidy(&mut self, step: StepId) -> StepId {
        if self.steps.codes(step).iter().all(|code| code.negations() < 2) {
            return step;
        }
        let (mut clause, mut premises) = (self.clause(step).to_vec(), vec![step]);
        for literal in &mut clause {
            while let (Op::Not, &[inner]) =
                (self.terms.op(*literal), self.terms.arguments(*literal))
                && let (Op::Not, &[bare]) = (self.terms.op(inner), self.terms.arguments(inner))
            {
                premises.push(self.not_not(bare));
                *literal = bare;
            }
        }
        self.push("resolution", &clause.into_iter().unique().collect_vec(), &premises)
    }

    /// That `(not (not bare))` implies `bare`.
    fn not_not(&mut self, bare: Term) -> StepId {
        let denied = (0..3).fold(bare, |term, _| self.not(term));
        self.push("not_not", &[denied, bare], &[])
    }

    /// A step for the tidy `target`, if unit propagation over `candidates` refutes its negation.
    /// That takes one pass if they are in the order of propagation.
    pub(super) fn derive(&mut self, target: &[Term], candidates: &[StepId]) -> Option<StepId> {
        let Self { terms, steps, resolver, resolution, .. } = self;
        resolver.resolve((terms, steps), target, candidates, resolution).then_some(())?;
        while let Some((place, literal)) = self.resolution.doubled.pop() {
            let step = self.not_not(atom_of(&self.terms, literal).0);
            self.resolution.premises.insert(place, step);
        }
        let Resolution { premises, clause, .. } = &self.resolution;
        if let [only] = premises[..] {
            return Some(only);
        }
        let step = Step { rule: "resolution", clause, premises, arguments: &[] };
        Some(self.steps.push(&self.terms, step))
    }

    /// [`derive`](Self::derive), for each way that the few formulas in `cases` can go.
    pub(super) fn by_cases(
        &mut self,
        target: &[Term],
        candidates: &[StepId],
        cases: &[Term],
    ) -> Option<StepId> {
        self.derive(target, candidates).or_else(|| {
            let (&case, rest) = cases.split_first()?;
            let both = [true, false].map(|holds| self.literal(case, holds));
            if both.iter().any(|literal| target.contains(literal)) {
                return self.by_cases(target, candidates, rest);
            }
            let if_not = self.by_cases(&[target, &[both[0]]].concat(), candidates, rest)?;
            self.by_cases(target, &[&[if_not], candidates].concat(), rest)
        })
    }

    /// The terms, the steps, and those that `last` rests on, assumptions first.
    pub(super) fn finish(self, last: StepId) -> (Terms, Steps, Vec<StepId>) {
        let order = self.steps.cone(last);
        (self.terms, self.steps, order)
    }
}
