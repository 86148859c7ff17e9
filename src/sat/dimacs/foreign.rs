//! The formats that get mistaken for DIMACS CNF, so that an error can say what a file is.

use crate::input::quote;

const WEIGHTED: &str = "weighted MaxSAT (WCNF)";
const CARDINALITY: &str = "CNF with cardinality constraints";

/// What is wrong with a file whose header says `p FORMAT`, if that is a known format.
pub(super) fn by_header(format: &str) -> Option<String> {
    let name = match format.to_ascii_lowercase().as_str() {
        "wcnf" => WEIGHTED,
        "knf" | "cnf+" => CARDINALITY,
        "inccnf" => "incremental CNF",
        "gcnf" => "group-oriented CNF",
        "dnf" => "disjunctive normal form",
        "edge" | "edges" | "col" => "a DIMACS graph",
        "sat" | "satx" | "sate" | "satex" => "a DIMACS formula in the SAT format",
        _ => return None,
    };
    Some(looks_like(format, name))
}

/// What is wrong with a file whose first word is `word`, if that begins a known format.
pub(super) fn by_first_word(word: &str) -> Option<String> {
    let name = match word.as_bytes() {
        [b'(' | b';', ..] => "SMT-LIB",
        [b'*', ..] => "a pseudo-Boolean problem (OPB)",
        [b'<', ..] => "HTML or XML",
        b"aag" | b"aig" => "an AIGER circuit",
        b"version" => "a Git LFS pointer",
        _ => return by_line_start(word),
    };
    Some(looks_like(word, name))
}

/// What is wrong with a line that begins with `word`, if a known format has such lines.
pub(super) fn by_line_start(word: &str) -> Option<String> {
    let name = match word.to_ascii_lowercase().as_bytes() {
        b"a" | b"e" => "a quantified formula (QDIMACS)",
        b"h" => WEIGHTED,
        b"k" => CARDINALITY,
        b"d" => "a DRAT proof",
        b"s" | b"v" => "a solver's output",
        b"x" | [b'x', b'-' | b'0'..=b'9', ..] => "CNF with XOR constraints",
        _ => return None,
    };
    Some(looks_like(word, name))
}

fn looks_like(word: &str, name: &str) -> String {
    format!("found {}: this looks like {name}, not DIMACS CNF", quote(word))
}
