"""Usage: bench.py FDNASH

Prints the tables of docs/benchmarks.md. Commands that are compared take turns, so that a slow
spell of the machine hits them alike. Each run starts in an empty folder.
"""

import csv
import pathlib
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from decimal import Decimal

import pyarrow.parquet as pq

PEER = pathlib.Path(__file__).with_name("sweep_flint.py").resolve()
LAYOUT_PEER = PEER.with_name("layout_scipy.py")
SIMULATION_PEER = PEER.with_name("simulate_numpy.py")
COLUMNS = (
    "--column 'rate=best_throughput*log2(1 + theta)' "
    "--column 'gain=best_throughput/r1_hd_throughput'"
)
ARGMAX = "argmax(best_throughput*log2(1 + theta), theta, 0.1, 100)"
AT_THRESHOLD = "at(best_throughput, kappa, root(best_pi_fd > 0, kappa, 1.2, 4))"
ONE_CORE = "taskset -c 0"
GAME = "--iota-c 1/5 --iota-f 4/5 --c-hd 1/2"
GAME_FOR_LRSNASH = """4 4

0 0 0 0
1/2 3/10 -3/10 -17/50
1/2 -3/10 3/10 -17/50
7/10 0 0 -119/250

0 1/2 1/2 7/10
0 3/10 -3/10 0
0 -3/10 3/10 0
0 -17/50 -17/50 -119/250
"""


@dataclass
class Measurement:
    seconds: float
    megabytes: float


