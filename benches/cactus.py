#!/usr/bin/env python3
"""Draws the cactus plot of a race, and prints its table by family. Needs matplotlib.

    cactus.py RACE.csv OUT.svg LIMIT

RACE.csv is what `race --csv` wrote, with LIMIT seconds a file. A family is a logic for SMT, and a
folder for SAT.
"""

import csv
import sys
from collections import defaultdict

import matplotlib

matplotlib.use("svg")
from matplotlib import pyplot


def table(runs: list[dict], solvers: list[str], limit: float) -> None:
    families = defaultdict(list)
    for run in runs:
        kind, family, *_ = run["file"].split("/")
        families[family if kind == "sat" else run["group"]].append(run)
    ratios = [f"over {name}" for name in solvers[1:]]
    print("| " + " | ".join(["family", "files", *solvers, *ratios]) + " |\n|---|" + "--:|" * (2 * len(solvers)))
    for family, members in [*sorted(families.items()), ("all", runs)]:
        files, cells, scores = len(members) // len(solvers), [], []
        for solver in solvers:
            times = [float(run["seconds"]) for run in members if run["solver"] == solver and run["verdict"] == "ok"]
            scores.append(sum(times) + 2 * limit * (files - len(times)))
            cells.append(f"{scores[-1]:.2f}" + (f" ({files - len(times)})" if len(times) < files else ""))
        print("| " + " | ".join([family, str(files), *cells, *(f"{scores[0] / it:.2f}" for it in scores[1:])]) + " |")


def plot(runs: list[dict], solvers: list[str], out: str) -> None:
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cactus"})
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for solver, style in zip(solvers, ["-", "--", ":", "-."]):
        times = sorted(float(run["seconds"]) for run in runs if run["solver"] == solver and run["verdict"] == "ok")
        axes.plot(range(1, len(times) + 1), times, style, label=solver)
    axes.set(xlabel="files solved", ylabel="seconds for each", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(out, metadata={"Date": None, "Creator": None})


def main(race: str, out: str, limit: str) -> None:
    with open(race) as file:
        runs = list(csv.DictReader(file))
    solvers = list(dict.fromkeys(run["solver"] for run in runs))
    table(runs, solvers, float(limit))
    plot(runs, solvers, out)


if __name__ == "__main__":
    main(*sys.argv[1:])
