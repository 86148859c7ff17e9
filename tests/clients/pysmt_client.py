#!/usr/bin/env python3
"""Drive gsolve from pySMT's generic SMT-LIB solver, over a pipe.

    pysmt_client.py GSOLVE

The values are asked for last. pySMT 0.9.6 leaves the line end of that reply unread, and takes it for
the answer to its next command, whatever the solver.
"""

import sys

from pysmt.logics import QF_UFLIRA
from pysmt.shortcuts import GT, LT, Equals, Int, Plus, Symbol, Times, get_env
from pysmt.smtlib.solver import SmtLibSolver
from pysmt.typing import INT

x, y = Symbol("x", INT), Symbol("y", INT)
with SmtLibSolver([sys.argv[1]], get_env(), QF_UFLIRA) as solver:
    solver.add_assertion(Equals(Plus(x, Times(Int(2), y)), Int(7)))
    solver.add_assertion(GT(x, Int(2)))
    assert solver.solve()

    # True: y is at most 2.
    solver.push()
    solver.add_assertion(GT(y, Int(2)))
    assert not solver.solve()
    solver.pop()

    # False: y is at most 1.
    solver.add_assertion(LT(Int(1), y))
    assert solver.solve()
    assert [solver.get_value(v).constant_value() for v in (x, y)] == [3, 2]
print("pysmt: 2 passed, 0 failed")
