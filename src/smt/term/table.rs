//! A map from terms, as a vector that grows on demand.

use super::Term;

#[derive(Clone, Debug)]
pub(crate) struct TermMap<T>(Vec<Option<T>>);

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> TermMap<T> {
    #[inline]
    pub(crate) fn get(&self, term: Term) -> Option<&T> {
        self.0.get(term.index())?.as_ref()
    }

    #[inline]
    pub(crate) fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    #[inline]
    pub(crate) fn insert(&mut self, term: Term, value: T) {
        if self.0.len() <= term.index() {
            self.0.resize_with(term.index() + 1, || None);
        }
        self.0[term.index()] = Some(value);
    }
}

impl<T> std::ops::Index<Term> for TermMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, term: Term) -> &T {
        self.get(term).expect("a term that has been entered")
    }
}
