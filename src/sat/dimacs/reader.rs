//! The rules of a DIMACS file: what is accepted, what gets a warning, and what is an error.
//!
//! [`Reader::read`] lets the fast path run until it meets something unusual, judges that one word
//! here, and goes back to the fast path.

use std::fmt;
use std::mem::{Discriminant, discriminant};

use super::clauses::Clauses;
use super::header::{self, Header, SHAPE};
use super::{Parsed, Strictness, foreign};
use crate::input::{Error, Position, Source, Warning, Word, Words};
use crate::sat::{Cnf, Lit};

/// A reason for a warning.
#[derive(thiserror::Error, Debug)]
enum Oddity {
    #[error("variable {variable} is past the {declared} that the header declares")]
    MoreVariables { variable: usize, declared: usize },
    #[error("there are more clauses than the {declared} that the header declares")]
    MoreClauses { declared: u64 },
    #[error("the header declares {declared} clauses but the file has {found}: it may be cut short")]
    FewerClauses { declared: u64, found: u64 },
    #[error("a spare 0 after the declared clauses is ignored, not read as an empty clause")]
    SpareZero,
    #[error("with no header to count by, this lone 0 is read as an empty clause")]
    LoneZero,
    #[error("the last clause does not end in 0")]
    NoLastZero,
    #[error("this comment ends in 0, but the clause before it goes on")]
    HiddenZero,
    #[error("`%` has ended the formula, and the text from here on is ignored")]
    TextAfterEnd,
}

pub(super) struct Reader {
    words: Words,
    strictness: Strictness,
    header: Option<Header>,
    clauses: Clauses,
    warnings: Vec<(Discriminant<Oddity>, Warning)>,
}

impl Reader {
    pub(super) fn new(source: Source, strictness: Strictness) -> Result<Self, Error> {
        let words = Words::new(source)?;
        Ok(Self { words, strictness, header: None, clauses: Clauses::new(None), warnings: vec![] })
    }

    pub(super) fn read(mut self) -> Result<Parsed, Error> {
        let mut next = self.read_opening()?;
        while let Some(word) = next {
            if word.starts_line && self.words.text().starts_with('%') {
                self.skip_trailer()?;
                return self.finish(word.position);
            }
            self.judge(word)?;
            self.words.offer_numbers(|number| self.clauses.take(number));
            next = self.words.next()?;
            if let Some(position) = self.words.take_hidden_zero()
                && self.clauses.is_open()
            {
                self.warn(position, Oddity::HiddenZero);
            }
        }
        let end = self.words.position();
        self.finish(end)
    }

    /// Reads the header, if there is one, and returns the first word of the clauses.
    fn read_opening(&mut self) -> Result<Option<Word>, Error> {
        let Some(first) = self.words.next()? else {
            let cause = format!("the file is empty, or all comments: expected {SHAPE}");
            return Err(self.error(self.words.position(), cause));
        };
        if self.words.text().eq_ignore_ascii_case("p") {
            self.header = Some(Header::read(&mut self.words, first)?);
            self.clauses = Clauses::new(self.header);
            let next = self.words.next()?;
            self.words.take_hidden_zero();
            return match next {
                Some(word) if !word.starts_line => {
                    Err(self.words.unexpected(word, "the end of the header's line"))
                }
                _ => Ok(next),
            };
        }
        if let Some(cause) = foreign::by_first_word(self.words.text()) {
            return Err(self.error(first.position, cause));
        }
        match (first.number, self.strictness) {
            (None, _) => Err(self.words.unexpected(first, &format!("the header {SHAPE}"))),
            (Some(_), Strictness::Relaxed) => Ok(Some(first)),
            (Some(_), Strictness::Strict) => {
                let cause = format!("there is no header {SHAPE} before the clauses");
                Err(self.too_strict(first.position, cause))
            }
        }
    }

    /// Takes any one word among the clauses.
    fn judge(&mut self, word: Word) -> Result<(), Error> {
        if word.number == Some(0) {
            self.judge_zero(word.position);
            return Ok(());
        }
        let number = word.number.and_then(|number| i32::try_from(number).ok());
        let literal = number.and_then(Lit::from_dimacs).ok_or_else(|| self.not_a_literal(word))?;
        if !self.clauses.has_room() {
            let cause = format!("the formula is past the limit of {} literals", Cnf::LITERAL_LIMIT);
            return Err(self.error(word.position, cause));
        }
        if let Some(Header { variables, clauses }) = self.header {
            let variable = literal.atom().index() + 1;
            if variable > variables {
                self.warn(word.position, Oddity::MoreVariables { variable, declared: variables });
                self.clauses.allow_more_variables();
            }
            if self.clauses.count() == clauses {
                self.warn(word.position, Oddity::MoreClauses { declared: clauses });
            }
        }
        self.clauses.push(literal);
        Ok(())
    }

    fn judge_zero(&mut self, position: Position) {
        match self.header {
            _ if self.clauses.is_open() => {}
            Some(header) if self.clauses.count() < header.clauses => {}
            Some(_) => return self.warn(position, Oddity::SpareZero),
            None => self.warn(position, Oddity::LoneZero),
        }
        self.clauses.close();
    }

    fn not_a_literal(&mut self, word: Word) -> Error {
        let text = self.words.text();
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if header::is_digits(digits) && digits.bytes().any(|digit| digit != b'0') {
            header::past_variable_limit(&mut self.words, word)
        } else if text.eq_ignore_ascii_case("p") {
            let cause = match self.header {
                Some(_) => "a second header: a file holds one formula",
                None => "the header must come before the clauses",
            };
            self.error(word.position, cause)
        } else if let Some(cause) = foreign::by_line_start(text).filter(|_| word.starts_line) {
            self.error(word.position, cause)
        } else {
            self.words.unexpected(word, "a literal or 0")
        }
    }

    /// SATLIB's files have a 0 after their `%`. Anything more may have been meant to be read.
    fn skip_trailer(&mut self) -> Result<(), Error> {
        while let Some(word) = self.words.next()? {
            if word.number != Some(0) {
                self.warn(word.position, Oddity::TextAfterEnd);
                break;
            }
        }
        self.words.finish()
    }

    fn finish(mut self, end: Position) -> Result<Parsed, Error> {
        if self.clauses.is_open() {
            self.warn(end, Oddity::NoLastZero);
            self.clauses.close();
        }
        let found = self.clauses.count();
        if let Some(header) = self.header.filter(|header| found < header.clauses) {
            let oddity = Oddity::FewerClauses { declared: header.clauses, found };
            match self.strictness {
                Strictness::Strict => return Err(self.too_strict(end, oddity)),
                Strictness::Relaxed => self.warn(end, oddity),
            }
        }
        let warnings = self.warnings.into_iter().map(|(_, warning)| warning).collect();
        Ok(Parsed { cnf: self.clauses.into_cnf(), warnings })
    }

    /// Records `oddity` if it is the first of its kind.
    fn warn(&mut self, position: Position, oddity: Oddity) {
        let kind = discriminant(&oddity);
        if self.warnings.iter().all(|&(seen, _)| seen != kind) {
            self.warnings.push((kind, self.words.warning(position, oddity)));
        }
    }

    fn error(&mut self, position: Position, cause: impl fmt::Display) -> Error {
        self.words.error(position, cause)
    }

    fn too_strict(&mut self, position: Position, cause: impl fmt::Display) -> Error {
        self.error(position, format!("{cause}; `--relaxed` accepts it"))
    }
}
