//! What a reader says about its input, and where.
//!
//! A message is one line that is safe to print: whatever it repeats from the input goes through
//! [`quote`].

use std::fmt;

/// How many characters of a token a message repeats.
const QUOTE_LIMIT: usize = 32;

/// A place in a text. LF, CRLF and a lone CR each end a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: u64,
    /// The character within the line, from 1. A tab is one character.
    pub column: u64,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Input that cannot be read. It prints as `NAME:LINE:COLUMN: cause`, or as `NAME: cause` when the
/// fault has no place in the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Message>);

impl Error {
    pub(crate) fn new(name: &str, position: Option<Position>, cause: impl fmt::Display) -> Self {
        Self(Box::new(Message::new(name, position, cause)))
    }

    /// Where the fault is, if it has a place in the text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }
}

/// Input that was read, but may not say what its author meant. It prints as an [`Error`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Message);

impl Warning {
    pub(crate) fn new(name: &str, position: Position, cause: impl fmt::Display) -> Self {
        Self(Message::new(name, Some(position), cause))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Message {
    name: String,
    position: Option<Position>,
    cause: String,
}

impl Message {
    fn new(name: &str, position: Option<Position>, cause: impl fmt::Display) -> Self {
        Self { name: name.to_owned(), position, cause: cause.to_string() }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(position) => write!(f, "{}:{position}: {}", self.name, self.cause),
            None => write!(f, "{}: {}", self.name, self.cause),
        }
    }
}

/// `token` in backquotes, cut if long. All but printable ASCII is escaped, which also shows up a
/// lookalike such as the minus sign U+2212.
pub(crate) fn quote(token: &str) -> String {
    let mut quoted = String::from('`');
    let mut characters = token.chars();
    for character in characters.by_ref().take(QUOTE_LIMIT) {
        match character {
            ' '..='~' => quoted.push(character),
            _ => quoted.extend(character.escape_default()),
        }
    }
    quoted + if characters.next().is_some() { "...`" } else { "`" }
}
