//! The flags that say how SMT-LIB is solved.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use global_search::input::Source;
use global_search::smt::{Blasting, Combination, Options, Passes, Schedule, Selection};

use super::common::{passes, passes_help};
use crate::output::Failure;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Options for SMT-LIB")]
pub(crate) struct SmtArguments {
    /// How uninterpreted functions meet arithmetic [default: model]
    #[arg(long, value_parser = combination(), value_name = "HOW")]
    combination: Option<Combination>,
    /// Whether the search splits only on atoms that can still matter [default: off]
    #[arg(long, value_enum, value_name = "SWITCH")]
    relevancy: Option<Switch>,
    #[arg(long, value_parser = passes, value_name = "LIST", help = passes_help())]
    passes: Option<Passes>,
    /// When costly operators of bit-vectors become clauses [default: lazy]
    #[arg(long, value_enum, value_name = "WHEN")]
    blasting: Option<When>,
    /// Whether dense difference logic keeps all shortest paths [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    all_paths: Option<Switch>,
    /// Whether the search alternates between a focused and a stable mode [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    modes: Option<Switch>,
    /// Whether a read over a write gets its axiom only when two reads disagree [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    lazy_arrays: Option<Switch>,
    /// Where instances of quantified formulas come from [default: all four]
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',')]
    instantiation: Option<Vec<Strategy>>,
    /// Which terms of a formula become its triggers [default: smallest]
    #[arg(long, value_enum, value_name = "WHICH")]
    triggers: Option<Triggers>,
    /// Whether nested quantifiers in linear arithmetic are decided by a game [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    alternation: Option<Switch>,
    /// Whether a counterexample is solved for its arrays and bit-vectors [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    inversion: Option<Switch>,
    /// Whether an array may have its commonest element where it is not read [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    array_defaults: Option<Switch>,
    /// Whether indices in a counterexample are sought among those of ground terms [default: on]
    #[arg(long, value_enum, value_name = "SWITCH")]
    known_values: Option<Switch>,
    /// The most instances of one formula by triggers and enumeration [default: 10000]
    #[arg(long, value_name = "N")]
    instance_limit: Option<u32>,
    /// The most Skolem steps for one formula of the input [default: 10000]
    #[arg(long, value_name = "N")]
    skolem_limit: Option<u32>,
    /// The longest chain of instances, each on a term that the last one made [default: 100]
    #[arg(long, value_name = "N")]
    depth_limit: Option<u32>,
    /// Tries option sets in turn on each check: a file from `gsolve schedule`, default, 24s or none
    #[arg(long, value_name = "FILE")]
    schedule: Option<PathBuf>,
}

impl SmtArguments {
    /// The schedule that the checks are to run.
    pub(crate) fn schedule(&self) -> Result<Option<Schedule>, Failure> {
        self.schedule.as_deref().map_or(Ok(None), schedule_named)
    }

    /// What `--schedule` names, if that is a file.
    pub(crate) fn schedule_file(&self) -> Option<&Path> {
        let is_built_in = |name: &str| name == "none" || Schedule::named(name).is_some();
        self.schedule.as_deref().filter(|name| !name.to_str().is_some_and(is_built_in))
    }

    /// `options`, with each flag that was given.
    pub(crate) fn applied_to(&self, mut options: Options) -> Options {
        options.combination = self.combination.unwrap_or(options.combination);
        options.passes = self.passes.unwrap_or(options.passes);
        options.relevancy = self.relevancy.map_or(options.relevancy, |it| it == Switch::On);
        options.blasting = match self.blasting {
            None => options.blasting,
            Some(When::Lazy) => Blasting::Lazy,
            Some(When::Eager) => Blasting::Eager,
        };
        options.all_paths = self.all_paths.map_or(options.all_paths, |it| it == Switch::On);
        options.modes = self.modes.map_or(options.modes, |it| it == Switch::On);
        options.lazy_arrays = self.lazy_arrays.map_or(options.lazy_arrays, |it| it == Switch::On);
        let it = &mut options.instantiation;
        if let Some(on) = &self.instantiation {
            use Strategy::*;
            [it.conflicts, it.triggers, it.enumeration, it.models] =
                [Conflicts, Triggers, Enumeration, Models].map(|strategy| on.contains(&strategy));
        }
        it.selection = match self.triggers {
            None => it.selection,
            Some(Triggers::Smallest) => Selection::Smallest,
            Some(Triggers::Largest) => Selection::Largest,
            Some(Triggers::Eager) => Selection::Eager,
        };
        it.alternation = self.alternation.map_or(it.alternation, |it| it == Switch::On);
        it.inversion = self.inversion.map_or(it.inversion, |it| it == Switch::On);
        it.array_defaults = self.array_defaults.map_or(it.array_defaults, |it| it == Switch::On);
        it.known_values = self.known_values.map_or(it.known_values, |it| it == Switch::On);
        it.instance_limit = self.instance_limit.unwrap_or(it.instance_limit);
        it.skolem_limit = self.skolem_limit.unwrap_or(it.skolem_limit);
        it.depth_limit = self.depth_limit.unwrap_or(it.depth_limit);
        options
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum When {
    /// When a candidate model needs one, and lemmas do not put it right
    Lazy,
    /// Before the search
    Eager,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Strategy {
    /// Instances that the ground facts make false
    Conflicts,
    /// Instances in which a trigger equals a ground term
    Triggers,
    /// Each tuple of ground terms in turn
    Enumeration,
    /// Instances that the candidate model makes false
    Models,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Triggers {
    /// Terms with all the variables, and no other such term inside
    Smallest,
    /// Terms with all the variables, inside no other
    Largest,
    /// The smallest, even if they loop or there is a :pattern
    Eager,
}

fn combination() -> impl TypedValueParser<Value = Combination> {
    let names = Combination::ALL.iter().map(|c| PossibleValue::new(c.name()).help(c.summary()));
    PossibleValuesParser::new(names).try_map(|name| Combination::named(&name).ok_or("not known"))
}

/// What `--schedule` names. A file with a built-in name is written `./default`.
fn schedule_named(name: &Path) -> Result<Option<Schedule>, Failure> {
    match name.to_str().and_then(Schedule::named) {
        None if name.as_os_str() != "none" => Ok(Some(Schedule::read(Source::open(name)?)?)),
        built_in => Ok(built_in),
    }
}
