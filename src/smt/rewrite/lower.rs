//! Rewriting each term to an equal one in the core. Read `step` first.
//!
//! The core has `not`, `and`, `ite`, `=` of two arguments, the bounds of [`Linear`], declared
//! functions, `select`, `store`, `to_int`, `div` by a number other than 0, and `div`, `mod` and `/`
//! by an unknown. A numeric argument of any of these is in the normal form of [`Linear::to_term`],
//! and a product of unknowns in that of [`Linear::times`]. Sums are left as they are until one is
//! such an argument, since a normal form for each step of a long sum would take quadratic room.
//!
//! It has `forall` too, as an atom that keeps its body as it was written; a wide `distinct`;
//! constant arrays, comprehensions and recursive calls; and what the plug-ins' rewriters leave. A
//! `lambda` is [lifted](super::lifting).

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::comprehensions::Allowance;
use super::connectives::{and, equal, ite, not, or};
use super::lifting::Lifting;
use super::rewriter::Rewriters;
use super::theories::theory_for;
use crate::smt::term::{Linear, Phase, TermMap};
use crate::smt::{Function, Op, Rational, Sort, SortKind, Term, Terms};

/// What cannot be lowered, in words.
pub(in crate::smt) type Unsupported = &'static str;

const WIDEST_IN_PAIRS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(in crate::smt) struct Lowering {
    done: TermMap<Term>,
    /// The functions that stand for `/`, `div` and `mod` at a divisor of 0.
    by_zero: Vec<(Op, Function)>,
    /// For a `forall` that an `exists` was lowered to the negation of, that `exists`.
    duals: FxHashMap<Term, Term>,
    pub(in crate::smt) rewriters: Rewriters,
    pub(in crate::smt) lifting: Lifting,
    pub(super) allowance: Allowance,
}

impl Lowering {
    /// The core term that equals `root`, which is Boolean.
    pub(in crate::smt) fn lower(
        &mut self,
        terms: &mut Terms,
        root: Term,
    ) -> Result<Term, Unsupported> {
        let fresh = self.fresh(terms, root);
        self.lower_each(terms, &fresh, false)?;
        Ok(self.done[root])
    }

    /// As [`lower`](Self::lower), or `None` if the work of the check is exhausted first.
    pub(in crate::smt) fn try_lower(
        &mut self,
        terms: &mut Terms,
        root: Term,
    ) -> Result<Option<Term>, Unsupported> {
        let fresh = self.fresh(terms, root);
        Ok(self.lower_each(terms, &fresh, true)?.then(|| self.done[root]))
    }

    /// The subterms of `root` that have not been lowered, arguments first.
    pub(super) fn fresh(&self, terms: &Terms, root: Term) -> Vec<Term> {
        terms.subterms(&[root], |term| self.done.contains(term))
    }

    /// Lowers the `fresh` terms. `false` if it `may_stop`, and the work was exhausted first.
    pub(super) fn lower_each(
        &mut self,
        terms: &mut Terms,
        fresh: &[Term],
        may_stop: bool,
    ) -> Result<bool, Unsupported> {
        for &term in fresh {
            let size = 1 + terms.arguments(term).len();
            if !terms.work().afford(Phase::Lowering, size) && may_stop {
                return Ok(false);
            }
            let arguments =
                terms.arguments(term).iter().map(|&argument| self.done[argument]).collect();
            let lowered = self.step(terms, term, arguments, may_stop)?;
            if may_stop && terms.op(term) == Op::Distinct && terms.work().is_exhausted() {
                return Ok(false);
            }
            self.done.insert(term, lowered);
            self.done.insert(lowered, lowered);
        }
        Ok(true)
    }

    /// The core form of `term`, which has been lowered.
    #[inline]
    pub(in crate::smt) fn core(&self, term: Term) -> &Term {
        &self.done[term]
    }

    /// The core form of `term`, if it has been lowered.
    pub(in crate::smt) fn get(&self, term: Term) -> Option<Term> {
        self.done.get(term).copied()
    }

    pub(in crate::smt) fn dual(&self, forall: Term) -> Option<Term> {
        self.duals.get(&forall).copied()
    }

    /// Is `term` known to be its own core form?
    pub(in crate::smt) fn keeps(&self, term: Term) -> bool {
        self.done.get(term) == Some(&term)
    }

    pub(in crate::smt) fn by_zero(&self) -> &[(Op, Function)] {
        &self.by_zero
    }

