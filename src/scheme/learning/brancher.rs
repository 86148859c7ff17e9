//! Which fact to decide next, when the instance leaves that to the scheme.

use super::activity::Activity;
use super::assignment::Assignment;
use super::options::LearningOptions;
use super::table::ByAtom;
use crate::scheme::Random;
use crate::theory::{Atom, Fact, Preference};

/// How much a conflict counts against the one after it.
const DECAY: f64 = 0.95;

#[derive(Debug)]
pub(super) struct Brancher {
    options: LearningOptions,
    activity: Activity,
    /// The value that each atom last had.
    phases: ByAtom<bool>,
    /// Open atoms taken out of `activity` at the instance's word, each with the level at that time.
    skipped: Vec<(Atom, u32)>,
    random: Random,
}

impl Brancher {
    pub(super) fn new(options: LearningOptions) -> Self {
        let random = Random::new(options.seed);
        Self {
            options,
            activity: Activity::default(),
            phases: ByAtom::default(),
            skipped: Vec::new(),
            random,
        }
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

    /// `None` if each open atom is to be skipped.
    #[inline]
    pub(super) fn pick(
        &mut self,
        trail: &Assignment,
        preference: impl Fn(Atom) -> Preference,
    ) -> Option<Fact> {
        while trail.facts().len() < trail.atom_count() {
            let Some(atom) = self.activity.best(|atom| trail.is_open(atom)) else {
                // The instance may have changed its mind about some since.
                let is_wanted = |&mut (atom, _): &mut _| {
                    trail.is_open(atom) && preference(atom) != Preference::Skip
                };
                self.skipped
                    .extract_if(.., is_wanted)
                    .map(|(atom, _)| self.activity.insert(atom))
                    .last()?;
                continue;
            };
            match preference(atom) {
                Preference::Any => return Some(atom.is(self.phases[atom])),
                Preference::Try(value) => return Some(atom.is(value)),
                Preference::Skip => {
                    self.activity.remove_best();
                    self.skipped.push((atom, trail.depth()));
                }
            }
        }
        None
    }

    /// Takes note that the trail is being cut back to `level`.
    #[inline]
    pub(super) fn backtrack(&mut self, level: u32) {
        while let Some((atom, _)) = self.skipped.pop_if(|&mut (_, depth)| depth > level) {
            self.activity.insert(atom);
        }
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
