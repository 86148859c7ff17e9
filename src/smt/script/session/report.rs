//! The replies that tell what the last check found. Each is `None` if it found no such thing, or the
//! assertions have changed since.

use rustc_hash::FxHashSet;

use super::stack::Stack;
use crate::scheme::Stop;
use crate::smt::script::meaning::{Environment, Mark, Meaning};
use crate::smt::script::print;
use crate::smt::{Solver, Sort, Term, Why};

pub(super) fn model(solver: &Solver, names: &Environment) -> Option<String> {
    let model = solver.model()?;
    Some(print::block(names.since(Mark::default()).filter_map(|meaning| match meaning {
        &Meaning::Declared(function) => Some(print::definition(solver.terms(), model, function)),
        _ => None,
    })))
}

/// Each of `asked` as its text beside its value.
pub(super) fn values(solver: &Solver, asked: &[(Term, String)]) -> Option<String> {
    let (terms, roots) = (solver.terms(), asked.iter().map(|asked| asked.0).collect::<Vec<_>>());
    let values = solver.model()?.evaluate_all(terms, &roots);
    Some(print::list(asked.iter().zip(values).map(|((term, text), value)| {
        format!("({text} {})", print::value(terms, &value, terms.sort_of(*term)))
    })))
}

pub(super) fn assignment(solver: &Solver, names: &Environment) -> Option<String> {
    let named = names.since(Mark::default()).filter_map(|meaning| match meaning {
        Meaning::Named(term, name) if solver.terms().sort_of(*term) == Sort::BOOL => {
            Some((*term, print::symbol(name)))
        }
        _ => None,
    });
    values(solver, &named.collect::<Vec<_>>())
}

pub(super) fn unsat_core(solver: &Solver, stack: &Stack) -> Option<String> {
    let named = stack.assertions().iter().filter_map(|it| Some((it.term, it.name.as_deref()?)));
    Some(print::list(first_of_each(solver.unsat_core()?, named).map(print::symbol)))
}

pub(super) fn unsat_assumptions(solver: &Solver, assumed: &[(Term, String)]) -> Option<String> {
    let assumed = assumed.iter().map(|(term, text)| (*term, text.as_str()));
    Some(print::list(first_of_each(solver.failed_assumptions()?, assumed)))
}

/// One label for each of `wanted`, in the script's order. A term may have been written twice.
fn first_of_each<'a>(
    wanted: &[Term],
    labelled: impl Iterator<Item = (Term, &'a str)>,
) -> impl Iterator<Item = &'a str> {
    let mut wanted: FxHashSet<Term> = wanted.iter().copied().collect();
    labelled.filter(move |(term, _)| wanted.remove(term)).map(|(_, label)| label)
}

/// The value of `:reason-unknown`.
pub(super) fn reason(why: Why) -> String {
    match why {
        Why::Incomplete => "incomplete".into(),
        Why::Stopped(Stop::TimeLimit) => "timeout".into(),
        _ => print::string(&why.to_string()),
    }
}

pub(super) fn statistics(solver: &Solver) -> String {
    let counts = solver.statistics().into_iter();
    print::list(counts.map(|(name, count)| format!(":{} {count}", name.replace(' ', "-"))))
}
