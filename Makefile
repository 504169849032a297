PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: run test lint bench docs lock

run: .venv/ready
	$(BIN)/macroterm run --cores $(CORES) $(ARGS)

test: .venv/ready
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakemake --lint

bench: .venv/ready
	$(BIN)/python -m benchmarks $(ARGS)

# Needs Graphviz.
docs: .venv/ready
	$(BIN)/python -c "from macroterm.settings import reference as r; print(end=r.manual_page())" > docs/config.md
	$(BIN)/snakemake report --rulegraph --config scorecard=true | tred \
		| dot -Tsvg -Grankdir=LR > docs/figures/rules.svg

# Needs uv. Snakemake copies a conda file elsewhere, so that file lists the pins itself.
lock:
	uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 \
		--all-extras pyproject.toml --output-file envs/requirements.txt
	sed -i.old '/^      - /d' envs/environment.yaml && rm envs/environment.yaml.old
	sed 's/^/      - /' envs/requirements.txt >> envs/environment.yaml

.venv/ready: envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
