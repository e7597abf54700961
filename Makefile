PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# uv is many times faster; pip covers a machine whose package mirror only pip knows of.
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode $(1) \
	|| $(BIN)/python -m pip install --quiet $(1)

.PHONY: demo test test-slow lint docs benchmark lock

demo: $(VENV)/.product
	$(BIN)/rbi demo

test: $(VENV)/.tools
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal -m "not slow"

test-slow: $(VENV)/.tools
	$(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal -m slow

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.product
	$(BIN)/python -m pipelines.documents.reference docs

benchmark: $(VENV)/.tools
	$(BIN)/python -m benchmarks

lock: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate \
		--output-file requirements.lock pyproject.toml

$(BIN)/uv:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

$(VENV)/.product: pyproject.toml requirements.lock | $(BIN)/uv
	$(call install,--constraint requirements.lock --editable .)
	touch $@

# An old DuckDB stands beside the current one, to prove that BI tools' drivers can read the warehouse.
$(VENV)/.tools: $(VENV)/.product
	$(call install,--constraint requirements.lock --editable '.[dev]')
	$(call install,--no-deps --only-binary :all: --target $(VENV)/duckdb-1.1 duckdb==1.1.3) \
		|| echo "DuckDB 1.1 has no build for this Python, so its test is skipped."
	touch $@
