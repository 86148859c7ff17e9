//! Dropping unconstrained terms, after Brummayer and Bruttomesso. Read `drop_terms` first.
//!
//! A constant is *unconstrained* if it is used just once. If `x` is, then `x + y` can have any value,
//! whatever `y` is. So a new constant takes the place of the sum, `y` may drop out of the problem,
//! and the new constant may be unconstrained in its turn. A model is carried back by solving for `x`.
//!
//! This is a Xi: `x = y` can have either truth value, and only one `x` is found for each.

use dashu_int::UBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::model_converter::ModelConverter;
use super::problem::Problem;
use super::substitution::{Substitution, survey};
use super::{Change, Pass};
use crate::smt::term::TermMap;
use crate::smt::{BitOp, BitVector, Op, Term, Terms};

/// An application that was dropped.
struct Dropped {
    op: Op,
    arguments: Vec<Term>,
    /// For each argument: is it an unconstrained constant?
    is_free: Vec<bool>,
    /// What took its place.
    result: Term,
}

pub(super) fn run(problem: &mut Problem<'_>) {
    if !problem.has_plugins {
        return;
    }
    let frozen = problem.terms.subterms(problem.frozen(), |_| false).into_iter().collect();
    // What drops out in one turn may leave other constants with one use.
    while !problem.budget.is_spent() {
        let dropped = drop_terms(problem, &frozen);
        if dropped.is_empty() {
            break;
        }
        let mut solutions = FxHashMap::default();
        for it in dropped.iter().rev() {
            let value = solutions.remove(&it.result).unwrap_or(it.result);
            solutions.extend(it.solve(problem.terms, value));
        }
        problem.converters.push(ModelConverter::Definitions(solutions.into_iter().collect()));
    }
}

/// Replaces each term that can have any value. Returns those, arguments first.
fn drop_terms(problem: &mut Problem<'_>, frozen: &FxHashSet<Term>) -> Vec<Dropped> {
    let (all, mut uses) = (survey(problem), TermMap::<u32>::default());
    for &used in all.iter().flat_map(|&it| problem.terms.arguments(it)).chain(problem.formulas()) {
        uses.insert(used, uses.get(used).map_or(1, |count| count + 1));
    }
    let (mut images, mut free) = (Substitution::default(), FxHashSet::default());
    let mut dropped = Vec::new();
    for term in all {
        if problem.terms.work().is_exhausted() {
            return Vec::new();
        }
        let (op, old) = (problem.terms.op(term), problem.terms.arguments(term));
        let is_free: Vec<bool> = old.iter().map(|it| free.contains(it)).collect();
        let mut is_arbitrary =
            matches!(op, Op::Apply(_)) && old.is_empty() && !frozen.contains(&term);
        let image = if takes_any_value(problem.terms, term, &is_free) {
            let arguments: Vec<Term> = old.iter().map(|&it| images.of(it)).collect();
            let fresh = problem.terms.constant("@free", problem.terms.sort_of(term));
            let result = match op {
                Op::Bits(op @ (BitOp::Ult | BitOp::Slt)) => {
                    let place = usize::from(!is_free[0]);
                    let end = extreme(problem.terms, op, arguments[0], place);
                    let is_impossible = problem.make(Op::Eq, &[arguments[1 - place], end]);
                    problem.make(Op::Ite, &[is_impossible, Term::FALSE, fresh])
                }
                _ => fresh,
            };
            let old = problem.terms.arguments(term).iter().copied();
            let because = old.filter(|it| free.contains(it)).collect();
            let reason = "nothing else constrains";
            problem.log(Pass::Unconstrained, Change::Substituted(term, result), reason, because);
            dropped.push(Dropped { op, arguments, is_free, result });
            is_arbitrary = result == fresh;
            result
        } else {
            images.inside(problem, term)
        };
        images.insert(term, image);
        if is_arbitrary && uses.get(term) == Some(&1) {
            free.insert(term);
        }
    }
    problem.set_formulas(problem.formulas().iter().map(|&it| images.of(it)).collect());
    dropped
}

