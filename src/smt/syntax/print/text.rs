//! Text that is built from many short pieces. A proof is mostly numbers, which go in a word at a time.

use std::fmt;

/// Invariant: the first `len` of `bytes` are UTF-8. The others are room, into which a piece of a known
/// length is copied with no call.
#[derive(Default)]
pub(crate) struct Text {
    bytes: Vec<u8>,
    len: usize,
}

impl Text {
    /// The `count` bytes after the text.
    #[inline(always)]
    fn room(&mut self, count: usize) -> &mut [u8] {
        if self.bytes.len() < self.len + count {
            self.grow(count);
        }
        &mut self.bytes[self.len..self.len + count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.bytes.resize(self.len + count + self.len.clamp(64, 4096), 0);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, piece: &str) {
        self.room(piece.len()).copy_from_slice(piece.as_bytes());
        self.len += piece.len();
    }

    /// Appends `number` in decimal.
    #[inline]
    pub(crate) fn push_number(&mut self, number: u32) {
        if number >= 100_000_000 {
            return self.push(itoa::Buffer::new().format(number));
        }
        // Each lane is divided by 10,000, then by 100, then by 10. The first digit ends up lowest.
        let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
        let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
        let twos = hundreds | (fours - 100 * hundreds) << 16;
        let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
        let digits = tens | (twos - 10 * tens) << 8;
        let zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let written = (digits | 0x3030_3030_3030_3030) >> (8 * zeros);
        self.room(8).copy_from_slice(&written.to_le_bytes());
        self.len += 8 - zeros as usize;
    }

    /// In bytes.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len]).expect("only whole strings and digits are added")
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.push(piece);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn a_number_is_written_in_decimal() {
        let powers = (0..10).flat_map(|n| [10u32.pow(n) - 1, 10u32.pow(n)]);
        for number in (0..10_000).flat_map(|n| [n, n * 10_001]).chain(powers).chain([u32::MAX]) {
            let mut text = Text::default();
            text.push("t");
            text.push_number(number);
            assert_eq!(text.as_str(), format!("t{number}"));
        }
    }
}
