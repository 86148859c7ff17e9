#!/usr/bin/env python3
"""Times SMT scripts at a usual size and at ten times that, and prints how time and memory grow.

    scaling.py GSOLVE [SHAPE...]

Each job is linear in its size, so a growth near 10 is the aim. Time is CPU time, the least of three.
"""

import os
import subprocess
import sys
import tempfile


def constants(name: str, sort: str, count: int) -> str:
    return "".join(f"(declare-const {name}{i} {sort})\n" for i in range(count))


def assertions(n: int) -> str:
    clause = lambda i: f"(assert (or p{i} (= (f u{i}) u{i + 1}) (< x{i} x{i + 1})))\n"
    return ("(declare-sort U 0) (declare-fun f (U) U)\n" + constants("p", "Bool", n) + constants("u", "U", n + 1)
            + constants("x", "Real", n + 1) + "".join(map(clause, range(n))) + "(check-sat)")


def let_depth(n: int) -> str:
    lets = "".join(f"(let ((t{i + 1} (ite p{i} (f t{i}) (g t{i} t{i}))))\n" for i in range(n))
    return ("(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U U) U) (declare-const t0 U)\n"
            + constants("p", "Bool", n) + f"(assert {lets} (distinct t0 t{n}){')' * n}) (check-sat)")


def store_chain(n: int) -> str:
    stores = "".join(f"(define-fun a{i + 1} () (Array Int Int) (store a{i} i{i} v{i}))\n" for i in range(n))
    return ("(declare-const a0 (Array Int Int)) (declare-const j Int)\n" + constants("i", "Int", n)
            + constants("v", "Int", n) + stores + f"(assert (distinct (select a{n} j) (select a0 j))) (check-sat)")


def distinct(sort: str):
    def script(n: int) -> str:
        names = " ".join(f"c{i}" for i in range(n))
        return (f"(declare-sort U 0) {constants('c', sort, n)} (assert (distinct {names})) (check-sat)\n"
                f"(assert (or (= c0 c{n - 1}) (= c1 c{n // 2}))) (check-sat)")
    return script


def rounds(n: int) -> str:
    query = lambda i: (f"(push 1) (declare-const z Int) (assert (> (+ (f z) x) {i})) (assert (< (f y) (- {i % 3 + i} x)))"
                       " (assert (= y z)) (check-sat) (pop 1)\n")
    return "(declare-fun f (Int) Int) (declare-const x Int) (declare-const y Int) (assert (< x y))\n" + "".join(map(query, range(n)))


SHAPES = {
    "assertions": (assertions, 10_000),
    "let-depth": (let_depth, 10_000),
    "store-chain": (store_chain, 1_000),
    "distinct": (distinct("U"), 10_000),
    "distinct-integers": (distinct("Int"), 10_000),
    "push-and-pop": (rounds, 5_000),
}


def measure(gsolve: str, script: str) -> tuple[float, float]:
    """Seconds and mebibytes."""
    with tempfile.NamedTemporaryFile("w") as file, tempfile.NamedTemporaryFile("r") as usage:
        file.write(script)
        file.flush()
        # A child of this process would count this one's memory as its own.
        command = ["/usr/bin/time", "-o", usage.name, "-f", "%M", gsolve, file.name, "--time-limit", "60"]
        child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        replies = set(child.stdout.read().split())
        *_, used = os.wait4(child.pid, 0)
        if not replies or not replies <= {"sat", "unsat"}:
            return float("inf"), float("inf")
        return used.ru_utime + used.ru_stime, int(usage.read()) / 1024


def main(gsolve: str, *names: str) -> None:
    print("| shape | size | s | MiB | 10 times: s | MiB | growth in time | in memory |\n|---|" + "--:|" * 7)
    for name in names or SHAPES:
        make, size = SHAPES[name]
        small, large = (min(measure(gsolve, script) for _ in range(3)) for script in [make(size), make(10 * size)])
        print(f"| {name} | {size:,} | {small[0]:.3f} | {small[1]:.0f} | {large[0]:.2f} | {large[1]:.0f}"
              f" | {large[0] / small[0]:.1f} | {large[1] / small[1]:.1f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
