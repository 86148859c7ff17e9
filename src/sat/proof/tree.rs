//! A refutation from a search tree.
//!
//! When search leaves a space, the literals on the path to it make a nogood, and that follows by
//! unit propagation from the clauses and the nogoods of the space's children. When it jumps, the
//! culprits do. Pure literals need no step:
//! the negation of one is only in satisfied clauses, so no conflict rests on it.

use std::collections::HashSet;
use std::io::{self, Write};

use super::ProofWriter;
use crate::sat::{Cnf, Lit, ProofFormat};
use crate::scheme::{TreeEvent, TreeObserver};
use crate::theory::Split;

/// Writes a proof from a search in value form that splits on literals, such as that of
/// [`Dpll`](crate::sat::Dpll). The instance's Psi must be no stronger than the unit rule, and its
/// Xi no stronger than the pure literal rule.
#[derive(Debug)]
pub struct TreeProof<W: Write> {
    writer: ProofWriter<W>,
    /// For LRAT, the clauses as nogoods. Then, the nogoods derived for the spaces on the path.
    nogoods: Vec<Vec<Lit>>,
    path: Vec<Lit>,
    /// For each space on the path, where its nogoods start.
    marks: Vec<usize>,
}

impl<W: Write> TreeProof<W> {
    /// A proof about `cnf`, to be written to `out`, which need not be buffered.
    pub fn new(cnf: &Cnf, format: ProofFormat, out: W) -> Self {
        let mut writer = ProofWriter::new(cnf, format, out);
        let mut nogoods = Vec::new();
        if writer.is_lrat() {
            for clause in cnf.clauses() {
                let mut nogood: Vec<Lit> = clause.iter().map(|&literal| !literal).collect();
                nogood.sort_unstable();
                nogood.dedup();
                writer.given(&nogood);
                nogoods.push(nogood);
            }
        }
        Self { writer, nogoods, path: Vec::new(), marks: Vec::new() }
    }

    /// Flushes the proof, and gives `out` back.
    ///
    /// # Errors
    /// The first error in writing. The proof is then incomplete.
    pub fn finish(self) -> io::Result<W> {
        self.writer.finish()
    }

    /// Derives `nogood`, and goes up until `open` spaces are left on the path.
    fn close(&mut self, nogood: Vec<Lit>, open: usize) {
        let premises = if self.writer.is_lrat() { self.premises(&nogood) } else { Vec::new() };
        self.writer.derived(&nogood, premises.into_iter().map(|at| &self.nogoods[at][..]));
        let first_spent = self.marks.drain(open..).next().unwrap_or(self.nogoods.len());
        for spent in self.nogoods.drain(first_spent..) {
            self.writer.forgot(&spent);
        }
        self.nogoods.push(nogood);
        self.path.truncate(open.saturating_sub(1));
    }

    /// The nogoods that fire, in order, when `facts` are propagated until one is violated.
    fn premises(&self, facts: &[Lit]) -> Vec<usize> {
        let mut holding: HashSet<Lit> = facts.iter().copied().collect();
        let mut fired = Vec::new();
        loop {
            let before = fired.len();
            // The newest come first, as a space's own children most often close it at once.
            for (at, nogood) in self.nogoods.iter().enumerate().rev() {
                let mut missing = nogood.iter().filter(|fact| !holding.contains(fact));
                match (missing.next(), missing.next()) {
                    (None, _) => {
                        fired.push(at);
                        return fired;
                    }
                    (Some(&last), None) if holding.insert(!last) => fired.push(at),
                    _ => {}
                }
            }
            if fired.len() == before {
                return fired;
            }
        }
    }
}

impl<I: Split<SplitInfo = Lit>, W: Write> TreeObserver<I> for TreeProof<W> {
    fn observe(&mut self, event: &TreeEvent<'_, I::State, Lit>) {
        match *event {
            TreeEvent::Entered { info, .. } => {
                self.path.extend(info);
                self.marks.push(self.nogoods.len());
            }
            TreeEvent::Left => self.close(self.path.clone(), self.path.len()),
            TreeEvent::Jumped { culprits, depth } => self.close(culprits.to_vec(), depth + 1),
            _ => {}
        }
    }
}
