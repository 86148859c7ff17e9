//! What the constants that the solver made up stand for, since a proof cannot declare any.
//!
//! One may occur in a proof that does not use the lemma that it was made for.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Proof;
use super::arrays::compares_functions;
use crate::smt::preprocess::{Exchange, Justification};
use crate::smt::quantifiers::Consequence;
use crate::smt::search::{Instance, Origin};
use crate::smt::term::TermMap;
use crate::smt::{Op, Term, Terms};

#[derive(Clone, Copy)]
enum Maker<'a> {
    /// The clause `(= a b) (not (= (select a k) (select b k)))`, for `k`.
    Extensionality([Term; 2]),
    Skolem(&'a Consequence),
    /// Any element of its sort will do.
    Inhabitant,
    /// It differs from each of these.
    Apart(&'a [Term]),
    /// It is short for this term.
    Abbreviation(Term),
}

/// Each constant of `instance` that `proof` rests on, with its term, oldest first.
pub(super) fn witnesses(
    proof: &mut Proof,
    instance: &Instance,
    justifications: &[Justification],
) -> Vec<(Term, Term)> {
    let Proof { terms, steps, order, .. } = proof;
    let mut makers = makers(terms, instance);
    for justification in justifications {
        if let &Justification::Exchanged(Exchange { test, old: [a, b], new, .. }) = justification {
            let meant = [[test, b, a], [test, a, b]]
                .map(|parts| Maker::Abbreviation(terms.make(Op::Ite, &parts)));
            makers.extend(new.into_iter().zip(meant));
        }
    }
    let (mut found, mut seen, mut pending) = (FxHashMap::default(), TermMap::default(), Vec::new());
    for step in order.iter().take_while(|_| !makers.is_empty()).map(|&step| steps.get(step)) {
        // A resolvent has only literals that its premises have.
        if step.rule != "resolution" {
            pending.extend_from_slice(step.clause);
            pending.extend_from_slice(step.arguments);
        }
        while let Some(term) = pending.pop() {
            if seen.contains(term) {
                continue;
            }
            seen.insert(term, ());
            pending.extend_from_slice(terms.arguments(term));
            if terms.arguments(term).is_empty()
                && let Some(&maker) = makers.get(&term)
                && !found.contains_key(&term)
            {
                let meant = meanings(terms, term, maker);
                pending.extend(meant.iter().map(|it| it.1));
                found.extend(meant);
            }
        }
    }
    found.into_iter().sorted_unstable().collect()
}

fn makers<'a>(terms: &Terms, instance: &'a Instance) -> FxHashMap<Term, Maker<'a>> {
    let mut makers = FxHashMap::default();
    for (_, origin) in instance.origins() {
        match origin {
            Origin::Axiom("array_ext", clause) => {
                let index = terms.arguments(reads(terms, clause[1])[0])[1];
                makers.insert(index, Maker::Extensionality([clause[0], clause[1]]));
            }
            Origin::Quantified(it, _) if !it.holds => {
                makers.extend(it.values.iter().map(|&constant| (constant, Maker::Skolem(it))));
            }
            _ => {}
        }
    }
    let inhabitants = instance.quantifiers.iter().flat_map(|it| it.inhabitants());
    makers.extend(inhabitants.map(|&constant| (constant, Maker::Inhabitant)));
    makers.extend(instance.fresh_indices().iter().map(|it| (it.0, Maker::Apart(&it.1))));
    let lifted = instance.manager().lowering.lifting.defined.values();
    makers.extend(lifted.map(|&(constant, term)| (constant, Maker::Abbreviation(term))));
    makers
}

fn reads(terms: &Terms, differ: Term) -> [Term; 2] {
    let same = terms.arguments(differ)[0];
    [0, 1].map(|side| terms.arguments(same)[side])
}

/// The term of `constant`, and of those that were made with it.
fn meanings(terms: &mut Terms, constant: Term, maker: Maker<'_>) -> Vec<(Term, Term)> {
    let any = terms.variable("x", terms.sort_of(constant));
    let condition = match maker {
        Maker::Abbreviation(term) => return vec![(constant, term)],
        Maker::Skolem(it) => return counterexample(terms, it),
        Maker::Inhabitant => Term::TRUE,
        Maker::Apart(others) => {
            let differs = |&other: &Term| {
                let same = terms.make(Op::Eq, &[any, other]);
                terms.make(Op::Not, &[same])
            };
            let parts = others.iter().map(differs).collect_vec();
            if let [only] = parts[..] { only } else { terms.make(Op::And, &parts) }
        }
        Maker::Extensionality([equation, differ]) => {
            let sides = reads(terms, differ)
                .map(|it| terms.make(terms.op(it), &[terms.arguments(it)[0], any]));
            let same = terms.make(Op::Eq, &sides);
            let differ = terms.make(Op::Not, &[same]);
            match compares_functions(terms, equation) {
                true => differ,
                false => terms.make(Op::Or, &[equation, differ]),
            }
        }
    };
    vec![(constant, terms.make(Op::Choice, &[any, condition]))]
}

/// For each variable in turn, a value at which the rest of the formula fails, if there is one.
fn counterexample(terms: &mut Terms, it: &Consequence) -> Vec<(Term, Term)> {
    let mut formula = it.formula;
    let choose = |&constant: &Term| {
        let (variables, body) = terms.binder(formula).expect("a variable for each constant");
        let (first, parts) = (variables[0], [&variables[1..], &[body]].concat());
        let rest = if parts.len() > 1 { terms.make(Op::Forall, &parts) } else { body };
        formula = terms.substitute(rest, &[(first, constant)]);
        let fails = terms.make(Op::Not, &[rest]);
        (constant, terms.make(Op::Choice, &[first, fails]))
    };
    it.values.iter().map(choose).collect()
}
