# `make report` and `make test` each work alone on a fresh machine with Python 3.11 or later.

IS_RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for each in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$each -c '$(IS_RECENT)' 2>/dev/null && echo $$each && break; done)
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: report test lint bench pango

report: $(VENV)/installed pango
	$(BIN)/mpereport build device_specs -o output

test: $(VENV)/installed-dev pango
	$(BIN)/pytest -q -n auto

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/installed pango
	$(BIN)/python benchmarks/bench.py

pango: $(VENV)/installed
	@sh .ci/install-pango $(BIN)/python

$(VENV)/installed: pyproject.toml
	@test -n "$(PYTHON)" || { echo "mpereport needs Python 3.11 or later"; exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q --disable-pip-version-check -e .
	$(BIN)/python -m compileall -q mpereport
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install -q --disable-pip-version-check -e '.[dev]'
	@touch $@
