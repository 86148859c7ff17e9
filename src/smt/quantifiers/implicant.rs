//! The literals on which the value of a formula rests, at one point.
//!
//! Wherever they all hold, the formula has the value that it has at the point. So they describe a
//! whole set of counterexamples, which is a conjunction and so is easy to solve. In a literal that
//! depends on the variables, each `ite` has become the branch that it takes, and each read of a
//! store the element that it finds. The tests and the comparisons of indices are literals too.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::rewrite::{TermManager, equal, not};
use crate::smt::term::Phase;
use crate::smt::{Op, Sort, Term, Terms, Value};

/// Some terms, with their values at the point.
pub(super) type Values = FxHashMap<Term, Value>;

/// An atom with its value. A formula that has none of the variables counts as an atom, and so does a
/// quantified one.
pub(super) type Literal = (Term, bool);

/// The literals that give each of the core `formulas` its value, whatever the `variables` are. Of a
/// formula that has no value, it is those of all its parts. New terms are added to `values`.
pub(super) fn implicant(
    manager: &mut TermManager,
    formulas: &[Term],
    variables: &[Term],
    values: &mut Values,
) -> Vec<Literal> {
    let (terms, mut quantified) = (&manager.terms, FxHashSet::default());
    for term in terms.outer_subterms(formulas, |_| false) {
        if terms.op(term) == Op::Forall
            || terms.arguments(term).iter().any(|it| quantified.contains(it))
        {
            quantified.insert(term);
        }
    }
    let (pending, reduced) = (formulas.to_vec(), FxHashMap::default());
    Walk { manager, variables, values, quantified, pending, reduced }.literals()
}

/// `literal` as a formula.
pub(super) fn formula_of(terms: &mut Terms, (atom, holds): Literal) -> Term {
    if holds { atom } else { not(terms, atom) }
}

struct Walk<'a> {
    manager: &'a mut TermManager,
    variables: &'a [Term],
    values: &'a mut Values,
    /// The terms that have a quantifier.
    quantified: FxHashSet<Term>,
    /// The formulas whose values are still to be accounted for.
    pending: Vec<Term>,
    reduced: FxHashMap<Term, Term>,
}

impl Walk<'_> {
    fn varies(&self, term: Term) -> bool {
        let terms = &self.manager.terms;
        self.quantified.contains(&term)
            || !terms.is_closed(term) && self.variables.iter().any(|&x| terms.is_free_in(x, term))
    }

    fn truth(&self, formula: Term) -> Option<bool> {
        self.values.get(&formula).map(Value::is_true)
    }

    fn literals(mut self) -> Vec<Literal> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(formula) = self.pending.pop() {
            let (terms, parts) = (&self.manager.terms, self.manager.parts(formula));
            if !seen.insert(formula) || !terms.work().afford(Phase::ModelInstances, parts.len()) {
                continue;
            }
            let is_formula = |&part: &Term| terms.sort_of(part) == Sort::BOOL;
            match (terms.op(formula), self.truth(formula)) {
                (Op::Not, _) => self.pending.push(parts[0]),
                (_, holds) if !self.varies(formula) => found.extend(holds.map(|it| (formula, it))),
                (Op::Forall, Some(holds)) => found.push((formula, holds)),
                (Op::And, Some(false)) => {
                    let cost = |it: &&Term| (self.quantified.contains(it), self.varies(**it));
                    let false_parts = parts.iter().filter(|&&it| self.truth(it) == Some(false));
                    self.pending.extend(false_parts.min_by_key(cost));
                }
                (Op::Ite, _) if let Some(test) = self.truth(parts[0]) => {
                    self.pending.extend([parts[0], parts[if test { 1 } else { 2 }]]);
                }
                (Op::And | Op::Ite | Op::Eq | Op::Forall, _) if parts.iter().all(is_formula) => {
                    self.pending.extend(parts.iter().rev());
                }
                (_, Some(holds)) => match self.reduce(formula) {
                    atom if atom == formula => found.push((atom, holds)),
                    other => self.pending.push(other),
                },
                (_, None) => {}
            }
        }
        found
    }

    /// A term with no choice in it, that equals `root` where the formulas that this adds to
    /// `pending` keep their values.
    fn reduce(&mut self, root: Term) -> Term {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            let (terms, all) = (&self.manager.terms, self.manager.terms.arguments(term));
            let op = terms.op(term);
            if self.reduced.contains_key(&term) {
                stack.pop();
                continue;
            }
            let test = (op == Op::Ite).then(|| self.truth(all[0])).flatten();
            let parts = test.map_or(all.to_vec(), |it| vec![all[0], all[if it { 1 } else { 2 }]]);
            let is_open = |&it: &Term| {
                terms.sort_of(it) != Sort::BOOL && !terms.op(it).is_binder() && self.varies(it)
            };
            let (open, fixed): (Vec<Term>, Vec<Term>) = parts.iter().partition(|it| is_open(it));
            let waiting = stack.len();
            stack.extend(open.into_iter().filter(|it| !self.reduced.contains_key(it)));
            if stack.len() > waiting {
                continue;
            }
            self.pending.extend(fixed.into_iter().filter(|&it| terms.sort_of(it) == Sort::BOOL));
            let parts = parts.iter().map(|it| *self.reduced.get(it).unwrap_or(it)).collect_vec();
            let new = match op {
                Op::Ite if test.is_some() => parts[1],
                Op::Select => self.read(parts[0], parts[1]),
                _ if parts == all => term,
                _ => self.manager.terms.make(op, &parts),
            };
            if let Some(value) = self.values.get(&term).cloned() {
                self.values.insert(new, value);
            }
            self.reduced.insert(term, new);
        }
        *self.reduced.get(&root).unwrap_or(&root)
    }

    /// The element of `array` at `index`, past the stores at other indices.
    fn read(&mut self, mut array: Term, index: Term) -> Term {
        let terms = &mut self.manager.terms;
        while let (Op::Store, &[inner, at, element]) = (terms.op(array), terms.arguments(array))
            && let Some((here, there)) = self.values.get(&index).zip(self.values.get(&at))
        {
            let (is_same, equation) = (here == there, equal(terms, index, at));
            let is_denied = terms.op(equation) == Op::Not;
            let atom = if is_denied { terms.arguments(equation)[0] } else { equation };
            self.values.insert(atom, Value::Bool(is_same != is_denied));
            self.pending.push(atom);
            if is_same {
                return element;
            }
            array = inner;
        }
        terms.make(Op::Select, &[array, index])
    }
}
