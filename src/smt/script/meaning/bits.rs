//! The literals, sorts and indexed operators of bit-vectors.

use dashu::integer::UBig;

use super::head::{Head, NUMERAL_LIMIT};
use crate::smt::script::fault::{Fault, Result};
use crate::smt::script::syntax::{Cursor, Name};
use crate::smt::{BitOp, BitVector, Op, Sort, SortKind, Term, Terms};

pub(super) fn too_wide(at: Cursor) -> Fault {
    at.unsupported(format!("a bit-vector of more than {} bits", BitVector::WIDTH_LIMIT))
}

fn width(cursor: &mut Cursor) -> Result<u32> {
    let at = *cursor;
    let is_numeral = at.text().bytes().all(|byte| byte.is_ascii_digit());
    match cursor.count() {
        Ok(0) => Err(at.expected("a width above 0")),
        Ok(width) if width <= BitVector::WIDTH_LIMIT => Ok(width),
        Err(fault) if !is_numeral => Err(fault),
        _ => Err(too_wide(at)),
    }
}

/// The rest of a sort, after `(_ BitVec`.
pub(super) fn sort(cursor: &mut Cursor, terms: &mut Terms) -> Result<Sort> {
    let width = width(cursor)?;
    cursor.close().map(|()| terms.sort(SortKind::BitVector(width)))
}

/// The `#b` or `#x` literal that the cursor is on.
pub(super) fn literal(at: Cursor, terms: &mut Terms) -> Result<Term> {
    let (prefix, digits) = at.text().split_at(2);
    let bits_per_digit = if prefix == "#b" { 1 } else { 4 };
    let width = digits.len() as u64 * bits_per_digit;
    if !BitVector::is_width(width) {
        return Err(too_wide(at));
    }
    let number = UBig::from_str_radix(digits, 1 << bits_per_digit);
    let number = number.map_err(|_| at.expected("a number"))?;
    Ok(terms.bit_vector(BitVector::wrapping(width as u32, number)))
}

/// The rest of an indexed identifier after its `name`, if that is one of bit-vectors.
pub(super) fn indexed(name: Name, cursor: &mut Cursor, terms: &mut Terms) -> Result<Option<Head>> {
    let op = |op| Head::Op(Op::Bits(op));
    let head = match name.text() {
        "extract" => op(BitOp::Extract(cursor.count()?, cursor.count()?)),
        "repeat" => op(BitOp::Repeat(width(cursor)?)),
        "zero_extend" => op(BitOp::ZeroExtend(cursor.count()?)),
        "sign_extend" => op(BitOp::SignExtend(cursor.count()?)),
        "rotate_left" => op(BitOp::RotateLeft(cursor.count()?)),
        "rotate_right" => op(BitOp::RotateRight(cursor.count()?)),
        text => {
            let digits = text.strip_prefix("bv").unwrap_or_default();
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Ok(None);
            }
            if digits.len() > NUMERAL_LIMIT {
                let what = format!("a number of more than {NUMERAL_LIMIT} digits");
                return Err(name.at.unsupported(what));
            }
            let number = digits.parse().map_err(|_| name.at.expected("a number"))?;
            Head::Term(terms.bit_vector(BitVector::wrapping(width(cursor)?, number)))
        }
    };
    cursor.close().map(|()| Some(head))
}
