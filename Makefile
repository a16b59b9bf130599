# Each target sets up .venv first. To choose the interpreter: make run PYTHON=python3.12
PYTHON ?= python3 python3.14 python3.13 python3.12 python3.11 python
BIN := .venv/bin

# Each worker may drive a server and a browser. To debug in one process: make test ARGS="-n 0"
PYTEST := -m pytest --numprocesses logical --maxprocesses 4 --dist worksteal
LOWEST := build/lowest

.PHONY: run test quick lowest lint bench

# Flags for Streamlit: make run ARGS="--server.port 8600"
run: .venv/.has-app
	$(BIN)/python -m msm_core app $(ARGS)

test: .venv/.has-dev
	$(BIN)/python $(PYTEST) $(ARGS)

quick: .venv/.has-dev
	$(BIN)/python $(PYTEST) --ignore tests/browser -m "not slow" $(ARGS)

# The tests, on the oldest version of each dependency that pyproject.toml allows.
lowest: .venv/.has-dev
	$(BIN)/uv venv --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --python $(LOWEST) --resolution lowest-direct --only-binary :all: \
		-e ".[test]"
	NUMBA_CACHE_DIR="$(CURDIR)/$(LOWEST)/kernels" $(LOWEST)/bin/python $(PYTEST) $(ARGS)

lint: .venv/.has-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache --no-logo

# Without DATA=folder it uses the samples and generated networks: see docs/performance.md.
bench: .venv/.has-dev .venv/.has-peers
	$(BIN)/python -m benchmarks $(if $(DATA),"$(patsubst ~/%,$(HOME)/%,$(DATA))") $(ARGS)

.venv/.has-app: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -e ".[maps]"
	@touch $@

.venv/.has-dev .venv/.has-peers: .venv/.has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -e ".[$*]"
	@touch $@ .venv/.has-app

$(BIN)/pip:
	@for python in $(PYTHON); do \
		if "$$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
			echo "$$python -m venv .venv"; exec "$$python" -m venv .venv; \
		fi; \
	done; \
	echo "Fair Reach needs Python 3.11 or later, and found none (tried: $(PYTHON))." >&2; \
	echo "Install one from python.org, or name yours: make PYTHON=/path/to/python" >&2; \
	exit 1
