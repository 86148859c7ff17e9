//! Which fact to decide next, when the instance leaves that to the scheme.
//!
//! The atom comes from `recency` in focused mode and from `activity` otherwise. Only the order in
//! use is kept up to date. The value comes from `phases`.

mod activity;
mod phases;
mod recency;

use super::assignment::Assignment;
use super::options::LearningOptions;
use super::table::ByAtom;
use crate::scheme::Random;
use crate::theory::{Atom, Fact, Preference};
use activity::Activity;
use phases::Phases;
use recency::Recency;

/// How much a conflict counts against the one after it.
const DECAY: f64 = 0.95;

#[derive(Debug)]
pub(super) struct Brancher {
    options: LearningOptions,
    activity: Activity,
    recency: Recency,
    by_recency: bool,
    by_target: bool,
    phases: Phases,
    /// Open atoms passed over at the instance's word, each once, with the level at that time.
    skipped: Vec<(Atom, u32)>,
    is_skipped: ByAtom<bool>,
    random: Random,
}

impl Brancher {
    pub(super) fn new(options: LearningOptions) -> Self {
        Self {
            options,
            activity: Activity::default(),
            recency: Recency::default(),
            by_recency: options.modes,
            by_target: false,
            phases: Phases::default(),
            skipped: Vec::new(),
            is_skipped: ByAtom::default(),
            random: Random::new(options.seed),
        }
    }

    pub(super) fn grow(&mut self, atoms: usize) {
        self.phases.grow(atoms);
        self.is_skipped.grow(atoms, false);
        self.activity.grow(atoms, |atom| {
            let rank = match self.options.seed {
                0 => atom.index(),
                _ => self.random.below(Atom::LIMIT),
            };
            1.0 - (rank + 1) as f64 / Atom::LIMIT as f64
        });
        if self.options.modes {
            self.recency.grow(atoms, |atom| self.activity.score(atom));
        }
    }

    pub(super) fn phases_mut(&mut self) -> &mut Phases {
        &mut self.phases
    }

    pub(super) fn set_stable(&mut self, is_stable: bool, trail: &Assignment) {
        (self.by_recency, self.by_target) = (!is_stable, is_stable && self.options.targets);
        if !self.by_recency {
            trail.open_atoms().for_each(|atom| self.activity.insert(atom));
        } else {
            self.recency.rewind();
        }
    }

    /// Takes note that only the atoms `in_play` are still to be split on.
    pub(super) fn narrow(&mut self, in_play: impl Fn(Atom) -> bool) {
        self.recency.promote(in_play);
    }

    /// The best atom that is `in_play`, with its value. `None` if each is to be skipped.
    #[inline]
    pub(super) fn pick(
        &mut self,
        trail: &Assignment,
        in_play: impl Fn(Atom) -> bool,
        preference: impl Fn(Atom) -> Preference,
    ) -> Option<Fact> {
        while trail.facts().len() < trail.atom_count() {
            let Some(atom) = self.best(&in_play) else {
                // The instance may have changed its mind about some since.
                let is_wanted =
                    |&mut (atom, _): &mut _| in_play(atom) && preference(atom) != Preference::Skip;
                let wanted: Vec<_> = self.skipped.extract_if(.., is_wanted).collect();
                wanted.into_iter().map(|(atom, _)| self.unskip(atom)).last()?;
                continue;
            };
            match preference(atom) {
                Preference::Any => return Some(self.phases.fact(atom, self.by_target)),
                Preference::Try(value) => return Some(atom.is(value)),
                Preference::Skip => self.skip(atom, trail.depth()),
            }
        }
        None
    }

    #[inline]
    fn best(&mut self, in_play: impl Fn(Atom) -> bool) -> Option<Atom> {
        if self.by_recency { self.recency.best(in_play) } else { self.activity.best(in_play) }
    }

    fn skip(&mut self, best: Atom, level: u32) {
        if self.by_recency {
            self.recency.remove_best()
        } else {
            self.activity.remove_best()
        }
        if !std::mem::replace(&mut self.is_skipped[best], true) {
            self.skipped.push((best, level));
        }
    }

    fn unskip(&mut self, atom: Atom) {
        self.is_skipped[atom] = false;
        self.offer(atom);
    }

    /// Takes note that `atom` may be split on.
    #[inline]
    pub(super) fn offer(&mut self, atom: Atom) {
        if self.by_recency { self.recency.insert(atom) } else { self.activity.insert(atom) }
    }

    #[inline]
    fn rank(&self, atom: Atom) -> f64 {
        if self.by_recency { self.recency.stamp(atom) as f64 } else { self.activity.score(atom) }
    }

    /// The level, from `least` up, to which the decisions are better than any atom `in_play`. A
    /// restart would make them again.
    pub(super) fn level_to_keep(
        &mut self,
        trail: &Assignment,
        least: u32,
        in_play: impl Fn(Atom) -> bool,
    ) -> u32 {
        let Some(next) = self.best(in_play) else { return least };
        let is_better = |decision: &Fact| self.rank(decision.atom()) > self.rank(next);
        least + trail.decisions().skip(least as usize).take_while(is_better).count() as u32
    }

    /// Takes note that the trail is being cut back to `level`.
    #[inline]
    pub(super) fn backtrack(&mut self, level: u32) {
        while let Some((atom, _)) = self.skipped.pop_if(|&mut (_, depth)| depth > level) {
            self.unskip(atom);
        }
    }

    /// The first of the best of `facts`.
    pub(super) fn pick_among(&self, facts: &[Fact]) -> Option<Fact> {
        facts.iter().copied().min_by(|a, b| self.rank(b.atom()).total_cmp(&self.rank(a.atom())))
    }

    /// Takes note that `fact` has left the trail.
    #[inline]
    pub(super) fn undone(&mut self, fact: Fact) {
        if self.options.phase_saving {
            self.phases.save(fact);
        }
        self.offer(fact.atom());
    }

    /// Takes note of a conflict on the last level of `trail`, whose analysis met `involved`.
    pub(super) fn conflict(&mut self, involved: &[Atom], trail: &Assignment) {
        if self.by_target {
            let calm = trail.len_at(trail.depth() - 1);
            self.phases.reached(&trail.facts()[..calm], trail.len_at(0));
        }
        if self.options.activity && self.by_recency {
            self.recency.bump(involved);
        } else if self.options.activity {
            involved.iter().for_each(|&atom| self.activity.bump(atom));
            self.activity.decay(DECAY);
        }
    }
}
