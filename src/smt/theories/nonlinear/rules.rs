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

/// An end of an interval: infinite if it has no number. The flag says that the interval has it.
type End = Option<(Rational, bool)>;

/// Each literal bounds `(* a b)`, `a` or `b`. Where those on `a` and `b` are false, the product is in
/// an interval on which one of the others is true.
fn bounds(terms: &Terms, clause: &[Term]) -> Option<bool> {
    let literals = comparisons(terms, clause)?;
    let is_confined = |literal: &Comparison| {
        let unconverted = |it: Term| match (terms.op(it), terms.arguments(it)) {
            (Op::ToReal, &[integer]) => integer,
            _ => it,
        };
        let [a, b] = factors(terms, literal.term)?.map(unconverted);
        // To bound the product from above is to bound that of `-a` and `b` from below.
        let [lower, upper] = interval(terms, &literals, literal.term);
        let is_from_below = literal.holds_if(Greater);
        let (first, limit) = match is_from_below {
            true => (interval(terms, &literals, a), upper?),
            false => (negated(interval(terms, &literals, a)), negated([lower, None])[1].clone()?),
        };
        let exceeds = |end: End| {
            end.is_some_and(|(least, is_met)| match least.cmp(&limit.0) {
                Equal => !is_met || !limit.1,
                order => order == Greater,
            })
        };
        let is_square = a == b && is_from_below && exceeds(Some((Rational::ZERO, true)));
        Some(is_square || corners(first, interval(terms, &literals, b)).into_iter().all(exceeds))
    };
    Some(literals.iter().any(|literal| is_confined(literal) == Some(true)))
}

/// Where `term` is if the `literals` are false. Of two bounds on one side, the last counts.
fn interval(terms: &Terms, literals: &[Comparison], term: Term) -> [End; 2] {
    let mut ends = [None, None];
    for literal in literals.iter().filter(|it| it.term == term) {
        let (is_upper, is_met) = (literal.holds_if(Greater), !literal.holds_if(Equal));
        let is_whole = terms.sort_of(term) == Sort::INT && literal.number.is_integer();
        let step = Rational::from(if is_upper { -1 } else { 1 });
        ends[usize::from(is_upper)] = Some(match is_whole && !is_met {
            true => (&literal.number + &step, true),
            false => (literal.number.clone(), is_met),
        });
    }
    ends
}

fn negated([lower, upper]: [End; 2]) -> [End; 2] {
    [upper, lower].map(|end| end.map(|(number, is_met)| (-&number, is_met)))
}

/// The products of the ends of two intervals, but for those that are +∞. The least of them is the
/// lower end of the intervals' product.
fn corners(a: [End; 2], b: [End; 2]) -> Vec<End> {
    let sign = |(end, infinity): &(End, Ordering)| {
        end.as_ref().map_or(*infinity, |it| it.0.cmp(&Rational::ZERO)) as i8
    };
    let is_zero = |end: &End| *end == Some((Rational::ZERO, true));
    let [a, b] = [a, b].map(|[lower, upper]| [(lower, Less), (upper, Greater)]);
    let corner = |(x, y): (&(End, Ordering), &(End, Ordering))| match (&x.0, &y.0) {
        _ if sign(x) * sign(y) == 0 => Some(Some((Rational::ZERO, is_zero(&x.0) || is_zero(&y.0)))),
        (Some(x), Some(y)) => Some(Some((&x.0 * &y.0, x.1 && y.1))),
        _ => (sign(x) * sign(y) < 0).then_some(None),
    };
    iproduct!(&a, &b).filter_map(corner).collect()
}
