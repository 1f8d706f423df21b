PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint docs validate benchmark

demo: .venv/has-package
	$(BIN)/gfweyr search --structure 7,5,5,2,1 --field 101 --matrices 4 --trials 100000

test: .venv/has-test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/has-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/manual

validate: .venv/has-package
	$(BIN)/python -m validation.campaign

benchmark: .venv/has-cluster
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m validation.benchmark

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-package: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
