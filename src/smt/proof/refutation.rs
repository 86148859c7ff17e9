//! From the record of a search to a proof of the empty clause. Read [`refute`] first.

use itertools::Itertools;

use super::Proof;
use super::builder::{Builder, StepId};
use super::given::Givens;
use super::inputs::Inputs;
use super::lowering::Rewrites;
use super::witnesses::witnesses;
use crate::scheme::{Limits, Outcome};
use crate::smt::Term;
use crate::smt::preprocess::Justification;
use crate::smt::rewrite::TermManager;
use crate::smt::rewrite::not;
use crate::smt::search::{Entry, Search};
use crate::theory::Fact;

/// Where a whole proof starts.
pub(in crate::smt) struct Start<'a> {
    pub(in crate::smt) assertions: &'a [Term],
    /// How the passes got from those to the formulas that the search was given.
    pub(in crate::smt) justifications: &'a [Justification],
    /// Makes a search, with nothing asserted, that can decide these terms.
    pub(in crate::smt) new_search: &'a dyn Fn(TermManager, &[Term]) -> Search,
}

/// The proof of `search`, whose last call found no solution. With no `start`, it assumes the
/// formulas that the search was given.
///
/// The clause of an assertion is proved without the literal of its guard. That only makes each
/// step stronger, so guards are nowhere in the proof.
pub(in crate::smt) fn refute(search: &Search, start: Option<Start<'_>>) -> Option<Proof> {
    let (mut manager, failed) = (search.instance().manager().clone(), search.failed_assumptions());
    let inferences = start.as_ref().map(|start| Inferences::check(&mut manager, start));
    let (mut proof, mut rewrites) = (Builder::new(manager.terms), Rewrites::new(manager.lowering));
    let mut inputs = Inputs::default();
    if let Some((start, inferences)) = start.as_ref().zip(inferences) {
        inputs = Inputs::new(&mut proof, &mut rewrites, start.assertions);
        let mut steps = inferences?.steps(&mut proof, &mut rewrites)?.into_iter();
        for justification in start.justifications {
            match justification {
                Justification::Inferred(it) => inputs.infer(&proof, it, steps.next()?),
                Justification::Valid(it) => inputs.admit(&proof, *it),
                Justification::Substituted(it) => inputs.replace(&mut proof, it),
                Justification::Exchanged(it) => inputs.exchange(&mut proof, &mut rewrites, it)?,
            }
        }
    }
    let mut givens = Givens::new(search.instance(), inputs, &mut rewrites);
    let last = replay(&mut proof, &mut givens, search, &[failed])?[0];
    let blamed = match last {
        Some(step) => proof.clause(step).to_vec(),
        None => failed.iter().map(|&fact| givens.denial(&mut proof, fact)).collect(),
    };
    let mut steps = Vec::from_iter(last);
    for literal in blamed {
        let assumed = proof.literal(literal, false);
        steps.push(givens.unit(&mut proof, assumed)?);
    }
    let last = proof.derive(&[], &steps)?;
    let mut proof = Proof::new(proof, last);
    let justifications = start.map_or(&[][..], |it| it.justifications);
    proof.witnesses = witnesses(&mut proof, search.instance(), justifications);
    proof.by_zero = rewrites.lowering.by_zero().into();
    Some(proof)
}

/// The inferences of the passes, each found again by a search. That needs no more of a pass than
/// what it concluded, and from what.
struct Inferences {
    search: Option<Search>,
    /// For each, those of its premises and its denied conclusion that cannot hold together.
    nogoods: Vec<Vec<Fact>>,
}

impl Inferences {
    fn check(manager: &mut TermManager, start: &Start<'_>) -> Option<Self> {
        let denial = |justification: &Justification| {
            let Justification::Inferred(it) = justification else { return None };
            Some([&it.premises[..], &[not(&mut manager.terms, it.conclusion)]].concat())
        };
        let denials = start.justifications.iter().filter_map(denial).collect_vec();
        if denials.is_empty() {
            return Some(Self { search: None, nogoods: Vec::new() });
        }
        let (mut search, mut nogoods) =
            ((start.new_search)(std::mem::take(manager), &denials.concat()), Vec::new());
        for denial in denials {
            let (instance, root) = search.parts_mut();
            let facts = denial
                .iter()
                .map(|&term| instance.pinned(term, root))
                .collect::<Option<Vec<_>>>()?;
            instance.start(denial, root);
            let is_refuted = search.solve_assuming(&facts, &Limits::none()) == Outcome::NoSolution;
            search.instance_mut().finish();
            nogoods.push(is_refuted.then(|| search.failed_assumptions().into())?);
        }
        *manager = std::mem::take(search.instance_mut().manager_mut());
        Some(Self { search: Some(search), nogoods })
    }

    fn steps(&self, proof: &mut Builder, rewrites: &mut Rewrites) -> Option<Vec<Option<StepId>>> {
        let Some(search) = &self.search else { return Some(Vec::new()) };
        let mut givens = Givens::new(search.instance(), Inputs::default(), rewrites);
        replay(proof, &mut givens, search, &self.nogoods.iter().map(Vec::as_slice).collect_vec())
    }
}

/// The clause of each of `wanted`, after those of all that they rest on. Assumptions of which one
/// is the opposite of another have no clause.
fn replay(
    proof: &mut Builder,
    givens: &mut Givens<'_>,
    search: &Search,
    wanted: &[&[Fact]],
) -> Option<Vec<Option<StepId>>> {
    let record = search.observer().as_ref()?;
    let entry = |nogood: &&[Fact]| match nogood.iter().map(|fact| fact.atom()).all_unique() {
        true => record.find(nogood).map(Some),
        false => Some(None),
    };
    let wanted: Vec<Option<Entry>> = wanted.iter().map(entry).collect::<Option<_>>()?;
    let count = wanted.iter().flatten().max().map_or(0, |last| last + 1);
    let mut origins = vec![None; count as usize];
    for (nogood, origin) in search.instance().origins() {
        if let Some(entry) = record.find(nogood)
            && entry < count
        {
            origins[entry as usize].get_or_insert(origin);
        }
    }
    let mut steps: Vec<Option<StepId>> = vec![None; count as usize];
    let (mut target, mut candidates) = (Vec::new(), Vec::new());
    for entry in record.cone(&wanted.iter().flatten().copied().collect_vec()) {
        let nogood = record.facts(entry);
        target.clear();
        target.extend(nogood.iter().map(|&fact| givens.denial(proof, fact)));
        let step = match record.premises(entry) {
            [] => givens.prove(proof, (nogood, &target), origins[entry as usize]),
            premises => {
                candidates.clear();
                candidates.extend(premises.iter().filter_map(|&it| steps[it as usize]));
                proof.derive(&target, &candidates)
            }
        };
        steps[entry as usize] = Some(step?);
    }
    Some(wanted.into_iter().map(|entry| steps[entry? as usize]).collect())
}
