#!/usr/bin/env python3
"""Compare gsolve with Z3 on random incremental scripts with products and quotients of unknowns.

    differential_nonlinear.py GSOLVE Z3 [SCRIPTS [SEED [KIND...]]]

| kind | has |
|---|---|
| `integers` | products, powers, and `div` and `mod` by a term |
| `reals` | products, powers, and `/` by a term |
| `mixed` | both, with conversions, a function and an array |
| `quantified` | integers, a function, and quantifiers |

None of these is decided by either solver. gsolve must seldom leave a check open that Z3 decides; over
the reals, that includes those whose only models are irrational.
"""

import itertools
import random
import sys

from differential import BATCH, OPTIONS
from differential_definitions import Script, compare

KINDS = {"integers": 0.04, "reals": 0.08, "mixed": 0.06, "quantified": 0.15}


class Nonlinear(Script):
    def __init__(self, chance: random.Random, kind: str):
        super().__init__(chance)
        self.kind, self.width = kind, chance.randint(1, 4)
        self.sorts = {"reals": ["Real"], "mixed": ["Int", "Real"]}.get(kind, ["Int"])

    def prelude(self) -> list[str]:
        lines = ["(set-logic ALL)", "(declare-fun f (Int) Int)", "(declare-const a (Array Int Real))"]
        return lines + [f"(declare-const {sort}{place} {sort})" for sort in ("Bool", "Int", "Real") for place in range(4)]

    def leaf(self, sort: str) -> str:
        if self.bound and sort == "Int" and self.chance.random() < 0.5:
            return self.pick(self.bound)[0]
        if sort == "Bool" or self.chance.random() < 0.7:
            return f"{sort}{self.chance.randrange(self.width)}"
        size = self.pick([0, 1, 1, 2, 2, 3, 4, 5, 12, 100])
        text = str(size) if sort == "Int" else self.pick([f"{size}.0", f"(/ {size}.0 3.0)"])
        return f"(- {text})" if self.chance.random() < 0.3 else text

    def number(self, sort: str, sub) -> str:
        divisions = ["div", "mod"] if sort == "Int" else ["/"]
        forms = [lambda: f"(* {sub()} {sub()})"] * 4 + [lambda: f"({self.pick('+-')} {sub()} {sub()})"] * 5 + [
            lambda: f"(* {self.leaf(sort)} {self.leaf(sort)} {self.leaf(sort)})",
            lambda: f"(^ {self.leaf(sort)} {self.pick('223')})",
            lambda: f"({self.pick(divisions)} {sub()} {sub()})",
            lambda: f"({self.pick(divisions)} {sub()} {self.leaf(sort)})",
            lambda: f"(ite {sub('Bool')} {sub()} {sub()})"]
        if sort == "Int" and self.kind != "integers":
            forms += [lambda: f"(f {sub()})"] * 2
        if self.kind == "mixed":
            forms += [lambda: f"(to_int {sub('Real')})"] if sort == "Int" else [
                lambda: f"(to_real {sub('Int')})", lambda: f"(to_real {sub('Int')})", lambda: f"(select a {sub('Int')})"]
        return self.pick(forms)()

    def term(self, sort: str, depth: int) -> str:
        sub = lambda sort=sort: self.term(sort, depth - 1)
        if depth <= 0 or sort != "Bool" and self.chance.random() < 0.25:
            return self.leaf(sort)
        if sort != "Bool":
            return self.number(sort, sub)
        of, relation = self.pick(self.sorts), self.pick(["=", "distinct", "<", "<=", ">", ">="])
        forms = [lambda: f"({relation} {self.term(of, depth)} {sub(of)})"] * 3 + [lambda: self.connective(sub)]
        if self.kind == "quantified" and len(self.bound) < 2:
            variable = [(f"x{len(self.bound)}", "Int")]
            forms.append(lambda: f"({self.pick(['forall', 'exists'])} {self.under(variable, lambda: self.term('Bool', depth))})")
        return self.pick(forms)()


def main(gsolve: str, z3: str, count: int = 200, seed: int = 0, *kinds: str) -> int:
    chance = random.Random(seed)
    batches = ((kind, chance.choice(OPTIONS), [Nonlinear(chance, kind).text() for _ in range(BATCH)])
               for _, kind in zip(range(0, count, BATCH), itertools.cycle(kinds or KINDS)))
    return compare((gsolve, z3), batches, KINDS)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:3], *map(int, sys.argv[3:5]), *sys.argv[5:]))
