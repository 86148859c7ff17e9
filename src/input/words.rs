//! The words of DIMACS and the proof formats built on it: numbers mostly, between blanks and `c`
//! comments.
//!
//! [`Words::next`] is the specification, and copes with anything. [`Words::offer_numbers`] is the
//! fast path: it covers short numbers between plain blanks, and leaves all else to `next`.

use std::fmt;

use super::scanner::Scanner;
use super::{Error, Position, Source, Warning, quote};

/// In bytes. No valid word comes close, so a file without blanks is refused without being stored.
const WORD_LIMIT: usize = 256;

pub(crate) struct Words {
    scanner: Scanner,
    /// The latest word from `next`.
    text: String,
    /// The line of the latest word; 0 before the first.
    line: u64,
    hidden_zero: Option<Position>,
}

/// A word, whose text is [`Words::text`] until the next one is read.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) position: Position,
    pub(crate) starts_line: bool,
    /// Its value, if it is an integer of magnitude below 2^63. Zero takes no sign: `-0` is what a
    /// program prints when it numbers its variables from 0.
    pub(crate) number: Option<i64>,
}

impl Words {
    pub(crate) fn new(source: Source) -> Result<Self, Error> {
        Ok(Self { scanner: Scanner::new(source)?, text: String::new(), line: 0, hidden_zero: None })
    }

    /// The next word outside comments.
    pub(crate) fn next(&mut self) -> Result<Option<Word>, Error> {
        loop {
            // Joining two files leaves a byte-order mark in the middle.
            while self.scanner.advance_if(|c| is_blank(c) || c == '\u{feff}')?.is_some() {}
            let position = self.scanner.position();
            let starts_line = position.line != self.line;
            self.text.clear();
            while self.text.len() < WORD_LIMIT
                && let Some(character) = self.scanner.advance_if(|c| !is_blank(c))?
            {
                self.text.push(character);
            }
            if self.text.is_empty() {
                return Ok(None);
            } else if !opens_comment(&self.text, starts_line) {
                self.line = position.line;
                return Ok(Some(Word { position, starts_line, number: integer(&self.text) }));
            } else if self.skip_comment()? && !starts_line {
                self.hidden_zero = Some(position);
            }
        }
    }

    /// Offers `take` the numbers ahead, one by one, until it refuses one, which stays unread. May
    /// stop sooner, even before the first.
    #[inline]
    pub(crate) fn offer_numbers(&mut self, mut take: impl FnMut(i32) -> bool) {
        // Copies, so that the loop keeps them in registers.
        let (bytes, shared_cursor) = self.scanner.buffered();
        let (mut cursor, mut line) = (*shared_cursor, self.line);
        while let Some(window) = bytes.get(cursor.index..).and_then(<[u8]>::first_chunk) {
            match window[0] {
                b' ' | b'\t' => cursor.index += 1,
                byte @ (b'\r' | b'\n') => cursor.pass_line_end(byte),
                _ => match short_number(window) {
                    Some((number, width)) if take(number) => {
                        cursor.index += width;
                        line = cursor.line;
                    }
                    _ => break,
                },
            }
        }
        (*shared_cursor, self.line) = (cursor, line);
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Where the text has been read to.
    pub(crate) fn position(&self) -> Position {
        self.scanner.position()
    }

    /// A comment passed since the last call that follows a word on its line and ends in `0`. Its
    /// `c` may have been meant as a literal.
    pub(crate) fn take_hidden_zero(&mut self) -> Option<Position> {
        self.hidden_zero.take()
    }

    /// See [`Source::error`].
    pub(crate) fn error(&mut self, position: Position, cause: impl fmt::Display) -> Error {
        self.scanner.source().error(Some(position), cause)
    }

    /// An error at the latest word, `word`, which is not what was `expected`.
    pub(crate) fn unexpected(&mut self, word: Word, expected: &str) -> Error {
        self.error(word.position, format!("expected {expected}, found {}", quote(&self.text)))
    }

    pub(crate) fn warning(&self, position: Position, cause: impl fmt::Display) -> Warning {
        Warning::new(self.scanner.name(), position, cause)
    }

    /// See [`Source::finish`].
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        self.scanner.source().finish()
    }

    /// Skips to the end of the line, and says whether its last word was `0`.
    fn skip_comment(&mut self) -> Result<bool, Error> {
        let (mut after_blank, mut zero) = (false, false);
        while let Some(character) = self.scanner.advance_if(|c| !matches!(c, '\r' | '\n'))? {
            if !is_blank(character) {
                zero = after_blank && character == '0';
            }
            after_blank = is_blank(character);
        }
        Ok(zero)
    }
}

/// White space in Unicode's sense, and the Ctrl-Z with which DOS ends a file.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\x1a'
}

/// Any line that begins with `c` is a comment. Further along a line, a word such as `cat` or `c3`
/// is more likely a mistake, and must not hide what follows it.
fn opens_comment(word: &str, starts_line: bool) -> bool {
    word.strip_prefix(['c', 'C'])
        .is_some_and(|rest| starts_line || !rest.starts_with(char::is_alphanumeric))
}

fn integer(word: &str) -> Option<i64> {
    let number = word.parse().ok()?;
    let signed_zero = number == 0 && !word.starts_with('0');
    (!signed_zero && number != i64::MIN && word.len() < WORD_LIMIT).then_some(number)
}

/// The number of up to eight digits that begins `window`, if a plain blank follows it, and its
/// width in bytes, with the blank if that is a space.
///
/// The digits are handled side by side in one machine word, so that no branch depends on a
/// number's sign or length, which a processor cannot predict.
#[inline]
fn short_number(window: &[u8; 10]) -> Option<(i32, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let negative = window[0] == b'-';
    let sign_width = usize::from(negative);
    let bytes = u64::from_le_bytes(*window[sign_width..].first_chunk()?) ^ (EACH_BYTE * 0x30);

    // A digit is now a byte below 10. Any other has its top bit set, or gets it by adding 0x76.
    let others = (bytes | bytes.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    let blank = window[sign_width + length];
    if length == 0 || !matches!(blank, b' ' | b'\t' | b'\r' | b'\n') {
        return None;
    }

    // Pad to eight digits with leading zeros, then join neighbours into twos, fours and all eight.
    let ones = bytes << (64 - 8 * length);
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    let magnitude = (fours as u32 * 10_000 + (fours >> 32) as u32) as i32;

    // The comparison is false only for `-0`.
    (magnitude >= i32::from(negative)).then(|| {
        let number = if negative { -magnitude } else { magnitude };
        (number, sign_width + length + usize::from(blank == b' '))
    })
}
