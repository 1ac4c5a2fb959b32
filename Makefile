# Each target makes its own virtual environment: the machine needs only Python 3.11 or newer, and make.
PYTHON ?= python3
BIN := $(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint bench clean

demo: .venv/demo/ready
	.venv/demo/$(BIN)/fepost demo fepost-demo

test: .venv/dev/ready
	.venv/dev/$(BIN)/python -m pytest -n 2 --dist loadfile

lint: .venv/dev/ready
	.venv/dev/$(BIN)/ruff check .
	.venv/dev/$(BIN)/ruff format --check .
	.venv/dev/$(BIN)/mypy
	.venv/dev/$(BIN)/lint-imports

bench: .venv/bench/ready
	.venv/bench/$(BIN)/python -m benchmarks $(ONLY)

clean:
	rm -rf .venv

EXTRAS_dev := [dev]
EXTRAS_bench := [bench]

.venv/%/ready: pyproject.toml
	$(PYTHON) -m venv .venv/$*
	.venv/$*/$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".$(EXTRAS_$*)"
	touch $@
