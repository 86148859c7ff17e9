//! Bit-blasting: each bit-vector term becomes a word of wires in a circuit, and each comparison a
//! fact of the search. Read [`Blaster::encode`] first.
//!
//! | part | job |
//! |---|---|
//! | `operators` | the circuit of each operator |
//! | `bounds` | leading bits that must be 0 |
//! | `deferred` | costly operators, which are blasted only when a candidate model needs them |

mod bounds;
mod deferred;
mod operators;

use rustc_hash::FxHashMap;

use crate::smt::term::{Phase, TermMap};
use crate::smt::theories::circuit::{Atoms, Circuit, Gate, Valuation, Wire, constant};
use crate::smt::{BitOp, BitVector, ClauseSink, Encoder, Model, Op, Sort, Term, Terms, Value};
use crate::theory::{Atom, Fact};
use bounds::Bounds;
use deferred::Deferred;

#[derive(Debug, Default)]
pub(super) struct Blaster {
    circuit: Circuit,
    atoms: Atoms,
    /// The wires of each term, least significant first.
    words: TermMap<Box<[Wire]>>,
    /// The terms whose wires are inputs of the circuit.
    leaves: Vec<Term>,
    bounds: Bounds,
    deferred: Deferred,
    /// The test of an `ite`, for each atom that is an input of the circuit as one.
    tests: FxHashMap<Atom, (Term, Fact)>,
    /// Of the last candidate model.
    valuation: Valuation,
}

impl Encoder for Blaster {
    /// Gives `term` its wires, or its fact if it is a comparison.
    fn encode(&mut self, sink: &mut ClauseSink<'_>, term: Term) -> Option<Fact> {
        let terms = sink.terms();
        let (words, circuit) = (&self.words, &mut self.circuit);
        let mut word = match (terms.op(term), terms.arguments(term)) {
            (Op::Eq, &[x, y]) => vec![circuit.equal(&words[x], &words[y])],
            (Op::Ite, &[test, x, y]) => {
                let fact = sink.fact_of(test);
                self.tests.insert(fact.atom(), (test, fact));
                let test = self.atoms.wire(circuit, fact);
                circuit.choose(test, &words[x], &words[y])
            }
            (Op::Bits(BitOp::Concat), parts) => {
                parts.iter().rev().flat_map(|&part| &words[part]).copied().collect()
            }
            (Op::Bits(op), &[x]) => operators::unary(op, &words[x]),
            (Op::Bits(op), &[x, y]) => match self.deferred.admit(term, op, &words[x], &words[y]) {
                true => self.inputs(terms, term),
                false => operators::binary(circuit, op, [&words[x], &words[y]], sink.work()),
            },
            _ => match terms.bits_of(term) {
                Some(value) => constant(value),
                None => self.inputs(terms, term),
            },
        };
        let widths = terms.arguments(term).iter().filter_map(|&it| terms.width_of(it));
        sink.work().spend(Phase::Blasting, word.len() + widths.max().unwrap_or(0) as usize);
        if terms.sort_of(term) == Sort::BOOL {
            return Some(self.atoms.fact(&self.circuit, word[0], sink));
        }
        self.bounds.tighten(terms, term, &mut word);
        self.words.insert(term, word.into());
        None
    }

    fn digits(&mut self, sink: &mut ClauseSink<'_>, term: Term) -> Option<Vec<Fact>> {
        let word = self.words.get(term)?;
        Some(word.iter().map(|&wire| self.atoms.fact(&self.circuit, wire, sink)).collect())
    }

    /// An input that has no atom is 0.
    fn refine(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        let value = |gate| self.atoms.of_gate(gate).map(|fact| sink.holds(fact));
        self.valuation = self.circuit.run(value);
        self.correct(sink)
    }

    fn value(&self, term: Term, _: &dyn Fn(Fact) -> bool) -> Option<Value> {
        self.word_value(term).map(Value::Bits)
    }

    /// Each atom that is a bit of a leaf says that this bit is 1.
    fn meanings(&self, terms: &mut Terms, atoms: &[Atom]) -> Vec<(Atom, Term)> {
        let mut bits: FxHashMap<Atom, (Term, u32)> = FxHashMap::default();
        for &leaf in &self.leaves {
            for (gate, place) in self.inputs_of(leaf).zip(0..) {
                bits.extend(self.atoms.of_gate(gate).map(|fact| (fact.atom(), (leaf, place))));
            }
        }
        let meaning = |&atom: &Atom| {
            let &(leaf, place) = bits.get(&atom)?;
            let bit = terms.make(Op::Bits(BitOp::Extract(place, place)), &[leaf]);
            let one = terms.bit_vector(BitVector::new(1, 1));
            Some((atom, terms.make(Op::Eq, &[bit, one])))
        };
        atoms.iter().filter_map(meaning).collect()
    }

    /// This runs the whole circuit.
    fn holds_in(&self, terms: &Terms, model: &Model, fact: Fact) -> Option<bool> {
        let wire = self.atoms.known_wire(fact)?;
        let mut inputs = vec![None; self.circuit.len()];
        for (&leaf, value) in self.leaves.iter().zip(model.evaluate_all(terms, &self.leaves)) {
            for (gate, place) in self.inputs_of(leaf).zip(0..) {
                inputs[gate] = value.as_bits().map(|it| it.bit(place));
            }
        }
        let valuation = self.circuit.run(|gate| match self.circuit.gate(gate) {
            Gate::Formula(atom) => {
                let (test, fact) = self.tests[&atom];
                Some(model.evaluate(terms, test).is_true() == fact.value())
            }
            _ => inputs[gate],
        });
        Some(valuation.of(wire))
    }
}

impl Blaster {
    fn inputs(&mut self, terms: &Terms, term: Term) -> Vec<Wire> {
        self.leaves.push(term);
        (0..terms.width_of(term).unwrap_or(0)).map(|_| self.circuit.input()).collect()
    }

    /// The gates of `leaf`, below any bits that its bound has cleared.
    fn inputs_of(&self, leaf: Term) -> impl Iterator<Item = usize> {
        self.words[leaf].iter().take_while(|wire| !wire.is_constant()).map(|wire| wire.gate())
    }

    /// The value of `term` in the last valuation, if it is a bit-vector that has been encoded.
    fn word_value(&self, term: Term) -> Option<BitVector> {
        Some(BitVector::from_bits(
            self.words.get(term)?.iter().map(|&wire| self.valuation.of(wire)),
        ))
    }
}
