//! Clauses that hold in linear arithmetic, each by its Farkas coefficients.

use rustc_hash::FxHashMap;

use super::builder::{Builder, StepId, atom_of};
use super::lowering::{Equal, implication};
use crate::smt::term::Linear;
use crate::smt::theories::arith::{Inequality, Relation, farkas};
use crate::smt::{Op, Rational, Sort, Term, Terms};

/// What [`opposite`] has made of each literal.
#[derive(Default)]
pub(super) struct Rows(FxHashMap<Term, Option<Inequality>>);

impl Rows {
    fn opposite(&mut self, terms: &Terms, literal: Term) -> Option<Inequality> {
        self.0.entry(literal).or_insert_with(|| opposite(terms, literal)).clone()
    }
}

/// What the opposite of `literal` says, if that is a comparison or an equation between numbers.
fn opposite(terms: &Terms, literal: Term) -> Option<Inequality> {
    let (atom, is_positive) = atom_of(terms, literal);
    let &[a, b] = terms.arguments(atom) else { return None };
    let (sides, relation) = match (terms.op(atom), is_positive) {
        (Op::Le, false) | (Op::Gt, true) => ([a, b], Relation::AtMost),
        (Op::Ge, false) | (Op::Lt, true) => ([b, a], Relation::AtMost),
        (Op::Lt, false) | (Op::Ge, true) => ([a, b], Relation::Below),
        (Op::Gt, false) | (Op::Le, true) => ([b, a], Relation::Below),
        (Op::Eq, false) if terms.sort_of(a).is_numeric() => ([a, b], Relation::Equal),
        _ => return None,
    };
    let mut form = Linear::difference(terms, sides[0], sides[1]);
    let is_whole =
        |(leaf, k): &(Term, Rational)| terms.sort_of(*leaf) == Sort::INT && k.is_integer();
    // A whole number below 0 is at most −1. The rule makes this step itself.
    if relation == Relation::Below
        && form.constant.is_integer()
        && !form.summands.is_empty()
        && form.summands.iter().all(is_whole)
    {
        form.constant += &Rational::ONE;
        return Some(Inequality { form, relation: Relation::AtMost });
    }
    Some(Inequality { form, relation })
}

/// `target`, if the opposites of its literals have no real solution.
pub(super) fn by_farkas(proof: &mut Builder, target: &[Term]) -> Option<StepId> {
    if let Some(step) = proof.known(target) {
        return Some(step);
    }
    let (literals, rows): (Vec<Term>, Vec<Inequality>) =
        target.iter().filter_map(|&it| Some((it, proof.rows.opposite(&proof.terms, it)?))).unzip();
    let (mut clause, mut coefficients) = (Vec::new(), Vec::new());
    for ((literal, row), k) in literals.into_iter().zip(&rows).zip(farkas(&rows)?) {
        if !k.is_zero() {
            // The rule adds up forms that are at least 0, and these are at most 0.
            let k = if row.relation == Relation::Equal { -&k } else { k };
            coefficients.push(proof.terms.real(k));
            clause.push(literal);
        }
    }
    if !clause.iter().any(|&it| converts(&proof.terms, atom_of(&proof.terms, it).0)) {
        return Some(proof.axiom_with("la_generic", &clause, &coefficients));
    }
    let mut steps = Vec::new();
    let twins: Vec<Term> = clause.iter().map(|&it| over_reals(proof, it, &mut steps)).collect();
    steps.push(proof.axiom_with("la_generic", &twins, &coefficients));
    proof.derive(&clause, &steps)
}

/// Has a sum that `atom` compares a `to_real` in it? To Carcara's `la_generic` that is an unknown of
/// its own, so every integer in the step must then stand alone under one.
fn converts(terms: &Terms, atom: Term) -> bool {
    let is_outside = |term| {
        terms.sort_of(term) != Sort::REAL
            || terms.arguments(term).is_empty()
            || Linear::is_leaf(terms, term)
    };
    let sums = terms.subterms(terms.arguments(atom), is_outside);
    sums.into_iter().any(|term| terms.op(term) == Op::ToReal)
}

