//! Checks LRAT: every lemma as it comes, by following its hints.
//!
//! With the lemma's literals false, each hint names a clause that is unit, until one is falsified.
//! If none is, the lemma must be RAT: each hint `-D` then opens the hints for the resolvent with
//! clause `D`. Only clauses that are not yet deleted are kept. Read [`Checker::justify`] first.

use super::assignment::{Assignment, Value};
use super::error::{Error, Flaw};
use super::hash::IntegerMap;
use super::numbering::Numbering;
use super::proof::{Action, Proof, Step};
use crate::sat::{Cnf, Lit};

/// Checks `proof`, and says how many lemmas that took.
pub(super) fn check(cnf: &Cnf, proof: &mut Proof) -> Result<u64, Error> {
    let mut checker = Checker::new(cnf).map_err(|flaw| proof.reject(None, flaw))?;
    let mut step = Step::default();
    let mut checked = 0;
    loop {
        let place = proof.read(&mut step)?;
        if step.action == Action::Delete {
            step.ids.iter().for_each(|id| checker.clauses.remove(id.unsigned_abs()));
            continue;
        }
        checker.add(&step).map_err(|flaw| proof.reject(Some(place), flaw))?;
        checked += 1;
        if step.literals.is_empty() {
            return Ok(checked);
        }
    }
}

struct Checker {
    numbering: Numbering,
    clauses: Clauses,
    /// Empty between steps.
    assignment: Assignment,
}

impl Checker {
    fn new(cnf: &Cnf) -> Result<Self, Flaw> {
        let mut numbering = Numbering::new(cnf);
        let mut clauses = Clauses::default();
        clauses.by_id.reserve(cnf.clause_count());
        for (id, clause) in (1..).zip(cnf.clauses()) {
            numbering.load_original(clause)?;
            clauses.insert(id, numbering.clause());
        }
        Ok(Self { numbering, clauses, assignment: Assignment::default() })
    }

    fn add(&mut self, step: &Step) -> Result<(), Flaw> {
        if self.clauses.by_id.contains_key(&step.id) {
            return Err(Flaw::IdInUse(step.id));
        }
        self.numbering.load(step.literals.iter().copied())?;
        self.assignment.grow(self.numbering.literal_count());
        self.justify(&step.ids)?;
        self.assignment.truncate(0);
        self.clauses.insert(step.id, self.numbering.clause());
        Ok(())
    }

    /// Shows that the current clause is RUP or RAT.
    fn justify(&mut self, hints: &[i64]) -> Result<(), Flaw> {
        let (shared, groups) = hints.split_at(hints.iter().take_while(|&&hint| hint > 0).count());
        let is_tautology =
            self.assignment.falsify(self.numbering.clause().iter().copied()).is_some();
        if is_tautology || self.reaches_conflict(shared)? {
            return Ok(());
        }
        let &pivot = self.numbering.clause().first().ok_or(Flaw::HintsRunOut)?;
        match self.justify_resolvents(pivot, groups) {
            // With no RAT hints at all, the lemma was most likely meant to be RUP.
            Err(Flaw::ResolventUnproved(_)) if groups.is_empty() => Err(Flaw::HintsRunOut),
            result => result,
        }
    }

    fn justify_resolvents(&mut self, pivot: Lit, groups: &[i64]) -> Result<(), Flaw> {
        // The candidates come from the formula, never from the hints, which could leave one out.
        let mut candidates = self.clauses.containing(!pivot);
        let mut groups: Vec<_> = groups.chunk_by(|_, &next| next > 0).collect();
        groups.sort_by_key(|group| group[0].unsigned_abs());
        candidates.reverse();
        for group in groups {
            let id = group[0].unsigned_abs();
            while let Some(unhinted) = candidates.pop_if(|candidate| *candidate < id) {
                self.justify_resolvent(pivot, unhinted, &[])?;
            }
            candidates.pop_if(|candidate| *candidate == id).ok_or(Flaw::NotACandidate(id))?;
            self.justify_resolvent(pivot, id, &group[1..])?;
        }
        candidates.into_iter().try_for_each(|id| self.justify_resolvent(pivot, id, &[]))
    }

    fn justify_resolvent(&mut self, pivot: Lit, id: u64, hints: &[i64]) -> Result<(), Flaw> {
        let length = self.assignment.trail().len();
        let clause = &self.clauses.by_id[&id];
        let others = clause.iter().copied().filter(|&literal| literal != !pivot);
        // A clause with the pivot in both signs is true however the pivot is flipped.
        let holds = clause.contains(&pivot)
            || self.assignment.falsify(others).is_some()
            || self.reaches_conflict(hints)?;
        self.assignment.truncate(length);
        if holds { Ok(()) } else { Err(Flaw::ResolventUnproved(id)) }
    }

    /// Propagates the clauses that the positive `hints` name, and says whether one was falsified.
    fn reaches_conflict(&mut self, hints: &[i64]) -> Result<bool, Flaw> {
        for id in hints.iter().map(|hint| hint.unsigned_abs()) {
            let clause = self.clauses.by_id.get(&id).ok_or(Flaw::UnknownHint(id))?;
            let mut left = clause.iter().filter(|&&lit| self.assignment.value(lit) != Value::False);
            match (left.next(), left.next()) {
                (None, _) => return Ok(true),
                (Some(&unit), None) if self.assignment.value(unit) == Value::True => {}
                (Some(&unit), None) => self.assignment.assign(unit),
                (Some(_), Some(_)) => return Err(Flaw::HintNotUnit(id)),
            }
        }
        Ok(false)
    }
}

/// The clauses in force.
#[derive(Default)]
struct Clauses {
    by_id: IntegerMap<u64, Box<[Lit]>>,
    /// Built when a RAT lemma needs it. Invariant: it lists every clause under each of its
    /// literals, and may still list deleted ones.
    occurrences: Option<Occurrences>,
    /// Deletions since `occurrences` was built.
    stale: usize,
}

type Occurrences = IntegerMap<u64, Vec<u64>>;

impl Clauses {
    fn insert(&mut self, id: u64, clause: &[Lit]) {
        if let Some(occurrences) = &mut self.occurrences {
            list(occurrences, id, clause);
        }
        self.by_id.insert(id, clause.into());
    }

    fn remove(&mut self, id: u64) {
        self.by_id.remove(&id);
        self.stale += 1;
        if self.stale > self.by_id.len() {
            self.occurrences = None;
        }
    }

    /// The ids of the clauses that hold `literal`, in rising order.
    fn containing(&mut self, literal: Lit) -> Vec<u64> {
        let occurrences = self.occurrences.get_or_insert_with(|| {
            let mut occurrences = Occurrences::default();
            self.by_id.iter().for_each(|(&id, clause)| list(&mut occurrences, id, clause));
            self.stale = 0;
            occurrences
        });
        let ids = occurrences.entry(literal.index() as u64).or_default();
        ids.retain(|id| self.by_id.get(id).is_some_and(|clause| clause.contains(&literal)));
        ids.sort_unstable();
        ids.dedup();
        ids.clone()
    }
}

fn list(occurrences: &mut Occurrences, id: u64, clause: &[Lit]) {
    for literal in clause {
        occurrences.entry(literal.index() as u64).or_default().push(id);
    }
}
