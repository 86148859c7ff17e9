//! Running and preprocessing scripts with some passes on.

use std::io::Cursor;

use global_search::input::Source;
use global_search::smt::{Options, Pass, Passes, script};

fn source(text: &str) -> Source {
    Source::new("in", Cursor::new(text.to_owned())).unwrap()
}

fn options(passes: &[Pass]) -> Options {
    let mut options = Options::default();
    options.passes = passes.iter().fold(Passes::NONE, |set, &pass| set.with(pass, true));
    options
}

/// The replies, on one line.
pub(crate) fn replies(passes: &[Pass], text: &str) -> String {
    let mut replies = Vec::new();
    script::run(source(text), options(passes), &mut replies).unwrap();
    replies.join(" ")
}

/// The script that is printed for `text` with a `check-sat` after it.
#[track_caller]
pub(crate) fn preprocessed(passes: &[Pass], text: &str) -> String {
    let (source, mut replies) = (source(&format!("{text} (check-sat)")), Vec::new());
    let summary = script::preprocess(source, options(passes), &mut replies).unwrap();
    assert_eq!((summary.errors, replies.len()), (0, 1), "{replies:?}");
    replies.remove(0)
}

/// Declares each of `names` as a constant of `sort`.
pub(crate) fn constants(names: &str, sort: &str) -> String {
    names.split(' ').map(|name| format!("(declare-const {name} {sort})")).collect()
}
