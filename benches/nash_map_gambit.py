"""Usage: nash_map_gambit.py POINTS

Prints the best and the worst Nash throughput on a square grid of prices, by Gambit's enumeration
in fractions. The network is the default one at kappa = 1.7, with payoffs rounded to 12 places.
"""

import itertools
import math
import sys
from fractions import Fraction

import pygambit

Matrix = list[list[float]]


def packets() -> Matrix:
    """What a pair delivers, by its own action and then the other pair's."""
    near, far = (1 / (1 + 4 / distance**3.5) for distance in (1.7, math.hypot(1.7, 1)))
    from_a = [math.exp(-0.4) * factor for factor in (1, far, near, near * far)]
    from_b = [from_a[action] for action in (0, 2, 1, 3)]
    return [[0.0] * 4, from_a, from_b, [0.7 * (a + b) for a, b in zip(from_a, from_b)]]


def nash_throughputs(delivered: Matrix, prices: list[float]) -> list[float]:
    """That of each extreme equilibrium."""
    payoffs = [
        [Fraction(f"{value - price:.12f}") for value in row]
        for row, price in zip(delivered, prices)
    ]
    game = pygambit.StrategicGame.from_arrays(payoffs, [list(row) for row in zip(*payoffs)])
    throughputs = []
    for profile in pygambit.nash.enummixed_solve(game, rational=True).equilibria:
        x, y = ([float(share) for _, share in profile[pair]] for pair in game.players)
        cells = itertools.product(range(4), repeat=2)
        throughputs.append(sum(x[i] * y[j] * (delivered[i][j] + delivered[j][i]) for i, j in cells))
    return throughputs


def main(points: int) -> None:
    delivered = packets()
    print("c_hd,c_fd,best_nash_throughput,worst_nash_throughput")
    for row, column in itertools.product(range(points), repeat=2):
        c_hd, c_fd = 0.8 * row / (points - 1), 1.2 * column / (points - 1)
        throughputs = nash_throughputs(delivered, [0, c_hd, c_hd, c_fd])
        print(c_hd, c_fd, max(throughputs), min(throughputs), sep=",")


if __name__ == "__main__":
    main(int(sys.argv[1]))
