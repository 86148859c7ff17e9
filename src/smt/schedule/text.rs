//! What the files of schedules, option sets and timings share: lines of words, `#` comments, a
//! first line with a version, and times in seconds.

use std::fmt::Display;
use std::time::Duration;

use crate::input::{Error, Position, quote};

/// The words of a line that are still to be read.
#[derive(Clone)]
pub(crate) struct Line<'a> {
    name: &'a str,
    number: u64,
    /// Without its comment.
    text: &'a str,
    /// The bytes of the word last read. It is empty at the end of the line.
    word: (usize, usize),
}

/// The lines of `text` that have a word. Messages call the text `name`.
pub(crate) fn lines<'a>(name: &'a str, text: &'a str) -> impl Iterator<Item = Line<'a>> {
    let all = text.lines().zip(1..).map(move |(line, number)| Line::new(name, number, line));
    all.filter(|line| !line.text.is_empty())
}

/// As [`lines`], after a first line that must be `gsolve-KIND 1`.
pub(crate) fn versioned<'a>(
    name: &'a str,
    text: &'a str,
    kind: &str,
) -> Result<impl Iterator<Item = Line<'a>> + use<'a>, Error> {
    let mut lines = lines(name, text);
    let mut first = lines.next().unwrap_or(Line::new(name, 1, ""));
    if first.word().strip_prefix("gsolve-") != Some(kind) {
        return Err(first.expected(format!("`gsolve-{kind} 1`")));
    }
    match first.word().parse::<u64>() {
        Ok(1) if first.word().is_empty() => Ok(lines),
        Ok(1) => Err(first.expected("the end of the line")),
        Ok(version @ 2..) => Err(first.wrong(format!(
            "this file has version {version}, and this release reads only version 1: upgrade it"
        ))),
        _ => Err(first.expected("a version")),
    }
}

impl<'a> Line<'a> {
    pub(crate) fn new(name: &'a str, number: u64, text: &'a str) -> Self {
        let text = text.split_once('#').map_or(text, |(before, _)| before).trim_end();
        Self { name, number, text, word: (0, 0) }
    }

    /// The next word, or an empty one at the end. A `=` parts words as a blank does.
    pub(crate) fn word(&mut self) -> &'a str {
        let parts = |character: char| character.is_whitespace() || character == '=';
        let rest = self.text[self.word.1..].trim_start_matches(parts);
        let (start, length) =
            (self.text.len() - rest.len(), rest.find(parts).unwrap_or(rest.len()));
        self.word = (start, start + length);
        &rest[..length]
    }

    /// The next word, as a time.
    pub(crate) fn seconds(&mut self) -> Result<Duration, Error> {
        let time = self.word().parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
        time.ok_or_else(|| self.expected("a number of seconds, such as 2 or 0.5"))
    }

    /// An error at the word last read.
    pub(crate) fn wrong(&self, cause: impl Display) -> Error {
        let column = self.text[..self.word.0].chars().count() as u64 + 1;
        Error::new(self.name, Some(Position { line: self.number, column }), cause)
    }

    /// The error that the word last read is not `what`.
    pub(crate) fn expected(&self, what: impl Display) -> Error {
        let found = match &self.text[self.word.0..self.word.1] {
            "" => "the end of the line".into(),
            word => quote(word),
        };
        self.wrong(format!("expected {what}, found {found}"))
    }
}

/// `time` as [`Line::seconds`] reads it.
pub(crate) fn seconds(time: Duration) -> String {
    let exact = format!("{}.{:09}", time.as_secs(), time.subsec_nanos());
    exact.trim_end_matches('0').trim_end_matches('.').into()
}
