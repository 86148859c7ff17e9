//! The learning scheme, on an instance that is not plain SAT.

use crate::common::at_most::{AtMost, Style, at_most};
use crate::common::{config, laws, lit, literal, pigeonhole, valuations};
use global_search::sat::{Cdcl, Cnf, Valuation, Var};
use global_search::scheme::{Learning, LearningOptions, Limits, Outcome, TrailEvent};
use global_search::theory::{Cause, Explain, Fact, Problem, TrailMut};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn every_way_to_keep_a_constraint_keeps_the_axioms() {
    for style in Style::ALL {
        let result = laws().check_trail(at_most(6, style), |instance| valuations(&instance.cnf));
        assert!(result.is_ok(), "{style:?}: {result:?}");
    }
}

fn any_style() -> impl Strategy<Value = AtMost> {
    select(&Style::ALL).prop_flat_map(|style| at_most(9, style))
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn answers_under_assumptions_agree_with_brute_force(
        instance in any_style(),
        calls in vec(vec(literal(9), 0..4), 1..5),
    ) {
        let solutions: Vec<_> = valuations(&instance.cnf).filter(|z| instance.is_solution(z)).collect();
        let solvable = |facts: &[Fact]| solutions.iter().any(|z| facts.iter().all(|&f| z.satisfies(f)));
        let mut search = Learning::new(instance);
        for assumptions in calls {
            let outcome = search.solve_assuming(&assumptions, &Limits::none());
            prop_assert_eq!(outcome.is_solvable(), Some(solvable(&assumptions)));
            prop_assert!(outcome != Outcome::NoSolution || !solvable(search.failed_assumptions()));
        }
    }

    #[test]
    fn nogoods_added_between_solves_enumerate_the_solutions(instance in any_style()) {
        prop_assume!(instance.style != Style::OwnSplit);
        let expected = valuations(&instance.cnf).filter(|z| instance.is_solution(z)).count();
        let (mut search, mut found) = (Learning::new(instance), 0);
        while let Outcome::Solution(z) = search.solve(&Limits::none()) {
            search.root().add_nogood(&z.literals().collect::<Vec<_>>());
            found += 1;
        }
        prop_assert_eq!(found, expected);
    }
}

/// One of each of `pairs` pairs must be true, and there is room for one fewer.
fn overfull(pairs: i32, style: Style) -> AtMost {
    let cnf = Cnf::from_numbers((0..pairs).map(|pair| [2 * pair + 1, 2 * pair + 2]));
    AtMost::new(cnf, pairs as usize - 1, style)
}

#[test]
fn reasons_and_lemmas_survive_reductions() {
    for style in Style::ALL {
        let mut search =
            Learning::new(overfull(if style == Style::Refuse { 8 } else { 12 }, style));
        assert_eq!(search.solve(&Limits::none()), Outcome::NoSolution, "{style:?}");
        assert!(search.stats().conflicts > 1000, "{style:?}: {:?}", search.stats());
    }
}

/// [`AtMost`] with the default reasons.
#[derive(Clone, Debug)]
struct Unexplained(AtMost);

impl Problem for Unexplained {
    type Output = Valuation;

    fn is_solution(&self, z: &Valuation) -> bool {
        self.0.is_solution(z)
    }
}

impl Explain for Unexplained {
    fn initial(&mut self, trail: &mut impl TrailMut) {
        self.0.initial(trail);
    }

    fn satisfies(&self, z: &Valuation, fact: Fact) -> bool {
        self.0.satisfies(z, fact)
    }

    fn extract(&mut self, trail: &mut impl TrailMut) -> Option<Valuation> {
        let z = self.0.cnf.variables().map(|v| trail.holds(v.is(true))).collect();
        Some(z).filter(|z| self.is_solution(z))
    }

    fn psi(&mut self, trail: &mut impl TrailMut) {
        let trues = trail.facts().iter().filter(|fact| fact.value()).count();
        for variable in self.0.cnf.variables().filter(|_| trues >= self.0.bound) {
            if trues > self.0.bound || !trail.holds(variable.is(true)) {
                trail.imply(variable.is(false), Cause::default());
            }
        }
    }
}

#[test]
fn the_default_reasons_keep_the_axioms() {
    let inputs = at_most(6, Style::Propagate).prop_map(Unexplained);
    laws().check_trail(inputs, |instance| valuations(&instance.0.cnf)).unwrap();
}

#[test]
fn the_first_uip_is_learned_and_minimised() {
    // Deciding -1 implies 2. Deciding -3 then implies 4, from which 5 and -5 follow.
    let clauses = [vec![1, 2], vec![3, 4], vec![1, -4, 5], vec![-2, -4, -5]];
    let learned = |minimisation| {
        let mut options = LearningOptions::default();
        options.minimisation = minimisation;
        let mut learned = Vec::new();
        let observer = |event: &TrailEvent<'_>| {
            if let TrailEvent::Derived { nogood, .. } = event {
                learned.extend(nogood.iter().map(|fact| fact.to_dimacs()));
            }
        };
        let cdcl = Cdcl::new(Cnf::from_numbers(&clauses));
        let outcome = Learning::observed(cdcl, options, observer).solve(&Limits::none());
        assert_eq!(outcome.is_solvable(), Some(true));
        learned.sort_unstable();
        learned
    };
    assert_eq!(learned(false), [-1, 2, 4]);
    assert_eq!(learned(true), [-1, 4]);
}

#[test]
fn a_long_chain_of_reasons_takes_no_stack() {
    // 1 implies 2, and so on to `last`. The conflict has both ends, and minimisation walks between.
    let last = 300_000;
    let chain = (1..last).map(|v| vec![-v, v + 1]);
    let conflict = [vec![-1, -(last + 1), last + 2], vec![-last, -(last + 1), -(last + 2)]];
    let mut search = Learning::new(Cdcl::new(Cnf::from_numbers(chain.chain(conflict))));
    let assumptions = [lit(1), lit(last + 1)];
    assert_eq!(search.solve_assuming(&assumptions, &Limits::none()), Outcome::NoSolution);
    assert_eq!(search.failed_assumptions(), assumptions);
}

#[test]
fn switching_a_technique_off_shows_in_the_counts() {
    let stats = |switch: fn(&mut LearningOptions)| {
        let mut options = LearningOptions::default();
        switch(&mut options);
        let mut search = Learning::observed(Cdcl::new(pigeonhole(8)), options, ());
        let _ = search.solve(&Limits::none().conflicts(3000));
        search.stats()
    };
    let all_on = stats(|_| {});
    assert!(all_on.restarts > 0 && all_on.forgotten > 0 && all_on.backjumps > 0);
    // Simplifying and changing mode go back to the root too.
    assert!(10 * stats(|options| options.restarts = false).restarts < all_on.restarts);
    assert_eq!(stats(|options| options.deletion = false).forgotten, 0);
    assert_ne!(stats(|options| options.activity = false), all_on);
    assert_ne!(stats(|options| options.phase_saving = false), all_on);
}

#[test]
#[should_panic(expected = "an undeclared atom")]
fn a_nogood_on_an_undeclared_atom_is_refused() {
    Learning::new(Cdcl::new(Cnf::new())).root().add_nogood(&[Var::new(0).is(true)]);
}
