//! Guessing that a function is what the quantified formulas say it is.
//!
//! A formula `∀x̄. c ⇒ f(x̄) = t` is a *macro* if `t` does not lead back to `f`. No finite table
//! satisfies it, so the model gives `f` the value of `t` wherever its table has none. Several such
//! *cases* make one `ite`. A formula that only bounds `f(x̄)`, or gives a predicate one value, is a
//! *hint*: a case with that bound or value. All this is only a choice of model, which is checked like
//! any other.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::cnf::as_conjuncts;
use crate::smt::rewrite::{TermManager, and, ite, not};
use crate::smt::term::{Definition, Linear, Phase};
use crate::smt::{Function, Model, Op, Rational, Sort, Term, Terms};

/// The longest chain of macros that call each other. Evaluating and copying recurse on it.
const DEPTH: u32 = 12;
/// The most parts of one conjunct that are looked at, and the most cases that are weighed.
const PARTS: usize = 64;
const CASES: usize = 256;
/// A table serves for a variable that has no more values than this.
const FEW_VALUES: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Equation,
    /// An equation that had to be solved for the application.
    Solved,
    Hint,
}

/// That `function` has `value` under the `conditions`. Both are over its parameters.
#[derive(Debug)]
pub(super) struct Case {
    function: Function,
    kind: Kind,
    conditions: Vec<Term>,
    value: Term,
    /// The functions that are applied in those.
    applied: Vec<Function>,
    /// The conjunct that it is from, which defines no more than one function.
    source: Term,
}

/// Gives `model` a body for each function that has some of the `cases`, and returns those.
pub(super) fn adopt(
    terms: &mut Terms,
    mut cases: Vec<&Case>,
    with_hints: bool,
    model: &mut Model,
) -> Vec<Function> {
    // The value of a comprehension or of a function is a table of the functions in it.
    if terms.has_comprehensions() || terms.is_higher_order() {
        return Vec::new();
    }
    cases.retain(|it| with_hints || it.kind != Kind::Hint);
    cases.sort_by_key(|it| it.kind);
    cases.truncate(CASES);
    let mut waiting = choose(terms, cases).into_iter().sorted_by_key(|it| it.0).collect_vec();
    let mut depths: FxHashMap<Function, u32> = waiting.iter().map(|it| (it.0, u32::MAX)).collect();
    for depth in 1..=DEPTH {
        let is_ready = |it: &mut (Function, Vec<&Case>)| {
            let mut applied = it.1.iter().flat_map(|case| &case.applied);
            applied.all(|f| depths.get(f).is_none_or(|&it| it < depth))
        };
        for (function, cases) in waiting.extract_if(.., is_ready).collect_vec() {
            let last = cases[cases.len() - 1].value;
            let body = cases.iter().rfold(last, |otherwise, case| {
                let test = and(terms, case.conditions.clone());
                ite(terms, test, case.value, otherwise)
            });
            depths.insert(function, depth);
            let parameters = terms.parameters(function);
            model.set_body(function, Definition { parameters, body }, depth);
        }
    }
    depths.into_iter().filter(|it| it.1 <= DEPTH).map(|it| it.0).collect()
}

/// Cases for each function, among which no function leads back to itself. Those that rest on the
/// fewest functions with no case are taken first.
fn choose<'a>(terms: &Terms, mut cases: Vec<&'a Case>) -> FxHashMap<Function, Vec<&'a Case>> {
    let mut chosen: FxHashMap<Function, Vec<&Case>> = FxHashMap::default();
    while let Some(best) = cases.iter().position_min_by_key(|case| {
        (case.applied.iter().filter(|it| !chosen.contains_key(it)).count(), case.kind)
    }) {
        terms.work().spend(Phase::ModelInstances, cases.len());
        let case = cases.remove(best);
        let (mut pending, mut reached) = (case.applied.clone(), FxHashSet::default());
        while let Some(function) = pending.pop() {
            let own = chosen.get(&function).filter(|_| !reached.contains(&function));
            pending.extend(own.into_iter().flatten().flat_map(|it| &it.applied));
            reached.insert(function);
        }
        if !reached.contains(&case.function) {
            chosen.entry(case.function).or_default().push(case);
            cases.retain(|it| match it.function == case.function {
                true => !case.conditions.is_empty(),
                false => it.source != case.source,
            });
        }
    }
    chosen
}

/// The cases that the core `body` of a true `forall` has.
pub(super) fn cases(manager: &mut TermManager, body: Term) -> Vec<Case> {
    let mut found = Vec::new();
    for source in as_conjuncts(&manager.terms, body) {
        if found.len() >= CASES {
            break;
        }
        let mut pending = vec![(source, true, Vec::new())];
        for _ in 0..PARTS {
            let Some((formula, holds, conditions)) = pending.pop() else { break };
            let (parts, terms) = (manager.parts(formula).to_vec(), &mut manager.terms);
            let under = |more: &[Term]| [&conditions[..], more].concat();
            match (terms.op(formula), holds) {
                (Op::Not, _) => pending.push((parts[0], !holds, conditions)),
                (Op::And | Op::Forall, true) => {
                    pending.extend(parts.iter().take(PARTS).map(|&it| (it, true, under(&[]))));
                }
                (Op::And, false) => pending.extend(parts.iter().take(PARTS).map(|&part| {
                    let others = parts.iter().copied().filter(|&it| it != part).collect_vec();
                    (part, false, under(&others))
                })),
                (Op::Ite, _) => {
                    pending.push((parts[2], holds, under(&[not(terms, parts[0])])));
                    pending.push((parts[1], holds, under(&[parts[0]])));
                }
                _ => {
                    for (head, kind, value) in readings(terms, formula, holds) {
                        found.extend(case(terms, (head, kind, value), &conditions, source));
                    }
                }
            }
        }
    }
    found
}

