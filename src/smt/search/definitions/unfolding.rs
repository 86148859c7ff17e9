//! Unfolding the recursive calls that a model needs. Read `Unfolder::unfold` first.
//!
//! To unfold a call is to add that it equals its body. A call in that body is needed in its turn
//! where its guard holds. A search that assumes a [depth bound](Terms::depth_bound) unfolds no
//! deeper than that, and rules out the facts that would lead deeper. So it cannot lose itself in a
//! branch that never ends, and the solver raises the bound when it is to blame for a refutation.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lemmas;
use super::needed::{self, Reason, Reasons};
use crate::smt::rewrite::{GuardedCall, TermManager, guarded_calls, not};
use crate::smt::search::ground::Ground;
use crate::smt::term::{Phase, TermMap};
use crate::smt::{Instantiation, Model, Op, Term, Terms, UnknownReason};
use crate::theory::Fact;

/// The steps that the evaluator gets for a call in a candidate model, and for each term unfolded.
const PATIENCE: [u64; 2] = [1 << 12, 16];
/// The rounds of unfolding in a check, for each unit of the depth limit.
const ROUNDS: u32 = 10;

#[derive(Debug)]
pub(super) struct Unfolder {
    options: Instantiation,
    /// For each term of the formulas that were given, whether it has a call outside any binder.
    has_call: TermMap<bool>,
    /// By core call, the core calls that it makes.
    unfolded: FxHashMap<Term, Vec<GuardedCall>>,
    /// The calls that some unfolded call makes.
    inner: FxHashSet<Term>,
    /// How many terms unfolding has made; `None` once a call has taken long to evaluate.
    size: Option<u64>,
    /// Evaluating a call has come to no end, so no other is tried.
    has_diverged: bool,
    /// The constant that is assumed, and its depth.
    bound: Option<(Term, u32)>,
    /// In this check.
    rounds: u32,
    calls: u32,
    /// Those that the quantifiers have had under this bound, at models that went too deep.
    turns: u32,
}

impl Unfolder {
    pub(super) fn new(options: Instantiation) -> Self {
        let (has_call, unfolded, inner) = Default::default();
        Self {
            options,
            has_call,
            unfolded,
            inner,
            size: Some(0),
            has_diverged: false,
            bound: None,
            rounds: 0,
            calls: 0,
            turns: 0,
        }
    }

    /// Takes in a core `formula` that is asserted or assumed.
    pub(super) fn note(&mut self, terms: &Terms, formula: Term) {
        for term in terms.outer_subterms(&[formula], |it| self.has_call.contains(it)) {
            let is_below = !terms.op(term).is_binder()
                && terms.arguments(term).iter().any(|&it| self.has_call[it]);
            self.has_call.insert(term, is_below || matches!(terms.op(term), Op::Recursive(_)));
        }
    }

    /// A search under a greater bound than the last goes on with the same check.
    pub(super) fn start_check(&mut self, terms: &Terms, assumed: &[Term]) {
        assumed.iter().for_each(|&it| self.note(terms, it));
        let bound = assumed.iter().find_map(|&it| Some((it, terms.bounded_depth(it)?)));
        if bound.zip(self.bound).is_none_or(|(new, old)| new.1 <= old.1) {
            (self.rounds, self.calls, self.has_diverged) = (0, 0, false);
        }
        (self.bound, self.turns) = (bound, 0);
    }

    pub(super) fn count(&self) -> u64 {
        self.unfolded.len() as u64
    }

    /// Enough steps to evaluate any call that has been unfolded to its end.
    pub(super) fn patience(&self) -> Option<u64> {
        self.size.map(|size| PATIENCE[0] + PATIENCE[1] * size)
    }

    /// Unfolds the calls that `roots` need. A new call is followed on at once if `model` makes its
    /// guard true. Returns, for each call that lies too deep, the facts that lead to it.
    pub(super) fn unfold(
        &mut self,
        ground: &mut Ground,
        (roots, applications): (&[Term], &[Term]),
        model: &Model,
        lemmas: &mut Lemmas,
    ) -> Vec<Vec<Fact>> {
        let (mut reasons, mut seen, mut too_deep) =
            (Reasons::default(), FxHashSet::default(), Vec::new());
        let outermost = self.outermost(ground, (roots, applications), &mut reasons).into_iter();
        let mut pending: VecDeque<_> = outermost.map(|(call, reason)| (call, reason, 0)).collect();
        let deepest = self.bound.map_or(self.options.depth_limit, |bound| bound.1);
        while let Some((call, reason, depth)) = pending.pop_front() {
            if !seen.insert(call) || !ground.manager.terms.work().afford(Phase::Definitions, 4) {
                continue;
            }
            let mut made = self.calls_made(ground, call);
            if !self.unfolded.contains_key(&call) {
                if depth > deepest {
                    too_deep.push(reason);
                } else if self.has_room(lemmas) {
                    made = self.unfold_one(ground, (call, model), lemmas);
                }
            }
            let deeper = |(call, fact)| (call, reasons.with(reason, fact), depth + 1);
            pending.extend(made.into_iter().map(deeper));
        }
        if !lemmas.due.is_empty() || ground.queue.has_requests() {
            self.rounds += 1;
            return Vec::new();
        }
        too_deep.into_iter().map(|reason| reasons.facts(reason).collect()).collect()
    }

    /// The calls that `roots` need, and those of the search's `applications` that lemmas have brought.
    fn outermost(
        &self,
        ground: &Ground,
        (roots, applications): (&[Term], &[Term]),
        reasons: &mut Reasons,
    ) -> Vec<(Term, Reason)> {
        let terms = &ground.manager.terms;
        let mut calls = needed::calls((terms, &ground.atoms), roots, &self.has_call, reasons);
        let is_brought = |&it: &Term| {
            matches!(terms.op(it), Op::Recursive(_))
                && !self.has_call.contains(it)
                && !self.inner.contains(&it)
        };
        calls.extend(applications.iter().copied().filter(is_brought).map(|call| (call, None)));
        calls
    }

