//! What the DIMACS reader accepts, warns about and refuses.

use std::io::Cursor;

use global_search::input::{Error, Source};
use global_search::sat::dimacs::Strictness::{Relaxed, Strict};
use global_search::sat::dimacs::{self, Parsed, Strictness};
use global_search::sat::{Cnf, Var};
use quickcheck::{Arbitrary, Gen};

fn read(text: impl AsRef<[u8]>, strictness: Strictness) -> Result<Parsed, Error> {
    dimacs::read(Source::new("in", Cursor::new(text.as_ref().to_vec()))?, strictness)
}

#[track_caller]
fn assert_reads(text: &str, strictness: Strictness, clauses: &[&[i32]], warnings: &[&str]) {
    let parsed = read(text, strictness).unwrap();
    assert_eq!(parsed.cnf, Cnf::from_numbers(clauses));
    assert_eq!(parsed.warnings.len(), warnings.len(), "{:?}", parsed.warnings);
    for (warning, start) in parsed.warnings.iter().zip(warnings) {
        assert!(warning.to_string().starts_with(start), "{warning}");
    }
}

/// The text is also tried with blanks after it, since only then does the fast path reach its end.
#[track_caller]
fn assert_refused(text: &str, part: &str) {
    for strictness in [Strict, Relaxed] {
        for padding in ["", "            "] {
            let message = read(format!("{text}{padding}"), strictness).unwrap_err().to_string();
            assert!(message.contains(part), "{text:?} gave {message}");
        }
    }
}

#[test]
fn layout_does_not_change_the_formula() {
    let long_comment = format!("c{}\np cnf 3 2\n1 -2 0\n3 0\n", "-".repeat(200_000));
    let texts: [&[u8]; 13] = [
        b"p cnf 3 2\n1 -2 0\n3 0",
        b"p cnf 3 2\r1 -2 0\rc old Mac\r3 0\r",
        b"\n  P\tCNF  3 2 \n\n1\n-2\n0 3\x0c0\n",
        b"c p cnf 1 1\nC 1 0\ncomment\np cnf 3 2 c sizes 0\n1 -2 0\n3 0\nc",
        b"p cnf 3 2\n1 -2 0 c 4 0\n3 0 c--- last\n",
        b"p cnf 3 2\n1\n  c inside 0\n-2 c here too\n0 3 0\n",
        b"c caf\xe9 \xff\0\x85 7\np cnf 3 2\n1 -2 0\n3 0\nc \xe2\x82",
        b"p cnf 3 2\n+1 -02 0\n0000000003 00\n",
        b"p\xc2\xa0cnf 3 2\n1\xa0-2\xe2\x80\xaf0\n3 0\n",
        b"c header\n\xef\xbb\xbfp cnf 3 2\n\xef\xbb\xbf1 -2 0\n3 0\n",
        b"p cnf 3 2\r\n1 -2 0\r\n3 0\x1a",
        b"p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
        long_comment.as_bytes(),
    ];
    for text in texts {
        let parsed = read(text, Strict).unwrap();
        assert_eq!(parsed.cnf, Cnf::from_numbers([&[1, -2][..], &[3]]), "{}", text.escape_ascii());
        assert_eq!(parsed.warnings, []);
    }
}

#[test]
fn clauses_are_kept_as_written() {
    assert_reads("p cnf 2 3\n1 1 0\n0\n2 -2 0\n", Strict, &[&[1, 1], &[], &[2, -2]], &[]);
    assert_reads("p cnf 0 0\n", Strict, &[], &[]);
}

#[test]
fn a_spare_zero_is_not_an_empty_clause() {
    assert_reads("p cnf 1 1\n1 0\n0\n0\n", Strict, &[&[1]], &["in:3:1: a spare 0"]);
}

#[test]
fn a_missing_last_zero_is_a_warning() {
    assert_reads("p cnf 2 1\n1 -2", Strict, &[&[1, -2]], &["in:2:5: the last clause"]);
    assert_reads("p cnf 2 1\n1 -2\n%\n0\n", Strict, &[&[1, -2]], &["in:3:1: the last clause"]);
}

#[test]
fn more_than_declared_is_one_warning_of_each_kind() {
    let warnings =
        ["in:2:3: variable 2 is past the 1 ", "in:3:1: there are more clauses than the 1 "];
    let text = "p cnf 1 1\n1 2 0\n-3 0\n4 0\nc the end of the file\n";
    assert_reads(text, Strict, &[&[1, 2], &[-3], &[4]], &warnings);
}

#[test]
fn text_that_may_be_lost_clauses_is_a_warning() {
    assert_reads("p cnf 1 1\n1 0\n%\n-1 0\n", Strict, &[&[1]], &["in:4:1: `%` has ended"]);
    assert_reads("p cnf 2 1\n1 c 3 0\n2 0\n", Strict, &[&[1, 2]], &["in:2:3: this comment"]);
}

#[test]
fn fewer_clauses_than_declared_need_relaxed() {
    let text = "p cnf 1 9\n1 0\n";
    let cause = "in:3:1: the header declares 9 clauses but the file has 1: it may be cut short";
    let error = read(text, Strict).unwrap_err();
    assert_eq!(error.to_string(), format!("{cause}; `--relaxed` accepts it"));
    assert_reads(text, Relaxed, &[&[1]], &[cause]);
}

