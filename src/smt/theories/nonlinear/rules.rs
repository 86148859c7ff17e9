//! The rules of proof for products. They share no code with the solver.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use itertools::iproduct;

use crate::smt::{Op, ProofRule, Rational, Sort, Term, Terms};

pub(super) const SIGN: &str = "mult_sign";

pub(super) static RULES: [ProofRule; 2] = [
    ProofRule::new(SIGN, |terms, clause| signs(terms, clause) == Some(true)),
    ProofRule::new("mult_bounds", |terms, clause| bounds(terms, clause) == Some(true)),
];

/// A literal that compares a term with a number.
struct Comparison {
    term: Term,
    number: Rational,
    /// Whether the literal is true if the term is less, is equal, and is greater.
    truths: [bool; 3],
}

impl Comparison {
    fn of(terms: &Terms, literal: Term) -> Option<Self> {
        let is_denied = terms.op(literal) == Op::Not;
        let atom = if is_denied { terms.arguments(literal)[0] } else { literal };
        let truths = match terms.op(atom) {
            Op::Lt => [true, false, false],
            Op::Le => [true, true, false],
            Op::Ge => [false, true, true],
            Op::Gt => [false, false, true],
            _ => return None,
        };
        let &[term, number] = terms.arguments(atom) else { return None };
        Some(Self {
            term,
            number: constant(terms, number)?,
            truths: truths.map(|it| it != is_denied),
        })
    }

    fn holds_if(&self, order: Ordering) -> bool {
        self.truths[(order as i8 + 1) as usize]
    }
}

/// A numeral or a fraction of two, perhaps with a sign.
fn constant(terms: &Terms, term: Term) -> Option<Rational> {
    let magnitude = |term: Term| match (terms.op(term), terms.arguments(term)) {
        (Op::Divide, &[a, b]) => {
            Some(terms.numeral(a)? / terms.numeral(b).filter(|it| !it.is_zero())?)
        }
        _ => terms.numeral(term).cloned(),
    };
    match (terms.op(term), terms.arguments(term)) {
        (Op::Sub, &[negated]) => Some(-&magnitude(negated)?),
        _ => magnitude(term),
    }
}

fn factors(terms: &Terms, product: Term) -> Option<[Term; 2]> {
    terms.arguments(product).try_into().ok().filter(|_| terms.op(product) == Op::Mul)
}

fn comparisons(terms: &Terms, clause: &[Term]) -> Option<Vec<Comparison>> {
    clause.iter().map(|&literal| Comparison::of(terms, literal)).collect()
}

/// The last literal compares `(* a b)` with 0, and each other compares `a` or `b` with 0. One is
/// true whatever signs `a` and `b` have.
fn signs(terms: &Terms, clause: &[Term]) -> Option<bool> {
    let literals = comparisons(terms, clause)?;
    let product = literals.last()?.term;
    let [a, b] = factors(terms, product)?;
    let is_true = |(of_a, of_b): (i8, i8)| {
        let signs = [(a, of_a), (b, of_b), (product, of_a * of_b)];
        iproduct!(&literals, signs).any(|(literal, (term, sign))| {
            literal.term == term && literal.number.is_zero() && literal.holds_if(sign.cmp(&0))
        })
    };
    Some(iproduct!(-1..=1, -1..=1).filter(|(of_a, of_b)| a != b || of_a == of_b).all(is_true))
}

/// A finite end of an interval.
#[derive(Clone)]
struct End {
    number: Rational,
    is_strict: bool,
}

/// The lower end and the upper, where they are finite.
type Interval = [Option<End>; 2];

const ZERO: End = End { number: Rational::ZERO, is_strict: false };

/// Each literal bounds `(* a b)`, `a` or `b`. Where those on `a` and `b` are false, the product is in
/// an interval on which one of the others is true.
fn bounds(terms: &Terms, clause: &[Term]) -> Option<bool> {
    let literals = comparisons(terms, clause)?;
    let unconverted = |it: Term| match (terms.op(it), terms.arguments(it)) {
        (Op::ToReal, &[integer]) => integer,
        _ => it,
    };
    let is_refuted = |product: Term| {
        let [a, b] = factors(terms, product)?.map(unconverted);
        let [of_a, of_b, of_product] = [a, b, product].map(|it| interval(terms, &literals, it));
        let is_negative_square = a == b && is_above(&Some(ZERO), &of_product);
        // To be below an interval is, for the negation, to be above the negated interval.
        let is_outside = [(of_a.clone(), of_product.clone()), (negated(of_a), negated(of_product))]
            .iter()
            .any(|(of_a, allowed)| corners(of_a, &of_b).iter().all(|it| is_above(it, allowed)));
        Some(is_negative_square || is_outside)
    };
    Some(literals.iter().any(|literal| is_refuted(literal.term) == Some(true)))
}

/// Is all that has this `lower` end above `interval`?
fn is_above(lower: &Option<End>, [_, upper]: &Interval) -> bool {
    let (Some(lower), Some(upper)) = (lower, upper) else { return false };
    lower.number > upper.number
        || lower.number == upper.number && (lower.is_strict || upper.is_strict)
}

/// Where `term` is if the `literals` are false. Of two bounds on one side, the last counts.
fn interval(terms: &Terms, literals: &[Comparison], term: Term) -> Interval {
    let mut ends = [None, None];
    for literal in literals.iter().filter(|it| it.term == term) {
        let (is_upper, is_strict) = (literal.holds_if(Greater), literal.holds_if(Equal));
        let is_whole = terms.sort_of(term) == Sort::INT && literal.number.is_integer();
        let step = Rational::from(if is_upper { -1 } else { 1 });
        ends[usize::from(is_upper)] = Some(match is_whole && is_strict {
            true => End { number: &literal.number + &step, is_strict: false },
            false => End { number: literal.number.clone(), is_strict },
        });
    }
    ends
}

fn negated([lower, upper]: Interval) -> Interval {
    [upper, lower].map(|end| end.map(|end| End { number: -&end.number, ..end }))
}

/// The products of the ends of two intervals, with `None` for −∞, and without those that are +∞. The
/// least of them is the lower end of the intervals' product.
fn corners(a: &Interval, b: &Interval) -> Vec<Option<End>> {
    let sign = |interval: &Interval, side: usize| match &interval[side] {
        Some(end) => end.number.cmp(&Rational::ZERO) as i8,
        None => [Less, Greater][side] as i8,
    };
    let is_zero =
        |end: &Option<End>| end.as_ref().is_some_and(|it| it.number.is_zero() && !it.is_strict);
    let corner = |(i, j): (usize, usize)| match (sign(a, i) * sign(b, j), &a[i], &b[j]) {
        (0, x, y) => Some(Some(End { is_strict: !is_zero(x) && !is_zero(y), ..ZERO })),
        (_, Some(x), Some(y)) => {
            Some(Some(End { number: &x.number * &y.number, is_strict: x.is_strict || y.is_strict }))
        }
        (sign, ..) => (sign < 0).then_some(None),
    };
    iproduct!(0..2, 0..2).filter_map(corner).collect()
}
