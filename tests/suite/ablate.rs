//! `gsolve ablate`, as a script sees it. No test depends on how long a run takes.

use std::fs;

use crate::common::pigeonhole;
use crate::common::program::{assert_error, contents, each, folder, hopeless, json, printed, run};
use global_search::sat::{Algorithm, Run};
use global_search::scheme::{LearningOptions, Limits};
use global_search::smt::{Pass, Passes};
use serde_json::Value;

const RUNGS: [&str; 5] = ["sat1", "sat4", "sat6", "sat10", "cdb"];

/// One with all on, and one for each technique.
const ROWS: usize = 26;

#[test]
fn every_rung_runs_on_sixteen_prefixes_with_only_the_variables_that_they_use() {
    let units: String = (1..=32).map(|variable| format!("{variable} 0\n")).collect();
    let report = json(&folder(), "ablate - --seeds 1", &format!("p cnf 1000 32\n{units}"));
    let sizes: Vec<u64> = (2..=32).step_by(2).collect();
    assert_eq!(report["version"], 1);
    assert_eq!(each(&report["prefixes"], "clauses"), sizes);
    assert_eq!(each(&report["prefixes"], "variables"), sizes);
    for runs in each(&report["prefixes"], "runs") {
        assert_eq!(each(runs, "algorithm"), RUNGS);
        assert_eq!(each(runs, "answer"), ["sat"; 5]);
    }
    assert_eq!(each(&report["speedups"], "algorithm"), RUNGS[1..]);
    assert_eq!(each(&report["speedups"], "over"), RUNGS[..4]);
    let seconds = |rung: usize| report["prefixes"][15]["runs"][rung]["seconds"].as_f64().unwrap();
    let ratio = report["speedups"][0]["ratio"].as_f64().unwrap();
    assert!((ratio * seconds(1) / seconds(0) - 1.).abs() < 1e-9);
}

#[test]
fn each_table_has_the_files_of_its_kind_and_a_run_for_each_seed() {
    let folder = folder();
    fs::write(folder.path().join("script"), "(check-sat)").unwrap();
    fs::write(folder.path().join("easy.cnf"), pigeonhole(2).to_string()).unwrap();
    let report = json(&folder, "ablate - script easy.cnf --seeds 2 --seed 7", "p cnf 0 0\n");
    let tables = &report["tables"];
    assert_eq!(each(tables, "name"), ["ladder", "cdcl", "smt"]);
    assert_eq!(tables[1]["inputs"], serde_json::json!(["<stdin>", "easy.cnf"]));
    assert_eq!((&tables[2]["inputs"][0], &tables[2]["seeds"][1]), (&"script".into(), &8.into()));
    assert_eq!(
        tables[0]["variants"][4]["runs"][0][0]["seconds"],
        report["prefixes"][0]["runs"][4]["seconds"]
    );
    for (round, seed) in [7, 8].into_iter().enumerate() {
        let mut run = Run::new(Algorithm::Cdcl);
        run.learning.seed = seed;
        let (_, stats) = run.solve(pigeonhole(2), &Limits::none(), &mut ());
        assert_eq!(tables[1]["variants"][0]["runs"][1][round]["work"], stats.work);
    }
    for table in tables.as_array().unwrap() {
        for time in &each(&table["variants"], "time")[1..] {
            let [low, high] = [0, 1].map(|end| time["interval"][end].as_f64().unwrap());
            assert!((low..=high).contains(&time["ratio"].as_f64().unwrap()), "{time}");
            assert_eq!(time["noise"], (low..=high).contains(&1.0));
        }
    }
}

#[test]
fn a_bad_file_among_many_stops_the_measuring_before_it_starts() {
    let (folder, endless) = (folder(), "ablate hard.cnf --time-limit 1e9");
    assert_error(run(&folder, &format!("{endless} missing.cnf"), ""), "missing.cnf");
    assert_error(run(&folder, &format!("{endless} - -"), ""), "only once");
    assert_error(run(&folder, &format!("{endless} --seeds 0"), ""), "--seeds");
}

