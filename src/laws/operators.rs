//! The axioms that speak of one state and what the operators make of it.

use super::explore::{Case, Fixpoint, Node, Tightened};
use super::report::Breach;
use super::{Axiom, Checkable, Report};

/// The axioms of the value form.
pub(super) const AXIOMS: &[Axiom] = &[
    Axiom::InitialSpaceContainsAllSolutions,
    Axiom::RefinesToIsReflexive,
    Axiom::RefinesToIsAntisymmetric,
    Axiom::RefinesToIsTransitive,
    Axiom::NoInfiniteAscent,
    Axiom::InitialStateIsBottom,
    Axiom::SatisfiesIsAntimonotone,
    Axiom::SatisfiesImpliesRefinesTo,
    Axiom::ExtractedCandidateIsInSpace,
    Axiom::SplitKeepsASolution,
    Axiom::SplitRefinesStrictly,
    Axiom::PhiIsNecessary,
    Axiom::PsiKeepsSolutions,
    Axiom::PsiRefines,
    Axiom::PsiReportsChange,
    Axiom::PsiIsMonotone,
    Axiom::XiKeepsASolution,
    Axiom::XiRefines,
    Axiom::XiReportsChange,
];

pub(super) fn check_initial<I: Checkable>(
    case: &Case<'_, I>,
    report: &mut Report,
) -> Result<(), Breach> {
    let initial = case.instance().initial();
    case.solutions().iter().try_for_each(|z| {
        let holds = case.instance().satisfies(z, &initial);
        report.require(Axiom::InitialSpaceContainsAllSolutions, holds, || {
            format!("the solution {z:?} is not in the initial space {initial:?}")
        })
    })
}

pub(super) fn check<I: Checkable>(
    case: &Case<'_, I>,
    node: &Node<I>,
    report: &mut Report,
) -> Result<(), Breach> {
    let (instance, state) = (case.instance(), &node.state);
    report.require(Axiom::RefinesToIsReflexive, instance.refines_to(state, state), || {
        format!("{state:?} does not refine to itself")
    })?;
    let solutions: Vec<_> = case.solutions_in(state).collect();
    if let Some(z) = solutions.first() {
        report.require(Axiom::PhiIsNecessary, node.psi.is_some(), || {
            format!("Phi prunes {state:?}, which holds the solution {z:?}")
        })?;
    }
    check_progress(instance, node, report)?;
    if let Some(psi) = &node.psi {
        for z in &solutions {
            report.require(Axiom::PsiKeepsSolutions, instance.satisfies(z, &psi.state), || {
                format!("Psi takes {state:?} to {:?}, and loses the solution {z:?}", psi.state)
            })?;
        }
    }
    let Some(fixpoint) = &node.fixpoint else { return Ok(()) };
    let xi = &fixpoint.xi;
    if let Some(z) = solutions.first() {
        let kept = case.solutions_in(&xi.state).next().is_some();
        report.require(Axiom::XiKeepsASolution, kept, || {
            format!("Xi takes {state:?}, which holds {z:?}, to {:?}, with no solution", xi.state)
        })?;
    }
    check_extract_and_split(case, state, fixpoint, report)
}

/// The axioms that make each step a climb.
pub(super) fn check_progress<I: Checkable>(
    instance: &I,
    Node { state, psi, fixpoint }: &Node<I>,
    report: &mut Report,
) -> Result<(), Breach> {
    if let Some(psi) = psi {
        let axioms = [Axiom::PsiRefines, Axiom::PsiReportsChange];
        check_tightening(instance, "Psi", axioms, state, psi, report)?;
    }
    let Some(at) = fixpoint else { return Ok(()) };
    let axioms = [Axiom::XiRefines, Axiom::XiReportsChange];
    check_tightening(instance, "Xi", axioms, state, &at.xi, report)?;
    at.subspaces.iter().try_for_each(|subspace| {
        let strict = instance.refines_to(state, subspace) && subspace != state;
        report.require(Axiom::SplitRefinesStrictly, strict, || {
            format!("{state:?} has the subspace {subspace:?}, which does not strictly refine it")
        })
    })
}

fn check_tightening<I: Checkable>(
    instance: &I,
    operator: &str,
    [refines, reports_change]: [Axiom; 2],
    state: &I::State,
    Tightened { state: after, said_changed }: &Tightened<I::State>,
    report: &mut Report,
) -> Result<(), Breach> {
    report.require(refines, instance.refines_to(state, after), || {
        format!("{operator} takes {state:?} to {after:?}, which does not refine it")
    })?;
    report.require(reports_change, *said_changed == (after != state), || {
        format!("{operator} takes {state:?} to {after:?}, and returns {said_changed}")
    })
}

fn check_extract_and_split<I: Checkable>(
    case: &Case<'_, I>,
    state: &I::State,
    Fixpoint { extracted, subspaces, .. }: &Fixpoint<I>,
    report: &mut Report,
) -> Result<(), Breach> {
    let instance = case.instance();
    if let Some(z) = extracted {
        report.require(Axiom::ExtractedCandidateIsInSpace, instance.satisfies(z, state), || {
            format!("{state:?} yields {z:?}, which is not in it")
        })?;
    }
    if let Some(z) = case.solutions_in(state).next()
        && !extracted.as_ref().is_some_and(|z| instance.is_solution(z))
    {
        let kept = subspaces.iter().any(|subspace| case.solutions_in(subspace).next().is_some());
        report.require(Axiom::SplitKeepsASolution, kept, || {
            format!("{state:?} holds {z:?}, and no solution is in its subspaces {subspaces:?}")
        })?;
    }
    Ok(())
}