#[test]
fn a_missing_header_needs_relaxed() {
    let message = read("1 -2 0\n", Strict).unwrap_err().to_string();
    assert!(message.starts_with("in:1:1: there is no header") && message.contains("`--relaxed`"));
    assert_reads("1 -2 0\n", Relaxed, &[&[1, -2]], &[]);
    assert_reads("1 0\n0\n", Relaxed, &[&[1], &[]], &["in:2:1: with no header"]);
}

#[test]
fn an_empty_file_is_an_error() {
    for text in ["", "\u{feff}", "\n\n", "c nothing\n"] {
        assert_refused(text, "the file is empty");
    }
}

#[test]
fn declared_counts_allocate_nothing() {
    let text = format!("p cnf {0} {1}\n-{0} 0\n", Var::LIMIT, i64::MAX);
    let cnf = read(text, Relaxed).unwrap().cnf;
    assert_eq!((cnf.variable_count(), cnf.clause_count()), (Var::LIMIT, 1));
}

#[test]
fn variables_past_the_limit_are_refused() {
    for number in ["100000001", "2147483648", "4294967297", "99999999999999999999"] {
        let cause = format!("{number}` is past the limit of 100000000 variables");
        assert_refused(&format!("p cnf {number} 1\n"), &format!("in:1:7: `{cause}"));
        assert_refused(&format!("p cnf 1 1\n1 -{number} 0"), &format!("in:2:3: `-{cause}"));
    }
}

#[test]
fn a_word_that_is_not_a_literal_is_refused_with_its_place() {
    for word in ["cat", "c3", "x3", "1-2", "-0", "+0", "-", "--1", "1.5", "1,2", "2c", "%", "1:"] {
        let cause = format!("in:2:5: expected a literal or 0, found `{word}`");
        assert_refused(&format!("p cnf 3 1\n1 2 {word} 0\n"), &cause);
    }
    assert_refused("p cnf 3 1\n\u{2212}1 0\n", "found `\\u{2212}1`");
    assert_refused("p cnf 12 1\n1\u{feff}2 0\n", "found `1\\u{feff}2`");
}

#[test]
fn a_header_is_whole_alone_on_its_line_and_first() {
    assert_refused("p cnf 2\n1 2 0\n", "in:1:1: the header is incomplete");
    assert_refused("p cnf -2 1\n", "in:1:7: expected the number of variables");
    assert_refused("p cnf 2 many\n", "in:1:9: expected the number of clauses");
    assert_refused("p cnf 2 1 2\n1 0\n", "in:1:11: expected the end of the header's line");
    assert_refused("p cfn 2 1\n", "in:1:3: expected `cnf`");
    assert_refused("p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", "in:3:1: a second header");
    assert_refused("1 0\np cnf 1 1\n", "before the clauses");
}

#[test]
fn other_formats_are_named() {
    assert_refused("p wcnf 2 1 9\n9 1 2 0\n", "WCNF");
    assert_refused("h 1 2 0\n", "WCNF");
    assert_refused("p edge 2 1\ne 1 2\n", "graph");
    assert_refused("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "QDIMACS");
    assert_refused("p cnf 2 1\nx1 2 0\n", "XOR");
    assert_refused("(set-logic QF_UF)\n", "SMT-LIB");
    assert_refused("; a comment\n", "SMT-LIB");
}

#[test]
fn a_printed_formula_reads_back() {
    let mut random = Gen::from_size_and_seed(8, 1);
    let mut number = |_| {
        let magnitude =
            1 + u32::arbitrary(&mut random) % 10u32.pow(u32::arbitrary(&mut random) % 9);
        magnitude as i32 * if bool::arbitrary(&mut random) { 1 } else { -1 }
    };
    let clauses = (0..20_000).map(|index| (0..index % 7).map(&mut number).collect::<Vec<_>>());
    let cnf = Cnf::from_numbers(clauses);
    assert!(read(cnf.to_string(), Strict).unwrap().cnf == cnf);
}

/// The fast path stops at a no-break space, so the second text is read without it.
#[test]
fn the_fast_path_agrees_with_the_simple_one_on_any_text() {
    let pieces =
        ["0", "0", "1", "-2", "3", "0", "45", "-12345678", "99999999", "-0", "007", "c", "%", "-"];
    let blanks = [" ", " ", " ", " ", "\n", "\n", "\r", "\r\n", "\t", ""];
    let mut random = Gen::from_size_and_seed(8, 2);
    let outcome = |text: &str| read(text, Relaxed).map(|parsed| (parsed.cnf, parsed.warnings));
    for _ in 0..3000 {
        let mut text = String::from("p cnf 9 2\n");
        for _ in 0..12 {
            text.extend([*random.choose(&pieces).unwrap(), *random.choose(&blanks).unwrap()]);
        }
        assert_eq!(outcome(&text), outcome(&text.replace(' ', "\u{a0}")), "{text:?}");
    }
}
