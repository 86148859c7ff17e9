//! A map from terms, as a table that grows on demand.

use super::Term;

#[derive(Clone, Debug)]
pub(crate) struct TermMap<T>(Vec<Option<Box<[Option<T>; PAGE]>>>);

/// Room is made a page at a time. A long session has many terms that are dead, and a new search
/// must not pay for them.
const PAGE: usize = 256;

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> TermMap<T> {
    #[inline]
    pub(crate) fn get(&self, term: Term) -> Option<&T> {
        self.0.get(term.index() / PAGE)?.as_ref()?[term.index() % PAGE].as_ref()
    }

    #[inline]
    pub(crate) fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    #[inline]
    pub(crate) fn insert(&mut self, term: Term, value: T) {
        let number = term.index() / PAGE;
        if self.0.len() <= number {
            self.0.resize_with(number + 1, || None);
        }
        let page = self.0[number].get_or_insert_with(|| Box::new([const { None }; PAGE]));
        page[term.index() % PAGE] = Some(value);
    }
}

impl<T> std::ops::Index<Term> for TermMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, term: Term) -> &T {
        self.get(term).expect("a term that has been entered")
    }
}
