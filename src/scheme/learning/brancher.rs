//! Which fact to decide next, when the instance leaves that to the scheme.

use super::activity::Activity;
use super::assignment::Assignment;
use super::options::LearningOptions;
use super::table::ByAtom;
use crate::scheme::Random;
use crate::theory::{Atom, Fact};

/// How much a conflict counts against the one after it.
const DECAY: f64 = 0.95;

#[derive(Debug)]
pub(super) struct Brancher {
    options: LearningOptions,
    activity: Activity,
    /// The value that each atom last had.
    phases: ByAtom<bool>,
    random: Random,
}

impl Brancher {
    pub(super) fn new(options: LearningOptions) -> Self {
        let random = Random::new(options.seed);
        Self { options, activity: Activity::default(), phases: ByAtom::default(), random }
    }

    pub(super) fn grow(&mut self, atoms: usize) {
        self.phases.grow(atoms, false);
        self.activity.grow(atoms, |atom| {
            let rank = match self.options.seed {
                0 => atom.index(),
                _ => self.random.below(Atom::LIMIT),
            };
            1.0 - (rank + 1) as f64 / Atom::LIMIT as f64
        });
    }

    /// `None` if no atom is open.
    #[inline]
    pub(super) fn pick(&mut self, trail: &Assignment) -> Option<Fact> {
        if trail.facts().len() == trail.atom_count() {
            return None;
        }
        self.activity.best(|atom| trail.is_open(atom)).map(|atom| atom.is(self.phases[atom]))
    }

    /// The first of the most active of `facts`.
    pub(super) fn pick_among(&self, facts: &[Fact]) -> Option<Fact> {
        let score = |fact: &Fact| self.activity.score(fact.atom());
        facts.iter().copied().min_by(|a, b| score(b).total_cmp(&score(a)))
    }

    /// Takes note that `fact` has left the trail.
    #[inline]
    pub(super) fn undone(&mut self, fact: Fact) {
        if self.options.phase_saving {
            self.phases[fact.atom()] = fact.value();
        }
        self.activity.insert(fact.atom());
    }

    /// Takes note of a conflict whose analysis met `involved`.
    pub(super) fn conflict(&mut self, involved: &[Atom]) {
        if self.options.activity {
            involved.iter().for_each(|&atom| self.activity.bump(atom));
            self.activity.decay(DECAY);
        }
    }
}
