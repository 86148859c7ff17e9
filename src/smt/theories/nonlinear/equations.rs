//! Lemmas that multiply equations by monomials. Read `refute` first.
//!
//! Where `p = 0`, so is `m·p`. Such multiples are made for the wrong monomials, and then for the new
//! monomials that those bring, up to a limit. Gaussian elimination finds the sums of them that have no
//! new monomial, as a Gröbner basis would. The multiples in a sum that the model breaks are the lemmas.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::multiples::wrong_monomials;
use super::polynomial::{Monomial, Polynomial, quotient};
use super::refinement::Round;
use super::view::Constraint;
use crate::smt::term::Phase;
use crate::smt::{Rational, Term, Terms};

/// The most multiples that a round makes, and the most lemmas after which it goes on.
const MULTIPLES: usize = 400;
const ADDED: usize = 64;
/// The most monomials in a sum, and the most multiples.
const LONGEST: usize = 64;
const SOURCES: usize = 24;

/// A sum of multiples, and their places.
struct Row {
    polynomial: Polynomial,
    sources: Vec<usize>,
}

/// Rows that each have a new monomial which no later one has.
#[derive(Default)]
struct Echelon {
    rows: Vec<(Monomial, Row)>,
    by_pivot: FxHashMap<Monomial, usize>,
}

impl Echelon {
    /// Takes the pivots out of `row`. Returns it if it then has no monomial that `is_new`.
    fn reduce(&mut self, mut row: Row, is_new: impl Fn(&[Term]) -> bool) -> Option<Row> {
        while let Some(&place) =
            row.polynomial.iter().filter_map(|it| self.by_pivot.get(it.0)).min()
        {
            let (pivot, other) = &self.rows[place];
            let factor =
                row.polynomial.coefficient(pivot)? / other.polynomial.coefficient(pivot)?;
            row.polynomial.add_multiple(&-&factor, &other.polynomial);
            row.sources = itertools::merge(&row.sources, &other.sources).copied().collect();
            row.sources.dedup();
            if row.polynomial.len() > LONGEST || row.sources.len() > SOURCES {
                return None;
            }
        }
        let new = row.polynomial.iter().map(|it| it.0).filter(|it| is_new(it));
        let Some(pivot) = new.max_by_key(|it| it.len()).cloned() else { return Some(row) };
        self.by_pivot.insert(pivot.clone(), self.rows.len());
        self.rows.push((pivot, row));
        None
    }
}

/// Adds the multiples of the equations among `constraints` that together refute the model.
pub(super) fn refute(terms: &mut Terms, round: &mut Round<'_, '_>, constraints: &[Constraint]) {
    let Round { view, lemmas, .. } = round;
    // By its first leaf, each monomial of an equation.
    let mut parts: FxHashMap<Term, Vec<(&Monomial, usize)>> = FxHashMap::default();
    let equations = constraints.iter().enumerate().filter(|it| it.1.is_equation);
    for (place, Constraint { polynomial, .. }) in equations {
        for (monomial, _) in polynomial.iter().filter(|_| polynomial.len() <= LONGEST) {
            monomial
                .first()
                .into_iter()
                .for_each(|&it| parts.entry(it).or_default().push((monomial, place)));
        }
    }
    let mut pending = VecDeque::from(wrong_monomials(view));
    let highest = pending.iter().map(Vec::len).max().unwrap_or(0) + 1;
    let mut seen: FxHashSet<Monomial> = pending.iter().cloned().collect();
    let (mut multiples, mut made) = (Vec::<(usize, Polynomial)>::new(), FxHashSet::default());
    let (mut echelon, start) = (Echelon::default(), lemmas.count());
    let is_new =
        |monomial: &[Term]| !monomial.is_empty() && view.products.leaf_for(monomial).is_none();
    while let Some(monomial) = pending.pop_front() {
        for &(part, place) in monomial.iter().filter_map(|leaf| parts.get(leaf)).flatten() {
            if multiples.len() >= MULTIPLES
                || lemmas.count() >= start + ADDED
                || !terms.work().afford(Phase::Nonlinear, 1)
            {
                return;
            }
            let Some(rest) = quotient(&monomial, part).filter(|it| !it.is_empty()) else {
                continue;
            };
            let equation = &constraints[place].polynomial;
            if rest.len() + equation.degree() > highest || !made.insert((place, rest.clone())) {
                continue;
            }
            terms.work().spend(Phase::Nonlinear, 16 * equation.len());
            let factor = Polynomial::of(rest, &Rational::ONE);
            let row = Row { polynomial: equation.times(&factor), sources: vec![multiples.len()] };
            let brought = row.polynomial.iter().map(|it| it.0).filter(|it| is_new(it));
            pending.extend(brought.filter(|&it| seen.insert(it.clone())).cloned());
            multiples.push((place, factor));
            if let Some(row) = echelon.reduce(row, is_new)
                && !view.estimate(&row.polynomial).0.is_zero()
            {
                for (place, factor) in row.sources.iter().map(|&it| &multiples[it]) {
                    let factor = view.products.form_of(terms, factor);
                    lemmas.zero(terms, [&constraints[*place].form, &factor]);
                }
            }
        }
    }
}
