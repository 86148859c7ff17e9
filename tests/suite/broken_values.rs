//! For each axiom of the value form, an instance that the laws reject under that axiom's name.

use crate::common::{laws, lit, small_cnf, valuations};
use global_search::lattice::{Logic4, PartialOrder};
use global_search::laws::{Axiom, Failure, Laws};
use global_search::sat::{Cnf, Dpll, Lit, Valuation, Valuation4};
use global_search::theory::{
    Abstraction, Blame, Extract, Phi, Problem, Psi, RefinesTo, Split, State, View, Xi,
};
use proptest::prelude::*;

/// DPLL, with a mistake that breaks one axiom.
#[derive(Clone, Debug)]
struct Faulty {
    dpll: Dpll,
    breaks: Option<Axiom>,
    /// From scratch the counter should rise with the second variable, and no update raises it.
    has_stale_view: bool,
}

#[derive(Clone, Default)]
struct Space {
    partial: Valuation4,
    /// For an endless Psi to raise.
    counter: u32,
    path: Vec<Lit>,
}

impl From<Valuation4> for Space {
    fn from(partial: Valuation4) -> Self {
        Self { partial, ..Self::default() }
    }
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        (&self.partial, self.counter) == (&other.partial, other.counter)
    }
}

impl std::fmt::Debug for Space {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", (&self.partial, self.counter))
    }
}

impl Faulty {
    fn known(&self, partial: &Valuation4) -> usize {
        self.dpll.cnf().variables().filter(|&v| partial.value(v) != Logic4::Bot).count()
    }

    /// The mistaken orders only relate states one variable apart, so no step may be longer.
    fn takes_single_steps(&self) -> bool {
        matches!(self.breaks, Some(Axiom::RefinesToIsTransitive | Axiom::InitialStateIsBottom))
    }
}

impl Problem for Faulty {
    type Output = Valuation;

    fn is_solution(&self, z: &Valuation) -> bool {
        self.dpll.is_solution(z)
    }
}

impl State for Faulty {
    type State = Space;

    fn initial(&self) -> Space {
        match self.breaks {
            Some(Axiom::InitialSpaceContainsAllSolutions) => Valuation4::from_iter([lit(1)]).into(),
            _ => Space::default(),
        }
    }

    fn satisfies(&self, z: &Valuation, Space { partial, .. }: &Space) -> bool {
        let hidden = self.breaks == Some(Axiom::SatisfiesIsAntimonotone)
            && !self.is_solution(z)
            && self.known(partial) == 0;
        self.dpll.satisfies(z, partial) && !hidden
    }
}

impl RefinesTo for Faulty {
    fn refines_to(&self, s: &Space, t: &Space) -> bool {
        let refines = s.partial.leq(&t.partial) && s.counter <= t.counter;
        let adjacent = || self.known(&t.partial) <= self.known(&s.partial) + 1;
        match self.breaks {
            Some(Axiom::RefinesToIsReflexive) => refines && s != t,
            Some(Axiom::RefinesToIsAntisymmetric) => true,
            Some(Axiom::RefinesToIsTransitive) => {
                refines && (adjacent() || self.known(&s.partial) == 0)
            }
            Some(Axiom::InitialStateIsBottom) => refines && adjacent(),
            _ => refines,
        }
    }
}

impl Extract for Faulty {
    fn extract(&self, Space { partial, .. }: &Space) -> Option<Valuation> {
        let variables = self.dpll.cnf().variables();
        match self.breaks {
            Some(Axiom::ExtractedCandidateIsInSpace) => Some(variables.map(|_| false).collect()),
            Some(Axiom::SatisfiesImpliesRefinesTo) => {
                Some(variables.map(|v| partial.value(v).known_true()).collect())
            }
            _ => self.dpll.extract(partial),
        }
    }
}

impl Split for Faulty {
    type SplitInfo = Lit;

    fn subspaces(&self, Space { partial, .. }: &Space) -> impl IntoIterator<Item = Lit> {
        let branches = if self.breaks == Some(Axiom::SplitKeepsASolution) { 1 } else { 2 };
        self.dpll.subspaces(partial).into_iter().take(branches)
    }

