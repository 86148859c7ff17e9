//! Taking terms into the search, before it or during it: their atoms and clauses, their
//! definitions, and their registration with the theories. Read `facts_for` first.
//!
//! Each function here ends early once the work is exhausted, and the search is then of no use.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::distinct::Distincts;
use super::ground::Ground;
use super::links::Links;
use super::origin::{Origin, Origins};
use crate::smt::analysis::Plan;
use crate::smt::cnf::{as_clause, as_conjuncts};
use crate::smt::plugin::Guesses;
use crate::smt::quantifiers::Consequence;
use crate::smt::rewrite::{common_equalities, definition, equal, not, sides_as_bounds};
use crate::smt::term::{Phase, TermMap};
use crate::smt::{Function, Op, Term};
use crate::theory::{Fact, TrailMut};

#[derive(Debug, Default)]
pub(super) struct Internalizer {
    plan: Plan,
    /// The terms taken in that are not Boolean.
    taken: TermMap<()>,
    /// The declared constants, the applications of functions, and the selects, arguments first.
    applications: Vec<Term>,
    expanded: FxHashMap<Function, Vec<Term>>,
    /// Clauses that the terms taken in call for.
    due: Vec<(Vec<Term>, Origin)>,
    links: Links,
    pub(super) distincts: Distincts,
    pub(super) origins: Origins,
    /// How many atoms have been made for the interface equalities that models called for.
    pub(super) model_equalities: u64,
}

impl Internalizer {
    pub(super) fn new(plan: Plan, shares_numbers: bool) -> Self {
        Self { plan, links: Links::new(shares_numbers), ..Self::default() }
    }

    /// What a model gives values to, and the equations that arithmetic has not been told of.
    pub(super) fn applications(&self) -> (&[Term], &[Term]) {
        (&self.applications, self.links.unlinked())
    }

    /// Adds the core `formula`, to hold wherever the Boolean constant `guard` does.
    pub(super) fn assert(
        &mut self,
        ground: &mut Ground,
        (formula, guard): (Term, Option<Term>),
        trail: &mut impl TrailMut,
    ) {
        let terms = &mut ground.manager.terms;
        let (mut clauses, mut implied) = (Vec::new(), Vec::new());
        for conjunct in as_conjuncts(terms, formula) {
            let clause = as_clause(terms, conjunct);
            if !terms.work().afford(Phase::Clauses, clause.len()) {
                return;
            }
            for [a, b] in common_equalities(terms, &clause) {
                implied.push((vec![equal(terms, a, b)], Origin::Common(conjunct, [a, b])));
            }
            clauses.push((clause, Origin::Conjunct(conjunct)));
        }
        clauses.extend(implied);
        if let Some(guard) = guard {
            let escape = not(terms, guard);
            clauses.iter_mut().for_each(|(clause, _)| clause.push(escape));
        }
        self.due.extend(clauses);
        self.grant_requests(ground, trail);
    }

    /// Adds instances and Skolem steps, each to hold wherever its formula has the value for it.
    pub(super) fn add_consequences(
        &mut self,
        ground: &mut Ground,
        all: Vec<Consequence>,
        trail: &mut impl TrailMut,
    ) {
        let terms = &mut ground.manager.terms;
        for it in all.into_iter().map(Arc::new) {
            let beta = |&axiom: &Term| (vec![axiom], Origin::Axiom("beta", vec![axiom]));
            self.due.extend(it.axioms.iter().map(beta));
            let escape = if it.holds { not(terms, it.formula) } else { it.formula };
            for conjunct in as_conjuncts(terms, it.core) {
                let clause = [as_clause(terms, conjunct), vec![escape]].concat();
                self.due.push((clause, Origin::Quantified(it.clone(), conjunct)));
            }
        }
        self.grant_requests(ground, trail);
        self.link_constrained_equations(ground, trail);
    }

    /// The fact for the core `term`, which is relevant from now on.
    pub(super) fn pinned(
        &mut self,
        ground: &mut Ground,
        term: Term,
        trail: &mut impl TrailMut,
    ) -> Option<Fact> {
        let fact = self.facts_for(ground, &[term], trail)?[0];
        ground.clauses.pin(fact.atom());
        ground.roots.iter_mut().for_each(|roots| roots.add(&[term]));
        self.grant_requests(ground, trail);
        Some(fact)
    }

    /// Makes an atom of each equality between the plan's interface terms.
    pub(super) fn add_planned_equalities(
        &mut self,
        ground: &mut Ground,
        trail: &mut impl TrailMut,
    ) {
        for [a, b] in self.plan.interface.clone().into_iter().array_combinations() {
            let terms = &mut ground.manager.terms;
            if !terms.work().afford(Phase::Building, 1) {
                return;
            }
            if terms.sort_of(a) == terms.sort_of(b) {
                let equation = equal(terms, a, b);
                self.pinned(ground, equation, trail);
            }
        }
    }

