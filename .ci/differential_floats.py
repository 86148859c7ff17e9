#!/usr/bin/env python3
"""Compare gsolve with Z3 on random incremental scripts with floating point.

    differential_floats.py GSOLVE Z3 [SCRIPTS [SEED [KIND...]]]

| kind | has |
|---|---|
| `QF_FP` | every operator on a small format, with unknown rounding modes and a second format |
| `QF_BVFP` | the same, with conversions to and from bit-vectors, in range or not |
| `QF_AUFFP` | floats as indices, elements, arguments and results |
| `QF_FPLRA` | conversions to and from reals that are not constant |
| `deferred` | formats just large enough for products and quotients to be blasted on demand |
| `wide` | the standard formats, where each constant equals a literal |
| `FP` | quantifiers over a small format |
"""

import random
import sys

import differential

KINDS = {
    "QF_FP": (["F"], ""),
    "QF_BVFP": (["F", "F", "Bits"], "words"),
    "QF_AUFFP": (["F"], "arrays functions"),
    "QF_FPLRA": (["F", "F", "Real"], "reals"),
    "deferred": (["F"], ""),
    "wide": (["F"], "wide"),
    "FP": (["F"], "quantifiers"),
}
SMALL = [(3, 3), (3, 4), (3, 4), (3, 5), (4, 4)]
FORMATS = {"deferred": [(3, 9), (4, 9)], "wide": [(5, 11), (8, 24), (11, 53)]}
MODES = "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundTowardZero".split()
ORDERS = {"F": "fp.leq fp.lt fp.geq fp.gt fp.eq".split(), "Real": ["<", "<="], "Bits": differential.BIT_RELATIONS}
CLASSES = "Normal Subnormal Zero Infinite NaN Negative Positive".split()


