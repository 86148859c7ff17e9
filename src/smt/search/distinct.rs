//! A wide `distinct`, without an atom for each pair of its terms.
//!
//! To the congruence closure it is a predicate like any other, and each class gets a value of its
//! own. Terms that a model still makes equal are parted by a lemma. The pairs are all written out
//! only if the atom is false, if that keeps happening, or if a proof is wanted.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::Context;
use crate::smt::term::Phase;
use crate::smt::theories::Equality;
use crate::smt::theories::uf::Node;
use crate::smt::{Model, Op, Term, Terms};

/// How many models may break one atom before it is written out.
const PATIENCE: u32 = 20;
/// The same for encoded terms, of which each pair is a circuit.
const PATIENCE_IF_ENCODED: u32 = 1000;
/// For how many conflicts the search tries the values that are guessed for encoded terms.
const CONFLICTS: u32 = 50;

/// The atoms that have not been written out, each with how many models have broken it.
#[derive(Debug, Default)]
pub(super) struct Distincts(Vec<(Term, u32)>);

impl Distincts {
    /// Takes in the new `atom`.
    pub(super) fn take(&mut self, context: &mut Context<'_>, atom: Term, is_proving: bool) {
        if is_proving {
            write_out(context, atom);
        } else {
            self.0.push((atom, 0));
            // If it is free to be true, that is the cheap value.
            context.split_on(atom);
        }
    }

    /// Adds lemmas for each atom that has not the value in `model` that it has on the trail.
    pub(super) fn check(&mut self, context: &mut Context<'_>, equality: &Equality, model: &Model) {
        self.0.retain_mut(|(atom, breaks)| {
            let pairs = equal_pairs(context.terms(), model, *atom);
            let wrong_class = if pairs.is_empty() { Node::FALSE } else { Node::TRUE };
            if equality.class(*atom) != Some(wrong_class) {
                return true;
            }
            *breaks += 1;
            let is_encoded =
                pairs.first().is_some_and(|pair| context.terms.has_encoded_sort(pair[0]));
            if pairs.is_empty() || *breaks > if is_encoded { PATIENCE_IF_ENCODED } else { PATIENCE }
            {
                write_out(context, *atom);
                return false;
            }
            if is_encoded && breaks.is_power_of_two() {
                let guesses = unused_values(context.terms(), model, *atom, &pairs);
                context.guess(guesses, CONFLICTS);
            }
            for pair in pairs {
                let terms = context.terms();
                let clause = [terms.make(Op::Not, &[*atom]), differ(terms, pair)];
                context.add_axiom("distinct_pair", &clause);
            }
            true
        });
    }
}

/// Each argument of `atom` with the last before it that has the same value.
fn equal_pairs(terms: &Terms, model: &Model, atom: Term) -> Vec<[Term; 2]> {
    let (arguments, mut last) = (terms.arguments(atom), FxHashMap::default());
    let values = model.evaluate_all(terms, arguments).into_iter().zip(arguments);
    values.filter_map(|(value, &term)| Some([last.insert(value, term)?, term])).collect()
}

/// Equations that give the second of each of `pairs` a value that no argument of `atom` has. Left to
/// the lemmas, the search would part each pair by one bit, and make as many others equal.
fn unused_values(terms: &mut Terms, model: &Model, atom: Term, pairs: &[[Term; 2]]) -> Vec<Term> {
    let sort = terms.sort_of(pairs[0][0]);
    let (Some(theory), Some(_)) = (terms.theory_of_sort(sort), terms.count_of(sort)) else {
        return Vec::new();
    };
    let used: FxHashSet<_> = model.evaluate_all(terms, terms.arguments(atom)).into_iter().collect();
    // Lowering has seen that the sort has a value for each argument.
    let values = (0..).map(|number| terms.semantics(theory).nth(terms.kind(sort), number));
    let unused = values.filter(|it| !used.contains(it)).take(pairs.len()).collect_vec();
    let equation = |(pair, value): (&[Term; 2], _)| {
        let literal = terms.term_of(value, sort)?;
        Some(terms.make(Op::Eq, &[pair[1], literal]))
    };
    pairs.iter().zip(&unused).filter_map(equation).collect()
}

fn differ(terms: &mut Terms, pair: [Term; 2]) -> Term {
    let same = terms.make(Op::Eq, &pair);
    terms.make(Op::Not, &[same])
}

fn write_out(context: &mut Context<'_>, atom: Term) {
    let terms = context.terms();
    let pairs = terms.arguments(atom).to_vec().into_iter().array_combinations();
    let mut parts = Vec::new();
    for pair in pairs {
        if !terms.work().afford(Phase::Lowering, 4) {
            return;
        }
        parts.push(differ(terms, pair));
    }
    let all = terms.make(Op::And, &parts);
    let definition = terms.make(Op::Eq, &[atom, all]);
    context.add_axiom("distinct_elim", &[definition]);
}
