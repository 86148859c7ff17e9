//! Bit-vectors and constant arrays: against machine arithmetic, brute force and the proof checkers.

mod abstraction;
mod arrays;
mod machine;
mod operators;
#[cfg(feature = "cli")]
mod proofs;
mod random;
mod scripts;
mod stage;
mod word_level;

use std::io::Cursor;

use global_search::input::Source;
use global_search::smt::{Options, Passes, script};

fn source(text: &str) -> Source {
    Source::new("in", Cursor::new(text.to_owned())).unwrap()
}

fn without_passes() -> Options {
    let mut options = Options::default();
    options.passes = Passes::NONE;
    options
}

fn replies_with(options: Options, text: &str) -> String {
    let mut replies = Vec::new();
    script::run(source(text), options, &mut replies).unwrap();
    replies.join(" ")
}

/// The replies on one line. The passes must make no difference to them.
#[track_caller]
fn replies(text: &str) -> String {
    let usual = replies_with(Options::default(), text);
    assert_eq!(usual, replies_with(without_passes(), text), "{text}");
    usual
}
