# Everything uses the release profile, so that the dependencies compile once.
CARGO_FLAGS := --release --locked
FDNASH := target/release/fdnash
PYTHON := target/python/bin/python
TYPED_PYTHON := benches/nash_map.py benches/nash_map_gambit.py
LINTED_PYTHON := $(TYPED_PYTHON) tests/peers/nash_digits.py tests/peers/derived_values.py
export CARGO_TARGET_DIR := target

.PHONY: all build test bench dist z3 lrsnash coq

# Build, then regenerate every table, figure and report.
all: build
	$(FDNASH) run

build:
	@.ci/need cc build-essential m4 m4
	cargo build $(CARGO_FLAGS)

# Never regenerates the committed outputs: that would hide drift.
test: build $(PYTHON)
	@.ci/need chromium "chromium fonts-liberation" z3 z3 lrsnash lrslib coqc coq cmark-gfm cmark-gfm pdftotext poppler-utils \
		pdflatex texlive-latex-base
	@.ci/need IEEEtran.cls texlive-publishers siunitx.sty texlive-science booktabs.sty texlive-latex-recommended \
		ptmr7t.tfm texlive-fonts-recommended spanish.ldf texlive-lang-spanish
	cargo fmt --check
	$(PYTHON) -m ruff check --no-cache --line-length 100 $(LINTED_PYTHON)
	$(PYTHON) -m ruff format --no-cache --line-length 100 --check $(LINTED_PYTHON)
	$(PYTHON) -m mypy --cache-dir target/mypy --disallow-untyped-defs --ignore-missing-imports \
		--follow-imports silent $(TYPED_PYTHON)
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	INSTA_UPDATE=no PYTHON="$(CURDIR)/$(PYTHON)" cargo test $(CARGO_FLAGS) -- --include-ignored
	RUSTDOCFLAGS="-D warnings" cargo doc $(CARGO_FLAGS) --no-deps --lib
	$(PYTHON) -B tests/peers/reference_values.py
	python3 -B tests/peers/derived_values.py $(FDNASH)
	python3 tests/peers/second_opinion.py $(FDNASH) 2
	python3 tests/peers/same_equilibria.py $(FDNASH) 100
	$(PYTHON) -B tests/peers/nash_digits.py $(FDNASH) 30
	$(FDNASH) check

bench: build $(PYTHON)
	@.ci/need lrsnash lrslib /usr/bin/time time
	$(PYTHON) -m pip install --quiet -r benches/requirements.txt
	$(PYTHON) benches/bench.py $(FDNASH)
	$(PYTHON) -B benches/nash_map.py $(FDNASH)

# A wheel that holds the binary, in target/wheels.
dist: build $(PYTHON)
	rm -rf target/wheels
	$(PYTHON) .ci/notices.py > licenses/CRATES
	$(PYTHON) -m maturin build --release --out target/wheels
	tests/peers/wheel_check.sh target/wheels/*.whl

z3: build
	@.ci/need z3 z3 python3 python3
	python3 tests/peers/second_opinion.py $(FDNASH) 60

lrsnash: build
	@.ci/need lrsnash lrslib python3 python3
	python3 tests/peers/same_equilibria.py $(FDNASH) 1000

coq: build
	@.ci/need coqc coq python3 python3
	python3 tests/peers/coq_check.py $(FDNASH)


$(PYTHON): tests/peers/requirements.txt
	@.ci/need python3 python3
	@python3 -c 'import ensurepip' 2>/dev/null || .ci/need python3-venv python3-venv
	python3 -m venv --clear --copies target/python
	$(PYTHON) -m pip install --quiet -r $< || { rm $(PYTHON); exit 1; }
	touch $(PYTHON)
