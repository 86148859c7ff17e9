#!/usr/bin/env python3
"""Compare gsolve with Z3 on random incremental scripts in each logic, under each option.

    differential.py GSOLVE Z3 [SCRIPTS [SEED [LOGIC...]]]

Nothing bounds the variables here, which is what the tests against brute force cannot do. A script on
which the two differ, or on which only gsolve runs out of time, is printed and saved in a new temporary
folder. With quantifiers either may say `unknown`.
"""

import itertools
import pathlib
import random
import re
import subprocess
import sys
import tempfile

BATCH = 50
OPTIONS = [["--combination", combination, "--relevancy", switch] for combination, switch in
           itertools.product(["model", "dtc", "ack", "decide", "partial"], ["on", "off"])]
OPTIONS += [["--threads", "2"], ["--passes", "all"], ["--blasting", "eager"]]
# The sorts of a logic's constants, and what else it has.
LOGICS = {
    "QF_UF": (["U"], "functions"),
    "QF_IDL": (["Int"], "differences"),
    "QF_RDL": (["Real"], "differences"),
    "QF_LRA": (["Real"], ""),
    "QF_LIA": (["Int"], ""),
    "QF_LIRA": (["Int", "Real"], ""),
    "QF_UFIDL": (["Int"], "differences functions"),
    "QF_UFLRA": (["Real"], "functions"),
    "QF_UFLIA": (["Int"], "functions"),
    "QF_AX": (["U"], "arrays"),
    "QF_ALIA": (["Int"], "arrays"),
    "QF_AUFLIA": (["Int"], "arrays functions"),
    "QF_BV": (["Bits"], ""),
    "QF_UFBV": (["Bits"], "functions"),
    "QF_ABV": (["Bits"], "arrays"),
    "QF_AUFBV": (["Bits"], "arrays functions"),
    "BV": (["Bits"], "quantifiers"),
    "UF": (["U"], "functions quantifiers"),
    "LIA": (["Int"], "quantifiers"),
    "UFLIA": (["Int"], "functions quantifiers"),
    "AUFLIA": (["Int"], "arrays functions quantifiers"),
}

BIT_OPERATORS = "and or xor nand nor xnor add add add sub sub mul mul udiv urem sdiv srem smod shl lshr ashr".split()
BIT_RELATIONS = [f"bv{sign}{order}" for sign in "us" for order in ["lt", "le", "gt", "ge"]]


