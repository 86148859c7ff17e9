//! A stream whose first bytes can be looked at before they are read.
//!
//! It waits for a byte only when asked about that very byte. A client at the other end of a pipe
//! may send one short command and then wait for the reply.

use std::collections::VecDeque;
use std::io::{self, Read};

pub(super) struct Lookahead {
    /// Taken from `rest`, and not yet read.
    ahead: VecDeque<u8>,
    rest: Box<dyn Read + Send>,
    /// A terminal reports its end only once, so that must be remembered.
    ended: bool,
}

impl Lookahead {
    pub(super) fn new(reader: impl Read + Send + 'static) -> Self {
        Self { ahead: VecDeque::new(), rest: Box::new(reader), ended: false }
    }

    /// The unread byte numbered `index`, if the stream is that long.
    pub(super) fn byte(&mut self, index: usize) -> io::Result<Option<u8>> {
        while self.ahead.len() <= index && !self.ended {
            let mut chunk = [0; 4096];
            let count = self.read_rest(&mut chunk)?;
            self.ahead.extend(&chunk[..count]);
        }
        Ok(self.ahead.get(index).copied())
    }

    /// The first `length` unread bytes, or all of them if there are fewer.
    pub(super) fn prefix(&mut self, length: usize) -> io::Result<Vec<u8>> {
        self.byte(length.saturating_sub(1))?;
        Ok(self.ahead.iter().take(length).copied().collect())
    }

    /// Do the unread bytes begin with `prefix`? Looks no further than the first difference.
    pub(super) fn starts_with(&mut self, prefix: &[u8]) -> io::Result<bool> {
        for (index, &byte) in prefix.iter().enumerate() {
            if self.byte(index)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops `prefix` if the unread bytes begin with it, and says whether they did.
    pub(super) fn strip(&mut self, prefix: &[u8]) -> io::Result<bool> {
        let found = self.starts_with(prefix)?;
        if found {
            self.ahead.drain(..prefix.len());
        }
        Ok(found)
    }

    fn read_rest(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && !buffer.is_empty() {
            match self.rest.read(buffer) {
                Ok(0) => self.ended = true,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
        Ok(0)
    }
}

impl Read for Lookahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ahead.is_empty() { self.read_rest(buffer) } else { self.ahead.read(buffer) }
    }
}
