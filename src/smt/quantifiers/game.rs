//! Deciding a formula of linear arithmetic with quantifiers in it. Read [`Game::play`] first.
//!
//! Each `forall` has a *player*, a solver for its denied body in which an inner `forall` is just a
//! Boolean constant. The player picks a counterexample, and the players of the inner formulas that
//! this rests on then test it. Each comes back with a *lemma*: a conjunction over its formula's free
//! variables, under which that has a known value.
//!
//! | the player | its lemma is | under which its formula is |
//! |---|---|---|
//! | has a counterexample that withstood the tests | the shadow of that | false |
//! | has none, with the atoms over the free variables as they are | the unsat core of those atoms | true |
//!
//! There are finitely many of each, and none comes twice, so the game ends. A lemma holds in every
//! model, and is kept for the later rounds of one check. The next check must start with none.
//! A closed term outside arithmetic counts as a free variable.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::implicant::{Literal, Values, formula_of, implicant};
use super::projection::shadow;
use crate::scheme::Limits;
use crate::smt::cnf::as_conjuncts;
use crate::smt::plugin::{Subsolver, Subsolvers};
use crate::smt::rewrite::{TermManager, and};
use crate::smt::term::Phase;
use crate::smt::{Answer, Model, Op, Options, Passes, Sort, Term, Terms, Value};

/// Is `term` an operator of logic or of linear arithmetic, or a variable of those?
fn is_interpreted(terms: &Terms, term: Term) -> bool {
    let is_plain = |&it: &Term| terms.sort_of(it) == Sort::BOOL || terms.sort_of(it).is_numeric();
    match terms.op(term) {
        Op::True | Op::False | Op::Not | Op::And | Op::Forall | Op::Le | Op::Ge => true,
        Op::Number | Op::Add | Op::Sub | Op::ToReal | Op::ToInt => true,
        Op::Mul | Op::Div => !terms.is_nonlinear(term),
        Op::Eq | Op::Ite => terms.arguments(term).iter().all(is_plain),
        Op::Variable(_) => is_plain(&term),
        _ => false,
    }
}

/// Is no variable and no quantifier below an operator outside linear arithmetic? `all` are the core
/// terms of a body, arguments first.
pub(super) fn is_linear(terms: &Terms, all: &[Term]) -> bool {
    let mut quantified = FxHashSet::default();
    all.iter().all(|&term| {
        let has_quantifier = terms.op(term) == Op::Forall
            || terms.arguments(term).iter().any(|it| quantified.contains(it));
        quantified.extend(has_quantifier.then_some(term));
        is_interpreted(terms, term) || terms.is_closed(term) && !has_quantifier
    })
}

/// Does a player take `term` for a constant?
fn is_leaf(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Variable(_) | Op::Forall) || !is_interpreted(terms, term)
}

pub(super) enum Outcome {
    Holds,
    /// The body is false wherever the `claim` is, which has no quantifier; and so at this `point`.
    Fails {
        claim: Term,
        point: Values,
    },
    Unknown,
}

#[derive(Default)]
pub(super) struct Game {
    /// By `forall`.
    players: FxHashMap<Term, Player>,
    /// By `forall`: conjunctions, each with the value that it has there.
    lemmas: FxHashMap<Term, Vec<Literal>>,
    /// A measure of the work so far.
    pub(super) work: u64,
}

/// A formula that is being tested.
struct Turn {
    formula: Term,
    /// Values for its free variables.
    given: Values,
    /// The counterexample that its player has picked, which may have other values for those.
    point: Option<Values>,
}

