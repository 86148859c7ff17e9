//! SMT as an instance of Global Search in trail form. Read the `Explain` methods first.
//!
//! The clauses are the first nogoods. Phi tells the theories the new facts and asks whether they
//! conflict; Psi hands on what they imply and the lemmas that they want; Extract joins their models.
//! The output condition is the simple evaluator, on the assertions as they were written.
//!
//! | part | has |
//! |---|---|
//! | `ground`, `theories` | the terms, atoms and clauses, and the theory solvers side by side |
//! | `internalizer`, with `links` and `distinct` | taking terms into those |
//! | `follower` | keeping them in step with the trail |
//! | `combine` | their joint model |
//! | `improve` | minimising over those |
//! | `definitions`, `unfold` | recursive calls and comprehensions, on demand |
//! | `origin`, `record` | what a proof needs |

mod combine;
mod definitions;
mod distinct;
mod follower;
mod ground;
mod improve;
mod internalizer;
mod links;
mod origin;
mod record;
mod theories;
mod unfold;

pub(super) use definitions::Definitions;
pub(super) use origin::Origin;
pub(super) use record::{Entry, Record};
pub(super) use theories::{MOST_ADDED, Solvers};

use rustc_hash::FxHashMap;

use super::analysis::{Features, Plan};
use super::cnf::{AtomTable, Clauses, Roots};
use super::quantifiers::{Quantifiers, Verdict, complete};
use super::rewrite::TermManager;
use super::{Candidate, Conflict, Model, Term, Terms, UnknownReason};
use crate::sat::{Simplifications, Simplifier};
use crate::scheme::Learning;
use crate::theory::{
    Atom, Branch, Cause, Explain, Fact, Preference, Problem, Root, Trail, TrailMut,
};
use combine::{Joint, Starts, combine};
use follower::TrailFollower;
use ground::Ground;
use improve::Minimisation;
use internalizer::Internalizer;
use theories::Theories;

/// While the theories refuse model after model, every strategy of instantiation has one turn in so many.
const THOROUGH_GAP: u32 = 32;

/// A search that keeps its record, if a proof is wanted.
pub(super) type Search = Learning<Instance, Option<Record>>;

#[derive(Debug)]
pub(super) struct Instance {
    /// Of the problem that it was built for.
    pub(super) features: Features,
    ground: Ground,
    internalizer: Internalizer,
    follower: TrailFollower,
    /// `None` if the problem has no quantifier.
    pub(super) quantifiers: Option<Quantifiers>,
    /// `None` if it has no recursive call and no comprehension.
    pub(super) definitions: Option<Definitions>,
    simplifier: Simplifier,
    /// The core formulas that it has been given, each with its guard.
    asserted: Vec<(Term, Option<Term>)>,
    minimisation: Option<Minimisation>,
    /// What a model must make true, as written.
    goals: Vec<Term>,
    /// How many joint models in a row the theories have refused.
    refusals: u32,
    /// Why the search must give up, once it must.
    pub(super) stuck: Option<UnknownReason>,
    /// The ground model at which it got stuck.
    pub(super) candidate: Option<Model>,
}

/// Loading a problem.
impl Instance {
    pub(super) fn new(
        manager: TermManager,
        (features, plan): (Features, Plan),
        relevancy: bool,
        Solvers { lazy, encoders, blasting, all_paths, lazy_arrays }: Solvers,
    ) -> Self {
        // A quantifier, a definition or another theory may rest on any term.
        let needs_all = features.has_quantifiers || features.has_definitions || !lazy.is_empty();
        let ground = Ground {
            manager,
            atoms: AtomTable::default(),
            clauses: Clauses::new(relevancy),
            queue: Default::default(),
            theories: Theories::new(features, plan.clone(), lazy, all_paths, lazy_arrays),
            encoders,
            blasting,
            guesses: Default::default(),
            roots: (features.is_encoded && !needs_all || features.is_nonlinear)
                .then(Roots::default),
            needs_all,
            assigns_all: features.has_definitions,
        };
        Self {
            features,
            ground,
            internalizer: Internalizer::new(plan, features.shares_numbers),
            follower: TrailFollower::default(),
            quantifiers: None,
            definitions: None,
            // Each atom must be a term's or an encoder's, so Xi may declare none.
            simplifier: Simplifier::new(Simplifications { addition: false, ..Default::default() }),
            asserted: Vec::new(),
            minimisation: None,
            goals: Vec::new(),
            refusals: 0,
            stuck: None,
            candidate: None,
        }
    }

