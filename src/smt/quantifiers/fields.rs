//! The numbers in a variable that has constructors, which are projected as if they were variables.

use itertools::Itertools;

use crate::smt::{Term, Terms};

/// How many terms a chain of selectors may have, for the number at its end to move.
const FIELD_DEPTH: usize = 8;

/// Is `term` a number that one selector after another takes from `x`?
pub(super) fn is_numeric_field(terms: &Terms, term: Term, x: Term) -> bool {
    let whole = |&part: &Term| match terms.arguments(part) {
        &[whole] if terms.identifier(terms.op(part))?.owner().is_some() => Some(whole),
        _ => None,
    };
    terms.sort_of(term).is_numeric()
        && std::iter::successors(Some(term), whole).take(FIELD_DEPTH).contains(&x)
}

/// The variable that `part` is, or is a field of; and its term in `known` with `value` as that part.
pub(super) fn whole_with(
    terms: &mut Terms,
    (mut part, mut value): (Term, Term),
    known: &[(Term, Term)],
) -> Option<(Term, Term)> {
    while let &[whole] = terms.arguments(part) {
        let field = terms.identifier(terms.op(part))?.name().to_owned();
        let old = terms.substitute(whole, known);
        (part, value) = (whole, terms.update_field(&field, old, value).ok()?);
    }
    Some((part, value))
}
