//! Encodings, line ends, and a client that waits for each reply.

use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use global_search::input::Source;
use global_search::smt::Options;
use global_search::smt::script::{self, Host};

use super::{outline, replies, source};

/// `text` in UTF-8 and both kinds of UTF-16, with and without a byte-order mark.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let all = |text: String| {
        let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        [wide(u16::to_le_bytes), wide(u16::to_be_bytes), text.into_bytes()]
    };
    [all(text.into()), all(format!("\u{feff}{text}"))].concat()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_replies() {
    let text = "; é (\n(declare-const |é\n𝔹| Bool)\n(check-sat) (get-value (|é\n𝔹|)) (assert y)";
    let expected = ["sat", "((|é\n𝔹| false))", "(error \"in:5:14: `y` is not declared\")"];
    for line_end in ["\n", "\r\n", "\r"] {
        for bytes in encodings(&text.replace('\n', line_end)) {
            assert_eq!(replies(bytes), expected);
        }
    }
}

#[test]
fn a_code_page_is_allowed_in_remarks_but_not_in_names() {
    assert_eq!(outline(b"; \xe9\n(set-info :source |\xe9|) (check-sat)"), "sat");
    assert_eq!(
        outline(b"(declare-const |\xe9| Bool) (assert |\xe8|) (check-sat)"),
        "refused refused unknown"
    );
}

#[test]
fn a_script_is_told_by_its_first_visible_character_and_stays_unread() {
    for (text, is_script) in
        [(" \r\n\t(check-sat)", true), ("; c\n(check-sat)", true), ("c (\n", false), (" ", false)]
    {
        for bytes in encodings(text) {
            let mut source = source(bytes);
            assert_eq!(script::is_script(&mut source), Ok(is_script));
            assert_eq!(source.into_string().unwrap(), text.replace('\r', ""));
        }
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

#[test]
fn a_failure_to_read_is_the_last_reply() {
    let (source, mut told) = (Source::new("in", b"(check-sat) (a".chain(Broken)).unwrap(), vec![]);
    assert_eq!(script::run(source, Options::default(), &mut told).unwrap().errors, 1);
    assert_eq!(told, ["sat", "(error \"in: broken\")"]);
}

struct Client(Sender<String>);

impl Host for Client {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.0.send(text.into()).map_err(io::Error::other)
    }
}

#[test]
fn each_reply_comes_as_soon_as_its_command_is_closed() {
    let ((input, mut pipe), (sender, receiver)) = (io::pipe().unwrap(), mpsc::channel());
    let solver = thread::spawn(move || {
        let mut source = Source::new("in", input).unwrap();
        assert!(script::is_script(&mut source).unwrap());
        script::run(source, Options::default(), &mut Client(sender)).unwrap()
    });
    for (command, reply) in [
        ("(set-option :print-success true)", "success"),
        ("(echo \"a\")", "\"a\""),
        (")", "(error \"in:1:43: expected a command, found `)`\")"),
        ("(check-sat)", "sat"),
        ("(exit)", "success"),
    ] {
        command.bytes().for_each(|byte| pipe.write_all(&[byte]).unwrap());
        assert_eq!(receiver.recv_timeout(Duration::from_secs(60)).unwrap(), reply);
    }
    assert_eq!(solver.join().unwrap().errors, 1);
}
