//! Costly operators, by abstraction and refinement. Read [`Blaster::correct`] first.
//!
//! The result of one is at first a word of free inputs. Each time that a candidate model
//! [needs](ClauseSink::needed) it and gets it wrong, the search is told more, and in the end all.

use std::collections::BTreeMap;

use dashu_int::UBig;

use super::Blaster;
use super::abstraction::{Operation, lemmas, relations};
use super::operators::{binary, operator};
use crate::smt::term::Phase;
use crate::smt::theories::circuit::{Circuit, Wire, constant, length, unknowns};
use crate::smt::{BitOp, BitVector, ClauseSink, Op, Term};

/// A product or a division of fewer cells, each about a full adder, is blasted at once.
const CELLS: usize = 256;
/// One of this many is worth trying with a short operand. For each this many, it is once corrected
/// at a single point, up to `POINTS` times.
const MANY_CELLS: usize = 4096;
const POINTS: usize = 32;
/// For how many conflicts the search tries a short operand first.
const CONFLICTS: u32 = 500;
/// How many candidate models may be refuted by lemmas about one operator.
const LEMMA_ROUNDS: u32 = 12;
/// Once the circuit has `MANY_GATES`, sums, shifts and comparisons of `WIDE` words are deferred too.
const MANY_GATES: usize = 200_000;
const WIDE: usize = 128;

/// A way to define an operator for some of its operands.
#[derive(Clone, Copy, Debug)]
enum Case {
    /// Those of which one has at most so many bits. The search is asked to try them.
    Short(usize),
    /// Those of the candidate model.
    Point,
}

/// What is still to be tried before an operator is blasted.
#[derive(Debug, Default)]
struct Plan {
    lemma_rounds: u32,
    /// The next is last.
    cases: Vec<Case>,
}

#[derive(Debug, Default)]
pub(super) struct Deferred {
    /// The terms that are not blasted yet.
    waiting: BTreeMap<Term, Plan>,
    /// The products and divisions that have been deferred.
    nonlinear: Vec<Term>,
    /// There has been a candidate model. An equation that comes later is one that a model called for.
    has_begun: bool,
}

impl Deferred {
    /// Takes `term`, which is `op` of the words `x` and `y`, if it is costly beside so many `gates`.
    pub(super) fn admit(
        &mut self,
        term: Term,
        op: BitOp,
        [x, y]: [&[Wire]; 2],
        gates: usize,
    ) -> bool {
        let (most, least) = (unknowns(x).max(unknowns(y)), unknowns(x).min(unknowns(y)));
        let cells = match op {
            BitOp::Mul if least == 0 => {
                Some(most * runs(x).min(runs(y))).filter(|&it| it >= MANY_CELLS)
            }
            BitOp::Mul => Some(most * least),
            BitOp::Udiv | BitOp::Urem => Some(most * length(y)),
            BitOp::And | BitOp::Or | BitOp::Xor => return false,
            BitOp::Comp if self.has_begun => return false,
            _ => None,
        };
        let plan = match cells {
            Some(cells @ CELLS..) => {
                self.nonlinear.push(term);
                Plan::for_cells(cells)
            }
            None if gates >= MANY_GATES && most >= WIDE => Plan::default(),
            _ => return false,
        };
        self.waiting.insert(term, plan);
        true
    }
}

/// How many runs of like wires `x` has. A constant factor costs about a row for each.
fn runs(x: &[Wire]) -> usize {
    x.chunk_by(|a, b| a == b).count()
}

impl Plan {
    fn for_cells(cells: usize) -> Self {
        let mut cases = vec![Case::Point; (cells / MANY_CELLS).min(POINTS)];
        if cells >= MANY_CELLS {
            cases.extend([Case::Short(16), Case::Short(4)]);
        }
        Self { lemma_rounds: LEMMA_ROUNDS, cases }
    }
}

impl Operation {
    /// What the result should be, if the operands are constants.
    fn right_result(&self, sink: &ClauseSink<'_>) -> Vec<Wire> {
        let number = |x: &[Wire]| BitVector::from_bits(x.iter().map(|&it| it == Wire::TRUE));
        let (x, y, width) = (number(&self.x), number(&self.y), self.x.len());
        let (a, b) = (x.number(), y.number());
        let result = match self.op {
            BitOp::Mul => a * b,
            BitOp::Udiv if b.is_zero() => (UBig::ONE << width) - UBig::ONE,
            BitOp::Udiv => a / b,
            BitOp::Urem if b.is_zero() => a.clone(),
            BitOp::Urem => a % b,
            op => return binary(&mut Circuit::default(), op, [&self.x, &self.y], sink.work()),
        };
        constant(&BitVector::wrapping(width as u32, result))
    }
}

