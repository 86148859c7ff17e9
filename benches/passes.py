#!/usr/bin/env python3
"""Measure each pass of the SMT preprocessor, by family of problems.

    benches/passes.py GSOLVE [--bench FOLDER] [--limit SECONDS] [--only REGEX] [--jobs N]

FOLDER has `suites/smt-speed.tsv` and `suites/smt-quick.tsv`, with the columns `file`, `group` (the
logic) and `expected` (the answers, with commas between), and the files as `data/FILE[.xz]`.

The table is Markdown. A cell has the number solved and the PAR-2 time: the sum of CPU seconds, in
which a file that is not solved counts as twice the limit. Where `gsolve preprocess` prints the same
with a pass as with none, the run with no pass stands for both, so the cost of looking in vain shows
only under `default`, which is always run. The exit status is 1 after a wrong answer or a crash.
"""

import argparse
import csv
import hashlib
import os
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SUITES = ["smt-speed", "smt-quick"]
PASSES = ["symmetry", "rewriting", "unates", "elimination", "reads", "conditionals", "unconstrained",
          "encoding"]
COLUMNS = ["none", *PASSES, "default"]


@dataclass(frozen=True)
class Problem:
    path: Path
    family: str
    expected: list[str]


@dataclass(frozen=True)
class Run:
    is_solved: bool
    par2: float
    fault: str | None


def problems(bench: Path, only: re.Pattern) -> list[Problem]:
    """The quantifier-free files with no bit-vectors whose names match."""
    found = {}
    for suite in SUITES:
        with (bench / "suites" / f"{suite}.tsv").open(newline="") as lines:
            for row in csv.DictReader(lines, delimiter="\t"):
                name, logic = row["file"], row["group"]
                if logic.startswith("QF_") and "BV" not in logic and only.search(name):
                    plain = bench / "data" / name
                    path = plain if plain.exists() else plain.with_name(f"{plain.name}.xz")
                    family = "/".join(Path(name).parent.parts[1:3])
                    found[name] = Problem(path, family, row["expected"].split(","))
    return list(found.values())


def call(command: list) -> tuple[bytes, int, float]:
    """The output, exit status and CPU seconds of `command`."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=subprocess.STDOUT) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    return output, child.returncode, usage.ru_utime + usage.ru_stime


def solve(options: argparse.Namespace, problem: Problem, passes: str) -> Run:
    limit = ["--time-limit", str(options.limit)]
    output, status, seconds = call([options.gsolve, "--passes", passes, *limit, problem.path])
    answers = re.findall(r"^(sat|unsat|unknown)$", output.decode(errors="replace"), re.MULTILINE)
    fault = None
    if any({*pair} == {"sat", "unsat"} for pair in zip(answers, problem.expected)):
        fault = f"{problem.path}: a wrong answer with --passes {passes}"
    elif status not in (0, 1):
        fault = f"{problem.path}: exit status {status} with --passes {passes}"
    is_solved = answers == problem.expected and fault is None
    return Run(is_solved, seconds if is_solved else 2 * options.limit, fault)


def fingerprint(options: argparse.Namespace, problem: Problem, passes: str) -> bytes | None:
    """A hash of what `passes` leave, if that can be had within the limit."""
    limit = ["--time-limit", str(options.limit)]
    command = [options.gsolve, "preprocess", "--passes", passes, *limit, problem.path]
    output, status, _ = call(command)
    return hashlib.sha256(output).digest() if status == 0 else None


def measure(options: argparse.Namespace, problem: Problem) -> dict[str, Run]:
    runs = {passes: solve(options, problem, passes) for passes in ("none", "default")}
    # `preprocess` takes each check afresh, so it says little about a script with several.
    plain = fingerprint(options, problem, "none") if len(problem.expected) == 1 else None
    for name in PASSES:
        if plain is None or fingerprint(options, problem, name) != plain:
            runs[name] = solve(options, problem, name)
    return runs


def row(name: str, files: list[dict[str, Run]]) -> list[str]:
    def cell(column: str) -> str:
        if not any(column in runs for runs in files):
            return "="
        taken = [runs.get(column, runs["none"]) for runs in files]
        return f"{sum(run.is_solved for run in taken)}, {sum(run.par2 for run in taken):.2f}"

    return [name, str(len(files)), *map(cell, COLUMNS)]


def main() -> int:
    formatter = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=formatter)
    parser.add_argument("gsolve", metavar="GSOLVE")
    parser.add_argument("--bench", type=Path, default="../shared/bench", metavar="FOLDER")
    parser.add_argument("--limit", type=float, default=5, help="seconds for a run (5)")
    parser.add_argument("--only", type=re.compile, default="", help="a regex of files")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time (2)")
    options = parser.parse_args()
    try:
        chosen = problems(options.bench, options.only)
        if not chosen:
            parser.error("no file matches")
        with ThreadPoolExecutor(options.jobs) as pool:
            results = list(pool.map(lambda problem: measure(options, problem), chosen))
    except (OSError, ValueError) as error:
        parser.error(str(error))

    families = defaultdict(list)
    for problem, runs in zip(chosen, results):
        families[problem.family].append(runs)
    rows = [["family", "files", *COLUMNS], ["---"] + ["---:"] * (1 + len(COLUMNS))]
    rows += [row(*family) for family in sorted(families.items())] + [row("all", results)]
    print(f"Solved, and PAR-2 seconds at a limit of {options.limit:g} s, with each pass alone.")
    print("`=`: the pass changed no file.\n")
    for cells in rows:
        print(f"| {' | '.join(cells)} |")
    faults = [run.fault for runs in results for run in runs.values() if run.fault]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
