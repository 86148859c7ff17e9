//! Both solvers against an oracle, on random sequences of calls.

mod certificates;
mod driver;
mod oracle;

use driver::{Counts, Driver, Kind};

use super::numeric::{Delta, concrete_values};
use crate::smt::cnf::AtomTable;
use crate::smt::plugin::LemmaQueue;
use crate::smt::term::Linear;
use crate::smt::theories::arith::{Arithmetic, Difference, Simplex};
use crate::smt::{Context, Rational, Sort, Term, Terms, Theory};
use crate::theory::Atom;

const GENERAL: Kind = Kind { integers: 0, reals: 0, is_difference: false, scale: 1 };
const DIFFERENCES: Kind = Kind { is_difference: true, ..GENERAL };
/// The degrees with which no graph is dense, and every one.
const SPARSE_AND_DENSE: [Option<usize>; 2] = [None, Some(0)];

fn drive<T: Arithmetic>(new: impl Fn() -> T, kind: Kind, runs: u64) -> Counts {
    let mut counts = Counts::default();
    (0..runs).for_each(|seed| Driver::run(new(), kind, seed, &mut counts));
    assert!(counts.clashes > 20 && counts.reasons > 20 && counts.models > 20, "{counts:?}");
    counts
}

#[test]
fn the_simplex_is_right_about_reals() {
    drive(Simplex::default, Kind { reals: 4, ..GENERAL }, 200);
    drive(Simplex::default, Kind { reals: 3, scale: i64::MAX, ..GENERAL }, 100);
    drive(Simplex::default, Kind { reals: 5, ..DIFFERENCES }, 100);
}

#[test]
fn the_simplex_is_right_about_integers() {
    let counts = drive(Simplex::default, Kind { integers: 3, ..GENERAL }, 200);
    assert!(counts.lemmas > 10 && counts.splits > 10 && counts.proofs_by_cases > 10, "{counts:?}");
}

#[test]
fn the_simplex_is_right_about_integers_among_reals() {
    let counts = drive(Simplex::default, Kind { integers: 2, reals: 2, ..GENERAL }, 400);
    assert!(counts.lemmas > 10 && counts.splits > 10 && counts.proofs_by_cases > 10, "{counts:?}");
}

#[test]
fn difference_logic_is_right_about_reals_and_integers() {
    for degree in SPARSE_AND_DENSE {
        drive(|| Difference::new(degree), Kind { reals: 5, ..DIFFERENCES }, 300);
        drive(|| Difference::new(degree), Kind { integers: 3, ..DIFFERENCES }, 50);
    }
}

#[test]
fn difference_logic_is_right_when_weights_outgrow_a_word() {
    for degree in SPARSE_AND_DENSE {
        drive(|| Difference::new(degree), Kind { reals: 5, scale: i64::MAX, ..DIFFERENCES }, 200);
    }
}

#[test]
fn difference_logic_claims_only_bounds_on_differences() {
    let (mut terms, table, mut queue) =
        (Terms::default(), AtomTable::default(), LemmaQueue::default());
    let [x, y, z] = ["x", "y", "z"].map(|name| terms.constant(name, Sort::REAL));
    let whole = terms.constant("i", Sort::INT);
    let mut theory = Difference::new(None);
    let sums: [(&[(Term, i64)], bool); 6] = [
        (&[(x, 1), (y, 1)], false),
        (&[(x, 2), (y, -1)], false),
        (&[(x, 1), (y, -1), (z, 1)], false),
        (&[(x, 1), (whole, -1)], false),
        (&[(x, 3)], true),
        (&[(x, 2), (y, -2)], true),
    ];
    for (index, (sum, is_claimed)) in sums.into_iter().enumerate() {
        let linear = Linear::sum(&terms, sum.iter().map(|&(leaf, k)| (leaf, k.into())));
        let bound = linear.at_most_zero(&mut terms);
        let context = &mut Context::new(&mut terms, &table, &mut queue);
        assert_eq!(theory.register(context, bound, Atom::new(index)), is_claimed, "{sum:?}");
    }
}

#[test]
fn the_infinitesimal_keeps_different_values_apart() {
    let value = |real: i64, delta: i64| Delta { real: real.into(), delta: delta.into() };
    let values = [value(0, 0), value(0, 1), value(0, 2), value(1, -2), value(1, 0), value(2, -9)];
    let concrete: Vec<Rational> = concrete_values(&values, std::iter::empty());
    assert!(concrete.is_sorted_by(|a, b| a < b), "{concrete:?}");
}
