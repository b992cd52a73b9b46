"""Usage: same_equilibria.py FDNASH GAMES

Compares the extreme equilibria of seeded random games with those that lrsnash finds.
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


def lrsnash_input(c_hd, c_fd, **links):
    prices = (0, c_hd, c_hd, c_fd)
    first = [[value - price for value in row] for row, price in zip(throughputs(**links), prices)]
    blocks = ("\n".join(" ".join(map(str, row)) for row in rows) for rows in (first, zip(*first)))
    return "4 4\n\n" + "\n\n".join(blocks) + "\n"


def by_lrsnash(game, path):
    """Each block of its output lists strategies of both players, and any two of them match."""
    path.write_text(lrsnash_input(**game))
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


def main(fdnash, games):
    generator = random.Random(SEED)
    disagreements = degenerate = total = 0
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(games):
            game = random_game(generator)
            flags = [f"--{name.replace('_', '-')}={value}" for name, value in game.items()]
            answer = json.loads(
                subprocess.check_output([fdnash, "equilibria", "--json", "--quiet", *flags])
            )
            ours = {
                tuple(tuple(map(Fraction, each[pair])) for pair in ("p1", "p2"))
                for each in answer["extreme"]
            }
            total += len(ours)
            degenerate += len(answer["components"]) < len(ours)
            if ours != by_lrsnash(game, pathlib.Path(folder, "game")):
                disagreements += 1
                print("disagreement:", *flags)
    print(f"{games} games, {degenerate} with a continuum of equilibria, {total} extreme equilibria")
    print(f"{disagreements} disagreements")
    sys.exit(disagreements > 0 or total == 0)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
