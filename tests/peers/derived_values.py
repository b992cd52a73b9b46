"""Usage: derived_values.py FDNASH

Holds every derived name against a model that shares no code and no closed form with fdnash. It starts
from the paper's Sec. II, and finds the rest in exact fractions: by summing over profiles, by the
vertex of a parabola, by differences, and by lrsnash. The names are those of the vocabulary's
snapshot, so a new name fails here until it has a second derivation.
"""

import itertools
import json
import math
import pathlib
import random
import subprocess
import sys
import tempfile
from fractions import Fraction

from same_equilibria import by_lrsnash, throughputs

SNAPSHOT = "src/paper/snapshots/fdnash__paper__tests__vocabulary.snap"
HALF = Fraction(1, 2)
ACTIONS = ("w", "a", "b", "fd")
# Each edge of the triangle of fair strategies, as (pi_hd, pi_fd) for t from 0 to 1, with the
# regimes at its start, inside it and at its end.
EDGES = {
    "r1": (lambda t: (t * HALF, 0), (None, "wait_hd", "hd")),
    "r2": (lambda t: (0, t), (None, "wait_fd", "fd")),
    "r3": (lambda t: ((1 - t) * HALF, t), ("hd", "hd_fd", "fd")),
}


def dot(left, right):
    return sum(a * b for a, b in zip(left, right))


def zero_of_line(line):
    return Fraction(line(0)) / (line(0) - line(1))


def slope(parabola, at):
    return (parabola(at + 1) - parabola(at - 1)) * HALF


def vertex(parabola):
    return zero_of_line(lambda t: slope(parabola, t))


def determinant(rows):
    minors = ([row[:k] + row[k + 1 :] for row in rows[1:]] for k in range(len(rows)))
    terms = ((-1) ** k * rows[0][k] * determinant(minor) for k, minor in enumerate(minors))
    return sum(terms) if rows else 1


def rank(rows):
    for size in range(len(rows), 0, -1):
        choices = list(itertools.combinations(range(len(rows)), size))
        for kept, columns in itertools.product(choices, choices):
            if determinant([[rows[i][k] for k in columns] for i in kept]):
                return size
    return 0


def fair(half, full):
    return [1 - 2 * half - full, half, half, full]


class Game:
    def __init__(self, links, c_hd, c_fd):
        self.terms = {**links, "c_hd": c_hd, "c_fd": c_fd}
        self.delivered = throughputs(**links)
        self.prices = [0, c_hd, c_hd, c_fd]
        self.profiles = [
            [self.delivered[i][k] + self.delivered[k][i] for k in range(4)] for i in range(4)
        ]

    def taus(self, other):
        return [dot(row, other) for row in self.delivered]

    def utilities(self, other):
        return [tau - price for tau, price in zip(self.taus(other), self.prices)]

    def total(self, first, second):
        return dot(first, [dot(row, second) for row in self.profiles])

    def throughput(self, half, full):
        return self.total(fair(half, full), fair(half, full))

    def columns(self, half, full):
        strategy = fair(half, full)
        _, c_hd, _, c_fd = self.taus(strategy)
        values = {"pi_w": strategy[0], "pi_hd": half, "pi_fd": full, "c_hd": c_hd, "c_fd": c_fd}
        return {**values, "throughput": self.throughput(half, full)}


def of_links(game, kappa, theta):
    """With alpha = 2."""
    values = {"delivered": game.delivered, "profiles": game.profiles}
    for path, iota, across in (("near", "iota_c", 0), ("far", "iota_f", 1)):
        squared = values[f"{path}_distance_squared"] = kappa**2 + across**2
        values[f"{iota}_from_gain"] = squared / (squared + theta)
    for action, packets in zip(ACTIONS, game.delivered[1]):
        values[f"success_{action}"] = game.terms["beta"] * packets
    rows = zip(game.delivered, game.prices)
    values["payoffs"] = [[packets - price for packets in row] for row, price in rows]
    return values


def of_any_strategy(game, strategy):
    values = {f"tau_{action}": tau for action, tau in zip(ACTIONS[1:], game.taus(strategy)[1:])}
    return values | {f"utility_{a}": u for a, u in zip(ACTIONS, game.utilities(strategy))}


def of_family(game, full):
    """Theorem 1: the fair strategies against which half duplex just pays its price."""
    system = game.delivered[1:] + [[1] * 4]

    def member(full):
        return fair(zero_of_line(lambda half: game.utilities(fair(half, full))[1]), full)

    c1, c2 = (zero_of_line(lambda full, k=k: member(full)[k]) for k in (0, 1))
    wait, half, _, _ = member(full)
    return {
        "A": system,
        "b": game.prices[1:] + [1],
        "minor_A": determinant([system[row][:3] for row in (0, 1, 3)]),
        "rank_A": rank(system),
        "solvable_c_fd": game.taus(member(full))[3],
        "family_pi_w": wait,
        "family_pi_a": half,
        "family_pi_b": half,
        "code_family_pi_hd": half,
        "c1": c1,
        "c2": c2,
        "pi_fd_min": max(0, c1),
        "pi_fd_max": c2,
        "c_hd_min": game.columns(0, 1)["c_hd"],
        "c_hd_corner": game.columns(HALF, 0)["c_hd"],
        "c_hd_max": game.columns(0, 0)["c_hd"],
    }


