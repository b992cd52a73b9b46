"""Usage: random_claims.py FDNASH

Writes seeded random claim files, and holds each verdict against plain sampling. It starts from the
file's text and shares no code with the audit, so it also sees a claim that is read wrongly.
"""

import collections
import itertools
import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile
from fractions import Fraction

import mpmath

SEED = 170907771
FILES, CLAIMS_PER_FILE, CLAIMS_WITH_FUNCTIONS = 40, 4, 40
RANGES = ["[0, 1]", "(0, 1/2)", "[-1, 2]", "(1/2, 3]"]
GRID = [Fraction(n, 12) for n in (-12, -5, 0, 1, 3, 5, 6, 7, 11, 12, 17, 24, 36)]
IOTAS = ["iota_c", "iota_f"]
mpmath.mp.dps = 60


def inside(value, text):
    low, high = map(Fraction, text[1:-1].split(", "))
    above = value > low or (value == low and text[0] == "[")
    return above and (value < high or (value == high and text[-1] == "]"))


def evaluate(formula, point, number=Fraction):
    python = re.sub(r"\b(\d+)\b", r"number(\1)", formula.replace("^", "**"))
    functions = {"exp": mpmath.exp, "ln": mpmath.ln, "sqrt": mpmath.sqrt}
    return eval(python, {"number": number, **functions, **point})


def verdicts(fdnash, text):
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "own.yaml").write_text(text)
        command = [fdnash, "audit", "own.yaml", "--json"]
        audit = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert audit.returncode in (0, 1), audit.stderr + text
    return json.loads(audit.stdout)["claims"]


def comparison(generator):
    atom = lambda: generator.choice(["x", "y", *IOTAS, *IOTAS, "1/2", "1", "0"])
    side = lambda: generator.choice([atom(), atom(), f"{atom()}*{atom()}", f"{atom()} - {atom()}"])
    return f"{side()} {generator.choice(['<', '<=', '>', '>='])} {side()}"


def domain(ranges, values):
    """The points of a claim, by the rule in docs/claims.md."""
    free = [name for name in ["x", "y", *IOTAS] if name not in values]
    own = [[value for value in GRID if inside(value, ranges.get(name, "(0, 1)"))] for name in free]
    for chosen in itertools.product(*own):
        point = completed(dict(zip(free, chosen)), values)
        if meets_the_relation(point, ranges, values):
            yield point


def completed(point, values):
    return {**point, **{name: evaluate(value, point) for name, value in values.items()}}


def meets_the_relation(point, ranges, values):
    """iota_c < iota_f narrows only a variable that was left alone, and only where it can be met."""
    near_is_free, far_is_free = (name not in ranges and name not in values for name in IOTAS)
    near, far = (point[name] for name in IOTAS)
    binds = (near_is_free and far > 0) or (far_is_free and near < 1)
    return near < far or not binds


def random_file(generator):
    """The text, and for each claim its ranges, values, assumptions and conclusion."""
    ranges, defined = {name: generator.choice(RANGES) for name in "xy"}, {}
    for name in IOTAS:
        kind = generator.random()
        if kind < 0.25:
            ranges[name] = generator.choice(RANGES)
        elif kind < 0.45:
            defined[name] = generator.choice(["x", "y/2", "x*y", "1/3"])
    lines = [f"variables: {json.dumps(ranges)}", f"define: {json.dumps(defined)}", "claims:"]
    claims, anchors = [], {}
    for index in range(CLAIMS_PER_FILE):
        anchor = generator.choice("ab")
        if anchor in anchors and generator.random() < 0.4:
            written = f"*{anchor}"
        else:
            anchors[anchor] = comparison(generator)
            written = f"&{anchor} {anchors[anchor]}"
        assume = [comparison(generator)] * (generator.random() < 0.3)
        open_names = [name for name in IOTAS if name not in defined and generator.random() < 0.25]
        given = {name: generator.choice(["x", "1 - y", "2/3"]) for name in open_names}
        using = [f"c{earlier}" for earlier in range(index) if generator.random() < 0.5]
        lines += [f"  - id: c{index}", f"    claim: {written}"]
        keys = {"assume": assume, "with": given, "using": using}
        lines += [f"    {key}: {json.dumps(value)}" for key, value in keys.items()]
        claims.append((ranges, {**defined, **given}, assume, anchors[anchor]))
    return "\n".join(lines), claims