impl Blaster {
    /// Tells the search more of each deferred operator that the valuation gets wrong and needs.
    /// `false` if there is none.
    pub(super) fn correct(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        self.deferred.has_begun = true;
        if self.deferred.waiting.is_empty() {
            return false;
        }
        let is_needed = sink.needed();
        let fault = |&term: &Term| {
            // The congruence closure relies on each equation, whether the assertions do or not.
            (sink.terms().op(term) == Op::Eq || is_needed(term)).then_some(())?;
            sink.work().afford(Phase::Blasting, 1 + self.words[term].len()).then_some(())?;
            let values = self.values(sink, term);
            (values.result != values.right_result(sink)).then_some((term, values))
        };
        let faults: Vec<_> = self.deferred.waiting.keys().filter_map(fault).collect();
        if faults.is_empty() {
            return false;
        }
        let others: Vec<_> =
            self.deferred.nonlinear.iter().map(|&it| (it, self.values(sink, it))).collect();
        for (term, values) in &faults {
            if sink.work().is_exhausted() {
                break;
            }
            let mut plan = self.deferred.waiting.remove(term).expect("it is waiting");
            if plan.lemma_rounds > 0 && self.add_lemmas(sink, (*term, values), &others) {
                plan.lemma_rounds -= 1;
            } else if !self.define(sink, (*term, values), &mut plan.cases) {
                continue;
            }
            self.deferred.waiting.insert(*term, plan);
        }
        true
    }

    /// Adds the lemmas about `term` that its `values` break, if there are any. `others` are all
    /// the products and divisions, with their values.
    fn add_lemmas(
        &mut self,
        sink: &mut ClauseSink<'_>,
        (term, values): (Term, &Operation),
        others: &[(Term, Operation)],
    ) -> bool {
        sink.work().spend(Phase::Blasting, 16 * values.x.len() + others.len());
        let (wires, mut broken) = (self.wires(sink, term), Vec::new());
        for lemma in lemmas::about(values.op) {
            if lemma(&mut self.circuit, values) == Wire::FALSE {
                broken.push(lemma(&mut self.circuit, &wires));
            }
        }
        if let Some((relation, related)) = relations::broken(&mut self.circuit, values, others) {
            let related: Vec<_> = related.iter().map(|&it| self.wires(sink, it)).collect();
            broken.push(relation(&mut self.circuit, &wires, &related));
        }
        for &lemma in &broken {
            let fact = self.atoms.fact(&self.circuit, lemma, sink);
            sink.add(&[fact]);
        }
        !broken.is_empty()
    }

    /// Defines `term` in the next of `cases`. If none is left, it defines the whole, and returns `false`.
    fn define(
        &mut self,
        sink: &mut ClauseSink<'_>,
        (term, values): (Term, &Operation),
        cases: &mut Vec<Case>,
    ) -> bool {
        let Operation { op, x, y, result } = self.wires(sink, term);
        // The operand to shorten is the divisor, or the factor that is shorter in the model.
        let is_turned = op == BitOp::Mul && length(&values.x) < length(&values.y);
        let (long, short) = if is_turned { (&y, &x) } else { (&x, &y) };
        if unknowns(short) == 0 {
            cases.retain(|case| matches!(case, Case::Point));
        }
        let (circuit, case) = (&mut self.circuit, cases.pop());
        let (applies, right) = match case {
            Some(Case::Short(bits)) => {
                let (low, high) = short.split_at(bits.min(short.len()));
                let (is_short, short) = (!circuit.any(high), [low, &vec![Wire::FALSE; high.len()]]);
                let fact = self.atoms.fact(circuit, is_short, sink);
                sink.guesses.add(fact, CONFLICTS);
                (is_short, binary(circuit, op, [long, &short.concat()], sink.work()))
            }
            Some(Case::Point) => {
                let point = [&values.x[..], &values.y].concat();
                (circuit.equal(&[&x[..], &y].concat(), &point), values.right_result(sink))
            }
            None => (Wire::TRUE, binary(circuit, op, [&x, &y], sink.work())),
        };
        let pairs = result.into_iter().zip(right).filter(|it| !it.0.is_constant());
        self.atoms.equate(&self.circuit, applies, pairs, sink);
        case.is_some()
    }

    fn wires(&self, sink: &ClauseSink<'_>, term: Term) -> Operation {
        let (op, [x, y]) = operator(sink.terms(), term).expect("it has two operands");
        let [x, y, result] = [x, y, term].map(|it| self.words[it].to_vec());
        Operation { op, x, y, result }
    }

    fn values(&self, sink: &ClauseSink<'_>, term: Term) -> Operation {
        let mut it = self.wires(sink, term);
        for wire in it.x.iter_mut().chain(&mut it.y).chain(&mut it.result) {
            *wire = Wire::FALSE.inverted_if(self.valuation.of(*wire));
        }
        it
    }
}
