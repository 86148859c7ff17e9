//! A small random search that drives one theory and checks all that it says against the oracle.

use super::certificates::is_certified;
use super::oracle::{Inequality, is_feasible};
use crate::scheme::Random;
use crate::smt::cnf::AtomTable;
use crate::smt::plugin::LemmaQueue;
use crate::smt::term::Linear;
use crate::smt::theories::arith::Arithmetic;
use crate::smt::{Conflict, Context, Op, Rational, Sort, Term, Terms};
use crate::theory::{Atom, Cause, Fact};

/// The integers are bounded by this in size, so that the oracle can try them all.
const RADIUS: i64 = 3;

/// The kind of problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    pub(super) integers: usize,
    pub(super) reals: usize,
    pub(super) is_difference: bool,
    /// Some constants are multiplied by this.
    pub(super) scale: i64,
}

/// How often each kind of claim was checked.
#[derive(Debug, Default)]
pub(super) struct Counts {
    pub(super) clashes: usize,
    pub(super) reasons: usize,
    pub(super) lemmas: usize,
    pub(super) splits: usize,
    pub(super) models: usize,
    /// The conflicts and lemmas whose certificate needed a split.
    pub(super) proofs_by_cases: usize,
}

/// An implied fact, with how many facts had been told.
struct Implication(Fact, Cause, usize);

pub(super) struct Driver<'a, T> {
    theory: T,
    kind: Kind,
    random: Random,
    counts: &'a mut Counts,
    terms: Terms,
    table: AtomTable,
    queue: LemmaQueue,
    leaves: Vec<Term>,
    /// The bound of each atom.
    atoms: Vec<Term>,
    told: Vec<Fact>,
    implications: Vec<Implication>,
    /// The lengths of `told` and `implications` when each level was opened.
    levels: Vec<(usize, usize)>,
}

impl<'a, T: Arithmetic> Driver<'a, T> {
    pub(super) fn run(mut theory: T, kind: Kind, seed: u64, counts: &'a mut Counts) {
        let mut terms = Terms::default();
        let sort = |index| if index < kind.integers { Sort::INT } else { Sort::REAL };
        let leaves: Vec<_> =
            (0..kind.integers + kind.reals).map(|index| terms.constant("x", sort(index))).collect();
        leaves.iter().for_each(|&leaf| theory.add_variable(&terms, leaf));
        let (table, queue, atoms, told, implications, levels) = Default::default();
        let random = Random::new(seed);
        let mut driver = Self {
            theory,
            kind,
            random,
            counts,
            terms,
            table,
            queue,
            leaves,
            atoms,
            told,
            implications,
            levels,
        };
        driver.queue.splits_noted = Some(Vec::new());
        driver.confine_integers();
        (0..40).for_each(|_| driver.step());
    }

    fn confine_integers(&mut self) {
        for index in 0..self.kind.integers {
            for sign in [1, -1] {
                let summands = vec![(self.leaves[index], sign.into())];
                let fact = self.at_most_zero(&Linear { summands, constant: (-RADIUS).into() });
                self.tell(vec![fact]).expect("the box is not empty");
            }
        }
    }

    fn step(&mut self) {
        let linear = self.random_linear();
        let result = match self.random.below(10) {
            0 => return self.pop(),
            1 | 2 => {
                self.at_most_zero(&linear);
                return;
            }
            3 | 4 => self.finish(),
            5 => {
                let sides =
                    [linear.scaled(&(-1).into()), linear].map(|side| self.at_most_zero(&side));
                self.decide(sides.into())
            }
            _ => {
                self.at_most_zero(&linear);
                let atom = Atom::new(self.random.below(self.atoms.len()));
                let value = self.random.below(2) == 0;
                self.decide(vec![atom.is(value)])
            }
        };
        if let Err(Conflict(facts)) = result {
            assert!(facts.iter().all(|fact| self.told.contains(fact)));
            assert!(!self.is_feasible(&facts), "the clash {facts:?} has a model");
            self.certify(&facts);
            self.counts.clashes += 1;
            self.pop();
        }
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.random.below((high - low + 1) as usize) as i64
    }

