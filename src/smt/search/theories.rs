//! The theory solvers side by side: who owns each atom, and what each has been told.
//!
//! A fact is normally told on the level of the trail that it is on. One that becomes a theory's
//! business only later is told then, and again each time that backtracking undoes the telling and
//! leaves the fact.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::smt::analysis::{Features, Plan};
use crate::smt::cnf::AtomTable;
use crate::smt::term::{Phase, TheoryId};
use crate::smt::theories::Equality;
use crate::smt::theories::arith::{Arithmetic, Difference, Simplex};
use crate::smt::{
    Blasting, Candidate, Conflict, Context, Encoder, Op, Sort, Term, Terms, Theory, Value,
};
use crate::theory::{Atom, Cause, Fact};

/// The top four bits of a cause are the place of the theory whose it is. The theories from place `LAST`
/// on all have `LAST` there, and an index into `late_causes` in the other bits.
const CAUSE_BITS: u32 = 28;
const LAST: usize = 15;

/// How many theories can be added to a solver.
pub(in crate::smt) const MOST_ADDED: usize = 14;

/// A set of theories, as bits: two of the core, up to 14 plug-ins, and those that were added.
type Set = u32;

/// A theory that takes part in the search, with its plug-in if it has one.
pub(in crate::smt) type Lazy = (Option<TheoryId>, Box<dyn Theory>);

/// The solvers that a search has besides those of the core.
#[derive(Default)]
pub(in crate::smt) struct Solvers {
    pub(in crate::smt) lazy: Vec<Lazy>,
    /// By theory; `None` for one that is not encoded.
    pub(in crate::smt) encoders: Vec<Option<Box<dyn Encoder>>>,
    pub(in crate::smt) blasting: Blasting,
    pub(in crate::smt) all_paths: bool,
    pub(in crate::smt) lazy_arrays: bool,
}

pub(super) struct Theories {
    pub(super) equality: Equality,
    pub(super) arithmetic: Box<dyn Arithmetic>,
    others: Vec<Lazy>,
    /// The equations that are told as merges, each with its owner and its sides.
    equations: FxHashMap<Atom, (usize, [Term; 2])>,
    /// By atom: for an equation between numbers, the two bounds that together say the same.
    links: Vec<Option<[Fact; 2]>>,
    /// By atom.
    owners: Vec<Set>,
    told: Vec<Set>,
    /// Each telling, with who heard it.
    tellings: Vec<(Fact, Set)>,
    /// The causes that have no room for their theory's place, each with that.
    late_causes: Vec<(usize, Cause)>,
    /// The lengths of those two when each level was opened.
    levels: Vec<[usize; 2]>,
    /// Facts that may be on the trail and untold.
    overdue: Vec<Fact>,
}

impl Theories {
    pub(super) fn new(
        features: Features,
        plan: Plan,
        others: Vec<Lazy>,
        all_paths: bool,
        lazy_arrays: bool,
    ) -> Self {
        let arithmetic: Box<dyn Arithmetic> = if features.is_difference() {
            Box::new(Difference::new(all_paths.then_some(Difference::DENSE_DEGREE)))
        } else {
            Box::new(Simplex::default())
        };
        let (equations, owners, told, tellings, late_causes, levels, overdue) = Default::default();
        let equality = Equality::new(plan, features, lazy_arrays);
        Self {
            equality,
            arithmetic,
            others,
            equations,
            links: Vec::new(),
            owners,
            told,
            tellings,
            late_causes,
            levels,
            overdue,
        }
    }

    fn count(&self) -> usize {
        2 + self.others.len()
    }

    #[inline]
    fn get(&mut self, index: usize) -> &mut dyn Theory {
        match index {
            0 => &mut self.equality,
            1 => &mut *self.arithmetic,
            _ => &mut *self.others[index - 2].1,
        }
    }

