//! From gates to atoms and clauses. Read [`Atoms::fact`] first.
//!
//! A gate gets an atom only when a fact is wanted that depends on it, so bits that nothing reads
//! cost the search nothing. A tree of `and` gates with one output gets one atom. Each gate's clauses
//! let unit propagation find all that follows from it.

use super::gates::{Circuit, Gate, Wire};
use crate::smt::{ClauseSink, Term};
use crate::theory::Fact;

/// Which gate each atom is, and the reverse.
#[derive(Debug, Default)]
pub(crate) struct Atoms {
    /// By gate, the fact that its output is 1.
    facts: Vec<Option<Fact>>,
    /// By atom.
    wires: Vec<Option<Wire>>,
}

impl Atoms {
    pub(crate) fn of_gate(&self, gate: usize) -> Option<Fact> {
        self.facts.get(gate).copied().flatten()
    }

    fn known_fact(&self, wire: Wire) -> Option<Fact> {
        self.of_gate(wire.gate()).map(|fact| if wire.is_inverted() { !fact } else { fact })
    }

    pub(crate) fn known_wire(&self, fact: Fact) -> Option<Wire> {
        Some((*self.wires.get(fact.atom().index())?)?.inverted_if(!fact.value()))
    }

    fn pair(&mut self, gate: usize, fact: Fact) {
        self.facts.resize(self.facts.len().max(gate + 1), None);
        self.wires.resize(self.wires.len().max(fact.atom().index() + 1), None);
        self.facts[gate] = Some(fact);
        self.wires[fact.atom().index()] = Some(Wire::of(gate));
    }

    /// The wire that is 1 where `fact` holds.
    pub(crate) fn wire(&mut self, circuit: &mut Circuit, fact: Fact) -> Wire {
        self.known_wire(fact).unwrap_or_else(|| {
            let wire = circuit.intern(Gate::Formula(fact.atom()));
            self.pair(wire.gate(), fact.atom().is(true));
            wire.inverted_if(!fact.value())
        })
    }

    /// The fact that `root` is 1, after defining each gate below it that has no atom yet. Any
    /// fact, if the work is exhausted first.
    pub(crate) fn fact(
        &mut self,
        circuit: &Circuit,
        root: Wire,
        sink: &mut ClauseSink<'_>,
    ) -> Fact {
        self.pair(Wire::TRUE.gate(), sink.fact_of(Term::TRUE));
        let (mut pending, mut inputs, mut facts) = (vec![root.gate()], Vec::new(), Vec::new());
        while let Some(gate) = pending.pop() {
            if sink.work().is_exhausted() {
                return sink.fact_of(Term::TRUE);
            }
            if self.of_gate(gate).is_some() {
                continue;
            }
            self.inputs(circuit, gate, &mut inputs);
            facts.clear();
            facts.extend(inputs.iter().map_while(|&wire| self.known_fact(wire)));
            if facts.len() < inputs.len() {
                pending.push(gate);
                pending.extend(inputs.iter().rev().map(|wire| wire.gate()));
                continue;
            }
            let output = sink.new_atom().is(true);
            self.pair(gate, output);
            define(circuit.gate(gate), output, &mut facts, sink);
        }
        self.known_fact(root).expect("the root has been defined")
    }

    /// Adds that the two wires of each of `pairs` agree wherever `condition` is 1.
    pub(crate) fn equate(
        &mut self,
        circuit: &Circuit,
        condition: Wire,
        pairs: impl IntoIterator<Item = (Wire, Wire)>,
        sink: &mut ClauseSink<'_>,
    ) {
        let condition = self.fact(circuit, condition, sink);
        for (a, b) in pairs {
            let [a, b] = [a, b].map(|it| self.fact(circuit, it, sink));
            sink.add(&[!condition, !a, b]);
            sink.add(&[!condition, a, !b]);
        }
    }

    /// Lists the inputs of `gate`, opening each `and` that feeds nothing but this `and`.
    fn inputs(&self, circuit: &Circuit, gate: usize, inputs: &mut Vec<Wire>) {
        let gate = circuit.gate(gate);
        gate.inputs().clone_into(inputs);
        let mut next = 0;
        while let (Gate::And(_), Some(&wire)) = (gate, inputs.get(next)) {
            let is_inner = !wire.is_inverted()
                && !circuit.is_shared(wire.gate())
                && self.of_gate(wire.gate()).is_none();
            match circuit.gate(wire.gate()) {
                Gate::And([a, b]) if is_inner => {
                    inputs[next] = a;
                    inputs.push(b);
                }
                _ => next += 1,
            }
        }
    }
}

fn define(gate: Gate, it: Fact, inputs: &mut Vec<Fact>, sink: &mut ClauseSink<'_>) {
    match (gate, &inputs[..]) {
        (Gate::And(_), _) => {
            for input in inputs.iter_mut() {
                sink.add(&[!it, *input]);
                *input = !*input;
            }
            inputs.push(it);
            sink.add(inputs);
        }
        (Gate::Xor(_), &[a, b]) => {
            for clause in [[!it, a, b], [!it, !a, !b], [it, !a, b], [it, a, !b]] {
                sink.add(&clause);
            }
        }
        (Gate::Ite(_), &[test, a, b]) => {
            for (it, a, b) in [(it, a, b), (!it, !a, !b)] {
                [[!it, !test, a], [!it, test, b], [!it, a, b]].iter().for_each(|it| sink.add(it));
            }
        }
        (Gate::Majority(_), &[a, b, c]) => {
            for (x, y) in [(a, b), (a, c), (b, c)] {
                sink.add(&[!it, x, y]);
                sink.add(&[it, !x, !y]);
            }
        }
        _ => {}
    }
}
