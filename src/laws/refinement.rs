//! The refinement law: each operation of a fast instance, seen through its abstraction function,
//! does what the simple one allows.

use std::fmt::Debug;

use super::explore::{Case, Node};
use super::report::Breach;
use super::{Axiom, Checkable, Report};
use crate::theory::{Abstraction, Extract, Fact, Phi, Psi, State, TrailAbstraction, View};

/// Checks an instance in value form, which has passed its own axioms on `nodes`.
pub(super) fn check_values<I: Checkable + Abstraction<Spec: Checkable>>(
    case: &Case<'_, I>,
    nodes: &[Node<I>],
    ascent: usize,
    report: &mut Report,
) -> Result<(), Breach> {
    let (instance, spec) = (case.instance(), &case.instance().spec());
    let osi = |state: &I::State| instance.osi(spec, state);
    let initial = instance.initial();
    agree(report, "the initial state", &initial, osi(&initial), spec.initial())?;
    for Node { state, psi, fixpoint } in nodes {
        let image = osi(state);
        if let Some(rebuilt) = instance.iso(&image) {
            report.require(Axiom::Refinement, *state == rebuilt, || {
                format!("the state is kept as {state:?}, and from scratch it is {rebuilt:?}")
            })?;
        }
        let in_image = case.solutions().iter().filter(|z| spec.satisfies(z, &image));
        let held: Vec<_> = case.solutions_in(state).collect();
        agree(report, "the list of solutions", state, held, in_image.collect())?;
        agree(report, "Phi", state, psi.is_some(), spec.phi(&image))?;
        let closed = psi_fixpoint(instance, state.clone(), ascent).map(|closed| osi(&closed));
        let expected = psi_fixpoint(spec, image.clone(), ascent);
        agree(report, "the fixpoint of Psi", state, closed, expected)?;

        // Xi and Split keep a solution by their own axioms, and `osi` keeps the solutions.
        let Some(fixpoint) = fixpoint else { continue };
        agree(report, "Extract", state, &fixpoint.extracted, &spec.extract(&image))?;
        refines(report, spec, "Xi", &image, &osi(&fixpoint.xi.state))?;
        for subspace in fixpoint.subspaces.iter().map(osi) {
            refines(report, spec, "Split", &image, &subspace)?;
            report.require(Axiom::Refinement, subspace != image, || {
                format!("Split leaves {image:?} as it is")
            })?;
        }
    }
    Ok(())
}

/// Checks an instance in trail form where the scheme is about to split `facts`.
pub(super) fn check_trail<I: TrailAbstraction<Output: Debug, Spec: Checkable>>(
    instance: &I,
    spec: &I::Spec,
    solutions: &[I::Output],
    facts: &[Fact],
    report: &mut Report,
) -> Result<(), Breach> {
    let mut image = instance.osi(spec, &[]);
    agree(report, "the initial state", &"the empty trail", &image, &spec.initial())?;
    for len in 1..=facts.len() {
        let longer = instance.osi(spec, &facts[..len]);
        refines(report, spec, "a new fact", &image, &longer)?;
        image = longer;
    }
    for z in solutions {
        let on_trail = facts.iter().all(|&fact| instance.satisfies(z, fact));
        report.require(Axiom::Refinement, on_trail == spec.satisfies(z, &image), || {
            format!("the trail {facts:?} and its state {image:?} disagree on the solution {z:?}")
        })?;
    }
    agree(report, "Phi", &facts, true, spec.phi(&image))?;
    let mut tightened = image.clone();
    spec.psi(&mut tightened);
    agree(report, "the fixpoint of Psi", &facts, image, tightened)
}

/// Checks a view along the `changes` that `apply` makes to `base`.
pub(super) fn check_view<B: Debug, V: View<B, Change: Debug> + Debug + PartialEq>(
    mut base: B,
    changes: &[V::Change],
    apply: impl Fn(&mut B, &V::Change) -> bool,
    report: &mut Report,
) -> Result<(), Breach> {
    let mut view = V::define(&base);
    for change in changes {
        if apply(&mut base, change) {
            view.update(&base, change);
            let defined = V::define(&base);
            report.require(Axiom::Refinement, view == defined, || {
                format!("after {change:?} the view of {base:?} is {view:?}, and not {defined:?}")
            })?;
        }
    }
    Ok(())
}

fn agree<T: Debug + PartialEq>(
    report: &mut Report,
    what: &str,
    at: &impl Debug,
    fast: T,
    simple: T,
) -> Result<(), Breach> {
    report.require(Axiom::Refinement, fast == simple, || {
        format!("at {at:?}, {what} is {fast:?}, and in the specification it is {simple:?}")
    })
}

fn refines<S: Checkable>(
    report: &mut Report,
    spec: &S,
    what: &str,
    before: &S::State,
    after: &S::State,
) -> Result<(), Breach> {
    report.require(Axiom::Refinement, spec.refines_to(before, after), || {
        format!("{what} takes {before:?} to {after:?}, which does not refine it")
    })
}

/// Psi applied until it changes nothing, or `ascent` times; `None` if Phi fails on the way.
fn psi_fixpoint<I: Phi + Psi>(
    instance: &I,
    mut state: I::State,
    ascent: usize,
) -> Option<I::State> {
    for _ in 0..ascent {
        if !instance.phi(&state) {
            return None;
        }
        if !instance.psi(&mut state) {
            break;
        }
    }
    Some(state)
}
