//! Running `gsolve` as a script would.

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{pigeonhole, sample, three_sat};

/// A random formula far too large to refute, with no structure to find.
pub(crate) fn hopeless() -> String {
    sample(three_sat(800, 4.6)).to_string()
}

/// A folder in which to run the program, with an easy and a hopeless unsatisfiable file.
pub(crate) fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("easy.cnf"), pigeonhole(4).to_string()).unwrap();
    fs::write(folder.path().join("hard.cnf"), hopeless()).unwrap();
    folder
}

pub(crate) fn gsolve(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gsolve"));
    command.current_dir(folder.path()).args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub(crate) fn texts(output: Output) -> (i32, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().expect("killed"), text(output.stdout), text(output.stderr))
}

/// The exit status, standard output and standard error of a run with `input`.
pub(crate) fn run(folder: &TempDir, arguments: &str, input: &str) -> (i32, String, String) {
    let mut child = gsolve(folder, arguments).spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    texts(child.wait_with_output().unwrap())
}

pub(crate) fn quiet(status: i32, output: &str) -> (i32, String, String) {
    (status, output.into(), String::new())
}

#[track_caller]
pub(crate) fn assert_error((status, output, errors): (i32, String, String), cause: &str) {
    assert_eq!((status, output.as_str()), (1, ""), "{errors}");
    assert!(errors.contains(cause) && !errors.contains("panicked"), "{errors}");
}

/// The standard output of a run that must exit 0 and leave standard error empty.
#[track_caller]
pub(crate) fn printed(folder: &TempDir, arguments: &str, input: &str) -> String {
    let (status, output, errors) = run(folder, arguments, input);
    assert_eq!((status, errors.as_str()), (0, ""));
    output
}

/// As [`printed`], with `--json`.
#[track_caller]
pub(crate) fn json(folder: &TempDir, arguments: &str, input: &str) -> Value {
    serde_json::from_str(&printed(folder, &format!("{arguments} --json"), input)).unwrap()
}

/// The field `name` of each object in `list`.
pub(crate) fn each<'a>(list: &'a Value, name: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[name]).collect()
}

pub(crate) fn contents(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// Signals the process `id`, or the group `-id`.
pub(crate) fn send_signal(signal: &str, id: i64) {
    let kill = format!("kill -s {signal} -- {id}");
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}
