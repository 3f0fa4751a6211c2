# Rust, a C compiler and make are all that these targets expect of a machine. Those for the wheel need Python too.

CARGO ?= cargo
ARGS ?= analyse specs/beta.spec
PROFILE ?= release

.PHONY: run build install test bench wheel test-python m4

# Only the dependencies are optimised, which saves minutes of building.
run: m4
	$(CARGO) run --locked -- $(ARGS)

build: m4
	$(CARGO) build --release --locked

install: m4
	$(CARGO) install --locked --path .

test: m4
	$(CARGO) test --locked

bench: build
	bench/run

# The source archive goes with the wheel, as the LGPL asks.
wheel: m4 target/maturin/bin/maturin
	rm -rf target/wheels
	target/maturin/bin/maturin build --profile $(PROFILE) --out target/wheels
	target/maturin/bin/maturin sdist --out target/wheels

test-python: wheel
	python/check target/wheels/*.whl $(WITH)

target/maturin/bin/maturin:
	@sh scripts/require python3 python3 python3-venv
	python3 -m venv target/maturin
	target/maturin/bin/pip install --quiet --disable-pip-version-check 'maturin>=1.9,<2'

# GMP is built from source, and its build needs m4.
m4:
	@sh scripts/require m4 m4
