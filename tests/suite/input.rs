//! Compression, encodings and positions, seen through the DIMACS reader.

use std::io::{self, Cursor, Read, Write};

use global_search::input::{Error, Position, Source};
use global_search::sat::Cnf;
use global_search::sat::dimacs::{self, Strictness};

const TEXT: &str = "c na\u{ef}ve \u{1f980}\r\np cnf 3 2\r\n1\u{a0}-2 0\r\n2 3 0\r\n";

type Compress = fn(&[u8]) -> Vec<u8>;

const COMPRESSORS: [(&str, Compress); 3] = [("gzip", gzip), ("xz", xz), ("bzip2", bzip2)];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    all_of(flate2::read::GzEncoder::new(bytes, flate2::Compression::fast()))
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    all_of(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast()))
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut writer = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap()
}

fn all_of(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

/// `text` in UTF-8, UTF-16LE and UTF-16BE, each without and with a byte-order mark.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let encode = |text: String| {
        let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        [text.into_bytes(), little, big]
    };
    [text.to_owned(), format!("\u{feff}{text}")].into_iter().flat_map(encode).collect()
}

fn formula() -> Cnf {
    Cnf::from_numbers([[1, -2], [2, 3]])
}

fn read_from(reader: impl Read + Send + 'static) -> Result<Cnf, Error> {
    Ok(dimacs::read(Source::new("in", reader)?, Strictness::Strict)?.cnf)
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Cnf, Error> {
    read_from(Cursor::new(bytes.into()))
}

fn message(bytes: impl Into<Vec<u8>>) -> String {
    read(bytes).unwrap_err().to_string()
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle {
    bytes: Cursor<Vec<u8>>,
    interrupted: bool,
}

fn trickle(bytes: Vec<u8>) -> Trickle {
    Trickle { bytes: Cursor::new(bytes), interrupted: false }
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        (&mut self.bytes).take(1).read(buffer)
    }
}

/// Fails where a pipe would wait.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("stalled"))
    }
}

#[test]
fn every_encoding_is_read_plain_and_under_every_compression() {
    for bytes in encodings(TEXT) {
        for (name, compress) in COMPRESSORS {
            assert_eq!(read(compress(&bytes)), Ok(formula()), "{name}");
        }
        assert_eq!(read(bytes), Ok(formula()));
    }
}

#[test]
fn input_may_arrive_a_byte_at_a_time() {
    let compressed = COMPRESSORS.map(|(_, compress)| compress(TEXT.as_bytes()));
    for bytes in encodings(TEXT).into_iter().chain(compressed) {
        assert_eq!(read_from(trickle(bytes)), Ok(formula()));
    }
}

#[test]
fn concatenated_members_are_one_text() {
    let (front, back) = TEXT.as_bytes().split_at(TEXT.len() - 5);
    for (name, compress) in COMPRESSORS {
        let bytes = [compress(front), compress(back)].concat();
        assert_eq!(read_from(trickle(bytes.clone())), Ok(formula()), "{name}");
        assert_eq!(read(bytes), Ok(formula()), "{name}");
    }
}

#[test]
fn compression_may_be_layered_but_not_without_end() {
    assert_eq!(read(gzip(&xz(TEXT.as_bytes()))), Ok(formula()));
    let deep = (0..5).fold(TEXT.as_bytes().to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(message(deep), "in: compressed more than 4 times over");
}

#[test]
fn compressed_data_cut_anywhere_is_an_error_even_after_a_percent_line() {
    for (name, compress) in COMPRESSORS {
        let whole = compress(format!("{TEXT}%\n0\nthe end\n").as_bytes());
        for length in 6..whole.len() {
            let message = message(&whole[..length]);
            assert!(message.starts_with(&format!("in: the {name} data is cut short")), "{message}");
        }
    }
}

#[test]
fn damage_to_compressed_data_never_changes_the_formula() {
    for (name, compress) in COMPRESSORS {
        let whole = compress(format!("{TEXT}%\n0\nthe end\n").as_bytes());
        for bit in 0..8 * whole.len() {
            let mut damaged = whole.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(read(damaged).ok().is_none_or(|cnf| cnf == formula()), "{name}, bit {bit}");
        }
    }
}

#[test]
fn unsupported_formats_are_named() {
    assert!(message(b"\x28\xb5\x2f\xfd....").starts_with("in: the zstd format is not supported"));
    assert!(message(b"PK\x03\x04....").starts_with("in: the zip format is not supported"));
    assert!(message(b"\xff\xfe\0\0p\0\0\0").starts_with("in: UTF-32 is not supported"));
}

#[test]
fn utf16_cut_inside_a_character_is_an_error() {
    assert_eq!(message(b"p\0 \0c"), "in: the UTF-16 text ends inside a character");
}

#[test]
fn a_file_is_told_by_its_content_and_named_by_its_path() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("formula.xz");
    let missing = Source::open(&path).unwrap_err();
    assert!(missing.to_string().starts_with(&format!("{}: ", path.display())));
    assert_eq!(missing.position(), None);

    std::fs::write(&path, gzip(TEXT.as_bytes())).unwrap();
    let source = Source::open(&path).unwrap();
    assert_eq!(source.name(), path.to_str().unwrap());
    assert_eq!(dimacs::read(source, Strictness::Strict).unwrap().cnf, formula());
}

#[test]
fn sniffing_waits_for_no_more_than_it_needs() {
    assert!(Source::new("in", b";".chain(Stalled)).is_ok());
    let error = read_from(b"(\n".chain(Stalled)).unwrap_err();
    assert!(error.to_string().contains("SMT-LIB"), "{error}");
}

#[test]
fn a_failed_read_is_not_an_end() {
    assert_eq!(read_from(TEXT.as_bytes().chain(Stalled)).unwrap_err().to_string(), "in: stalled");
}

#[test]
fn positions_count_lines_and_characters_under_any_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("p cnf 9 9\n\n{}\t1\u{2003}? 0\n", "1 -2 0\n".repeat(20_000));
        for bytes in encodings(&text.replace('\n', end)) {
            let place = Some(Position { line: 20_003, column: 4 });
            assert_eq!(read_from(trickle(bytes.clone())).unwrap_err().position(), place);
            assert_eq!(read(bytes).unwrap_err().position(), place);
        }
    }
}

#[test]
fn quoted_input_is_escaped_and_cut() {
    let expected = "in:2:1: expected a literal or 0, found";
    assert_eq!(message("p cnf 1 1\n\x1b[2J\0"), format!("{expected} `\\u{{1b}}[2J\\u{{0}}`"));
    let endless = read_from(b"p cnf 1 1\n".chain(io::repeat(b'?'))).unwrap_err();
    assert_eq!(endless.to_string(), format!("{expected} `{}...`", "?".repeat(32)));
}

#[test]
fn a_source_as_a_string_is_decoded_and_has_plain_line_ends() {
    let utf16: Vec<u8> = "\u{feff}a\r\né\rc\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let source = Source::new("text", std::io::Cursor::new(utf16)).unwrap();
    assert_eq!(source.into_string().unwrap(), "a\né\nc\n");
}
