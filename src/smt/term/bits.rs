//! Bit-vector terms: their literals, and the sort of each operator's value.

use rustc_hash::FxHashMap;

use super::{BitLiteral, BitOp, BitVector, Op, Sort, SortError, SortKind, Term, Terms};

/// The values of the literals, each stored once.
#[derive(Clone, Debug, Default)]
pub(super) struct Literals {
    values: Vec<BitVector>,
    index: FxHashMap<BitVector, Term>,
}

impl Terms {
    /// `value` as a term.
    ///
    /// ```
    /// use global_search::smt::{BitOp, BitVector, Model, Op, Terms, Value};
    ///
    /// let mut terms = Terms::default();
    /// let [a, b] = [200, 100].map(|number| terms.bit_vector(BitVector::new(8, number)));
    /// let sum = terms.apply(Op::Bits(BitOp::Add), &[a, b])?;
    /// assert_eq!(Model::default().evaluate(&terms, sum), Value::Bits(BitVector::new(8, 44)));
    /// # Ok::<(), global_search::smt::SortError>(())
    /// ```
    pub fn bit_vector(&mut self, value: BitVector) -> Term {
        if let Some(&known) = self.literals.index.get(&value) {
            return known;
        }
        let literal = BitLiteral(self.literals.values.len() as u32);
        let sort = self.sort(SortKind::BitVector(value.width()));
        let term = self.intern(Op::BitLiteral(literal), &[], sort);
        self.literals.values.push(value.clone());
        self.literals.index.insert(value, term);
        term
    }

    /// The value of `term`, if it is a bit-vector literal.
    #[inline]
    pub fn bits_of(&self, term: Term) -> Option<&BitVector> {
        let Op::BitLiteral(literal) = self.op(term) else { return None };
        Some(&self.literals.values[literal.index()])
    }

    /// How many bits `term` has, if it is a bit-vector.
    #[inline]
    pub fn width_of(&self, term: Term) -> Option<u32> {
        let SortKind::BitVector(width) = *self.kind(self.sort_of(term)) else { return None };
        Some(width)
    }

    /// Is `term` a comparison of bit-vectors, or an equation between them?
    #[inline]
    pub(crate) fn compares_bits(&self, term: Term) -> bool {
        match self.op(term) {
            Op::Bits(op) => op.is_predicate(),
            Op::Eq => self.width_of(self.arguments(term)[0]).is_some(),
            _ => false,
        }
    }

    pub(super) fn literal_sort(&self, literal: BitLiteral) -> Sort {
        self.sort_of(self.literals.index[&self.literals.values[literal.index()]])
    }

    /// The sort of `op` applied to `arguments`.
    pub(super) fn bits_sort(&mut self, op: BitOp, arguments: &[Term]) -> Result<Sort, SortError> {
        use BitOp::*;
        let (wanted, or_more) = match op {
            Extract(..) | Repeat(_) | ZeroExtend(_) | SignExtend(_) => (1, false),
            RotateLeft(_) | RotateRight(_) | Not | Neg | Nego => (1, false),
            Concat | And | Or | Xor | Xnor | Add | Sub | Mul => (2, true),
            _ => (2, false),
        };
        if arguments.len() < wanted || arguments.len() > wanted && !or_more {
            return Err(SortError::Arity { wanted, or_more, found: arguments.len() });
        }
        let (first, mut total) = (self.sort_of(arguments[0]), 0);
        for (place, &argument) in arguments.iter().enumerate() {
            let found = self.sort_of(argument);
            if op != Concat && found != first {
                return Err(SortError::Argument { place, wanted: Some(first), found });
            }
            total += u64::from(self.width_of(argument).ok_or(SortError::NotBits { place, found })?);
        }
        let width = match op {
            Concat => total,
            Extract(high, low) if low <= high && u64::from(high) < total => (high - low + 1).into(),
            Extract(..) => return Err(SortError::Range),
            Repeat(count) => total * u64::from(count),
            ZeroExtend(count) | SignExtend(count) => total + u64::from(count),
            Comp => 1,
            _ => return Ok(if op.is_predicate() { Sort::BOOL } else { first }),
        };
        if !BitVector::is_width(width) {
            return Err(SortError::Width(width));
        }
        Ok(self.sort(SortKind::BitVector(width as u32)))
    }
}
