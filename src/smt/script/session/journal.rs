//! The commands that are in force, as text, so that a long session can start afresh.
//!
//! A solver's terms outlast every `pop`. Once most of them are of closed scopes, the session carries
//! out these commands again on a new solver, and drops the old one. So the terms follow what is on the
//! stack, and the time for that is about that of making the terms which it drops.

use std::fmt::Write;

#[derive(Debug, Default)]
pub(super) struct Journal {
    text: String,
    /// Each depth that has commands, with where in `text` they start.
    starts: Vec<(u64, usize)>,
    /// The least depth at which something happened that the text would not bring about again.
    spoiled: Option<u64>,
}

impl Journal {
    /// Notes a `command` that was carried out with `depth` scopes open.
    pub(super) fn add(&mut self, command: &str, depth: u64) {
        if self.spoiled.is_none() {
            if self.starts.last().is_none_or(|it| it.0 < depth) {
                self.starts.push((depth, self.text.len()));
            }
            self.text.push_str(command);
        }
    }

    /// Notes that the stack cannot be made again, until the scope at `depth` is closed.
    pub(super) fn spoil(&mut self, depth: u64) {
        self.spoiled = Some(self.spoiled.map_or(depth, |it| it.min(depth)));
    }

    /// Forgets what happened in the scopes deeper than `depth`.
    pub(super) fn cut(&mut self, depth: u64) {
        while let Some((_, start)) = self.starts.pop_if(|it| it.0 > depth) {
            self.text.truncate(start);
        }
        self.spoiled = self.spoiled.filter(|&it| it <= depth);
    }

    /// What it would cost to carry out again, in units of making a term.
    pub(super) fn size(&self) -> usize {
        self.text.len() / 4
    }

    /// A script that makes the stack again, with `depth` scopes open.
    pub(super) fn script(&self, depth: u64) -> Option<String> {
        self.spoiled.is_none().then_some(())?;
        let (mut script, mut written) = (String::new(), (0, 0));
        for &(depth, start) in self.starts.iter().chain([&(depth, self.text.len())]) {
            _ = write!(script, "{}(push {})", &self.text[written.1..start], depth - written.0);
            written = (depth, start);
        }
        Some(script)
    }
}
