//! A pass as the Psi or the Xi of an instance in value form, so that the laws can check it.
//!
//! A space is a set of candidates, and starts as the problem's models. The *image* of a pass is the
//! models of what it leaves, carried back. A Psi or Xi takes a space to its part in the image, with
//! all of the image that is no model of the problem. So a pass that loses too much breaks a `keeps`
//! axiom, and one that gains anything breaks a `refines` axiom.

use std::collections::BTreeSet;

use global_search::laws::{Failure, Report};
use global_search::smt::{Model, Op, Options, Passes, Solver, Sort, Term, Terms, Value};
use global_search::theory::{Extract, Phi, Problem, Psi, RefinesTo, Split, State, Xi};
use itertools::Itertools;
use proptest::strategy::Strategy;

use crate::common::{config, laws};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Psi,
    Xi,
}

/// A problem, and all the models over some small domain.
pub(crate) struct Input {
    pub(crate) terms: Terms,
    pub(crate) formulas: Vec<Term>,
    pub(crate) models: Vec<Model>,
}

/// The candidates are numbers for models. Two that agree on every term of the problem are one.
pub(crate) struct Instance {
    role: Role,
    is_solution: Vec<bool>,
    image: BTreeSet<usize>,
    description: String,
}

pub(crate) fn solver_with(passes: Passes, terms: &Terms) -> Solver {
    let mut options = Options::default();
    options.passes = passes;
    let mut solver = Solver::new(options);
    *solver.terms_mut() = terms.clone();
    solver
}

pub(crate) fn holds(model: &Model, terms: &Terms, formulas: &[Term]) -> bool {
    model.evaluate_all(terms, formulas).iter().all(Value::is_true)
}

impl Input {
    /// The image of `passes`, and whether they did anything. Each Boolean constant that they make
    /// doubles the work.
    pub(crate) fn image(&self, passes: Passes) -> (Vec<Model>, bool) {
        let mut solver = solver_with(passes, &self.terms);
        self.formulas.iter().for_each(|&formula| solver.assert(formula).unwrap());
        let (result, terms) = (solver.preprocess(&[]).unwrap(), solver.terms());
        let old = terms.subterms(&self.formulas, |_| false);
        let mut models = self.models.clone();
        for term in terms.subterms(result.formulas(), |term| old.contains(&term)) {
            if let (Op::Apply(new), Sort::BOOL, []) =
                (terms.op(term), terms.sort_of(term), terms.arguments(term))
            {
                let mut others = models.clone();
                others.iter_mut().for_each(|model| model.set(new, Vec::new(), Value::Bool(true)));
                models.extend(others);
            }
        }
        models.retain(|model| holds(model, terms, result.formulas()));
        models.iter_mut().for_each(|model| result.carry_back(terms, model));
        (models, !result.steps().is_empty())
    }

    pub(crate) fn instance(&self, role: Role, image: &[Model]) -> Instance {
        let Self { terms, formulas, models } = self;
        let all = terms.subterms(formulas, |_| false);
        let values = |model: &Model| model.evaluate_all(terms, &all);
        let image = image.iter().map(values).collect_vec();
        let rows = models.iter().map(values).chain(image.clone()).sorted().dedup().collect_vec();
        let places = formulas.iter().map(|it| all.binary_search(it).unwrap()).collect_vec();
        let show = |&term: &Term| match terms.numeral(term) {
            Some(number) => format!("{term:?} = {number}"),
            None => format!("{term:?} = {:?}{:?}", terms.op(term), terms.arguments(term)),
        };
        Instance {
            role,
            is_solution: rows.iter().map(|row| places.iter().all(|&i| row[i].is_true())).collect(),
            image: image.iter().map(|row| rows.binary_search(row).unwrap()).collect(),
            description: format!("{formulas:?}, where {}", all.iter().map(show).join("; ")),
        }
    }
}

/// Checks the axioms of the value form on `count` of `instances`.
pub(crate) fn check(
    count: u32,
    instances: impl Strategy<Value = Instance>,
) -> Result<Report, Failure> {
    laws().inputs(config(count).cases).states(8).check(instances, |it| 0..it.is_solution.len())
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Space {
    /// A pass is for the whole problem, so it runs once, and before any split.
    is_past_pass: bool,
    members: BTreeSet<usize>,
}

impl Instance {
    fn run(&self, role: Role, space: &mut Space) -> bool {
        let runs = self.role == role && !space.is_past_pass;
        if runs {
            let is_in = |z: &usize| space.members.contains(z) || !self.is_solution[*z];
            let members = self.image.iter().copied().filter(is_in).collect();
            *space = Space { is_past_pass: true, members };
        }
        runs
    }
}

impl Problem for Instance {
    type Output = usize;

    fn is_solution(&self, &z: &usize) -> bool {
        self.is_solution[z]
    }
}

impl State for Instance {
    type State = Space;

    fn initial(&self) -> Space {
        let members = self.is_solution.iter().positions(|&is| is).collect();
        Space { is_past_pass: false, members }
    }

    fn satisfies(&self, z: &usize, space: &Space) -> bool {
        space.members.contains(z)
    }
}

impl RefinesTo for Instance {
    fn refines_to(&self, coarse: &Space, fine: &Space) -> bool {
        coarse.is_past_pass <= fine.is_past_pass && fine.members.is_subset(&coarse.members)
    }
}

impl Extract for Instance {
    fn extract(&self, space: &Space) -> Option<usize> {
        space.members.iter().copied().exactly_one().ok().filter(|_| space.is_past_pass)
    }
}

impl Split for Instance {
    type SplitInfo = usize;

    fn subspaces(&self, space: &Space) -> impl IntoIterator<Item = usize> {
        space.members.first().copied().filter(|_| self.extract(space).is_none())
    }

    fn split(&self, _: &Space, &z: &usize) -> Space {
        Space { is_past_pass: true, members: [z].into() }
    }
}

impl Phi for Instance {}

impl Psi for Instance {
    fn psi(&self, space: &mut Space) -> bool {
        self.run(Role::Psi, space)
    }
}

impl Xi for Instance {
    fn xi(&self, space: &mut Space) -> bool {
        self.run(Role::Xi, space)
    }
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.description)
    }
}

impl std::fmt::Debug for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.instance(Role::Psi, &[]).fmt(f)
    }
}
