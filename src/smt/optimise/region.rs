//! The region of a model: linear bounds on its numbers, within which they can move and still give a
//! model. Read [`Region::around`] first.
//!
//! The bounds keep the value of each atom that the truth of the formulas rests on. A number that a
//! function takes, or that an array has, is *shared*, and those keep their order. A move is then a
//! permutation of the numbers as far as functions and arrays can tell, and they cannot tell one
//! permutation from another. Whatever can, such as a quantifier, has its numbers fixed.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::smt::term::{Linear, Phase};
use crate::smt::theories::arith::{Inequality, Infimum, Relation, infimum};
use crate::smt::{Function, Model, Op, Rational, Sort, SortKind, Term, Terms, Value};

pub(super) struct Region {
    rows: Vec<Inequality>,
    /// The values in the model of the numeric terms.
    numbers: FxHashMap<Term, Rational>,
    is_partial: bool,
}

impl Region {
    /// That of `model` for the core `formulas`, with a meaning for each leaf of `goal`. `None` if
    /// the work is exhausted, or the evaluator cannot show that the formulas hold.
    pub(super) fn around(
        terms: &Terms,
        model: &Model,
        formulas: &[Term],
        goal: &Linear,
    ) -> Option<Self> {
        let leaves = goal.summands.iter().map(|summand| summand.0);
        let roots: Vec<Term> = formulas.iter().copied().chain(leaves).collect();
        let mut walk = Walk::new(terms, model, &roots);
        formulas.iter().all(|&formula| walk.truth(formula) == Some(true)).then_some(())?;
        while let Some(term) = walk.pending.pop() {
            terms.work().afford(Phase::Walk, 1).then_some(())?;
            if walk.needed.insert(term) {
                walk.keep(term)?;
            }
        }
        walk.finish()
    }

    /// Was a number fixed for want of bounds that say how far it could move?
    pub(super) fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// That of `goal`, with the integers fixed or else taken as reals. `None` if the work is exhausted.
    pub(super) fn infimum(&self, terms: &Terms, goal: &Linear, fixes: bool) -> Option<Infimum> {
        infimum(terms, (&self.rows, goal), &self.numbers, fixes)
    }
}

struct Walk<'a> {
    terms: &'a Terms,
    values: FxHashMap<Term, Value>,
    /// The terms whose values must move with the numbers, as they were in the model.
    needed: FxHashSet<Term>,
    pending: Vec<Term>,
    rows: Vec<Inequality>,
    shared: Vec<Term>,
    /// An application of each numeric function, by the values of its arguments.
    applications: FxHashMap<(Function, Vec<Value>), Term>,
    /// The terms that have been searched for constants to fix.
    frozen: FxHashSet<Term>,
    /// No shared number may move, and no value of a function.
    is_rigid: bool,
    is_partial: bool,
}

impl<'a> Walk<'a> {
    fn new(terms: &'a Terms, model: &Model, roots: &[Term]) -> Self {
        let mut wanted = Vec::new();
        for term in terms.outer_subterms(roots, |_| false) {
            let sort = terms.sort_of(term);
            wanted.extend((sort == Sort::BOOL || sort.is_numeric()).then_some(term));
            if sort.is_numeric() && matches!(terms.op(term), Op::Apply(_)) {
                wanted.extend(terms.arguments(term));
            }
        }
        let values = wanted.iter().zip(model.try_evaluate(terms, &wanted));
        let values = values.filter_map(|(&term, value)| Some((term, value?))).collect();
        let (needed, rows, shared, applications, frozen) = Default::default();
        let (pending, is_rigid, is_partial) = (roots.to_vec(), false, false);
        Self {
            terms,
            values,
            needed,
            pending,
            rows,
            shared,
            applications,
            frozen,
            is_rigid,
            is_partial,
        }
    }

    fn truth(&self, formula: Term) -> Option<bool> {
        self.values.get(&formula).map(Value::is_true)
    }

    fn number(&self, term: Term) -> Option<&Rational> {
        self.values.get(&term)?.as_number()
    }

    fn is_numeric(&self, term: Term) -> bool {
        self.terms.sort_of(term).is_numeric()
    }

