//! Reflexivity, symmetry, transitivity and congruence. The equations that a rule rests on are its
//! premises, or are denied by the first literals of its clause. Each may be either way round.

use rustc_hash::FxHashMap;

use super::step::{Step, Verdict, require};
use crate::smt::{Op, Term};

type Equation = [Term; 2];

pub(super) fn refl(step: &mut Step) -> Verdict {
    let [a, b] = step.equation()?;
    require(step.are_alike(a, b), "the two sides differ")
}

pub(super) fn symm(step: &mut Step) -> Verdict {
    let [a, b] = step.equation()?;
    require(step.sides(step.premises[0]) == Some([b, a]), "the premise is not its mirror image")
}

pub(super) fn not_symm(step: &mut Step) -> Verdict {
    let [a, b] = step.has_form("(not (= a b))")?.get(b"ab");
    let fits = denials(step, step.premises[0]).is_ok_and(|denied| denied == [[b, a]]);
    require(fits, "the premise is not its mirror image")
}

pub(super) fn trans(step: &mut Step) -> Verdict {
    joins(&premises(step)?, step.equation()?)
}

pub(super) fn eq_transitive(step: &mut Step) -> Verdict {
    let (givens, goal) = implication(step)?;
    joins(&givens, goal)
}

pub(super) fn cong(step: &mut Step) -> Verdict {
    congruent(step, &premises(step)?, step.equation()?)
}

pub(super) fn eq_congruent(step: &mut Step) -> Verdict {
    let (givens, goal) = implication(step)?;
    congruent(step, &givens, goal)
}

pub(super) fn eq_congruent_pred(step: &mut Step) -> Verdict {
    let (rest, &[p, q]) = step.clause.split_last_chunk().ok_or("the clause is too short")?;
    let givens = denials(step, rest)?;
    let goals = [step.denied(p).map(|p| [p, q]), step.denied(q).map(|q| [p, q])];
    let verdicts = goals.into_iter().flatten().map(|goal| congruent(step, &givens, goal));
    verdicts.reduce(Result::or).ok_or("neither of the last two literals is negative")?
}

fn premises(step: &Step) -> Verdict<Vec<Equation>> {
    let equations = step.premises.iter().map(|premise| step.sides(premise));
    Ok(equations.collect::<Option<_>>().ok_or("a premise is not one equation")?)
}

fn denials(step: &Step, literals: &[Term]) -> Verdict<Vec<Equation>> {
    let equations = literals.iter().map(|&literal| step.parts(Op::Eq, step.denied(literal)?));
    Ok(equations.collect::<Option<_>>().ok_or("an earlier literal does not deny an equation")?)
}

/// The equations that the clause denies, and the one that ends it.
fn implication(step: &Step) -> Verdict<(Vec<Equation>, Equation)> {
    let (&last, rest) = step.clause.split_last().ok_or("the clause is empty")?;
    let goal = step.parts(Op::Eq, last).ok_or("the last literal is not an equation")?;
    Ok((denials(step, rest)?, goal))
}

/// By union and find, so that the equations may come in any order.
fn joins(givens: &[Equation], goal: Equation) -> Verdict {
    let mut parents: FxHashMap<Term, Term> = FxHashMap::default();
    for given in givens {
        let [a, b] = given.map(|side| root(&mut parents, side));
        parents.extend((a != b).then_some((a.max(b), a.min(b))));
    }
    let [a, b] = goal.map(|side| root(&mut parents, side));
    require(a == b, "no chain of the equations joins the two sides")
}

/// Each term on the way is pointed at its grandparent.
fn root(parents: &mut FxHashMap<Term, Term>, mut term: Term) -> Term {
    while let Some(&parent) = parents.get(&term) {
        let next = parents.get(&parent).copied().unwrap_or(parent);
        parents.insert(term, next);
        term = next;
    }
    term
}

fn congruent(step: &Step, givens: &[Equation], [left, right]: Equation) -> Verdict {
    let (op, terms) = (step.terms.op(left), &*step.terms);
    let (xs, ys) = (terms.arguments(left), terms.arguments(right));
    // All numbers have the same head, and no arguments.
    let are_applications = !xs.is_empty() && xs.len() == ys.len() && !op.is_binder();
    require(are_applications && op == terms.op(right), "the sides do not apply one function")?;
    let fits = match (op, xs, ys) {
        (Op::Eq, &[a, b], &[c, d]) => [[a, b], [b, a]]
            .iter()
            .any(|xs| [[c, d], [d, c]].iter().any(|ys| pair_off(givens, xs, ys))),
        _ => pair_off(givens, xs, ys),
    };
    require(fits, "the equations are not those of the arguments, in order")
}

fn pair_off(givens: &[Equation], xs: &[Term], ys: &[Term]) -> bool {
    let mut givens = givens.iter().peekable();
    let is_settled = |(&x, &y): (&Term, &Term)| {
        givens.next_if(|&&given| given == [x, y] || given == [y, x]).is_some() || x == y
    };
    xs.iter().zip(ys).all(is_settled) && givens.next().is_none()
}
