//! Text encodings, told by their first bytes and turned into UTF-8.
//!
//! Every format read here begins with an ASCII character, so UTF-16 shows even without a byte-order
//! mark: one of its first two bytes is zero. Anything else is passed on as it is, since a comment
//! may be in any code page.

use std::collections::VecDeque;
use std::io::{self, Read};

use super::lookahead::Lookahead;

/// `bytes` as UTF-8, without a byte-order mark.
pub(super) fn decode(mut bytes: Lookahead) -> io::Result<Lookahead> {
    if bytes.strip(b"\xef\xbb\xbf")? {
        return Ok(bytes);
    }
    if is_utf32(&mut bytes)? {
        return Err(io::Error::other("UTF-32 is not supported: save the file as UTF-8"));
    }
    let unit: fn([u8; 2]) -> u16 = if bytes.strip(b"\xff\xfe")? {
        u16::from_le_bytes
    } else if bytes.strip(b"\xfe\xff")? {
        u16::from_be_bytes
    } else {
        match (bytes.byte(0)?, bytes.byte(1)?) {
            (Some(1..0x80), Some(0)) => u16::from_le_bytes,
            (Some(0), Some(1..0x80)) => u16::from_be_bytes,
            _ => return Ok(bytes),
        }
    };
    Ok(Lookahead::new(Utf16 { bytes, unit, undecoded: Vec::new(), decoded: VecDeque::new() }))
}

fn is_utf32(bytes: &mut Lookahead) -> io::Result<bool> {
    let Some(first) = bytes.byte(0)? else { return Ok(false) };
    Ok(bytes.starts_with(b"\xff\xfe\0\0")?
        || bytes.starts_with(b"\0\0\xfe\xff")?
        || (first != 0 && bytes.starts_with(&[first, 0, 0, 0])?)
        || (bytes.starts_with(b"\0\0\0")? && matches!(bytes.byte(3)?, Some(1..0x80))))
}

/// Reads UTF-16 as UTF-8. A surrogate without its partner becomes U+FFFD.
struct Utf16 {
    bytes: Lookahead,
    unit: fn([u8; 2]) -> u16,
    /// Between reads, the start of a character whose end has not arrived.
    undecoded: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl Utf16 {
    fn decode_whole_characters(&mut self) {
        let (pairs, _) = self.undecoded.as_chunks();
        let mut units: Vec<u16> = pairs.iter().copied().map(self.unit).collect();
        units.pop_if(|last| (0xd800..0xdc00).contains(last));
        self.decoded.extend(String::from_utf16_lossy(&units).as_bytes());
        self.undecoded.drain(..2 * units.len());
    }
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() {
            let mut chunk = [0; 8192];
            match self.bytes.read(&mut chunk)? {
                0 if self.undecoded.is_empty() => break,
                0 => return Err(io::Error::other("the UTF-16 text ends inside a character")),
                count => self.undecoded.extend(&chunk[..count]),
            }
            self.decode_whole_characters();
        }
        self.decoded.read(buffer)
    }
}