    fn split(&self, space: &Space, literal: &Lit) -> Space {
        match self.breaks {
            Some(Axiom::SplitRefinesStrictly) => space.clone(),
            _ => Space {
                partial: self.dpll.split(&space.partial, literal),
                counter: space.counter,
                path: [&space.path[..], &[*literal]].concat(),
            },
        }
    }
}

impl Phi for Faulty {
    fn phi(&self, Space { partial, .. }: &Space) -> bool {
        match self.breaks {
            Some(Axiom::PhiIsNecessary) => partial.eval_cnf(self.dpll.cnf()) == Logic4::True,
            _ => self.dpll.phi(partial),
        }
    }
}

impl Psi for Faulty {
    fn psi(&self, Space { partial, counter, .. }: &mut Space) -> bool {
        match self.breaks {
            _ if self.takes_single_steps() => false,
            Some(Axiom::NoInfiniteAscent) => {
                *counter += 1;
                true
            }
            Some(Axiom::PsiKeepsSolutions) => self.dpll.xi(partial),
            Some(Axiom::PsiRefines) => forget(partial),
            Some(Axiom::PsiReportsChange) => self.dpll.psi(partial) & false,
            Some(Axiom::PsiIsMonotone) => self.known(partial) < 2 && self.dpll.psi(partial),
            Some(Axiom::Refinement) => false,
            _ => self.dpll.psi(partial),
        }
    }
}

impl Xi for Faulty {
    fn xi(&self, Space { partial, .. }: &mut Space) -> bool {
        match self.breaks {
            _ if self.takes_single_steps() => false,
            Some(Axiom::XiKeepsASolution) => {
                let guess = self.dpll.subspaces(partial).into_iter().next();
                guess.is_some_and(|literal| partial.assert(literal))
            }
            Some(Axiom::XiRefines) => forget(partial),
            Some(Axiom::XiReportsChange) => self.dpll.xi(partial) | true,
            _ => self.dpll.xi(partial),
        }
    }
}

fn forget(partial: &mut Valuation4) -> bool {
    std::mem::take(partial) != Valuation4::new()
}

impl Blame for Faulty {
    fn admits(&self, &literal: &Lit, z: &Valuation) -> bool {
        z.satisfies(literal)
    }

    fn blame(&self, space: &Space) -> Vec<Lit> {
        let splits = space.path.iter().copied();
        match self.breaks {
            Some(Axiom::CulpritsAreOnPath) => space.partial.literals(),
            Some(Axiom::CulpritsExcludeNoSolution) => splits.skip(1).collect(),
            _ => splits.collect(),
        }
    }

    fn exclude(&self, space: &mut Space, &literal: &Lit, _: &[Lit]) {
        if self.breaks != Some(Axiom::ExcludeRefinesStrictly) {
            space.partial.assert(!literal);
        }
    }
}

impl Abstraction for Faulty {
    type Spec = Dpll;

    fn spec(&self) -> Dpll {
        self.dpll.clone()
    }

    fn osi(&self, _: &Dpll, space: &Space) -> Valuation4 {
        space.partial.clone()
    }

    fn iso(&self, partial: &Valuation4) -> Option<Space> {
        let counter = u32::from(self.has_stale_view && self.known(partial) > 1);
        Some(Space { counter, ..partial.clone().into() })
    }
}

fn inputs(
    formulas: impl Strategy<Value = Cnf>,
    breaks: Option<Axiom>,
) -> impl Strategy<Value = Faulty> {
    formulas.prop_map(move |cnf| Faulty { dpll: Dpll::new(cnf), breaks, has_stale_view: false })
}

fn candidates(instance: &Faulty) -> impl Iterator<Item = Valuation> + use<> {
    valuations(instance.dpll.cnf())
}

#[test]
fn each_axiom_that_the_laws_check_rejects_the_instance_that_breaks_it() {
    let sound = laws().check_refinement(inputs(small_cnf(5), None), candidates).unwrap();
    assert_eq!(sound.cases().count(), 20);
    for (axiom, _) in sound.cases() {
        let inputs = inputs(small_cnf(5), Some(axiom));
        let result = match axiom {
            Axiom::Refinement => laws().check_refinement(inputs, candidates),
            _ => laws().check(inputs, candidates),
        };
        let failure = result.expect_err(axiom.name());
        assert_eq!(failure.broken_axiom(), Some(axiom), "{failure}");
        assert!(failure.to_string().contains(axiom.name()));
    }
}

