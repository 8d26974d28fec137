PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test test-library test-earlier lint bench

book: $(READY)
	$(BIN)/stripedbass build

test: $(READY)
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest -n 2 --dist loadgroup -m "not earlier_copy"

test-earlier: $(READY)
	$(BIN)/pytest -m earlier_copy

test-library: $(READY)
	$(BIN)/pytest -n 2 -m "not book"

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(READY)
	$(BIN)/python tests/benchmarks/run.py $(PARTS)

$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed: make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --require-hashes -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@
