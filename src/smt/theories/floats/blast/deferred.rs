//! Costly operators. Read [`Blaster::correct`] first.
//!
//! The result of one is at first a word of free inputs. Only one that a candidate model
//! [needs](ClauseSink::needed) and gets wrong is blasted, and only after a [guess](super::guess).

use std::collections::BTreeMap;

use super::Blaster;
use super::values::to_bits;
use crate::smt::term::Phase;
use crate::smt::theories::circuit::{Wire, constant};
use crate::smt::theories::floats::semantics::evaluate;
use crate::smt::theories::floats::signature::{Format, Operator};
use crate::smt::{BitVector, ClauseSink, Term, Terms};

/// An operator of fewer cells, each about a full adder, is blasted at once.
const CELLS: usize = 128;
/// For each this many cells, an operator is once corrected at a single point before it is blasted.
const CELLS_PER_POINT: usize = 4096;
const POINTS: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Deferred {
    /// The terms that are not blasted yet, each with how many more points it may be corrected at.
    waiting: BTreeMap<Term, usize>,
    /// Has one been admitted since the last guess?
    has_news: bool,
}

/// About how large the circuit of `term` is, if it does arithmetic.
fn cells(terms: &Terms, term: Term) -> Option<usize> {
    let Format { exponent, precision } = Format::of(terms, term)?;
    let shifter = precision * precision.ilog2() as usize;
    let square = precision.saturating_mul(precision);
    Some(match Operator::of(terms, terms.op(term))? {
        Operator::Add => 2 * shifter,
        Operator::Mul | Operator::Div | Operator::Sqrt => square.saturating_add(2 * shifter),
        Operator::Fma => square.saturating_add(6 * shifter),
        Operator::Rem => square.saturating_mul(2 * exponent),
        _ => return None,
    })
}

impl Deferred {
    /// Takes `term`, if it is costly.
    pub(super) fn admit(&mut self, terms: &Terms, term: Term) -> bool {
        let Some(cells @ CELLS..) = cells(terms, term) else { return false };
        self.waiting.insert(term, (cells / CELLS_PER_POINT).min(POINTS));
        self.has_news = true;
        true
    }

    pub(super) fn has(&self, term: Term) -> bool {
        self.waiting.contains_key(&term)
    }
}

impl Blaster {
    /// Makes a guess, or adds clauses against each deferred operator that the valuation gets wrong and
    /// needs. `false` if there is none.
    pub(super) fn correct(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        let terms = sink.terms();
        let fault = |&term: &Term| Some((term, self.correction(terms, term)?));
        let mut faults: Vec<_> = self.deferred.waiting.keys().filter_map(fault).collect();
        if !faults.is_empty() {
            let is_needed = sink.needed();
            faults.retain(|fault| is_needed(fault.0));
            if !faults.is_empty() && std::mem::take(&mut self.deferred.has_news) {
                let needed: Vec<Term> =
                    self.taken.iter().copied().filter(|&it| is_needed(it)).collect();
                if self.guess(sink, &needed).is_some() {
                    return true;
                }
            }
        }
        for (term, right) in &faults {
            if sink.work().is_exhausted() {
                break;
            }
            let (applies, right) = match self.deferred.waiting.remove(term) {
                Some(points @ 1..) => {
                    self.deferred.waiting.insert(*term, points - 1);
                    (self.have_their_values(terms.arguments(*term)), constant(right))
                }
                _ => (Wire::TRUE, self.build(terms, *term).word),
            };
            let pairs = self.words[*term].iter().copied().zip(right);
            self.atoms.equate(&self.circuit, applies, pairs, sink);
        }
        !faults.is_empty()
    }

    /// The word that `term` should have, if the valuation gives it another value.
    fn correction(&self, terms: &Terms, term: Term) -> Option<BitVector> {
        terms.work().afford(Phase::Blasting, self.words[term].len()).then_some(())?;
        let arguments: Vec<_> =
            terms.arguments(term).iter().map(|&it| self.current(terms, it)).collect();
        let right = evaluate(terms, term, &arguments)?;
        (self.current(terms, term) != right).then(|| to_bits(Format::of(terms, term), &right))
    }

    /// That the words of `arguments` are what they are in the valuation.
    fn have_their_values(&mut self, arguments: &[Term]) -> Wire {
        let wires = arguments.iter().flat_map(|&it| &self.words[it]);
        let agree: Vec<Wire> = wires.map(|&it| it.inverted_if(!self.valuation.of(it))).collect();
        self.circuit.all(&agree)
    }
}
