"""Usage: same_digits.py FDNASH formulas|learning

Holds every printed digit to mpmath: of seeded random formulas, by `eval` and as a sweep's columns,
or of every step that two learners take.
"""

import csv
import io
import json
import random
import re
import subprocess
import sys
from decimal import Context, Decimal

from mpmath import exp, ln, log, log10, mp, mpf, sqrt

SEED = 170907771
DIGITS = 30
mp.dps = 400


def assert_rounded(printed, value, context):
    """What mpmath leaves of a cancellation counts as zero."""
    value = 0 if abs(value) < mpf(10) ** -350 else value
    expected = Context(prec=DIGITS).create_decimal(mp.nstr(value, 300))
    assert Decimal(printed) == expected, (context, printed, expected)


def links(kappa):
    """phi, beta, iota_c and iota_f of the default network."""
    iota = lambda distance: 1 / (1 + 4 * distance ** mpf(-3.5))
    return exp(mpf(-4) / 10), mpf(7) / 10, iota(kappa), iota(sqrt(1 + kappa**2))


def random_formula(generator, depth):
    if depth == 0:
        return generator.choice(["kappa", "phi", "iota_c", "iota_f", "beta", "2", "(1/3)", "(7/5)"])
    a, b = (random_formula(generator, generator.randrange(depth)) for _ in range(2))
    forms = [
        f"({a} + {b})",
        f"({a} - {b})",
        f"{a}*{b}",
        f"{a}/(1 + ({b})^2)",
        f"sqrt(({a})^2 + 1)",
        f"ln(2 + ({a})^2)",
        f"log2(1 + abs({a}))",
        f"log10(3 + abs({a}))",
        f"exp(-abs({a}))",
        f"(1 + abs({a}))^(1/(1 + abs({b})))",
        f"min({a}, {b})",
        f"(exp({a}/10^25) - 1)",
        f"(({a} + {b}/10^40) - {a})",
    ]
    return generator.choice(forms)


def evaluate(formula, kappa):
    python = re.sub(r"\b(\d+)\b", r"mpf(\1)", formula.replace("^", "**"))
    names = dict(zip(["phi", "beta", "iota_c", "iota_f"], links(kappa)), kappa=kappa)
    return eval(python, {**globals(), "log2": lambda x: log(x, 2), **names})


def output(fdnash, *arguments):
    return subprocess.check_output([fdnash, *arguments, f"--digits={DIGITS}", "--quiet"], text=True)


def table(fdnash, *arguments):
    return list(csv.DictReader(io.StringIO(output(fdnash, *arguments, "-o", "-"))))


def formulas(fdnash):
    generator = random.Random(SEED)
    texts = [random_formula(generator, 4) for _ in range(150)]
    values = json.loads(output(fdnash, "eval", *texts, "--kappa=1.7", "--json"))["values"]
    for text, each in zip(texts, values, strict=True):
        assert_rounded(each["value"], evaluate(text, mpf(17) / 10), text)
    columns = [f"--column=f{index}={text}" for index, text in enumerate(texts)]
    rows = table(fdnash, "sweep", "--vary=kappa=0.7:2.7:5", *columns)
    assert len(rows) == 5
    for row in rows:
        for index, text in enumerate(texts):
            assert_rounded(row[f"f{index}_digits"], evaluate(text, mpf(row["kappa_digits"])), text)
    assert [rows[2][f"f{index}_digits"] for index in range(150)] == [
        each["value"] for each in values
    ]


def learning(fdnash):
    phi, beta, near, far = links(mpf(1))
    from_a, from_b = (
        [phi * x for x in (1, p, q, near * far)] for p, q in [(far, near), (near, far)]
    )
    payoffs = [[0] * 4, from_a, from_b, [beta * (a + b) for a, b in zip(from_a, from_b)]]
    # The default network's optimum mixes waiting and full duplex, at the price phi/2.
    sends = 1 / (2 * (1 - near * far))
    best, flat = [1 - sends, 0, 0, sends], [0, phi / 2, phi / 2, beta * phi]
    gets = lambda action, other: sum(x * y for x, y in zip(payoffs[action], other))

    def step(own, other, slope):
        price = lambda a: flat[a] + slope * (own[a] - best[a]) if a else 0
        weights = [own[a] * exp((gets(a, other) - price(a)) / 10) for a in range(4)]
        return [weight / sum(weights) for weight in weights]

    starts = ["0.1,0.2,0.3,0.4", "0.4,0.1,0.25,0.25"]
    for pricing, slope in [("flat", 0), ("usage", 5 * phi)]:
        rows = table(
            fdnash, "learn", f"--pricing={pricing}", *(f"--start={each}" for each in starts)
        )
        first, second = ([mpf(chance) for chance in start.split(",")] for start in starts)
        assert len(rows) == 2001
        for row in rows:
            names = [
                f"{pair}_{action}" for pair in ("p1", "p2") for action in ("w", "a", "b", "fd")
            ]
            total = sum(first[a] * gets(a, second) + second[a] * gets(a, first) for a in range(4))
            for name, value in zip([*names, "throughput"], [*first, *second, total]):
                assert_rounded(row[f"{name}_digits"], value, (pricing, row["step"], name))
            first, second = step(first, second, slope), step(second, first, slope)


if __name__ == "__main__":
    {"formulas": formulas, "learning": learning}[sys.argv[2]](sys.argv[1])
