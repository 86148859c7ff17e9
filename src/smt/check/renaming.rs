//! Comparing terms up to the names of bound variables, by a canonical form.
//!
//! A binder's *height* is one more than the greatest in its body. Its variables are renamed by that
//! height and their places. No binder within has the same height, so nothing is captured, and the
//! form of a term does not depend on where it stands, so it is worked out once.
//!
//! Invariant: a canonical form is only compared. Were it renamed again, or put into a term that is,
//! the heights in its names could be wrong.

use crate::smt::term::TermMap;
use crate::smt::{Op, Term, Terms};

#[derive(Default)]
pub(super) struct Renaming {
    /// The canonical form of each term seen, and the greatest height in it.
    forms: TermMap<(Term, u32)>,
}

impl Renaming {
    pub(super) fn are_alike(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        a == b || self.canonical(terms, a) == self.canonical(terms, b)
    }

    /// Patterns are dropped too, and `(and)` and `(or)` become `true` and `false`.
    pub(super) fn canonical(&mut self, terms: &mut Terms, root: Term) -> Term {
        let mut parts = Vec::new();
        for term in terms.subterms(&[root], |term| self.forms.contains(term)) {
            let (op, arguments) = (terms.op(term), terms.arguments(term));
            let height = arguments.iter().map(|&it| self.forms[it].1).max().unwrap_or(0);
            parts.clear();
            parts.extend(arguments.iter().map(|&it| self.forms[it].0));
            let form = match op {
                Op::Annotated => self.forms[arguments[0]],
                Op::And if parts.is_empty() => (Term::TRUE, 0),
                Op::Or if parts.is_empty() => (Term::FALSE, 0),
                _ if op.is_binder() => (rename(terms, op, &parts, height + 1), height + 1),
                _ if parts == arguments => (term, height),
                _ => (terms.make(op, &parts), height),
            };
            self.forms.insert(term, form);
        }
        self.forms[root].0
    }
}

fn rename(terms: &mut Terms, op: Op, parts: &[Term], height: u32) -> Term {
    let (variables, body) = (&parts[..parts.len() - 1], parts[parts.len() - 1]);
    // No symbol has a bar in it, so these are none of the text's variables.
    let renamed = |(place, &old): (usize, &Term)| {
        (old, terms.tagged_variable("|", terms.sort_of(old), (height as usize, place)))
    };
    let pairs: Vec<(Term, Term)> = variables.iter().enumerate().map(renamed).collect();
    let body = terms.replace(body, &pairs);
    let parts: Vec<Term> = pairs.iter().map(|pair| pair.1).chain([body]).collect();
    terms.make(op, &parts)
}
