//! Blasting: each float and each rounding mode becomes a word of wires in a circuit, and each
//! predicate a fact of the search. Read [`Blaster::encode`] first.
//!
//! Bit-vectors have a circuit of their own. The two meet in the atoms of the bits that are converted.

mod deferred;
mod guess;
mod values;

use super::circuits::{Builder, MODE_WIDTH, Output};
use super::semantics::literal_value;
use super::signature::{Format, Operator, is_mode};
use crate::smt::term::{Phase, TermMap};
use crate::smt::theories::circuit::{Atoms, Circuit, Valuation, Wire, constant};
use crate::smt::{BitVector, ClauseSink, Encoder, Model, Op, Sort, Term, Terms, Value};
use crate::theory::Fact;
use deferred::Deferred;
pub(super) use values::{from_bits, to_bits};

/// A wire whose value the circuit does not compute: the bit at `place` of the value of `term`.
#[derive(Debug)]
struct Input {
    wire: Wire,
    term: Term,
    place: u32,
}

#[derive(Debug, Default)]
pub(super) struct Blaster {
    circuit: Circuit,
    atoms: Atoms,
    /// The wires of each term, least significant first; also of the arguments that have other sorts.
    words: TermMap<Box<[Wire]>>,
    /// The format of each float among those.
    formats: TermMap<Format>,
    /// The terms that it has taken, arguments first.
    taken: Vec<Term>,
    inputs: Vec<Input>,
    deferred: Deferred,
    /// Of the last candidate model.
    valuation: Valuation,
}

impl Encoder for Blaster {
    /// Gives `term` its wires, or its fact if it is a predicate or an equation.
    fn encode(&mut self, sink: &mut ClauseSink<'_>, term: Term) -> Option<Fact> {
        let terms = sink.terms();
        if let Some(format) = Format::of(terms, term) {
            self.formats.insert(term, format);
        }
        let word = match (terms.op(term), literal_value(terms, term)) {
            (_, Some(value)) => constant(&to_bits(Format::of(terms, term), &value)),
            (Op::Ite, _) => {
                let &[test, x, y] = terms.arguments(term) else {
                    unreachable!("`ite` has three arguments")
                };
                self.import(sink, test);
                self.circuit.choose(self.words[test][0], &self.words[x], &self.words[y])
            }
            (op, _) if op == Op::Eq || Operator::of(terms, op).is_some() => {
                self.application(sink, term)
            }
            _ => self.leaf(terms, term),
        };
        sink.work().spend(Phase::Blasting, word.len());
        self.taken.push(term);
        self.words.insert(term, word.into());
        let is_atom = terms.sort_of(term) == Sort::BOOL;
        is_atom.then(|| self.atoms.fact(&self.circuit, self.words[term][0], sink))
    }

    /// An input that has no atom is 0.
    fn refine(&mut self, sink: &mut ClauseSink<'_>) -> bool {
        let value = |gate| self.atoms.of_gate(gate).map(|fact| sink.holds(fact));
        self.valuation = self.circuit.run(value);
        self.correct(sink)
    }

    fn value(&self, term: Term, _: &dyn Fn(Fact) -> bool) -> Option<Value> {
        Some(from_bits(self.formats.get(term).copied(), &self.bits(term)?))
    }

    /// This runs the whole circuit.
    fn holds_in(&self, terms: &Terms, model: &Model, fact: Fact) -> Option<bool> {
        let wire = self.atoms.known_wire(fact)?;
        let sources: Vec<Term> = self.inputs.iter().map(|it| it.term).collect();
        let mut given = vec![None; self.circuit.len()];
        for (input, value) in self.inputs.iter().zip(model.evaluate_all(terms, &sources)) {
            let bit = to_bits(Format::of(terms, input.term), &value).bit(input.place);
            given[input.wire.gate()] = Some(bit != input.wire.is_inverted());
        }
        Some(self.circuit.run(|gate| given[gate]).of(wire))
    }
}

impl Blaster {
    /// The wires of `term`, which is an equation or applies one of the theory's operators.
    fn application(&mut self, sink: &mut ClauseSink<'_>, term: Term) -> Vec<Wire> {
        let terms = sink.terms();
        terms.arguments(term).iter().for_each(|&argument| self.import(sink, argument));
        if self.deferred.admit(terms, term) {
            return self.leaf(terms, term);
        }
        let Output { mut word, is_open } = self.build(terms, term);
        if terms.width_of(term).is_some() {
            self.import(sink, term);
            let pairs = self.words[term].iter().copied().zip(word);
            self.atoms.equate(&self.circuit, !is_open, pairs, sink);
            return self.words[term].to_vec();
        } else if is_open != Wire::FALSE {
            // The model chooses between the zeros.
            let place = word.len() - 1;
            let chosen = self.input(term, place);
            word[place] = self.circuit.ite(is_open, chosen, word[place]);
        }
        word
    }

    fn build(&mut self, terms: &Terms, term: Term) -> Output {
        let words: Vec<&[Wire]> =
            terms.arguments(term).iter().map(|&it| &*self.words[it]).collect();
        Builder { gates: &mut self.circuit, work: terms.work() }.apply(terms, term, &words)
    }

    /// Wires with which `term` can have any value.
    fn leaf(&mut self, terms: &Terms, term: Term) -> Vec<Wire> {
        let width = Format::of(terms, term).map_or(MODE_WIDTH, Format::width);
        let mut word: Vec<Wire> = (0..width).map(|place| self.input(term, place)).collect();
        if is_mode(terms, term) {
            // There are five modes, so a number above 4 is read as 4.
            word[0] = self.circuit.and(word[0], !word[2]);
            word[1] = self.circuit.and(word[1], !word[2]);
        }
        word
    }

    fn input(&mut self, term: Term, place: usize) -> Wire {
        let wire = self.circuit.input();
        self.inputs.push(Input { wire, term, place: place as u32 });
        wire
    }

    /// Gives wires to `term` if it has none, as a formula or a bit-vector may not.
    fn import(&mut self, sink: &mut ClauseSink<'_>, term: Term) {
        if self.words.contains(term) {
            return;
        }
        let facts = match sink.terms().sort_of(term) {
            Sort::BOOL => vec![sink.fact_of(term)],
            _ => sink.digits_of(term).expect("a bit-vector has digits"),
        };
        // This tells the atoms which fact is the constant.
        self.atoms.fact(&self.circuit, Wire::TRUE, sink);
        let word: Box<[Wire]> =
            facts.iter().map(|&it| self.atoms.wire(&mut self.circuit, it)).collect();
        self.inputs.extend(word.iter().zip(0..).map(|(&wire, place)| Input { wire, term, place }));
        self.words.insert(term, word);
    }

    /// The word of `term` in the last valuation.
    fn bits(&self, term: Term) -> Option<BitVector> {
        Some(BitVector::from_bits(
            self.words.get(term)?.iter().map(|&wire| self.valuation.of(wire)),
        ))
    }

    /// The value in the valuation of `term`, which has wires.
    fn current(&self, terms: &Terms, term: Term) -> Value {
        let bits = self.bits(term).expect("the term has wires");
        match Format::of(terms, term) {
            None if terms.sort_of(term) == Sort::BOOL => Value::Bool(bits.bit(0)),
            None if terms.width_of(term).is_some() => Value::Bits(bits),
            format => from_bits(format, &bits),
        }
    }
}
