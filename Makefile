# Everything is built into .venv; nothing is installed elsewhere.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export VIRTUAL_ENV := $(CURDIR)/.venv
export PYO3_PYTHON := $(BIN)/python
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4
# The folder of Python's shared library, if it has one. The Rust tests of what the bindings use link to it.
LIBPYTHON = $(shell $(BIN)/python -c "from sysconfig import get_config_var as v; print(v('LIBDIR') if v('Py_ENABLE_SHARED') else '')")

.PHONY: demo build quick test test-sage test-oldest test-pythons check-rust cross test-arm lint docs bench

demo: build
	$(BIN)/python examples/demo.py

build: .venv/ready
	$(BIN)/maturin develop --release --locked

# Rebuilds only what changed, lightly optimised, and runs TEST, or else the tests that are not slow.
quick: .venv/group-test
	$(BIN)/maturin develop --profile quick --locked
	$(if $(TEST),$(BIN)/pytest $(TEST),$(PYTEST) -m "not slow")

test: build .venv/group-test
	$(if $(LIBPYTHON),LD_LIBRARY_PATH="$(LIBPYTHON):$$LD_LIBRARY_PATH" cargo test --features python,cargo test) --locked
	cargo run --locked --quiet --example embed
	$(PYTEST) --whole-group

# The tests and pages that need Sage, which gets an environment of its own. None may be skipped.
test-sage: build target/sage/ready
	PYTHONPATH=python target/sage/bin/python -m pytest --only-sage $(ARGS)

target/sage/ready: pyproject.toml .venv/ready
	$(PYTHON) -m venv target/sage
	$(BIN)/python -m pip --python target/sage/bin/python install --quiet --group sage numpy
	touch $@

# The Python tests, with the oldest version of NumPy and of each extra that pyproject.toml allows.
test-oldest: .venv/ready
	rm -rf target/oldest
	$(BIN)/maturin build --release --locked --out target/oldest
	$(BIN)/python .ci/oldest.py target/oldest $(ARGS)

# The wheel's tests on each Python that is claimed, or on those in PYTHONS. ARGS goes to check_wheel.py.
test-pythons: .venv/ready
	bash .ci/pythons $(ARGS)

# Whether the crate compiles with the oldest Rust that Cargo.toml names.
check-rust: .venv/ready
	bash .ci/oldest-rust $(ARGS)

# Wheels for other platforms, and tests under emulation. ARGS may name one step of .ci/cross.
cross: .venv/ready
	bash .ci/cross $(ARGS)

# The step that runs the library's Rust tests for aarch64. ARGS goes to `cargo test`.
test-arm: .venv/ready
	bash .ci/cross arm $(ARGS)

lint: build .venv/group-test .venv/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml hkmonoid._native
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.readthedocs .readthedocs.yaml
	cargo fmt --check
	cargo fmt --check --manifest-path fuzz/Cargo.toml
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --all-targets --features python -- -D warnings
	cargo clippy --manifest-path fuzz/Cargo.toml -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --document-private-items --features python

# The manual as a site, in target/site. A warning, or a broken link within it, is an error.
docs: build .venv/group-docs
	$(BIN)/sphinx-build --fail-on-warning --fresh-env --quiet docs target/site

bench: build .venv/group-bench
	$(BIN)/python benches/run.py $(ONLY)

.venv/ready:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile "maturin>=1.9,<2" numpy "pip>=25.1"
	touch $@

.venv/group-%: pyproject.toml .venv/ready
	$(BIN)/python -m pip install --quiet --group $*
	touch $@
