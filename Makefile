PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet -c constraints.txt -e
# nbval is slow to load, and the tests start it themselves.
PYTEST := $(BIN)/pytest -n auto --dist worksteal -p no:nbval

.PHONY: book test test-extended lint

book: .venv/.book
	$(BIN)/zfr build

test: .venv/.dev
	$(PYTEST) -m "not extended"

test-extended: .venv/.dev
	$(PYTEST) -m extended

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	for recipes in */*/recipes.py; do $(BIN)/mypy $$recipes || exit 1; done
	npx --yes @biomejs/biome@2.6.11 check --config-path .ci --error-on-warnings zfr

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.book: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[book]"
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[book,dev,benchmark]"
	touch $@ .venv/.book