    fn random_linear(&mut self) -> Linear {
        let count = self.leaves.len();
        let first = self.random.below(count);
        let mut parts = vec![(self.leaves[first], Rational::ONE)];
        for index in (0..count).filter(|&index| index != first) {
            if !self.kind.is_difference && self.random.below(2) == 0 {
                parts[0].1 = self.between(1, 5).into();
                parts.push((self.leaves[index], self.between(-6, 6).into()));
            } else if self.kind.is_difference && parts.len() == 1 && self.random.below(3) == 0 {
                parts.push((self.leaves[index], (-1).into()));
            }
        }
        let mut constant = Rational::from(self.between(-4, 4));
        if self.kind.scale > 1 && self.random.below(8) == 0 {
            constant = &(&constant * &self.kind.scale.into()) / &self.between(1, 3).into();
        }
        Linear { constant, ..Linear::sum(&self.terms, parts) }
    }

    fn at_most_zero(&mut self, linear: &Linear) -> Fact {
        let term = linear.at_most_zero(&mut self.terms);
        self.fact_of(term)
    }

    /// The fact for a bound or a negated one, which is registered if it is new.
    fn fact_of(&mut self, term: Term) -> Fact {
        let is_bound = self.terms.op(term) != Op::Not;
        let bound = if is_bound { term } else { self.terms.arguments(term)[0] };
        let known = self.atoms.iter().position(|&known| known == bound);
        let atom = Atom::new(known.unwrap_or(self.atoms.len()));
        if known.is_none() {
            self.atoms.push(bound);
            let mut context = Context::new(&mut self.terms, &self.table, &mut self.queue);
            assert!(self.theory.register(&mut context, bound, atom));
        }
        atom.is(is_bound)
    }

    fn meaning(&self, fact: Fact) -> Inequality {
        self.meaning_of(self.atoms[fact.atom().index()], fact.value())
    }

    /// What it means for a bound or a negated one to have `value`.
    fn meaning_of(&self, bound: Term, value: bool) -> Inequality {
        if self.terms.op(bound) == Op::Not {
            return self.meaning_of(self.terms.arguments(bound)[0], !value);
        }
        let mut sides = self.terms.arguments(bound).to_vec();
        sides.rotate_left(usize::from(self.terms.op(bound) == Op::Ge));
        let Linear { summands, constant } = Linear::difference(&self.terms, sides[0], sides[1]);
        let coefficient = |leaf| summands.iter().find(|(x, _)| x == leaf).map(|(_, k)| k.clone());
        let coefficients = self.leaves.iter().map(|x| coefficient(x).unwrap_or_default()).collect();
        let weak = Inequality { coefficients, constant, is_strict: false };
        match (value, self.terms.sort_of(sides[0])) {
            (true, _) => weak,
            (false, Sort::INT) => {
                let constant = &Rational::ONE - &weak.constant;
                Inequality { constant, is_strict: false, ..weak.opposite() }
            }
            (false, _) => weak.opposite(),
        }
    }

    fn meanings(&self, facts: &[Fact]) -> Vec<Inequality> {
        facts.iter().map(|&fact| self.meaning(fact)).collect()
    }

    /// Refutes `facts` over the reals, or else in both cases of a split that was noted for them.
    /// The last may be the opposite of a lemma's conclusion.
    fn certify(&mut self, facts: &[Fact]) {
        let rows = self.meanings(facts);
        if is_certified(&rows, &self.leaves) {
            return;
        }
        let refutes = |split: Term, value: bool| {
            assert!(split != Term::TRUE && split != Term::FALSE);
            let case = self.meaning_of(split, value);
            assert!(case.coefficients[self.kind.integers..].iter().all(Rational::is_zero));
            is_certified(&[&rows[..], &[case]].concat(), &self.leaves)
        };
        let noted = self.queue.splits_noted.iter().flatten().rev();
        let mut own =
            noted.filter(|(noted, _)| noted == facts || *noted == facts[..facts.len() - 1]);
        assert!(own.any(|&(_, s)| refutes(s, true) && refutes(s, false)), "no proof for {rows:?}");
        self.counts.proofs_by_cases += 1;
    }

    /// The box is twice as wide as the facts allow, so that a claim which needs them must name
    /// them.
    fn is_feasible(&self, facts: &[Fact]) -> bool {
        is_feasible(self.meanings(facts), self.kind.integers, 2 * RADIUS)
    }

    fn decide(&mut self, facts: Vec<Fact>) -> Result<(), Conflict> {
        self.levels.push((self.told.len(), self.implications.len()));
        self.theory.push();
        self.tell(facts)
    }

