//! The flags with which clients start Z3. They have one dash, so clap cannot read them as they are.

use std::ffi::OsString;

/// `arguments`, with each of Z3's flags in our own words. What follows `--` is left alone.
pub(crate) fn translated(mut arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut ours = Vec::new();
    for argument in arguments.by_ref() {
        let is_last = argument == "--";
        match argument.to_str().and_then(meaning) {
            Some(Meaning::Flag(flag)) => ours.push(flag.into()),
            Some(Meaning::NoLimit) => {}
            None => ours.push(argument),
        }
        if is_last {
            break;
        }
    }
    ours.extend(arguments);
    ours
}

enum Meaning {
    Flag(String),
    /// What Z3 makes of a limit of 0.
    NoLimit,
}

fn meaning(flag: &str) -> Option<Meaning> {
    let (name, number) = match flag.split_once(':') {
        Some((name, digits)) => (name, Some(digits.parse::<u64>().ok()?)),
        None => (flag, None),
    };
    Some(Meaning::Flag(match (name, number) {
        ("-in", None) => "-".into(),
        ("-smt2", None) => "--lang=smt2".into(),
        ("-dimacs", None) => "--lang=dimacs".into(),
        ("-st", None) => "--stats".into(),
        ("-version", None) => "--version".into(),
        ("-T" | "-t" | "-memory", Some(0)) => return Some(Meaning::NoLimit),
        ("-T", Some(seconds)) => format!("--time-limit={seconds}"),
        ("-t", Some(milliseconds)) => format!("--check-time-limit={milliseconds}e-3"),
        ("-memory", Some(mebibytes)) => format!("--memory-limit={mebibytes}"),
        _ => return None,
    }))
}
