//! Subsumption and strengthening, a Psi.
//!
//! A clause that contains another follows from it, and goes. One that contains another but for
//! the sign of one literal loses that literal, by resolution. Either needs a new clause, so only
//! clauses whose variables are all fresh are tried as the smaller one.

use super::clauses::ClauseId;
use super::formula::Formula;
use crate::sat::Lit;

/// A clause whose rarest variable is in more clauses than this is not tried.
const MOST_OCCURRENCES: usize = 2000;

pub(super) fn run(formula: &mut Formula<'_>) {
    let (was_fresh, mut others) = (formula.is_fresh.clone(), Vec::new());
    formula.is_fresh.fill(false);
    let last_old = formula.clauses.ids().next_back();
    let mut at = None;
    while let Some(id) = formula.clauses.after(at).filter(|_| formula.goes_on()) {
        at = Some(id);
        let is_fresh = |literal: &Lit| was_fresh[literal.atom().index()];
        if at > last_old || formula.clauses.get(id).iter().all(is_fresh) {
            apply(formula, id, &mut others);
        }
    }
}

/// Removes or strengthens the clauses that `small` allows.
pub(super) fn apply(formula: &mut Formula<'_>, small: ClauseId, others: &mut Vec<ClauseId>) {
    let clauses = &formula.clauses;
    let variables = clauses.get(small).iter().map(|literal| literal.atom());
    let rarest = variables.min_by_key(|&variable| clauses.degree(variable));
    let Some(rarest) = rarest.filter(|&it| clauses.degree(it) <= MOST_OCCURRENCES) else { return };
    let lists = [true, false].map(|value| clauses.with(rarest.is(value)));
    others.clear();
    for list in lists {
        others.extend(list.iter().filter(|&&id| clauses.may_be_within(small, id) && id != small));
    }
    formula.spend(2 + (lists[0].len() + lists[1].len()) / 2 + others.len());
    for &large in others.iter() {
        formula.spend(formula.clauses.len_of(large) / 16);
        match within(formula.clauses.get(small), formula.clauses.get(large)) {
            None => {}
            Some(None) => formula.forget(large),
            Some(Some(literal)) => {
                formula.cite(small);
                formula.strengthen(large, literal);
            }
        }
    }
    formula.propagate();
}

/// `Some` if `large` has each literal of `small`, or the negation of just one, which is given.
fn within(small: &[Lit], large: &[Lit]) -> Option<Option<Lit>> {
    let (mut rest, mut negated) = (large.iter(), None);
    for &literal in small {
        let &other = rest.find(|other| other.atom() >= literal.atom())?;
        if other != literal && (other != !literal || negated.replace(other).is_some()) {
            return None;
        }
    }
    Some(negated)
}
