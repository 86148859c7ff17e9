//! The binary encoding: the byte `a` or `d`, then numbers.
//!
//! A literal, id or hint `n` is written as `2|n|`, plus one if it is negative.
//! That goes seven bits to a byte, lowest first, with the top bit set in every byte but the last.

use super::{Action, CUT_SHORT, Encoding, Step};
use crate::input::{Error, Source};
use crate::sat::ProofFormat;
use crate::sat::check::Place;

const BUFFER_SIZE: usize = 1 << 16;

pub(super) struct Binary {
    source: Source,
    /// Invariant: `buffer[index..]` is unread, and `buffer` begins at `offset` in the proof.
    buffer: Vec<u8>,
    index: usize,
    offset: u64,
    /// The offset of the current step.
    start: u64,
}

impl Binary {
    pub(super) fn new(source: Source) -> Self {
        Self { source, buffer: Vec::new(), index: 0, offset: 0, start: 0 }
    }

    #[inline]
    fn byte(&mut self) -> Result<Option<u8>, Error> {
        if self.index == self.buffer.len() {
            self.refill()?;
        }
        Ok(self.buffer.get(self.index).copied().inspect(|_| self.index += 1))
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.offset += std::mem::take(&mut self.index) as u64;
        self.buffer.resize(BUFFER_SIZE, 0);
        let count = self.source.read(&mut self.buffer)?;
        self.buffer.truncate(count);
        Ok(())
    }

    #[inline]
    fn number(&mut self) -> Result<i64, Error> {
        let mut code = 0u128;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?.ok_or_else(|| self.error(CUT_SHORT))?;
            code |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return match (i64::try_from(code >> 1), code & 1) {
                    (Ok(0), 1) => Err(self.error("found -0, which is not a literal or an id")),
                    (Ok(magnitude), 1) => Ok(-magnitude),
                    (Ok(magnitude), _) => Ok(magnitude),
                    (Err(_), _) => break,
                };
            }
        }
        Err(self.error("a number does not fit in 64 bits"))
    }
}

impl Encoding for Binary {
    fn open(&mut self, format: ProofFormat, step: &mut Step) -> Result<Option<Place>, Error> {
        self.start = self.offset + self.index as u64;
        step.action = match self.byte()? {
            None => return Ok(None),
            Some(b'a') => Action::Add,
            Some(b'd') => Action::Delete,
            Some(byte) => {
                let cause = format!("expected `a` or `d` in binary {format}, found {byte:#04x}");
                return Err(self.error(&cause));
            }
        };
        if (format, step.action) == (ProofFormat::Lrat, Action::Add) {
            // The caller refuses 0 as an id, and a negative one goes the same way.
            step.id = u64::try_from(self.number()?).unwrap_or(0);
        }
        Ok(Some(Place::Byte(self.start)))
    }

    fn list(&mut self, list: &mut Vec<i64>) -> Result<(), Error> {
        loop {
            match self.number()? {
                0 => return Ok(()),
                number => list.push(number),
            }
        }
    }

    fn error(&mut self, cause: &str) -> Error {
        self.source.error(None, format!("byte {}: {cause}", self.start))
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.source.finish()
    }
}