impl Game {
    /// What the [linear](is_linear) and closed `formula` is in `model`. The players are asked at most
    /// `moves` times, each within `limits`.
    pub(super) fn play(
        &mut self,
        (manager, subsolvers): (&mut TermManager, &Subsolvers),
        (formula, model): (Term, &Model),
        (mut moves, limits): (u64, &Limits),
    ) -> Outcome {
        let new = |manager: &TermManager, formula| Player::new(manager, subsolvers, formula);
        let free = &self.players.entry(formula).or_insert_with(|| new(manager, formula)).free;
        let values = free.iter().zip(model.try_evaluate(&manager.terms, free));
        let Some(given) = values.map(|(&leaf, value)| Some((leaf, value?))).collect() else {
            return Outcome::Unknown;
        };
        let mut turns = vec![Turn { formula, given, point: None }];
        while let (is_first, Some(turn)) = (turns.len() == 1, turns.last_mut())
            && moves > 0
            && !manager.terms.work().is_exhausted()
        {
            let formula = turn.formula;
            let player = self.players.entry(formula).or_insert_with(|| new(manager, formula));
            let point = match turn.point.take() {
                Some(point) => point,
                None => {
                    moves -= 1;
                    self.work += 20 + player.images.len() as u64 / 4;
                    player.learn(&manager.terms, &self.lemmas);
                    let mut reply = player.pick_at(&manager.terms, &turn.given, limits);
                    if let (Reply::None(_), false) = (&reply, is_first) {
                        let known = self.lemmas.get(&formula).map_or(&[][..], Vec::as_slice);
                        reply = player.pick_near(&mut manager.terms, (&turn.given, known), limits);
                    }
                    match reply {
                        Reply::Point(point) => point,
                        Reply::None(_) if is_first => return Outcome::Holds,
                        Reply::None(core) => {
                            let lemma = (and(&mut manager.terms, core), true);
                            self.lemmas.entry(formula).or_default().push(lemma);
                            turns.pop();
                            continue;
                        }
                        Reply::Unknown => break,
                    }
                }
            };
            match player.grounds(manager, &point, &self.lemmas) {
                Grounds::Refuted => {}
                Grounds::Untested(inner) => {
                    turn.point = Some(point.clone());
                    turns.push(Turn { formula: inner, given: point, point: None });
                }
                Grounds::Literals(literals, _) if is_first => {
                    let terms = &mut manager.terms;
                    let parts = literals.into_iter().map(|it| formula_of(terms, it)).collect();
                    let all = and(terms, parts);
                    return Outcome::Fails { claim: formula_of(terms, (all, false)), point };
                }
                Grounds::Literals(literals, values) => {
                    let terms = &mut manager.terms;
                    let parts = shadow(terms, (&literals, &values), &player.variables);
                    self.lemmas.entry(formula).or_default().push((and(terms, parts), false));
                    turns.pop();
                }
            }
        }
        Outcome::Unknown
    }
}

enum Reply {
    Point(Values),
    /// There is no counterexample where these formulas hold.
    None(Vec<Term>),
    Unknown,
}

/// What a counterexample rests on.
enum Grounds {
    /// These, which have no quantifier.
    Literals(Vec<Literal>, Values),
    /// The value of this inner formula, of which no lemma tells.
    Untested(Term),
    /// A value that a lemma denies.
    Refuted,
}

struct Player {
    solver: Box<dyn Subsolver>,
    /// The solver's copy of each term.
    images: FxHashMap<Term, Term>,
    body: Term,
    variables: Vec<Term>,
    free: Vec<Term>,
    /// The formulas just inside, each with how many of its lemmas the solver has.
    inner: Vec<(Term, usize)>,
    /// The atoms that the solver has over the free variables alone.
    atoms: Vec<Term>,
    has_atom: FxHashSet<Term>,
}

impl Player {
    fn new(manager: &TermManager, subsolvers: &Subsolvers, formula: Term) -> Self {
        let (terms, body) = (&manager.terms, manager.parts(formula)[0]);
        let is_plain = |&x: &Term| terms.sort_of(x) == Sort::BOOL || terms.sort_of(x).is_numeric();
        let variables = terms.binder(formula).into_iter().flat_map(|it| it.0).copied();
        let foreign = manager.below(body).into_iter().filter(|&it| !is_interpreted(terms, it));
        let outer = terms.outer_subterms(&[body], |_| false).into_iter();
        let mut it = Self {
            solver: subsolvers.make(Options { passes: Passes::NONE, ..Options::default() }),
            images: FxHashMap::default(),
            body,
            variables: variables.filter(is_plain).collect(),
            free: terms.free_variables(formula).chain(foreign).filter(is_plain).collect(),
            inner: outer.filter(|&it| terms.op(it) == Op::Forall).map(|it| (it, 0)).collect(),
            atoms: Vec::new(),
            has_atom: FxHashSet::default(),
        };
        for leaf in it.leaves() {
            it.images.insert(leaf, it.solver.terms_mut().constant("x", terms.sort_of(leaf)));
        }
        it.require(terms, &[(body, false)]);
        it
    }

