#!/usr/bin/env python3
"""Time loading ten million clauses, against Kissat reading the same file.

    benches/load.py KISSAT [FOLDER]

Run it from the project's root after `cargo build --release`. It needs GNU time. The files, about
200 MB each, are generated in FOLDER (by default a temporary one) unless they are there already.
"""

import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

CLAUSES = 10_000_000
GSOLVE = "target/release/gsolve"
# Variables, clause lengths to draw from, and the span of variable numbers within one clause.
SHAPES = {
    "random-3": (2_400_000, [3], 2_400_000),
    "local-3": (1_000_000, [3], 1000),
    "local-mixed": (2_000_000, [2] * 14 + [3] * 3 + [4] * 3, 2000),
    "random-2": (100_000, [2], 100_000),
}


def generate(path: Path, variables: int, lengths: list[int], span: int) -> None:
    chance = random.Random(0)
    with path.open("w") as out:
        out.write(f"p cnf {variables} {CLAUSES}\n")
        for index in range(CLAUSES):
            base = index * variables // CLAUSES
            offsets = chance.sample(range(span), chance.choice(lengths))
            literals = ((base + offset) % variables + 1 for offset in offsets)
            out.write(" ".join(str(x if chance.getrandbits(1) else -x) for x in literals) + " 0\n")


def measure(command: list, pattern: str) -> tuple[float, float, float]:
    """The number that `pattern` finds in the output, the wall seconds, and the peak MiB."""
    run = subprocess.run(["/usr/bin/time", "-qf", "%e %M", *command], capture_output=True, text=True)
    seconds, kibibytes = run.stderr.split()[-2:]
    found = re.search(pattern, run.stdout)
    return float(found[1] if found else "nan"), float(seconds), int(kibibytes) / 1024


def main(kissat: str, folder: Path) -> None:
    print("| shape | gsolve s | Kissat s | ratio | gsolve MiB | Kissat MiB | ratio | `--time-limit 1` ends in |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name, shape in SHAPES.items():
        path = folder / f"{name}.cnf"
        if not path.exists():
            generate(path, *shape)
        theirs, _, their_peak = measure(
            [kissat, "--plain", "--lucky=0", "--conflicts=0", "-n", path], r"parsing after ([\d.]+)")
        load = lambda limit: measure(
            [GSOLVE, "--stats", "--time-limit", str(limit), path], r"load-seconds +([\d.]+)")
        ours, _, _ = load(theirs + 2)
        # Stopped soon after loading, so that the peak is that of loading and not of a long search.
        _, _, our_peak = load(ours * 1.1)
        _, stopped, _ = load(1)
        print(f"| {name} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} | {our_peak:.0f} "
              f"| {their_peak:.0f} | {our_peak / their_peak:.2f} | {stopped:.2f} s |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(sys.argv[2] if len(sys.argv) > 2 else scratch))
