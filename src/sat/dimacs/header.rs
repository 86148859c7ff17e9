//! The line `p cnf VARIABLES CLAUSES`.
//!
//! It must be complete on its own line. Were it allowed to run on, a missing count would be filled
//! by the first literal.

use super::foreign;
use crate::input::{Error, Word, Words, quote};
use crate::sat::Var;

pub(super) const SHAPE: &str = "`p cnf VARIABLES CLAUSES`";

#[derive(Clone, Copy)]
pub(super) struct Header {
    /// Invariant: at most `Var::LIMIT`.
    pub(super) variables: usize,
    pub(super) clauses: u64,
}

impl Header {
    /// Reads the rest of the header that the word `p` opens.
    pub(super) fn read(words: &mut Words, p: Word) -> Result<Self, Error> {
        let format = field(words, p)?;
        if !words.text().eq_ignore_ascii_case("cnf") {
            return Err(match foreign::by_header(words.text()) {
                Some(cause) => words.error(format.position, cause),
                None => words.unexpected(format, "`cnf`"),
            });
        }

        let word = field(words, p)?;
        let variables = match word.number.and_then(|number| usize::try_from(number).ok()) {
            Some(count) if count <= Var::LIMIT => count,
            _ if is_digits(words.text()) => return Err(past_variable_limit(words, word)),
            _ => return Err(words.unexpected(word, "the number of variables")),
        };

        let word = field(words, p)?;
        match word.number.and_then(|number| u64::try_from(number).ok()) {
            Some(clauses) => Ok(Self { variables, clauses }),
            None => Err(words.unexpected(word, "the number of clauses")),
        }
    }
}

fn field(words: &mut Words, p: Word) -> Result<Word, Error> {
    let word = words.next()?.filter(|word| !word.starts_line);
    word.ok_or_else(|| {
        words.error(p.position, format!("the header is incomplete: expected {SHAPE}"))
    })
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The error for the latest word, `word`, as a variable or a count of them.
pub(super) fn past_variable_limit(words: &mut Words, word: Word) -> Error {
    let cause = format!("{} is past the limit of {} variables", quote(words.text()), Var::LIMIT);
    words.error(word.position, cause)
}