    /// Makes a call on one theory, and signs what it implies or asks to watch.
    #[inline]
    fn call<R>(
        &mut self,
        index: usize,
        context: &mut Context<'_>,
        call: impl FnOnce(&mut dyn Theory, &mut Context<'_>) -> R,
    ) -> R {
        let (implied, watched) = (context.queue.implied.len(), context.queue.watched.len());
        let result = match index.checked_sub(2) {
            Some(other) => call(&mut *self.others[other].1, &mut context.seeing(&self.equality)),
            None => call(self.get(index), context),
        };
        for (_, cause) in &mut context.queue.implied[implied..] {
            if index >= LAST {
                self.late_causes.push((index, *cause));
                cause.0 = self.late_causes.len() as u32 - 1;
            }
            cause.0 |= (index.min(LAST) as u32) << CAUSE_BITS;
        }
        context.queue.watched[watched..].iter().for_each(|&atom| self.claim(index, atom));
        result
    }

    fn claim(&mut self, index: usize, atom: Atom) {
        let atoms = self.owners.len().max(atom.index() + 1);
        self.owners.resize(atoms, 0);
        self.told.resize(atoms, 0);
        self.owners[atom.index()] |= 1 << index;
    }

    /// Offers a new term, which is no connective, to each theory.
    pub(super) fn register(&mut self, context: &mut Context<'_>, term: Term) {
        let terms = &*context.terms;
        let is_atom = terms.sort_of(term) == Sort::BOOL;
        if is_atom && terms.encoder_of(term).is_some() {
            return self.register_encoded(context, term);
        }
        let atom = context.fact_of(term).filter(|_| is_atom).map(Fact::atom);
        let equation = self.as_equation(terms, term);
        for index in 0..self.count() {
            match atom {
                Some(atom) if equation.is_some_and(|(owner, _)| owner == index) => {
                    self.equations.extend(equation.map(|equation| (atom, equation)));
                    self.claim(index, atom);
                }
                Some(atom)
                    if self.call(index, context, |theory, context| {
                        theory.register(context, term, atom)
                    }) =>
                {
                    self.claim(index, atom);
                }
                Some(_) => {}
                None => {
                    self.call(index, context, |theory, context| theory.register_term(context, term))
                }
            }
        }
    }

    /// If `term` is an equation between a plug-in's terms: the place of its theory, and the sides.
    fn as_equation(&self, terms: &Terms, term: Term) -> Option<(usize, [Term; 2])> {
        let (Op::Eq, &[a, b]) = (terms.op(term), terms.arguments(term)) else { return None };
        let theory = terms.theory_of_sort(terms.sort_of(a))?;
        Some((2 + self.others.iter().position(|other| other.0 == Some(theory))?, [a, b]))
    }

    /// Offers an encoder's atom to the congruence closure alone. Several terms may have that atom.
    pub(super) fn register_encoded(&mut self, context: &mut Context<'_>, term: Term) {
        if let Some(fact) = context.fact_of(term)
            && self.equality.adopt(context, term)
        {
            self.claim(0, fact.atom());
        }
    }

    pub(super) fn has_others(&self) -> bool {
        !self.others.is_empty()
    }

    /// Has none of them an atom, or a term that could bring one?
    pub(super) fn are_idle(&self) -> bool {
        self.owners.is_empty() && self.others.is_empty() && self.equality.terms().len() == 2
    }

    /// Notes that `equation` holds exactly if both `bounds` do.
    pub(super) fn link(&mut self, equation: Atom, bounds: [Fact; 2]) {
        self.links.resize(self.links.len().max(equation.index() + 1), None);
        self.links[equation.index()] = Some(bounds);
    }

    /// The value that arithmetic would have for `atom`, a bound or an equation.
    #[inline]
    pub(super) fn phase(&self, atom: Atom) -> Option<bool> {
        let holds = |fact: Fact| {
            let owners = self.owners.get(fact.atom().index())?;
            (owners & 1 << 1 != 0)
                .then(|| self.arithmetic.phase(fact.atom()))?
                .map(|it| it == fact.value())
        };
        match self.links.get(atom.index()) {
            Some(&Some([below, above])) => Some(holds(below)? && holds(above)?),
            _ => holds(atom.is(true)),
        }
    }

    /// Notes that `atom` may have a value that its owners have not been told.
    pub(super) fn remind(&mut self, atom: Atom) {
        self.overdue.extend([atom.is(true), atom.is(false)]);
    }

    /// Tells `fact` to those of its owners that do not know it.
    #[inline]
    pub(super) fn tell(&mut self, context: &mut Context<'_>, fact: Fact) -> Result<(), Conflict> {
        let atom = fact.atom().index();
        let mut hearers = self.owners.get(atom).map_or(0, |owners| owners & !self.told[atom]);
        if hearers != 0 {
            self.told[atom] |= hearers;
            self.tellings.push((fact, hearers));
        }
        while hearers != 0 {
            let index = hearers.trailing_zeros() as usize;
            hearers &= hearers - 1;
            let equation = if index < 2 { None } else { self.equations.get(&fact.atom()) };
            let sides = equation.filter(|equation| equation.0 == index).map(|equation| equation.1);
            self.call(index, context, |theory, context| match sides {
                None => theory.assert(context, fact),
                Some(sides) if fact.value() => theory.merge(context, sides, fact),
                Some(sides) => theory.separate(context, sides, fact),
            })?;
        }
        Ok(())
    }

    pub(super) fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        while let Some(fact) = self.overdue.pop() {
            if !context.work().afford(Phase::Combination, 1) {
                return Ok(());
            }
            if context.holds(fact) {
                self.tell(context, fact)?;
            }
        }
        (0..self.count()).try_for_each(|index| {
            self.call(index, context, |theory, context| theory.propagate(context))
        })
    }