#[test]
fn each_axiom_of_blame_rejects_the_instance_that_breaks_it() {
    laws().check_blame(inputs(small_cnf(5), None), candidates).unwrap();
    for axiom in
        [Axiom::CulpritsAreOnPath, Axiom::CulpritsExcludeNoSolution, Axiom::ExcludeRefinesStrictly]
    {
        let failure =
            laws().check_blame(inputs(small_cnf(5), Some(axiom)), candidates).unwrap_err();
        assert_eq!(failure.broken_axiom(), Some(axiom), "{failure}");
    }
}

#[test]
fn a_state_that_differs_from_its_rebuilt_self_breaks_refinement() {
    let stale =
        inputs(small_cnf(4), None).prop_map(|sound| Faulty { has_stale_view: true, ..sound });
    let failure = laws().check_refinement(stale, candidates).unwrap_err();
    assert_eq!(failure.broken_axiom(), Some(Axiom::Refinement));
    assert!(failure.to_string().contains("from scratch"), "{failure}");
}

#[test]
fn the_counterexample_is_shrunk() {
    let inputs = inputs(small_cnf(5), Some(Axiom::PhiIsNecessary));
    let failure = Laws::default().check(inputs, candidates).unwrap_err();
    let Failure::Broken { input, detail, .. } = failure else { panic!("{failure}") };
    assert!(input.contains("Cnf(1 variables, [[-1, -1]])"), "{input}");
    assert_eq!(detail, "Phi prunes ({}, 0), which holds the solution [-1]");
}

#[test]
fn a_law_that_no_case_exercises_fails() {
    let unsatisfiable = small_cnf(4).prop_map(|mut cnf| {
        [[1, 2], [1, -2], [-1, 2], [-1, -2]].iter().for_each(|c| cnf.add_clause(c.map(lit)));
        cnf
    });
    let failure = laws().check(inputs(unsatisfiable, None), candidates).unwrap_err();
    let Failure::NeverExercised { axiom, report } = failure else { panic!("{failure}") };
    assert_eq!(axiom, Axiom::InitialSpaceContainsAllSolutions);
    assert!(report.cases().any(|(axiom, count)| axiom == Axiom::PsiRefines && count > 0));
}

#[test]
fn a_panic_is_reported_with_its_input() {
    let panicking = |instance: &Faulty| {
        assert!(instance.dpll.cnf().clause_count() < 2, "too many");
        candidates(instance)
    };
    let failure = laws().check(inputs(small_cnf(3), None), panicking).unwrap_err();
    assert!(matches!(&failure, Failure::Panicked { message, .. } if message == "too many"));
}

#[test]
fn the_same_seed_gives_the_same_report() {
    let run =
        |seed| Laws::default().inputs(30).seed(seed).check(inputs(small_cnf(4), None), candidates);
    assert_eq!(run(1).unwrap(), run(1).unwrap());
    assert_ne!(run(1).unwrap(), run(2).unwrap());
}

/// The sum of a list, which forgets the negative numbers if `FAULTY`.
#[derive(Debug, PartialEq)]
struct Sum<const FAULTY: bool>(i32);

impl<const FAULTY: bool> View<Vec<i32>> for Sum<FAULTY> {
    type Change = i32;

    fn define(list: &Vec<i32>) -> Self {
        Self(list.iter().sum())
    }

    fn update(&mut self, _: &Vec<i32>, &pushed: &i32) {
        self.0 += if FAULTY { pushed.max(0) } else { pushed };
    }
}

#[test]
fn a_view_whose_update_strays_from_its_definition_breaks_refinement() {
    let numbers = || proptest::collection::vec(-9..9, 0..5);
    let push = |list: &mut Vec<i32>, &number: &i32| {
        list.push(number);
        true
    };
    laws().check_view::<Sum<false>, _>((numbers(), numbers()), push).unwrap();
    let failure = laws().check_view::<Sum<true>, _>((numbers(), numbers()), push).unwrap_err();
    let Failure::Broken { axiom, input, .. } = failure else { panic!("{failure}") };
    assert_eq!((axiom, input.as_str()), (Axiom::Refinement, "([], [-1])"));
}
