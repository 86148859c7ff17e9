//! The values of a finite sort, numbered. The digits of an array or a function are its elements.
//!
//! The recursion follows a sort, whose depth has a limit.

use super::{ArrayValue, Model, Value};
use crate::smt::{BitVector, Sort, SortKind, Terms};

impl Model {
    /// How many values `sort` has, if that is known and fits.
    pub(super) fn count(&self, terms: &Terms, sort: Sort) -> Option<u32> {
        match *terms.kind(sort) {
            SortKind::Bool => Some(2),
            SortKind::BitVector(width) => 1_u32.checked_shl(width),
            SortKind::Declared(..) => self.size_of(sort),
            SortKind::Array(from, to) | SortKind::Function(from, to) => {
                let places = self.count(terms, from).filter(|&places| places <= u32::BITS)?;
                self.count(terms, to)?.checked_pow(places)
            }
            _ => None,
        }
    }

    /// The value of `sort` with this `number`, which is below its [`count`](Self::count).
    pub(super) fn nth(&self, terms: &Terms, sort: Sort, mut number: u32) -> Value {
        match *terms.kind(sort) {
            SortKind::Bool => Value::Bool(number == 1),
            SortKind::BitVector(width) => Value::Bits(BitVector::new(width, number.into())),
            SortKind::Array(from, to) | SortKind::Function(from, to) => {
                let [places, base] = [from, to].map(|it| self.count(terms, it).unwrap_or(1));
                let mut table = ArrayValue::default();
                for place in 0..places {
                    table.store(self.nth(terms, from, place), self.nth(terms, to, number % base));
                    number /= base;
                }
                Value::Array(table)
            }
            _ => Value::Element(number),
        }
    }
}
