//! For each axiom of the value form, an instance that the laws reject under that axiom's name.

mod common;

use common::{laws, lit, small_cnf, valuations};
use global_search::lattice::{Logic4, PartialOrder};
use global_search::laws::{Axiom, Failure, Laws};
use global_search::sat::{Cnf, Dpll, Lit, Valuation, Valuation4};
use global_search::theory::{Abstraction, Extract, Phi, Problem, Psi, RefinesTo, Split, State, Xi};
use proptest::prelude::*;

/// DPLL, with a mistake that breaks one axiom.
#[derive(Clone, Debug)]
struct Faulty {
    dpll: Dpll,
    breaks: Option<Axiom>,
}

/// A partial valuation, and a counter that an endless Psi can raise.
type Space = (Valuation4, u32);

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
            Some(Axiom::InitialSpaceContainsAllSolutions) => ([lit(1)].into_iter().collect(), 0),
            _ => (Valuation4::new(), 0),
        }
    }

    fn satisfies(&self, z: &Valuation, (partial, _): &Space) -> bool {
        let hidden = self.breaks == Some(Axiom::SatisfiesIsAntimonotone)
            && !self.is_solution(z)
            && self.known(partial) == 0;
        self.dpll.satisfies(z, partial) && !hidden
    }
}

impl RefinesTo for Faulty {
    fn refines_to(&self, s: &Space, t: &Space) -> bool {
        let refines = s.0.leq(&t.0) && s.1 <= t.1;
        let adjacent = || self.known(&t.0) <= self.known(&s.0) + 1;
        match self.breaks {
            Some(Axiom::RefinesToIsReflexive) => refines && s != t,
            Some(Axiom::RefinesToIsAntisymmetric) => true,
            Some(Axiom::RefinesToIsTransitive) => refines && (adjacent() || self.known(&s.0) == 0),
            Some(Axiom::InitialStateIsBottom) => refines && adjacent(),
            _ => refines,
        }
    }
}

impl Extract for Faulty {
    fn extract(&self, (partial, _): &Space) -> Option<Valuation> {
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

    fn subspaces(&self, (partial, _): &Space) -> impl IntoIterator<Item = Lit> {
        let branches = if self.breaks == Some(Axiom::SplitKeepsASolution) { 1 } else { 2 };
        self.dpll.subspaces(partial).into_iter().take(branches)
    }

    fn split(&self, space: &Space, literal: &Lit) -> Space {
        match self.breaks {
            Some(Axiom::SplitRefinesStrictly) => space.clone(),
            _ => (self.dpll.split(&space.0, literal), space.1),
        }
    }
}

impl Phi for Faulty {
    fn phi(&self, (partial, _): &Space) -> bool {
        match self.breaks {
            Some(Axiom::PhiIsNecessary) => partial.eval_cnf(self.dpll.cnf()) == Logic4::True,
            _ => self.dpll.phi(partial),
        }
    }
}

impl Psi for Faulty {
    fn psi(&self, (partial, counter): &mut Space) -> bool {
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
    fn xi(&self, (partial, _): &mut Space) -> bool {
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

impl Abstraction for Faulty {
    type Spec = Dpll;

    fn spec(&self) -> Dpll {
        self.dpll.clone()
    }

    fn osi(&self, _: &Dpll, (partial, _): &Space) -> Valuation4 {
        partial.clone()
    }
}

fn inputs(
    formulas: impl Strategy<Value = Cnf>,
    breaks: Option<Axiom>,
) -> impl Strategy<Value = Faulty> {
    formulas.prop_map(move |cnf| Faulty { dpll: Dpll::new(cnf), breaks })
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