class Script:
    def __init__(self, chance: random.Random, logic: str):
        self.chance, (self.sorts, self.has) = chance, LOGICS[logic]
        self.width = chance.randint(2, 6)
        self.bits = chance.choice([1, 2, 2, 3, 4, 4, 5, 8, 17])
        self.bound: list[str] = []

    def quantified(self, sort: str, depth: int) -> str:
        names = self.chance.sample("xyz", self.chance.choice([1, 1, 2]))
        self.bound += names
        body = self.formula(depth)
        del self.bound[-len(names):]
        variables = " ".join(f"({name} {sort})" for name in names)
        return f"({self.chance.choice(['forall', 'exists'])} ({variables}) {body})"

    def constant(self, sort: str) -> str:
        if self.bound and sort in self.sorts and self.chance.random() < 0.6:
            return self.chance.choice(self.bound)
        return f"{sort}{self.chance.randrange(self.width)}"

    def word(self, depth: int) -> str:
        """An operator on bit-vectors, or a few that together keep the width."""
        bits, pick, sub = self.bits, self.chance.choice, lambda: self.term("Bits", depth - 1)
        low, cut = self.chance.randint(0, bits), self.chance.randint(1, bits)
        extended = lambda: f"((_ {pick(['zero', 'sign'])}_extend {bits}) {sub()})"
        wide = pick([extended, lambda: f"(concat {sub()} {sub()})", lambda: f"((_ repeat 2) {sub()})",
                     lambda: f"({pick(['bvadd', 'bvor', 'bvsub'])} {extended()} (concat {sub()} {sub()}))"])
        # Products and quotients of wide unknowns can be too hard for either solver.
        operators = [it for it in BIT_OPERATORS if bits < 9 or depth < 2 or it[-3:] not in "mul div rem mod"]
        return pick([lambda: f"(bv{pick(operators)} {sub()} {sub()})"] * 8 + [
            lambda: f"({pick(['bvnot', 'bvneg'])} {sub()})",
            lambda: f"((_ rotate_{pick(['left', 'right'])} {low}) {sub()})",
            lambda: f"((_ extract {low + bits - 1} {low}) {wide()})",
            lambda: f"((_ sign_extend {bits - cut}) ((_ extract {cut - 1} 0) {sub()}))",
            lambda: f"((_ zero_extend {bits - 1}) (bvcomp {sub()} {sub()}))"])()

    def numeral(self, sort: str) -> str:
        if sort == "Bits":
            size = self.chance.choice([0, 1, 2, -1, 2**(self.bits - 1), self.chance.getrandbits(self.bits)])
            return f"(_ bv{size % 2**self.bits} {self.bits})"
        size = self.chance.choice([0, 1, 1, 2, 2, 3, 4, 5, 7, 12, 2**62 if self.chance.random() < 0.1 else 1])
        text = str(size) if sort == "Int" else self.chance.choice([f"{size}.0", f"(/ {size}.0 3.0)"])
        return f"(- {text})" if self.chance.random() < 0.3 else text

    def array(self, depth: int) -> str:
        sort = self.sorts[0]
        if depth <= 0 or self.chance.random() < 0.3:
            return self.constant("A")
        # Z3 takes a declared sort to be infinite, and may do the same with a narrow one.
        if (sort == "Int" or sort == "Bits" and self.bits > 5) and self.chance.random() < 0.2:
            return f"((as const (Array {sort} {sort})) {self.term(sort, depth - 2)})"
        return f"(store {self.array(depth - 1)} {self.term(sort, depth - 2)} {self.term(sort, depth - 2)})"

    def term(self, sort: str, depth: int) -> str:
        sub, number = (lambda: self.term(sort, depth - 1)), (lambda: self.numeral(sort))
        forms = [lambda: self.constant(sort)] * 3
        if sort != "U":
            forms.append(number)
        if depth > 0:
            forms.append(lambda: f"(ite {self.formula(depth - 1)} {sub()} {sub()})")
            if "functions" in self.has:
                forms += [lambda: f"(f {sub()})"] * 2 + [lambda: f"(g {sub()} {self.formula(depth - 2)})"]
            if "arrays" in self.has:
                forms += [lambda: f"(select {self.array(depth - 1)} {sub()})"] * 3
            if "arrays functions" in self.has:
                forms.append(lambda: f"(h {self.array(depth - 1)})")
            if sort == "Bits":
                return self.chance.choice(forms + [lambda: self.word(depth)] * 8)()
            if sort != "U":
                forms.append(lambda: f"(+ {sub()} {number()})")
            if sort != "U" and "differences" not in self.has:
                forms += [lambda: f"({self.chance.choice('+-')} {sub()} (* {number()} {sub()}))"] * 4
            if sort == "Int" and "differences" not in self.has:
                forms.append(lambda: f"({self.chance.choice(['div', 'mod'])} {sub()} {self.chance.choice([2, 3, 5, '(- 4)'])})")
                forms.append(lambda: f"(abs {sub()})")
            if len(self.sorts) == 2:
                other = "Real" if sort == "Int" else "Int"
                forms += [lambda: f"(to_{sort.lower()} {self.term(other, depth - 1)})"] * 2
        return self.chance.choice(forms)()

    def formula(self, depth: int) -> str:
        sort, sub = self.chance.choice(self.sorts), (lambda: self.formula(depth - 1))
        orders = {"U": [], "Bits": BIT_RELATIONS + ["=", "distinct"] * 2}.get(sort, ["<", "<=", ">", ">="])
        relation = self.chance.choice(["=", "distinct"] + orders)
        forms = [lambda: f"({relation} {self.term(sort, depth)} {self.term(sort, depth)})"] * 5
        forms.append(lambda: self.constant("p"))
        if "arrays" in self.has:
            forms.append(lambda: f"({self.chance.choice(['=', 'distinct'])} {self.array(depth)} {self.array(depth)})")
        if depth > 0:
            forms += [lambda: f"({self.chance.choice(['or', 'or', 'and', 'xor', '=>', '='])} {sub()} {sub()})"] * 4
            forms.append(lambda: f"(not {sub()})")
            if "quantifiers" in self.has:
                forms += [lambda: self.quantified(sort, depth - 1)] * 6
        return self.chance.choice(forms)()

    def text(self) -> str:
        sort = self.sorts[0]
        array = f"(Array {sort} {sort})"
        lines = ["(set-logic ALL)", "(declare-sort U 0)", f"(define-sort Bits () (_ BitVec {self.bits}))",
                 f"(declare-fun f ({sort}) {sort})",
                 f"(declare-fun g ({sort} Bool) {sort})", f"(declare-fun h ({array}) {sort})"]
        for name, of in [("p", "Bool"), ("A", array), *zip(self.sorts, self.sorts)]:
            lines += [f"(declare-const {name}{index} {of})" for index in range(self.width)]
        depth = 0
        for _ in range(self.chance.randint(*(3, 8) if "quantifiers" in self.has else (5, 30))):
            roll = self.chance.random()
            if roll < 0.1:
                lines.append("(push 1)")
                depth += 1
            elif roll < 0.2 and depth:
                lines.append("(pop 1)")
                depth -= 1
            elif roll < 0.3:
                lines.append(self.chance.choice(["(check-sat)", "(check-sat-assuming (p0 (not p1)))"]))
            else:
                lines.append(f"(assert {self.formula(self.chance.randint(0, 3))})")
        return "\n".join(lines + ["(check-sat)", '(echo "end")', "(reset)", ""])


