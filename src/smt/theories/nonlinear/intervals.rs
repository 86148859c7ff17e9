//! Psi: the bounds on two factors imply bounds on their product. Read `Intervals::propagate` first.
//!
//! Only atoms that the search has are implied. What follows for a factor from the product, the
//! search learns from conflicts.

use std::cmp::Ordering;

use itertools::iproduct;
use rustc_hash::FxHashMap;

use super::products::Product;
use crate::smt::term::Phase;
use crate::smt::{Context, Op, Rational, Sort, Term, Terms};
use crate::theory::{Atom, Cause, Fact};

const LOWER: usize = 0;
const UPPER: usize = 1;

/// A finite end of an interval.
#[derive(Clone, Debug, PartialEq, Eq)]
struct End {
    value: Rational,
    is_strict: bool,
}

impl End {
    /// `Greater` if, as an end on `side`, it leaves less than `other`.
    fn tightness(&self, other: &Self, side: usize) -> Ordering {
        let inwards = self.value.cmp(&other.value);
        let inwards = if side == LOWER { inwards } else { inwards.reverse() };
        inwards.then(self.is_strict.cmp(&other.is_strict))
    }
}

/// What a fact says.
#[derive(Debug)]
struct Bound {
    variable: usize,
    side: usize,
    end: End,
}

/// A product or a factor.
#[derive(Debug, Default)]
struct Variable {
    /// By side: every fact about it, and the tightest that has been told.
    facts: [Vec<Fact>; 2],
    told: [Option<Fact>; 2],
    /// The places of the products that it is, or is a factor of.
    products: Vec<usize>,
}

/// The bounds told of two factors, by factor and side.
type Premises = [[Option<Fact>; 2]; 2];

#[derive(Debug, Default)]
pub(super) struct Intervals {
    /// By polynomial, the bounds on one that is no variable yet.
    waiting: FxHashMap<Term, Vec<(Term, Atom)>>,
    by_term: FxHashMap<Term, usize>,
    variables: Vec<Variable>,
    bounds: FxHashMap<Fact, Bound>,
    /// The variables of each product: its factors, and itself.
    products: Vec<[usize; 3]>,
    agenda: Vec<usize>,
    /// Each fact that became a tightest, with the one that it replaced.
    trail: Vec<(Fact, Option<Fact>)>,
    /// By cause.
    reasons: Vec<(usize, Premises)>,
    /// The lengths of those two when each level was opened.
    levels: Vec<[usize; 2]>,
}

impl Intervals {
    /// Takes note of `atom`, if its `term` is a bound. Returns whether its facts are wanted now.
    pub(super) fn add_atom(&mut self, terms: &Terms, term: Term, atom: Atom) -> bool {
        let (op @ (Op::Le | Op::Ge), &[polynomial, number]) =
            (terms.op(term), terms.arguments(term))
        else {
            return false;
        };
        let (Some(&variable), Some(k)) = (self.by_term.get(&polynomial), terms.numeral(number))
        else {
            self.waiting.entry(polynomial).or_default().push((term, atom));
            return false;
        };
        let opposite = match terms.sort_of(polynomial) {
            Sort::INT => End { value: k + &Rational::ONE, is_strict: false },
            _ => End { value: k.clone(), is_strict: true },
        };
        let (side, end) = (usize::from(op == Op::Le), End { value: k.clone(), is_strict: false });
        for (fact, side, end) in [(atom.is(true), side, end), (atom.is(false), 1 - side, opposite)]
        {
            self.variables[variable].facts[side].push(fact);
            self.bounds.insert(fact, Bound { variable, side, end });
        }
        true
    }

    pub(super) fn add_product(&mut self, context: &mut Context<'_>, product: &Product) {
        let [x, y] = product.factors.each_ref().map(|it| it.term);
        let variables = [x, y, product.term].map(|term| self.variable(context, term));
        variables.iter().for_each(|&it| self.variables[it].products.push(self.products.len()));
        self.agenda.push(self.products.len());
        self.products.push(variables);
    }

    fn variable(&mut self, context: &mut Context<'_>, term: Term) -> usize {
        let variable = *self.by_term.entry(term).or_insert(self.variables.len());
        self.variables.resize_with(self.by_term.len(), Variable::default);
        for (bound, atom) in self.waiting.remove(&term).into_iter().flatten() {
            self.add_atom(context.terms(), bound, atom);
            context.watch(atom);
        }
        variable
    }

    /// The tightest bounds told of a product or a factor, strict or not.
    pub(super) fn inner(&self, term: Term) -> [Option<Rational>; 2] {
        let told = self.by_term.get(&term).map_or([None; 2], |&it| self.variables[it].told);
        self.ends(told).map(|end| Some(end?.value.clone()))
    }

    /// The oldest bounds on it that hold. They tend to be the problem's own, and not a split's.
    pub(super) fn outer(&self, context: &Context<'_>, term: Term) -> [Option<Rational>; 2] {
        let facts = self.variables[self.by_term[&term]].facts.each_ref();
        let oldest = facts.map(|facts| facts.iter().copied().find(|&it| context.holds(it)));
        self.ends(oldest).map(|end| Some(end?.value.clone()))
    }

