//! The proof that the clauses which a search was given have no model, with each atom as a Boolean
//! constant. It is propositional: it assumes those clauses, and shows nothing of why they hold.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Proof;
use super::builder::{Builder, StepId};
use crate::smt::search::{Instance, Record};
use crate::smt::{Op, Sort, Term};
use crate::theory::{Atom, Fact};

struct Namer {
    proof: Builder,
    constants: FxHashMap<Atom, Term>,
}

impl Namer {
    fn clause(&mut self, nogood: &[Fact]) -> Vec<Term> {
        let literal = |fact: &Fact| {
            let constant = *self.constants.entry(fact.atom()).or_insert_with(|| {
                self.proof.terms.constant(&format!("atom!{}", fact.atom().index()), Sort::BOOL)
            });
            self.proof.literal(constant, !fact.value())
        };
        nogood.iter().map(literal).collect()
    }

    fn assume(&mut self, nogood: &[Fact]) -> StepId {
        let clause = self.clause(nogood);
        if clause.len() == 1 {
            return self.proof.axiom("assume", &clause);
        }
        let formula = self.proof.terms.make(Op::Or, &clause);
        let assumed = self.proof.axiom("assume", &[formula]);
        self.proof.infer("or", &clause, &[assumed], &[])
    }
}

/// The proof of a search that has no solution with the assumptions `failed`.
pub(in crate::smt) fn refute_clauses(
    (instance, record): (&Instance, &Record),
    failed: &[Fact],
) -> Option<Proof> {
    let proof = Builder::new(instance.manager().terms.clone());
    let mut namer = Namer { proof, constants: FxHashMap::default() };
    let mut ending = failed.iter().map(|&fact| namer.assume(&[!fact])).collect_vec();
    // Otherwise an assumption met its own opposite.
    if failed.iter().map(|fact| fact.atom()).all_unique() {
        let mut steps = FxHashMap::default();
        let last = record.find(failed)?;
        for entry in record.cone(&[last]) {
            let step = match record.premises(entry) {
                [] => namer.assume(record.facts(entry)),
                premises => {
                    let target = namer.clause(record.facts(entry));
                    namer
                        .proof
                        .derive(&target, &premises.iter().map(|it| steps[it]).collect_vec())?
                }
            };
            steps.insert(entry, step);
        }
        ending.push(steps[&last]);
    }
    let last = namer.proof.derive(&[], &ending)?;
    let mut proof = Proof::new(namer.proof, last);

    let named = namer.constants.into_iter().sorted_unstable().collect_vec();
    let meanings = instance.meanings(&mut proof.terms, &named.iter().map(|it| it.0).collect_vec());
    let formulas = named.into_iter().zip(meanings);
    proof.atoms = Some(formulas.filter_map(|((_, constant), it)| Some((constant, it?))).collect());
    Some(proof)
}
