PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet -c constraints.txt -e

.PHONY: book test test-packaging lint

book: .venv/.book
	$(BIN)/zfr build

test: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -m "not packaging"

test-packaging: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -m packaging

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npx --yes @biomejs/biome@2.6.11 check --config-path .ci --error-on-warnings zfr

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.book: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[book]"
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[book,dev,benchmark]"
	touch $@ .venv/.book