    fn leaves(&self) -> Vec<Term> {
        let inner = self.inner.iter().map(|it| &it.0);
        self.variables.iter().chain(&self.free).chain(inner).copied().collect()
    }

    /// The solver's copy of `literal`.
    fn copy(&mut self, terms: &Terms, (formula, holds): Literal) -> Term {
        let copies = self.solver.terms_mut();
        for term in terms.subterms(&[formula], |it| self.images.contains_key(&it)) {
            terms.work().spend(Phase::ModelInstances, 2);
            let parts = terms.arguments(term).iter().map(|it| self.images[it]).collect_vec();
            let image = match terms.numeral(term) {
                Some(number) => copies.number(number.clone(), terms.sort_of(term)),
                None => copies.make(terms.op(term), &parts),
            };
            self.images.insert(term, image);
        }
        formula_of(copies, (self.images[&formula], holds))
    }

    fn require(&mut self, terms: &Terms, clause: &[Literal]) {
        let formulas = clause.iter().map(|it| it.0).collect_vec();
        let all = terms.outer_subterms(&formulas, |_| false);
        let mut own = FxHashSet::default();
        for term in all {
            let (op, parts) = (terms.op(term), terms.arguments(term));
            let is_connective = parts.iter().any(|&it| terms.sort_of(it) == Sort::BOOL);
            if op == Op::Forall
                || self.variables.contains(&term)
                || parts.iter().any(|it| own.contains(it))
            {
                own.insert(term);
            } else if terms.sort_of(term) == Sort::BOOL
                && (is_leaf(terms, term) || !is_connective)
                && self.has_atom.insert(term)
            {
                self.atoms.push(term);
            }
        }
        let copies = clause.iter().map(|&it| self.copy(terms, it)).collect_vec();
        let clause = self.solver.terms_mut().make(Op::Or, &copies);
        self.solver.assert(clause).expect("linear arithmetic is supported");
    }

    /// Gives the solver the new `lemmas` on the inner formulas.
    fn learn(&mut self, terms: &Terms, lemmas: &FxHashMap<Term, Vec<Literal>>) {
        for place in 0..self.inner.len() {
            let (inner, known) = self.inner[place];
            for &(condition, holds) in lemmas.get(&inner).into_iter().flatten().skip(known) {
                self.require(terms, &[(condition, false), (inner, holds)]);
                self.inner[place].1 += 1;
            }
        }
    }

    /// The values of `formulas` and of the terms in them, where the leaves are as in `point`.
    fn values(&mut self, terms: &Terms, point: &Values, formulas: &[Term]) -> Values {
        formulas.iter().for_each(|&it| _ = self.copy(terms, (it, true)));
        let (copies, mut model) = (self.solver.terms(), Model::default());
        let mut all = terms.subterms(formulas, |it| is_leaf(terms, it));
        for (leaf, value) in self.leaves().into_iter().filter_map(|it| Some((it, point.get(&it)?)))
        {
            if let Op::Apply(constant) = copies.op(self.images[&leaf]) {
                model.set(constant, Vec::new(), value.clone());
                all.push(leaf);
            }
        }
        terms.work().spend(Phase::Evaluation, all.len());
        let images = all.iter().map(|it| self.images[it]).collect_vec();
        all.into_iter().zip(model.evaluate_all(copies, &images)).collect()
    }