    /// The calls whose guards hold in the body of `call`, each with the fact that says so.
    fn calls_made(&self, ground: &Ground, call: Term) -> Vec<(Term, Option<Fact>)> {
        let made = |it: &GuardedCall| match it.guard {
            Term::TRUE => Some((it.call, None)),
            guard => {
                let (holds, fact) = needed::value(&ground.manager.terms, &ground.atoms, guard)?;
                holds.then_some((it.call, Some(fact)))
            }
        };
        self.unfolded.get(&call).into_iter().flatten().filter_map(made).collect()
    }

    fn has_room(&self, lemmas: &mut Lemmas) -> bool {
        if self.calls >= self.options.instance_limit {
            lemmas.reached = Some(UnknownReason::InstanceLimit);
        } else if self.rounds / ROUNDS >= self.options.depth_limit {
            lemmas.reached = Some(UnknownReason::DepthLimit);
        } else {
            return true;
        }
        false
    }

    /// Returns the new calls that `model` makes `call` need.
    fn unfold_one(
        &mut self,
        ground: &mut Ground,
        (call, model): (Term, &Model),
        lemmas: &mut Lemmas,
    ) -> Vec<(Term, Option<Fact>)> {
        let (manager, mut likely) = (&mut ground.manager, Vec::new());
        let before = manager.terms.count();
        let written = self.equate(manager, call, lemmas);
        self.calls += 1;
        self.size = self.size.map(|size| size + (manager.terms.count() - before) as u64);
        let known = self.unfolded.entry(call).or_default();
        for GuardedCall { guard, call } in written {
            if !manager.terms.is_closed(call) {
                continue;
            }
            let cores = lemmas.lower(manager, guard).zip(lemmas.lower(manager, call));
            let Some((guard, call)) = cores else { continue };
            self.inner.insert(call);
            if guard == Term::FALSE {
                continue;
            }
            known.push(GuardedCall { guard, call });
            if guard != Term::TRUE {
                // The case that needs no further call is tried first.
                ground.queue.splits.push(not(&mut manager.terms, guard));
            }
            if model.satisfies(&manager.terms, &[guard]) == Some(true) {
                likely.push((call, None));
            }
        }
        likely
    }

    /// Adds that `call` equals its value, or else its body. Returns the calls in that.
    fn equate(
        &mut self,
        manager: &mut TermManager,
        call: Term,
        lemmas: &mut Lemmas,
    ) -> Vec<GuardedCall> {
        let terms = &mut manager.terms;
        let Some(body) = self.value(terms, call).or_else(|| terms.unfolded(call, None)) else {
            return Vec::new();
        };
        let equation = terms.make(Op::Eq, &[call, body]);
        let Some(core) = lemmas.lower(manager, equation) else { return Vec::new() };
        lemmas.due.push(core);
        guarded_calls(&mut manager.terms, body)
    }

    /// The value of `call` as a term, if it has the same in every model, and evaluating it ends.
    fn value(&mut self, terms: &mut Terms, call: Term) -> Option<Term> {
        let is_fixed = |all: Vec<Term>| all.into_iter().all(|it| is_interpreted(terms, it));
        if self.has_diverged
            || !is_fixed(terms.subterms(&[call], |_| false))
            || !is_fixed(terms.reachable(&[call]))
        {
            return None;
        }
        let mut model = Model::abstaining();
        model.set_patience(Some(PATIENCE[0]));
        let value = model.try_evaluate(terms, &[call]).pop()?.or_else(|| {
            let value = Model::abstaining().try_evaluate(terms, &[call]).pop()?;
            self.has_diverged = value.is_none();
            self.size = self.size.filter(|_| value.is_none());
            value
        });
        terms.literal(&value?, terms.sort_of(call))
    }

    /// Is it the quantifiers' turn, at a model that needs calls beyond the bound? They may refute
    /// it at any depth.
    pub(super) fn lets_quantifiers_go_first(&mut self) -> bool {
        self.turns += 1;
        self.bound.is_none_or(|(_, depth)| self.turns <= 2 * depth)
    }

    /// Has the bound rule out each of these sets of facts. `false` if that gives the search nothing.
    pub(super) fn rule_out(
        &mut self,
        ground: &mut Ground,
        too_deep: Vec<Vec<Fact>>,
        lemmas: &mut Lemmas,
    ) -> bool {
        if too_deep.is_empty() || !self.has_room(lemmas) {
            return false;
        }
        let Some(bound) = self.bound.and_then(|(bound, _)| ground.atoms.fact_of(bound)) else {
            lemmas.reached = Some(UnknownReason::DepthLimit);
            return false;
        };
        self.rounds += 1;
        for facts in too_deep {
            ground.split().1.add_lemma(&[&facts[..], &[bound]].concat(), &[]);
        }
        true
    }
}

/// Does the operator of `term` mean the same in every model, wherever its theory says?
fn is_interpreted(terms: &Terms, term: Term) -> bool {
    let is_divisor = |&it: &Term| terms.numeral(it).is_some_and(|it| !it.is_zero());
    match terms.op(term) {
        Op::Divide | Op::Div | Op::Mod => terms.arguments(term)[1..].iter().all(is_divisor),
        Op::ConstantArray(_) | Op::Comprehension(_) => {
            terms.count_of(terms.index_sort(term)).is_some()
        }
        op => !op.is_binder() && !matches!(op, Op::Apply(_)),
    }
}