def of_surface(game, half, full):
    def gradient(half, full):
        by_half = slope(lambda h: game.throughput(h, full), half)
        return [by_half, slope(lambda f: game.throughput(half, f), full)]

    origin = gradient(0, 0)
    hessian = [[b - a for a, b in zip(origin, gradient(*unit))] for unit in ((1, 0), (0, 1))]
    return {
        "throughput": game.throughput(half, full),
        "price": game.columns(half, full)["c_hd"],
        "hessian_determinant": determinant(hessian),
        "critical_pi_hd": -determinant([origin, hessian[1]]) / determinant(hessian),
        "critical_pi_fd": -determinant([hessian[0], origin]) / determinant(hessian),
        "worst_throughput": min(game.throughput(h, full) for h in (0, (1 - full) * HALF)),
    }


def of_optimum(game):
    values, leaders = {}, []
    for name, (edge, regimes) in EDGES.items():
        peak = vertex(lambda t, edge=edge: game.throughput(*edge(t)))
        places = {regime: game.columns(*edge(t)) for regime, t in zip(regimes, (0, peak, 1))}
        inside = [regime for regime in regimes if regime != regimes[1] or 0 < peak < 1]
        leader = max(inside, key=lambda regime, at=places: at[regime]["throughput"])
        leaders.append((places[leader]["throughput"], leader))
        for regime in filter(None, regimes):
            place = "peak" if regime == regimes[1] else regime
            values[f"{name}_at_{place}"] = values[f"{name}_{regime}_applies"] = regime == leader
            for column, value in places[regime].items():
                values[f"{regime}_{column}"] = values[f"{name}_{place}_{column}"] = value
    best, winner = max(leaders)
    for regime in ("wait_fd", "wait_hd", "hd", "hd_fd", "fd"):
        values[f"{regime}_applies"] = regime == winner
    for column in game.columns(0, 0):
        values[f"best_{column}"] = values[f"{winner}_{column}"]
    return values | {"best_hd_throughput": leaders[0][0], "fd_gain": best / leaders[0][0]}


def of_equilibria(game, scratch):
    totals = [game.total(*pair) for pair in by_lrsnash(game.terms, game.terms, scratch)]
    values = {"best_nash_throughput": max(totals), "worst_nash_throughput": min(totals)}
    # Off the paper's line, a fair symmetric equilibrium mixes at most two kinds of action.
    for (edge, _), (first, last) in zip(EDGES.values(), ((0, 1), (0, 3), (1, 3))):

        def lead(t, edge=edge, first=first, last=last):
            utilities = game.utilities(fair(*edge(t)))
            return utilities[last] - utilities[first]

        for t in (0, 1, min(max(zero_of_line(lead), 0), 1)):
            strategy = fair(*edge(t))
            if dot(strategy, game.utilities(strategy)) == max(game.utilities(strategy)):
                values |= {f"fair_nash_{k}": v for k, v in game.columns(*edge(t)).items()}
    return values


