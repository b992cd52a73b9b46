"""Prints the licence and the notices of every crate that the binary is built from."""

import json
import pathlib
import re
import subprocess

NOTICE = re.compile(r"(?i)(licen[cs]e|copying|notice|copyright|unlicense)")
HEAD = """\
fdnash is built from the crates below. Through gmp-mpfr-sys it holds GMP and MPFR, which are under
the LGPL, version 3 or later: see LGPL-3 and GPL-3 beside this file.
"""


def output(*command):
    return subprocess.check_output(command, text=True)


def linked():
    """Each crate's name and version. Tools for the build and for tests are left out."""
    tree = output(*"cargo tree --locked --edges normal,no-proc-macro --prefix none".split())
    return {tuple(line.split()[:2]) for line in tree.splitlines()}


def texts(package):
    """A crate that holds a C library keeps that library's licence in a folder of its own."""
    root = pathlib.Path(package["manifest_path"]).parent
    for path in sorted(root.glob("**/*")):
        relative = path.relative_to(root)
        is_text = path.is_file() and path.suffix not in (".rs", ".c", ".h", ".py")
        if is_text and len(relative.parts) <= 4 and any(map(NOTICE.match, relative.parts)):
            yield relative, path.read_text(errors="replace").strip()


def main():
    host = re.search(r"host: (\S+)", output("rustc", "-vV"))[1]
    metadata = output(*f"cargo metadata --locked --format-version 1 --filter-platform {host}".split())
    wanted, first_use = linked(), {}
    print(HEAD)
    for package in sorted(json.loads(metadata)["packages"], key=lambda own: own["name"]):
        name, version = package["name"], package["version"]
        if name == "fdnash" or (name, f"v{version}") not in wanted:
            continue
        print(f"{'=' * 100}\n{name} {version}: {package['license']}")
        print(*package["authors"], sep=", ")
        for path, text in texts(package):
            here = f"{path} of {name} {version}"
            earlier = first_use.setdefault(text, here)
            print(f"\n--- {path}\n" + (text if earlier == here else f"As {earlier}."))


main()
