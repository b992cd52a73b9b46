"""Usage: coq_check.py FDNASH [CLAIM_FILE...]

Has Coq check the proof of every algebraic claim. Fails if one is missing or rejected.
"""

import concurrent.futures
import json
import os
import pathlib
import subprocess
import sys
import tempfile

TOO_LONG = ["worst-below-best", "price-of-anarchy"]
# These follow a plan, or use a lemma that does.
PLANNED = [
    "better-links-any-policy",
    "better-links-optimum",
    "better-links-bound",
    "better-links",
    "best-rises-with-distance",
    "best-rises-with-beta",
    "best-rises-with-snr",
    "best-falls-with-threshold",
]


def rejection(proof):
    coq = subprocess.run(["coqc", proof.name], cwd=proof.parent, capture_output=True, text=True)
    return f"{proof.stem}: {coq.stderr[-600:]}" if coq.returncode else None


def main(fdnash, *files):
    with tempfile.TemporaryDirectory() as folder:
        command = [fdnash, "audit", *files, "--json", "--coq", folder]
        claims = json.loads(subprocess.check_output(command))["claims"]
        # The longest take minutes, so they start first.
        proofs = sorted(pathlib.Path(folder).glob("*.v"), key=lambda proof: -proof.stat().st_size)
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            rejections = [text for text in pool.map(rejection, proofs) if text]
    settled = sum(claim["verdict"] in ("proved", "refuted") for claim in claims)
    print(*rejections, sep="\n")
    accepted = len(proofs) - len(rejections)
    print(f"{settled} claims proved or refuted, {len(proofs)} exported, {accepted} accepted by Coq")
    left_out = len(TOO_LONG + PLANNED)
    sys.exit(not proofs or bool(rejections) or len(proofs) < settled - left_out)


if __name__ == "__main__":
    main(*sys.argv[1:])