def of_learning(game, links, half, full):
    """The replicator dynamic at the prices that make the strategy an equilibrium."""
    at_rest = Game(links, *(game.columns(half, full)[price] for price in ("c_hd", "c_fd")))

    def growth(action, leaning, own_step, other_step):
        own, other = fair(half, full), fair(half, full)
        for strategy, step in ((own, own_step), (other, other_step)):
            strategy[leaning] += step
            strategy[0] -= step
        utilities = at_rest.utilities(other)
        return own[action] * (utilities[action] - dot(own, utilities))

    def by_actions(entry):
        return [[entry(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)]

    own = by_actions(lambda i, k: slope(lambda t: growth(i, k, t, 0), 0))
    whole = by_actions(lambda i, k: own[i - 1][k - 1] + slope(lambda t: growth(i, k, 0, t), 0))
    of_directions = dot(whole[0], (1, -1, 0))
    # Learning converges once the slope passes the greatest row sum of the symmetric part of the
    # losses, and those are greatest where beta = 1 and both iota are 0.
    worst = throughputs(links["phi"], 1, 0, 0)
    losses = by_actions(lambda i, k: (worst[i][0] - worst[i][k] + worst[k][0] - worst[k][i]) * HALF)
    return {
        "replicator_own_response": own,
        "replicator_jacobian": whole,
        "eigenvalue_of_directions": of_directions,
        "eigenvalue_of_load": sum(whole[k][k] for k in range(3)) - of_directions,
        "interference_matrix": by_actions(lambda i, k: game.delivered[i][0] - game.delivered[i][k]),
        "usage_slope": max(map(sum, losses)),
    }


def three_pairs(generator):
    given = {f"phi{pair}": Fraction(generator.randint(1, 9), 10) for pair in "123"}
    for pair, action in itertools.product("123", ACTIONS[1:]):
        given[f"pi{pair}_{action}"] = Fraction(generator.randint(1, 9), 30)
    for (pair, other), roles in itertools.product(
        itertools.permutations("123", 2), ("aa", "ab", "ba", "bb")
    ):
        given[f"iota_{roles[0]}{pair}_{roles[1]}{other}"] = Fraction(generator.randint(1, 19), 20)
    return given


def of_three_pairs(given, beta):
    """Sums over all 64 profiles. The action `a` is the one in which node A sends."""
    senders = {"w": "", "a": "a", "b": "b", "fd": "ab"}

    def chance(pair, action):
        return given.get(f"pi{pair}_{action}", 1 - sum(given[f"pi{pair}_{a}"] for a in ACTIONS[1:]))

    def factor(pair, action, node):
        return math.prod(given[f"iota_{role}{pair}_{node}"] for role in senders[action])

    def received(node, own):
        role, pair = node
        alone = (senders[own] not in ("", role)) * (beta if own == "fd" else 1)
        others = [other for other in "123" if other != pair]
        profiles = (zip(others, actions) for actions in itertools.product(ACTIONS, repeat=2))
        spared = sum(math.prod(chance(*p) * factor(*p, node) for p in play) for play in profiles)
        return alone * given[f"phi{pair}"] * spared

    values = {}
    for pair, action in itertools.product("123", ACTIONS[1:]):
        values[f"tau{pair}_{action}"] = sum(received(role + pair, action) for role in "ab")
    for node in map("".join, itertools.product("ab", "123")):
        values[f"flow_to_{node}"] = sum(chance(node[1], a) * received(node, a) for a in ACTIONS)
        for pair in set("123") - {node[1]}:
            values[f"spares{pair}_{node}"] = sum(
                chance(pair, a) * factor(pair, a, node) for a in ACTIONS
            )
    flows = (value for name, value in values.items() if name.startswith("flow"))
    return values | {"three_pair_throughput": sum(flows)}


def agrees(printed, exact):
    if isinstance(exact, list):
        return len(printed) == len(exact) and all(map(agrees, printed, exact))
    if isinstance(exact, bool):
        return printed is exact
    return abs(Fraction(printed) - exact) <= abs(exact) * Fraction(1, 10**39)


def differing(program, names, given, values):
    settings = [word for name, value in given.items() for word in ("--at", f"{name}={value}")]
    command = [program, "eval", "--json", *names, *settings]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["values"]
    for name, found in zip(names, printed, strict=True):
        exact = values[name if name in values else name.removeprefix("code_")]
        if not agrees(found["value"], exact):
            yield f"{name} is {found['value']}, and not {exact}, at {given}"


def main():
    lines = (pathlib.Path(__file__).parents[2] / SNAPSHOT).read_text().splitlines()
    names = [line.removesuffix(":") for line in lines if line.endswith(":")]
    generator, faults, regimes = random.Random(1709), [], set()
    for _ in range(60):
        near, far = sorted(generator.sample(range(1, 23), 2))
        links = {
            "phi": Fraction(generator.randint(2, 5), 5),
            "beta": Fraction(generator.randint(9, 16), 17),
        }
        links |= {"iota_c": Fraction(near, 29), "iota_f": Fraction(far, 23)}
        game = Game(links, *(Fraction(generator.randint(1, 12), n) for n in (13, 11)))
        half, lean, full = (Fraction(generator.randint(1, 9), n) for n in (31, 400, 29))
        radio = {"kappa": Fraction(generator.randint(1, 9), 4), "theta": generator.randint(1, 9)}
        layout = three_pairs(generator)
        with tempfile.TemporaryDirectory() as folder:
            values = of_equilibria(game, pathlib.Path(folder) / "game")
        values |= of_links(game, **radio) | of_family(game, full) | of_surface(game, half, full)
        values |= of_optimum(game) | of_learning(game, links, half, full)
        values |= of_three_pairs(layout, links["beta"]) | of_any_strategy(game, fair(half, full))
        values["poa"] = values["best_throughput"] / values["worst_throughput"]
        values["fixed_signs"] = links["beta"] > HALF
        regimes |= {name for name in names if name.endswith("_applies") and values.get(name)}

        given = {**game.terms, **radio, "alpha": 2, "pi_fd": full}
        faults += differing(sys.argv[1], names, given | layout | {"pi_hd": half}, values)
        given |= {"pi_a": half + lean, "pi_b": half - lean}
        values = of_any_strategy(game, [1 - 2 * half - full, half + lean, half - lean, full])
        faults += differing(sys.argv[1], list(values), given, values)
    faults += differing(sys.argv[1], ["fixed_signs"], {"beta": HALF}, {"fixed_signs": False})
    print(*faults, f"{len(names)} derived names, in {len(regimes)} regimes", sep="\n")
    return 1 if faults or len(regimes) < 5 else 0


if __name__ == "__main__":
    sys.exit(main())