    /// Stops at the first theory that wants something, since the others would check in vain.
    pub(super) fn final_check(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        for index in 0..self.count() {
            if !context.queue.has_requests() && !context.work().is_exhausted() {
                self.call(index, context, |theory, context| theory.final_check(context))?;
            }
        }
        Ok(())
    }

    /// After a final check that passed: the values that the plug-ins have for their terms.
    pub(super) fn values(&mut self, terms: &Terms) -> Vec<(Term, Value)> {
        let mut values = Vec::new();
        for (plugin, theory) in self.others.iter_mut().filter(|other| other.0.is_some()) {
            let is_own = |it: &(Term, Value)| terms.theory_of_sort(terms.sort_of(it.0)) == *plugin;
            values.extend(theory.values(terms).into_iter().filter(is_own));
        }
        values
    }

    /// Stops at the first theory that wants something.
    pub(super) fn check_model(&mut self, context: &mut Context<'_>, candidate: &Candidate<'_>) {
        for index in 2..self.count() {
            if !context.queue.has_requests() {
                self.call(index, context, |theory, context| theory.check_model(context, candidate));
            }
        }
    }

    pub(super) fn explain(&mut self, fact: Fact, Cause(cause): Cause, reason: &mut Vec<Fact>) {
        let (index, cause) = match ((cause >> CAUSE_BITS) as usize, cause & ((1 << CAUSE_BITS) - 1))
        {
            (LAST, place) => self.late_causes[place as usize],
            (index, cause) => (index, Cause(cause)),
        };
        self.get(index).explain(fact, cause, reason);
    }

    pub(super) fn push(&mut self) {
        self.levels.push([self.tellings.len(), self.late_causes.len()]);
        (0..self.count()).for_each(|index| self.get(index).push());
    }

    /// `atoms` has been cut back already.
    pub(super) fn pop(&mut self, levels: usize, atoms: &AtomTable) {
        let Some([kept, causes]) = self.levels.drain(self.levels.len() - levels..).next() else {
            return;
        };
        self.late_causes.truncate(causes);
        (0..self.count()).for_each(|index| self.get(index).pop(levels));
        for (fact, hearers) in self.tellings.drain(kept..) {
            self.told[fact.atom().index()] &= !hearers;
            if atoms.holds(fact) {
                self.overdue.push(fact);
            }
        }
    }
}

impl fmt::Debug for Theories {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Theories").field("count", &self.count()).finish_non_exhaustive()
    }
}
