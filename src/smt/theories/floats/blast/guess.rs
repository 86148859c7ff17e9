//! Mending a candidate model without blasting. Read [`Blaster::guess`] first.
//!
//! The candidate says which comparisons are to hold. A numerical search looks for unknowns at which
//! they do, and the evaluator then finds what each term is there. If no predicate has changed, the
//! search is asked to try those values. No clause is added, so a bad guess only costs time.

use rustc_hash::FxHashMap;

use super::Blaster;
use super::values::to_bits;
use crate::smt::theories::floats::numerical::{Inequality, Node, Tape, find_point};
use crate::smt::theories::floats::semantics::{Float, evaluate, literal_value};
use crate::smt::theories::floats::signature::{Format, Mode, Operator, is_mode};
use crate::smt::{ClauseSink, Op, Term, Terms, Value};

const DOUBLE: Format = Format { exponent: 11, precision: 53 };

fn to_f64(format: Format, value: &Value) -> f64 {
    let bits = Float::from_value(format, value).convert(DOUBLE, Mode::NearestEven).to_bits();
    f64::from_bits(bits.to_u128().unwrap_or_default() as u64)
}

fn from_f64(format: Format, value: f64) -> Value {
    Float::from_bits(DOUBLE, &value.to_bits().into()).convert(format, Mode::NearestEven).to_value()
}

/// Is the float `term` free of other floats, and can it have any value?
fn is_unknown(terms: &Terms, term: Term) -> bool {
    match Operator::of(terms, terms.op(term)) {
        Some(Operator::ToFp) => terms.arguments(term).len() == 1,
        Some(operator) => operator == Operator::Fields && literal_value(terms, term).is_none(),
        None => terms.op(term) != Op::Ite,
    }
}

impl Blaster {
    /// Asks the search to try values at which the `needed` terms, which come arguments first, are right.
    /// `None` if it finds none.
    pub(super) fn guess(&mut self, sink: &mut ClauseSink<'_>, needed: &[Term]) -> Option<()> {
        let terms = sink.terms();
        let (mut tape, unknowns, inequalities) = self.inequalities(terms, needed);
        let point = find_point(&mut tape, &inequalities, terms.work())?;
        let value = |(&term, x)| Some((term, from_f64(Format::of(terms, term)?, x)));
        let values = self.consequences(
            terms,
            needed,
            unknowns.iter().zip(point).filter_map(value).collect(),
        )?;
        for &term in unknowns.iter().chain(needed.iter().filter(|&&it| self.deferred.has(it))) {
            let bits = to_bits(Format::of(terms, term), &values[&term]);
            for (wire, place) in self.words[term].iter().zip(0..) {
                let fact = self.atoms.fact(&self.circuit, wire.inverted_if(!bits.bit(place)), sink);
                sink.suggest(fact);
            }
        }
        Some(())
    }

    /// The comparisons among `needed` as the valuation has them, with the terms that are their unknowns.
    fn inequalities(&self, terms: &Terms, needed: &[Term]) -> (Tape, Vec<Term>, Vec<Inequality>) {
        let (mut tape, mut unknowns, mut inequalities) = (Tape::default(), Vec::new(), Vec::new());
        let mut nodes: FxHashMap<Term, Node> = FxHashMap::default();
        for &term in needed {
            let (operator, arguments) =
                (Operator::of(terms, terms.op(term)), terms.arguments(term));
            let operands: Vec<Node> =
                arguments.iter().filter_map(|it| nodes.get(it).copied()).collect();
            if let (Some(order @ (Operator::Leq | Operator::Lt)), &[a, b]) =
                (operator, &operands[..])
            {
                let holds = self.valuation.of(self.words[term][0]);
                let (lesser, greater) = if holds { (a, b) } else { (b, a) };
                inequalities.push(Inequality {
                    lesser,
                    greater,
                    is_strict: holds == (order == Operator::Lt),
                });
            }
            let Some(format) = Format::of(terms, term) else { continue };
            let node = match operator {
                _ if is_unknown(terms, term) => {
                    unknowns.push(term);
                    Some(tape.variable())
                }
                None => nodes.get(&self.branch(arguments)).copied(),
                Some(_) if operands.is_empty() => None,
                Some(operator) => tape.apply(operator, operands, format.precision),
            };
            nodes.insert(
                term,
                node.unwrap_or_else(|| tape.constant(to_f64(format, &self.current(terms, term)))),
            );
        }
        (tape, unknowns, inequalities)
    }

    /// `values`, with those of the other `needed` floats. `None` if that would change a term of another sort.
    fn consequences(
        &self,
        terms: &Terms,
        needed: &[Term],
        mut values: FxHashMap<Term, Value>,
    ) -> Option<FxHashMap<Term, Value>> {
        for &term in needed {
            if values.contains_key(&term)
                || is_mode(terms, term)
                || literal_value(terms, term).is_some()
            {
                continue;
            }
            let of =
                |&it: &Term| values.get(&it).cloned().unwrap_or_else(|| self.current(terms, it));
            let value = match (terms.op(term), terms.arguments(term)) {
                (Op::Ite, arguments) => of(&self.branch(arguments)),
                (Op::Eq, [x, y]) => Value::Bool(of(x) == of(y)),
                (_, arguments) => {
                    let arguments: Vec<Value> = arguments.iter().map(of).collect();
                    evaluate(terms, term, &arguments).unwrap_or_else(|| self.current(terms, term))
                }
            };
            if Format::of(terms, term).is_none() && value != self.current(terms, term) {
                return None;
            }
            values.insert(term, value);
        }
        Some(values)
    }

    /// The branch that the valuation takes, of an `ite` with these `arguments`.
    fn branch(&self, arguments: &[Term]) -> Term {
        arguments[if self.valuation.of(self.words[arguments[0]][0]) { 1 } else { 2 }]
    }
}