/// `literal`, as a comparison of real sums in normal form. Adds to `steps` that it implies `literal`.
fn over_reals(proof: &mut Builder, literal: Term, steps: &mut Vec<StepId>) -> Term {
    let ((atom, is_positive), terms) = (atom_of(&proof.terms, literal), &mut proof.terms);
    let sides = [0, 1].map(|side| terms.arguments(atom)[side]);
    let sums = sides.map(|side| Linear::of(terms, side).to_term(terms, Sort::REAL));
    if sums == sides {
        return literal;
    }
    let (twin, one) = (terms.make(terms.op(atom), &sums), terms.real(1));
    let [left, right] = [sums, sides].map(|pair| {
        let difference = terms.make(Op::Sub, &pair);
        terms.make(Op::Mul, &[one, difference])
    });
    let [scaled, same] = [proof.equation(left, right), proof.equation(twin, atom)];
    let premise = proof.axiom("poly_simp", &[scaled]);
    let step = Some(proof.infer("poly_simp_rel", &[same], &[premise], &[]));
    let twin = proof.literal(twin, is_positive);
    steps.extend(implication(proof, twin, Equal { term: atom, step }));
    twin
}

/// `target`, if its opposite has no real solution on either side of the integer `bound`.
pub(super) fn by_split(proof: &mut Builder, target: &[Term], bound: Term) -> Option<StepId> {
    let [one, other] = [true, false].map(|holds| {
        let case = proof.literal(bound, holds);
        by_farkas(proof, &[target, &[case]].concat())
    });
    proof.derive(target, &[one?, other?])
}

/// Clauses by which `left` and `right` imply each other, where each is a comparison, perhaps
/// negated, or a constant.
pub(super) fn both_ways(proof: &mut Builder, left: Term, right: Term) -> Vec<StepId> {
    let way = |holds: bool| {
        let clause = [proof.literal(left, holds), proof.literal(right, !holds)];
        by_farkas(proof, &clause)
    };
    [true, false].into_iter().filter_map(way).collect()
}

/// That `equation` holds if each side is at most the other. Also returns those two comparisons.
pub(super) fn antisymmetry(proof: &mut Builder, equation: Term) -> (StepId, [Term; 2]) {
    let [a, b] = [0, 1].map(|side| proof.terms.arguments(equation)[side]);
    let orders = [[a, b], [b, a]].map(|sides| proof.terms.make(Op::Le, &sides));
    let clause = [equation, proof.not(orders[0]), proof.not(orders[1])];
    let disjunction = proof.terms.make(Op::Or, &clause);
    let axiom = proof.axiom("la_disequality", &[disjunction]);
    (proof.infer("or", &clause, &[axiom], &[]), orders)
}

/// The two comparisons that confine `term`, if it is a `div` by a number or a `to_int`.
pub(super) fn range(proof: &mut Builder, term: Term) -> Option<[StepId; 2]> {
    let terms = &mut proof.terms;
    let (rule, exact, rounded, width) = match (terms.op(term), terms.arguments(term)) {
        (Op::Div, &[dividend, divisor]) => {
            let width = terms.integer(terms.numeral(divisor)?.abs());
            ("div_range", dividend, terms.make(Op::Mul, &[divisor, term]), width)
        }
        (Op::ToInt, &[real]) => {
            ("to_int_range", real, terms.make(Op::ToReal, &[term]), terms.real(1))
        }
        _ => return None,
    };
    let next = terms.make(Op::Add, &[rounded, width]);
    let limits = [terms.make(Op::Le, &[rounded, exact]), terms.make(Op::Lt, &[exact, next])];
    let both = terms.make(Op::And, &limits);
    let axiom = proof.axiom(rule, &[both]);
    Some([0, 1].map(|place| {
        let argument = proof.place(place);
        proof.infer("and", &[limits[place]], &[axiom], &[argument])
    }))
}
