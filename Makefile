PYTHON ?= python3
BIN := .venv/bin
STUDY ?= studies/rhine.yaml

.PHONY: run serve test lint lowest benchmark peers regression docs

run: .venv/installed
	$(BIN)/optiprop optimise $(STUDY)

# `make serve STUDY=ship.yaml` opens that study, and works in its folder.
serve: .venv/installed
	@mkdir -p results/designs
	$(BIN)/optiprop serve $(if $(filter file,$(origin STUDY)),results/designs,$(STUDY)) $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -n 2

lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

# A light but broad part of the tests, on the lowest versions that pyproject.toml allows.
LOWEST := .venv-lowest
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/pip install --quiet uv build hatchling hypothesis jsonschema pytest
	$(LOWEST)/bin/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct -r pyproject.toml --extra cluster
	$(LOWEST)/bin/python -m pytest tests/product/test_cli.py tests/product/test_surroundings.py \
	    tests/search/test_long_runs.py tests/search/test_folders.py tests/search/test_uncertainty.py

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks.targets $(ARGS)

# The peers need libraries that we do not, and that conflict with each other: each gets its own environment.
peers:
	for peer in jax opentnsim ship_model_lib; do \
	    $(PYTHON) -m venv .venv-peers/$$peer && \
	    .venv-peers/$$peer/bin/pip install --quiet -r benchmarks/peers/$$peer.txt || exit 1; \
	done

REVISION ?= HEAD
regression: .venv/installed-dev
	$(BIN)/python -m benchmarks.regression $(REVISION) $(ARGS)

# Rewrites the generated parts of the manual, and builds its site. A broken link is an error.
docs: .venv/installed-dev
	$(BIN)/python -m docs.generate
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/manual
	@echo "Open build/manual/index.html"

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "optiprop needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

node_modules/installed: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@

.venv/installed: pyproject.toml | $(BIN)/python
	@echo "Installing optiprop and its libraries into .venv; this takes a minute or two, once."
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	@echo "Installing optiprop and its test tools into .venv; this takes a minute or two, once."
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
