//! Several algorithms on one formula, and the check that they agree.

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::{Answer, Measurement, Trace, text};
use crate::sat::{Algorithm, Cnf};

/// A formula's size, and a run of each algorithm on it.
#[derive(Clone, Debug, Serialize)]
pub struct Trial {
    pub(super) variables: usize,
    pub(super) clauses: usize,
    pub(super) runs: Vec<Entry>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Entry {
    #[serde(serialize_with = "by_name")]
    pub(super) algorithm: Algorithm,
    #[serde(flatten)]
    pub(super) measurement: Measurement,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) trace: Option<Trace>,
}

fn by_name<S: Serializer>(algorithm: &Algorithm, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(algorithm.name())
}

impl Trial {
    /// With nothing yet run.
    pub fn new(cnf: &Cnf, algorithms: &[Algorithm]) -> Self {
        let entry = |&algorithm| Entry { algorithm, measurement: <_>::default(), trace: None };
        let runs = algorithms.iter().map(entry).collect();
        Self { variables: cnf.variable_count(), clauses: cnf.clause_count(), runs }
    }

    /// The place for a measurement, by the order of the algorithms.
    pub fn measurement(&mut self, run: usize) -> &mut Measurement {
        &mut self.runs[run].measurement
    }

    /// The place for a trace, by the order of the algorithms.
    pub fn trace(&mut self, run: usize) -> &mut Option<Trace> {
        &mut self.runs[run].trace
    }

    pub(super) fn size(&self) -> String {
        let variables = text::counted(self.variables, "variable");
        format!("{variables}, {}", text::counted(self.clauses, "clause"))
    }

    pub(super) fn named(&self) -> impl Iterator<Item = (String, &Measurement)> {
        self.runs.iter().map(|run| (run.algorithm.to_string(), &run.measurement))
    }
}

/// What went wrong among `runs`, which all had the formula called `place`.
pub(super) fn faults(place: &str, runs: &[(String, &Measurement)]) -> Vec<String> {
    let crash = |(name, run): &(String, &Measurement)| {
        Some(format!("{place}: {name} failed: {}", run.error.as_ref()?))
    };
    let mut faults: Vec<String> = runs.iter().filter_map(crash).collect();
    let [sat, unsat] = [Answer::Sat, Answer::Unsat].map(|answer| {
        runs.iter().filter(|(_, run)| run.answer == answer).map(|(name, _)| name).join(", ")
    });
    if !sat.is_empty() && !unsat.is_empty() {
        faults.push(format!(
            "{place}: THE ANSWERS DISAGREE: sat by {sat}; unsat by {unsat}. This is a bug."
        ));
    }
    faults
}
