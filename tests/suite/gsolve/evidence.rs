//! What `--evidence` writes, as `gsolve view --json` reads it back.

use std::collections::HashSet;

use global_search::sat::Algorithm;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::pigeonhole;
use crate::common::program::{
    assert_error, contents, each, folder, gsolve, json, printed, quiet, run,
};

fn section<'a>(check: &'a Value, name: &str) -> &'a Value {
    let mut sections = check["sections"].as_array().unwrap().iter();
    &sections.find(|section| section["name"] == name).expect(name)["entries"]
}

fn checks(folder: &TempDir) -> Value {
    json(folder, "view out", "")["checks"].take()
}

fn numbers(list: &Value) -> Vec<i64> {
    let number = |it: &Value| it.as_i64().unwrap_or_else(|| it.as_str().unwrap().parse().unwrap());
    list.as_array().unwrap().iter().map(number).collect()
}

/// The last step is the empty clause, and every other is a premise.
fn assert_is_trimmed(steps: &Value) {
    let used: HashSet<i64> = each(steps, "premises").into_iter().flat_map(numbers).collect();
    assert_eq!(used, (1..steps.as_array().unwrap().len() as i64).collect());
    assert_eq!(steps[used.len()]["clause"], json!([]));
}

/// With the clause of `step` denied, each premise is a unit in turn, and the last is false.
fn assert_propagates(step: &Value, steps: &Value) {
    let mut denied: HashSet<i64> = numbers(&step["clause"]).into_iter().collect();
    let premises = numbers(&step["premises"]);
    for (&premise, count) in premises.iter().zip(1..) {
        let mut open = numbers(&steps[premise as usize - 1]["clause"]);
        open.retain(|literal| !denied.contains(literal));
        assert_eq!(open.len(), usize::from(count < premises.len()), "{step}");
        denied.extend(open.iter().map(|literal| -literal));
    }
    assert!(!premises.is_empty());
}

#[test]
fn every_algorithm_gives_a_refutation_that_holds_and_its_proof_too() {
    let (folder, cnf) = (folder(), pigeonhole(4));
    for (algorithm, format) in Algorithm::ALL.iter().flat_map(|it| [(it, "drat"), (it, "lrat")]) {
        let options = format!("--algorithm {algorithm} --proof proof --proof-format {format}");
        assert_eq!(run(&folder, &format!("easy.cnf --evidence out {options}"), "").0, 20);
        let checked = run(&folder, &format!("check easy.cnf proof --proof-format {format}"), "");
        assert_eq!(checked, quiet(0, "s VERIFIED\n"), "{options}");

        let checks = checks(&folder);
        let steps = section(&checks[0], "refutation");
        assert_is_trimmed(steps);
        for step in steps.as_array().unwrap() {
            let Some(number) = step["attributes"]["assertion"].as_str() else {
                assert_propagates(step, steps);
                continue;
            };
            let clause = cnf.clause(number.parse::<usize>().unwrap() - 1).iter();
            assert!(clause.map(|it| i64::from(it.to_dimacs())).eq(numbers(&step["clause"])));
        }
    }
}

#[test]
fn a_refutation_leaves_out_the_clauses_that_play_no_part() {
    let folder = folder();
    for algorithm in Algorithm::ALL {
        let arguments = format!("--evidence out --algorithm {algorithm}");
        for (cnf, assumed) in [("p cnf 3 5 1 0 -1 2 0 -2 0 3 0 3 -3 0", 3), ("p cnf 1 2 1 0 0", 1)]
        {
            assert_eq!(run(&folder, &arguments, &format!("{}\n{}\n", &cnf[..9], &cnf[9..])).0, 20);
            assert_eq!(contents(&folder, "out").matches("assume").count(), assumed, "{algorithm}");
        }
    }
}

#[test]
fn a_dimacs_model_has_every_variable() {
    let folder = folder();
    assert_eq!(run(&folder, "--evidence out", "p cnf 2 2\n1 0\n-1 -2 0\n").0, 10);
    let check = &checks(&folder)[0];
    assert_eq!(each(section(check, "assertions"), "term"), ["(1)", "(-1 -2)"]);
    assert_eq!(each(section(check, "model"), "value"), ["true", "false"]);
}

#[test]
fn each_check_of_a_script_has_its_evidence() {
    let script = "(declare-const x Int) (declare-fun f (Int) Int) (assert (= (f x) 7))
        (check-sat) (push) (assert (< (f x) 0)) (check-sat) (pop)
        (check-sat-assuming ((> (f x) 9))) (reset) (check-sat)";
    let folder = folder();
    assert_eq!(printed(&folder, "--evidence out", script), "sat\nunsat\nunsat\nsat\n");
    let checks = checks(&folder);
    assert_eq!(each(&checks, "answer"), ["sat", "unsat", "unsat", "sat"]);
    assert_eq!(each(section(&checks[0], "model"), "name"), ["x", "f"]);
    assert!(section(&checks[0], "model")[1]["value"].as_str().unwrap().contains('7'));
    assert_eq!(each(section(&checks[1], "assertions"), "term").len(), 2);
    assert_eq!(each(section(&checks[2], "assumptions"), "term").len(), 1);
    assert_is_trimmed(section(&checks[1], "refutation"));
    assert_is_trimmed(section(&checks[2], "refutation"));
    assert_eq!(checks[3]["sections"], json!([]));
}

