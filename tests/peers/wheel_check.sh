#!/bin/sh
# Usage: wheel_check.sh WHEEL, from the project's root.
# Installs the wheel where there is no Rust, and holds a run in an empty folder to the committed bytes.
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet --no-index "$1"
grep -q "^gmp-mpfr-sys " "$scratch"/venv/lib/*/site-packages/fdnash-*.dist-info/licenses/licenses/CRATES
mkdir "$scratch/study"
(cd "$scratch/study" && env -i PATH="$scratch/venv/bin" fdnash run --quiet)
for file in $(cd "$scratch/study" && find . -type f); do
  cmp "$scratch/study/$file" "$file"
done
echo "the wheel gives the committed bytes"
