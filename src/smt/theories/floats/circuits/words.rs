//! Small helpers on words of wires.

use super::{Builder, Word};
use crate::smt::term::Phase;
use crate::smt::theories::circuit::{Wire, inverse};

/// `value` in two's complement.
pub(super) fn number(value: i64, width: usize) -> Word {
    (0..width).map(|place| Wire::FALSE.inverted_if(value >> place.min(63) & 1 == 1)).collect()
}

pub(super) fn zeros(width: usize) -> Word {
    vec![Wire::FALSE; width]
}

/// `x` with zeros above it, or without its upper bits.
pub(super) fn resized(x: &[Wire], width: usize) -> Word {
    x.iter().copied().chain(std::iter::repeat(Wire::FALSE)).take(width).collect()
}

/// `x` with `count` zeros below it.
pub(super) fn padded(x: &[Wire], count: usize) -> Word {
    [&zeros(count), x].concat()
}

pub(super) fn top(x: &[Wire]) -> Wire {
    x[x.len() - 1]
}

/// How many binary digits `count` has.
pub(super) fn digits(count: usize) -> usize {
    (usize::BITS - count.leading_zeros()) as usize
}

impl Builder<'_> {
    /// Counts the work on some `cells`, and says whether to go on.
    pub(super) fn afford(&self, cells: usize) -> bool {
        self.work.afford(Phase::Blasting, cells)
    }

    pub(super) fn plus(&mut self, x: &[Wire], y: &[Wire]) -> Word {
        self.gates.add(x, y, Wire::FALSE).0
    }

    pub(super) fn plus_number(&mut self, x: &[Wire], value: i64) -> Word {
        self.plus(x, &number(value, x.len()))
    }

    pub(super) fn plus_bit(&mut self, x: &[Wire], bit: Wire) -> Word {
        self.gates.add(x, &zeros(x.len()), bit).0
    }

    pub(super) fn minus(&mut self, x: &[Wire], y: &[Wire]) -> Word {
        self.gates.add(x, &inverse(y), Wire::TRUE).0
    }

    /// A step of long division: `x − y` if that is not negative and otherwise `x`; and whether it was.
    pub(super) fn reduced(&mut self, x: &[Wire], y: &[Wire]) -> (Word, Wire) {
        let (difference, fits) = self.gates.add(x, &inverse(&resized(y, x.len())), Wire::TRUE);
        (self.gates.choose(fits, &difference, x), fits)
    }

    pub(super) fn inverted_if(&mut self, test: Wire, x: &[Wire]) -> Word {
        x.iter().map(|&bit| self.gates.xor(bit, test)).collect()
    }

    pub(super) fn negated_if(&mut self, test: Wire, x: &[Wire]) -> Word {
        let inverted = self.inverted_if(test, x);
        self.plus_bit(&inverted, test)
    }

    pub(super) fn cleared_if(&mut self, test: Wire, x: &[Wire]) -> Word {
        x.iter().map(|&bit| self.gates.and(bit, !test)).collect()
    }

    /// The whole product.
    pub(super) fn times(&mut self, x: &[Wire], y: &[Wire]) -> Word {
        let width = x.len() + y.len();
        self.gates.multiply(&resized(x, width), &resized(y, width), self.work)
    }

    /// `x` without its `count` lowest bits. The lowest that is left is *sticky*: it is set if any
    /// of those was.
    pub(super) fn cut_sticky(&mut self, x: &[Wire], count: usize) -> Word {
        let (cut, kept) = x.split_at((count + 1).min(x.len()));
        [&[self.gates.any(cut)], kept].concat()
    }

    /// `x` shifted to the right by `distance`, with a sticky lowest bit.
    pub(super) fn shift_sticky(&mut self, x: &[Wire], distance: &[Wire]) -> Word {
        let (near, far) = distance.split_at(digits(x.len() - 1).min(distance.len()));
        let (is_far, mut word) = (self.gates.any(far), x.to_vec());
        for (stage, &bit) in near.iter().enumerate() {
            if !self.afford(2 * x.len()) {
                break;
            }
            // All the stages together take everything to the lowest bit.
            let moves = self.gates.or(bit, is_far);
            let moved = resized(&self.cut_sticky(&word, 1 << stage), x.len());
            word = self.gates.choose(moves, &moved, &word);
        }
        word
    }
}
