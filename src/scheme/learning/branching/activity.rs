//! Atoms in order of how much they took part in recent conflicts (exponential VSIDS).
//!
//! Old conflicts fade because each new one adds more than the last. Scores only order the search,
//! so floating point decides no answer.

use crate::scheme::learning::table::ByAtom;
use crate::theory::Atom;

const ABSENT: u32 = u32::MAX;
const RESCALE_ABOVE: f64 = 1e150;

/// A binary max-heap. Invariant: it has every open atom that has not been skipped, and may have
/// others.
#[derive(Debug)]
pub(super) struct Activity {
    scores: ByAtom<f64>,
    heap: Vec<Atom>,
    /// Where each atom is in `heap`, or [`ABSENT`].
    slots: ByAtom<u32>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Self {
            scores: ByAtom::default(),
            heap: Vec::new(),
            slots: ByAtom::default(),
            increment: 1.0,
        }
    }
}

impl Activity {
    /// Adds atoms up to `atoms`, each with a first score in `0.0..1.0`, far below one bump.
    pub(super) fn grow(&mut self, atoms: usize, mut first_score: impl FnMut(Atom) -> f64) {
        let known = self.scores.atom_count();
        self.scores.grow(atoms, 0.0);
        self.slots.grow(atoms, ABSENT);
        self.heap.reserve(atoms - known);
        for atom in (known..atoms).map(Atom::new) {
            self.scores[atom] = first_score(atom) * 1e-9;
            self.insert(atom);
        }
    }

    #[inline]
    pub(super) fn score(&self, atom: Atom) -> f64 {
        self.scores[atom]
    }

    #[inline]
    pub(super) fn bump(&mut self, atom: Atom) {
        self.scores[atom] += self.increment;
        if self.slots[atom] != ABSENT {
            self.sift_up(atom, self.slots[atom] as usize);
        }
    }

    /// Makes the bumps so far count for `factor` times as much against those to come.
    pub(super) fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > RESCALE_ABOVE {
            self.scores.values_mut().for_each(|score| *score /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, atom: Atom) {
        if self.slots[atom] == ABSENT {
            self.heap.push(atom);
            self.sift_up(atom, self.heap.len() - 1);
        }
    }

    /// The most active open atom. Those before it leave the heap.
    #[inline]
    pub(super) fn best(&mut self, is_open: impl Fn(Atom) -> bool) -> Option<Atom> {
        loop {
            let top = *self.heap.first()?;
            if is_open(top) {
                return Some(top);
            }
            self.remove_best();
        }
    }

    #[inline]
    pub(super) fn remove_best(&mut self) {
        let Some(&top) = self.heap.first() else { return };
        self.slots[top] = ABSENT;
        if let Some(last) = self.heap.pop().filter(|&last| last != top) {
            self.sift_down(last);
        }
    }

    #[inline]
    fn place(&mut self, atom: Atom, slot: usize) {
        self.heap[slot] = atom;
        self.slots[atom] = slot as u32;
    }

    #[inline]
    fn sift_up(&mut self, atom: Atom, mut slot: usize) {
        let score = self.scores[atom];
        while slot > 0 {
            let parent = self.heap[(slot - 1) / 2];
            if self.scores[parent] >= score {
                break;
            }
            self.place(parent, slot);
            slot = (slot - 1) / 2;
        }
        self.place(atom, slot);
    }

    /// Puts `atom` in the place of the top.
    #[inline]
    fn sift_down(&mut self, atom: Atom) {
        let (score, mut slot) = (self.scores[atom], 0);
        while let Some(&left) = self.heap.get(2 * slot + 1) {
            let right = self.heap.get(2 * slot + 2).copied().unwrap_or(left);
            let go_right = self.scores[right] > self.scores[left];
            let child = if go_right { right } else { left };
            if self.scores[child] <= score {
                break;
            }
            self.place(child, slot);
            slot = 2 * slot + 1 + usize::from(go_right);
        }
        self.place(atom, slot);
    }
}
