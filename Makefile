# Each target builds .venv by itself. Use another Python with: make lab PYTHON=python3.12
PYTHON ?= python3
VENV := .venv/bin/python
NOTEBOOKS := $(wildcard notebooks/index.ipynb notebooks/[0-9]*.ipynb notebooks/figures.ipynb \
                        notebooks/assignments/*.ipynb)

.PHONY: lab test lint notebooks figures bench

lab: .venv/.reader
	$(VENV) -m jupyterlab --config=binder/jupyter_server_config.py $(ARGS) notebooks/index.ipynb

# nbval needs all the cells of a notebook on one worker, which is what loadscope does.
test: .venv/.tester
	$(VENV) -m pytest --nbval -n 2 --dist loadscope $(ARGS)

lint: .venv/.tester
	$(VENV) -m ruff check .
	$(VENV) -m ruff format --check .
	$(VENV) -m mypy

notebooks: .venv/.reader
	$(VENV) -m durable_nb notebooks $(NOTEBOOKS)

figures: .venv/.reader
	$(VENV) -m durable_nb figures docs/figures

bench: .venv/.tester
	$(VENV) -m pip install -q -r requirements.txt -e ".[bench]"
	$(VENV) -m tests.benchmarks.static $(LISTS)
	$(VENV) -m tests.benchmarks.dynamic
	$(VENV) -m tests.benchmarks.exhaustive
	$(VENV) -m tests.benchmarks.widgets

.venv/.reader: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv
	$(VENV) -m pip install -q -r requirements.txt -e .
	touch $@

.venv/.tester: .venv/.reader
	$(VENV) -m pip install -q -r requirements.txt -e ".[test]"
	touch $@
