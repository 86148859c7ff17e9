//! The program, as a script sees it: standard output, standard error and the exit status.

mod channels;
mod clients;
mod evidence;
mod flatzinc;
#[cfg(unix)]
mod overwriting;
mod schedule;
mod scheduling;
mod threads;
mod view;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use crate::common::pigeonhole;
use crate::common::program::{assert_error, folder, gsolve, quiet, run, texts};

const SATISFIABLE: &str = "p cnf 4 2\n1 0\n-1 -2 0\n";

#[test]
fn a_model_has_every_declared_variable_and_exits_10() {
    for arguments in ["", "-", "--algorithm dpll", "--seed 3"] {
        let (status, output, errors) = run(&folder(), arguments, SATISFIABLE);
        assert_eq!((status, errors.as_str()), (10, ""));
        assert!(output.starts_with("s SATISFIABLE\nv 1 -2 "), "{output}");
        assert!(output.replace('-', "").ends_with("v 1 2 3 4 0\n"), "{output}");
    }
}

#[test]
fn a_long_model_is_folded_into_lines() {
    let (_, output, _) = run(&folder(), "", "p cnf 1000 0\n");
    let lines: Vec<&str> = output.lines().skip(1).collect();
    assert!(lines.iter().all(|line| line.starts_with("v ") && line.len() <= 78));
    assert_eq!(lines.iter().flat_map(|line| line.split(' ').skip(1)).count(), 1001);
}

#[test]
fn the_bundled_examples_have_their_known_answers() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/examples");
    for (name, status) in [("petersen.cnf", 10), ("pigeons.cnf", 20)] {
        let output = gsolve(&folder(), "").arg(examples.join(name)).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
    }
    let (_, replies, _) =
        texts(gsolve(&folder(), "").arg(examples.join("swap.smt2")).output().unwrap());
    assert!(replies.starts_with("sat\n") && replies.ends_with("\nunsat\n"), "{replies}");
}

#[test]
fn stats_are_comment_lines() {
    let (status, output, _) = run(&folder(), "--stats easy.cnf", "");
    let (stats, answer) = output.trim_end().rsplit_once('\n').unwrap();
    assert_eq!((status, answer), (20, "s UNSATISFIABLE"));
    assert!(stats.lines().all(|line| line.starts_with("c ")));
    let count = |name: &str| -> u64 {
        stats.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim().parse().unwrap()
    };
    assert_eq!((count("c variables"), count("c clauses")), (20, 45));
    assert!(count("c conflicts") > 1);
}

#[test]
fn bad_input_exits_1_and_names_its_place() {
    let folder = folder();
    assert_error(run(&folder, "", "p cnf 2 1\n1 x 0\n"), "<stdin>:2:3: ");
    assert_error(run(&folder, "missing.cnf", ""), "missing.cnf: ");
    assert_error(run(&folder, ".", ""), ".: ");
    assert_error(run(&folder, "--time-limit -1", ""), "not negative");
    assert_error(run(&folder, "--algorithm magic", ""), "magic");
    assert_error(run(&folder, "--proof-format lrat", ""), "--proof");
}

#[test]
fn too_few_clauses_need_relaxed_and_too_many_get_a_warning() {
    let folder = folder();
    assert_error(run(&folder, "", "p cnf 1 2\n1 0\n"), "--relaxed");
    assert_eq!(run(&folder, "--relaxed", "p cnf 1 2\n1 0\n").0, 10);
    let (status, _, errors) = run(&folder, "", "p cnf 1 1\n1 0\n-1 0\n");
    assert!(status == 20 && errors.starts_with("gsolve: warning: <stdin>:"), "{errors}");
}

#[test]
fn the_time_limit_holds_in_search_and_while_waiting_for_input() {
    let (folder, unknown) = (folder(), quiet(0, "c reason: time limit\ns UNKNOWN\n"));
    assert_eq!(run(&folder, "--time-limit 0.1 hard.cnf", ""), unknown);
    assert_eq!(run(&folder, "--time-limit 0.1 --algorithm dpll hard.cnf", ""), unknown);
    let mut waiting = gsolve(&folder, "--time-limit 0.1").spawn().unwrap();
    let _held_open = waiting.stdin.take();
    assert_eq!(texts(waiting.wait_with_output().unwrap()), unknown);
}

