//! Which value to try for an atom.
//!
//! The *saved* value is the one that it last had. The *target* and the *best* values are those of
//! the longest trail without a conflict, since the last rephasing and since the last return to the
//! best values. Steering by them makes the search climb towards a full trail.

use crate::scheme::learning::table::ByAtom;
use crate::theory::{Atom, Fact};

/// The values of the longest trail seen, over those of earlier ones.
#[derive(Debug, Default)]
struct Longest {
    values: ByAtom<Option<bool>>,
    len: usize,
}

impl Longest {
    #[inline]
    fn offer(&mut self, trail: &[Fact], root_len: usize) {
        if trail.len() > self.len {
            self.len = trail.len();
            trail[root_len..].iter().for_each(|fact| self.values[fact.atom()] = Some(fact.value()));
        }
    }
}

#[derive(Debug, Default)]
pub(in crate::scheme::learning) struct Phases {
    saved: ByAtom<bool>,
    target: Longest,
    best: Longest,
}

impl Phases {
    pub(super) fn grow(&mut self, atoms: usize) {
        self.saved.grow(atoms, false);
        self.target.values.grow(atoms, None);
        self.best.values.grow(atoms, None);
    }

    #[inline]
    pub(super) fn fact(&self, atom: Atom, by_target: bool) -> Fact {
        let target = if by_target { self.target.values[atom] } else { None };
        atom.is(target.unwrap_or(self.saved[atom]))
    }

    #[inline]
    pub(super) fn save(&mut self, fact: Fact) {
        self.saved[fact.atom()] = fact.value();
    }

    /// Takes note that `trail`, of which `root_len` facts are the root, had no conflict.
    #[inline]
    pub(super) fn reached(&mut self, trail: &[Fact], root_len: usize) {
        self.target.offer(trail, root_len);
        self.best.offer(trail, root_len);
    }

    /// The saved values, to be replaced. The target starts again from them.
    pub(in crate::scheme::learning) fn restart(&mut self) -> &mut ByAtom<bool> {
        self.target.len = 0;
        self.target.values.values_mut().for_each(|value| *value = None);
        &mut self.saved
    }

    pub(in crate::scheme::learning) fn return_to_best(&mut self) {
        self.restart();
        self.best.len = 0;
        for (saved, best) in self.saved.values_mut().zip(self.best.values.values_mut()) {
            *saved = best.unwrap_or(*saved);
        }
    }
}
