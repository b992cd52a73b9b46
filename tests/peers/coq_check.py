"""Usage: coq_check.py FDNASH [CLAIM_FILE...]

Has Coq check the proof of every algebraic claim and step. Fails if one is rejected, or if too few
are exported.
"""

import concurrent.futures
import json
import os
import pathlib
import subprocess
import sys
import tempfile

LEAST_EXPORTED_SHARE = 0.85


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
    steps = [step for claim in claims for step in claim.get("steps", [])]
    settled = sum(part["verdict"] in ("proved", "refuted") for part in claims + steps)
    print(*rejections, sep="\n")
    accepted = len(proofs) - len(rejections)
    print(f"{settled} claims and steps settled, {len(proofs)} exported, {accepted} accepted by Coq")
    sys.exit(bool(rejections) or len(proofs) <= LEAST_EXPORTED_SHARE * settled)


if __name__ == "__main__":
    main(*sys.argv[1:])