    /// Adds the bounds by which `term` keeps its meaning, given that its needed arguments do.
    fn keep(&mut self, term: Term) -> Option<()> {
        let terms = self.terms;
        let (op, arguments) = (terms.op(term), terms.arguments(term));
        match (op, arguments) {
            (Op::And, _) if !self.truth(term)? => {
                let fails = arguments.iter().filter(|&&part| self.truth(part) == Some(false));
                let part = fails.min_by_key(|&&part| self.burden(part))?;
                self.pending.push(*part);
                return Some(());
            }
            (Op::Ite, &[test, then, otherwise]) => {
                let branch = if self.truth(test)? { then } else { otherwise };
                if self.is_numeric(term) {
                    self.relate(term, Relation::Equal, branch);
                }
                self.pending.extend([test, branch]);
                return Some(());
            }
            _ if op.is_binder() => {
                self.freeze(term);
                return Some(());
            }
            (Op::Le | Op::Ge, &[a, b]) => {
                let [low, high] = if op == Op::Le { [a, b] } else { [b, a] };
                match self.truth(term)? {
                    true => self.relate(low, Relation::AtMost, high),
                    false => self.relate(high, Relation::Below, low),
                }
            }
            (Op::Eq, &[a, b]) if self.is_numeric(a) => self.keep_order(a, b)?,
            _ if terms.is_nonlinear(term) => {
                self.is_rigid |= op != Op::Mul && self.number(arguments[1])?.is_zero();
                arguments.iter().chain([&term]).try_for_each(|&it| self.fix(it))?;
            }
            (Op::Div, &[dividend, divisor]) => self.round(dividend, term, terms.numeral(divisor)?),
            (Op::ToInt, &[real]) => self.round(real, term, &Rational::ONE),
            (Op::True | Op::False | Op::Not | Op::And | Op::Eq, _) => {}
            (Op::Number | Op::Add | Op::Sub | Op::Mul | Op::ToReal, _) => {}
            (Op::Apply(_), []) => {}
            (Op::Apply(function), _) => {
                self.share(arguments);
                if self.is_numeric(term) {
                    let at = arguments.iter().map(|it| self.values.get(it).cloned());
                    let key = (function, at.collect::<Option<_>>()?);
                    let first = *self.applications.entry(key).or_insert(term);
                    self.relate(term, Relation::Equal, first);
                }
            }
            _ if is_parametric(terms, op) => {
                self.share(arguments);
                self.share(&[term]);
            }
            _ => self.keep_opaque(term)?,
        }
        self.pending.extend(arguments);
        Some(())
    }

    /// How much it narrows the region to keep `formula` false, roughly.
    fn burden(&self, mut formula: Term) -> u8 {
        let is_needed = self.needed.contains(&formula);
        if self.terms.op(formula) == Op::Not {
            formula = self.terms.arguments(formula)[0];
        }
        match self.terms.op(formula) {
            _ if is_needed => 0,
            Op::Apply(_) if self.terms.arguments(formula).is_empty() => 0,
            Op::Forall => 2,
            _ => 1,
        }
    }

    /// Adds that `a` is in `relation` to `b`.
    fn relate(&mut self, a: Term, relation: Relation, b: Term) {
        self.rows.push(Inequality { form: Linear::difference(self.terms, a, b), relation });
    }

    fn keep_order(&mut self, a: Term, b: Term) -> Option<()> {
        match self.number(a)?.cmp(self.number(b)?) {
            std::cmp::Ordering::Less => self.relate(a, Relation::Below, b),
            std::cmp::Ordering::Equal => self.relate(a, Relation::Equal, b),
            std::cmp::Ordering::Greater => self.relate(b, Relation::Below, a),
        }
        Some(())
    }

    /// Adds `0 ≤ dividend − divisor · quotient < |divisor|`.
    fn round(&mut self, dividend: Term, quotient: Term, divisor: &Rational) {
        let mut form = Linear::sum(self.terms, [(dividend, Rational::ONE), (quotient, -divisor)]);
        let negated = form.scaled(&-&Rational::ONE);
        self.rows.push(Inequality { form: negated, relation: Relation::AtMost });
        form.constant += &-&divisor.abs();
        self.rows.push(Inequality { form, relation: Relation::Below });
    }

