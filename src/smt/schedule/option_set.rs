//! Changes to [`Options`], in the words of `gsolve`'s flags.
//!
//! Users store these words. So [`FLAGS`] may grow, and nothing in it may go or change its meaning.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use super::text::{Line, lines};
use crate::input::{Error, Source};
use crate::smt::{Blasting, Combination, Options, Pass, Passes, Selection};

struct Flag {
    name: &'static str,
    /// What its value may be, for a message.
    takes: &'static str,
    /// `None` if the value is not one that it takes.
    set: fn(&mut Options, &str) -> Option<()>,
}

const NUMBER: &str = "a whole number, such as 100";

const FLAGS: &[Flag] = &[
    Flag {
        name: "--combination",
        takes: "model, dtc, ack, decide or partial",
        set: |options, word| Combination::named(word).map(|it| options.combination = it),
    },
    Flag {
        name: "--relevancy",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.relevancy = it),
    },
    Flag {
        name: "--passes",
        takes: "names of passes, all, none or default, with commas between",
        set: |options, list| passes(list).map(|it| options.passes = it),
    },
    Flag {
        name: "--instantiation",
        takes: "some of conflicts, triggers, enumeration and models, with commas between",
        set: |options, list| {
            let names = ["conflicts", "triggers", "enumeration", "models"];
            let it = &mut options.instantiation;
            [it.conflicts, it.triggers, it.enumeration, it.models] =
                names.map(|name| list.split(',').contains(&name));
            list.split(',').all(|word| names.contains(&word)).then_some(())
        },
    },
    Flag {
        name: "--triggers",
        takes: "smallest, largest or eager",
        set: |options, word| {
            options.instantiation.selection = match word {
                "smallest" => Selection::Smallest,
                "largest" => Selection::Largest,
                "eager" => Selection::Eager,
                _ => return None,
            };
            Some(())
        },
    },
    Flag {
        name: "--alternation",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.instantiation.alternation = it),
    },
    Flag {
        name: "--inversion",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.instantiation.inversion = it),
    },
    Flag {
        name: "--array-defaults",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.instantiation.array_defaults = it),
    },
    Flag {
        name: "--known-values",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.instantiation.known_values = it),
    },
    Flag {
        name: "--instance-limit",
        takes: NUMBER,
        set: |options, word| word.parse().ok().map(|it| options.instantiation.instance_limit = it),
    },
    Flag {
        name: "--skolem-limit",
        takes: NUMBER,
        set: |options, word| word.parse().ok().map(|it| options.instantiation.skolem_limit = it),
    },
    Flag {
        name: "--depth-limit",
        takes: NUMBER,
        set: |options, word| word.parse().ok().map(|it| options.instantiation.depth_limit = it),
    },
    Flag {
        name: "--seed",
        takes: NUMBER,
        set: |options, word| word.parse().ok().map(|it| options.seed = it),
    },
    Flag {
        name: "--blasting",
        takes: "lazy or eager",
        set: |options, word| Blasting::named(word).map(|it| options.blasting = it),
    },
    Flag {
        name: "--all-paths",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.all_paths = it),
    },
    Flag {
        name: "--modes",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.modes = it),
    },
    Flag {
        name: "--lazy-arrays",
        takes: "on or off",
        set: |options, word| switch(word).map(|it| options.lazy_arrays = it),
    },
];

fn switch(word: &str) -> Option<bool> {
    ["on", "off"].contains(&word).then(|| word == "on")
}

fn passes(list: &str) -> Option<Passes> {
    let has = |word: &str, pass: Pass| match word {
        "all" | "none" => Some(word == "all"),
        "default" => Some(Passes::default().contains(pass)),
        _ => Pass::named(word).map(|named| named == pass),
    };
    let mut pairs = list.split(',').cartesian_product(Pass::ALL);
    pairs.try_fold(Passes::NONE, |set, (word, &pass)| {
        Some(if has(word, pass)? { set.with(pass, true) } else { set })
    })
}

/// Some changes to [`Options`], in `gsolve`'s flags for SMT-LIB: `--triggers eager --seed 2`.
/// The word `default` is the set with no change. The order of flags, and of the words in a list,
/// is no part of a set.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct OptionSet(
    /// By place in [`FLAGS`], a value that the flag takes.
    BTreeMap<usize, String>,
);

impl OptionSet {
    /// `options`, with these changes.
    #[must_use]
    pub fn applied_to(&self, mut options: Options) -> Options {
        for (&flag, value) in &self.0 {
            (FLAGS[flag].set)(&mut options, value).expect("it was tried when it was read");
        }
        options
    }

    /// Reads a set from each line that is not blank or a `#` comment.
    ///
    /// # Errors
    /// If reading fails, a line is no set, or there is none.
    #[doc(hidden)]
    pub fn read_list(source: Source) -> Result<Vec<Self>, Error> {
        let name = source.name().to_owned();
        let sets: Vec<Self> = lines(&name, &source.into_string()?).map(Self::read).try_collect()?;
        if sets.is_empty() {
            Err(Error::new(&name, None, "it has no option set"))
        } else {
            Ok(sets)
        }
    }

    /// Reads the rest of `line`.
    pub(crate) fn read(mut line: Line<'_>) -> Result<Self, Error> {
        let (mut set, mut word) = (Self::default(), line.word());
        match word {
            "" => return Err(line.expected("flags, or `default`")),
            "default" => word = line.word(),
            _ => {}
        }
        while !word.is_empty() {
            let Some((place, flag)) = FLAGS.iter().find_position(|flag| flag.name == word) else {
                let names = FLAGS.iter().map(|flag| flag.name).join(", ");
                return Err(line.expected(format!("one of {names}")));
            };
            if set.0.contains_key(&place) {
                return Err(line.wrong(format!("`{word}` is given twice")));
            }
            let value = line.word();
            (flag.set)(&mut Options::default(), value).ok_or_else(|| line.expected(flag.takes))?;
            set.0.insert(place, value.split(',').sorted().dedup().join(","));
            word = line.word();
        }
        Ok(set)
    }
}

impl FromStr for OptionSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(Line::new("<options>", 1, text))
    }
}

impl fmt::Display for OptionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("default");
        }
        let flags = self.0.iter().map(|(&flag, value)| format!("{} {value}", FLAGS[flag].name));
        write!(f, "{}", flags.format(" "))
    }
}
