//! What a run of the laws found.

use std::collections::BTreeMap;
use std::fmt;

use super::Axiom;

/// How often each axiom was put to the test. It prints as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    inputs: u64,
    cases: BTreeMap<Axiom, u64>,
}

impl Report {
    /// An empty report on `axioms`.
    pub(super) fn on(axioms: impl Iterator<Item = Axiom>) -> Self {
        Self { inputs: 0, cases: axioms.map(|axiom| (axiom, 0)).collect() }
    }

    /// How many inputs were generated.
    pub fn inputs(&self) -> u64 {
        self.inputs
    }

    /// Each axiom that was checked, with how many cases met its premise. A case is a state or a
    /// trail, with the candidates or other states that the axiom speaks of.
    pub fn cases(&self) -> impl Iterator<Item = (Axiom, u64)> {
        self.cases.iter().map(|(&axiom, &count)| (axiom, count))
    }

    pub(super) fn count_input(&mut self) {
        self.inputs += 1;
    }

    /// Counts a case that met the premise of `axiom`, and fails unless the conclusion `holds`. An
    /// axiom that the report is not on is passed over.
    pub(super) fn require(
        &mut self,
        axiom: Axiom,
        holds: bool,
        detail: impl FnOnce() -> String,
    ) -> Result<(), Breach> {
        let Some(count) = self.cases.get_mut(&axiom) else { return Ok(()) };
        *count += 1;
        if holds { Ok(()) } else { Err(Breach { axiom, detail: detail() }) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cases that met each premise, over {} inputs:", self.inputs)?;
        self.cases().try_for_each(|(axiom, count)| write!(f, "\n  {axiom:<38}{count:>10}"))
    }
}

/// An axiom that failed on the input at hand.
#[derive(Clone, Debug)]
pub(super) struct Breach {
    pub(super) axiom: Axiom,
    pub(super) detail: String,
}

/// Why the laws reject an instance. `Debug` prints as `Display` does, so that `unwrap` reads well.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// An axiom is false.
    #[error("the axiom `{axiom}` is broken\n  input: {input}\n  {detail}")]
    Broken {
        /// The axiom.
        axiom: Axiom,
        /// The smallest input found that breaks it, as `Debug` prints it.
        input: String,
        /// The states and candidates that show it.
        detail: String,
    },
    /// No case met an axiom's premise, so the run says nothing about it.
    #[error("the axiom `{axiom}` was never exercised: generate more varied inputs\n{report}")]
    NeverExercised {
        /// The first such axiom.
        axiom: Axiom,
        /// The counts for all.
        report: Report,
    },
    /// The instance panicked.
    #[error("the instance panicked\n  input: {input}\n  {message}")]
    Panicked {
        /// The smallest input found on which it does.
        input: String,
        /// What the panic said.
        message: String,
    },
    /// The generator gave up, as when it filters out nearly all that it makes.
    #[error("no inputs could be generated: {0}")]
    NoInputs(String),
}

impl Failure {
    /// The axiom that was shown to be false, if one was.
    pub fn broken_axiom(&self) -> Option<Axiom> {
        match self {
            Self::Broken { axiom, .. } => Some(*axiom),
            _ => None,
        }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