    pub(super) fn manager(&self) -> &TermManager {
        &self.ground.manager
    }

    pub(super) fn manager_mut(&mut self) -> &mut TermManager {
        &mut self.ground.manager
    }

    /// Adds the core `formula`, to hold wherever the Boolean constant `guard` does.
    pub(super) fn assert(&mut self, formula: Term, guard: Option<Term>, trail: &mut impl TrailMut) {
        self.asserted.push((formula, guard));
        self.quantifiers.iter_mut().for_each(|it| it.assert(formula, guard));
        self.definitions.iter_mut().for_each(|it| it.assert(&self.ground, formula, guard));
        self.internalizer.assert(&mut self.ground, (formula, guard), trail);
    }

    /// The fact for the core `term`, which is relevant from now on.
    pub(super) fn pinned(&mut self, term: Term, trail: &mut impl TrailMut) -> Option<Fact> {
        self.internalizer.pinned(&mut self.ground, term, trail)
    }

    /// Makes an atom of each equality between the plan's interface terms.
    pub(super) fn add_planned_equalities(&mut self, trail: &mut impl TrailMut) {
        self.internalizer.add_planned_equalities(&mut self.ground, trail);
    }

    /// Tells the quantifiers and the definitions of the core terms that the next search assumes.
    pub(super) fn assume(&mut self, assumed: &[Term]) {
        self.quantifiers.iter_mut().for_each(|it| it.start_check(assumed));
        self.definitions.iter_mut().for_each(|it| it.start_check(&self.ground, assumed));
    }

    /// Gets ready to search, from the root, for a model of `goals`.
    pub(super) fn start(&mut self, goals: Vec<Term>, trail: &mut impl TrailMut) {
        self.read_comprehensions(trail);
        self.internalizer.link_constrained_equations(&mut self.ground, trail);
        (self.goals, self.stuck, self.candidate) = (goals, None, None);
        self.ground.guesses = Default::default();
        self.ground.clauses.start_search();
        let is_ground = self.quantifiers.is_none() && self.definitions.is_none();
        self.follower
            .start(self.features.is_encoded && is_ground && self.ground.theories.are_idle());
    }

    pub(super) fn finish(&mut self) {
        self.ground.clauses.end_search();
    }

    /// May a step have been left half done? Nothing here is then to be trusted, or run again.
    pub(super) fn is_interrupted(&self) -> bool {
        self.ground.is_interrupted()
    }

    /// How many interface equalities the models' disagreements have called for.
    pub(super) fn model_equalities(&self) -> u64 {
        self.internalizer.model_equalities
    }

    /// What Xi has done.
    pub(super) fn inprocessing(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.simplifier.counts()
    }
}

/// What a proof needs.
impl Instance {
    /// Has that kept, for the clauses to come.
    pub(super) fn keep_origins(&mut self) {
        self.internalizer.origins.keep();
        self.ground.queue.splits_noted = Some(Vec::new());
    }

    /// The clauses that have an origin, as nogoods.
    pub(super) fn origins(&self) -> impl Iterator<Item = (&[Fact], &Origin)> {
        self.internalizer.origins.all()
    }

    /// Each set of facts that is a conflict only over the integers, with the bound that shows it.
    pub(super) fn noted_splits(&self) -> &[(Vec<Fact>, Term)] {
        self.ground.queue.splits_noted.as_deref().unwrap_or_default()
    }

    /// The indices that were made up to read constant arrays, each with those that it differs from.
    pub(super) fn fresh_indices(&self) -> &[(Term, Vec<Term>)] {
        self.ground.theories.equality.fresh_indices()
    }

    pub(super) fn atoms(&self) -> &AtomTable {
        &self.ground.atoms
    }

    /// For each of `atoms`, a formula that it is true with, if one is known. `terms` are a copy.
    pub(super) fn meanings(&self, terms: &mut Terms, atoms: &[Atom]) -> Vec<Option<Term>> {
        let encoders = self.ground.encoders.iter().flatten();
        let encoded: FxHashMap<_, _> = encoders.flat_map(|it| it.meanings(terms, atoms)).collect();
        let meaning = |atom: &Atom| encoded.get(atom).copied().or(self.ground.atoms.name_of(*atom));
        atoms.iter().map(meaning).collect()
    }
}

