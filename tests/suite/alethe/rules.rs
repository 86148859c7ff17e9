//! Each rule on the steps of `cases.rs`.

use global_search::smt::check::Error;

use super::{cases, check_after_refutation};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) is_accepted: bool,
    pub(crate) rule: String,
    pub(crate) arguments: String,
    /// The premises, and then the conclusion.
    pub(crate) clauses: Vec<String>,
}

impl Case {
    pub(crate) fn all(table: &str) -> impl Iterator<Item = Self> {
        table.lines().skip(1).map(|line| {
            let (rule, rest) = line[2..].split_once(' ').unwrap();
            let is_closed =
                |&end: &usize| rest[..end].matches('(').count() == rest[..end].matches(')').count();
            let (arguments, clauses) = rest.split_at((1..).find(is_closed).unwrap());
            let (rule, arguments) = (rule.into(), arguments.into());
            let clauses = clauses.split('|').map(String::from).collect();
            Self { is_accepted: line.starts_with('+'), rule, arguments, clauses }
        })
    }

    /// The premises are weakenings of the empty clause, and the step has the id `tested`.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { rule, arguments, clauses, .. } = self;
        let (conclusion, premises) = clauses.split_last().unwrap();
        let (mut commands, mut ids) = (String::new(), String::new());
        for (n, premise) in premises.iter().enumerate() {
            commands += &format!("(step t{n} (cl {premise}) :rule weakening :premises (empty))");
            ids += &format!(" t{n}");
        }
        commands += &format!(
            "(step tested (cl {conclusion}) :rule {rule} :premises ({ids}) :args {arguments})"
        );
        check_after_refutation("", &commands).map(drop)
    }
}

/// A rejection must be the rule's, and not the parser's.
fn run(table: &str) {
    for case in Case::all(table) {
        let outcome = case.check().map_err(|error| error.to_string());
        let start = format!("step `tested`: `{}`: ", case.rule);
        let is_right = outcome.as_ref().map_or_else(
            |message| !case.is_accepted && message.contains(&start),
            |()| case.is_accepted,
        );
        assert!(is_right, "{case:?}: {outcome:?}");
    }
}

#[test]
fn the_connectives_give_their_clauses_and_no_others() {
    run(cases::BOOLEAN);
}

#[test]
fn resolution_accepts_what_unit_propagation_shows() {
    run(cases::RESOLUTION);
}

#[test]
fn arithmetic_is_exact_and_strengthens_only_integers() {
    run(cases::ARITHMETIC);
}

#[test]
fn products_keep_signs_and_bounds_and_quotients_need_a_divisor() {
    run(cases::NONLINEAR);
    run(cases::QUOTIENTS);
}

#[test]
fn equality_is_a_congruence_and_no_more() {
    run(cases::EQUALITY);
}

#[test]
fn quantified_formulas_are_compared_up_to_renaming() {
    run(cases::QUANTIFIERS);
}

#[test]
fn the_extensions_accept_only_their_axioms() {
    run(cases::EXTENSIONS);
}

#[test]
fn the_manual_lists_each_rule() {
    use cases::*;
    let manual = include_str!("../../../docs/reference/alethe.md");
    for table in [BOOLEAN, RESOLUTION, ARITHMETIC, EQUALITY, QUANTIFIERS, EXTENSIONS] {
        Case::all(table)
            .for_each(|it| assert!(manual.contains(&format!("`{}`", it.rule)), "{it:?}"));
    }
}
