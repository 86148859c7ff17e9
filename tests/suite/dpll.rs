//! The paper's domain theory of SAT, and the DPLL derived from it.

use crate::common::{config, formula, laws, literal, satisfiable, small_cnf, valuations};
use global_search::lattice::{Lattice, Logic4, PartialOrder};
use global_search::sat::{Dpll, Valuation, Valuation4};
use global_search::scheme::{DepthFirst, Limits, propagate};
use global_search::theory::{Phi, Problem, Psi, RefinesTo, State, Xi};
use proptest::collection::vec;
use proptest::prelude::*;

const VARIABLES: usize = 5;

/// Any of the four values for each variable, `Top` too.
fn partial() -> impl Strategy<Value = Valuation4> {
    vec(literal(VARIABLES), 0..6).prop_map(Valuation4::from_iter)
}

fn total() -> impl Strategy<Value = Valuation> {
    vec(any::<bool>(), VARIABLES).prop_map(Valuation::from_iter)
}

fn dpll() -> impl Strategy<Value = Dpll> {
    small_cnf(VARIABLES).prop_map(|mut cnf| {
        cnf.declare_variables(VARIABLES);
        Dpll::new(cnf)
    })
}

#[test]
fn dpll_keeps_the_axioms() {
    let inputs = small_cnf(6).prop_map(Dpll::new);
    laws().check(inputs, |dpll| valuations(dpll.cnf())).unwrap();
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn homomorphism_of_eval_literal(literal in literal(VARIABLES), z in total()) {
        let expected = Logic4::from(z.satisfies(literal));
        prop_assert_eq!(Valuation4::from(&z).eval_literal(literal), expected);
    }

    #[test]
    fn homomorphism_of_eval_clause(clause in vec(literal(VARIABLES), 0..4), z in total()) {
        let expected = Logic4::from(formula(VARIABLES, [clause.clone()]).is_solution(&z));
        prop_assert_eq!(Valuation4::from(&z).eval_clause(&clause), expected);
    }

    #[test]
    fn homomorphism_of_eval_cnf(dpll in dpll(), z in total()) {
        let expected = Logic4::from(dpll.is_solution(&z));
        prop_assert_eq!(Valuation4::from(&z).eval_cnf(dpll.cnf()), expected);
    }

    #[test]
    fn evaluation_is_monotone(dpll in dpll(), low in partial(), more in partial()) {
        prop_assert!(low.eval_cnf(dpll.cnf()).leq(&low.join(&more).eval_cnf(dpll.cnf())));
    }

    #[test]
    fn the_unit_rule_is_monotone_on_all_states(dpll in dpll(), mut low in partial(), more in partial()) {
        let mut high = low.join(&more);
        dpll.psi(&mut low);
        dpll.psi(&mut high);
        prop_assert!(low.leq(&high));
    }

    #[test]
    fn propagate_computes_a_fixpoint(dpll in dpll(), start in partial()) {
        let holds_solution = |state: &Valuation4| {
            valuations(dpll.cnf()).any(|z| dpll.is_solution(&z) && dpll.satisfies(&z, state))
        };
        let end = propagate(&dpll, start.clone());
        prop_assert_eq!(end.as_ref().is_some_and(holds_solution), holds_solution(&start));
        if let Some(mut end) = end {
            prop_assert!(dpll.refines_to(&start, &end) && dpll.phi(&end));
            prop_assert!(!dpll.psi(&mut end) && !dpll.xi(&mut end));
        }
    }

    #[test]
    fn dpll_agrees_with_brute_force(cnf in small_cnf(8)) {
        let outcome = DepthFirst::new(&Dpll::new(cnf.clone())).solve(&Limits::none());
        prop_assert_eq!(outcome.is_solvable(), Some(satisfiable(&cnf, &[])));
    }
}
