//! The quantifier elimination and change laws of the paper's appendix, over several lattices.
//!
//! Preorders and monotone functions are built so that they are such, and each property checks its
//! premises first. No case is discarded.

use std::fmt::Debug;

use global_search::lattice::{BoundedLattice, Lattice, Logic4, PartialOrder, Polarity};
use itertools::iproduct;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

/// The number of points in a domain.
const POINTS: usize = 8;

/// A lattice whose elements can be drawn from a random byte.
trait Sample: BoundedLattice + Copy + Debug + PartialEq {
    fn from_byte(byte: u8) -> Self;
}

impl Sample for bool {
    fn from_byte(byte: u8) -> Self {
        byte % 3 == 1
    }
}

impl Sample for Logic4 {
    fn from_byte(byte: u8) -> Self {
        Self::ALL[usize::from(byte % 4)]
    }
}

impl Sample for Polarity {
    fn from_byte(byte: u8) -> Self {
        Self::ALL[usize::from(byte % 4)]
    }
}

/// Defines a lattice on the bytes from its join and its meet, with 0 least and 255 greatest.
macro_rules! byte_lattice {
    ($(#[$doc:meta])* $name:ident, $join:path, $meet:path) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        struct $name(u8);

        impl PartialOrder for $name {
            fn leq(&self, other: &Self) -> bool {
                $join(self.0, other.0) == other.0
            }
        }

        impl Lattice for $name {
            fn join(&self, other: &Self) -> Self {
                Self($join(self.0, other.0))
            }

            fn meet(&self, other: &Self) -> Self {
                Self($meet(self.0, other.0))
            }
        }

        impl BoundedLattice for $name {
            fn bottom() -> Self {
                Self(u8::MIN)
            }

            fn top() -> Self {
                Self(u8::MAX)
            }
        }

        impl Sample for $name {
            fn from_byte(byte: u8) -> Self {
                Self(byte)
            }
        }
    };
}

byte_lattice!(
    /// The subsets of eight elements, by inclusion.
    Subset, std::ops::BitOr::bitor, std::ops::BitAnd::bitand
);
byte_lattice!(
    /// The integers from 0 to 255, by size.
    Integer, Ord::max, Ord::min
);

/// A byte for each point: the raw material of a function, a subset or a preorder.
#[derive(Clone, Copy, Debug)]
struct Table([u8; POINTS]);

impl Arbitrary for Table {
    fn arbitrary(g: &mut Gen) -> Self {
        Self([(); POINTS].map(|()| u8::arbitrary(g)))
    }
}

impl Table {
    fn function<L: Sample>(self) -> impl Fn(usize) -> L + Copy {
        move |point| L::from_byte(self.0[point])
    }

    /// `a ⪯ b` if the low bits of `a`'s byte are among those of `b`'s. Points may be incomparable,
    /// and distinct points equivalent.
    fn preorder(self) -> impl Fn(usize, usize) -> bool + Copy {
        move |a, b| self.0[a] & !self.0[b] & 0b1111 == 0
    }

    /// The greatest function below this one that is monotone in `precedes`. A monotone function is
    /// left as it is, so every one can come out.
    fn monotone<L: Sample>(
        self,
        precedes: impl Fn(usize, usize) -> bool + Copy,
    ) -> impl Fn(usize) -> L + Copy {
        let f = move |a| L::meet_all(points(|b| precedes(a, b)).map(self.function()));
        assert!(iproduct!(0..POINTS, 0..POINTS).all(|(a, b)| !precedes(a, b) || f(a).leq(&f(b))));
        f
    }
}

fn points(condition: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
    (0..POINTS).filter(move |&point| condition(point))
}

fn check(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 0)).tests(1000).quickcheck(property);
}

/// Makes a test of each law, which checks it in every lattice.
macro_rules! in_every_lattice {
    ($($law:ident),* $(,)?) => {
        mod in_every_lattice {
            use super::*;

            $(#[test]
            fn $law() {
                let laws: [fn(Table, Table) -> bool; 5] = [
                    super::$law::<bool>,
                    super::$law::<Logic4>,
                    super::$law::<Polarity>,
                    super::$law::<Subset>,
                    super::$law::<Integer>,
                ];
                laws.into_iter().for_each(check);
            })*
        }
    };
}

in_every_lattice!(
    a_monotone_function_joins_to_its_value_at_an_upper_bound,
    a_monotone_function_meets_to_its_value_at_a_lower_bound,
    an_antimonotone_function_joins_to_its_value_at_a_lower_bound,
    an_antimonotone_function_meets_to_its_value_at_an_upper_bound,
    a_larger_range_raises_a_join_and_lowers_a_meet,
    a_change_of_variable_lowers_a_join_and_raises_a_meet,
);

/// Law 1.1.
fn a_monotone_function_joins_to_its_value_at_an_upper_bound<L: Sample>(
    order: Table,
    values: Table,
) -> bool {
    let (precedes, f) = (order.preorder(), values.monotone::<L>(order.preorder()));
    (0..POINTS).all(|high| L::join_all(points(|a| precedes(a, high)).map(f)) == f(high))
}

