"""Usage: second_opinion.py FDNASH SECONDS [CLAIM_FILE...]

Asks z3 about every algebraic claim. Fails if z3 contradicts a verdict, cannot read a file, or
confirms too few within SECONDS each.
"""

import collections
import concurrent.futures
import itertools
import os
import pathlib
import re
import subprocess
import sys
import tempfile

LEAST_CONFIRMED_SHARE = 0.85
CONFIRMS = {"proved": "unsat", "refuted": "sat"}


def opinion(script, seconds):
    verdict = re.search(r"^; verdict: (\w+)", script.read_text(), re.MULTILINE)[1]
    z3 = subprocess.run(["z3", f"-T:{seconds}", script], capture_output=True, text=True)
    answer = z3.stdout.strip()
    if answer in ("timeout", "unknown"):
        return "unfinished"
    if answer not in CONFIRMS.values():
        return "unreadable"
    if verdict not in CONFIRMS:
        return f"{verdict} here and {answer} for z3"
    return "confirmed" if answer == CONFIRMS[verdict] else "contradicted"


def main(fdnash, seconds, *files):
    with tempfile.TemporaryDirectory() as folder:
        audit = subprocess.run(
            [fdnash, "audit", *files, "--smt2", folder], stdout=subprocess.DEVNULL
        )
        if audit.returncode not in (0, 1):
            sys.exit(audit.returncode)
        scripts = sorted(pathlib.Path(folder).glob("*.smt2"))
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            opinions = list(pool.map(opinion, scripts, itertools.repeat(seconds)))
    for script, outcome in zip(scripts, opinions):
        if outcome != "confirmed":
            print(f"{script.stem}: {outcome}")
    counts = collections.Counter(opinions)
    print(f"{len(scripts)} claims, {seconds} s each:", dict(counts))
    has_too_few = counts["confirmed"] <= LEAST_CONFIRMED_SHARE * len(scripts)
    sys.exit(has_too_few or counts["contradicted"] > 0 or counts["unreadable"] > 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