/// Terms in `atom`, each with a value at which that `holds`.
fn readings(terms: &mut Terms, atom: Term, holds: bool) -> Vec<(Term, Kind, Term)> {
    let (op, sides) = (terms.op(atom), terms.arguments(atom).to_vec());
    let mut found = Vec::new();
    let (Op::Eq | Op::Le | Op::Ge, &[a, b]) = (op, &sides[..]) else {
        return vec![(atom, Kind::Hint, if holds { Term::TRUE } else { Term::FALSE })];
    };
    for (mut head, mut value) in [(a, b), (b, a)].into_iter().filter(|_| op == Op::Eq) {
        let is_denied = terms.op(head) == Op::Not;
        if terms.sort_of(head) == Sort::BOOL {
            head = if is_denied { not(terms, head) } else { head };
            value = if is_denied == holds { not(terms, value) } else { value };
        }
        found.extend((holds || terms.sort_of(head) == Sort::BOOL).then_some((
            head,
            Kind::Equation,
            value,
        )));
    }
    if terms.sort_of(a).is_numeric() {
        // The form is 0 at a point where the atom has the value wanted.
        let mut form = Linear::difference(terms, a, b);
        form.constant += &Rational::from(if holds {
            0
        } else if op == Op::Ge {
            1
        } else {
            -1
        });
        let kind = if op == Op::Eq && holds { Kind::Solved } else { Kind::Hint };
        let heads = form.summands.iter().filter(|it| {
            matches!(terms.op(it.0), Op::Apply(_))
                && !terms.is_closed(it.0)
                && (kind == Kind::Hint || ![a, b].contains(&it.0))
        });
        for (leaf, k) in heads.take(PARTS).collect_vec() {
            let mut rest = form.scaled(&(&-&Rational::ONE / k));
            rest.summands.retain(|it| it.0 != *leaf);
            let sort = terms.sort_of(*leaf);
            if sort == Sort::REAL || rest.is_whole(terms) {
                found.push((*leaf, kind, rest.to_term(terms, sort)));
            }
        }
    }
    found
}

/// The case that `head` is `value`, with those of the `conditions` that a model can write.
fn case(
    terms: &mut Terms,
    (head, kind, value): (Term, Kind, Term),
    conditions: &[Term],
    source: Term,
) -> Option<Case> {
    let (Op::Apply(function), arguments) = (terms.op(head), terms.arguments(head).to_vec()) else {
        return None;
    };
    let is_large =
        |it: Term| terms.count_of(terms.sort_of(it)).is_some_and(|count| count > FEW_VALUES);
    let is_head = arguments.iter().any(|&it| !terms.is_closed(it) && is_large(it))
        && terms.definition(function).is_none()
        && is_users(terms, function);
    let renaming = is_head.then(|| arguments.iter().copied().zip(terms.parameters(function)))?;
    let (mut renamed, mut equations) = (Vec::<(Term, Term)>::new(), Vec::new());
    for (argument, parameter) in renaming {
        match solved(terms, argument, parameter) {
            Some(pair) if renamed.iter().all(|it| it.0 != pair.0) => renamed.push(pair),
            _ => equations.push((argument, parameter)),
        }
    }
    let mut all_applied = Vec::new();
    let mut over_parameters = |terms: &mut Terms, term: Term| {
        terms.free_variables(term).all(|x| renamed.iter().any(|it| it.0 == x)).then_some(())?;
        all_applied.extend(applied(terms, term).filter(|it| !it.contains(&function))?);
        Some(terms.replace(term, &renamed))
    };
    let value = over_parameters(terms, value)?;
    let mut conditions =
        conditions.iter().filter_map(|&it| over_parameters(terms, it)).collect_vec();
    for (argument, parameter) in equations {
        let argument = over_parameters(terms, argument)?;
        conditions.push(terms.make(Op::Eq, &[parameter, argument]));
    }
    let applied = all_applied.into_iter().unique().collect();
    Some(Case { function, kind, conditions, value, applied, source })
}

/// If `argument` is a variable, or one plus a number: that, and what it is in terms of `parameter`.
fn solved(terms: &mut Terms, argument: Term, parameter: Term) -> Option<(Term, Term)> {
    let (x, value) = match (terms.op(argument), terms.arguments(argument)) {
        (Op::Add, &[x, k]) if terms.numeral(k).is_some() => {
            (x, terms.make(Op::Sub, &[parameter, k]))
        }
        _ => (argument, parameter),
    };
    matches!(terms.op(x), Op::Variable(_)).then_some((x, value))
}

/// The other names are the solver's own, and those of the parameters in a model.
fn is_users(terms: &Terms, function: Function) -> bool {
    !["@", "x!"].iter().any(|own| terms.signature(function).name.starts_with(own))
}

/// The functions with arguments in `body`, unless it has something that a model cannot write or copy.
fn applied(terms: &Terms, body: Term) -> Option<Vec<Function>> {
    let (all, mut found) = (terms.subterms(&[body], |_| false), Vec::new());
    terms.work().spend(Phase::ModelInstances, all.len());
    for term in all {
        match terms.op(term) {
            Op::Apply(function) if !is_users(terms, function) => return None,
            Op::Apply(function) if !terms.arguments(term).is_empty() => found.push(function),
            Op::Recursive(_) | Op::ConstantArray(_) => return None,
            op if op.is_binder() => return None,
            _ => {}
        }
    }
    Some(found)
}