    /// Has the search decide each of the interface `equalities` that a model called for. `false` if
    /// that gives it nothing to do.
    pub(super) fn add_model_equalities(
        &mut self,
        ground: &mut Ground,
        equalities: &[[Term; 2]],
        trail: &mut impl TrailMut,
    ) -> bool {
        let mut has_news = false;
        for &[a, b] in equalities {
            let terms = &mut ground.manager.terms;
            if !terms.work().afford(Phase::Combination, 1) {
                return true;
            }
            let (equation, sort) = (equal(terms, a, b), terms.sort_of(a));
            if terms.op(equation) == Op::Eq && sort.is_numeric() {
                self.links.make_due(equation);
            }
            self.model_equalities += u64::from(ground.atoms.fact_of(equation).is_none());
            if terms.theory_of_sort(sort).is_some() {
                has_news |= self.share(ground, equation, trail);
            } else if sort.is_numeric() || !is_told(ground, equation) {
                // Arrays that are known to differ may wait for a plug-in to part their elements.
                ground.queue.splits.push(equation);
                has_news = true;
            }
        }
        self.grant_requests(ground, trail);
        self.links.tidy();
        has_news
    }

    /// Has a plug-in and the congruence closure agree on `equation`. It is not rewritten, since the
    /// closure must see those very sides. `false` if both have been told already: the plug-in is
    /// then at fault, and the check of the model will show it.
    fn share(&mut self, ground: &mut Ground, equation: Term, trail: &mut impl TrailMut) -> bool {
        let Some(&[fact]) = self.facts_for(ground, &[equation], trail).as_deref() else {
            return true;
        };
        if ground.manager.terms.encoder_of(equation).is_some() {
            let (theories, mut context) = ground.split();
            theories.register_encoded(&mut context, equation);
            return true;
        }
        ground.clauses.pin(fact.atom());
        trail.split_on(fact);
        !ground.atoms.is_relevant(fact.atom())
    }

    /// Links each equation that has a side that arithmetic constrains.
    pub(super) fn link_constrained_equations(
        &mut self,
        ground: &mut Ground,
        trail: &mut impl TrailMut,
    ) {
        self.links.make_constrained_due(&ground.manager.terms);
        self.grant_requests(ground, trail);
    }

    /// Does what the theories have asked for, and what that calls for in turn.
    pub(super) fn grant_requests(&mut self, ground: &mut Ground, trail: &mut impl TrailMut) {
        loop {
            if ground.is_interrupted() {
                return;
            } else if let Some(lemma) = ground.queue.lemmas.pop() {
                let facts = match lemma.is_verbatim {
                    true => self.facts_for(ground, &lemma.conclusions, trail),
                    false => self.lowered_facts(ground, &lemma.conclusions, trail),
                };
                let Some(mut clause) = facts else { return };
                clause.extend(lemma.premises.iter().map(|&fact| !fact));
                ground.clauses.require(trail, &clause);
                let origin = match lemma.rule {
                    Some(rule) if lemma.is_verbatim => Origin::Instance(rule, lemma.conclusions),
                    Some(rule) => Origin::Axiom(rule, lemma.conclusions),
                    None => Origin::Lemma(lemma.premises),
                };
                self.origins.note(&clause, origin);
            } else if let Some(term) = ground.queue.splits.pop() {
                let Some(&[fact]) = self.lowered_facts(ground, &[term], trail).as_deref() else {
                    return;
                };
                ground.clauses.pin(fact.atom());
                trail.split_on(fact);
            } else if let Some(equation) = self.links.next_due() {
                self.link(ground, equation, trail);
            } else if !self.due.is_empty() {
                self.add_due_clauses(ground, trail);
            } else if let Some((formulas, conflicts)) = ground.queue.guesses.take() {
                let Some(facts) = self.lowered_facts(ground, &formulas, trail) else { return };
                ground.guesses = Guesses::new(facts, conflicts);
            } else {
                break;
            }
        }
        for atom in ground.queue.watched.drain(..) {
            ground.clauses.pin(atom);
            ground.theories.remind(atom);
        }
        ground.tell_of_pins();
    }

    fn add_due_clauses(&mut self, ground: &mut Ground, trail: &mut impl TrailMut) {
        let clauses = std::mem::take(&mut self.due);
        let literals = clauses.iter().flat_map(|(clause, _)| clause).copied().collect_vec();
        let Some(facts) = self.facts_for(ground, &literals, trail) else { return };
        let mut facts = &facts[..];
        for (terms, origin) in clauses {
            if !ground.manager.terms.work().afford(Phase::Clauses, terms.len()) {
                return;
            }
            let clause;
            (clause, facts) = facts.split_at(terms.len());
            ground.clauses.require(trail, clause);
            if let (Some(roots), Origin::Conjunct(_)) = (&mut ground.roots, &origin) {
                roots.add(&terms);
            }
            self.origins.note(clause, origin);
        }
    }

