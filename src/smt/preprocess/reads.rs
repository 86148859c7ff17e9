//! Reading over writes, in arrays whose indices are encoded, as bit-vectors are. Read `Reader::read` first.
//!
//! A read passes each store whose index is known to differ from its own, and ends at one whose
//! index is the same. Rewriting decides that for literals, and for offsets from one base. A store
//! that may or may not be hit becomes an `ite`, while those are few. The theory of arrays takes
//! what is left.

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::substitution::{Substitution, survey};
use super::{Change, Pass, Replacement};
use crate::smt::{Op, Sort, Term, Terms};

/// What a case costs of the budget, which is in visits to a term: it will be a word of gates.
const CASE: usize = 8;
/// The fewest entries of a table.
const TABLE: usize = 16;

const PASSES: &str = "the read passes over writes";

pub(super) fn run(problem: &mut Problem<'_>) {
    if !problem.has_plugins && !problem.has_stores {
        return;
    }
    let (all, before) = (survey(problem), problem.steps.len());
    if problem.is_proving && (read_tables(problem, &all) || !problem.has_plugins) {
        return;
    }
    let mut substitution = Substitution::default();
    replace(problem, all, &mut substitution, &mut Reader::default());
    if problem.steps.len() > before {
        problem.set_formulas(problem.formulas().iter().map(|&it| substitution.of(it)).collect());
    }
}

/// Reads the tables among `all`, in steps that a proof can follow. Was there one?
fn read_tables(problem: &mut Problem<'_>, all: &[Term]) -> bool {
    let (mut equations, mut reader) = (FxHashMap::default(), Reader::default());
    for &term in all {
        if let (Op::Select, &[array, index]) =
            (problem.terms.op(term), problem.terms.arguments(term))
            && problem.terms.sort_of(index) == Sort::INT
            && is_table(problem.terms, array)
            && let value = reader.read(problem, array, index)
            && value != term
        {
            let equation = problem.make(Op::Eq, &[term, value]);
            problem.infer(Vec::new(), equation);
            problem.log(Pass::Reads, Change::Substituted(term, value), PASSES, Vec::new());
            equations.insert(term, [value, equation]);
        }
    }
    if equations.is_empty() {
        return false;
    }
    let images = Substitution::by_equations(problem, all, &equations);
    let formulas = problem.formulas().iter().map(|&it| images.of(it)).collect();
    problem.replace(Replacement { equations, images, ..Replacement::default() }, formulas);
    true
}

/// Enters in `substitution` what each of `all` becomes. They come arguments first.
pub(super) fn replace(
    problem: &mut Problem<'_>,
    all: Vec<Term>,
    substitution: &mut Substitution,
    reader: &mut Reader,
) {
    for term in all {
        if problem.terms.work().is_exhausted() {
            return;
        }
        let mut new = substitution.inside(problem, term);
        if let (Op::Select, &[array, index]) = (problem.terms.op(new), problem.terms.arguments(new))
            && is_worth_reading(problem, array, index)
        {
            let old = std::mem::replace(&mut new, reader.read(problem, array, index));
            if new != old {
                problem.log(Pass::Reads, Change::Substituted(old, new), PASSES, Vec::new());
            }
        }
        substitution.insert(term, new);
    }
}

/// Arithmetic has no gates to decide a case by, so a numeric index is read only from a table. The
/// pass `conditionals` then makes formulas of that.
fn is_worth_reading(problem: &Problem<'_>, array: Term, index: Term) -> bool {
    match problem.terms.sort_of(index) {
        Sort::BOOL => false,
        Sort::INT => !problem.is_proving && is_table(problem.terms, array),
        _ => problem.terms.encoder_of(index).is_some(),
    }
}

/// Is `array` a long run of stores of numbers at numbers?
fn is_table(terms: &Terms, array: Term) -> bool {
    let below = |&array: &Term| match (terms.op(array), terms.arguments(array)) {
        (Op::Store, &[below, at, element]) => {
            terms.numeral(at).and(terms.numeral(element)).and(Some(below))
        }
        _ => None,
    };
    std::iter::successors(Some(array), below).nth(TABLE).is_some()
}

/// What has been read, by array and index.
#[derive(Debug, Default)]
pub(super) struct Reader(FxHashMap<(Term, Term), Term>);

impl Reader {
    /// A core term that equals the element of `root` at `index`.
    fn read(&mut self, problem: &mut Problem<'_>, root: Term, index: Term) -> Term {
        let mut pending = vec![root];
        while let Some(&top) = pending.last() {
            let (array, hits) = past_misses(problem, top, index);
            let known = |array: Term| self.0.get(&(array, index)).copied().ok_or(array);
            let (op, parts) = (problem.terms.op(array), problem.terms.arguments(array).to_vec());
            let cases = match (op, &parts[..]) {
                (Op::ConstantArray(_), &[element]) => Ok([Term::TRUE, element, element]),
                (Op::Store, &[_, _, element]) if hits == Term::TRUE => Ok([hits, element, element]),
                (Op::Store, &[below, _, element]) if !problem.budget.is_spent() => {
                    known(below).map(|old| [hits, element, old])
                }
                (Op::Ite, &[test, a, b]) if !problem.budget.is_spent() => {
                    known(a).and_then(|a| Ok([test, a, known(b)?]))
                }
                _ => {
                    let read = problem.make(Op::Select, &[array, index]);
                    Ok([Term::TRUE, read, read])
                }
            };
            match cases {
                Ok(cases) => {
                    problem.budget.spend(CASE);
                    self.0.insert((top, index), problem.make(Op::Ite, &cases));
                    pending.pop();
                }
                Err(unread) => pending.push(unread),
            }
        }
        self.0[&(root, index)]
    }
}

/// `array` without the stores at its top that miss `index`, and the formula that the next one hits.
fn past_misses(problem: &mut Problem<'_>, mut array: Term, index: Term) -> (Term, Term) {
    while let (Op::Store, &[below, at, _]) =
        (problem.terms.op(array), problem.terms.arguments(array))
    {
        let are_literals = [at, index].iter().all(|&it| problem.terms.is_theory_literal(it));
        if at == index || !are_literals {
            let hits = problem.make(Op::Eq, &[at, index]);
            if hits != Term::FALSE || !problem.budget.spend(1) {
                return (array, hits);
            }
        }
        array = below;
    }
    (array, Term::FALSE)
}
