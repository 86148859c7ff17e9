//! Bit-blasting: each bit-vector term becomes a word of wires in a circuit, and each comparison a
//! fact of the search. Read [`Blaster::encode`] first.
//!
//! | part | job |
//! |---|---|
//! | `operators` | the circuit of each operator |
//! | `bounds` | leading bits that must be 0 |
//! | `deferred` | costly operators, which are blasted only when a candidate model needs them |
//! | `abstraction` | the lemmas that may spare them that |

mod abstraction;
mod bounds;
mod deferred;
mod operators;

use rustc_hash::FxHashMap;

use crate::smt::term::{Phase, TermMap};
use crate::smt::theories::circuit::{Atoms, Circuit, Gate, Valuation, Wire, constant};
use crate::smt::{
    BitOp, BitVector, Blasting, ClauseSink, Encoder, Model, Op, Sort, Term, Terms, Value,
};
use crate::theory::{Atom, Fact};
use bounds::Bounds;
use deferred::Deferred;

/// A word of this many bits has values to spare.
const LONG: u32 = 32;

#[derive(Debug, Default)]
pub(super) struct Blaster {
    circuit: Circuit,
    atoms: Atoms,
    /// The wires of each term, least significant first. A comparison has one.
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
        let mut word =
            match (terms.op(term), terms.arguments(term), operators::operator(terms, term)) {
                (.., Some((op, operands))) => {
                    let operands = operands.map(|it| &*words[it]);
                    let is_lazy = sink.blasting == Blasting::Lazy;
                    if is_lazy && self.deferred.admit(term, op, operands, circuit.len()) {
                        self.inputs(terms, term)
                    } else {
                        operators::binary(circuit, op, operands, sink.work())
                    }
                }
                (Op::Ite, &[test, x, y], _) => {
                    let fact = sink.fact_of(test);
                    self.tests.insert(fact.atom(), (test, fact));
                    let test = self.atoms.wire(circuit, fact);
                    circuit.choose(test, &words[x], &words[y])
                }
                (Op::Bits(BitOp::Concat), parts, _) => {
                    parts.iter().rev().flat_map(|&part| &words[part]).copied().collect()
                }
                (Op::Bits(op), &[x], _) => operators::unary(op, &words[x]),
                _ => match terms.bits_of(term) {
                    Some(value) => constant(value),
                    None => self.inputs(terms, term),
                },
            };
        let widths = terms.arguments(term).iter().filter_map(|&it| terms.width_of(it));
        sink.work().spend(Phase::Blasting, word.len() + widths.max().unwrap_or(0) as usize);
        if terms.sort_of(term) == Sort::BOOL {
            self.words.insert(term, word[..].into());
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

    /// The gate of an input that has no atom is 0.
    fn refine(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        let value = |gate| self.atoms.of_gate(gate).map(|fact| sink.holds(fact));
        self.valuation = self.circuit.run(value);
        self.correct(sink)
    }

    fn value(&self, term: Term, _: &dyn Fn(Fact) -> bool) -> Option<Value> {
        self.word_value(term).map(Value::Bits)
    }

    /// Each atom that is a bit of a leaf gives the value of this bit.
    fn meanings(&self, terms: &mut Terms, atoms: &[Atom]) -> Vec<(Atom, Term)> {
        let mut bits: FxHashMap<Atom, (Term, u32, bool)> = FxHashMap::default();
        for &leaf in self.leaves.iter().filter(|&&it| terms.width_of(it).is_some()) {
            for (wire, place) in self.inputs_of(leaf).zip(0..) {
                let atom = self.atoms.of_gate(wire.gate()).map(Fact::atom);
                bits.extend(atom.map(|atom| (atom, (leaf, place, !wire.is_inverted()))));
            }
        }
        let meaning = |&atom: &Atom| {
            let &(leaf, place, is_one) = bits.get(&atom)?;
            let bit = terms.make(Op::Bits(BitOp::Extract(place, place)), &[leaf]);
            let value = terms.bit_vector(BitVector::new(1, is_one.into()));
            Some((atom, terms.make(Op::Eq, &[bit, value])))
        };
        atoms.iter().filter_map(meaning).collect()
    }

    /// This runs the whole circuit.
    fn holds_in(&self, terms: &Terms, model: &Model, fact: Fact) -> Option<bool> {
        let wire = self.atoms.known_wire(fact)?;
        let mut inputs = vec![None; self.circuit.len()];
        for (&leaf, value) in self.leaves.iter().zip(model.evaluate_all(terms, &self.leaves)) {
            for (wire, place) in self.inputs_of(leaf).zip(0..) {
                let bit = value.as_bits().map_or_else(|| value.is_true(), |it| it.bit(place));
                inputs[wire.gate()] = Some(bit != wire.is_inverted());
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
    /// New inputs for `term`. The search tries each gate 0 first, so some are inverted, for a long
    /// word to start at a value of its own. Words that are equal by chance cost equations.
    fn inputs(&mut self, terms: &Terms, term: Term) -> Vec<Wire> {
        let width = terms.width_of(term).unwrap_or(1);
        let start = if width >= LONG { self.leaves.len() } else { 0 };
        self.leaves.push(term);
        let is_set = |place| start.checked_shr(place).is_some_and(|it| it % 2 == 1);
        (0..width).map(|place| self.circuit.input().inverted_if(is_set(place))).collect()
    }

    /// The wires of `leaf`, below any bits that its bound has cleared.
    fn inputs_of(&self, leaf: Term) -> impl Iterator<Item = Wire> {
        self.words[leaf].iter().take_while(|wire| !wire.is_constant()).copied()
    }

    /// The value of `term` in the last valuation, if it is a bit-vector that has been encoded.
    fn word_value(&self, term: Term) -> Option<BitVector> {
        Some(BitVector::from_bits(
            self.words.get(term)?.iter().map(|&wire| self.valuation.of(wire)),
        ))
    }
}