#[test]
fn a_file_with_few_clauses_or_none_has_as_many_prefixes_as_there_are() {
    let folder = folder();
    for (input, clauses, answer) in
        [("p cnf 3 0\n", vec![0], "sat"), ("p cnf 2 3\n1 2 0\n-1 0\n0\n", vec![1, 2, 3], "unsat")]
    {
        let report = json(&folder, "ablate - --seeds 1 --html page --svg plot", input);
        assert_eq!(each(&report["prefixes"], "clauses"), clauses);
        assert_eq!(each(&report["cdcl"], "answer"), [answer; ROWS]);
        assert!(contents(&folder, "page").contains(&contents(&folder, "plot")));
    }
}

#[test]
fn each_row_of_cdcl_has_just_its_feature_off() {
    let (folder, problem) = (folder(), pigeonhole(4));
    let report = json(&folder, "ablate easy.cnf --seeds 1 --time-limit 600", "");
    type Switch = (&'static str, fn(&mut LearningOptions));
    let switches: [Switch; 7] = [
        ("activity", |options| options.activity = false),
        ("phase-saving", |options| options.phase_saving = false),
        ("minimisation", |options| options.minimisation = false),
        ("restarts", |options| options.restarts = false),
        ("deletion", |options| options.deletion = false),
        ("modes", |options| options.modes = false),
        ("shrinking", |options| options.shrinking = false),
    ];
    for (name, switch_off) in switches {
        let mut run = Run::new(Algorithm::Cdcl);
        switch_off(&mut run.learning);
        let (_, stats) = run.solve(problem.clone(), &Limits::none(), &mut ());
        let row = report["cdcl"].as_array().unwrap().iter().find(|row| row["off"] == name).unwrap();
        assert_eq!(row["counts"]["propagations"], stats.propagations, "{name}");
    }
    assert_eq!(report["cdcl"][0]["ratio"], 1.0);
}

#[test]
fn a_run_at_the_limit_is_never_shown_as_measured() {
    let (folder, arguments) = (folder(), "ablate easy.cnf --seeds 1 --time-limit 0 --svg plot");
    let report = json(&folder, arguments, "");
    for runs in each(&report["prefixes"], "runs") {
        assert_eq!(each(runs, "answer"), ["time-limit"; 5]);
    }
    assert_eq!(each(&report["speedups"], "ratio"), [&Value::Null; 4]);
    assert_eq!(each(&report["cdcl"], "ratio"), [&Value::Null; ROWS]);
    let tables = printed(&folder, arguments, "");
    assert!(tables.matches("> 0.00 ns").count() == 16 * 5 + 5 + ROWS && !tables.contains('×'));
    let plot = contents(&folder, "plot");
    assert!(plot.contains("hollow: at a limit"));
    assert_eq!(plot.matches("<polygon").count(), RUNGS.len(), "only the legend's marks are filled");
}

#[cfg(unix)]
#[test]
fn the_plot_is_on_white_and_keeps_a_file_name_as_text() {
    let folder = folder();
    fs::write(folder.path().join("<i>&\x01"), "p cnf 1 1\n1 0\n").unwrap();
    let tables = printed(&folder, "ablate <i>&\x01 --seeds 1 --svg plot --heuristic dlis", "");
    assert!(tables.contains("<i>&\\u{1}") && tables.contains("Heuristic dlis"), "{tables}");
    let plot = contents(&folder, "plot");
    assert!(plot.starts_with("<svg") && plot.lines().nth(1).unwrap().contains("fill=\"#FFFFFF\""));
    assert!(plot.contains("&lt;i&gt;&amp;\\u{1}") && !plot.contains('\x01'), "{plot}");
}

#[test]
fn an_output_is_neither_the_problem_nor_the_other_output() {
    let (folder, endless) = (folder(), "ablate hard.cnf --time-limit 1e9");
    assert_error(run(&folder, &format!("{endless} --svg hard.cnf"), ""), "overwrite a problem");
    assert_error(run(&folder, &format!("{endless} --svg o --html ./o"), ""), "the same file");
    assert_error(run(&folder, &format!("{endless} --svg ."), ""), "cannot write the report");
    assert_eq!(contents(&folder, "hard.cnf"), hopeless());
}

#[test]
fn bad_input_costs_no_earlier_report_and_leaves_no_empty_one() {
    let folder = folder();
    fs::write(folder.path().join("page"), "earlier").unwrap();
    assert_error(
        run(&folder, "ablate - --seeds 1 --html page --svg plot", "p cnf x"),
        "<stdin>:1:",
    );
    assert_eq!(contents(&folder, "page"), "earlier");
    assert!(!folder.path().join("plot").exists());
}

/// Six pigeons in five holes, as constants of a declared sort.
fn pigeon_script() -> String {
    let names = |letter, count| (0..count).map(move |i| format!("{letter}{i}"));
    let mut script = "(declare-sort U 0)".to_string();
    script.extend(names('p', 6).chain(names('h', 5)).map(|it| format!("(declare-const {it} U)")));
    for pigeon in names('p', 6) {
        let cases: String = names('h', 5).map(|hole| format!("(= {pigeon} {hole})")).collect();
        script += &format!("(assert (or {cases}))");
    }
    script + "(assert (distinct p0 p1 p2 p3 p4 p5))(check-sat)"
}

#[test]
fn a_script_runs_with_each_pass_switched_the_other_way_and_labelled_so() {
    let report = json(&folder(), "ablate - --seeds 1 --time-limit 600", &pigeon_script());
    let runs = report["smt"].as_array().unwrap();
    let has =
        |run: &Value, pass: Pass| run["passes"].as_array().unwrap().contains(&pass.name().into());
    let [default, flipped @ .., all, none, relevancy, _, _, _, _] = &runs[..] else {
        panic!("{report}")
    };
    for (run, &switched) in itertools::zip_eq(flipped, Pass::ALL) {
        let word = if Passes::default().contains(switched) { "no" } else { "with" };
        assert_eq!(run["setup"], format!("{word} {}", switched.name()));
        for &pass in Pass::ALL {
            assert_eq!(has(default, pass), Passes::default().contains(pass));
            assert_eq!(has(run, pass) != has(default, pass), pass == switched);
            assert!(has(all, pass) && !has(none, pass));
        }
    }
    assert_ne!(relevancy["relevancy"], default["relevancy"]);
    assert_eq!((&report["version"], &default["ratio"]), (&1.into(), &1.0.into()));
    assert!(
        ["prefixes", "speedups", "cdcl"].iter().all(|list| report[list] == Value::Array(vec![]))
    );

    let conflicts = |run: &Value| run["counts"]["conflicts"].as_u64().unwrap();
    for run in runs {
        assert_eq!(run["answer"], "unsat");
        assert_eq!(conflicts(run) < 20, has(run, Pass::Symmetry), "{run}");
    }
}

#[test]
fn a_script_gets_a_table_a_page_and_a_plot() {
    let folder = folder();
    let table =
        printed(&folder, "ablate - --seeds 1 --html page --svg plot", "(assert false)(check-sat)");
    assert_eq!(table.matches("unsat").count(), Pass::ALL.len() + 8, "{table}");
    assert!(table.contains("time / default") && !table.contains("CDCL"), "{table}");
    let plot = contents(&folder, "plot");
    assert!(plot.contains("no passes") && contents(&folder, "page").contains(&plot));
    assert!(json(&folder, "ablate - --seeds 1", "p cnf 0 0\n").get("smt").is_none());
}

#[test]
fn a_bad_script_is_an_error_with_its_cause() {
    for (script, cause) in [("(assert nobody)(check-sat)", "nobody"), ("(assert true)", "no check")]
    {
        let (status, _, errors) = run(&folder(), "ablate - --seeds 1", script);
        assert!(status == 1 && errors.contains(cause) && !errors.contains("panicked"), "{errors}");
    }
}

#[test]
fn without_switches_a_technique_off() {
    let (folder, pigeons) = (folder(), pigeonhole(14).to_string());
    assert_eq!(run(&folder, "", &pigeons).0, 20);
    assert_eq!(run(&folder, "--without symmetry,addition --time-limit 0.5", &pigeons).0, 0);
    assert_error(run(&folder, "--without elimination", "(check-sat)"), "--without is for DIMACS");
}