    /// Lowers `term`, given its arguments lowered. If it `may_stop`, a `distinct` lacks the pairs
    /// that come after the work is exhausted. [`may_fail`](Self::may_fail) must foresee each error.
    fn step(
        &mut self,
        terms: &mut Terms,
        term: Term,
        mut xs: Vec<Term>,
        may_stop: bool,
    ) -> Result<Term, Unsupported> {
        let (op, sort) = (terms.op(term), terms.sort_of(term));
        if !matches!(
            op,
            Op::Add
                | Op::Sub
                | Op::Mul
                | Op::ToReal
                | Op::Divide
                | Op::Le
                | Op::Lt
                | Op::Ge
                | Op::Gt
        ) {
            xs.iter_mut().for_each(|x| *x = normal(terms, *x));
        }
        let pairs = || xs.iter().copied().tuple_windows::<(Term, Term)>();
        if let Some(theory) = theory_for(terms, term) {
            return self.theory_step(terms, theory, (op, &xs), may_stop);
        }
        Ok(match op {
            Op::True | Op::False | Op::Number => term,
            Op::ConstantArray(_) => {
                let index = terms.index_sort(term);
                if terms.count_of(index).is_none()
                    && !matches!(terms.kind(index), SortKind::Declared(..))
                {
                    return Err(
                        "a constant array whose indices are functions, or are made of a declared sort",
                    );
                }
                terms.make(op, &xs)
            }
            Op::Recursive(function) if terms.definition(function).is_none() => {
                return Err("a call of a recursive function that has no definition");
            }
            Op::Apply(_) | Op::Recursive(_) | Op::Store => terms.make(op, &xs),
            Op::Select => self.read(terms, [xs[0], xs[1]])?,
            Op::Comprehension(_) => {
                let comprehension = terms.make(op, &xs);
                self.comprehension(terms, comprehension)?
            }
            Op::Variable(_) | Op::Forall | Op::Pattern | Op::Annotated => term,
            Op::Exists => self.as_forall(terms, term),
            Op::Lambda => self.lifting.lift(terms, term),
            Op::Choice => return Err("`choice`"),
            Op::Not => not(terms, xs[0]),
            Op::And => and(terms, xs),
            Op::Or => or(terms, xs),
            Op::Implies => {
                let implies = |then, given| {
                    let denied = not(terms, given);
                    or(terms, vec![denied, then])
                };
                xs.into_iter().rev().reduce(implies).unwrap_or(Term::TRUE)
            }
            Op::Xor => xs[1..].iter().fold(xs[0], |parity, &x| differ(terms, parity, x)),
            Op::Ite => ite(terms, xs[0], xs[1], xs[2]),
            Op::Eq => all(terms, pairs(), equal),
            Op::Distinct if xs.len() > 2 && terms.sort_of(xs[0]) == Sort::BOOL => Term::FALSE,
            Op::Distinct if is_wide(terms, &xs) => terms.make(op, &xs),
            Op::Distinct => {
                let pairs = all_pairs(terms, &xs, may_stop);
                all(terms, pairs, differ)
            }
            Op::Le => all(terms, pairs(), at_most),
            Op::Ge => all(terms, pairs(), |terms, a, b| at_most(terms, b, a)),
            Op::Lt => all(terms, pairs(), below),
            Op::Gt => all(terms, pairs(), |terms, a, b| below(terms, b, a)),
            Op::Add | Op::Sub | Op::ToReal => folded(terms, op, &xs),
            Op::Mul => product(terms, xs),
            Op::Divide | Op::Div | Op::Mod => {
                xs[1..].iter().fold(xs[0], |dividend, &x| self.divide(terms, op, dividend, x))
            }
            Op::Abs => {
                let [zero, minus] = [terms.number(Rational::ZERO, sort), terms.make(Op::Sub, &xs)];
                let [is_negative, minus] = [below(terms, xs[0], zero), normal(terms, minus)];
                ite(terms, is_negative, minus, xs[0])
            }
            Op::ToInt => floor(terms, xs[0]),
            Op::IsInt => {
                let whole = floor(terms, xs[0]);
                at_most(terms, xs[0], whole)
            }
            _ => unreachable!("any other operator is a theory's"),
        })
    }

    /// `¬∀ ¬body`, with the patterns of `exists`.
    fn as_forall(&mut self, terms: &mut Terms, exists: Term) -> Term {
        let mut parts = terms.arguments(exists).to_vec();
        let last = parts.pop().expect("a binder has a body");
        let mut inner = if terms.op(last) == Op::Annotated {
            terms.arguments(last).to_vec()
        } else {
            vec![last]
        };
        let core = not(terms, self.done[inner[0]]);
        inner[0] = terms.make(Op::Not, &inner[..1]);
        self.done.insert(inner[0], core);
        parts.push(if inner.len() > 1 { terms.make(Op::Annotated, &inner) } else { inner[0] });
        let forall = terms.make(Op::Forall, &parts);
        self.done.insert(forall, forall);
        self.duals.insert(forall, exists);
        terms.make(Op::Not, &[forall])
    }

