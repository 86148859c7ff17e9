//! A circuit of small gates, each stored once.
//!
//! Invariant: a gate comes after its inputs, none of which is constant, and no two of which are on
//! one gate. Gate 0 is the constant.

use std::hash::BuildHasher;
use std::ops::Not;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::theory::Atom;

/// The output of a gate, perhaps inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(u32);

impl Wire {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn of(gate: usize) -> Self {
        Self(u32::try_from(2 * gate).expect("fewer than 2^31 gates"))
    }

    pub(crate) fn gate(self) -> usize {
        (self.0 / 2) as usize
    }

    pub(crate) fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub(crate) fn is_constant(self) -> bool {
        self.gate() == 0
    }

    pub(crate) fn inverted_if(self, inverts: bool) -> Self {
        Self(self.0 ^ u32::from(inverts))
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    True,
    Input,
    /// An atom that stands for a formula, such as the test of an `ite`.
    Formula(Atom),
    And([Wire; 2]),
    Xor([Wire; 2]),
    Ite([Wire; 3]),
    Majority([Wire; 3]),
}

impl Gate {
    pub(crate) fn inputs(&self) -> &[Wire] {
        match self {
            Self::True | Self::Input | Self::Formula(_) => &[],
            Self::And(inputs) | Self::Xor(inputs) => inputs,
            Self::Ite(inputs) | Self::Majority(inputs) => inputs,
        }
    }
}

/// The value of every wire in a candidate model.
#[derive(Debug, Default)]
pub(crate) struct Valuation(Vec<bool>);

impl Valuation {
    pub(crate) fn of(&self, wire: Wire) -> bool {
        self.0[wire.gate()] != wire.is_inverted()
    }
}

#[derive(Debug)]
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    /// By gate: how many others it feeds, up to 255.
    uses: Vec<u8>,
    index: HashTable<Wire>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self { gates: vec![Gate::True], uses: vec![0], index: HashTable::new() }
    }
}

impl Circuit {
    pub(crate) fn len(&self) -> usize {
        self.gates.len()
    }

    pub(crate) fn gate(&self, gate: usize) -> Gate {
        self.gates[gate]
    }

    pub(crate) fn is_shared(&self, gate: usize) -> bool {
        self.uses[gate] > 1
    }

    fn push(&mut self, gate: Gate) -> Wire {
        for input in gate.inputs() {
            self.uses[input.gate()] = self.uses[input.gate()].saturating_add(1);
        }
        self.gates.push(gate);
        self.uses.push(0);
        Wire::of(self.gates.len() - 1)
    }

    pub(crate) fn input(&mut self) -> Wire {
        self.push(Gate::Input)
    }

    pub(crate) fn intern(&mut self, gate: Gate) -> Wire {
        let hash = FxBuildHasher.hash_one(gate);
        if let Some(&known) = self.index.find(hash, |wire| self.gates[wire.gate()] == gate) {
            return known;
        }
        let wire = self.push(gate);
        self.index.insert_unique(hash, wire, |it| FxBuildHasher.hash_one(self.gates[it.gate()]));
        wire
    }

    pub(crate) fn and(&mut self, a: Wire, b: Wire) -> Wire {
        let (a, b) = (a.min(b), a.max(b));
        match (a, self.gates[b.gate()]) {
            (Wire::TRUE, _) => b,
            _ if a == b => a,
            _ if a == Wire::FALSE || a == !b => Wire::FALSE,
            (_, Gate::And(parts)) if parts.contains(&!a) => {
                if b.is_inverted() {
                    a
                } else {
                    Wire::FALSE
                }
            }
            (_, Gate::And(parts)) if parts.contains(&a) && !b.is_inverted() => b,
            _ => self.intern(Gate::And([a, b])),
        }
    }

    pub(crate) fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub(crate) fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let inverts = a.is_inverted() != b.is_inverted();
        let [a, b] = [a.min(b), a.max(b)].map(|wire| Wire::of(wire.gate()));
        let plain = match self.gates[b.gate()] {
            _ if a == b => Wire::FALSE,
            _ if a == Wire::TRUE => !b,
            Gate::Xor([x, y]) if x == a => y,
            Gate::Xor([x, y]) if y == a => x,
            _ => self.intern(Gate::Xor([a, b])),
        };
        plain.inverted_if(inverts)
    }

    pub(crate) fn ite(&mut self, test: Wire, then: Wire, otherwise: Wire) -> Wire {
        let (test, a, b) =
            if test.is_inverted() { (!test, otherwise, then) } else { (test, then, otherwise) };
        match () {
            () if test == Wire::TRUE || a == b => a,
            () if a == !b => self.xor(test, b),
            () if a == Wire::TRUE || a == test => self.or(test, b),
            () if a == Wire::FALSE || a == !test => self.and(!test, b),
            () if b == Wire::TRUE || b == !test => self.or(!test, a),
            () if b == Wire::FALSE || b == test => self.and(test, a),
            () => {
                let inverts = a.is_inverted();
                let gate = Gate::Ite([test, a.inverted_if(inverts), b.inverted_if(inverts)]);
                self.intern(gate).inverted_if(inverts)
            }
        }
    }

    pub(crate) fn majority(&mut self, mut inputs: [Wire; 3]) -> Wire {
        inputs.sort_unstable();
        match inputs {
            [a, b, c] if a == b || b == c => b,
            [a, b, c] if a == !b => c,
            [a, b, c] if b == !c => a,
            [Wire::TRUE, b, c] => self.or(b, c),
            [Wire::FALSE, b, c] => self.and(b, c),
            [a, ..] => {
                let gate = Gate::Majority(inputs.map(|it| it.inverted_if(a.is_inverted())));
                self.intern(gate).inverted_if(a.is_inverted())
            }
        }
    }

    /// The value of every gate: the `given` one, or else the one that follows from its inputs.
    pub(crate) fn run(&self, given: impl Fn(usize) -> Option<bool>) -> Valuation {
        let mut values = Valuation(Vec::with_capacity(self.len()));
        for (place, gate) in self.gates.iter().enumerate() {
            let of = |wire| values.of(wire);
            let value = given(place).unwrap_or_else(|| match *gate {
                Gate::True => true,
                Gate::Input | Gate::Formula(_) => false,
                Gate::And([a, b]) => of(a) && of(b),
                Gate::Xor([a, b]) => of(a) != of(b),
                Gate::Ite([test, a, b]) => of(if of(test) { a } else { b }),
                Gate::Majority([a, b, c]) => of(if of(a) == of(b) { a } else { c }),
            });
            values.0.push(value);
        }
        values
    }
}
