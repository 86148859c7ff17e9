//! Running the passes that are on, each within its budget. Read `run` first.

use super::budget::Budget;
use super::model_converter::ModelConverter;
use super::problem::{Problem, is_core};
use super::{
    Justification, Pass, PassStep, Passes, binaries, conditionals, elimination, encoding, reads,
    rewriting, symmetry, unates, unconstrained,
};
use crate::smt::plugin::Subsolvers;
use crate::smt::rewrite::TermManager;
use crate::smt::{Model, Op, Options, Proofs, Term, Terms};

/// What the passes made of a problem: see [`Solver::preprocess`](crate::smt::Solver::preprocess).
#[derive(Clone, Debug, Default)]
pub struct Preprocessed {
    pub(super) formulas: Vec<Term>,
    pub(super) steps: Vec<PassStep>,
    pub(super) converters: Vec<ModelConverter>,
    pub(super) justifications: Vec<Justification>,
}

impl Preprocessed {
    /// What is left. They have a model together exactly if the problem has.
    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    /// What the passes did, in order.
    pub fn steps(&self) -> &[PassStep] {
        &self.steps
    }

    /// Turns a model of the formulas that are left into one of those that were given.
    pub fn carry_back(&self, terms: &Terms, model: &mut Model) {
        self.converters.iter().rev().for_each(|converter| converter.apply(terms, model));
    }
}

/// The passes that run under `options`. A theory that was added may give a meaning to any constant, and
/// must see every atom if the model is to agree with it.
pub(in crate::smt) fn allowed(options: Options, has_theories: bool) -> Passes {
    match options.proofs {
        _ if has_theories => Passes::NONE,
        Proofs::Whole => options.passes.with(Pass::Unconstrained, false),
        _ => options.passes,
    }
}

/// The most terms and arguments of a problem whose symmetries are sought. The graph of a larger one
/// would take as long to build as an easy search does, and more room.
const LARGEST_SYMMETRIC: usize = 200_000;

/// Runs `passes` on the core `formulas`. See [`Problem`] for `frozen`.
pub(in crate::smt) fn run(
    (manager, subsolvers): (&mut TermManager, &Subsolvers),
    formulas: Vec<Term>,
    frozen: &[Term],
    (mut passes, proofs): (Passes, Proofs),
) -> Preprocessed {
    let terms = &manager.terms;
    let all = terms.subterms(&[&formulas, frozen].concat(), |_| false);
    if terms.work().is_exhausted() {
        return Preprocessed::default();
    }
    let size = all.iter().map(|&term| 1 + terms.arguments(term).len()).sum();
    let has_plugins = all.iter().any(|&term| terms.theory_of(term).is_some());
    let has_numeric_ite =
        all.iter().any(|&it| terms.op(it) == Op::Ite && terms.sort_of(it).is_numeric());
    let has_stores = all.iter().any(|&it| terms.op(it) == Op::Store);
    let is_plain = |term| {
        is_core(terms, term) && terms.op(term).defined().is_none() && !terms.is_nonlinear(term)
    };
    // A recursive body may have any constant in it, and a call needs a model in which it ends.
    if terms.has_recursion(&all) {
        passes = Passes::NONE;
    } else if !all.into_iter().all(is_plain) {
        passes = passes.without_xi();
    } else if has_plugins {
        passes = passes.with(Pass::Symmetry, false).with(Pass::Encoding, false);
    }
    if size > LARGEST_SYMMETRIC {
        passes = passes.with(Pass::Symmetry, false);
    }
    let mut problem = Problem::new(manager, formulas, frozen, subsolvers);
    (problem.has_plugins, problem.has_numeric_ite) = (has_plugins, has_numeric_ite);
    problem.has_stores = has_stores;
    problem.is_proving = proofs == Proofs::Whole;
    let on: Vec<Pass> = Pass::ALL.iter().copied().filter(|&pass| passes.contains(pass)).collect();
    for stage in on.chunk_by(|a, b| !a.is_xi() && !b.is_xi()) {
        take_turns(stage, size, &mut problem);
    }
    let formulas = problem.formulas().to_vec();
    let Problem { steps, converters, justifications, .. } = problem;
    Preprocessed { formulas, steps, converters, justifications }
}

/// Runs each of `passes` in turn, with one budget for all its turns. One Psi makes work for another,
/// so they go round until nothing changes. A Xi has one turn.
fn take_turns(passes: &[Pass], size: usize, problem: &mut Problem<'_>) {
    let budget = |_| Budget::for_size(size).charged_to(problem.terms.work());
    let (mut budgets, mut idle) = (passes.iter().map(budget).collect::<Vec<_>>(), 0);
    for (place, &pass) in passes.iter().enumerate().cycle() {
        let before = problem.steps.len();
        if !budgets[place].is_spent() {
            std::mem::swap(&mut problem.budget, &mut budgets[place]);
            apply(pass, problem);
            std::mem::swap(&mut problem.budget, &mut budgets[place]);
        }
        idle = if problem.steps.len() == before { idle + 1 } else { 0 };
        if idle == passes.len() || pass.is_xi() {
            break;
        }
    }
}

fn apply(pass: Pass, problem: &mut Problem<'_>) {
    if matches!(problem.formulas(), [] | [Term::FALSE]) {
        return;
    }
    match pass {
        Pass::Symmetry => symmetry::run(problem),
        Pass::Rewriting => rewriting::run(problem),
        Pass::Unates => unates::run(problem),
        Pass::Elimination => elimination::run(problem),
        Pass::Reads => reads::run(problem),
        Pass::Conditionals => conditionals::run(problem),
        Pass::Binaries => binaries::run(problem),
        Pass::Unconstrained => unconstrained::run(problem),
        Pass::Encoding => encoding::run(problem),
    }
}
