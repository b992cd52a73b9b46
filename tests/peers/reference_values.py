"""Usage: reference_values.py

Computes every value of tests/reference again without fdnash, and exits with 1 if one differs.
"""

import json
import pathlib
import sys
import tempfile
from fractions import Fraction

import mpmath
from same_equilibria import by_lrsnash

REFERENCE = pathlib.Path(__file__).parent.parent / "reference"
mpmath.mp.dps = 60


def real(text):
    fraction = Fraction(text)
    return mpmath.mpf(fraction.numerator) / fraction.denominator


def links(given):
    """φ, β, ι_c and ι_f, by Sec. II."""
    if "alpha" not in given:
        return [real(given.get(name, "1")) for name in ("phi", "beta", "iota_c", "iota_f")]
    alpha, theta, kappa, snr = (real(given[name]) for name in ("alpha", "theta", "kappa", "snr"))
    near, far = (1 / (1 + theta * path**-alpha) for path in (kappa, mpmath.hypot(1, kappa)))
    return mpmath.exp(-theta / snr), real(given["beta"]), near, far


def price_and_throughput(network, half, full):
    phi, beta, near, far = network
    price = phi * (1 - half * (2 - near - far) - full * (1 - near * far))
    return price, 4 * price * (half + beta * full)


def optimum(network):
    """The best of the three edges of the triangle. Along each, the throughput is a parabola."""
    candidates = []
    for edge in (lambda t: (t / 2, 0 * t), lambda t: (0 * t, t), lambda t: ((1 - t) / 2, t)):
        at = [price_and_throughput(network, *edge(real(t)))[1] for t in ("0", "1/2", "1")]
        bend = 2 * (at[0] - 2 * at[1] + at[2])
        peak = (bend + at[0] - at[2]) / (2 * bend) if bend < 0 else 0
        candidates += [edge(mpmath.mpf(t)) for t in (0, 1, min(max(peak, 0), 1))]
    half, full = max(candidates, key=lambda policy: price_and_throughput(network, *policy)[1])
    price, throughput = price_and_throughput(network, half, full)
    chances = {"pi_w": 1 - 2 * half - full, "pi_hd": half, "pi_fd": full}
    return {**chances, "throughput": throughput, "c_hd": price, "c_fd": 2 * network[1] * price}


def values():
    """Each stored value, beside the one computed here."""
    stored = json.loads((REFERENCE / "values.json").read_text())
    for case in stored["solve"]:
        network = links(case["given"])
        for name, value in zip(("phi", "beta", "iota_c", "iota_f"), network):
            if name in case:
                yield case[name], value
        best = optimum(network)
        _, beta, near, far = network
        # On this border a whole segment is optimal, so only the throughput is one number.
        is_tie = abs(1 - near * far - beta * (2 - near - far)) < 1e-50
        for name in ["throughput"] if is_tie else best:
            yield case["optimum"][name], best[name]
    for case in stored["price_of_anarchy"]:
        network, full = links(case), real(case["pi_fd"])
        worst = min(price_and_throughput(network, half, full)[1] for half in (0, (1 - full) / 2))
        yield case["poa"], optimum(network)["throughput"] / worst


def differing_games():
    with tempfile.TemporaryDirectory() as folder:
        for case in json.loads((REFERENCE / "equilibria.json").read_text()):
            game = {name: Fraction(value) for name, value in case["given"].items()}
            stored = {
                tuple(tuple(map(Fraction, each[pair])) for pair in ("p1", "p2"))
                for each in case["extreme"]
            }
            if stored != by_lrsnash(game, game, pathlib.Path(folder, "game")):
                yield case["given"]


if __name__ == "__main__":
    compared = list(values())
    wrong = [text for text, value in compared if abs(real(text) - value) > 1e-38]
    wrong += differing_games()
    print(f"{len(compared)} values compared; these differ: {wrong}")
    sys.exit(bool(wrong))