#[test]
fn instances_and_skolem_steps_are_in_the_refutation() {
    let script = "(declare-sort U 0) (declare-fun R (U U) Bool)
        (assert (exists ((u U)) (forall ((v U)) (R u v))))
        (assert (not (forall ((v U)) (exists ((u U)) (R u v))))) (check-sat)";
    let folder = folder();
    assert_eq!(printed(&folder, "--evidence out", script), "unsat\n");
    let tree = printed(&folder, "view out", "");
    for part in ["forall_inst", "sko_forall", "= (choice ("] {
        assert_eq!(tree.matches(part).count(), 2, "{tree}");
    }
}

#[test]
fn a_shared_term_is_written_once() {
    let lets: String = (0..60).map(|_| "(let ((a (f a a))) ").collect();
    let script = format!(
        "(declare-sort U 0) (declare-const a U) (declare-fun f (U U) U) (declare-fun p (U) Bool)
        (assert {lets}(p a){}) (check-sat)",
        ")".repeat(60)
    );
    let folder = folder();
    assert_eq!(printed(&folder, "--evidence out", &script), "sat\n");
    assert_eq!(each(section(&checks(&folder)[0], "names"), "name").len(), 59);
    assert!(contents(&folder, "out").len() < 20_000);
    assert!(printed(&folder, "view out", "").len() < 20_000);
}

#[test]
fn any_symbol_comes_back_and_stays_text() {
    let symbols =
        ["|a\nend\n|", "|\" ) (|", "|</script><b>&amp;|", "|\x1b[2J\u{202e}\u{feff}\t|", r"|\n|"];
    let declare = |symbol| format!("(declare-const {symbol} Bool) (assert {symbol})");
    let folder = folder();
    printed(&folder, "--evidence out", &(symbols.map(declare).concat() + "(check-sat)"));
    let check = &checks(&folder)[0];
    assert_eq!(each(section(check, "model"), "name"), symbols);
    assert_eq!(each(section(check, "assertions"), "term"), symbols);
    assert!(!printed(&folder, "view out", "").contains(['\x1b', '\u{202e}', '\t']));
    printed(&folder, "view out --html page", "");
    assert!(!contents(&folder, "page").contains("<b>"));
}

#[test]
fn an_unknown_has_its_reason() {
    let folder = folder();
    // The input stays open, so the worker is waiting for it when the limit comes.
    let mut child = gsolve(&folder, "--evidence out --time-limit 0").spawn().unwrap();
    let _input = child.stdin.take();
    assert!(child.wait().unwrap().success());
    let (status, tree, warning) = run(&folder, "view out", "");
    assert!(status == 0 && tree.contains("check 1 unknown: time limit"), "{tree}");
    assert!(warning.contains("cut short: the run was stopped (time limit)"), "{warning}");

    let script = "(declare-const x Int) (assert (= (^ x x) 2)) (check-sat)";
    assert!(run(&folder, "--evidence out", script).1.ends_with("unknown\n"));
    assert_eq!(checks(&folder)[0]["reason"], "incomplete");
}

#[test]
fn evidence_replaces_neither_problem_nor_proof_and_must_be_written() {
    let folder = folder();
    let problem = contents(&folder, "easy.cnf");
    for (arguments, cause) in [
        ("./easy.cnf", "would overwrite the problem"),
        ("./new --proof new", "would overwrite the proof"),
        ("hard.cnf --proof ./hard.cnf", "would overwrite the proof"),
        ("-", "give --evidence a file"),
        ("no/folder", "cannot write the evidence"),
    ] {
        assert_error(run(&folder, &format!("easy.cnf --evidence {arguments}"), ""), cause);
    }
    assert!(contents(&folder, "easy.cnf") == problem && !folder.path().join("new").exists());
    assert!(contents(&folder, "hard.cnf").starts_with("p cnf"));
    if cfg!(target_os = "linux") {
        assert_error(
            run(&folder, "--evidence /dev/full", "(check-sat)"),
            "cannot write the evidence",
        );
    }
}

#[test]
fn a_pass_tells_what_it_did_and_why() {
    let script = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
        (declare-const x U) (declare-fun p (U) Bool) (assert (distinct a b c))
        (assert (or (= x a) (= x b) (= x c))) (assert (p x)) (check-sat)";
    let folder = folder();
    assert_eq!(printed(&folder, "--evidence out --passes symmetry", script), "sat\n");
    let checks = checks(&folder);
    let step = &section(&checks[0], "passes")[0];
    assert_eq!([&step["pass"], &step["change"]], ["symmetry", "added"]);
    assert!(step["reason"] != "" && step["because"] != json!([]), "{step}");
}

#[test]
fn with_a_proof_the_refutation_starts_at_the_assertions_as_written() {
    let script = "(declare-const a (Array Int Int)) (declare-const i Int)
        (assert (distinct a (store a i (select a i)))) (check-sat)";
    let folder = folder();
    assert_eq!(printed(&folder, "--evidence out --proof proof", script), "unsat\n");
    assert!(contents(&folder, "proof").contains("(cl)"));
    let check = &checks(&folder)[0];
    let assumed = &section(check, "refutation")[0]["clause"][0];
    assert_eq!(assumed, &section(check, "assertions")[0]["term"]);
    assert!(section(check, "names").to_string().contains("(choice "), "{check}");
    assert_error(run(&folder, "--evidence proof --proof proof", script), "overwrite the proof");
}
