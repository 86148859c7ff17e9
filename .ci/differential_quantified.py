#!/usr/bin/env python3
"""Compare gsolve with Z3 on the kinds of quantified formula that models decide.

    differential_quantified.py GSOLVE Z3 [SCRIPTS [SEED [KIND...]]]

The kinds are alternation in LRA, LIA and LIRA; words that can be solved for; array variables; and
axioms that define functions. `differential.py` has the rules.
"""

import random
import sys

import differential

KINDS = {
    "LRA": (["Real"], "quantifiers"),
    "LIA": (["Int"], "quantifiers"),
    "LIRA": (["Int", "Real"], "quantifiers"),
    "words": (["Word"], "quantifiers"),
    "arrays": (["Int"], "quantifiers"),
    "definitions": (["Int"], "quantifiers"),
}


class Script:
    def __init__(self, chance: random.Random, kind: str):
        self.chance, self.kind, self.sorts = chance, kind, KINDS[kind][0]
        self.bound: list[tuple[str, str]] = []
        self.functions: list[str] = []

    def name(self, sort: str) -> str:
        bound = [name for name, of in self.bound if of == sort]
        if bound and self.chance.random() < 0.7:
            return self.chance.choice(bound)
        return f"{sort}{self.chance.randrange(2)}"

    def numeral(self, sort: str) -> str:
        if sort == "Word":
            return f"(_ bv{self.chance.choice([1, 3, 4, 5, 2**31, self.chance.getrandbits(32)])} 32)"
        text = f"{self.chance.choice([1, 1, 1, 2, 2, 3, 5])}{'.0' if sort == 'Real' else ''}"
        return f"(- {text})" if self.chance.random() < 0.4 else text

    def word(self, depth: int) -> str:
        pick, other = self.chance.choice, lambda: self.chance.choice(["Word0", "Word1", self.numeral("Word")])
        if depth == 0:
            return self.name("Word")
        inner = self.word(depth - 1)
        return pick([f"({pick(['bvadd', 'bvadd', 'bvsub', 'bvxor', 'bvand', 'bvor'])} {inner} {other()})"] * 4 + [
            f"({pick(['bvnot', 'bvneg'])} {inner})", f"(bvmul (_ bv{pick([3, 4, 5, 6])} 32) {inner})",
            f"(concat ((_ extract 23 4) {inner}) ((_ extract 11 0) {other()}))",
            f"((_ {pick(['zero', 'sign'])}_extend 8) ((_ extract 31 8) {inner}))"])

    def array(self, depth: int) -> str:
        if depth == 0 or self.chance.random() < 0.5:
            return self.name("Row")
        return f"(store {self.array(depth - 1)} {self.term('Int', 0)} {self.term('Int', depth - 1)})"

    def term(self, sort: str, depth: int) -> str:
        if sort == "Word":
            return self.word(self.chance.randint(0, depth + 1))
        sub, number = (lambda: self.term(sort, depth - 1)), (lambda: self.numeral(sort))
        forms = [lambda: self.name(sort)] * 4 + [number]
        if depth > 0:
            forms += [lambda: f"(+ {sub()} (* {number()} {sub()}))"] * 6
            if self.kind == "arrays":
                forms += [lambda: f"(select {self.array(depth)} {sub()})"] * 12
            elif self.functions:
                forms += [lambda: f"({self.chance.choice(self.functions)} {sub()})"] * 6
            elif sort == "Int":
                forms.append(lambda: f"({self.chance.choice(['div', 'mod'])} {sub()} {self.chance.choice([2, 3, 4])})")
            if len(self.sorts) == 2:
                other = "Real" if sort == "Int" else "Int"
                forms += [lambda: f"(to_{sort.lower()} {self.term(other, depth - 1)})"] * 3
            if self.chance.random() < 0.3:
                forms.append(lambda: f"(ite {self.atom(0)} {sub()} {sub()})")
        return self.chance.choice(forms)()

    def atom(self, depth: int) -> str:
        sort, pick = self.chance.choice(self.sorts), self.chance.choice
        if self.kind == "arrays" and self.chance.random() < 0.25:
            return f"({pick(['=', 'distinct'])} {self.array(depth)} {self.array(depth)})"
        orders = ["bvult", "bvule", "bvslt", "bvsge", "distinct"] if sort == "Word" else ["<", "<=", ">", ">="]
        return f"({pick(orders + ['=', 'distinct'])} {self.term(sort, depth)} {self.term(sort, depth // 2)})"

    def formula(self, size: int, prefix: list[str]) -> str:
        """With about `size` atoms, and the quantifiers of `prefix` one inside the other."""
        if prefix and (size == 1 or not self.bound or self.chance.random() < 0.7):
            sorts = self.sorts + ["Row", "Row"] * (self.kind == "arrays")
            new = [(f"x{len(self.bound) + place}", self.chance.choice(sorts))
                   for place in range(self.chance.choice([1, 1, 2]))]
            self.bound += new
            body = self.formula(size, prefix[1:])
            del self.bound[-len(new):]
            return f"({prefix[0]} ({' '.join(f'({name} {sort})' for name, sort in new)}) {body})"
        if size == 1:
            return self.atom(2)
        left, connective = self.chance.randint(1, size - 1), self.chance.choice(["or"] * 5 + ["and"] * 4 + ["="])
        return f"({connective} {self.formula(left, [])} {self.formula(size - left, prefix)})"

    def definition(self, function: str) -> str:
        self.bound = [("x", "Int")]
        call, test, a, b = f"({function} x)", self.atom(1), self.term("Int", 2), self.term("Int", 1)
        self.bound = []
        self.functions.append(function)
        bodies = self.chance.choice([
            [f"(= {call} {a})"], [f"(= (+ {call} {b}) {a})"], [f"(> {call} {a})"],
            [f"(ite {test} (= {call} {a}) (= {b} {call}))"],
            [f"(=> {test} (= {call} {a}))", f"(or {test} (= {call} {b}))"]])
        return " ".join(f"(assert (forall ((x Int)) {body}))" for body in bodies)

    def text(self) -> str:
        lines = ["(set-logic ALL)", "(define-sort Word () (_ BitVec 32))", "(define-sort Row () (Array Int Int))"]
        for sort in self.sorts + ["Row"] * (self.kind == "arrays"):
            lines += [f"(declare-const {sort}{index} {sort})" for index in range(2)]
        if self.kind == "definitions":
            lines += [f"(declare-fun {it} (Int) Int) {self.definition(it)}" for it in "fgh"]
        else:
            depth = self.chance.randint(2, 4) if self.kind.isupper() else 1
            prefix = (["forall", "exists"] * 2)[:depth]
            lines.append(f"(assert {self.formula(self.chance.randint(1, 2 + depth), prefix)})")
        lines += [f"(assert {self.atom(2)})" for _ in range(self.chance.randint(0, 2))]
        return "\n".join(lines + ["(check-sat)", '(echo "end")', "(reset)", ""])


if __name__ == "__main__":
    arguments = [*sys.argv[1:3], *map(int, sys.argv[3:5]), *sys.argv[5:]]
    sys.exit(differential.main(*arguments, family=(Script, KINDS)))
