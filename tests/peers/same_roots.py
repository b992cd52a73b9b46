"""Holds `root` and `argmax` against mpmath, on seeded random formulas.

Usage: same_roots.py FDNASH COUNT

mpmath brackets each zero on a fine grid and refines it. The formulas vary slowly, so that grid
misses none.
"""

import json
import random
import subprocess
import sys

import mpmath

mpmath.mp.dps = 50
DIGITS = 25
GRID = [mpmath.mpf(1) / 4 + mpmath.mpf(15) / 4 * step / 600 for step in range(601)]
SHAPES = ["exp(-{a}*x)", "ln(1 + {a}*x)", "sqrt(x + {a})", "x^{a}/4", "1/(x + {a})", "(x - {a})^2/3"]


def random_formula(dice):
    """Whole numbers over 100, so that both programs read the same value."""
    terms = []
    for shape in dice.sample(SHAPES, 3):
        shape = shape.format(a=f"({dice.randint(20, 250)}*one/100)")
        terms.append(f"({dice.choice([-1, 1]) * dice.randint(30, 300)}*one/100)*{shape}")
    return " + ".join(terms)


def as_function(formula):
    names = {"exp": mpmath.exp, "ln": mpmath.log, "sqrt": mpmath.sqrt, "one": mpmath.mpf(1)}
    return eval("lambda x: " + formula.replace("^", "**"), names)


def zeros(function):
    values = [function(x) for x in GRID]
    return [
        mpmath.findroot(function, (GRID[index], GRID[index + 1]), solver="anderson")
        for index in range(len(GRID) - 1)
        if values[index] * values[index + 1] < 0
    ]


def hold(program, call, expected):
    command = [program, "eval", call, "--at", "one=1", "--digits", str(DIGITS), "--json"]
    ran = subprocess.run(command, capture_output=True, text=True)
    if len(expected) != 1:
        words = "several answers" if expected else "no answer"
        assert ran.returncode == 2 and words in ran.stderr, (call, expected, ran.stdout, ran.stderr)
        return 0
    assert ran.returncode == 0, (call, ran.stderr)
    printed = mpmath.mpf(json.loads(ran.stdout)["values"][0]["value"])
    assert printed == mpmath.mpf(mpmath.nstr(expected[0], DIGITS)), (call, printed, expected)
    return 1


def main(program, count):
    dice = random.Random(21)
    answered = 0
    for _ in range(int(count)):
        formula = random_formula(dice)
        function = as_function(formula)
        candidates = [GRID[0], GRID[-1]] + zeros(lambda x: mpmath.diff(function, x))
        answered += hold(program, f"argmax({formula}, x, 1/4, 4)", [max(candidates, key=function)])
        answered += hold(program, f"argmin({formula}, x, 1/4, 4)", [min(candidates, key=function)])
        level = int(100 * function(dice.choice(GRID)))
        shifted = f"{formula} - ({level}*one/100)"
        answered += hold(program, f"root({shifted}, x, 1/4, 4)", zeros(as_function(shifted)))
    assert answered > 2.4 * int(count), answered
    print(f"{answered} of {3 * int(count)} searches have one answer, and all agree")


main(*sys.argv[1:])
