//! Atoms in order of how much they took part in recent conflicts (exponential VSIDS).
//!
//! Old conflicts fade because each new one adds more than the last. Scores only order the search,
//! so floating point decides no answer.

use crate::scheme::learning::table::ByAtom;
use crate::theory::Atom;

const ABSENT: u32 = u32::MAX;
const RESCALE_ABOVE: f64 = 1e150;

/// The children of an entry. Four fill a cache line, and halve the depth.
const ARITY: usize = 4;

/// A max-heap. Invariant: it has every open atom that has not been skipped, and may have others.
#[derive(Debug)]
pub(super) struct Activity {
    scores: ByAtom<f64>,
    /// Each with its score, so that sifting looks nowhere else.
    heap: Vec<(f64, Atom)>,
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
            self.sift_up((self.scores[atom], atom), self.slots[atom] as usize);
        }
    }

    /// Makes the bumps so far count for `factor` times as much against those to come.
    pub(super) fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > RESCALE_ABOVE {
            self.scores.values_mut().for_each(|score| *score /= RESCALE_ABOVE);
            self.heap.iter_mut().for_each(|entry| entry.0 /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, atom: Atom) {
        if self.slots[atom] == ABSENT {
            let entry = (self.scores[atom], atom);
            self.heap.push(entry);
            self.sift_up(entry, self.heap.len() - 1);
        }
    }

    /// The most active open atom. Those before it leave the heap.
    #[inline]
    pub(super) fn best(&mut self, is_open: impl Fn(Atom) -> bool) -> Option<Atom> {
        loop {
            let top = self.heap.first()?.1;
            if is_open(top) {
                return Some(top);
            }
            self.remove_best();
        }
    }

    #[inline]
    pub(super) fn remove_best(&mut self) {
        let Some(&(_, top)) = self.heap.first() else { return };
        self.slots[top] = ABSENT;
        if let Some(last) = self.heap.pop().filter(|last| last.1 != top) {
            self.sift_down(last);
        }
    }

    #[inline]
    fn place(&mut self, entry: (f64, Atom), slot: usize) {
        self.heap[slot] = entry;
        self.slots[entry.1] = slot as u32;
    }

    #[inline]
    fn sift_up(&mut self, entry: (f64, Atom), mut slot: usize) {
        while slot > 0 {
            let parent = self.heap[(slot - 1) / ARITY];
            if parent.0 >= entry.0 {
                break;
            }
            self.place(parent, slot);
            slot = (slot - 1) / ARITY;
        }
        self.place(entry, slot);
    }

    /// Puts `entry` in the place of the top.
    #[inline]
    fn sift_down(&mut self, entry: (f64, Atom)) {
        let mut slot = 0;
        loop {
            let (first, heap) = (ARITY * slot + 1, &self.heap);
            let better = |a: usize, b: usize| if heap[b].0 > heap[a].0 { b } else { a };
            let best = match heap.len().saturating_sub(first) {
                0 => break,
                1..ARITY => (first + 1..heap.len()).fold(first, better),
                _ => better(better(first, first + 1), better(first + 2, first + 3)),
            };
            if heap[best].0 <= entry.0 {
                break;
            }
            self.place(self.heap[best], slot);
            slot = best;
        }
        self.place(entry, slot);
    }
}