def replies(command: list[str], scripts: list[str]) -> list[list[str]]:
    """The replies to each script that was run to its end, and then to the one that was not."""
    output = subprocess.run(command, input="".join(scripts), capture_output=True, text=True).stdout
    output = re.sub(r"(?m)^;.*", "", output)
    return [part.split() for part in output.replace('"', "").split("end\n")]


def our_replies(command: list[str], scripts: list[str]) -> list[list[str]]:
    """The time limit is for a whole run. So a script that meets it, or ends the run, is run again at
    the head of a new one, unless it was there; and so are those after it."""
    found = []
    while len(found) < len(scripts):
        *ended, last = replies(command, scripts[len(found):])
        decided = list(itertools.takewhile(lambda part: "unknown" not in part, ended))
        found += decided or (ended + [last])[:1]
    return found


def main(gsolve: str, z3: str, count: int = 1200, seed: int = 0, *logics: str, family=(Script, LOGICS)) -> int:
    """`family` is a class of scripts, and the logics that it has."""
    generator, table = family
    chance, passed, failed, answers = random.Random(seed), 0, 0, {"sat": 0, "unsat": 0, "unknown": 0}
    folder, quantified = None, dict(answers)
    for _, logic in zip(range(0, count, BATCH), itertools.cycle(logics or table)):
        scripts, options = [generator(chance, logic).text() for _ in range(BATCH)], chance.choice(OPTIONS)
        is_open = "quantifiers" in table[logic][1]
        theirs = replies([z3, "-in", "-t:100" if is_open else "-t:2000"], scripts) + [[]] * BATCH
        if is_open:
            ours = [replies([gsolve, "--time-limit", "0.3", *options], [it])[0] for it in scripts]
        else:
            ours = our_replies([gsolve, "--time-limit", "10", *options], scripts)
        for script, expected, found in zip(scripts, theirs, ours):
            # Once the limit is met every later reply is `unknown`, so only the first such is judged.
            # With quantifiers one may come before the limit, and all that there are are judged.
            judged = None
            if "unknown" in found:
                judged = len(found) if is_open else found.index("unknown") + 1
            pairs = list(itertools.zip_longest(expected, found))[:judged]
            if pairs and all(b in answers and (a in (b, "unknown") or is_open and b == "unknown")
                             for a, b in pairs):
                passed += 1
                for answer in found:
                    (quantified if is_open else answers)[answer] += 1
            else:
                failed += 1
                folder = folder or pathlib.Path(tempfile.mkdtemp(prefix="differential-"))
                path = folder / f"{failed}.smt2"
                path.write_text(f"; {logic} {' '.join(options)}: Z3 says {expected}, gsolve {found}\n{script}")
                print(f"; saved as {path}\n{path.read_text()}", flush=True)
    print(f"answers of gsolve: {answers}, and with quantifiers {quantified}")
    print(f"differential: {passed} passed, {failed} failed")
    # An `unknown` from both shows nothing, so there must be few.
    is_vague = any(share * it["unknown"] > it["sat"] + it["unsat"] for share, it in [(50, answers), (2, quantified)])
    return 1 if failed or is_vague else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:3], *map(int, sys.argv[3:5]), *sys.argv[5:]))