    fn share(&mut self, those: &[Term]) {
        self.shared.extend(those.iter().filter(|&&it| self.terms.sort_of(it).is_numeric()));
    }

    fn fix(&mut self, term: Term) -> Option<()> {
        let mut form = Linear::of(self.terms, term);
        form.constant = &form.constant - self.number(term)?;
        self.is_partial |= !form.summands.is_empty();
        self.rows.push(Inequality { form, relation: Relation::Equal });
        Some(())
    }

    /// Keeps all that goes into and comes out of `term`, whose operator means something of its own.
    fn keep_opaque(&mut self, term: Term) -> Option<()> {
        let terms = self.terms;
        let theory = terms.theory_of_op(terms.op(term));
        if theory.is_none() {
            self.freeze(term);
            self.is_rigid = true;
        }
        for &it in terms.arguments(term).iter().chain([&term]) {
            let sort = terms.sort_of(it);
            if sort.is_numeric() {
                self.fix(it)?;
            } else if terms.theory_of_sort(sort) != theory {
                self.is_rigid |= may_have_numbers(terms, sort);
            }
        }
        Some(())
    }

    /// Keeps the meaning of every symbol in `root` and in the definitions that it leads to. Those
    /// that are needed are fixed at the end.
    fn freeze(&mut self, root: Term) {
        let terms = self.terms;
        let has_numbers = |&sort: &Sort| may_have_numbers(terms, sort);
        let mut pending = vec![root];
        while let Some(root) = pending.pop() {
            for term in terms.subterms(&[root], |term| self.frozen.contains(&term)) {
                self.frozen.insert(term);
                pending.extend(terms.definition_of(term).map(|it| it.body));
                self.is_rigid |= match (terms.op(term), terms.arguments(term)) {
                    (Op::Apply(_), []) if self.is_numeric(term) => false,
                    (Op::Apply(function), _) => {
                        let signature = terms.signature(function);
                        signature.parameters.iter().chain([&signature.result]).any(has_numbers)
                    }
                    // Division by 0 is a function.
                    (Op::Divide | Op::Div | Op::Mod, [_, divisors @ ..]) => {
                        divisors.iter().any(|&it| terms.numeral(it).is_none_or(Rational::is_zero))
                    }
                    _ => false,
                };
            }
        }
    }

    fn finish(mut self) -> Option<Region> {
        let terms = self.terms;
        let is_constant =
            |it: Term| matches!(terms.op(it), Op::Apply(_) if terms.arguments(it).is_empty());
        let frozen = self.frozen.intersection(&self.needed).copied();
        let mut fixed: Vec<Term> =
            frozen.filter(|&it| is_constant(it) && self.is_numeric(it)).collect();
        let mut shared = std::mem::take(&mut self.shared);
        if self.is_rigid {
            fixed.append(&mut shared);
            fixed.extend(self.applications.values());
        }
        fixed.sort_unstable();
        fixed.dedup();
        fixed.into_iter().try_for_each(|term| self.fix(term))?;
        shared.sort_unstable_by_key(|&it| (terms.sort_of(it), self.number(it), it));
        shared.dedup();
        for pair in shared.windows(2).filter(|it| terms.sort_of(it[0]) == terms.sort_of(it[1])) {
            self.keep_order(pair[0], pair[1])?;
        }
        let number = |(term, value): (Term, Value)| Some((term, value.as_number()?.clone()));
        let numbers = self.values.into_iter().filter_map(number).collect();
        Some(Region { rows: self.rows, numbers, is_partial: self.is_partial })
    }
}

/// Does `op` only pass numbers on, and compare them for equality?
fn is_parametric(terms: &Terms, op: Op) -> bool {
    let is_of_datatype = terms.identifier(op).is_some_and(|it| it.owner().is_some());
    is_of_datatype || matches!(op, Op::Select | Op::Store | Op::ConstantArray(_) | Op::Distinct)
}

fn may_have_numbers(terms: &Terms, sort: Sort) -> bool {
    let is_encoded = terms.theory_of_sort(sort).is_some_and(|theory| terms.is_encoded(theory));
    !is_encoded && !matches!(terms.kind(sort), SortKind::Bool | SortKind::Declared(..))
}
