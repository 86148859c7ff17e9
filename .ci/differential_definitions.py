#!/usr/bin/env python3
"""Compare gsolve with Z3 on random incremental scripts that define arrays and functions by terms.

    differential_definitions.py GSOLVE Z3 [SCRIPTS [SEED [KIND...]]]

| kind | has |
|---|---|
| `pointwise` | `map`, `as-array`, several indices, and `lambda`s that only read and compare their index |
| `lambdas` | also `lambda`s with bounds and offsets, and quantifiers |
| `recursion` | `define-fun-rec` and `define-funs-rec`, whose calls end |

Only `pointwise` is decidable, so either solver may say `unknown`, and gsolve must do so seldom. A script
on which they differ is printed and saved in a new temporary folder. One that only Z3 decides is saved in
the folder that the variable UNDECIDED names, if it is set.
"""

import collections
import itertools
import os
import pathlib
import random
import sys
import tempfile

from differential import BATCH, OPTIONS, replies

# For each kind, the greatest share of the checks that Z3 decides and gsolve may leave open.
KINDS = {"pointwise": 0.01, "lambdas": 0.05, "recursion": 0.05}


class Script:
    """What the kinds share: numbers, formulas and commands."""

    def __init__(self, chance: random.Random):
        self.chance, self.pick = chance, chance.choice
        self.bound: list[tuple[str, str]] = []

    def under(self, variables: list[tuple[str, str]], body) -> str:
        self.bound += variables
        text = body()
        del self.bound[len(self.bound) - len(variables):]
        return "(" + " ".join(f"({name} {sort})" for name, sort in variables) + f") {text}"

    def connective(self, sub) -> str:
        return self.pick([lambda: f"(not {sub()})"] +
                         [lambda: f"({self.pick(['or', 'or', 'and', 'xor', '=>'])} {sub()} {sub()})"] * 3)()

    def text(self) -> str:
        lines, depth = self.prelude(), 0
        for _ in range(self.chance.randint(2, 9)):
            roll = self.chance.random()
            if roll < 0.1:
                lines.append("(push 1)")
                depth += 1
            elif roll < 0.2 and depth:
                lines.append("(pop 1)")
                depth -= 1
            elif roll < 0.3:
                lines.append(self.pick(["(check-sat)", "(check-sat-assuming (Bool0 (not Bool1)))"]))
            else:
                lines.append(f"(assert {self.term('Bool', self.chance.randint(1, 3))})")
        return "\n".join(lines + ["(check-sat)", '(echo "end")', "(reset)", ""])


