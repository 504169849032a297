PYTHON ?= python3
CORES ?= all
BIN := .venv/bin

.PHONY: run test coverage lint bench docs site lock

run: .venv/ready
	$(BIN)/macroterm run --cores $(CORES) $(ARGS)

# Each worker has a core, so further threads would only get in each other's way.
test: .venv/ready
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

# Much of the package runs only in the pipeline's jobs, so the slow tests count too.
coverage: .venv/ready
	rm -rf build/coverage
	MACROTERM_TEST_SLOW=1 OPENBLAS_NUM_THREADS=1 $(BIN)/coverage run -m pytest \
		--numprocesses 2 --dist loadfile $(ARGS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage html
	$(BIN)/coverage report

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
	$(BIN)/python -c "from macroterm.settings.loading import reference as r; print(end=r.manual_page())" > docs/config.md
	$(BIN)/snakemake report --rulegraph --config scorecard=true | tred \
		| dot -Tsvg -Grankdir=LR > docs/figures/rules.svg
	$(MAKE) site

# Any warning, such as a broken link or anchor, fails. Only a build from nothing sees them all.
site: .venv/docs-ready
	rm -rf build/site build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site \
		--doctree-dir build/doctrees . build/site
	cp build/site/README.html build/site/index.html
	@echo "The manual is build/site/index.html"

# Needs uv. Snakemake copies a conda file elsewhere, so that file lists the pins itself.
lock:
	uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 \
		--all-extras pyproject.toml --output-file envs/requirements.txt
	sed -i.old '/^      - /d' envs/environment.yaml && rm envs/environment.yaml.old
	sed 's/^/      - /' envs/requirements.txt >> envs/environment.yaml
	uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 \
		--group docs --constraint envs/requirements.txt --output-file docs/site/requirements.txt

.venv/ready: envs/requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

.venv/docs-ready: .venv/ready docs/site/requirements.txt
	$(BIN)/python -m pip install --quiet --requirement docs/site/requirements.txt
	touch $@
