# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# Without cached bytecode, every command that a test or benchmark starts would compile the source first.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick lint bench clean

run: $(VENV)/.run
	$(BIN)/mdto-graph serve --demo

test: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist worksteal

# In under a minute: the readers, lists, rules and messages. It needs no browser or external store.
QUICK = tests/model tests/begrippen tests/formats/xml tests/formats/rdf tests/formats/tables tests/validation/findings \
	tests/validation/test_validator.py tests/store/index tests/test_api.py tests/test_i18n.py tests/test_examples.py
quick: $(VENV)/.dev
	$(BIN)/pytest -n auto --dist worksteal $(QUICK)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# `make bench OBJECTS=10000` is a quick look; the figures in docs/performance.md are for 100,000.
OBJECTS ?= 100000
bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks --objects $(OBJECTS)

clean:
	rm -rf $(VENV) build dist .cache

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ $(VENV)/.run
