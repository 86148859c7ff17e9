//! The rungs of the ladder: each keeps the laws, and all search the same tree.

use crate::common::{config, laws, lit, satisfiable, small_cnf, three_sat, valuations};
use global_search::sat::{
    Algorithm, Cnf, Heuristic, Ladder, Lit, Outlook, Run, StandardHeuristic, Step,
};
use global_search::scheme::{Backjumping, Limits};
use global_search::store::{Lists, Persistent, Store, Versioned};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use StandardHeuristic::{Dlis, Fixed, Moms, Random};

const HEURISTICS: [StandardHeuristic; 4] = [Fixed, Random(1), Moms, Dlis];

/// The ladder with those of its three steps that `steps` has.
fn ladders<S: Store>(steps: [bool; 3]) -> impl Strategy<Value = Ladder<S>> {
    let formulas = prop_oneof![small_cnf(5), three_sat(6, 4.0)];
    (formulas, select(&HEURISTICS)).prop_map(move |(cnf, heuristic)| {
        let all = [Ladder::with_domains, Ladder::with_index, Ladder::with_counts];
        let taken = all.into_iter().zip(steps).filter(|&(_, is_taken)| is_taken);
        taken.fold(Ladder::new(cnf).with_heuristic(heuristic), |ladder, (step, _)| step(ladder))
    })
}

fn assert_lawful<S: Store>(steps: [bool; 3]) {
    let laws = laws().inputs(config(60).cases);
    laws.check_refinement(ladders::<S>(steps), |ladder| valuations(ladder.cnf())).unwrap();
    laws.check_blame(ladders::<S>(steps), |ladder| valuations(ladder.cnf())).unwrap();
}

#[test]
fn every_choice_of_steps_on_lists_keeps_the_axioms_and_refines_dpll() {
    for bits in 0..8 {
        assert_lawful::<Lists>([1, 2, 4].map(|bit| bits & bit != 0));
    }
}

#[test]
fn the_other_stores_keep_the_axioms_and_refine_dpll() {
    assert_lawful::<Persistent>([true; 3]);
    assert_lawful::<Versioned>([true; 3]);
    assert_lawful::<Versioned>([false; 3]);
}

fn trace(algorithm: Algorithm, heuristic: StandardHeuristic, cnf: &Cnf) -> Vec<Step> {
    let (mut run, mut steps) = (Run::new(algorithm), Vec::new());
    run.heuristic = heuristic;
    let _ = run.solve(cnf.clone(), &Limits::none(), &mut steps);
    steps
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn with_one_heuristic_all_rungs_visit_the_same_tree(
        cnf in prop_oneof![small_cnf(10), three_sat(20, 4.5)],
        heuristic in select(&HEURISTICS),
    ) {
        let [first, others @ ..] = Algorithm::RUNGS.map(|rung| trace(rung, heuristic, &cnf));
        prop_assert!(matches!(first.last(), Some(Step::Solved | Step::Lemma(_))));
        for other in others {
            prop_assert_eq!(&first, &other);
        }
    }

    #[test]
    fn without_backjumping_the_top_rung_splits_as_dpll_does(
        cnf in three_sat(20, 4.5),
        heuristic in select(&HEURISTICS),
    ) {
        // At a conflict DPLL makes a variable `Top`, and the ladder leaves it, so units may differ.
        let tree = |algorithm| {
            let mut steps = trace(algorithm, heuristic, &cnf);
            steps.retain(|step| !matches!(step, Step::Unit(_)));
            steps
        };
        prop_assert_eq!(tree(Algorithm::Dpll), tree(Algorithm::DpllArrays));
    }
}

#[test]
fn a_jump_passes_over_the_splits_that_played_no_part() {
    // 2 has nothing to do with the conflict between 1 and 3. The pairs keep every literal impure.
    let pairs = [[1, 5], [2, 6], [3, 7]].into_iter().flat_map(|[a, b]| [vec![a, b], vec![-a, -b]]);
    let cnf = Cnf::from_numbers(pairs.chain([vec![-1, -3, 4], vec![-1, -3, -4]]));
    let expected = "split 1, unit -5, split 2, unit -6, split 3, unit 4 -7, conflict, \
        lemma (-1 -3), back to depth 1, unit -3, unit 7, pure 4, split 2, unit -6, solved";
    assert_eq!(trace(Algorithm::Cdb, Fixed, &cnf).iter().join(", "), expected);
}

#[test]
fn each_heuristic_chooses_by_its_rule() {
    // 2 is in most of the short clauses, mostly negated; 4 is in most clauses of all.
    let short = [vec![-2, 1], vec![-2, -3], vec![2, 3]];
    let long = [[4, 1, 5], [4, -1, -5], [4, 3, 5], [4, -3, -5], [-4, -1, 5]].map(Vec::from);
    let cnf = Cnf::from_numbers(short.iter().chain(&long));
    let first = |heuristic| trace(Algorithm::Cdb, heuristic, &cnf).remove(0);
    assert_eq!([Fixed, Moms, Dlis].map(first), [1, -2, 4].map(|number| Step::Split(lit(number))));
    assert!((1..20).any(|seed| first(Random(seed)) != first(Random(0))));
}

/// Always names the first variable, open or not.
struct Stubborn;

impl Heuristic for Stubborn {
    fn choose(&self, _: &impl Outlook) -> Option<Lit> {
        Some(lit(-1))
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_heuristic_cannot_change_the_answer(cnf in three_sat(8, 4.5)) {
        let ladder = Ladder::<Persistent>::new(cnf.clone()).with_heuristic(Stubborn);
        let outcome = Backjumping::new(&ladder).solve(&Limits::none());
        prop_assert_eq!(outcome.is_solvable(), Some(satisfiable(&cnf, &[])));
    }

    #[test]
    fn every_algorithm_agrees_with_brute_force(
        cnf in prop_oneof![small_cnf(8), three_sat(9, 4.5)],
        heuristic in select(&HEURISTICS),
    ) {
        let expected = Some(satisfiable(&cnf, &[]));
        for &algorithm in Algorithm::ALL {
            let mut run = Run::new(algorithm);
            run.heuristic = heuristic;
            let (outcome, _) = run.solve(cnf.clone(), &Limits::none(), &mut ());
            prop_assert_eq!(outcome.is_solvable(), expected, "{}", algorithm);
        }
    }
}