class Floats(differential.Script):
    def __init__(self, chance: random.Random, kind: str):
        super().__init__(chance, "QF_BV")
        (self.sorts, self.has), self.pick = KINDS[kind], chance.choice
        self.format, self.other = chance.sample(FORMATS.get(kind, SMALL), 2)
        self.width, self.bits = chance.randint(1, 3), self.pick([2, 3, 4, 6, sum(self.format)])

    def mode(self) -> str:
        return self.pick(MODES + [self.constant("mode")] * 2 * ("wide" not in self.has))

    def literal(self, exponent: int, precision: int) -> str:
        if self.chance.random() < 0.15:
            return f"(_ {self.pick(['+zero', '-zero', '+oo', '-oo', 'NaN'])} {exponent} {precision})"
        if self.chance.random() < 0.15:
            real = f"(/ {self.chance.randint(1, 40)}.0 {self.pick([1, 2, 3, 10, 64])}.0)"
            return f"((_ to_fp {exponent} {precision}) {self.pick(MODES)} {self.pick([real, f'(- {real})'])})"
        bias, ones = 2**(exponent - 1) - 1, 2**(precision - 1) - 1
        field = self.pick([0, 1, 2 * bias, bias, bias + 1, bias - 1, self.chance.getrandbits(exponent)])
        fraction = self.pick([0, 1, ones] + [self.chance.getrandbits(precision - 1)] * 3)
        return f"(fp #b{self.pick('01')} #b{field:0{exponent}b} #b{fraction:0{precision - 1}b})"

    def numeral(self, sort: str) -> str:
        return self.literal(*self.format) if sort == "F" else super().numeral(sort)

    def operation(self, sub) -> str:
        to_fp = lambda format: f"(_ to_fp {format[0]} {format[1]})"
        forms = [lambda: f"(fp.{self.pick(['add', 'sub', 'mul', 'div'])} {self.mode()} {sub()} {sub()})"] * 5 + [
            lambda: f"(fp.{self.pick(['abs', 'neg'])} {sub()})",
            lambda: f"(fp.{self.pick(['min', 'max'])} {sub()} {sub()})",
            lambda: f"(fp.{self.pick(['sqrt', 'roundToIntegral'])} {self.mode()} {sub()})",
            lambda: f"(fp.fma {self.mode()} {sub()} {sub()} {sub()})",
            lambda: f"({to_fp(self.format)} {self.mode()} ({to_fp(self.other)} {self.mode()} {sub()}))"]
        forms += [lambda: f"(fp.rem {sub()} {sub()})"] * (self.format in SMALL and "arrays" not in self.has or "wide" in self.has)
        forms += [lambda: f"({to_fp(self.format)} {self.mode()} {self.term('Real', 1)})"] * 12 * ("reals" in self.has)
        if "words" in self.has:
            unsigned, word = f"(_ to_fp_unsigned {self.format[0]} {self.format[1]})", lambda: self.term("Bits", 1)
            forms += [lambda: f"({self.pick([to_fp(self.format), unsigned])} {self.mode()} {word()})"] * 4
            forms += [lambda: f"({to_fp(self.format)} {word()})"] * 3 * (self.bits == sum(self.format))
        return self.pick(forms)()

    def term(self, sort: str, depth: int) -> str:
        sub = lambda: self.term("F", depth - 1)
        if sort == "Real":
            number = lambda: self.pick(["{}", "(- {})"]).format(f"(/ {self.chance.randrange(70)}.0 {self.pick([1, 3, 8, 32])}.0)")
            exact = lambda: f"(fp.to_real {self.term('F', 0)})"
            return self.pick([number, exact, lambda: self.constant(sort), lambda: f"(+ {exact()} {number()})"])()
        if sort == "Bits":
            if depth > 0 and self.chance.random() < 0.6:
                return f"((_ fp.to_{self.pick('us')}bv {self.bits}) {self.mode()} {sub()})"
            return super().term(sort, min(depth, 1))
        forms = [lambda: self.constant(sort)] * 3 + [lambda: self.numeral(sort)]
        if depth > 0:
            # Z3 is slow where arithmetic meets arrays.
            forms += [lambda: self.operation(sub)] * (4 if "arrays" not in self.has else depth == 1)
            forms.append(lambda: f"(ite {self.formula(depth - 1)} {sub()} {sub()})")
            if "functions" in self.has:
                forms += [lambda: f"(f {sub()})", lambda: f"(select {self.array(depth - 1)} {sub()})"] * 2
        return self.pick(forms)()

    def formula(self, depth: int) -> str:
        sort, sub = self.pick(self.sorts), lambda: self.formula(depth - 1)
        orders = ORDERS[sort]
        forms = [lambda: f"({self.pick(orders + ['=', '=', 'distinct'])} {self.term(sort, depth)} {self.term(sort, depth)})"] * 6
        forms += [lambda: f"(fp.is{self.pick(CLASSES)} {self.term('F', depth)})"] * 2 + [lambda: self.constant("p")]
        if depth > 0:
            forms += [lambda: f"({self.pick(['or', 'or', 'xor', '=>'])} {sub()} {sub()})"] * 3
            forms += [lambda: f"(not {sub()})", lambda: f"(or (= {self.mode()} {self.mode()}) {sub()})"]
            forms += [lambda: self.quantified("F", depth - 1)] * 5 * ("quantifiers" in self.has)
        return self.pick(forms)()

    def text(self) -> str:
        lines = ["(set-logic ALL)", "(define-sort F () (_ FloatingPoint {} {}))".format(*self.format),
                 "(declare-fun f (F) F)"]
        sorts = {"p": "Bool", "F": "F", "Bits": f"(_ BitVec {self.bits})", "A": "(Array F F)", "mode": "RoundingMode",
                 "Real": "Real"}
        lines += [f"(declare-const {name}{index} {sort})" for name, sort in sorts.items() for index in range(self.width)]
        if "wide" in self.has:
            lines += [f"(assert (= F{index} {self.numeral('F')}))" for index in range(self.width)]
        assertion = lambda: f"(assert {self.formula(self.pick([1, 1, 1, 2]))})"
        lines += [assertion() for _ in range(self.chance.randint(1, 2))]
        # Z3 takes far longer once there is a scope.
        if "wide" not in self.has and self.chance.random() < 0.1:
            lines += ["(push 1)", assertion(), "(check-sat)", "(pop 1)"]
        return "\n".join(lines + [assertion(), "(check-sat)", '(echo "end")', "(reset)", ""])


if __name__ == "__main__":
    numbers = [*map(int, sys.argv[3:5])] or [350]
    sys.exit(differential.main(*sys.argv[1:3], *numbers, *sys.argv[5:], family=(Floats, KINDS)))