    /// The facts for the Boolean terms that a theory has `written`.
    fn lowered_facts(
        &mut self,
        ground: &mut Ground,
        written: &[Term],
        trail: &mut impl TrailMut,
    ) -> Option<Vec<Fact>> {
        let lower = |&term: &Term| {
            let lowered = ground.manager.lowering.try_lower(&mut ground.manager.terms, term);
            lowered.unwrap_or_else(|what| panic!("a theory's lemma has {what}"))
        };
        let cores: Vec<Term> = written.iter().map(lower).collect::<Option<_>>()?;
        self.facts_for(ground, &cores, trail)
    }

    /// The facts for the Boolean core terms `roots`, after taking in all that is new below them.
    fn facts_for(
        &mut self,
        ground: &mut Ground,
        roots: &[Term],
        trail: &mut impl TrailMut,
    ) -> Option<Vec<Fact>> {
        if ground.is_interrupted() {
            return None;
        }
        let is_known = |term| self.taken.contains(term) || ground.atoms.fact_of(term).is_some();
        let fresh = ground.manager.terms.outer_subterms(roots, is_known);
        for term in ground.encode((roots, &fresh), trail) {
            if !ground.manager.terms.work().afford(Phase::Building, 2) {
                return None;
            }
            let (theories, mut context) = ground.split();
            theories.register(&mut context, term);
            self.take(ground, term);
        }
        self.links.constrain_arguments(ground);
        let fact = |&root: &Term| ground.atoms.fact_of(root).expect("a root gets a fact");
        (!ground.is_interrupted()).then(|| roots.iter().map(fact).collect())
    }

    /// Notes what the new `term`, which is no connective, calls for.
    fn take(&mut self, ground: &mut Ground, term: Term) {
        let terms = &mut ground.manager.terms;
        if ground.atoms.fact_of(term).is_none() {
            self.taken.insert(term, ());
        }
        let defining = definition(terms, term).into_iter();
        self.due.extend(defining.map(|clause| (clause, Origin::Definition(term))));
        match (terms.op(term), terms.arguments(term)) {
            (Op::Le | Op::Ge, &[sum, _]) => self.links.constrain(ground, sum),
            (Op::Eq, &[a, _]) if terms.sort_of(a).is_numeric() => self.links.take(terms, term),
            (Op::Apply(function), _) if self.plan.expands(terms, term) => {
                self.applications.push(term);
                self.expand(ground, function, term);
            }
            (op, _) if terms.is_function(op) || op == Op::Select => self.applications.push(term),
            (_, &[a, b]) if terms.is_nonlinear(term) => {
                [a, b, term].into_iter().for_each(|it| self.links.constrain(ground, it));
            }
            (Op::Distinct, _) => {
                self.distincts.take(&mut ground.split().1, term, self.origins.are_kept());
            }
            _ => {}
        }
    }

    /// Ackermann's clauses between `application` and each earlier one of `function`.
    fn expand(&mut self, ground: &mut Ground, function: Function, application: Term) {
        let terms = &mut ground.manager.terms;
        let arguments = terms.arguments(application).to_vec();
        let facts = arguments.iter().filter_map(|&argument| ground.atoms.fact_of(argument));
        facts.for_each(|fact| ground.clauses.pin(fact.atom()));
        let earlier = self.expanded.entry(function).or_default();
        for &other in earlier.iter() {
            terms.work().spend(Phase::Building, 1 + 2 * arguments.len());
            let mut clause = vec![equal(terms, application, other)];
            for (place, &argument) in arguments.iter().enumerate() {
                let same = equal(terms, argument, terms.arguments(other)[place]);
                clause.push(not(terms, same));
            }
            if !clause.contains(&Term::TRUE) {
                self.due.push((clause, Origin::Ackermann([application, other])));
            }
        }
        earlier.push(application);
    }

    fn link(&mut self, ground: &mut Ground, equation: Term, trail: &mut impl TrailMut) {
        let [below, above] = sides_as_bounds(&mut ground.manager.terms, equation);
        let Some(facts) = self.facts_for(ground, &[equation, below, above], trail) else { return };
        let (it, below, above) = (facts[0], facts[1], facts[2]);
        ground.theories.link(it.atom(), [below, above]);
        for clause in [&[!it, below][..], &[!it, above], &[it, !below, !above]] {
            ground.clauses.define(trail, it.atom(), clause);
            self.origins.note(clause, Origin::Link(equation));
        }
        // A bound may have no leaf left, as when an even number is said to be odd.
        for place in 0..2 {
            let side = ground.manager.terms.arguments(equation)[place];
            self.links.constrain(ground, side);
        }
    }
}

/// Have the theories been told whether `formula` holds?
fn is_told(Ground { atoms, .. }: &Ground, formula: Term) -> bool {
    let has_value = |fact: Fact| atoms.holds(fact) || atoms.holds(!fact);
    atoms.fact_of(formula).is_some_and(|fact| atoms.is_relevant(fact.atom()) && has_value(fact))
}
