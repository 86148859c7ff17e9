//! Tells a proof's encoding and format from its first bytes.
//!
//! A wrong guess can only fail a good proof. It cannot pass a bad one: whatever steps are read,
//! they are checked.

use std::io::Cursor;

use crate::input::{Error, Source, Words};
use crate::sat::ProofFormat;

/// How many bytes the guesses look at.
pub(super) const WINDOW: usize = 1 << 20;

/// No text proof begins with `a`. Either kind may begin with `d ` or `d\n`, as those bytes are also
/// literals, but a binary step ends in a zero byte. Text has those only as UTF-16, where `d\0` is
/// followed by a blank and not by another step.
pub(super) fn is_binary(prefix: &[u8]) -> bool {
    match prefix {
        [b'a', ..] => true,
        [b'd', 0, next, ..] => matches!(next, b'a' | b'd'),
        [b'd', ..] => prefix.contains(&0),
        _ => false,
    }
}

/// The format that explains more of the zero-terminated lists. In DRAT each begins with `a` or `d`.
/// In LRAT an `a` list, which holds at least an id, is followed by hints, with any first byte.
pub(super) fn binary_format(prefix: &[u8]) -> ProofFormat {
    let lists: Vec<_> = prefix.split_inclusive(|&byte| byte == 0).collect();
    let as_drat = lists.iter().take_while(|list| matches!(list[0], b'a' | b'd')).count();
    let (mut as_lrat, mut refutes) = (0, false);
    loop {
        match lists[as_lrat..] {
            [[b'd', ..], ..] => as_lrat += 1,
            [[b'a', id @ .., 0], _, ..] if id.first().is_some_and(|byte| byte % 2 == 0) => {
                refutes |= id.iter().filter(|&&byte| byte < 0x80).count() == 1;
                as_lrat += 2;
            }
            _ => break,
        }
    }
    // A draw takes hints that all begin like a step. In a short proof they may: `d` is hint 50.
    // It goes to LRAT if only that reading has an empty clause.
    let wins_draw = refutes && prefix.len() < WINDOW && !lists.contains(&&b"a\0"[..]);
    if as_lrat > as_drat || (as_lrat == as_drat && wins_draw) {
        ProofFormat::Lrat
    } else {
        ProofFormat::Drat
    }
}

pub(super) fn text_format(prefix: Vec<u8>) -> ProofFormat {
    // An error here is met again when the proof is read, and reported then.
    if begins_as_lrat(prefix).unwrap_or(false) { ProofFormat::Lrat } else { ProofFormat::Drat }
}

/// Is the first step an id and then `d`, or an id and two lists on one line?
fn begins_as_lrat(prefix: Vec<u8>) -> Result<bool, Error> {
    let mut words = Words::new(Source::new("", Cursor::new(prefix))?)?;
    let Some(id @ 0..) = words.next()?.and_then(|word| word.number) else { return Ok(false) };
    let mut second = true;
    while let Some(word) = words.next()? {
        match word.number {
            _ if id == 0 && word.starts_line => break,
            None => return Ok(second && words.text().eq_ignore_ascii_case("d")),
            Some(0) => {
                let next = words.next()?;
                return Ok(id > 0 && next.is_some_and(|w| !w.starts_line && w.number.is_some()));
            }
            Some(_) => second = false,
        }
    }
    Ok(false)
}