    fn ends(&self, facts: [Option<Fact>; 2]) -> [Option<&End>; 2] {
        facts.map(|fact| Some(&self.bounds[&fact?].end))
    }

    pub(super) fn tell(&mut self, fact: Fact) {
        let Bound { variable, side, end } = &self.bounds[&fact];
        let variable = &mut self.variables[*variable];
        let old = variable.told[*side];
        if old.is_none_or(|old| end.tightness(&self.bounds[&old].end, *side).is_gt()) {
            variable.told[*side] = Some(fact);
            self.trail.push((fact, old));
            self.agenda.extend(&variable.products);
        }
    }

    /// For each product whose factors have new bounds, implies the tightest atoms that follow.
    pub(super) fn propagate(&mut self, context: &mut Context<'_>) {
        let mut agenda = std::mem::take(&mut self.agenda);
        agenda.sort_unstable();
        agenda.dedup();
        for (place, side) in iproduct!(agenda, [LOWER, UPPER]) {
            let [x, y, product] = self.products[place].map(|it| &self.variables[it]);
            context.work().spend(Phase::Nonlinear, 1 + product.facts[side].len());
            let premises = [x.told, y.told];
            if product.facts[side].iter().all(|&it| context.holds(it)) {
                continue;
            }
            let Some(end) = self.product_end(place, premises, side) else { continue };
            let ends = product.facts[side].iter().map(|fact| (*fact, &self.bounds[fact].end));
            let implied = ends.filter(|it| end.tightness(it.1, side).is_ge());
            if let Some((fact, _)) = implied.max_by(|a, b| a.1.tightness(b.1, side))
                && !context.holds(fact)
            {
                context.imply(fact, Cause(self.reasons.len() as u32));
                self.reasons.push((place, premises));
            }
        }
    }

    /// The end on `side` of the product at `place`, by `premises`.
    fn product_end(&self, place: usize, premises: Premises, side: usize) -> Option<End> {
        let ([xs, ys], [x, y, _]) = (premises.map(|it| self.ends(it)), self.products[place]);
        let by_corners = corner_end(xs, ys, side);
        let zero = End { value: Rational::ZERO, is_strict: false };
        match x == y && side == LOWER {
            true => by_corners.filter(|it| it.tightness(&zero, side).is_gt()).or(Some(zero)),
            false => by_corners,
        }
    }

    /// Leaves out each premise that the others can do without.
    pub(super) fn explain(&self, fact: Fact, cause: Cause, reason: &mut Vec<Fact>) {
        let ((place, mut premises), implied) =
            (self.reasons[cause.0 as usize], &self.bounds[&fact]);
        for (factor, side) in iproduct!(0..2, [LOWER, UPPER]) {
            let Some(premise) = premises[factor][side].take() else { continue };
            let end = self.product_end(place, premises, implied.side);
            if end.is_none_or(|it| it.tightness(&implied.end, implied.side).is_lt()) {
                premises[factor][side] = Some(premise);
            }
        }
        let [of_x, of_y] = premises;
        reason.extend(of_x.into_iter().flatten());
        reason.extend(of_y.into_iter().filter(|it| !of_x.contains(it)).flatten());
    }

    pub(super) fn push(&mut self) {
        self.levels.push([self.trail.len(), self.reasons.len()]);
    }

    pub(super) fn pop(&mut self, levels: usize) {
        let Some([told, implied]) = self.levels.drain(self.levels.len() - levels..).next() else {
            return;
        };
        for (fact, old) in self.trail.drain(told..).rev() {
            let Bound { variable, side, .. } = self.bounds[&fact];
            self.variables[variable].told[side] = old;
        }
        self.reasons.truncate(implied);
    }
}

/// The end on `side` of the product of two intervals: the loosest product of an end of each.
fn corner_end(xs: [Option<&End>; 2], ys: [Option<&End>; 2], side: usize) -> Option<End> {
    let outwards = |side: usize| if side == LOWER { -1 } else { 1 };
    let sign = |ends: [Option<&End>; 2], side: usize| {
        ends[side].map_or(outwards(side), |it| it.value.cmp(&Rational::ZERO) as i8)
    };
    let is_zero = |end: Option<&End>| end.is_some_and(|it| it.value.is_zero() && !it.is_strict);
    let mut loosest: Option<End> = None;
    for (i, j) in iproduct!([LOWER, UPPER], [LOWER, UPPER]) {
        let corner = match (sign(xs, i) * sign(ys, j), xs[i], ys[j]) {
            (0, x, y) => End { value: Rational::ZERO, is_strict: !is_zero(x) && !is_zero(y) },
            (_, Some(x), Some(y)) => {
                End { value: &x.value * &y.value, is_strict: x.is_strict || y.is_strict }
            }
            (infinity, ..) if infinity == outwards(side) => return None,
            _ => continue,
        };
        if loosest.as_ref().is_none_or(|it| corner.tightness(it, side).is_lt()) {
            loosest = Some(corner);
        }
    }
    loosest
}
