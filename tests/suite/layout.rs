//! The rules of the source tree that the compiler does not keep.

mod circles;
mod imports;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use global_search::laws::Axiom;

use circles::circles;
use imports::{Crate, Module};

/// For some folders, the folders in them. Each imports only those after it. In `src` that goes for
/// its files too, and elsewhere they are only kept out of circles.
const LAYERS: [(&str, &str); 10] = [
    (
        "",
        "report study evidence tuning calculus smt cp sat laws scheme theory store lattice output input",
    ),
    (
        "smt",
        "script solver schedule check proof search optimise quantifiers preprocess theories \
         plugin cnf analysis syntax rewrite model options term",
    ),
    ("smt/theories", "nonlinear floats datatypes bv circuit arith arrays uf"),
    ("smt/theories/floats", "tests blast reals numerical circuits semantics signature"),
    ("smt/syntax", "meaning print tokens"),
    ("calculus", "flatzinc proof derivation normal rules specification"),
    ("cp", "check instance propagators propagator domains"),
    ("sat", "run instances inprocess dimacs proof check"),
    ("scheme", "cluster anytime parallel tree learning support"),
    ("study", "ablate watch experiment trace render"),
];

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn module(path: &str) -> Module {
    path.split('/').filter(|name| !name.is_empty()).map(String::from).collect()
}

/// The imports of the library that go from within `folder` to outside it, or the reverse.
fn crossing(folder: &str, is_outward: bool) -> BTreeSet<String> {
    let (folder, imports) = (module(folder), Crate::read(&source_folder()).imports());
    let ends =
        imports.into_iter().map(|(from, to)| if is_outward { (from, to) } else { (to, from) });
    let crossing =
        ends.filter(|(near, far)| near.starts_with(&folder) && !far.starts_with(&folder));
    crossing.map(|(_, far)| far.join("/")).collect()
}

/// Asserts that `folder` imports something, and nothing that is not within one of `allowed`.
fn assert_uses_only(folder: &str, allowed: &[&str]) {
    let used = crossing(folder, true);
    assert!(!used.is_empty(), "{folder}");
    for used in used {
        let is_allowed = allowed.iter().any(|it| module(&used).starts_with(&module(it)));
        assert!(is_allowed, "{folder} imports {used}");
    }
}

/// The path and the text of each Rust file under `src/folder`.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let mut pending = vec![source_folder().join(folder)];
    let mut files = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((path.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    files
}

#[test]
fn a_folder_imports_only_folders_below_it() {
    let source = Crate::read(&source_folder());
    let imports = source.imports();
    for (folder, layers) in LAYERS {
        let (folder, layers) = (module(folder), layers.split(' ').collect::<Vec<_>>());
        let layer = |module: &Module| {
            let name = module.strip_prefix(&folder[..])?.first()?;
            let layer = layers.iter().position(|layer| layer == name);
            let is_folder = source.is_folder(&module[..=folder.len()]);
            assert!(layer.is_some() || !is_folder, "{name} has no layer in {folder:?}");
            layer
        };
        let mut seen = 0;
        for (from, to) in &imports {
            if let (Some(upper), Some(lower)) = (layer(from), layer(to)) {
                assert!(upper <= lower, "{} imports {}", from.join("/"), to.join("/"));
                seen += usize::from(upper < lower);
            }
        }
        assert!(seen > 0, "{folder:?}");
    }
}

#[test]
fn no_folder_is_part_of_an_import_circle() {
    for folder in [source_folder(), source_folder().join("bin/gsolve")] {
        assert_eq!(circles(&Crate::read(&folder)), BTreeSet::new());
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_at_any_depth() {
    let with_low = |low: &str| {
        let files = [
            ("", "mod top; pub use top::High as Other;"),
            ("top", "mod high; mod low; pub use high::{High};"),
            ("top/high", "pub struct High(super::low::inner::Low);"),
            ("top/low", "pub(in crate::top) mod inner;"),
            ("top/low/inner", low),
        ];
        circles(&Crate::of(files.map(|(path, text)| (module(path), text.to_owned())))).len()
    };
    assert_eq!(
        with_low("/// See [`crate::Other`].\npub struct Low; mod tests { use super::*; }"),
        0
    );
    assert_eq!(with_low("use crate::{Other}; pub struct Low;"), 1);
    assert_eq!(with_low("pub struct Low; fn f() { assert!(super::super::High::new()); }"), 1);
}

#[test]
fn only_the_registry_names_the_folder_of_a_plug_in() {
    for folder in ["smt/theories/bv", "smt/theories/floats"] {
        assert_eq!(crossing(folder, false), BTreeSet::from(["smt/registry".into()]));
    }
}

#[test]
fn outside_their_plug_in_bit_vectors_are_only_data() {
    let owners = ["smt/theories/bv", "smt/theories/floats", "smt/term"]
        .map(|folder| source_folder().join(folder));
    let names =
        ["BitOp", "BitVector(", "BitVector::", "::Bits(", "BitLiteral", "width_of", "bits_of"];
    for (path, text) in sources("smt") {
        let is_owner = owners.iter().any(|owner| path.starts_with(owner));
        let is_exempt = path.ends_with("smt/mod.rs") || path.to_str().unwrap().contains("tests");
        let named = names.iter().find(|name| text.contains(**name));
        assert!(is_owner || is_exempt || named.is_none(), "{path:?} names {named:?}");
    }
}

#[test]
fn the_evaluators_and_the_proof_checkers_use_no_solver() {
    assert_uses_only("smt/model", &["smt/term"]);
    assert_uses_only("smt/theories/bv/semantics", &["smt/term"]);
    let [signature, circuit] = ["smt/theories/floats/signature", "smt/theories/circuit"];
    assert_uses_only("smt/theories/floats/semantics", &[signature, "smt/term"]);
    assert_uses_only("smt/theories/floats/circuits", &[signature, circuit, "smt/term"]);
    let syntax =
        ["smt/syntax/fault", "smt/syntax/meaning", "smt/syntax/tokens", "smt/syntax/print"];
    assert_uses_only("smt/check", &[&syntax[..], &["smt/term", "input"]].concat());
    assert!(!crossing("smt/check", true).contains("smt/term/linear"));
    assert_uses_only("sat/check", &["input", "sat/cnf", "sat/proof_format"]);
}

#[test]
fn the_traits_state_exactly_the_axioms_that_the_laws_check() {
    let text: String = sources("theory").into_iter().map(|(_, text)| text).collect();
    let items = text.lines().filter_map(|line| line.strip_prefix("/// - `"));
    let mut stated: Vec<&str> = items.filter_map(|item| Some(item.split_once("`:")?.0)).collect();
    let mut checked: Vec<&str> = Axiom::ALL.iter().map(|axiom| axiom.name()).collect();
    stated.sort_unstable();
    stated.dedup();
    checked.sort_unstable();
    assert_eq!(stated, checked);
}
