//! Text that is built from many short pieces. A proof is mostly numbers, which go in a word at a time.

use std::fmt;

/// Invariant: it is UTF-8.
#[derive(Default)]
pub(crate) struct Text(Vec<u8>);

impl Text {
    #[inline]
    pub(crate) fn push(&mut self, piece: &str) {
        self.0.extend_from_slice(piece.as_bytes());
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
        let end = self.0.len() + 8 - zeros as usize;
        self.0.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
        self.0.truncate(end);
    }

    /// In bytes.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.0).expect("only whole strings and digits are added")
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