    fn divide(&mut self, terms: &mut Terms, op: Op, dividend: Term, divisor: Term) -> Term {
        let divisor = normal(terms, divisor);
        let Some(k) = terms.numeral(divisor).cloned() else {
            let dividend = normal(terms, dividend);
            return terms.make(op, &[dividend, divisor]);
        };
        if op == Op::Divide && !k.is_zero() {
            let inverse = terms.real(&Rational::ONE / &k);
            return folded(terms, Op::Mul, &[inverse, dividend]);
        }
        let dividend = normal(terms, dividend);
        if k.is_zero() {
            let sort = terms.sort_of(dividend);
            let known = self.by_zero.iter().find(|entry| entry.0 == op).map(|entry| entry.1);
            let function = known.unwrap_or_else(|| terms.declare("@by-zero", &[sort], sort));
            self.by_zero.extend(known.is_none().then_some((op, function)));
            return terms.make(Op::Apply(function), &[dividend]);
        }
        let quotient = match terms.numeral(dividend) {
            Some(value) => terms.integer(value.div_euclid(&k)),
            None => terms.make(Op::Div, &[dividend, divisor]),
        };
        if op == Op::Div {
            return quotient;
        }
        Linear::sum(terms, [(dividend, Rational::ONE), (quotient, -&k)]).to_term(terms, Sort::INT)
    }
}

/// Each two of `xs`; if it `may_stop`, only until the work is exhausted.
pub(super) fn all_pairs<'a>(
    terms: &Terms,
    xs: &'a [Term],
    may_stop: bool,
) -> impl Iterator<Item = (Term, Term)> + use<'a> {
    let work = terms.work().share();
    let pairs = xs.iter().copied().array_combinations().map(Into::into);
    pairs.take_while(move |_| work.afford(Phase::Lowering, 4) || !may_stop)
}

/// Are `xs` too many to compare in pairs, and terms that the search can keep apart without that?
pub(super) fn is_wide(terms: &Terms, xs: &[Term]) -> bool {
    let sort = terms.sort_of(xs[0]);
    let is_variable = |term: Term| matches!(terms.op(term), Op::Variable(_));
    xs.len() > WIDEST_IN_PAIRS
        && (sort.is_numeric()
            || terms.has_encoded_sort(xs[0])
            || matches!(terms.kind(sort), SortKind::Declared(..)))
        && !terms.subterms(xs, |_| false).into_iter().any(is_variable)
}

/// The normal form of a lowered term.
pub(in crate::smt) fn normal(terms: &mut Terms, term: Term) -> Term {
    if Linear::is_leaf(terms, term) || terms.op(term) == Op::Number {
        return term;
    }
    let sort = terms.sort_of(term);
    Linear::of(terms, term).to_term(terms, sort)
}

/// `op` applied to `xs`, worked out if they are all numbers.
fn folded(terms: &mut Terms, op: Op, xs: &[Term]) -> Term {
    let term = terms.make(op, xs);
    if xs.iter().all(|&x| terms.numeral(x).is_some()) { normal(terms, term) } else { term }
}

fn product(terms: &mut Terms, mut factors: Vec<Term>) -> Term {
    let unknowns =
        |terms: &Terms, xs: &[Term]| xs.iter().filter(|&&x| terms.numeral(x).is_none()).count();
    if unknowns(terms, &factors) > 1 {
        factors.iter_mut().for_each(|factor| *factor = normal(terms, *factor));
    }
    if unknowns(terms, &factors) > 1 {
        let sort = terms.sort_of(factors[0]);
        let mut forms = factors.iter().map(|&it| Linear::of(terms, it)).collect_vec();
        forms.sort_by(|a, b| a.summands.cmp(&b.summands));
        let one = Linear::number(Rational::ONE);
        return forms.iter().fold(one, |product, it| product.times(it, terms)).to_term(terms, sort);
    }
    if factors.len() > 2 {
        let (numbers, unknown): (Vec<Term>, Vec<Term>) =
            factors.iter().partition(|&&factor| terms.numeral(factor).is_some());
        factors = [vec![folded(terms, Op::Mul, &numbers)], unknown].concat();
    }
    folded(terms, Op::Mul, &factors)
}

fn floor(terms: &mut Terms, real: Term) -> Term {
    match terms.numeral(real) {
        Some(value) => terms.integer(value.floor()),
        None => terms.make(Op::ToInt, &[real]),
    }
}

fn all(
    terms: &mut Terms,
    pairs: impl Iterator<Item = (Term, Term)>,
    relation: fn(&mut Terms, Term, Term) -> Term,
) -> Term {
    let parts = pairs.map(|(a, b)| relation(terms, a, b)).collect();
    and(terms, parts)
}

fn differ(terms: &mut Terms, a: Term, b: Term) -> Term {
    let same = equal(terms, a, b);
    not(terms, same)
}

pub(super) fn at_most(terms: &mut Terms, a: Term, b: Term) -> Term {
    Linear::difference(terms, a, b).at_most_zero(terms)
}

fn below(terms: &mut Terms, a: Term, b: Term) -> Term {
    let reverse = at_most(terms, b, a);
    not(terms, reverse)
}
