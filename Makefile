# Needs only Python 3.11, 3.12 or 3.13. It takes the first that it finds; choose with `make PYTHON=python3.12`.
SUITABLE := import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c '$(SUITABLE)' 2>/dev/null && echo $$python && break; done)
BIN := .venv/bin
TO_RUN := .venv/.to-run
TO_DEVELOP := .venv/.to-develop
# Half of what pip would compile, on one core, is the libraries' own tests.
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x '/tests/' .venv/lib src || true

.PHONY: report test pytest lint format lock schemas slurm-check

report: $(TO_RUN)
	$(BIN)/snakemake --cores all $(ARGS)

# mypy uses one core, so the tests start beside it.
test:
	$(MAKE) --no-print-directory -j 2 lint pytest

pytest: $(TO_DEVELOP)
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

lint: $(TO_DEVELOP)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow/rules

format: $(TO_DEVELOP)
	$(BIN)/ruff format .
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt Snakefile workflow/rules

# Run after a change to the dependencies in pyproject.toml. Pins that still fit are kept.
lock: $(TO_RUN)
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

# Run after a change to a key of config.yaml or of paper files.
schemas: $(TO_RUN)
	$(BIN)/python workflow/schemas/generate.py

# Needs root and Debian's Slurm packages; see docs/cluster.md.
slurm-check: $(TO_RUN)
	PATH="$(CURDIR)/$(BIN):$$PATH" bash tests/slurm/check.sh

$(TO_RUN): requirements.lock pyproject.toml
	@test -n "$(PYTHON)" && "$(PYTHON)" -c '$(SUITABLE)' || \
		{ echo "lifepick needs Python 3.11, 3.12 or 3.13; name one with make PYTHON=..." >&2; exit 2; }
	"$(PYTHON)" -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.lock --editable '.[slurm]'
	$(COMPILE)
	touch $@

$(TO_DEVELOP): $(TO_RUN)
	$(BIN)/python -m pip install --quiet --no-compile --no-deps --requirement requirements.lock
	$(COMPILE)
	touch $@