class Arrays(Script):
    def __init__(self, chance: random.Random, is_pointwise: bool):
        super().__init__(chance)
        self.is_pointwise, self.has_quantifiers = is_pointwise, not is_pointwise and chance.random() < 0.2
        # Z3 takes a declared sort to be infinite, and may do the same with a narrow one.
        self.index = self.pick(["Int", "Int", "Int", "Bits"] + ["Real"] * is_pointwise)
        self.element = self.pick([self.index, self.index, "Int"])
        self.arrays = {"A": (1, self.element), "S": (1, "Bool"), "M": (2, self.element)}

    def prelude(self) -> list[str]:
        index, element = self.index, self.element
        lines = ["(set-logic ALL)", f"(define-sort Bits () (_ BitVec {self.pick([8, 12, 64])}))"]
        self.width = int(lines[1].split()[-1].rstrip(")"))
        lines += [f"(define-sort {name} () (Array {(index + ' ') * rank}{of}))" for name, (rank, of) in self.arrays.items()]
        lines += [f"(declare-fun f ({element}) {element})", f"(declare-fun g ({index}) {element})",
                  f"(declare-fun p ({element}) Bool)", f"(declare-fun h (A) {element})"]
        sorts = dict.fromkeys(["Bool", index, element, *self.arrays])
        return lines + [f"(declare-const {sort}{place} {sort})" for sort in sorts for place in range(3)]

    def leaf(self, sort: str) -> str:
        variables = [name for name, of in self.bound if of == sort]
        if variables and not self.is_pointwise and self.chance.random() < 0.6:
            return self.pick(variables)
        if sort in ("Int", "Real", "Bits") and self.chance.random() < 0.4:
            size = self.chance.randrange(4)
            return {"Int": f"{size}", "Real": f"{size}.0", "Bits": f"(_ bv{size} {self.width})"}[sort]
        return f"{sort}{self.chance.randrange(3)}"

    def closed(self, sort: str, depth: int) -> str:
        """In a pointwise script, a term with no variable in it."""
        outer, self.bound = self.bound, [] if self.is_pointwise else self.bound
        term = self.term(sort, depth)
        self.bound = outer
        return term

    def indices(self, count: int, depth: int) -> str:
        if len(self.bound) >= count and self.chance.random() < 0.7:
            return " ".join(name for name, _ in self.bound[:count])
        return " ".join(self.closed(self.index, depth - 2) for _ in range(count))

    def read(self, sort: str, depth: int) -> str:
        array = self.pick([name for name, (_, of) in self.arrays.items() if of == sort])
        return f"(select {self.closed(array, depth - 1)} {self.indices(self.arrays[array][0], depth)})"

    def array(self, sort: str, depth: int) -> str:
        (rank, of), sub = self.arrays[sort], lambda sort=sort: self.term(sort, depth - 1)
        variables = [(f"x{len(self.bound) + place}", self.index) for place in range(rank)]
        forms = [lambda: f"(lambda {self.under(variables, lambda: self.term(of, depth))})"] * 3
        forms += [lambda: f"(store {sub()} {self.indices(rank, depth)} {self.term(of, depth - 2)})"] * 2
        forms.append(lambda: f"((as const {sort}) {self.term(of, depth - 2)})")
        if of == "Bool":
            forms += [lambda: f"((_ map {self.pick(['and', 'or'])}) {sub()} {sub()})",
                      lambda: f"((_ map not) {sub()})", lambda: f"((_ map p) {sub('A')})"]
        else:
            plus = "bvadd" if of == "Bits" else "+"
            forms += [lambda: f"((_ map f) {sub()})", lambda: f"((_ map ({plus} ({of} {of}) {of})) {sub()} {sub()})"]
        if sort == "A":
            forms.append(lambda: "(_ as-array g)")
        return self.pick(forms)()

    def term(self, sort: str, depth: int) -> str:
        sub = lambda sort=sort: self.term(sort, depth - 1)
        if depth <= 0 or sort != "Bool" and self.chance.random() < 0.25:
            return self.leaf(sort)
        if sort != "Bool" and self.chance.random() < 0.15:
            return f"(ite {sub('Bool')} {sub()} {sub()})"
        if sort in self.arrays:
            return self.array(sort, depth)
        if sort != "Bool":
            forms = [lambda: f"({'bvadd' if sort == 'Bits' else '+'} {sub()} {self.leaf(sort)})"]
            if sort == self.element:
                forms += [lambda: self.read(sort, depth)] * 5 + [lambda: f"(f {sub()})", lambda: f"(g {self.indices(1, depth)})"]
                forms += [lambda: f"(h {sub('A')})"] * (not self.bound)
            return self.pick(forms)()
        scalar, array = self.pick([self.index, self.element]), self.pick("AAASSM")
        relation = self.pick(["=", "=", "distinct"] + (["bvult", "bvsle"] if scalar == "Bits" else ["<", "<="]))
        forms = [lambda: f"({relation} {self.term(scalar, depth)} {self.term(scalar, depth)})"] * 4
        forms += [lambda: self.connective(sub)] * 2 + [lambda: self.read(sort, depth)]
        if self.bound:
            forms += [lambda: f"(= {self.pick(self.bound)[0]} {self.closed(self.index, depth - 2)})"] * 2
        else:
            forms += [lambda: f"({self.pick(['=', '=', 'distinct'])} {sub(array)} {self.term(array, depth)})"] * 4
            binder = self.pick(["forall", "exists"])
            forms += [lambda: f"({binder} {self.under([('q', self.index)], sub)})"] * 3 * self.has_quantifiers
        return self.pick(forms)()


