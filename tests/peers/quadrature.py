"""Holds `average` against mpmath's numerical quadrature. Usage: quadrature.py FDNASH"""

import random
import subprocess
import sys

from mpmath import exp, inf, mp, mpf, quad

mp.dps = 45
random.seed(7)


def number(low, high):
    return f"({random.randint(low, high)}/1000)"


def term():
    polynomial = f"({number(-3000, 3000)} + {number(-3000, 3000)}*z)^{random.randint(0, 4)}"
    return f"{polynomial}*exp({number(-2000, 2000)} + {number(-9000, 400)}*z)"


def integral(formula):
    python = formula.replace("^", "**").replace("/1000", "/mpf(1000)")

    def weighted(z):
        return eval(python, {"exp": exp, "mpf": mpf, "z": z}) * exp(-z)

    return quad(weighted, [0, 1, 4, 16, 64, 256, 1024, inf])


for _ in range(25):
    formula = random.choice(["{} + {}", "({})*({})", "{} - z*{}"]).format(term(), term())
    command = [sys.argv[1], "eval", f"average({formula}, z)", "--digits", "30"]
    mean = mpf(subprocess.check_output(command, text=True).split()[-1])
    assert abs(mean / integral(formula) - 1) < 1e-28, formula
