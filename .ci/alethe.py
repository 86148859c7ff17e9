#!/usr/bin/env python3
"""Proves each unsatisfiable file of a suite that has one check, and has the proof checked.

`gsolve check` must accept the proof, and reject it with a coefficient changed, a premise dropped, a
foreign assumption, or no empty clause. With --carcara, that checker's verdicts are counted too, and
must be `valid` for each proof that uses no extension. Prints a table by logic.
"""

import argparse
import collections
import concurrent.futures
import csv
import lzma
import pathlib
import re
import subprocess
import sys
import tempfile
import time

EXTENSIONS = r":rule (array_\w+|beta|div_range|mod_def|to_int_range|is_int_def|abs_def|mult_\w+|poly_positive|div_term|div_zero)\b"
CARCARA_FLAGS = ["--expand-let-bindings", "--apply-function-defs", "--allow-int-real-subtyping"]


def last(pattern, replacement, proof):
    """`proof` with the last match replaced, or None if there is none."""
    found = None
    for found in re.finditer(pattern, proof, re.MULTILINE):
        pass
    return found and proof[: found.start()] + found.expand(replacement) + proof[found.end() :]


def damaged(proof):
    yield "a changed coefficient", last(r"(:rule la_generic :args \()\S+ ", r"\g<1>977.0 ", proof)
    yield "a dropped premise", last(r"(:rule resolution :premises \()\S+ ", r"\1", proof)
    yield "a foreign assumption", "(assume foreign (not (not (= true false))))\n" + proof
    yield "no empty clause", last(r"^\(step \S+ \(cl\) .*\n", "", proof)


def run(command, limit):
    """The output, the exit status and the seconds taken."""
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return "out of time", None, limit
    return done.stdout + done.stderr, done.returncode, time.perf_counter() - start


def examine(arguments, row):
    """What to count for one file, and its faults."""
    counts, faults = collections.Counter(files=1), []
    with tempfile.TemporaryDirectory() as folder:
        problem, proof, other = (pathlib.Path(folder, name) for name in ["a.smt2", "a", "b"])
        path = arguments.bench / "data" / row["file"]
        problem.write_bytes(path.read_bytes() if path.exists() else lzma.open(f"{path}.xz").read())
        plain, _, solving = run([arguments.gsolve, problem], arguments.limit)
        if "unsat" not in plain.split():
            return counts, faults
        counts["solved"] += 1
        output, status, proving = run([arguments.gsolve, problem, "--proof", proof], 6 * arguments.limit)
        counts.update(solving=solving, proving=proving if status is not None else 2 * proving)
        if "unsat" not in output.split():
            return counts, [] if status is None and arguments.may_time_out else [f"no proof: {output}"]
        counts["proved"] += 1
        check = lambda path: run([arguments.gsolve, "check", problem, path], 600)
        output, status, _ = check(proof)
        counts["accepted"] += status == 0
        faults += [output] * (status != 0)
        if proof.stat().st_size < arguments.largest_damaged:
            for fault, text in damaged(proof.read_text()):
                if text is not None:
                    other.write_text(text)
                    output, status, _ = check(other)
                    counts["damaged"] += 1
                    faults += [f"with {fault}: {output}"] * (status != 1 or "NOT VERIFIED" not in output)
        if arguments.carcara:
            output, _, _ = run([arguments.carcara, "check", *CARCARA_FLAGS, proof, problem], 600)
            is_valid = "valid" in output.split()[:1]
            counts["valid"] += is_valid
            faults += [f"Carcara: {output}"] * (not is_valid and not re.search(EXTENSIONS, proof.read_text()))
    return counts, faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gsolve")
    parser.add_argument("bench", type=pathlib.Path)
    parser.add_argument("--suite", default="smt-quick")
    parser.add_argument("--only", default="^(?!.*BV)", help="a pattern for the logic or the file")
    parser.add_argument("--limit", type=float, default=5, help="seconds for solving with no proof")
    parser.add_argument("--may-time-out", action="store_true", help="a slow proof is no fault")
    parser.add_argument("--largest-damaged", type=int, default=300_000, help="in bytes")
    parser.add_argument("--carcara")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    with open(arguments.bench / "suites" / f"{arguments.suite}.tsv") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["expected"] == "unsat"]
    rows = [row for row in rows if re.search(arguments.only, row["group"] + " " + row["file"])]
    totals, failed = collections.defaultdict(collections.Counter), False
    with concurrent.futures.ThreadPoolExecutor(arguments.jobs) as pool:
        for row, (counts, faults) in zip(rows, pool.map(lambda row: examine(arguments, row), rows)):
            for fault in faults:
                failed = True
                print(f"{row['file']}: {fault[:400].strip()}", flush=True)
            totals[row["group"]].update(counts)
    totals = {**dict(sorted(totals.items())), "all": sum(totals.values(), collections.Counter())}
    columns = ["files", "solved", "proved", "accepted", "damaged"] + ["valid"] * bool(arguments.carcara)
    print("| logic |", " | ".join(columns), "| solving s | with proof s | ratio |")
    for logic, counts in totals.items():
        solving, proving = counts["solving"], counts["proving"]
        cells = " | ".join(str(counts[column]) for column in columns)
        print(f"| {logic} | {cells} | {solving:.2f} | {proving:.2f} | {proving / (solving or 1):.2f} |")
    sys.exit(failed or not totals["all"]["accepted"])


main()
