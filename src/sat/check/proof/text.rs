//! The text encoding: decimal numbers laid out as freely as in DIMACS, and `d` for a deletion.
//!
//! In LRAT every step begins with an id, which means nothing in a deletion: `9 d 1 2 0`.

use super::{Action, CUT_SHORT, Encoding, Step};
use crate::input::{Error, Position, Source, Word, Words};
use crate::sat::ProofFormat;
use crate::sat::check::Place;

pub(super) struct Text {
    words: Words,
    /// Where the current step begins.
    start: Position,
    /// A word that was read to see whether it is `d`, and belongs to the next list.
    held: Option<Word>,
}

impl Text {
    pub(super) fn new(source: Source) -> Result<Self, Error> {
        let words = Words::new(source)?;
        Ok(Self { start: words.position(), words, held: None })
    }

    fn word(&mut self) -> Result<Word, Error> {
        match self.held.take() {
            Some(word) => Ok(word),
            None => self.words.next()?.ok_or_else(|| self.error(CUT_SHORT)),
        }
    }
}

impl Encoding for Text {
    fn open(&mut self, format: ProofFormat, step: &mut Step) -> Result<Option<Place>, Error> {
        let Some(mut word) = self.words.next()? else { return Ok(None) };
        self.start = word.position;
        if format == ProofFormat::Lrat {
            let id = word.number.and_then(|id| u64::try_from(id).ok());
            step.id = id.ok_or_else(|| self.words.unexpected(word, "a clause id"))?;
            word = self.word()?;
        }
        if self.words.text().eq_ignore_ascii_case("d") {
            step.action = Action::Delete;
        } else {
            step.action = Action::Add;
            self.held = Some(word);
        }
        Ok(Some(Place::Line(self.start.line)))
    }

    fn list(&mut self, list: &mut Vec<i64>) -> Result<(), Error> {
        loop {
            let word = self.word()?;
            match word.number {
                Some(0) => return Ok(()),
                Some(number) => list.push(number),
                None => return Err(self.words.unexpected(word, "a number")),
            }
            self.words.offer_numbers(|number| {
                if number != 0 {
                    list.push(number.into());
                }
                number != 0
            });
        }
    }

    fn error(&mut self, cause: &str) -> Error {
        self.words.error(self.start, cause)
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.words.finish()
    }
}