    /// Tells the open ones of `facts`, and all that the theory then implies.
    fn tell(&mut self, mut facts: Vec<Fact>) -> Result<(), Conflict> {
        while !facts.is_empty() {
            for fact in facts.drain(..) {
                if !self.table.holds(fact) && !self.table.holds(!fact) {
                    self.table.set(fact, true);
                    self.told.push(fact);
                    self.theory.assert(
                        &mut Context::new(&mut self.terms, &self.table, &mut self.queue),
                        fact,
                    )?;
                }
            }
            self.theory.propagate(&mut Context::new(
                &mut self.terms,
                &self.table,
                &mut self.queue,
            ))?;
            for (fact, cause) in std::mem::take(&mut self.queue.implied) {
                self.implications.push(Implication(fact, cause, self.told.len()));
                if self.table.holds(!fact) {
                    return Err(Conflict(self.refutation(fact, cause)));
                }
                facts.push(fact);
            }
        }
        Ok(())
    }

    /// The opposite of an implied fact, and after it the reason.
    fn refutation(&mut self, fact: Fact, cause: Cause) -> Vec<Fact> {
        let mut facts = Vec::new();
        self.theory.explain(fact, cause, &mut facts);
        facts.insert(0, !fact);
        facts
    }

    /// Closes some levels. Their reasons are asked for as late as they can be.
    fn pop(&mut self) {
        if self.levels.is_empty() {
            return;
        }
        let count = 1 + self.random.below(self.levels.len().min(4));
        let (told, implications) = self.levels.split_off(self.levels.len() - count)[0];
        for Implication(fact, cause, earlier) in self.implications.split_off(implications) {
            let facts = self.refutation(fact, cause);
            assert!(facts[1..].iter().all(|fact| self.told[..earlier].contains(fact)));
            assert!(!self.is_feasible(&facts), "{:?} do not imply {fact}", &facts[1..]);
            assert!(is_certified(&self.meanings(&facts), &self.leaves));
            self.counts.reasons += 1;
        }
        self.told.drain(told..).for_each(|fact| self.table.set(fact, false));
        self.queue.implied.clear();
        self.theory.pop(count);
    }

    /// Follows the final checks down one branch, to a model or a conflict.
    fn finish(&mut self) -> Result<(), Conflict> {
        loop {
            self.theory.final_check(&mut Context::new(
                &mut self.terms,
                &self.table,
                &mut self.queue,
            ))?;
            if !self.queue.has_requests() {
                self.check_model();
                return Ok(());
            }
            let mut facts = Vec::new();
            for lemma in std::mem::take(&mut self.queue.lemmas) {
                assert!(lemma.premises.iter().all(|fact| self.told.contains(fact)));
                self.counts.lemmas += 1;
                let [conclusion] = lemma.conclusions[..] else {
                    panic!("a lemma has one conclusion")
                };
                if conclusion == Term::FALSE {
                    return Err(Conflict(lemma.premises));
                }
                let fact = self.fact_of(conclusion);
                let refutation = [&lemma.premises[..], &[!fact]].concat();
                if self.table.holds(!fact) {
                    return Err(Conflict(refutation));
                }
                assert!(!self.is_feasible(&refutation), "{lemma:?} is not valid");
                self.certify(&refutation);
                facts.push(fact);
            }
            for split in std::mem::take(&mut self.queue.splits) {
                self.counts.splits += 1;
                let fact = self.fact_of(split);
                facts.push(if self.random.below(2) == 0 { fact } else { !fact });
            }
            let is_open = |&fact: &Fact| !self.table.holds(fact) && !self.table.holds(!fact);
            assert!(facts.iter().all(is_open), "each request excludes the values");
            self.decide(facts)?;
        }
    }

    fn check_model(&mut self) {
        let (leaves, point): (Vec<_>, Vec<_>) = self.theory.model().into_iter().unzip();
        assert_eq!(leaves, self.leaves);
        assert!(point[..self.kind.integers].iter().all(Rational::is_integer));
        for &fact in &self.told {
            assert!(self.meaning(fact).holds_at(&point), "{point:?} breaks {fact}");
            assert_eq!(self.theory.phase(fact.atom()), Some(fact.value()));
        }
        self.counts.models += 1;
    }
}