/// The final check.
impl Instance {
    /// The theories' joint model, unless one of them wants something of the search first.
    fn final_check(&mut self, trail: &mut impl TrailMut) -> Result<Option<Model>, Conflict> {
        let (theories, mut context) = self.ground.split();
        theories.final_check(&mut context)?;
        let has_read = self.read_comprehensions(trail);
        let ground = &mut self.ground;
        if has_read
            || ground.queue.has_requests()
            || ground.is_interrupted()
            || ground.refine(trail)
            || ground.is_interrupted()
        {
            return Ok(None);
        }
        let mut joint = combine(ground, self.internalizer.applications(), &Starts::default());
        if !self.instantiates_early(&joint, trail)
            && self.suits_theories(&joint, trail)
            && self.suits_definitions(&mut joint, trail)
        {
            return Ok(Some(joint.model));
        }
        if let Some(why) = self.ground.queue.stuck.take() {
            self.stuck = Some(why);
        } else if self.stuck.is_some() || self.is_interrupted() {
            self.candidate.get_or_insert(joint.model);
        }
        Ok(None)
    }

    /// Do all the theories agree with `joint`? If not, the search has been given splits or lemmas.
    fn suits_theories(&mut self, joint: &Joint, trail: &mut impl TrailMut) -> bool {
        let (ground, internalizer) = (&mut self.ground, &mut self.internalizer);
        let (theories, mut context) = ground.split();
        theories.equality.part(&mut context, &joint.unparted);
        if internalizer.add_model_equalities(ground, &joint.equalities, trail)
            || !joint.unparted.is_empty()
            || ground.is_interrupted()
        {
            return false;
        }
        let needed = self.features.is_nonlinear.then(|| needed(ground, self.quantifiers.as_ref()));
        let (theories, mut context) = ground.split();
        internalizer.distincts.check(&mut context, &theories.equality, &joint.model);
        let Joint { model, assigned, numbers, .. } = joint;
        let candidate = Candidate { model, assigned, numbers, needed: needed.as_deref() };
        theories.check_model(&mut context, &candidate);
        let is_content = !ground.queue.has_requests() && ground.queue.stuck.is_none();
        self.refusals = if is_content { 0 } else { self.refusals + 1 };
        let wanted = std::mem::take(&mut ground.queue.equalities);
        let is_agreed = !internalizer.add_model_equalities(ground, &wanted, trail) && is_content;
        internalizer.grant_requests(ground, trail);
        is_agreed && !ground.is_interrupted()
    }

    /// The refinement of products may never end, so it takes turns with the quantifiers. Has the
    /// search been given instances?
    fn instantiates_early(&mut self, joint: &Joint, trail: &mut impl TrailMut) -> bool {
        let is_due = self.features.is_nonlinear && self.refusals % 2 == 1;
        let Some(quantifiers) = self.quantifiers.as_mut().filter(|_| is_due) else { return false };
        self.refusals += 1;
        let Ground { manager, atoms, theories, .. } = &mut self.ground;
        let is_thorough = self.refusals.is_multiple_of(THOROUGH_GAP);
        let lemmas = quantifiers.early_round(
            manager,
            (atoms, &theories.equality),
            &joint.model,
            is_thorough,
        );
        let has_lemmas = !lemmas.is_empty();
        if has_lemmas {
            self.internalizer.add_consequences(&mut self.ground, lemmas, trail);
        }
        has_lemmas || self.is_interrupted()
    }

