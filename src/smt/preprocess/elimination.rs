//! Variable elimination: where a formula says that a constant equals a term, the term takes the
//! constant's place. Read `run` first.
//!
//! This is what becomes of a unate equation, once unate detection has made it a formula of its own.
//! The equation need not be kept: it is a definition, by which a model is carried back.
//!
//! A problem in difference logic stays in it: each of its equations solves to a number, or to a
//! leaf plus a number.

use rustc_hash::{FxHashMap, FxHashSet};

use super::model_converter::ModelConverter;
use super::problem::{Problem, is_core};
use super::skeleton::{truth, unsigned};
use super::substitution::{Substitution, Uses, survey};
use super::{Change, Pass, Replacement};
use crate::smt::rewrite::not;
use crate::smt::term::{Linear, Phase};
use crate::smt::{Op, Rational, Sort, Term, Terms};

/// The most summands that a definition may have, and that it may add to the problem in all.
const WIDTH: usize = 8;
const GROWTH: usize = 16;

pub(super) fn run(problem: &mut Problem<'_>) {
    let all = survey(problem);
    let mut unavailable = kept_terms(problem, &all);
    let (mut constants, mut proposals) = (Vec::new(), FxHashMap::default());
    for formula in problem.formulas().to_vec() {
        if problem.terms.work().is_exhausted() {
            return;
        }
        let solved = solve(problem.terms, formula, &unavailable).or_else(|| {
            let (atom, value) =
                Some(unsigned(problem.terms, formula)).filter(|_| problem.has_plugins)?;
            let is_free = |terms: &Terms, term| is_free(terms, term, &unavailable);
            let (terms, mut rewriters) = problem.rewriters();
            rewriters.find_map(|rewriter| rewriter.solve(terms, atom, value, &is_free))
        });
        if let Some((constant, body)) = solved {
            unavailable.insert(constant);
            constants.push((constant, [body, formula]));
            proposals.insert(constant, body);
        }
    }
    if problem.has_plugins {
        let is_free = |terms: &Terms, term| is_free(terms, term, &unavailable);
        let (terms, rewriters) = problem.rewriters();
        let splits: Vec<_> = rewriters.flat_map(|it| it.split(terms, &all, &is_free)).collect();
        for (constant, pieces) in splits {
            constants.push((constant, [pieces, terms.make(Op::Eq, &[constant, pieces])]));
            proposals.insert(constant, pieces);
        }
    }
    if constants.is_empty() {
        return;
    }
    let uses = Uses::among(problem.terms, &all);
    let factors = factors(problem.terms, &all);
    let mut resolver = Resolver { proposals, uses, factors, done: Substitution::default() };

    let (mut definitions, mut equations) = (Vec::new(), FxHashMap::default());
    for (constant, equation @ [_, formula]) in constants {
        let body = resolver.resolve(problem, constant);
        if body != constant {
            let change = Change::Substituted(constant, body);
            problem.log(Pass::Elimination, change, "it is defined by", vec![formula]);
            definitions.push((constant, body));
            equations.insert(constant, equation);
        }
    }
    if !definitions.is_empty() {
        let mut formulas = resolver.done.spread(problem, &all);
        if problem.has_plugins {
            // Their rewriters may not see that a formula has become true by its own solution.
            let solved: FxHashSet<Term> = equations.values().map(|it| it[1]).collect();
            let pairs = formulas.iter_mut().zip(problem.formulas());
            pairs.filter(|it| solved.contains(it.1)).for_each(|it| *it.0 = Term::TRUE);
        }
        let images = resolver.done;
        problem.replace(Replacement { equations, images, ..Replacement::default() }, formulas);
        problem.converters.push(ModelConverter::Definitions(definitions));
    }
}

/// The terms that occur where no substitution reaches: in a frozen term or an opaque one.
fn kept_terms(problem: &Problem<'_>, all: &[Term]) -> FxHashSet<Term> {
    let terms = &*problem.terms;
    let reached = problem.formulas().iter().chain(all.iter().flat_map(|&it| terms.arguments(it)));
    let opaque = reached.filter(|&&term| !is_core(terms, term));
    let roots: Vec<Term> = opaque.chain(problem.frozen()).copied().collect();
    terms.subterms(&roots, |_| false).into_iter().collect()
}

/// The leaves of the factors of the products among `all`.
fn factors(terms: &Terms, all: &[Term]) -> FxHashSet<Term> {
    let products = all.iter().filter(|&&term| terms.is_nonlinear(term));
    let sums = products.flat_map(|&product| terms.arguments(product));
    sums.flat_map(|&sum| Linear::of(terms, sum).summands).map(|(leaf, _)| leaf).collect()
}

fn is_free(terms: &Terms, term: Term, unavailable: &FxHashSet<Term>) -> bool {
    matches!((terms.op(term), terms.arguments(term)), (Op::Apply(_), []))
        && !unavailable.contains(&term)
}

