"""Usage: same_equilibria.py FDNASH GAMES

Compares seeded random games with the extreme equilibria that lrsnash finds: those of `equilibria`,
and the values of `nash_max` and `nash_min`. In every other game the pairs differ.
The fractions stay small, because lrsnash 7.1 errs silently on long ones.
"""

import itertools
import json
import pathlib
import random
import subprocess
import sys
import tempfile
from fractions import Fraction

SEED = 170907771


def throughputs(phi, beta, iota_c, iota_f):
    """Sec. II of the paper, written out apart from fdnash's model."""
    from_a = [phi * factor for factor in (1, iota_f, iota_c, iota_c * iota_f)]
    from_b = [phi * factor for factor in (1, iota_c, iota_f, iota_c * iota_f)]
    return [[0] * 4, from_a, from_b, [beta * (a + b) for a, b in zip(from_a, from_b)]]


def random_game(generator):
    """Most prices are on the paper's line or equal to a throughput, which makes ties."""
    iota_c, iota_f = (Fraction(n, 10) for n in sorted(generator.sample(range(1, 10), 2)))
    links = {
        "phi": Fraction(generator.randint(2, 4), 4),
        "beta": Fraction(generator.randint(4, 10), 10),
        "iota_c": iota_c,
        "iota_f": iota_f,
    }
    rows = throughputs(**links)
    anywhere = [Fraction(generator.randint(0, 24), 20) for _ in range(5)]
    c_hd = generator.choice(rows[1] + anywhere[:4])
    c_fd = generator.choice([2 * links["beta"] * c_hd] * 5 + rows[3] + anywhere[4:])
    return {**links, "c_hd": c_hd, "c_fd": c_fd}


def second_pair(generator, game):
    """What differs for it. Its prices, too, are often on its own line."""
    beta = generator.choice([Fraction(n, 10) for n in range(4, 11) if Fraction(n, 10) != game["beta"]])
    return generator.choice([
        {"beta": beta},
        {"beta": beta, "c_fd": 2 * beta * game["c_hd"]},
        {"c_hd": game["c_hd"] + Fraction(1, 10)},
        {"phi": game["phi"] / 2},
    ])


def delivered(c_hd, c_fd, **links):
    return throughputs(**links)


def payoffs(game):
    prices = (0, game["c_hd"], game["c_hd"], game["c_fd"])
    return [[value - price for value in row] for row, price in zip(delivered(**game), prices)]


def by_lrsnash(first, second, path):
    """Each block of its output lists strategies of both players, and any two of them match."""
    matrices = (payoffs(first), zip(*payoffs(second)))
    blocks = ("\n".join(" ".join(map(str, row)) for row in rows) for rows in matrices)
    path.write_text("4 4\n\n" + "\n\n".join(blocks) + "\n")
    output = subprocess.run(["lrsnash", path], capture_output=True, text=True, check=True).stdout
    found = set()
    for block in output.split("\n\n"):
        lines = [line.split() for line in block.splitlines() if line.strip()]
        sides = (
            [tuple(map(Fraction, words[1:5])) for words in lines if words[0] == player]
            for player in "12"
        )
        found.update(itertools.product(*sides))
    return found


def mean(matrix, own, other):
    return sum(own[i] * other[j] * matrix[i][j] for i in range(4) for j in range(4))


def ask(fdnash, *arguments):
    return json.loads(subprocess.check_output([fdnash, *arguments, "--json", "--quiet"]))


def values_agree(fdnash, game, changes, equilibria):
    """The extremes of what the first pair delivers, and of what both do, to 40 digits."""
    def of_second(name):
        for variable, value in {"c_fd": game["c_fd"], **changes}.items():
            name = f"at({name}, {variable}, {value})"
        return name

    own = [mean(delivered(**game), x, y) for x, y in equilibria]
    other = [mean(delivered(**game | changes), y, x) for x, y in equilibria]
    both = [first + second for first, second in zip(own, other)]
    total = f"delivered + transpose({of_second('delivered')})"
    expected = {
        f"nash_{extreme.__name__}({matrix}, payoffs, {of_second('payoffs')})": extreme(values)
        for extreme in (min, max)
        for matrix, values in (("delivered", own), (total, both))
    }
    if not changes:
        expected |= {"best_nash_throughput": max(both), "worst_nash_throughput": min(both)}
    settings = [
        f"--at={name}={value}" if name.startswith("c_") else flag(name, value)
        for name, value in game.items()
    ]
    answers = ask(fdnash, "eval", *expected, *settings)["values"]
    return all(
        abs(Fraction(answer["value"]) - value) <= value / (2 * 10**39)
        for answer, value in zip(answers, expected.values(), strict=True)
    )


def flag(name, value):
    return f"--{name.replace('_', '-')}={value}"


def main(fdnash, games):
    generator = random.Random(SEED)
    disagreements = degenerate = total = 0
    with tempfile.TemporaryDirectory() as folder:
        for index in range(games):
            game = random_game(generator)
            changes = second_pair(generator, game) if index % 2 else {}
            flags = [flag(name, value) for name, value in game.items()]
            flags += [f"--second={name}={value}" for name, value in changes.items()]
            answer = ask(fdnash, "equilibria", *flags)
            ours = {
                tuple(tuple(map(Fraction, each[pair])) for pair in ("p1", "p2"))
                for each in answer["extreme"]
            }
            total += len(ours)
            degenerate += len(answer["components"]) < len(ours)
            theirs = by_lrsnash(game, game | changes, pathlib.Path(folder, "game"))
            if ours != theirs or not values_agree(fdnash, game, changes, theirs):
                disagreements += 1
                print("disagreement:", *flags)
    print(f"{games} games, {degenerate} with a continuum of equilibria, {total} extreme equilibria")
    print(f"{disagreements} disagreements")
    sys.exit(disagreements > 0 or total == 0)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
