#!/usr/bin/env python3
"""Cross-check proofs with outside tools, on each unsatisfiable file of a suite.

    proofs.py GSOLVE BENCH SUITE

`rate -d` must accept gsolve's DRAT proof. `gsolve check` must accept gsolve's DRAT and LRAT
proofs and Kissat's, as text and as binary. It must reject a proof that is cut short, and one that
is offered for a satisfiable part of the formula. With its lemmas damaged, it must say what rate says.
"""

import csv
import lzma
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

GSOLVE = sys.argv[1]
PEERS = Path(os.environ.get("PEERS", Path.home() / ".cache/gsolve-peers")) / "bin"
KISSAT, RATE = PEERS / "kissat", PEERS / "rate"
SATISFIABLE, UNSATISFIABLE = 10, 20


def status(*command) -> int:
    return subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode


def read_clauses(path: Path) -> list[list[int]]:
    packed = path.with_name(path.name + ".xz")
    text = lzma.decompress(packed.read_bytes()) if packed.exists() else path.read_bytes()
    lines = text.split(b"\n%")[0].splitlines()
    clauses: list[list[int]] = [[]]
    for word in b" ".join(line for line in lines if line.strip()[:1] not in b"cp").split():
        if int(word):
            clauses[-1].append(int(word))
        elif clauses[-1]:
            clauses.append([])
    return [clause for clause in clauses if clause]


def write_clauses(path: Path, clauses: list[list[int]]) -> None:
    """A copy plain enough for the peers, which stop at a tab or a `%`."""
    variables = max(abs(literal) for clause in clauses for literal in clause)
    body = "".join(" ".join(map(str, clause)) + " 0\n" for clause in clauses)
    path.write_text(f"p cnf {variables} {len(clauses)}\n{body}")


def checks(clauses: list[list[int]], folder: Path):
    """Yield the name of each check, and whether it passed."""
    cnf, part, proof, damaged = (folder / name for name in ("cnf", "part", "proof", "damaged"))
    write_clauses(cnf, clauses)
    accepted = lambda problem, steps: status(GSOLVE, "check", problem, steps) == 0

    for form in ("lrat", "drat"):
        solved = status(GSOLVE, cnf, "--proof", proof, "--proof-format", form) == UNSATISFIABLE
        yield f"own {form}", solved and accepted(cnf, proof)
    yield "rate on own drat", status(RATE, "-d", cnf, proof) == 0
    for flags in ([], ["--no-binary"]):
        solved = status(KISSAT, "-f", *flags, cnf, proof) == UNSATISFIABLE
        yield f"kissat {flags}", solved and accepted(cnf, proof)

    lines = proof.read_text().splitlines()
    damaged.write_text("\n".join(lines[: lines.index("0")]))
    yield "cut short", not accepted(cnf, damaged)

    chance, is_satisfiable = random.Random(0), False
    while not is_satisfiable:
        clauses = chance.sample(clauses, len(clauses) * 4 // 5)
        write_clauses(part, clauses)
        is_satisfiable = status(KISSAT, "--conflicts=1000", part) == SATISFIABLE
    yield "satisfiable part", not accepted(part, proof)

    # Propagation alone refutes a few formulas, so damage need not spoil a proof: rate is the judge.
    lemmas = [line for line in lines[: lines.index("0")] if not line.startswith("d")]
    negated = [" ".join(str(-int(word)) for word in lemma.split()) for lemma in lemmas]
    for name, kept in ("negated", negated), ("thinned", lemmas[1::2]), ("emptied", []):
        damaged.write_text("".join(line + "\n" for line in kept + ["0"]))
        yield name, accepted(cnf, damaged) == (status(RATE, "-d", "-p", cnf, damaged) == 0)


def main() -> int:
    bench, suite = Path(sys.argv[2]), sys.argv[3]
    with (bench / "suites" / f"{suite}.tsv").open() as table:
        files = [row["file"] for row in csv.DictReader(table, delimiter="\t") if row["expected"] == "unsat"]
    passed = failed = 0
    for file in files:
        with tempfile.TemporaryDirectory() as folder:
            for name, ok in checks(read_clauses(bench / "data" / file), Path(folder)):
                passed, failed = passed + ok, failed + (not ok)
                if not ok:
                    print(f"FAILED {file}: {name}")
    print(f"proofs: {passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
