//! The replies that tell of the stack and of the last check. Where there is nothing to tell, each
//! says what it would need.

use rustc_hash::FxHashSet;

use super::settings::Settings;
use super::stack::{Labelled, Stack};
use crate::scheme::Stop;
use crate::smt::script::meaning::{Mark, Meaning};
use crate::smt::script::print;
use crate::smt::{Proof, Sort, Term, Why};

pub(super) type Report = Result<String, &'static str>;

const SAT: &str = "a check that gave `sat`, with no change to the assertions since";
const UNSAT: &str = "a check that gave `unsat`, with no change to the assertions since";

pub(super) fn model(stack: &Stack) -> Report {
    let (terms, model) = (stack.solver().terms(), stack.solver().model().ok_or(SAT)?);
    let sizes =
        print::sizes(terms, model).map(|size| format!("; {}", size.replace(['\n', '\r'], " ")));
    let definitions = stack.names().since(Mark::default()).filter_map(|meaning| match meaning {
        &Meaning::Declared(function) => Some(print::definition(terms, model, function)),
        _ => None,
    });
    Ok(print::block(sizes.chain(definitions)))
}

/// Is `term` one that the model, if there is one, can evaluate?
pub(super) fn has_value(stack: &Stack, term: Term) -> bool {
    let terms = stack.solver().terms();
    !terms.has_binder(&[term])
        || stack.solver().model().is_none_or(|it| it.try_evaluate(terms, &[term])[0].is_some())
}

pub(super) fn values(stack: &Stack, asked: &[Labelled]) -> Report {
    let (terms, model) = (stack.solver().terms(), stack.solver().model().ok_or(SAT)?);
    let roots: Vec<Term> = asked.iter().map(|asked| asked.0).collect();
    let pair = |((term, text), it): (&Labelled, Option<_>)| match it {
        Some(it) => Ok(format!("({text} {})", print::value(terms, &it, terms.sort_of(*term)))),
        None if terms.domain(*term).is_some() => {
            Ok(format!("({text} {})", print::closure(terms, model, *term)))
        }
        None => Err("a term that compares or passes on only functions that are finite tables"),
    };
    let pairs = asked.iter().zip(model.try_evaluate(terms, &roots)).map(pair);
    Ok(print::list(pairs.collect::<Result<Vec<_>, _>>()?.iter()))
}

pub(super) fn assignment(stack: &Stack) -> Report {
    let named = stack.names().since(Mark::default()).filter_map(|meaning| match meaning {
        Meaning::Named(term, name) if stack.solver().terms().sort_of(*term) == Sort::BOOL => {
            Some((*term, print::symbol(name)))
        }
        _ => None,
    });
    let named = named.filter(|it| has_value(stack, it.0));
    values(stack, &named.collect::<Vec<_>>())
}

pub(super) fn assertions(stack: &Stack, settings: Settings) -> Report {
    if !settings.produce_assertions {
        return Err("the option `:produce-assertions`");
    }
    Ok(print::block(stack.assertions().iter().filter_map(|it| it.text.as_ref())))
}

pub(super) fn unsat_core(stack: &Stack, settings: Settings) -> Report {
    if !settings.produce_unsat_cores {
        return Err("the option `:produce-unsat-cores`");
    }
    let core = stack.solver().unsat_core().ok_or(UNSAT)?;
    let named = stack.assertions().iter().filter_map(|it| Some((it.term, it.name.as_deref()?)));
    Ok(print::list(first_of_each(core, named).map(print::symbol)))
}

pub(super) fn proof(proof: Option<Proof>, settings: Settings) -> Report {
    if !settings.produce_proofs {
        return Err("the option `:produce-proofs`");
    }
    Ok(format!("(\n{})", proof.ok_or(UNSAT)?))
}

pub(super) fn unsat_assumptions(stack: &Stack, assumed: &[Labelled]) -> Report {
    let failed = stack.solver().failed_assumptions().ok_or(UNSAT)?;
    Ok(print::list(first_of_each(failed, assumed.iter().map(|(term, text)| (*term, &text[..])))))
}

/// One label for each of `wanted`, in the script's order. A term may have been written twice.
fn first_of_each<'a>(
    wanted: &[Term],
    labelled: impl Iterator<Item = (Term, &'a str)>,
) -> impl Iterator<Item = &'a str> {
    let mut wanted: FxHashSet<Term> = wanted.iter().copied().collect();
    labelled.filter(move |(term, _)| wanted.remove(term)).map(|(_, label)| label)
}

/// The reply to `get-info`, if `keyword` is supported. `why` the last check gave `unknown`.
pub(super) fn info(stack: &Stack, why: Option<Why>, keyword: &str) -> Option<Report> {
    let value = match keyword {
        ":name" => print::string("gsolve"),
        ":version" => print::string(env!("CARGO_PKG_VERSION")),
        ":authors" => print::string("the global-search developers"),
        ":error-behavior" => "continued-execution".into(),
        ":assertion-stack-levels" => stack.depth().to_string(),
        ":reason-unknown" => match why {
            Some(Why::Incomplete) => "incomplete".into(),
            Some(Why::Stopped(Stop::TimeLimit)) => "timeout".into(),
            Some(why) => print::string(&why.to_string()),
            None => return Some(Err("a check that gave `unknown`")),
        },
        ":all-statistics" => {
            let attribute = |(name, count): (&str, u64)| format!(":{name} {count}");
            return Some(Ok(print::list(stack.solver().counts().into_iter().map(attribute))));
        }
        _ => return None,
    };
    Some(Ok(format!("({keyword} {value})")))
}
