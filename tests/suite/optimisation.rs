//! Finding a cheapest solution, by branch and bound and by learning: the schemes and their axioms.

use crate::common::at_most::{AtMost, Style, at_most};
use crate::common::digits::{Digits, digits};
use crate::common::{config, laws, valuations};
use global_search::laws::Axiom;
use global_search::sat::Cnf;
use global_search::scheme::{BranchAndBound, Learning, Limits, Optimum, Order, Stop};
use global_search::theory::{Objective, Problem};
use proptest::prelude::*;
use proptest::sample::select;

const ORDERS: [Order; 2] = [Order::DepthFirst, Order::BestFirst];

#[test]
fn each_axiom_of_bound_rejects_the_instance_that_breaks_it() {
    laws().check_bound(digits(None), Digits::candidates).unwrap();
    for axiom in [
        Axiom::BoundIsALowerBound,
        Axiom::SplitKeepsAnOptimum,
        Axiom::XiKeepsAnOptimum,
        Axiom::UndercutKeepsCheaperSolutions,
        Axiom::UndercutRefines,
    ] {
        let failure = laws().check_bound(digits(Some(axiom)), Digits::candidates).unwrap_err();
        assert_eq!(failure.broken_axiom(), Some(axiom), "{failure}");
    }
}

/// Instances whose `improve` asks for `step` fewer true variables than the last solution had.
fn improving_by(step: usize, style: Style) -> impl Strategy<Value = AtMost> {
    at_most(6, style).prop_map(move |mut instance| {
        (instance.bound, instance.step) = (6, step);
        instance
    })
}

#[test]
fn improve_must_ask_for_neither_too_little_nor_too_much() {
    let check =
        |step| laws().check_improve(improving_by(step, Style::Prune), |i| valuations(&i.cnf));
    check(1).unwrap();
    assert_eq!(check(0).unwrap_err().broken_axiom(), Some(Axiom::ImproveForcesACheaperSolution));
    assert_eq!(check(2).unwrap_err().broken_axiom(), Some(Axiom::NogoodExcludesNoSolution));
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn branch_and_bound_improves_its_way_to_the_optimum(instance in digits(None), order in select(&ORDERS)) {
        let mut costs = Vec::new();
        let optimum = BranchAndBound::new(&instance, order).minimise(&Limits::none(), |z, &cost| {
            assert!(instance.is_solution(z) && instance.cost(z) == cost);
            costs.push(cost);
        });
        let least = instance.solutions().map(|z| instance.cost(&z)).min();
        prop_assert_eq!(optimum == Optimum::NoSolution, least.is_none());
        prop_assert_eq!((optimum.proved().map(|z| instance.cost(&z)), costs.last().copied()), (least, least));
        prop_assert!(costs.is_sorted_by(|earlier, later| earlier > later));
    }

    #[test]
    fn learning_improves_its_way_to_the_optimum(
        instance in select(&Style::ALL).prop_flat_map(|style| improving_by(1, style)),
    ) {
        let solutions = valuations(&instance.cnf).filter(|z| instance.is_solution(z));
        let least = solutions.map(|z| instance.cost(&z)).min();
        let optimum = Learning::new(instance.clone()).minimise(&Limits::none(), |_, _| {});
        prop_assert_eq!(optimum == Optimum::NoSolution, least.is_none());
        prop_assert_eq!(optimum.proved().map(|z| instance.cost(&z)), least);
    }
}

#[test]
fn at_a_limit_branch_and_bound_gives_the_best_so_far() {
    let instance = Digits { weights: (1..=20).rev().collect(), target: 20, breaks: None };
    let mut last = None;
    let optimum = BranchAndBound::new(&instance, Order::DepthFirst)
        .minimise(&Limits::none().splits(100), |z, _| last = Some(z.clone()));
    assert!(last.is_some());
    assert_eq!(optimum, Optimum::Unknown { best: last, stop: Stop::SplitLimit });
}

#[test]
fn at_a_limit_learning_gives_the_best_so_far_and_can_go_on() {
    let pairs = Cnf::from_numbers((0..9).map(|pair| [2 * pair + 1, 2 * pair + 2]));
    let mut search = Learning::new(AtMost::new(pairs, 18, Style::Propagate));
    let optimum = search.minimise(&Limits::none().conflicts(10), |_, _| {});
    let Optimum::Unknown { best: Some(z), stop: Stop::ConflictLimit } = optimum else { panic!() };
    assert_eq!(search.instance().cost(&z), 9);
    assert_eq!(search.minimise(&Limits::none(), |_, _| {}), Optimum::NoSolution);
}

#[test]
fn best_first_splits_less_when_the_first_solutions_are_poor() {
    let instance = Digits { weights: vec![9, 8, 7, 6, 1, 1], target: 4, breaks: None };
    let [depth_first, best_first] = ORDERS.map(|order| {
        let mut search = BranchAndBound::new(&instance, order);
        assert_eq!(
            search.minimise(&Limits::none(), |_, _| {}).proved(),
            Some(vec![0, 0, 0, 0, 2, 2])
        );
        search.stats().splits
    });
    assert!(best_first < depth_first, "{best_first} {depth_first}");
}
