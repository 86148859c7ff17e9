//! Chains of resolutions, found by unit propagation. Read [`Resolver::resolve`] first.
//!
//! Propagation takes `(not (not p))` for `p`. In a chain it resolves with `(not p)` as it stands,
//! so it needs a step of `not_not` only if it stays to the end, or meets a `p`.

use super::steps::{Code, StepId, Steps};
use crate::smt::{Term, Terms};

/// The bit that says that `code` is false. The other of the lowest two says that it is true.
#[inline]
fn falsity(code: Code) -> u8 {
    1 << (code.negations() % 2)
}

const VALUES: u8 = 0b11;

/// The bit that says that `code` is in the resolvent.
#[inline]
fn presence(code: Code) -> u8 {
    PLAIN << code.negations()
}

const PLAIN: u8 = 0b100;
const NEGATED: u8 = PLAIN << 1;
const DOUBLED: u8 = PLAIN << 2;

/// The bits of the literals that resolve with `code`.
#[inline]
fn opposites(code: Code) -> u8 {
    if code.negations() == 1 { PLAIN | DOUBLED } else { NEGATED }
}

/// A chain, from the clause that was false backwards.
#[derive(Default)]
pub(super) struct Resolution {
    pub(super) premises: Vec<StepId>,
    /// Each literal whose atom must lose a double negation, with how many premises come before that.
    pub(super) doubled: Vec<(usize, Term)>,
    pub(super) clause: Vec<Term>,
}

#[derive(Default)]
pub(super) struct Resolver {
    /// Bits by atom. All are 0 between calls.
    marks: Vec<u8>,
    target: Vec<Code>,
    /// Each step that propagated, with the place and the code of its unit.
    units: Vec<(StepId, usize, Code)>,
    waiting: Vec<StepId>,
}

impl Resolver {
    /// Puts into `chain` a resolution of some `candidates` to a part of the tidy `target`, if there
    /// is one by unit propagation.
    pub(super) fn resolve(
        &mut self,
        (terms, steps): (&Terms, &Steps),
        target: &[Term],
        candidates: &[StepId],
        chain: &mut Resolution,
    ) -> bool {
        self.make_room(terms);
        for &literal in target {
            let code = Code::of(terms, literal);
            self.marks[code.atom()] |= falsity(code);
            self.target.push(code);
        }
        let conflict = self.propagate(steps, candidates);
        if let Some(conflict) = conflict {
            self.analyse(steps, conflict, target, chain);
        }
        self.target.iter().for_each(|code| self.marks[code.atom()] = 0);
        self.units.iter().for_each(|unit| self.marks[unit.2.atom()] = 0);
        self.target.clear();
        self.units.clear();
        conflict.is_some()
    }

    #[inline]
    fn make_room(&mut self, terms: &Terms) {
        if self.marks.len() < terms.count() {
            self.marks.resize(2 * terms.count(), 0);
        }
    }

    /// The step that ends up false.
    fn propagate(&mut self, steps: &Steps, candidates: &[StepId]) -> Option<StepId> {
        self.waiting.clear();
        for &step in candidates {
            if self.visit(steps, step) {
                return Some(step);
            }
        }
        let mut known = 0;
        while known < self.units.len() && !self.waiting.is_empty() {
            let count = self.waiting.len();
            known = self.units.len();
            for place in 0..count {
                if self.visit(steps, self.waiting[place]) {
                    return Some(self.waiting[place]);
                }
            }
            self.waiting.drain(..count);
        }
        None
    }

    /// Is `step` false? If not, it propagates or waits.
    #[inline]
    fn visit(&mut self, steps: &Steps, step: StepId) -> bool {
        let mut unit = None;
        for (place, &code) in steps.codes(step).iter().enumerate() {
            if self.marks[code.atom()] & falsity(code) == 0 && unit.replace((place, code)).is_some()
            {
                self.waiting.push(step);
                return false;
            }
        }
        let Some((place, code)) = unit else { return true };
        if self.marks[code.atom()] == 0 {
            self.marks[code.atom()] = falsity(code) ^ VALUES;
            self.units.push((step, place, code));
        }
        false
    }

    fn analyse(&mut self, steps: &Steps, conflict: StepId, target: &[Term], into: &mut Resolution) {
        let (marks, Resolution { premises, doubled, clause }) = (&mut self.marks[..], into);
        premises.clear();
        doubled.clear();
        clause.clear();
        steps.codes(conflict).iter().for_each(|&code| marks[code.atom()] |= presence(code));
        premises.push(conflict);
        for &(step, place, unit) in self.units.iter().rev() {
            let pivots = marks[unit.atom()] & opposites(unit);
            if pivots == PLAIN | DOUBLED {
                doubled.push((premises.len(), steps.clause(step)[place]));
            }
            if pivots != 0 {
                steps.codes(step).iter().for_each(|&code| marks[code.atom()] |= presence(code));
                premises.push(step);
            }
        }
        for (&literal, &code) in target.iter().zip(&self.target) {
            let forms = marks[code.atom()] & (opposites(code) ^ (PLAIN | NEGATED | DOUBLED));
            marks[code.atom()] ^= forms;
            if forms & DOUBLED != 0 {
                doubled.push((premises.len(), literal));
            }
            if forms != 0 {
                clause.push(literal);
            }
        }
    }

    /// Does no literal of `step` come twice, with or without a double negation?
    #[inline]
    pub(super) fn is_set(&mut self, (terms, steps): (&Terms, &Steps), step: StepId) -> bool {
        let codes = steps.codes(step);
        if codes.len() < 2 {
            return true;
        }
        self.make_room(terms);
        let mut repeats = 0;
        for &code in codes {
            repeats |= self.marks[code.atom()] & falsity(code);
            self.marks[code.atom()] |= falsity(code);
        }
        codes.iter().for_each(|code| self.marks[code.atom()] = 0);
        repeats == 0
    }
}
