//! Terms for the values of a counterexample that no ground term stands for: a `lambda` for a
//! function, stores for an array, and constructors for what they make.

use rustc_hash::FxHashMap;

use super::instances::InstanceStore;
use crate::smt::term::Piece;
use crate::smt::{Op, Sort, SortKind, Term, Terms, Value};

pub(super) struct Tables<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) store: &'a mut InstanceStore,
    /// Ground terms, by their sorts and values.
    pub(super) examples: &'a FxHashMap<(Sort, Value), Term>,
}

impl Tables<'_> {
    /// A closed term for `value`, in which an element may be given as its number. `None` if it is
    /// no value of the model, or no term has it. The recursion follows `sort`.
    pub(super) fn term(&mut self, value: &Value, sort: Sort) -> Option<Term> {
        match (value, self.terms.kind(sort)) {
            (&Value::Bool(holds), _) => Some(if holds { Term::TRUE } else { Term::FALSE }),
            (Value::Number(number), SortKind::Declared(..)) => {
                let element = Value::Element(number.to_i64()?.try_into().ok()?);
                self.examples.get(&(sort, element)).copied()
            }
            (Value::Number(number), _) => Some(self.terms.number(number.clone(), sort)),
            (Value::Array(table), &SortKind::Function(from, to)) => {
                let x = self.terms.variable(&format!("x{}", sort.index()), from);
                let mut body = self.any(&Value::default_of(self.terms, to), to);
                for (at, element) in table.entries() {
                    let Some(at) = self.term(at, from) else { continue };
                    let parts = [self.terms.make(Op::Eq, &[x, at]), self.any(element, to), body];
                    body = self.terms.make(Op::Ite, &parts);
                }
                Some(self.terms.make(Op::Lambda, &[x, body]))
            }
            (Value::Array(table), &SortKind::Array(from, to))
                if self.terms.count_of(from).is_some()
                    && !self.examples.contains_key(&(sort, value.clone())) =>
            {
                let usual = self.term(&table.usual(self.terms, to), to)?;
                let mut array = self.terms.make(Op::ConstantArray(sort), &[usual]);
                for (at, element) in table.entries() {
                    let parts = [array, self.term(at, from)?, self.term(element, to)?];
                    array = self.terms.make(Op::Store, &parts);
                }
                Some(array)
            }
            _ => self.examples.get(&(sort, value.clone())).copied().or_else(|| {
                let is_constructed = self.terms.constructed(sort).is_some();
                if is_constructed {
                    Some(self.spelled(value, sort))
                } else {
                    self.terms.term_of(value, sort)
                }
            }),
        }
    }

    fn spelled(&mut self, value: &Value, sort: Sort) -> Term {
        let mut found = Vec::new();
        for piece in self.terms.spelling(value, sort) {
            found.push(match piece {
                Piece::Leaf(value, sort) => self.any(&value, sort),
                Piece::Application(Op::ConstantArray(sort), _)
                    if self.terms.count_of(self.terms.sort_arguments(sort)[0]).is_none() =>
                {
                    self.store.inhabitant(self.terms, sort)
                }
                Piece::Application(op, parts) => {
                    self.terms.make(op, &parts.iter().map(|&it| found[it]).collect::<Vec<Term>>())
                }
            });
        }
        found[found.len() - 1]
    }

    /// [`term`](Self::term), or else some other of `sort`.
    pub(super) fn any(&mut self, value: &Value, sort: Sort) -> Term {
        self.term(value, sort).unwrap_or_else(|| self.store.inhabitant(self.terms, sort))
    }
}
