//! The loop of the learning scheme. Read `run` first.
//!
//! Invariant: no nogood excludes a solution, and each fact on the trail is a decision or follows
//! from earlier ones. So a clash at the root shows that there is no solution.

use super::analysis::Analysis;
use super::assignment::Truth;
use super::assumptions::Assumptions;
use super::brancher::Brancher;
use super::cone::Cone;
use super::kernel::Kernel;
use super::observer::{TrailEvent, TrailObserver};
use super::options::LearningOptions;
use super::reduce::{self, Reducer};
use super::restarts::Restarts;
use super::store::Clash;
use crate::scheme::limits::Meter;
use crate::scheme::{Outcome, Stats, Stop};
use crate::theory::{Branch, Explain, Fact, Trail};

#[derive(Debug)]
pub(super) struct Search<I, O> {
    instance: I,
    options: LearningOptions,
    kernel: Kernel<O>,
    analysis: Analysis,
    cone: Cone,
    assumptions: Assumptions,
    brancher: Brancher,
    restarts: Restarts,
    reducer: Reducer,
    stats: Stats,
    /// How many atoms `analysis` and `brancher` have room for.
    atoms: usize,
    scratch: Vec<Fact>,
}

/// What one round of propagation came to.
enum Round {
    Clash(Clash),
    Progress,
    Fixpoint,
}

impl<I: Explain, O: TrailObserver> Search<I, O> {
    pub(super) fn new(mut instance: I, options: LearningOptions, observer: O) -> Self {
        let mut kernel = Kernel::new(observer);
        instance.initial(&mut kernel);
        let mut search = Self {
            instance,
            options,
            kernel,
            analysis: Analysis::default(),
            cone: Cone::default(),
            assumptions: Assumptions::default(),
            brancher: Brancher::new(options),
            restarts: Restarts::default(),
            reducer: Reducer::new(options.deletion),
            stats: Stats::default(),
            atoms: 0,
            scratch: Vec::new(),
        };
        search.make_room();
        search
    }

    /// Starts and ends at the root.
    pub(super) fn solve(&mut self, assumptions: &[Fact], meter: &mut Meter) -> Outcome<I::Output> {
        let atoms = self.kernel.atom_count();
        assert!(assumptions.iter().all(|fact| fact.atom().index() < atoms), "an undeclared atom");
        self.assumptions.start(assumptions);
        let outcome = self.run(meter).unwrap_or_else(Outcome::Unknown);
        self.make_room();
        self.backtrack(0);
        outcome
    }

    fn run(&mut self, meter: &mut Meter) -> Result<Outcome<I::Output>, Stop> {
        while !self.kernel.is_refuted() {
            if meter.tick()? {
                let stats = self.stats();
                self.kernel.journal().tell(TrailEvent::Progress(&stats));
            }
            self.make_room();
            match self.propagate() {
                Round::Clash(clash) => self.learn(&clash),
                Round::Progress => {}
                Round::Fixpoint => {
                    if let Some(outcome) = self.go_deeper(meter)? {
                        return Ok(outcome);
                    }
                }
            }
        }
        Ok(Outcome::NoSolution)
    }

    /// The cheapest thing that can tighten the space: the nogoods, then new nogoods, Phi and Psi.
    #[inline]
    fn propagate(&mut self) -> Round {
        if let Some(clash) = self.kernel.propagate(&mut self.instance) {
            return Round::Clash(clash);
        }
        if let Some((level, tag)) = self.kernel.next_waiting(&mut self.scratch) {
            self.backtrack(level);
            return self.kernel.install(&self.scratch, tag).map_or(Round::Progress, Round::Clash);
        }
        self.scratch.clear();
        if !self.instance.phi(&self.kernel, &mut self.scratch) {
            return Round::Clash(self.kernel.name_clash(&self.scratch));
        }
        let additions = self.kernel.additions();
        self.instance.psi(&mut self.kernel);
        if self.kernel.additions() == additions { Round::Fixpoint } else { Round::Progress }
    }

