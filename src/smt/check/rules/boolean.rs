//! The clauses that define the connectives, as one table.
//!
//! A [`Row`] says what follows from a formula being true, or false. That gives two rules: a
//! tautology, whose first literal denies the case, and a deduction, whose premise states it.

use super::Rule;
use super::step::{Step, Verdict, require};
use crate::smt::{Op, Term};

/// Literals made from a formula's arguments. `true` stands for an argument, `false` for its denial.
enum Literals {
    /// From any one argument, whose place `:args` may give.
    One(bool),
    /// From each argument, in order.
    All(bool),
    /// From the arguments at these places.
    At(&'static [(usize, bool)]),
}

pub(crate) struct Row {
    /// Of the tautology, and of the deduction.
    names: [&'static str; 2],
    op: Op,
    /// The case: whether the formula is true.
    holds: bool,
    literals: Literals,
}

const fn row(names: [&'static str; 2], op: Op, holds: bool, literals: Literals) -> Row {
    Row { names, op, holds, literals }
}

static ROWS: [Row; 19] = {
    use Literals::*;
    [
        row(["and_pos", "and"], Op::And, true, One(true)),
        row(["and_neg", "not_and"], Op::And, false, All(false)),
        row(["or_pos", "or"], Op::Or, true, All(true)),
        row(["or_neg", "not_or"], Op::Or, false, One(false)),
        row(["equiv_pos1", "equiv2"], Op::Eq, true, At(&[(0, true), (1, false)])),
        row(["equiv_pos2", "equiv1"], Op::Eq, true, At(&[(0, false), (1, true)])),
        row(["equiv_neg1", "not_equiv2"], Op::Eq, false, At(&[(0, false), (1, false)])),
        row(["equiv_neg2", "not_equiv1"], Op::Eq, false, At(&[(0, true), (1, true)])),
        row(["implies_pos", "implies"], Op::Implies, true, At(&[(0, false), (1, true)])),
        row(["implies_neg1", "not_implies1"], Op::Implies, false, At(&[(0, true)])),
        row(["implies_neg2", "not_implies2"], Op::Implies, false, At(&[(1, false)])),
        row(["xor_pos1", "xor1"], Op::Xor, true, At(&[(0, true), (1, true)])),
        row(["xor_pos2", "xor2"], Op::Xor, true, At(&[(0, false), (1, false)])),
        row(["xor_neg1", "not_xor1"], Op::Xor, false, At(&[(0, true), (1, false)])),
        row(["xor_neg2", "not_xor2"], Op::Xor, false, At(&[(0, false), (1, true)])),
        row(["ite_pos1", "ite1"], Op::Ite, true, At(&[(0, true), (2, true)])),
        row(["ite_pos2", "ite2"], Op::Ite, true, At(&[(0, false), (1, true)])),
        row(["ite_neg1", "not_ite1"], Op::Ite, false, At(&[(0, true), (2, false)])),
        row(["ite_neg2", "not_ite2"], Op::Ite, false, At(&[(0, false), (1, false)])),
    ]
};

pub(super) fn named(name: &str) -> Option<Rule> {
    let row = ROWS.iter().find(|row| row.names.contains(&name))?;
    Some(if name == row.names[0] { Rule::Tautology(row) } else { Rule::Deduction(row) })
}

impl Row {
    pub(super) fn tautology(&self, step: &Step) -> Verdict {
        let (&first, rest) = step.clause.split_first().ok_or("the clause is empty")?;
        let formula = self.formula(step, first, !self.holds);
        self.follows(step, formula.ok_or("the first literal is not of the rule's kind")?, rest)
    }

    pub(super) fn deduction(&self, step: &Step) -> Verdict {
        let &[premise] = step.premises[0] else { return Err("the premise is not a unit".into()) };
        let formula = self.formula(step, premise, self.holds);
        self.follows(step, formula.ok_or("the premise is not of the rule's kind")?, step.clause)
    }

    fn formula(&self, step: &Step, literal: Term, sign: bool) -> Option<Term> {
        unsigned(step, literal, sign).filter(|&formula| step.terms.op(formula) == self.op)
    }

    fn follows(&self, step: &Step, formula: Term, clause: &[Term]) -> Verdict {
        let parts = step.terms.arguments(formula);
        let is = |literal: Term, part: Term, sign| unsigned(step, literal, sign) == Some(part);
        let fits = match self.literals {
            Literals::One(sign) => {
                let chosen =
                    chosen(step, parts).ok_or("`:args` is not the place of an argument")?;
                clause.len() == 1 && chosen.iter().any(|&part| is(clause[0], part, sign))
            }
            Literals::All(sign) => {
                clause.len() == parts.len()
                    && clause.iter().zip(parts).all(|(&l, &p)| is(l, p, sign))
            }
            Literals::At(places) => {
                require(self.op == Op::Ite || parts.len() == 2, "the formula is not binary")?;
                clause.len() == places.len()
                    && clause.iter().zip(places).all(|(&l, &(at, sign))| is(l, parts[at], sign))
            }
        };
        require(fits, "the literals are not those that the formula's arguments give")
    }
}

fn unsigned(step: &Step, literal: Term, sign: bool) -> Option<Term> {
    if sign { Some(literal) } else { step.denied(literal) }
}

/// The one of `parts` that `:args` picks, or with no `:args` all of them.
fn chosen<'a>(step: &Step, parts: &'a [Term]) -> Option<&'a [Term]> {
    match *step.arguments {
        [] => Some(parts),
        [place] => {
            let place = usize::try_from(step.terms.numeral(place)?.to_i64()?).ok()?;
            parts.get(place).map(std::slice::from_ref)
        }
        _ => None,
    }
}
