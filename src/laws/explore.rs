//! The states that search can reach on one input.
//!
//! The walk calls each operator only where a scheme would. It goes further than any one scheme: it
//! splits both before and after Xi, and goes on past a solution.

use super::report::Breach;
use super::{Axiom, Checkable, Laws, Report};
use crate::scheme::Random;
use crate::theory::{Problem, State};

/// One input, with its candidates listed.
pub(super) struct Case<'a, I: Problem> {
    instance: &'a I,
    /// The solutions first.
    candidates: Vec<I::Output>,
    solution_count: usize,
}

impl<'a, I: Problem> Case<'a, I> {
    pub(super) fn new(instance: &'a I, candidates: impl IntoIterator<Item = I::Output>) -> Self {
        let (mut candidates, others): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|z| instance.is_solution(z));
        let solution_count = candidates.len();
        candidates.extend(others);
        Self { instance, candidates, solution_count }
    }

    pub(super) fn instance(&self) -> &'a I {
        self.instance
    }

    pub(super) fn candidates(&self) -> &[I::Output] {
        &self.candidates
    }

    pub(super) fn solutions(&self) -> &[I::Output] {
        &self.candidates[..self.solution_count]
    }
}

impl<I: State> Case<'_, I> {
    pub(super) fn solutions_in(&self, state: &I::State) -> impl Iterator<Item = &I::Output> {
        self.solutions().iter().filter(|z| self.instance.satisfies(z, state))
    }
}

/// What Psi or Xi made of a state.
pub(super) struct Tightened<S> {
    pub(super) state: S,
    pub(super) said_changed: bool,
}

impl<S: Clone> Tightened<S> {
    fn by(operator: impl FnOnce(&mut S) -> bool, state: &S) -> Self {
        let mut state = state.clone();
        Self { said_changed: operator(&mut state), state }
    }
}

/// The operators that apply at a fixpoint of Psi.
pub(super) struct Fixpoint<I: State> {
    pub(super) xi: Tightened<I::State>,
    pub(super) extracted: Option<I::Output>,
    pub(super) subspaces: Vec<I::State>,
}

/// A state, and the result of each operator that applies to it.
pub(super) struct Node<I: State> {
    pub(super) state: I::State,
    /// `None` if Phi fails.
    pub(super) psi: Option<Tightened<I::State>>,
    pub(super) fixpoint: Option<Fixpoint<I>>,
}

impl<I: Checkable> Node<I> {
    pub(super) fn at(instance: &I, state: I::State) -> Self {
        let psi = instance.phi(&state).then(|| Tightened::by(|s| instance.psi(s), &state));
        let fixpoint = psi.as_ref().filter(|psi| !psi.said_changed).map(|_| {
            let infos = instance.subspaces(&state).into_iter();
            Fixpoint {
                xi: Tightened::by(|s| instance.xi(s), &state),
                extracted: instance.extract(&state),
                subspaces: infos.map(|info| instance.split(&state, &info)).collect(),
            }
        });
        Self { state, psi, fixpoint }
    }

    fn successors(&self) -> Vec<I::State> {
        let tightened = self.psi.iter().chain(self.fixpoint.as_ref().map(|at| &at.xi));
        let changed = tightened.filter(|step| step.said_changed).map(|step| &step.state);
        changed.chain(self.fixpoint.iter().flat_map(|at| &at.subspaces)).cloned().collect()
    }
}

/// Walks depth first in a random order, and shows each node to `visit`. A chain that has been
/// started is followed to its end whatever the budget, which is what tests `no_infinite_ascent`.
/// `also_reached` gives a successor that is no operator's.
pub(super) fn explore<I: Checkable>(
    laws: &Laws,
    instance: &I,
    report: &mut Report,
    also_reached: impl Fn(&I::State, &mut Random) -> Option<I::State>,
    mut visit: impl FnMut(&Node<I>, &mut Report) -> Result<(), Breach>,
) -> Result<Vec<Node<I>>, Breach> {
    let mut random = Random::new(laws.seed);
    let mut nodes = Vec::new();
    let mut pending = vec![(instance.initial(), 0)];
    while let Some((state, steps)) = pending.pop() {
        let node = Node::at(instance, state);
        visit(&node, report)?;
        let mut successors = node.successors();
        successors.extend(also_reached(&node.state, &mut random));
        let ended = successors.is_empty();
        if ended || steps >= laws.ascent {
            report.require(Axiom::NoInfiniteAscent, ended, || {
                format!("after {steps} steps a chain goes on from {:?}", node.state)
            })?;
        }
        nodes.push(node);
        if ended && nodes.len() >= laws.states {
            break;
        }
        random.shuffle(&mut successors);
        pending.extend(successors.into_iter().map(|next| (next, steps + 1)));
    }
    Ok(nodes)
}