    /// At a fixpoint: decides the next assumption, or splits, or extracts. `None` to go on.
    #[inline]
    fn go_deeper(&mut self, meter: &Meter) -> Result<Option<Outcome<I::Output>>, Stop> {
        if self.reducer.take_turn(self.stats.conflicts) {
            self.stats.forgotten += self.kernel.reduce(&mut self.reducer);
        }
        if self.options.restarts && self.restarts.is_due(self.options.restart_gap) {
            self.restart();
            return Ok(None);
        }
        if let Some(fact) = self.assumptions.next(self.kernel.assignment()) {
            if self.kernel.holds(!fact) {
                let culprits = self.cone.decisions(&mut self.kernel, &mut self.instance, !fact);
                self.assumptions.fail(culprits, fact);
                self.cone.tell_of_failure(
                    &mut self.kernel,
                    &mut self.instance,
                    self.assumptions.failed(),
                );
                return Ok(Some(Outcome::NoSolution));
            }
            self.kernel.decide(fact);
            return Ok(None);
        }
        let branch = match self.instance.split(&self.kernel) {
            Branch::Any => {
                self.brancher.pick(self.kernel.assignment(), |atom| self.instance.preference(atom))
            }
            Branch::Among(facts) => self.brancher.pick_among(facts),
            Branch::On(fact) => Some(fact),
            Branch::Extract => None,
            Branch::GiveUp => return Err(Stop::GaveUp),
        };
        let Some(fact) = branch else { return self.extract() };
        assert!(
            self.kernel.assignment().truth(fact) == Truth::Open,
            "the instance breaks `split_refines_strictly`: {fact} is not open"
        );
        meter.allow_split(&self.stats)?;
        self.kernel.decide(fact);
        self.stats.splits += 1;
        self.stats.depth = self.stats.depth.max(self.kernel.assignment().depth().into());
        Ok(None)
    }

    fn extract(&mut self) -> Result<Option<Outcome<I::Output>>, Stop> {
        let additions = self.kernel.additions();
        match self.instance.extract(&mut self.kernel) {
            Some(found) if self.instance.is_solution(&found) => Ok(Some(Outcome::Solution(found))),
            Some(_) => Err(Stop::FailedCheck),
            None => {
                if self.kernel.additions() == additions {
                    self.scratch.clear();
                    self.scratch.extend(self.kernel.decisions());
                    let clash = self.kernel.name_clash(&self.scratch);
                    self.learn(&clash);
                }
                Ok(None)
            }
        }
    }

    /// Learns a nogood from `clash`, and jumps back to where it implies a fact.
    fn learn(&mut self, clash: &Clash) {
        self.stats.conflicts += 1;
        self.kernel.report(clash);
        // An instance may notice a clash some levels after it arose.
        let trail = self.kernel.assignment();
        let levels = self.kernel.store().facts(clash).iter().map(|&fact| trail.level(fact));
        let depth = levels.max().unwrap_or(0);
        self.backtrack(depth);
        if depth == 0 {
            return self.kernel.refute(clash);
        }

        self.analysis.analyse(&mut self.kernel, &mut self.instance, clash);
        if self.options.minimisation {
            self.analysis.minimise(&mut self.kernel, &mut self.instance);
        }
        let lesson = self.analysis.lesson(self.kernel.assignment());
        let (nogood, level, glue) = (lesson.nogood, lesson.level, lesson.glue);
        let premises = self.cone.premises(&mut self.kernel, &mut self.instance, clash, nogood);
        self.kernel.journal().tell(TrailEvent::Derived { nogood, premises });
        self.brancher.conflict(lesson.involved);
        self.restarts.conflict(glue);
        self.stats.learned += 1;
        self.stats.backjumps += u64::from(level + 1 < depth);

        nogood.clone_into(&mut self.scratch);
        self.backtrack(level);
        self.kernel.install(&self.scratch, reduce::tag_of_used(glue));
    }

    fn restart(&mut self) {
        self.stats.restarts += 1;
        self.restarts.restarted();
        self.backtrack(self.assumptions.level());
    }

    #[inline]
    fn backtrack(&mut self, level: u32) {
        let trail = self.kernel.assignment();
        if level < trail.depth() {
            self.instance.backtrack(&self.kernel, trail.len_at(level));
            self.assumptions.backtrack(level);
            self.brancher.backtrack(level);
            self.kernel.backtrack(level, |fact| self.brancher.undone(fact));
        }
    }

    /// Catches up with the atoms that have been declared.
    #[inline]
    fn make_room(&mut self) {
        if self.atoms < self.kernel.atom_count() {
            self.atoms = self.kernel.atom_count();
            self.analysis.grow(self.atoms);
            self.brancher.grow(self.atoms);
        }
    }

    pub(super) fn failed_assumptions(&self) -> &[Fact] {
        self.assumptions.failed()
    }

    /// The instance and the trail, to change between calls.
    pub(super) fn parts_mut(&mut self) -> (&mut I, &mut Kernel<O>) {
        (&mut self.instance, &mut self.kernel)
    }

    pub(super) fn instance(&self) -> &I {
        &self.instance
    }

    pub(super) fn observer(&self) -> &O {
        self.kernel.observer()
    }

    pub(super) fn stats(&self) -> Stats {
        Stats { propagations: self.kernel.assignment().implied_count(), ..self.stats }
    }

    pub(super) fn into_parts(self) -> (I, O) {
        (self.instance, self.kernel.into_observer())
    }
}
