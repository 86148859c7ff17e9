//! The sequent algorithm, with and without learning.

use crate::common::{config, formula, laws, literal, small_cnf, three_sat, valuations};
use global_search::sat::{Algorithm, Cnf, Run, Sequent, SequentLearning, Step};
use global_search::scheme::{DepthFirst, Limits, Outcome};
use global_search::store::{Lists, Persistent, Store, Versioned};
use global_search::theory::Problem;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

fn assert_lawful<S: Store>() {
    for step in [|sequent| sequent, Sequent::<S>::with_views] {
        let inputs = small_cnf(6).prop_map(move |cnf| step(Sequent::new(cnf)));
        laws().check_refinement(inputs, |sequent| valuations(sequent.cnf())).unwrap();
    }
}

#[test]
fn the_sequent_algorithm_keeps_the_axioms_on_each_store_with_and_without_views() {
    assert_lawful::<Lists>();
    assert_lawful::<Persistent>();
    assert_lawful::<Versioned>();
}

#[test]
fn sequent_learning_keeps_the_axioms_and_refines_dpll() {
    let inputs = prop_oneof![small_cnf(7), three_sat(9, 4.0)].prop_map(SequentLearning::new);
    laws().check_trail_refinement(inputs, |instance| valuations(instance.cnf())).unwrap();
}

/// Clauses with at most one positive literal.
fn horn(variables: usize) -> impl Strategy<Value = Cnf> {
    let clause = vec(literal(variables), 1..4).prop_map(|literals| {
        literals.iter().enumerate().map(|(i, lit)| lit.atom().is(i == 0 && lit.value())).collect()
    });
    vec(clause, 0..3 * variables).prop_map(move |clauses| formula(variables, clauses))
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_horn_formula_gets_its_least_model_with_no_split(cnf in horn(7)) {
        let models = valuations(&cnf).filter(|z| cnf.is_solution(z));
        let least = models.min_by_key(|z| z.literals().filter(|lit| lit.value()).count());
        let expected = least.map_or(Outcome::NoSolution, Outcome::Solution);
        for algorithm in [Algorithm::Sequent, Algorithm::SequentLearning] {
            let (outcome, stats) = Run::new(algorithm).solve(cnf.clone(), &Limits::none(), &mut ());
            prop_assert_eq!((&outcome, stats.splits), (&expected, 0));
        }
    }

    #[test]
    fn both_variants_split_only_by_raising_a_variable(cnf in three_sat(10, 4.0)) {
        for algorithm in [Algorithm::Sequent, Algorithm::SequentLearning] {
            let mut steps = Vec::new();
            let _ = Run::new(algorithm).solve(cnf.clone(), &Limits::none(), &mut steps);
            prop_assert!(!steps.iter().any(|step| matches!(step, Step::Split(lit) if !lit.value())));
        }
    }
}

#[test]
fn the_size_of_the_head_picks_the_operator() {
    let cnf = Cnf::from_numbers([vec![1], vec![-1, 2, 3], vec![-2, 4], vec![-1, -4]]);
    let mut steps = Vec::new();
    let _ = Run::new(Algorithm::Sequent).solve(cnf, &Limits::none(), &mut steps);
    let expected = "unit 1, split 2, unit 4, conflict, back to depth 0, split 3, solved";
    assert_eq!(steps.iter().join(", "), expected);
}

#[test]
fn a_long_horn_chain_takes_one_round_of_psi_a_clause() {
    let length = 200_000;
    let cnf = Cnf::from_numbers((1..length).rev().map(|v| vec![-v, v + 1]).chain([vec![1]]));
    let sequent = Sequent::<Versioned>::new(cnf).with_views();
    let mut search = DepthFirst::new(&sequent);
    assert_eq!(search.solve(&Limits::none()).is_solvable(), Some(true));
    assert_eq!((search.stats().splits, search.stats().propagations), (0, length as u64));
}
