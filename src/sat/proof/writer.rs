//! The text of a proof. Each nogood is written as its clause, the opposites of its facts.

use std::io::{self, BufWriter, Write};

use super::ids::ClauseIds;
use crate::sat::{Cnf, Lit, ProofFormat};
use crate::scheme::{TrailEvent, TrailObserver};

/// Writes a proof, as text, of what the learning scheme derives from a formula.
///
/// The nogoods given to the scheme must be the clauses of the formula in order and no others, as
/// they are with [`Cdcl`](crate::sat::Cdcl). The proof is a refutation if the search ended in
/// [`NoSolution`](crate::scheme::Outcome::NoSolution) with no failed assumptions, and
/// [`finish`](Self::finish) succeeds.
///
/// ```
/// use global_search::sat::{Cdcl, Cnf, ProofFormat, ProofWriter};
/// use global_search::scheme::{Learning, LearningOptions, Limits, Outcome};
///
/// let cnf = Cnf::from_numbers([[1, 2], [1, -2], [-1, 2], [-1, -2]]);
/// let proof = ProofWriter::new(&cnf, ProofFormat::Drat, Vec::new());
/// let mut search = Learning::observed(Cdcl::new(cnf), LearningOptions::default(), proof);
/// assert_eq!(search.solve(&Limits::none()), Outcome::NoSolution);
/// let (_, proof) = search.into_parts();
/// assert!(proof.finish()?.ends_with(b"\n0\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct ProofWriter<W: Write> {
    out: BufWriter<W>,
    /// `None` for DRAT.
    ids: Option<ClauseIds>,
    clause_count: u64,
    given: u64,
    last_id: u64,
    line: Vec<u8>,
    /// Nothing is written after the first error, so a proof with a gap has no empty clause.
    error: Option<io::Error>,
    refuted: bool,
}

impl<W: Write> ProofWriter<W> {
    /// A proof about `cnf`, to be written to `out`, which need not be buffered.
    pub fn new(cnf: &Cnf, format: ProofFormat, out: W) -> Self {
        let clause_count = cnf.clause_count() as u64;
        Self {
            out: BufWriter::with_capacity(1 << 16, out),
            ids: (format == ProofFormat::Lrat).then(ClauseIds::default),
            clause_count,
            given: 0,
            last_id: clause_count,
            line: Vec::new(),
            error: None,
            refuted: false,
        }
    }

    /// Flushes the proof, and gives `out` back.
    ///
    /// # Errors
    /// The first error in writing. The proof is then incomplete.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.error.take().map_or_else(|| self.out.flush(), Err);
        let (out, _) = self.out.into_parts();
        result.map(|()| out)
    }

    pub(super) fn is_lrat(&self) -> bool {
        self.ids.is_some()
    }

    /// Takes note of the next clause of the formula.
    pub(super) fn given(&mut self, nogood: &[Lit]) {
        self.given += 1;
        if self.given > self.clause_count {
            self.fail("the search was given a nogood that is no clause of the formula");
        } else if let Some(ids) = &mut self.ids {
            let mut distinct = nogood.to_vec();
            distinct.sort_unstable();
            distinct.dedup();
            ids.add(&distinct, self.given);
        }
    }

    pub(super) fn derived<'a>(
        &mut self,
        nogood: &[Lit],
        premises: impl Iterator<Item = &'a [Lit]>,
    ) {
        self.line.clear();
        if let Some(ids) = &mut self.ids {
            if !ids.add(nogood, self.last_id + 1) && !nogood.is_empty() {
                return;
            }
            self.last_id += 1;
            push_number(&mut self.line, self.last_id);
            push_clause(&mut self.line, nogood);
            self.line.push(b' ');
            for premise in premises {
                let Some(id) = ids.get(premise) else { return self.fail("a premise is unknown") };
                push_number(&mut self.line, id);
            }
            self.line.push(b'0');
        } else {
            push_clause(&mut self.line, nogood);
        }
        self.write_line();
        self.refuted |= nogood.is_empty();
    }

    pub(super) fn forgot(&mut self, nogood: &[Lit]) {
        self.line.clear();
        if let Some(ids) = &mut self.ids {
            let Some(id) = ids.remove(nogood) else { return };
            push_number(&mut self.line, self.last_id);
            self.line.extend(b"d ");
            push_number(&mut self.line, id);
            self.line.push(b'0');
        } else {
            self.line.extend(b"d ");
            push_clause(&mut self.line, nogood);
        }
        self.write_line();
    }

    fn write_line(&mut self) {
        if self.error.is_none() && !self.refuted {
            self.line.push(b'\n');
            self.error = self.out.write_all(&self.line).err();
        }
    }

    fn fail(&mut self, cause: &str) {
        self.error.get_or_insert_with(|| io::Error::other(cause));
    }
}

impl<W: Write> TrailObserver for ProofWriter<W> {
    #[inline(always)]
    fn observe(&mut self, event: &TrailEvent<'_>) {
        match *event {
            TrailEvent::Given(nogood) => self.given(nogood),
            TrailEvent::Derived { nogood, premises } => self.derived(nogood, premises.iter()),
            TrailEvent::Defined(nogood) => self.derived(nogood, std::iter::empty()),
            TrailEvent::Chosen(_) => self.fail("a nogood was chosen, which no proof can express"),
            TrailEvent::Forgot(nogood) => self.forgot(nogood),
            _ => {}
        }
    }

    #[inline]
    fn wants_reasons(&self) -> bool {
        self.is_lrat()
    }

    fn wants_proof(&self) -> bool {
        true
    }
}

fn push_number(line: &mut Vec<u8>, number: impl itoa::Integer) {
    line.extend(itoa::Buffer::new().format(number).as_bytes());
    line.push(b' ');
}

fn push_clause(line: &mut Vec<u8>, nogood: &[Lit]) {
    nogood.iter().for_each(|&fact| push_number(line, (!fact).to_dimacs()));
    line.push(b'0');
}