/// Can the arguments that are free give `term` any value? A comparison counts, though nothing is
/// below the least word. An equation of single bits does not: it is how a bit is read as a formula.
fn takes_any_value(terms: &Terms, term: Term, is_free: &[bool]) -> bool {
    use BitOp::*;
    let is_word = |it: Term| terms.width_of(it).is_some();
    match (terms.op(term), terms.arguments(term)) {
        _ if !is_free.contains(&true) => false,
        (Op::Bits(Not | Extract(..) | Add | Sub | Xor | Ult | Slt), _) => true,
        (Op::Bits(Concat | And | Or | Mul | Udiv | Urem | Shl | Lshr | Ashr), _) => {
            !is_free.contains(&false)
        }
        (Op::Eq, &[x, _]) => terms.width_of(x) > Some(1),
        (Op::Ite, _) => is_word(term) && is_free.iter().filter(|&&it| it).count() >= 2,
        (Op::Select, &[_, index]) => is_free[0] && is_word(index) && is_word(term),
        _ => false,
    }
}

/// The word, as wide as `like`, that is best for the argument at `place` of the comparison `op`.
fn extreme(terms: &mut Terms, op: BitOp, like: Term, place: usize) -> Term {
    let width = terms.width_of(like).expect("a word");
    let least = UBig::ONE << (width - u32::from(op == BitOp::Slt)) as usize;
    terms.bit_vector(BitVector::wrapping(width, least - place))
}

impl Dropped {
    /// Free arguments, each with a term for it, that give the application this `value`.
    fn solve(&self, terms: &mut Terms, value: Term) -> Vec<(Term, Term)> {
        use BitOp::*;
        let xs = &self.arguments[..];
        let place = usize::from(!self.is_free[0]);
        let (x, other) = (xs[place], xs[xs.len().min(2) - 1 - place]);
        // If both are free, the other is not solved for, and may have any value.
        let solution = match self.op {
            Op::Bits(Not) => terms.make(self.op, &[value]),
            Op::Bits(Xor) => terms.make(self.op, &[value, other]),
            Op::Bits(Add) => terms.make(Op::Bits(Sub), &[value, other]),
            Op::Bits(Sub) if place == 0 => terms.make(Op::Bits(Add), &[value, other]),
            Op::Bits(Sub) => terms.make(self.op, &[other, value]),
            Op::Bits(Extract(high, low)) => {
                let spare = terms.width_of(x).expect("a word") - (high - low + 1);
                let wide = terms.make(Op::Bits(ZeroExtend(spare)), &[value]);
                terms.make(Op::Bits(RotateLeft(low)), &[wide])
            }
            Op::Bits(op @ (Ult | Slt)) => {
                let end = extreme(terms, op, x, place);
                terms.make(Op::Ite, &[value, end, other])
            }
            Op::Eq => {
                let different = terms.make(Op::Bits(Not), &[other]);
                terms.make(Op::Ite, &[value, other, different])
            }
            Op::Select => {
                let rest = terms.constant("@free", terms.sort_of(x));
                terms.make(Op::Store, &[rest, other, value])
            }
            _ => return self.solve_jointly(terms, value),
        };
        vec![(x, solution)]
    }

    /// The same, where it takes more than one argument.
    fn solve_jointly(&self, terms: &mut Terms, value: Term) -> Vec<(Term, Term)> {
        let (xs, width) = (&self.arguments, terms.width_of(value).expect("a word"));
        let solutions = match self.op {
            Op::Ite => vec![if self.is_free[1] { Term::TRUE } else { Term::FALSE }, value, value],
            Op::Bits(BitOp::And | BitOp::Or) => vec![value, value],
            Op::Bits(BitOp::Concat) => {
                let mut end = width;
                let slice = |&part: &Term| {
                    let high = end - 1;
                    end -= terms.width_of(part).expect("a word");
                    terms.make(Op::Bits(BitOp::Extract(high, end)), &[value])
                };
                xs.iter().map(slice).collect()
            }
            op => {
                let is_one = matches!(op, Op::Bits(BitOp::Mul | BitOp::Udiv));
                vec![value, terms.bit_vector(BitVector::new(width, is_one.into()))]
            }
        };
        let pairs = xs.iter().copied().zip(solutions).zip(&self.is_free);
        pairs.filter(|it| *it.1).map(|it| it.0).collect()
    }
}
