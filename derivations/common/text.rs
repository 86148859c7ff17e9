//! Text as lines of words, each of which can say where it stands.

use std::fmt::Display;
use std::ops::RangeInclusive;

use global_search::input::{Error, Position, Source};

/// A message for the user. One about a text reads `FILE:LINE:COLUMN: cause`.
pub(crate) type Message = String;

/// Does this word open a comment that runs to the end of the line? The flag says that the word is
/// the first on its line.
pub(crate) type OpensComment = fn(&str, bool) -> bool;

/// How many characters of a word a message repeats.
const QUOTE_LIMIT: usize = 32;

pub(crate) struct Text {
    name: String,
    content: String,
}

impl Text {
    pub(crate) fn new(source: Source) -> Result<Self, Error> {
        Ok(Self { name: source.name().to_owned(), content: source.into_string()? })
    }

    #[cfg(test)]
    pub(crate) fn of(content: &str) -> Self {
        let bytes = std::io::Cursor::new(content.to_owned());
        Source::new("text", bytes).and_then(Self::new).unwrap()
    }

    /// The lines that have a word outside comments: that word, and the rest of the line.
    pub(crate) fn lines(
        &self,
        opens_comment: OpensComment,
    ) -> impl Iterator<Item = (Word<'_>, Line<'_>)> {
        self.content.split('\n').zip(1..).filter_map(move |(rest, line)| {
            let place = Place { name: &self.name, position: Position { line, column: 1 } };
            let mut line = Line { rest, place, opens_comment };
            Some((line.next()?, line))
        })
    }

    pub(crate) fn end(&self) -> Place<'_> {
        let line = self.content.matches('\n').count() as u64 + 1;
        let column = self.content.chars().rev().take_while(|&c| c != '\n').count() as u64 + 1;
        Place { name: &self.name, position: Position { line, column } }
    }

    /// A warning if the text stops inside what may have been a longer number. No count shows that.
    pub(crate) fn cut_number(&self) -> Option<Message> {
        let last = self.content.rsplit(is_blank).next()?;
        let may_be_cut = last.parse::<u64>().is_ok_and(|number| number > 0);
        may_be_cut.then(|| self.end().says("no line end follows this number: is it cut short?"))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    name: &'a str,
    position: Position,
}

impl Place<'_> {
    pub(crate) fn says(self, cause: impl Display) -> Message {
        format!("{}:{}: {cause}", self.name, self.position)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    pub(crate) place: Place<'a>,
}

impl Word<'_> {
    /// The word as `what`, a whole number in `range`.
    pub(crate) fn number<N>(self, what: &str, range: RangeInclusive<N>) -> Result<N, Message>
    where
        N: std::str::FromStr + PartialOrd + Display,
    {
        let number = self.text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| {
            self.is_not(&format!("{what} from {} to {}", range.start(), range.end()))
        })
    }

    pub(crate) fn is_not(self, expected: &str) -> Message {
        let mut characters = self.text.chars();
        let shown = characters.by_ref().take(QUOTE_LIMIT).flat_map(char::escape_default);
        let shown: String = shown.collect();
        let more = if characters.next().is_some() { "..." } else { "" };
        self.place.says(format!("expected {expected}, found `{shown}{more}`"))
    }
}

/// The words of a line that have not been read yet.
pub(crate) struct Line<'a> {
    rest: &'a str,
    /// Where `rest` starts.
    place: Place<'a>,
    opens_comment: OpensComment,
}

impl<'a> Line<'a> {
    pub(crate) fn word(&mut self, what: &str) -> Result<Word<'a>, Message> {
        self.next().ok_or_else(|| self.place.says(format!("expected {what}, but the line ends")))
    }

    /// The next word as `what`, a whole number in `range`.
    pub(crate) fn number(
        &mut self,
        what: &str,
        range: RangeInclusive<usize>,
    ) -> Result<usize, Message> {
        self.word(what)?.number(what, range)
    }

    pub(crate) fn finish(mut self) -> Result<(), Message> {
        self.next().map_or(Ok(()), |word| Err(word.is_not("the end of the line")))
    }

    fn pass(&mut self, length: usize) {
        self.place.position.column += self.rest[..length].chars().count() as u64;
        self.rest = &self.rest[length..];
    }
}

impl<'a> Iterator for Line<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let starts_line = self.place.position.column == 1;
        self.pass(self.rest.find(|c| !is_blank(c))?);
        let word = Word { text: self.rest.split(is_blank).next()?, place: self.place };
        if (self.opens_comment)(word.text, starts_line) {
            return None;
        }
        self.pass(word.text.len());
        Some(word)
    }
}

/// White space in Unicode's sense, and the Ctrl-Z with which DOS ends a file.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\x1a'
}
