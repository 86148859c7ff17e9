//! From value form to trail form, for an instance over finite choices.
//!
//! Each pick is an atom, and the first nogoods say that each choice has a value. The instance's own
//! state follows the trail, and whatever its Psi then forbids goes onto the trail as a fact.

use std::fmt;

use crate::theory::{
    Atom, Cause, Choices, Explain, Fact, Pick, Problem, Trail, TrailAbstraction, TrailMut,
};

/// An instance of [`Choices`] in trail form, to run on [`Learning`](super::Learning).
///
/// The scheme chooses the splits, and the instance's Split and Xi are not used.
#[derive(Clone)]
pub struct OnTrail<I: Choices> {
    instance: I,
    /// The number of each choice's first atom, and then of all the atoms.
    starts: Vec<usize>,
    /// For some prefixes of the trail, shortest first and starting with the empty one: the length,
    /// and a state that follows from that prefix.
    versions: Vec<(usize, I::State)>,
}

impl<I: Choices> OnTrail<I> {
    /// The trail form of `instance`.
    pub fn new(instance: I) -> Self {
        let mut starts = vec![0];
        for count in instance.value_counts() {
            starts.push(starts[starts.len() - 1] + count);
        }
        Self { versions: vec![(0, instance.initial())], instance, starts }
    }

    /// The instance in value form.
    pub fn instance(&self) -> &I {
        &self.instance
    }

    /// The fact that `pick` is made, for assumptions and nogoods.
    ///
    /// # Panics
    /// If the instance has no such choice, or the choice no such value.
    pub fn fact(&self, pick: Pick) -> Fact {
        let index = self.starts[pick.choice] + pick.value;
        assert!(index < self.starts[pick.choice + 1], "{pick:?} has no such value");
        Atom::new(index).is(true)
    }

    fn pick(&self, fact: Fact) -> Pick {
        let index = fact.atom().index();
        let choice = self.starts.partition_point(|&start| start <= index) - 1;
        Pick { choice, value: index - self.starts[choice] }
    }

    fn picks(&self, choice: usize) -> impl Iterator<Item = Pick> + use<I> {
        (0..self.starts[choice + 1] - self.starts[choice]).map(move |value| Pick { choice, value })
    }

    fn apply(&self, state: &mut I::State, facts: &[Fact]) {
        for &fact in facts {
            let pick = self.pick(fact);
            if fact.value() {
                let others = self.picks(pick.choice).filter(|&other| other != pick);
                others.for_each(|other| self.instance.forbid(state, other));
            } else {
                self.instance.forbid(state, pick);
            }
        }
    }

    /// Puts on the trail what `state` forbids, and says whether any of that was news.
    fn report(&self, state: &I::State, trail: &mut impl TrailMut) -> bool {
        let mut is_news = false;
        for pick in (0..self.starts.len() - 1).flat_map(|choice| self.picks(choice)) {
            if !self.instance.allows(state, pick) && !trail.holds(!self.fact(pick)) {
                is_news = true;
                trail.imply(!self.fact(pick), Cause::default());
            }
        }
        is_news
    }

    fn newest(&self) -> &(usize, I::State) {
        self.versions.last().expect("the empty prefix stays")
    }
}

impl<I: Choices + fmt::Debug> fmt::Debug for OnTrail<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OnTrail").field(&self.instance).finish()
    }
}

impl<I: Choices> Problem for OnTrail<I> {
    type Output = I::Output;

    fn is_solution(&self, candidate: &I::Output) -> bool {
        self.instance.is_solution(candidate)
    }
}

impl<I: Choices> Explain for OnTrail<I> {
    fn initial(&mut self, trail: &mut impl TrailMut) {
        trail.new_atoms(self.starts[self.starts.len() - 1]);
        for choice in 0..self.starts.len() - 1 {
            trail.add_nogood(&self.picks(choice).map(|pick| !self.fact(pick)).collect::<Vec<_>>());
        }
    }

    fn satisfies(&self, candidate: &I::Output, fact: Fact) -> bool {
        let pick = self.pick(fact);
        (self.instance.value_of(candidate, pick.choice) == pick.value) == fact.value()
    }

    fn extract(&mut self, _: &mut impl TrailMut) -> Option<I::Output> {
        self.instance.extract(&self.newest().1).filter(|z| self.instance.is_solution(z))
    }

    /// One step of Psi at a time, so that what it rests on is on the trail before it. A choice that
    /// loses all its values violates a nogood, which says more than a failed Phi can.
    fn psi(&mut self, trail: &mut impl TrailMut) {
        let ((seen, mut state), length) = (self.newest().clone(), trail.facts().len());
        self.apply(&mut state, &trail.facts()[seen..]);
        while !self.report(&state, trail) {
            if !self.instance.phi(&state) {
                return trail.add_lemma(&trail.decisions().collect::<Vec<_>>());
            }
            if !self.instance.psi(&mut state) {
                break;
            }
        }
        self.versions.pop_if(|_| seen == length);
        self.versions.push((length, state));
    }

    fn explain(&mut self, trail: &impl Trail, fact: Fact, _: Cause, reason: &mut Vec<Fact>) {
        let forbidden = self.pick(fact);
        let made = trail.before(fact).iter().filter(|fact| fact.value());
        let earlier: Vec<Pick> = made.map(|&fact| self.pick(fact)).collect();
        let rival =
            earlier.iter().find(|pick| pick.choice == forbidden.choice && **pick != forbidden);
        match rival.map(|&pick| vec![pick]).or_else(|| self.instance.reason(forbidden, &earlier)) {
            Some(picks) => reason.extend(picks.into_iter().map(|pick| self.fact(pick))),
            None => reason.extend(trail.decisions_before(fact)),
        }
    }

    fn backtrack(&mut self, _: &impl Trail, kept: usize) {
        while self.versions.pop_if(|(length, _)| *length > kept).is_some() {}
    }
}

impl<I: Choices + Clone> TrailAbstraction for OnTrail<I> {
    type Spec = I;

    fn spec(&self) -> I {
        self.instance.clone()
    }

    fn osi(&self, spec: &I, facts: &[Fact]) -> I::State {
        let mut state = spec.initial();
        self.apply(&mut state, facts);
        state
    }
}