class Recursion(Script):
    """Each function counts its first parameter down to a bound."""

    def prelude(self) -> list[str]:
        lines = ["(set-logic ALL)", "(declare-fun u (Int) Int)", "(declare-const a (Array Int Int))"]
        lines += [f"(declare-const {sort}{place} {sort})" for sort in ("Bool", "Int") for place in range(3)]
        self.callable: list[tuple[str, str]] = []
        self.own: list[tuple[str, str]] = []
        for group in range(self.chance.randint(1, 2)):
            members = [(f"f{group}{place}", self.pick(["Int", "Int", "Bool"])) for place in range(self.pick([1, 1, 2]))]
            heads = [f"{name} ((n Int) (m Int)) {sort}" for name, sort in members]
            bodies = [self.body(sort, members) for _, sort in members]
            lines.append(f"(define-fun-rec {heads[0]} {bodies[0]})" if len(members) == 1 else
                         f"(define-funs-rec (({') ('.join(heads)})) ({' '.join(bodies)}))")
            self.callable += members
        return lines + [f"(assert (<= (- 2) Int{place} 5))" for place in range(3)]

    def body(self, sort: str, members: list[tuple[str, str]]) -> str:
        self.bound = [("n", "Int"), ("m", "Int")]
        base, stop = self.term(sort, 1), f"(<= n {self.chance.randrange(2)})"
        self.own = members
        step = self.term(sort, 2)
        self.bound, self.own = [], []
        forms = [f"(ite {stop} {base} {step})"]
        return self.pick(forms + [f"(or {stop} {step})", f"(and (not {stop}) {step})"] * (sort == "Bool"))

    def leaf(self, sort: str) -> str:
        if sort == "Int" and self.chance.random() < 0.3:
            return str(self.chance.randrange(6))
        variables = [name for name, of in self.bound if of == sort]
        return self.pick(variables * 4 + [f"{sort}{place}" for place in range(3)])

    def term(self, sort: str, depth: int) -> str:
        sub = lambda sort=sort: self.term(sort, depth - 1)
        if depth <= 0:
            return self.leaf(sort)
        forms = [lambda: self.leaf(sort), lambda: f"(ite {sub('Bool')} {sub()} {sub()})"]
        if sort == "Bool":
            forms += [lambda: f"({self.pick(['=', '=', '<', '<=', 'distinct'])} {self.term('Int', depth)} {sub('Int')})"] * 5
            forms.append(lambda: self.connective(sub))
        else:
            forms += [lambda: f"({self.pick('++-')} {sub()} {sub()})"] * 3
            forms.append(lambda: self.pick(["(u {})", "(select a {})", "(mod {} 3)", "(* 2 {})"]).format(sub()))
        for name in [name for name, of in self.own if of == sort]:
            forms += [lambda name=name: f"({name} (- n {self.pick([1, 1, 2])}) {sub('Int')})"] * 5
        for name in [name for name, of in self.callable if of == sort]:
            counter = "n" if self.bound else self.leaf("Int")
            forms += [lambda name=name, counter=counter: f"({name} {counter} {sub('Int')})"] * (1 if self.bound else 5)
        return self.pick(forms)()


def script(chance: random.Random, kind: str) -> str:
    return (Recursion(chance) if kind == "recursion" else Arrays(chance, kind == "pointwise")).text()


def all_replies(command: list[str], scripts: list[str]) -> list[list[str]]:
    """A script that ends the run keeps the replies that it got, and the rest have a new run."""
    found = []
    while len(found) < len(scripts):
        found += replies(command, scripts[len(found):])[:len(scripts) - len(found)]
    return found


def save(folder: str | None, text: str) -> pathlib.Path | None:
    if folder:
        path = pathlib.Path(folder) / f"{len(os.listdir(folder)) + 1}.smt2"
        path.write_text(text)
        return path


def compare(commands: tuple[str, str], batches, shares: dict[str, float]) -> int:
    """`batches` gives a kind, options and scripts. `shares` is as `KINDS`."""
    counts, failed, folder = collections.defaultdict(collections.Counter), 0, None
    for kind, options, scripts in batches:
        # Z3 can overrun its limit on a check, so the run has one too.
        theirs = all_replies([commands[1], "-in", "-t:200", "-T:8"], scripts)
        ours = all_replies([commands[0], "--check-work-limit", "3000000", *options], scripts)
        for text, expected, found in zip(scripts, theirs, ours):
            counts[kind]["scripts"] += 1
            checks = text.count("(check-sat")
            if len(expected) != checks or not set(expected) <= {"sat", "unsat", "unknown"}:
                expected = ["unknown"] * checks
            heading = f"; {kind} {' '.join(options)}: Z3 says {expected}, gsolve {found}\n"
            pairs = list(itertools.zip_longest(expected, found))
            if all(b in ("sat", "unsat", "unknown") and (a == b or "unknown" in (a, b)) for a, b in pairs):
                counts[kind].update("not by Z3" if a == "unknown" else b for a, b in pairs)
                if ("sat", "unknown") in pairs or ("unsat", "unknown") in pairs:
                    save(os.environ.get("UNDECIDED"), heading + text)
                continue
            failed += 1
            folder = folder or tempfile.mkdtemp(prefix="differential-")
            print(f"; saved as {save(folder, heading + text)}\n{heading}{text}", flush=True)
    is_vague = False
    for kind, it in counts.items():
        print(f"{kind}: {dict(sorted(it.items()))}")
        decided = it["sat"] + it["unsat"]
        is_vague |= it["unknown"] > 1 + shares[kind] * decided or it["not by Z3"] > decided
    print(f"differential: {sum(it['scripts'] for it in counts.values()) - failed} passed, {failed} failed")
    return 1 if failed or is_vague else 0


def main(gsolve: str, z3: str, count: int = 150, seed: int = 0, *kinds: str) -> int:
    chance = random.Random(seed)
    batches = ((kind, chance.choice(OPTIONS), [script(chance, kind) for _ in range(BATCH)])
               for _, kind in zip(range(0, count, BATCH), itertools.cycle(kinds or KINDS)))
    return compare((gsolve, z3), batches, KINDS)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:3], *map(int, sys.argv[3:5]), *sys.argv[5:]))
