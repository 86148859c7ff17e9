//! The axioms that enumeration adds.

use super::explore::{Case, Node};
use super::report::Breach;
use super::{Axiom, Checkable, Report};

pub(super) const AXIOMS: &[Axiom] =
    &[Axiom::SplitCoversEverySolution, Axiom::SplitRepeatsNoSolution];

pub(super) fn check<I: Checkable>(
    case: &Case<'_, I>,
    Node { state, fixpoint, .. }: &Node<I>,
    report: &mut Report,
) -> Result<(), Breach> {
    let Some(at) = fixpoint else { return Ok(()) };
    for z in case.solutions_in(state) {
        let holders = at.subspaces.iter().filter(|subspace| case.instance().satisfies(z, subspace));
        let parts = holders.count() + usize::from(at.extracted.as_ref() == Some(z));
        let detail = || {
            let (yielded, subspaces) = (&at.extracted, &at.subspaces);
            format!("{z:?} is in {parts} parts of {state:?}: {yielded:?} and {subspaces:?}")
        };
        report.require(Axiom::SplitCoversEverySolution, parts >= 1, detail)?;
        report.require(Axiom::SplitRepeatsNoSolution, parts <= 1, detail)?;
    }
    Ok(())
}
