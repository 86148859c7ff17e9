//! One command, as a flat list of tokens.
//!
//! Invariant: `text` is the tokens as the user spelled them, with no comments, and with one space
//! between neighbours except on the inner side of a parenthesis. So any stretch of tokens is a
//! slice of it, which is what a reply repeats. The buffers serve one command after another.

use std::ops::Range;

use super::{Reserved, Symbol};
use crate::input::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Open,
    Close,
    Symbol(Symbol),
    Reserved(Reserved),
    Keyword,
    Numeral,
    Decimal,
    /// `1/3` or `-1/3`, which only proofs have.
    Fraction,
    /// `#b01` or `#xf`.
    Bits,
    /// A number with a symbol or a numeral right after it, such as `2x`. To Z3 that is two tokens.
    Joined,
    String,
}

/// A command can have many millions of these, so the place is kept short. It saturates.
#[derive(Clone, Copy)]
struct Token {
    kind: Kind,
    line: u32,
    column: u32,
    start: usize,
}

#[derive(Default)]
pub(crate) struct Command {
    tokens: Vec<Token>,
    text: String,
}

impl Command {
    pub(super) fn clear(&mut self) {
        self.tokens.clear();
        self.text.clear();
    }

    /// Adds a token that is spelled `text`.
    #[inline]
    pub(super) fn push(&mut self, kind: Kind, text: &str, position: Position) {
        if kind != Kind::Close && self.tokens.last().is_some_and(|last| last.kind != Kind::Open) {
            self.text.push(' ');
        }
        let short = |number| u32::try_from(number).unwrap_or(u32::MAX);
        let (line, column) = (short(position.line), short(position.column));
        self.tokens.push(Token { kind, line, column, start: self.text.len() });
        self.text.push_str(text);
    }

    /// The word after the first `(`, even if the command was not read to its end.
    pub(crate) fn first_word(&self) -> Option<&str> {
        (self.len() > 1).then(|| self.text(1..2))
    }

    pub(crate) fn whole_text(&self) -> &str {
        &self.text
    }

    pub(super) fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub(super) fn kind(&self, index: usize) -> Kind {
        self.tokens[index].kind
    }

    pub(super) fn position(&self, index: usize) -> Position {
        let Token { line, column, .. } = self.tokens[index];
        Position { line: line.into(), column: column.into() }
    }

    pub(super) fn text(&self, tokens: Range<usize>) -> &str {
        let start = |index| self.tokens.get(index).map_or(self.text.len(), |t: &Token| t.start);
        let text = &self.text[start(tokens.start)..start(tokens.end)];
        text.strip_suffix(' ').unwrap_or(text)
    }
}