def run(command, folder):
    """The wall time of one run."""
    start = time.perf_counter()
    subprocess.run(shlex.split(command), cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def peak_megabytes(command, folder):
    """By GNU time, since a child of Python would start with Python's own peak."""
    run(f"/usr/bin/time -f %M -o peak {command}", folder)
    return int(pathlib.Path(folder, "peak").read_text()) * 1024 / 1e6


def measure(commands, rounds):
    def in_empty_folder(action, command):
        with tempfile.TemporaryDirectory() as folder:
            return action(command, folder)

    peaks = [in_empty_folder(peak_megabytes, command) for command in commands]
    times = [[in_empty_folder(run, command) for command in commands] for _ in range(rounds)]
    return [Measurement(statistics.median(own), peak) for own, peak in zip(zip(*times), peaks)]


def print_table(names, measurements):
    print("\n| what | time | peak memory |\n|---|---|---|")
    for name, each in zip(names, measurements):
        shown = f"{each.seconds:.2f} s" if each.seconds >= 0.1 else f"{each.seconds * 1000:.1f} ms"
        print(f"| {name} | {shown} | {each.megabytes:.0f} MB |", flush=True)


def everyday_commands(fdnash, scratch):
    run(f"{fdnash} run", scratch)
    pathlib.Path(scratch, "game").write_text(GAME_FOR_LRSNASH)
    slow = {
        "Figs. 1 to 4": f"{fdnash} run fig1 fig2 fig3 fig4",
        "`audit`": f"{fdnash} audit",
        "`run`": f"{fdnash} run",
        "`check`": f"{fdnash} check --out-dir {scratch}",
        "a sweep with an `argmax` in each of 100 rows": (
            f"{fdnash} sweep --vary kappa=2:6:100 --column 'theta_best={ARGMAX}' -o a.parquet"
        ),
        "`learn`, 2,000 steps at 40 digits": f"{fdnash} learn",
    }
    quick = {
        "`solve`": f"{fdnash} solve",
        "`eval`": f"{fdnash} eval 'throughput/best_throughput' --at pi_hd=0.1 --at pi_fd=0.3",
        "`eval` of that `argmax`": f"{fdnash} eval '{ARGMAX}' --kappa 2",
        "`eval` at a threshold": f"{fdnash} eval '{AT_THRESHOLD}'",
        "`equilibria`, physical network": f"{fdnash} equilibria --c-hd 0.3",
        "`equilibria`, small fractions": f"{fdnash} equilibria {GAME}",
        "lrsnash, the same game": f"lrsnash {scratch}/game",
    }
    print_table([*slow, *quick], measure(slow.values(), 5) + measure(quick.values(), 50))


def compare_values(ours, theirs):
    """The peer prints midpoints unchecked, so its last digit may be off."""
    ours, theirs = pq.read_table(ours), pq.read_table(theirs)
    assert ours["regime"].to_pylist() == theirs["regime"].to_pylist(), "the regimes differ"
    cells = unequal = unequal_doubles = 0
    for name in (name for name in theirs.column_names if name.endswith("_digits")):
        for own, other in zip(ours[name].to_pylist(), theirs[name].to_pylist(), strict=True):
            own, other = Decimal(own), Decimal(other)
            assert abs(own - other) <= Decimal(1).scaleb(own.adjusted() - 29), (name, own, other)
            cells += 1
            unequal += own != other
        doubles = (table[name.removesuffix("_digits")].to_pylist() for table in (ours, theirs))
        unequal_doubles += sum(own != other for own, other in zip(*doubles))
    print(f"Of {cells} values, {unequal} differ in the last digit, {unequal_doubles} as doubles.")


def sweeps(fdnash, scratch):
    def sweep(thetas, kappas, jobs):
        axes = f"--vary theta=1:10:{thetas} --vary kappa=0.5:4:{kappas}"
        return f"{fdnash} sweep {axes} --digits 30 --jobs {jobs} -o a.parquet"

    peer = f"{ONE_CORE} {shlex.quote(sys.executable)} {shlex.quote(str(PEER))} 400 b.parquet"
    ours, theirs = measure([f"{ONE_CORE} {sweep(400, 400, 1)}", peer], 5)
    ours_wide, theirs_wide = measure(
        [f"{ONE_CORE} {sweep(400, 400, 1)} {COLUMNS}", f"{peer} --columns"], 5
    )
    one, two = measure([sweep(400, 400, 1), sweep(400, 400, 2)], 21)
    small, large = measure([sweep(500, 600, 2), sweep(1500, 2000, 2)], 5)
    names = [
        "one core",
        "the peer, one core",
        "with two formula columns, one core",
        "the peer with those columns, one core",
        "one thread",
        "two threads",
        "300,000 rows",
        "3,000,000 rows",
    ]
    print_table(names, [ours, theirs, ours_wide, theirs_wide, one, two, small, large])

    run(f"{sweep(400, 400, 1)} {COLUMNS}", scratch)
    run(f"{peer} --columns", scratch)
    files = [pathlib.Path(scratch, name) for name in ("a.parquet", "b.parquet")]
    ratios = {
        "speed against the peer": theirs.seconds / ours.seconds,
        "the same with two formula columns": theirs_wide.seconds / ours_wide.seconds,
        "time with those columns against without": ours_wide.seconds / ours.seconds,
        "file size against the peer's": files[0].stat().st_size / files[1].stat().st_size,
        "speed of two threads against one": one.seconds / two.seconds,
        "time for ten times the rows": large.seconds / small.seconds,
        "memory for ten times the rows": large.megabytes / small.megabytes,
    }
    print("\n| ratio | measured |\n|---|---|")
    for name, ratio in ratios.items():
        print(f"| {name} | {ratio:.2f} |")
    compare_values(*files)


def other_sweeps(fdnash):
    grids = {
        "θ against snr: an exponential for each row": "--vary theta=1:10:400 --vary snr=1:100:250",
        "κ alone: two powers for each row": "--vary kappa=0.5:4:100000",
        "κ alone, on a log axis": "--vary kappa=0.5:4:100000:log",
        "60 digits, past the fast path": "--vary theta=1:10:400 --vary kappa=0.5:4:250 --digits 60",
        "κ above 10^6, where ι is too close to 1 for the fast path": "--vary kappa=1e6:1e7:100000",
    }
    print("\n| 100,000 rows on one thread | per row |\n|---|---|")
    for name, grid in grids.items():
        digits = "" if "--digits" in grid else "--digits 30"
        [each] = measure([f"{fdnash} sweep {grid} {digits} --jobs 1 -o a.parquet"], 3)
        print(f"| {name} | {each.seconds / 100_000 * 1e6:.0f} µs |", flush=True)


def scattered(count, path):
    """Pairs of length 0.5 to 1 at any angle, one to each 9 units of area."""
    generator, side = random.Random(count), 3 * count**0.5
    with open(path, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["ax", "ay", "bx", "by"])
        for _ in range(count):
            a = complex(generator.uniform(0, side), generator.uniform(0, side))
            b = a + generator.uniform(0.5, 1) * 1j ** generator.uniform(0, 4)
            writer.writerow(f"{value:.4f}" for value in (a.real, a.imag, b.real, b.imag))
    return path


def layouts(fdnash, scratch):
    few, many = (scattered(count, f"{scratch}/{count}.csv") for count in (100, 1000))
    ours = f"{ONE_CORE} {fdnash} layout --digits 30 --jobs 1 -o {scratch}/ours.csv"
    peer = f"{ONE_CORE} {shlex.quote(sys.executable)} {shlex.quote(str(LAYOUT_PEER))}"
    commands = [f"{ours} {few}", f"{ours} {many}", f"{peer} {many} {scratch}/theirs.csv"]
    small, large, theirs = measure(commands, 3)
    print_table(["100 pairs", "1,000 pairs", "the peer, 1,000 pairs"], [small, large, theirs])
    print(f"Time against the peer's: {large.seconds / theirs.seconds:.2f}.")
    print(f"Time for ten times the pairs: {large.seconds / small.seconds:.0f}.")
    with open(f"{scratch}/ours.csv") as own, open(f"{scratch}/theirs.csv") as other:
        rows = zip(csv.DictReader(own), csv.DictReader(other), strict=True)
        gap = max(abs(float(a[name]) - float(b[name])) for a, b in rows for name in b)
    print(f"The values differ by at most {gap:.1e}.")
    assert gap < 1e-4, "the layouts differ"


def simulation(fdnash, scratch):
    column = "--at pi_hd=0.2 --at pi_fd=0.4 --column T=throughput --simulate T"
    # With `--every 2`, only the first row is simulated.
    ours = f"{ONE_CORE} {fdnash} sweep --vary kappa=1.7,2 {column} --every 2 --jobs 1 -o a.csv"
    peer = f"{ONE_CORE} {shlex.quote(sys.executable)} {shlex.quote(str(SIMULATION_PEER))}"
    layout = f"{fdnash} layout {scattered(1000, f'{scratch}/1000.csv')} --digits 6"
    commands = {
        "10⁷ slots": f"{ours} --slots 1e7",
        "10⁸ slots": f"{ours} --slots 1e8",
        "the peer, 10⁸ slots": f"{peer} {10**8}",
        "a layout of 1,000 pairs, two cores": layout,
        "the same, and 10⁵ slots": f"{layout} --simulate throughput",
    }
    print_table(commands, measure(commands.values(), 3))
    print("\n| slots | of 1,000 intervals, those that hold the analytical value |\n|---|---|")
    for slots in (100, 1000, 100_000):
        rows = f"--vary kappa=0.5:4:1000 --every 1 --slots {slots}"
        run(f"{fdnash} sweep {rows} {column} -o a.parquet", scratch)
        table = pq.read_table(f"{scratch}/a.parquet").to_pylist()
        held = sum(row["T_sim_low"] <= row["T"] <= row["T_sim_high"] for row in table)
        print(f"| {slots:,} | {held} |", flush=True)


def main(fdnash):
    fdnash = shlex.quote(str(pathlib.Path(fdnash).resolve()))
    with tempfile.TemporaryDirectory() as scratch:
        everyday_commands(fdnash, scratch)
        sweeps(fdnash, scratch)
        layouts(fdnash, scratch)
        simulation(fdnash, scratch)
    other_sweeps(fdnash)


if __name__ == "__main__":
    main(sys.argv[1])