    /// Can the ground `model` be completed to one of the quantified formulas? If not, the search has
    /// been given lemmas, or is stuck.
    fn suits_quantifiers(&mut self, model: &mut Model, trail: &mut impl TrailMut) -> bool {
        let Ground { manager, atoms, theories, .. } = &mut self.ground;
        let is_undecided =
            |terms: &Terms, model: &Model| model.satisfies(terms, &self.goals).is_none();
        let Some(quantifiers) = &mut self.quantifiers else {
            // Lowering may have dropped every quantifier, and the evaluator must still try them.
            let may_be_open =
                manager.terms.has_definitions() || manager.terms.has_binder(&self.goals);
            if may_be_open && is_undecided(&manager.terms, model) {
                complete(manager, &theories.equality, model, false);
                self.stuck =
                    is_undecided(&manager.terms, model).then_some(UnknownReason::Incomplete);
            }
            return self.stuck.is_none();
        };
        match quantifiers.round(manager, (atoms, &theories.equality), model) {
            // The passes and lowering may have dropped a formula that the evaluator cannot decide.
            Verdict::Holds if is_undecided(&manager.terms, model) => {
                self.stuck = Some(UnknownReason::Incomplete);
            }
            Verdict::Holds => return true,
            Verdict::Lemmas(lemmas) => {
                self.internalizer.add_consequences(&mut self.ground, lemmas, trail);
            }
            Verdict::Guesses(equations) => {
                self.ground.queue.splits.extend(equations);
                self.internalizer.grant_requests(&mut self.ground, trail);
            }
            Verdict::Stuck(why) => self.stuck = Some(why),
        }
        false
    }
}

/// The terms on which the truth of the formulas rests, instances too, in order.
fn needed(ground: &Ground, quantifiers: Option<&Quantifiers>) -> Vec<Term> {
    let (terms, atoms) = (&ground.manager.terms, &ground.atoms);
    let mut needed = match quantifiers {
        Some(quantifiers) => quantifiers.relevant_terms(terms, atoms),
        None => ground.roots.iter().flat_map(|it| it.needed(terms, atoms)).collect(),
    };
    needed.sort_unstable();
    needed
}

impl Problem for Instance {
    type Output = Model;

    fn is_solution(&self, model: &Model) -> bool {
        model.satisfies(&self.ground.manager.terms, &self.goals) == Some(true)
    }
}

impl Explain for Instance {
    fn initial(&mut self, trail: &mut impl TrailMut) {
        self.assert(Term::TRUE, None, trail);
    }

    fn satisfies(&self, model: &Model, fact: Fact) -> bool {
        let Ground { manager: TermManager { terms, .. }, atoms, encoders, .. } = &self.ground;
        let encoded = encoders.iter().flatten().find_map(|it| it.holds_in(terms, model, fact));
        encoded.unwrap_or_else(|| {
            model.evaluate(terms, atoms.term_of(fact.atom())).is_true() == fact.value()
        })
    }

    fn phi(&mut self, trail: &impl Trail, conflict: &mut Vec<Fact>) -> bool {
        if self.follower.is_idle() {
            return true;
        }
        let Err(Conflict(facts)) = self.follower.catch_up(&mut self.ground, trail) else {
            return true;
        };
        *conflict = facts;
        false
    }

    fn psi(&mut self, trail: &mut impl TrailMut) {
        for (fact, cause) in self.ground.queue.implied.drain(..) {
            trail.imply(fact, cause);
        }
        if self.ground.queue.has_requests() {
            self.internalizer.grant_requests(&mut self.ground, trail);
            // Though nothing may be new, an old atom may have become relevant.
            trail.go_on();
        }
    }

    /// Where the clauses say everything, they are simplified as SAT's are.
    fn xi(&mut self, root: &mut dyn Root) {
        if self.follower.is_idle() {
            self.simplifier.run(root, None);
        }
    }

    fn explain(&mut self, _: &impl Trail, fact: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        self.ground.theories.explain(fact, cause, reason);
    }

    fn split(&mut self, trail: &impl Trail) -> Branch<'_> {
        if self.stuck.is_some() { Branch::GiveUp } else { self.ground.guesses.next(trail) }
    }

    #[inline]
    fn preference(&self, atom: Atom) -> Preference {
        let Ground { clauses, theories, .. } = &self.ground;
        match clauses.preference(atom) {
            Preference::Any => theories.phase(atom).map_or(Preference::Any, Preference::Try),
            preference => preference,
        }
    }

    fn extract(&mut self, trail: &mut impl TrailMut) -> Option<Model> {
        self.follower.show(&mut self.ground, trail, true);
        let verdict = self.final_check(trail);
        self.follower.show(&mut self.ground, trail, false);
        match verdict {
            Ok(Some(model)) => return Some(model),
            Ok(None) => trail.go_on(),
            Err(Conflict(facts)) => trail.report_conflict(&facts),
        }
        None
    }

    fn backtrack(&mut self, trail: &impl Trail, kept: usize) {
        self.follower.backtrack(&mut self.ground, trail, kept);
        self.ground.guesses.backtrack();
    }
}