#[test]
fn the_memory_limit_holds_in_loading_and_in_search() {
    let (folder, unknown) = (folder(), quiet(0, "c reason: memory limit\ns UNKNOWN\n"));
    assert_eq!(run(&folder, "--memory-limit 20", "p cnf 90000000 1\n90000000 1 0\n"), unknown);
    assert_eq!(run(&folder, "--memory-limit 2 hard.cnf", ""), unknown);
    assert_eq!(run(&folder, "--memory-limit 20 easy.cnf", ""), quiet(20, "s UNSATISFIABLE\n"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_unknown() {
    for signal in ["INT", "TERM"] {
        let folder = folder();
        let mut child = gsolve(&folder, "").spawn().unwrap();
        // The warning about the extra clause shows that the handlers are in place.
        writeln!(child.stdin.take().unwrap(), "{}1 2 0", pigeonhole(20)).unwrap();
        BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
        crate::common::program::send_signal(signal, child.id().into());
        let ended = texts(child.wait_with_output().unwrap());
        assert_eq!(ended, quiet(0, "c reason: interrupted\ns UNKNOWN\n"));
    }
}

#[test]
fn check_accepts_each_proof_written_and_rejects_it_cut_short() {
    let folder = folder();
    for (algorithm, format) in itertools::iproduct!(["cdcl", "dpll"], ["drat", "lrat"]) {
        let solve = format!("easy.cnf --algorithm {algorithm} --proof p --proof-format {format}");
        assert_eq!(run(&folder, &solve, ""), quiet(20, "s UNSATISFIABLE\n"));
        assert_eq!(run(&folder, "check easy.cnf p", ""), quiet(0, "s VERIFIED\n"));
        assert_eq!(run(&folder, "check - p --relaxed", "1 2 0").0, 1);

        let proof = fs::read_to_string(folder.path().join("p")).unwrap();
        let (cut, _) = proof.trim_end().rsplit_once('\n').unwrap();
        let (status, output, errors) = run(&folder, "check easy.cnf -", cut);
        assert_eq!((status, output.as_str()), (1, "s NOT VERIFIED\n"));
        assert!(errors.contains("empty clause"), "{errors}");
    }
}

#[test]
fn a_proof_overwrites_neither_the_problem_nor_an_earlier_proof_in_vain() {
    let folder = folder();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let before = read("easy.cnf");
    assert_error(run(&folder, "easy.cnf --proof ./easy.cnf", ""), "overwrite the problem");
    assert_error(run(&folder, "--proof easy.cnf", "p cnf x"), "<stdin>:1:");
    assert_eq!(read("easy.cnf"), before);
    assert_error(run(&folder, "easy.cnf --proof no/such/folder", ""), "cannot write the proof");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_no_answer() {
    let folder = folder();
    for problem in ["easy.cnf", "hard.cnf"] {
        let outcome = run(&folder, &format!("{problem} --proof /dev/full"), "");
        assert_error(outcome, "the proof is incomplete");
    }
    let full = fs::File::create("/dev/full").unwrap();
    let output = gsolve(&folder, "easy.cnf").stdout(full).output().unwrap();
    assert_error(texts(output), "cannot write to standard output");
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = folder();
    let mut child = gsolve(&folder, "").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"p cnf 100000 0\n").unwrap();
    assert_eq!(texts(child.wait_with_output().unwrap()), quiet(10, ""));
}

const SCRIPT: &str = "(declare-const x Int) (assert (< 1 (* 2 x) 4)) (check-sat) (get-value (x))";

#[test]
fn smt_lib_is_told_by_its_content_and_exits_1_only_after_an_error() {
    let folder = folder();
    for options in
        ["", "--combination ack --relevancy on --blasting eager", "--time-limit 60 --seed 1"]
    {
        assert_eq!(run(&folder, options, SCRIPT), quiet(0, "sat\n((x 1))\n"));
    }
    let (status, output, errors) = run(&folder, "", &format!("; (\n(assert y) {SCRIPT}"));
    let warning = "gsolve: warning: `sat` leaves out 1 assertion that was refused with an error\n";
    assert_eq!((status, errors.as_str()), (1, warning));
    assert!(output.starts_with("(error \"") && output.ends_with("sat\n((x 1))\n"), "{output}");
    assert!(run(&folder, "--stats", SCRIPT).1.contains("\n; interface-equalities"));
    assert_error(run(&folder, "--algorithm dpll", SCRIPT), "--algorithm is for DIMACS");
}

#[test]
fn a_client_gets_each_reply_before_it_sends_the_next_command() {
    let folder = folder();
    let mut child = gsolve(&folder, "").spawn().unwrap();
    let mut commands = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    for (command, reply) in [("(check-sat)", "sat"), ("(assert false)(check-sat)", "unsat")] {
        commands.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), reply);
    }
    drop(commands);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_limit_on_smt_lib_gives_unknown() {
    let names = (0..30).map(|i| format!("p{i}")).collect::<Vec<_>>();
    let declare = |name: &String| format!("(declare-const {name} Int)(assert (< 0 {name} 30))");
    let mut pigeons: String = names.iter().map(declare).collect();
    pigeons += &format!("(assert (distinct {}))(check-sat)", names.join(" "));
    for limit in ["--time-limit 0.3", "--memory-limit 2"] {
        // Symmetry breaking would refute it at once.
        let (status, output, _) = run(&folder(), &format!("--passes none {limit}"), &pigeons);
        assert!(status == 0 && output.starts_with("unknown\n"), "{output}");
        assert_eq!(output.matches("unknown").count(), 1);
    }
}

#[test]
fn a_limit_between_checks_adds_no_answer() {
    let folder = folder();
    let mut child = gsolve(&folder, "--time-limit 0.5").spawn().unwrap();
    let mut held_open = child.stdin.take().unwrap();
    held_open.write_all(b"(check-sat)").unwrap();
    let (status, output, _) = texts(child.wait_with_output().unwrap());
    let answers = output.lines().filter(|line| !line.starts_with(';'));
    assert_eq!((status, answers.count()), (0, 1), "{output}");
}
