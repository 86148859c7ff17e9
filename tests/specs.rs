//! `specs/` and the laws speak of the same axioms.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use global_search::laws::Axiom;

fn specs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("specs")
}

fn names_of(wanted: impl Fn(Axiom) -> bool) -> BTreeSet<String> {
    Axiom::ALL.iter().filter(|&&axiom| wanted(axiom)).map(Axiom::to_string).collect()
}

/// The names that the assertions in `script`, comments aside, are given.
fn named(script: &str) -> Vec<String> {
    let code = script.lines().filter_map(|line| line.split(';').next());
    let words: Vec<&str> = code.flat_map(str::split_whitespace).collect();
    let names = words.windows(2).filter(|pair| pair[0] == ":named");
    names.map(|pair| pair[1].trim_end_matches(')').to_owned()).collect()
}

#[test]
fn the_theories_state_exactly_the_axioms_that_the_laws_check() {
    let files = fs::read_dir(specs().join("theory")).unwrap();
    let scripts = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap());
    let stated: BTreeSet<String> = scripts.flat_map(|script| named(&script)).collect();
    assert_eq!(stated, names_of(|_| true));
}

#[test]
fn the_laws_call_unneeded_exactly_the_axioms_that_no_obligation_needs() {
    let list = fs::read_to_string(specs().join("unneeded.txt")).unwrap();
    let listed: BTreeSet<String> = list.split_whitespace().map(str::to_owned).collect();
    assert_eq!(listed, names_of(|axiom| !axiom.is_needed()));
}