    /// A counterexample under the copies `assumed`. The core, if there is none, is of copies too.
    fn pick(&mut self, assumed: &[Term], limits: &Limits) -> Reply {
        match (self.solver.check(assumed, limits), self.solver.model()) {
            (Ok(Answer::Sat), Some(model)) => {
                let leaves = self.leaves();
                let images = leaves.iter().map(|it| self.images[it]).collect_vec();
                let values = model.evaluate_all(self.solver.terms(), &images);
                Reply::Point(leaves.into_iter().zip(values).collect())
            }
            (Ok(Answer::Unsat), _) => {
                Reply::None(self.solver.failed_assumptions().unwrap_or(assumed).to_vec())
            }
            _ => Reply::Unknown,
        }
    }

    /// A counterexample in which the free variables are as `given`.
    fn pick_at(&mut self, terms: &Terms, given: &Values, limits: &Limits) -> Reply {
        let (copies, mut assumed) = (self.solver.terms_mut(), Vec::new());
        for leaf in &self.free {
            let image = self.images[leaf];
            match &given[leaf] {
                Value::Number(number) => {
                    let sides = [image, copies.number(number.clone(), terms.sort_of(*leaf))];
                    assumed.extend([Op::Le, Op::Ge].map(|op| copies.make(op, &sides)));
                }
                value => assumed.push(formula_of(copies, (image, value.is_true()))),
            }
        }
        self.pick(&assumed, limits)
    }

    /// A counterexample that none of the `known` lemmas covers, and in which the atoms over the free
    /// variables are as they are at `given`. There is none at `given` itself.
    fn pick_near(
        &mut self,
        terms: &mut Terms,
        (given, known): (&Values, &[Literal]),
        limits: &Limits,
    ) -> Reply {
        let shadows = known.iter().filter(|it| !it.1).map(|it| it.0).collect_vec();
        let values = self.values(terms, given, &[&shadows[..], &self.atoms].concat());
        let is_false = |it: &Term| !values[it].is_true();
        let borders =
            shadows.iter().filter_map(|&it| as_conjuncts(terms, it).into_iter().find(is_false));
        let literals = self.atoms.iter().copied().chain(borders).collect_vec();
        let literals = literals.into_iter().map(|it| (it, !is_false(&it))).collect_vec();
        let assumed = literals.iter().map(|&it| self.copy(terms, it)).collect_vec();
        match self.pick(&assumed, limits) {
            Reply::None(core) => {
                let core: FxHashSet<Term> = core.into_iter().collect();
                let blamed = literals.into_iter().zip(assumed).filter(|it| core.contains(&it.1));
                Reply::None(blamed.map(|it| formula_of(terms, it.0)).collect())
            }
            reply => reply,
        }
    }

    /// Why the body is false at `point`, given the `lemmas` on the inner formulas.
    fn grounds(
        &mut self,
        manager: &mut TermManager,
        point: &Values,
        lemmas: &FxHashMap<Term, Vec<Literal>>,
    ) -> Grounds {
        let mut values = self.values(&manager.terms, point, &[self.body]);
        let literals = implicant(manager, &[self.body], &self.variables, &mut values);
        let (inner, mut literals): (Vec<Literal>, Vec<Literal>) =
            literals.into_iter().partition(|it| manager.terms.op(it.0) == Op::Forall);
        let (mut conditions, mut untested) = (Vec::new(), None);
        for (formula, holds) in inner {
            let known = lemmas.get(&formula).map_or(&[][..], Vec::as_slice);
            let all = known.iter().map(|it| it.0).collect_vec();
            values.extend(self.values(&manager.terms, point, &all));
            match known.iter().find(|it| values[&it.0].is_true()) {
                Some(lemma) if lemma.1 == holds => conditions.push(lemma.0),
                Some(_) => return Grounds::Refuted,
                None => untested = untested.or(Some(formula)),
            }
        }
        if let Some(formula) = untested {
            return Grounds::Untested(formula);
        }
        literals.extend(implicant(manager, &conditions, &self.variables, &mut values));
        Grounds::Literals(literals, values)
    }
}