/// A constant, and a term that `formula` says it equals. The constant may still occur in the term.
fn solve(terms: &mut Terms, formula: Term, unavailable: &FxHashSet<Term>) -> Option<(Term, Term)> {
    let is_free = |terms: &Terms, term: Term| is_free(terms, term, unavailable);
    let (atom, value) = unsigned(terms, formula);
    let (Op::Eq, &[a, b]) = (terms.op(atom), terms.arguments(atom)) else {
        return is_free(terms, atom).then_some((atom, truth(value)));
    };
    if terms.sort_of(a) == Sort::BOOL {
        return [(b, a), (a, b)].into_iter().find_map(|(side, other)| {
            let (constant, sign) = Some(unsigned(terms, side)).filter(|it| is_free(terms, it.0))?;
            Some((constant, if sign == value { other } else { not(terms, other) }))
        });
    }
    let plain = [(b, a), (a, b)].into_iter().find(|&(side, _)| is_free(terms, side));
    if !value || !terms.sort_of(a).is_numeric() {
        return plain.filter(|_| value);
    }
    let zero = Some(Linear::difference(terms, a, b)).filter(|it| it.summands.len() <= WIDTH + 1)?;
    let mut leaves: Vec<_> = zero.summands.iter().filter(|it| is_free(terms, it.0)).collect();
    leaves.sort_by_key(|it| plain.is_some_and(|(side, _)| side == it.0));
    leaves.into_iter().rev().find_map(|&(constant, ref coefficient)| {
        let mut body = zero.scaled(&(&-&Rational::ONE / coefficient));
        body.summands.retain(|it| it.0 != constant);
        let sort = terms.sort_of(constant);
        (body.is_whole(terms) || sort == Sort::REAL).then(|| (constant, body.to_term(terms, sort)))
    })
}

/// Puts the proposed definitions into each other, and drops those that close a cycle or cost much.
struct Resolver {
    proposals: FxHashMap<Term, Term>,
    uses: Uses,
    /// The leaves of the factors of products.
    factors: FxHashSet<Term>,
    /// No constant that has been replaced occurs in what a term has become.
    done: Substitution,
}

impl Resolver {
    /// What `root` becomes. This walks depth first, from a constant on to its proposed definition.
    fn resolve(&mut self, problem: &mut Problem<'_>, root: Term) -> Term {
        // Each open term, with how many of its successors have been visited.
        let mut path = vec![(root, 0); usize::from(!self.done.has(root))];
        let mut is_open = FxHashSet::from_iter([root]);
        while let Some((term, visited)) = path.last_mut() {
            if !problem.terms.work().afford(Phase::Passes, 1) {
                break;
            }
            let (term, proposal) = (*term, self.proposals.get(term).copied());
            let successors = [proposal.as_slice(), problem.terms.arguments(term)];
            let next = successors[usize::from(proposal.is_none())].get(*visited).copied();
            *visited += 1;
            match next {
                Some(next) if self.done.has(next) || !is_core(problem.terms, next) => {}
                Some(next) if is_open.insert(next) => path.push((next, 0)),
                // The newest definition on the path is on the cycle.
                Some(_) => {
                    while let Some((term, _)) = path.pop() {
                        is_open.remove(&term);
                        if self.proposals.remove(&term).is_some() {
                            self.done.insert(term, term);
                            break;
                        }
                        problem.budget.spend(1 + problem.terms.arguments(term).len());
                    }
                    // What was left unfinished may be walked again, and that could be quadratic.
                    if problem.budget.is_spent() {
                        self.proposals.clear();
                        break;
                    }
                }
                None => {
                    let new = match proposal {
                        Some(body) => self.accepted(problem.terms, term, body).unwrap_or(term),
                        None => self.done.inside(problem, term),
                    };
                    self.done.insert(term, new);
                    is_open.remove(&term);
                    path.pop();
                }
            }
        }
        self.done.of(root)
    }

    /// What `body` has become, if that may replace `constant`. A sum must not make the problem
    /// dense, or have numbers that grow from definition to definition, or put a product into a product.
    fn accepted(&self, terms: &mut Terms, constant: Term, body: Term) -> Option<Term> {
        let (body, sort) = (self.done.of(body), terms.sort_of(constant));
        if !sort.is_numeric() {
            return Some(body);
        }
        let sum = Linear::of(terms, body);
        let is_small = |k: &Rational| k.floor().to_i64().and(k.denominator().to_i64()).is_some();
        let other_uses = self.uses.of(constant).saturating_sub(1) as usize;
        let width = sum.summands.len();
        let is_cheap = width <= WIDTH && width.saturating_sub(1) * other_uses <= GROWTH;
        let numbers = || sum.summands.iter().map(|it| &it.1).chain([&sum.constant]);
        let is_product = |it: &(Term, Rational)| terms.is_nonlinear(it.0);
        let is_steep = self.factors.contains(&constant) && sum.summands.iter().any(is_product);
        (is_cheap && !is_steep && numbers().all(is_small)).then(|| sum.to_term(terms, sort))
    }
}