def fails(point, ranges, values, assume, claim):
    """A claim that reads a free iota has no value where the other one leaves it no room."""
    is_read = lambda name: name not in {**ranges, **values} and name in " ".join([claim, *assume])
    lacks_room = (is_read("iota_c") and point["iota_f"] <= 0) or (
        is_read("iota_f") and point["iota_c"] >= 1
    )
    is_false = lacks_room or not evaluate(claim, point)
    return all(evaluate(each, point) for each in assume) and is_false


def is_counterexample(shown, ranges, values, assume, claim):
    """A variable that it leaves out may be given any value that the domain allows."""
    shown = {name: Fraction(value) for name, value in shown.items()}
    near = [
        value + step for value in shown.values() for step in (Fraction(-1, 999), Fraction(1, 999))
    ]
    free = [name for name in ["x", "y", *IOTAS] if name not in values]
    options = [
        [shown[name]] if name in shown else GRID + near + [Fraction(1, 9999), Fraction(9998, 9999)]
        for name in free
    ]
    for chosen in itertools.product(*options):
        if all(inside(value, ranges.get(name, "(0, 1)")) for name, value in zip(free, chosen)):
            point = completed(dict(zip(free, chosen)), values)
            is_allowed = meets_the_relation(point, ranges, values)
            if is_allowed and fails(point, ranges, values, assume, claim):
                return True
    return False


def check_files(fdnash, generator, counts):
    for _ in range(FILES):
        text, claims = random_file(generator)
        for (ranges, values, assume, claim), result in zip(
            claims, verdicts(fdnash, text), strict=True
        ):
            counts[result["verdict"]] += 1
            context = f"{result['id']} is {result['verdict']} in\n{text}"
            if result["verdict"] == "proved":
                points = domain(ranges, values)
                assert not any(fails(each, ranges, values, assume, claim) for each in points), context
            elif result["verdict"] == "refuted":
                assert is_counterexample(result["counterexample"], ranges, values, assume, claim), (
                    context
                )


def check_functions(fdnash, generator, counts):
    """Each bound is just below or just above the least sampled value."""
    terms = [
        "exp(x)",
        "exp(-x)",
        "ln(x)",
        "sqrt(x)",
        "x",
        "x^2",
        "ln(1 + x)",
        "x*exp(-x)",
        "x^(1/3)",
    ]
    samples = [mpmath.mpf(n) / 100 for n in range(10, 301)]
    cases = []
    for index in range(CLAIMS_WITH_FUNCTIONS):
        first, second = generator.sample(terms, 2)
        formula = f"{first} {generator.choice('+-')} {generator.randint(1, 3)}*{second}"
        least = min(evaluate(formula, {"x": x}, mpmath.mpf) for x in samples)
        bound = Fraction(int(mpmath.floor(least * 100)) + generator.choice([-5, -1, 2]), 100)
        cases.append({"id": f"f{index}", "claim": f"{formula} >= {bound}"})
    text = json.dumps({"variables": {"x": "[1/10, 3]"}, "claims": cases})
    for case, result in zip(cases, verdicts(fdnash, text), strict=True):
        counts[f"{result['verdict']} with functions"] += 1
        holds = lambda x: evaluate(case["claim"], {"x": x}, mpmath.mpf)
        if result["verdict"] == "proved":
            assert all(map(holds, samples)), case
        elif result["verdict"] == "refuted":
            x = Fraction(result["counterexample"]["x"])
            assert inside(x, "[1/10, 3]") and not holds(mpmath.mpf(x.numerator) / x.denominator), (
                case
            )


def main(fdnash):
    generator, counts = random.Random(SEED), collections.Counter()
    check_files(fdnash, generator, counts)
    check_functions(fdnash, generator, counts)
    print(dict(counts))
    assert min(counts["proved"], counts["refuted"]) > 30
    assert min(counts["proved with functions"], counts["refuted with functions"]) > 8


if __name__ == "__main__":
    main(sys.argv[1])
