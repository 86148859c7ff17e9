//! SMT-LIB scripts, as a client sees them: text in, replies out.

mod commands;
mod conversions;
mod counterexamples;
mod datatypes;
mod errors;
mod floats;
mod lambdas;
mod models;
mod nonlinear;
mod objectives;
mod options;
mod quantifiers;
mod reading;
mod recursion;
mod sizes;
mod terms;
mod unsupported;
mod wide;

use std::io::Cursor;

use global_search::input::Source;
use global_search::smt::{Options, script};

fn source(text: impl AsRef<[u8]>) -> Source {
    Source::new("in", Cursor::new(text.as_ref().to_vec())).unwrap()
}

fn is_error(reply: &str) -> bool {
    reply.starts_with("(error \"in:")
}

fn replies(text: impl AsRef<[u8]>) -> Vec<String> {
    let mut replies = Vec::new();
    let summary = script::run(source(text), Options::default(), &mut replies).unwrap();
    assert_eq!(summary.errors, replies.iter().filter(|reply| is_error(reply)).count() as u64);
    replies
}

/// The replies on one line, with each error as `wrong` or `refused`.
fn outline(text: impl AsRef<[u8]>) -> String {
    let short = |reply: String| match is_error(&reply) {
        true if reply.contains(": unsupported: ") => "refused".into(),
        true => "wrong".into(),
        false => reply,
    };
    replies(text).into_iter().map(short).collect::<Vec<_>>().join(" ")
}
