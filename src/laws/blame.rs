//! The axioms of `Blame`, on walks that jump back as the backjumping scheme does, but that split at
//! random and start again after each answer.

use std::fmt::Debug;

use super::explore::{Case, Node};
use super::report::Breach;
use super::{Axiom, Checkable, Laws, Report, operators};
use crate::scheme::{Path, Random};
use crate::theory::Blame;

pub(super) const AXIOMS: &[Axiom] =
    &[Axiom::CulpritsAreOnPath, Axiom::CulpritsExcludeNoSolution, Axiom::ExcludeRefinesStrictly];

pub(super) fn check<I: Checkable + Blame<SplitInfo: Debug>>(
    laws: &Laws,
    case: &Case<'_, I>,
    report: &mut Report,
) -> Result<(), Breach> {
    let instance = case.instance();
    let mut random = Random::new(laws.seed);
    let (mut path, mut state) = (Path::default(), instance.initial());
    for _ in 0..laws.states {
        // Exclusion reaches states that splitting does not, so the other axioms are checked again.
        let node = Node::at(instance, state);
        operators::check(case, &node, report)?;
        let Node { state: here, psi, fixpoint } = node;
        let next = match (psi, fixpoint) {
            (Some(psi), None) => Some(psi.state),
            (_, Some(at)) if at.xi.said_changed => Some(at.xi.state),
            (_, Some(at)) if at.extracted.as_ref().is_some_and(|z| instance.is_solution(z)) => None,
            (_, Some(mut at)) if !at.subspaces.is_empty() => {
                let choice = random.below(at.subspaces.len());
                let info = instance.subspaces(&here).into_iter().nth(choice);
                info.map(|info| {
                    path.push(here, info);
                    at.subspaces.swap_remove(choice)
                })
            }
            _ => jump(case, &mut path, &here, report)?,
        };
        state = next.unwrap_or_else(|| {
            path = Path::default();
            instance.initial()
        });
    }
    Ok(())
}

/// The state in which search goes on after `dead_end`, if it does.
fn jump<I: Checkable + Blame<SplitInfo: Debug>>(
    case: &Case<'_, I>,
    path: &mut Path<I::State, I::SplitInfo>,
    dead_end: &I::State,
    report: &mut Report,
) -> Result<Option<I::State>, Breach> {
    let instance = case.instance();
    let mut culprits = instance.blame(dead_end);
    let splits: Vec<_> = path.splits().collect();
    report.require(
        Axiom::CulpritsAreOnPath,
        culprits.iter().all(|c| splits.contains(&c)),
        || format!("{dead_end:?}, reached by {splits:?}, is blamed on {culprits:?}"),
    )?;
    for z in case.solutions() {
        let excluded = culprits.iter().all(|info| instance.admits(info, z));
        report.require(Axiom::CulpritsExcludeNoSolution, !excluded, || {
            format!("{dead_end:?} is blamed on {culprits:?}, which admit the solution {z:?}")
        })?;
    }
    let Some((before, info)) = path.jump(&culprits) else { return Ok(None) };
    culprits.retain(|culprit| *culprit != info);
    let mut after = before.clone();
    instance.exclude(&mut after, &info, &culprits);
    let strict = instance.refines_to(&before, &after) && before != after;
    report.require(Axiom::ExcludeRefinesStrictly, strict, || {
        format!("excluding {info:?} takes {before:?} to {after:?}")
    })?;
    Ok(Some(after))
}
