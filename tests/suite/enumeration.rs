//! Listing all solutions: the scheme and its axioms.

use crate::common::digits::{Digits, digits};
use crate::common::{config, laws, small_cnf, valuations};
use global_search::laws::Axiom;
use global_search::sat::{Cnf, Dpll, Ladder};
use global_search::scheme::{Cancel, Enumeration, Limits, Outcome, Stop};
use global_search::store::Versioned;
use global_search::theory::Problem;
use itertools::Itertools;
use proptest::prelude::*;

#[test]
fn each_axiom_of_partition_rejects_the_instance_that_breaks_it() {
    laws().check_partition(digits(None), Digits::candidates).unwrap();
    for axiom in [Axiom::SplitCoversEverySolution, Axiom::SplitRepeatsNoSolution] {
        laws().check(digits(Some(axiom)), Digits::candidates).unwrap();
        let failure = laws().check_partition(digits(Some(axiom)), Digits::candidates).unwrap_err();
        assert_eq!(failure.broken_axiom(), Some(axiom), "{failure}");
    }
}

#[test]
fn dpll_and_the_ladder_are_partitions() {
    laws()
        .check_partition(small_cnf(5).prop_map(Dpll::new), |dpll| valuations(dpll.cnf()))
        .unwrap();
    let ladders = small_cnf(5).prop_map(|cnf| Ladder::<Versioned>::new(cnf).with_counts());
    laws().check_partition(ladders, |ladder| valuations(ladder.cnf())).unwrap();
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_model_comes_once_though_xi_would_drop_some(cnf in small_cnf(6)) {
        let models = valuations(&cnf).filter(|z| cnf.is_solution(z)).counts();
        prop_assert_eq!(Enumeration::new(&Dpll::new(cnf)).counts(), models);
    }

    #[test]
    fn stopping_and_going_on_loses_and_repeats_nothing(instance in digits(None), splits in 1..4_u64) {
        let cancel = Cancel::new();
        cancel.cancel();
        let mut limits = [Limits::none().splits(splits), Limits::none().cancel(&cancel)].into_iter().cycle();
        let (mut search, mut found) = (Enumeration::new(&instance), Vec::new());
        while found.len() < 3 {
            match search.next_within(&limits.next().unwrap()) {
                Outcome::Solution(z) => found.push(z),
                Outcome::NoSolution => break,
                Outcome::Unknown(stop) => prop_assert!(matches!(stop, Stop::SplitLimit | Stop::Cancelled)),
            }
        }
        found.extend(search);
        found.reverse();
        prop_assert_eq!(found, instance.solutions().collect_vec());
    }
}

#[test]
fn the_first_of_very_many_solutions_come_at_once() {
    let mut cnf = Cnf::new();
    cnf.declare_variables(100);
    let dpll = Dpll::new(cnf);
    let mut search = Enumeration::new(&dpll);
    assert_eq!(search.by_ref().take(2).count(), 2);
    assert_eq!(search.stats().splits, 101);
}
