//! The part of `gsolve ablate` for SMT-LIB: the solver with one option changed at a time.

use serde::Serialize;

use super::measurement::Measurement;
use crate::smt::{Blasting, Options, Pass, Passes};

/// The ways to run a script, each with its name: the default first, then each pass switched the
/// other way, all passes, none, and each technique of the search switched the other way.
pub fn setups() -> Vec<(String, Options)> {
    let default = Options::default();
    let with = |passes| Options { passes, ..default };
    let flipped = |name, was_on| format!("{} {name}", if was_on { "no" } else { "with" });
    let mut setups = vec![("default".into(), default)];
    for &pass in Pass::ALL {
        let is_on = default.passes.contains(pass);
        setups.push((flipped(pass.name(), is_on), with(default.passes.with(pass, !is_on))));
    }
    setups.extend([
        ("all passes".into(), with(Passes::all())),
        ("no passes".into(), with(Passes::NONE)),
        ("with relevancy".into(), Options { relevancy: true, ..default }),
        ("eager blasting".into(), Options { blasting: Blasting::Eager, ..default }),
        ("no all-paths".into(), Options { all_paths: false, ..default }),
        ("no lazy-arrays".into(), Options { lazy_arrays: false, ..default }),
        ("no modes".into(), Options { modes: false, ..default }),
    ]);
    setups
}

/// A run for each of the [`setups`].
#[derive(Clone, Debug, Serialize)]
pub(super) struct SetupRuns(Vec<SetupRun>);

#[derive(Clone, Debug, Serialize)]
struct SetupRun {
    setup: String,
    passes: Vec<&'static str>,
    relevancy: bool,
    #[serde(flatten)]
    measurement: Measurement,
    ratio: Option<f64>,
}

impl SetupRuns {
    pub(super) fn new() -> Self {
        let run = |(setup, options): (String, Options)| {
            let on = Pass::ALL.iter().filter(|&&pass| options.passes.contains(pass));
            let (passes, relevancy) = (on.map(|pass| pass.name()).collect(), options.relevancy);
            SetupRun { setup, passes, relevancy, measurement: Measurement::default(), ratio: None }
        };
        Self(setups().into_iter().map(run).collect())
    }

    pub(super) fn measurement(&mut self, setup: usize) -> &mut Measurement {
        &mut self.0[setup].measurement
    }

    pub(super) fn close(&mut self) {
        let default = self.0[0].measurement.clone();
        self.0.iter_mut().for_each(|run| run.ratio = run.measurement.ratio(&default));
    }

    pub(super) fn measured(&self, setup: usize) -> &Measurement {
        &self.0[setup].measurement
    }
}