/// Law 1.2.
fn a_monotone_function_meets_to_its_value_at_a_lower_bound<L: Sample>(
    order: Table,
    values: Table,
) -> bool {
    let (precedes, f) = (order.preorder(), values.monotone::<L>(order.preorder()));
    (0..POINTS).all(|low| L::meet_all(points(|a| precedes(low, a)).map(f)) == f(low))
}

/// Law -1.1.
fn an_antimonotone_function_joins_to_its_value_at_a_lower_bound<L: Sample>(
    order: Table,
    values: Table,
) -> bool {
    let precedes = order.preorder();
    let f = values.monotone::<L>(|a, b| precedes(b, a));
    (0..POINTS).all(|low| L::join_all(points(|a| precedes(low, a)).map(f)) == f(low))
}

/// Law -1.2.
fn an_antimonotone_function_meets_to_its_value_at_an_upper_bound<L: Sample>(
    order: Table,
    values: Table,
) -> bool {
    let precedes = order.preorder();
    let f = values.monotone::<L>(|a, b| precedes(b, a));
    (0..POINTS).all(|high| L::meet_all(points(|a| precedes(a, high)).map(f)) == f(high))
}

fn a_larger_range_raises_a_join_and_lowers_a_meet<L: Sample>(ranks: Table, values: Table) -> bool {
    let up_to = |rank| points(move |point| ranks.0[point] % 3 <= rank).map(values.function::<L>());
    L::join_all(up_to(0)).leq(&L::join_all(up_to(1)))
        && L::meet_all(up_to(1)).leq(&L::meet_all(up_to(0)))
}

fn a_change_of_variable_lowers_a_join_and_raises_a_meet<L: Sample>(h: Table, g: Table) -> bool {
    let whole = || (0..POINTS).map(g.function::<L>());
    (0..=POINTS).all(|size| {
        let changed = || h.0[..size].iter().map(|&x| g.function::<L>()(usize::from(x) % POINTS));
        L::join_all(changed()).leq(&L::join_all(whole()))
            && L::meet_all(whole()).leq(&L::meet_all(changed()))
    })
}

/// Laws 2.1, 2.2, -2.1 and -2.2.
#[test]
fn a_bounded_quantifier_over_a_predicate_of_one_polarity_is_its_value_at_the_bound() {
    fn property(order: Table, values: Table) -> bool {
        let (precedes, up) = (order.preorder(), values.monotone::<bool>(order.preorder()));
        let down = |a| !up(a);
        (0..POINTS).all(|bound| {
            let (below, above) = (|a| precedes(a, bound), |a| precedes(bound, a));
            [points(below).any(up), points(above).all(up)] == [up(bound); 2]
                && [points(above).any(down), points(below).all(down)] == [down(bound); 2]
        })
    }
    check(property as fn(Table, Table) -> bool);
}

/// Laws 3.1, 3.2, -3.1 and -3.2, which hold with any lattice for the result.
#[test]
fn a_quantifier_over_a_boolean_of_one_polarity_is_its_value_at_the_maximiser_or_minimiser() {
    fn property<L: Sample>(a: u8, b: u8, positive: bool) -> bool {
        let (low, polarity) = (L::from_byte(a), Polarity::of(positive));
        let f = |argument| if argument == positive { low.join(&L::from_byte(b)) } else { low };
        polarity.maximiser().map(f) == Some(L::join_all([false, true].map(f)))
            && polarity.minimiser().map(f) == Some(L::meet_all([false, true].map(f)))
    }
    let properties: [fn(u8, u8, bool) -> bool; 4] =
        [property::<bool>, property::<Logic4>, property::<Subset>, property::<Integer>];
    properties.into_iter().for_each(check);
}

#[test]
fn without_monotonicity_elimination_fails_in_every_lattice() {
    fn has_counterexample<L: Sample>() -> bool {
        let mut g = Gen::from_size_and_seed(100, 0);
        (0..100).any(|_| {
            let precedes = Table::arbitrary(&mut g).preorder();
            let f = Table::arbitrary(&mut g).function::<L>();
            L::join_all(points(|a| precedes(a, 0)).map(f)) != f(0)
        })
    }
    assert!(has_counterexample::<bool>() && has_counterexample::<Logic4>());
    assert!(has_counterexample::<Subset>() && has_counterexample::<Integer>());
}

/// The table of laws has them right; Proposition A.1 repeats the ranges of the monotone case.
#[test]
fn the_antimonotone_laws_as_proposition_a1_prints_them_fail_for_negation() {
    let negations = || [false, true].map(|a| !a);
    let (at_false, at_true) = (negations()[0], negations()[1]);
    assert_ne!(bool::meet_all(negations()), at_false);
    assert_ne!(bool::join_all(negations()), at_true);
}
