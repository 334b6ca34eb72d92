PYTHON ?= python3
BIN := .venv/bin
STUDY ?= studies/rhine.yaml

.PHONY: run test lint benchmark peers regression docs

run: .venv/installed
	$(BIN)/optiprop optimise $(STUDY)

test: .venv/installed-dev
	$(BIN)/pytest -n 2

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed
	$(BIN)/python -m benchmarks.targets $(ARGS)

# The peers need libraries that we do not, and that conflict with each other: each gets its own environment.
peers:
	for peer in opentnsim ship_model_lib; do \
	    $(PYTHON) -m venv .venv-peers/$$peer && \
	    .venv-peers/$$peer/bin/pip install --quiet -r benchmarks/peers/$$peer.txt || exit 1; \
	done

REVISION ?= HEAD
regression: .venv/installed
	$(BIN)/python -m benchmarks.regression $(REVISION) $(ARGS)

docs: .venv/installed
	$(BIN)/python -m docs.generate

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "optiprop needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	@echo "Installing optiprop and its libraries into .venv; this takes a minute or two, once."
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	@echo "Installing optiprop and its test tools into .venv; this takes a minute or two, once."
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
