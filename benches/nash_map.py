"""Usage: nash_map.py FDNASH

Prints the table of docs/benchmarks.md on equilibria, and holds the map against Gambit's.
"""

import csv
import pathlib
import shlex
import sys
import tempfile

from bench import ONE_CORE, measure, print_table, run

PEER = pathlib.Path(__file__).with_name("nash_map_gambit.py").resolve()
COLUMNS = ["best_nash_throughput", "worst_nash_throughput"]


def largest_gap(ours: pathlib.Path, theirs: pathlib.Path) -> float:
    with ours.open() as own, theirs.open() as other:
        rows = zip(csv.DictReader(own), csv.DictReader(other), strict=True)
        return max(abs(float(a[name]) - float(b[name])) for a, b in rows for name in COLUMNS)


def main(fdnash: pathlib.Path) -> None:
    sweep = f"{ONE_CORE} {shlex.quote(str(fdnash))} sweep --kappa 1.7 --digits 30 --jobs 1"
    sweep += f" --only {','.join(COLUMNS)} -o ours.csv"
    gambit = shlex.join([sys.executable, str(PEER), "60"]) + " > theirs.csv"
    commands = {
        "the map, 60 by 60": f"{sweep} --vary c_hd=0:0.8:60 --vary c_fd=0:1.2:60",
        "the peer": f"{ONE_CORE} sh -c {shlex.quote(gambit)}",
        "3,600 rows on the paper's line": f"{sweep} --vary c_hd=0:0.8:3600",
        "the map, 60 by 600": f"{sweep} --vary c_hd=0:0.8:60 --vary c_fd=0:1.2:600",
        "the map, 600 by 600": f"{sweep} --vary c_hd=0:0.8:600 --vary c_fd=0:1.2:600",
    }
    measured = measure(commands.values(), 3)
    print_table(commands, measured)
    print(f"Speed against the peer: {measured[1].seconds / measured[0].seconds:.0f}.")
    with tempfile.TemporaryDirectory() as folder:
        for command in list(commands.values())[:2]:
            run(command, folder)
        gap = largest_gap(pathlib.Path(folder, "ours.csv"), pathlib.Path(folder, "theirs.csv"))
    print(f"The values differ by at most {gap:.1e}.")
    assert gap < 1e-6, "the maps differ"


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]).resolve())
