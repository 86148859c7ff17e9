#!/usr/bin/env python3
"""Have Z3 solve what `gsolve preprocess` prints, with each pass alone and with all.

    preprocessed.py GSOLVE Z3 BENCH [STRIDE]

It must give the suite's answer on each quantifier-free file of smt-quick that has one check.
With STRIDE, only every STRIDE-th of those is taken. A file that gsolve reports as unsupported is
skipped and counted.
"""

import csv
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

PASSES = ["rewriting", "unates", "elimination", "symmetry", "reads", "conditionals", "unconstrained",
          "encoding", "all"]
SECONDS = 60


def run(*command, text: str | None = None) -> subprocess.CompletedProcess:
    return subprocess.run(command, input=text, capture_output=True, text=True, errors="replace")


def verdicts(gsolve: str, z3: str, path: Path, expected: str):
    """Yield what came of each list of passes. Z3 is not asked about the same script twice."""
    answers: dict[str, str] = {}
    for passes in PASSES:
        printed = run(gsolve, "preprocess", path, "--passes", passes, "--time-limit", str(SECONDS))
        if printed.returncode != 0 and re.search(r":\d+:\d+: unsupported", printed.stderr):
            yield "files unsupported"
            return
        script = printed.stdout
        if script not in answers:
            answers[script] = run(z3, f"-T:{SECONDS}", "-in", text=script).stdout.strip()
        if printed.returncode == 0 and answers[script] == expected:
            yield "agreed"
        else:
            got = (printed.stderr or answers[script])[:200]
            print(f"FAILED {path} with {passes}: expected {expected}, got {got}", flush=True)
            yield "failed"


def main() -> int:
    gsolve, z3, bench = sys.argv[1], sys.argv[2], Path(sys.argv[3])
    stride = int(sys.argv[4]) if len(sys.argv) > 4 else 1
    with (bench / "suites" / "smt-quick.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    rows = [row for row in rows if row["group"].startswith("QF_") and row["expected"] in ("sat", "unsat")]
    counts: Counter[str] = Counter()
    for row in rows[::stride]:
        path = bench / "data" / row["file"]
        packed = path.with_name(path.name + ".xz")
        counts.update(verdicts(gsolve, z3, packed if packed.exists() else path, row["expected"]))
    summary = ", ".join(f"{counts[name]} {name}" for name in ("agreed", "failed", "files unsupported"))
    print(f"preprocessed: {len(rows[::stride])} files; {summary}")
    return 1 if counts["failed"] or not counts["agreed"] else 0


if __name__ == "__main__":
    sys.exit(main())
