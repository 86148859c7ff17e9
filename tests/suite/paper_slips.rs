//! Where the paper's statements are false as printed: the counterexample to each, and that the
//! mended statement survives it.

use crate::common::{laws, lit, satisfiable, small_cnf, valuations};
use global_search::lattice::{Logic4, PartialOrder};
use global_search::sat::{Cnf, Dpll, Valuation, Valuation4, Var};
use global_search::scheme::{DepthFirst, Limits, Outcome, propagate};
use global_search::theory::{Extract, Phi, Problem, Psi, RefinesTo, Split, State, Xi};
use proptest::prelude::*;

fn partial(numbers: &[i32]) -> Valuation4 {
    numbers.iter().copied().map(lit).collect()
}

fn a_or_b() -> Dpll {
    Dpll::new(Cnf::from_numbers([[1, 2]]))
}

fn solutions_in(dpll: &Dpll, state: &Valuation4) -> usize {
    valuations(dpll.cnf()).filter(|z| dpll.is_solution(z) && dpll.satisfies(z, state)).count()
}

#[test]
fn slip_1_the_printed_pure_literal_rule_loses_the_last_solution() {
    let (dpll, a_false) = (a_or_b(), partial(&[-1]));
    // The formula is monotone in both variables, so the printed rule joins in both, open or not.
    let printed = partial(&[-1, 1, 2]);
    assert_eq!((solutions_in(&dpll, &a_false), solutions_in(&dpll, &printed)), (1, 0));

    let mut mended = a_false;
    assert!(dpll.xi(&mut mended));
    assert_eq!(solutions_in(&dpll, &mended), 1);
}

#[test]
fn slip_1_the_mended_pure_literal_rule_is_not_monotone() {
    let (dpll, mut low, mut high) = (a_or_b(), partial(&[]), partial(&[-1]));
    assert!(low.leq(&high));
    dpll.xi(&mut low);
    dpll.xi(&mut high);
    assert_eq!((&low, &high), (&partial(&[1, 2]), &partial(&[-1, 2])));
    assert!(!low.leq(&high) && !high.leq(&low));
}

#[test]
fn slip_2_propagate_fails_on_a_space_that_has_candidates() {
    let (dpll, both_false) = (a_or_b(), partial(&[-1, -2]));
    assert_eq!(propagate(&dpll, both_false.clone()), None);
    assert!(valuations(dpll.cnf()).any(|z| dpll.satisfies(&z, &both_false)));
    assert_eq!(solutions_in(&dpll, &both_false), 0);
}

/// SAT from below: a state is a valuation, and stands for those in which more is true. Every state
/// offers itself as a candidate.
#[derive(Debug)]
struct Raise(Cnf);

impl Problem for Raise {
    type Output = Valuation;

    fn is_solution(&self, z: &Valuation) -> bool {
        self.0.is_solution(z)
    }
}

impl State for Raise {
    type State = Valuation;

    fn initial(&self) -> Valuation {
        self.0.variables().map(|_| false).collect()
    }

    fn satisfies(&self, z: &Valuation, low: &Valuation) -> bool {
        self.refines_to(low, z)
    }
}

impl RefinesTo for Raise {
    fn refines_to(&self, low: &Valuation, high: &Valuation) -> bool {
        self.0.variables().all(|v| low.value(v).leq(&high.value(v)))
    }
}

impl Extract for Raise {
    fn extract(&self, low: &Valuation) -> Option<Valuation> {
        Some(low.clone())
    }
}

impl Split for Raise {
    type SplitInfo = Var;

    /// The variables that could mend the first false clause.
    fn subspaces(&self, low: &Valuation) -> impl IntoIterator<Item = Var> {
        let violated = self.0.clauses().find(|c| !c.iter().any(|&lit| low.satisfies(lit)));
        violated.into_iter().flatten().filter(|lit| lit.value()).map(|lit| lit.atom())
    }

    fn split(&self, low: &Valuation, &raised: &Var) -> Valuation {
        self.0.variables().map(|v| v == raised || low.value(v)).collect()
    }
}

impl Phi for Raise {}
impl Psi for Raise {}
impl Xi for Raise {}

#[test]
fn slip_3_search_splits_a_space_whose_candidate_is_no_solution() {
    let raise = Raise(Cnf::from_numbers([vec![1, 2], vec![-1]]));
    assert!(raise.extract(&raise.initial()).is_some_and(|z| !raise.is_solution(&z)));
    let outcome = DepthFirst::new(&raise).solve(&Limits::none());
    assert_eq!(outcome, Outcome::Solution([false, true].into_iter().collect()));
}

#[test]
fn slip_4_a_correct_split_may_drop_candidates_and_overlap() {
    let raise = Raise(Cnf::from_numbers([vec![1, 2], vec![-3, 3]]));
    let root = raise.initial();
    let children: Vec<_> =
        raise.subspaces(&root).into_iter().map(|v| raise.split(&root, &v)).collect();
    let covering = |z: [bool; 3]| {
        children.iter().filter(|child| raise.satisfies(&z.into_iter().collect(), child)).count()
    };
    assert_eq!((covering([false, false, true]), covering([true, true, false])), (0, 2));

    laws().check(small_cnf(5).prop_map(Raise), |raise| valuations(&raise.0)).unwrap();
    proptest!(crate::common::config(200), |(cnf in small_cnf(5))| {
        let outcome = DepthFirst::new(&Raise(cnf.clone())).solve(&Limits::none());
        prop_assert_eq!(outcome.is_solvable(), Some(satisfiable(&cnf, &[])));
    });
}

#[test]
fn slip_7_bot_or_false_is_bot_or_phi_would_prune_the_root() {
    assert_eq!(Logic4::Bot.or(Logic4::False), Logic4::Bot);
    let dpll = a_or_b();
    assert_eq!(dpll.initial().eval_cnf(dpll.cnf()), Logic4::Bot);
    assert!(dpll.phi(&dpll.initial()));
    // With the printed value the clause, and so the formula, would be `False` at the root.
    assert!(!Logic4::False.leq(&Logic4::True) && solutions_in(&dpll, &dpll.initial()) == 3);
}

#[test]
fn slip_7_the_clauses_that_have_an_assigned_literal_are_the_newly_satisfied_ones() {
    let cnf = Cnf::from_numbers([[1, 2], [-1, 2]]);
    let unsatisfied = |state: Valuation4| -> Vec<bool> {
        cnf.clauses().map(|clause| state.eval_clause(clause).leq(&Logic4::False)).collect()
    };
    assert_eq!(unsatisfied(partial(&[])), [true, true]);
    assert_eq!(unsatisfied(partial(&[1])), [false, true]);
}
