//! The algebra of the lattices.

use std::fmt::Debug;

use global_search::lattice::{BoundedLattice, Lattice, Logic4, PartialOrder, Polarity};
use global_search::sat::{Valuation4, Var};
use itertools::iproduct;
use quickcheck::{Gen, QuickCheck};

use Logic4::{Bot, False, Top, True};

/// The order is partial, and join and meet are its least upper and greatest lower bounds.
fn is_lattice<L: Lattice + PartialEq>(a: &L, b: &L, c: &L) -> bool {
    a.leq(a)
        && (a.leq(b) && b.leq(a)) == (a == b)
        && (a.leq(b) && b.leq(c)).leq(&a.leq(c))
        && a.join(b).leq(c) == (a.leq(c) && b.leq(c))
        && c.leq(&a.meet(b)) == (c.leq(a) && c.leq(b))
        && a.join(&a.meet(b)) == *a
        && a.meet(&a.join(b)) == *a
}

fn assert_bounded_lattice<L: BoundedLattice + PartialEq + Copy + Debug>(all: &[L]) {
    for (a, b, c) in iproduct!(all, all, all) {
        assert!(is_lattice(a, b, c), "{a:?} {b:?} {c:?}");
        assert!(L::bottom().leq(a) && a.leq(&L::top()));
        assert_eq!(L::join_all([*a, *b, *c]), a.join(b).join(c));
        assert_eq!(L::meet_all([*a, *b, *c]), a.meet(b).meet(c));
    }
}

#[test]
fn the_booleans_and_logic4_are_bounded_lattices() {
    assert_bounded_lattice(&[false, true]);
    assert_bounded_lattice(&Logic4::ALL);
}

#[test]
fn the_polarities_are_a_bounded_lattice() {
    assert_bounded_lattice(&Polarity::ALL);
}

#[test]
fn logic4_is_ordered_as_a_diamond() {
    let strict = iproduct!(Logic4::ALL, Logic4::ALL).filter(|(a, b)| a != b && a.leq(b));
    let expected = [(Bot, False), (Bot, True), (Bot, Top), (False, Top), (True, Top)];
    assert_eq!(strict.collect::<Vec<_>>(), expected);
}

#[test]
fn the_logical_operations_extend_the_boolean_ones() {
    for (a, b) in iproduct!([false, true], [false, true]) {
        let (p, q) = (Logic4::from(a), Logic4::from(b));
        assert_eq!([p.and(q), p.or(q), !p].map(Logic4::to_bool), [a && b, a || b, !a].map(Some));
    }
    assert_eq!([Bot, Top].map(Logic4::to_bool), [None, None]);
}

#[test]
fn the_logical_operations_are_monotone_and_form_a_de_morgan_algebra() {
    for (a, b, c) in iproduct!(Logic4::ALL, Logic4::ALL, Logic4::ALL) {
        if a.leq(&b) {
            assert!(a.and(c).leq(&b.and(c)) && a.or(c).leq(&b.or(c)) && (!a).leq(&!b));
        }
        assert_eq!(a.and(b), b.and(a));
        assert_eq!(a.and(b).and(c), a.and(b.and(c)));
        assert_eq!(a.and(b.or(c)), a.and(b).or(a.and(c)));
        assert_eq!(!a.and(b), (!a).or(!b));
        assert_eq!((a.and(True), a.or(False), !!a), (a, a, a));
    }
}

/// Few variables, so that arbitrary valuations are often ordered.
fn partial(literals: Vec<(u8, bool)>) -> Valuation4 {
    literals.into_iter().map(|(index, value)| Var::new(usize::from(index % 3)).is(value)).collect()
}

#[test]
fn partial_valuations_form_a_lattice() {
    type Literals = Vec<(u8, bool)>;
    fn property(a: Literals, b: Literals, c: Literals) -> bool {
        is_lattice(&partial(a), &partial(b), &partial(c))
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(5, 0)).tests(2000);
    check.quickcheck(property as fn(Literals, Literals, Literals) -> bool);
}
