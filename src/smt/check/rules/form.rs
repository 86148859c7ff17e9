//! Matching terms against a *form*: SMT-LIB text in which a letter stands for any term, the same
//! each time, and a digit for that number in either sort.
//!
//! A rule is thus written as the manual states it. Forms are fixed text, and the recursion here
//! follows the form, not the term.

use crate::smt::{Op, Term, Terms};

/// What the letters from `a` to `z` stand for.
#[derive(Default)]
pub(super) struct Letters([Option<Term>; 26]);

impl Letters {
    /// # Panics
    /// If one of `letters` was not in the form.
    pub(super) fn get<const N: usize>(&self, letters: &[u8; N]) -> [Term; N] {
        letters.map(|letter| self.0[usize::from(letter - b'a')].expect("a letter of the form"))
    }
}

/// Matches `list` against as many forms, which spaces separate.
pub(super) fn matching(terms: &Terms, mut forms: &str, list: &[Term]) -> Option<Letters> {
    let mut letters = Letters::default();
    (all(terms, &mut forms, list, &mut letters) && forms.is_empty()).then_some(letters)
}

fn all(terms: &Terms, rest: &mut &str, list: &[Term], letters: &mut Letters) -> bool {
    list.iter().all(|&term| one(terms, rest, term, letters))
}

/// Matches the first form in `rest`, and passes it.
fn one(terms: &Terms, rest: &mut &str, term: Term, letters: &mut Letters) -> bool {
    *rest = rest.trim_start();
    let is_compound = eat(rest, '(');
    let word;
    (word, *rest) = rest.split_at(rest.find([' ', ')']).unwrap_or(rest.len()));
    match *word.as_bytes() {
        [letter @ b'a'..=b'z'] => {
            *letters.0[usize::from(letter - b'a')].get_or_insert(term) == term
        }
        [digit @ b'0'..=b'9'] => terms.numeral(term) == Some(&i64::from(digit - b'0').into()),
        _ => {
            Op::NAMED.contains(&(terms.op(term), word))
                && (!is_compound
                    || all(terms, rest, terms.arguments(term), letters) && eat(rest, ')'))
        }
    }
}

fn eat(rest: &mut &str, character: char) -> bool {
    rest.strip_prefix(character).map(|after| *rest = after).is_some()
}
