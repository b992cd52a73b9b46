"""Usage: nash_digits.py FDNASH GAMES

Holds the best and the worst Nash throughput of seeded irrational networks against an enumeration
in mpmath, to 30 digits. That works with 200 digits, and takes a number below 1e-120 for 0.
"""

import itertools
import json
import random
import subprocess
import sys

from mpmath import exp, hypot, lu_solve, matrix, mp, mpf

mp.dps = 200
ZERO = mpf("1e-120")


def vertices(payoffs):
    """Of {y >= 0: (payoffs + 9)*y <= 1}: each strategy, its support and its best responses."""
    rows = [[value + 9 for value in row] for row in payoffs]
    found = []
    for size in range(1, 5):
        subsets = list(itertools.combinations(range(4), size))
        for tight, used in itertools.product(subsets, subsets):
            square = matrix([[rows[i][j] for j in used] for i in tight])
            if abs(mp.det(square)) < ZERO:
                continue
            weights = dict(zip(used, lu_solve(square, [1] * size)))
            y = [weights.get(j, 0) for j in range(4)]
            slack = [1 - mp.fdot(row, y) for row in rows]
            if min(y + slack) > -ZERO:
                support = {j for j in range(4) if y[j] > ZERO}
                best = {i for i in range(4) if slack[i] < ZERO}
                found.append(([share / sum(y) for share in y], support, best))
    return found


def packets(phi, beta, near, far):
    from_a = [phi * factor for factor in (1, far, near, near * far)]
    from_b = [phi * factor for factor in (1, near, far, near * far)]
    return [[0] * 4, from_a, from_b, [beta * (a + b) for a, b in zip(from_a, from_b)]]


def mean(values, own, other):
    return mp.fdot(own, [mp.fdot(row, other) for row in values])


def throughputs(first, second, c_hd, c_fd):
    prices = (0, c_hd, c_hd, c_fd)
    of_first, of_second = (
        vertices([[value - price for value in row] for row, price in zip(pair, prices)])
        for pair in (first, second)
    )
    return [
        mean(first, x, y) + mean(second, y, x)
        for x, x_support, answers_to_x in of_second
        for y, y_support, answers_to_y in of_first
        if x_support <= answers_to_y and y_support <= answers_to_x
    ]


def evaluated(fdnash, formulas, flags, digits):
    command = [fdnash, "eval", *formulas, *flags, f"--digits={digits}", "--json", "--quiet"]
    return [mpf(each["value"]) for each in json.loads(subprocess.check_output(command))["values"]]


def agrees(fdnash, generator, index):
    """The prices are on the paper's line, at the optimum's or where t_A just pays, or 1e-35 off."""
    kappa, theta = (f"{generator.uniform(*ends):.2f}" for ends in ((0.6, 3), (1, 6)))
    beta, other_beta = (f"0.{generator.randint(55, 95)}" for _ in range(2))
    c_hd = generator.choice(["best_c_hd", "best_c_hd", "best_c_hd + 1e-35", "phi*iota_c", "0.3"])
    offset = generator.choice(["0", "0", "1e-35", "-1e-35", "0.05"])
    flags = [f"--kappa={kappa}", f"--theta={theta}", f"--beta={beta}", f"--at=c_hd={c_hd}"]
    flags.append(f"--at=c_fd=2*{beta}*({c_hd}) + {offset}")
    formulas = ["best_nash_throughput", "worst_nash_throughput"]
    if index % 3:
        other_beta = beta
    else:
        kept = "at(at({}, beta, " + other_beta + "), c_hd, c_hd)"
        own, payoffs = (f"at({kept.format(name)}, c_fd, c_fd)" for name in ("delivered", "payoffs"))
        game = f"(delivered + transpose({own}), payoffs, {payoffs})"
        formulas = ["nash_max" + game, "nash_min" + game]

    distances = (mpf(kappa), hypot(mpf(kappa), 1))
    near, far = (1 / (1 + mpf(theta) * distance ** mpf("-3.5")) for distance in distances)
    pairs = (packets(exp(-mpf(theta) / 10), mpf(own), near, far) for own in (beta, other_beta))
    [price] = evaluated(fdnash, ["c_hd"], flags, 190)
    theirs = throughputs(*pairs, price, 2 * mpf(beta) * price + mpf(offset))
    ours = evaluated(fdnash, formulas, flags, 30)
    expected = [mpf(mp.nstr(mp.chop(value, ZERO), 30)) for value in (max(theirs), min(theirs))]
    if ours != expected:
        print("disagreement:", *formulas, *flags)
    return ours == expected


def main(fdnash, games):
    generator = random.Random(170907771)
    agreeing = sum(agrees(fdnash, generator, index) for index in range(games))
    print(f"{agreeing} of {games} irrational games agree to 30 digits")
    sys.exit(agreeing < games)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
