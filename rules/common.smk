"""The checked config, the folders, and the helpers that every rule uses."""

import json
import os
import shlex
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.0")
# Snakemake puts this path into shell commands unquoted, which fails if it has a space.
if os.path.exists(sys.executable):  # else it is quoted already
    sys.executable = shlex.quote(sys.executable)

ROOT = Path(workflow.snakefile).resolve().parents[1]
if (ROOT / "macroterm").is_dir():
    # In a clone the core need not be installed, here or in the jobs.
    sys.path.insert(0, str(ROOT))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")])))

from macroterm import __version__
from macroterm.errors import InputError
from macroterm.settings.config import STUDIES, load_config
from macroterm.settings.loading.layers import layered, overlaid, pairs_among
from macroterm.workflow.console import stop
from macroterm.workflow.digest import code_digest
from macroterm.workflow.rules import needs, origin_batches, path_batches, plain
from macroterm.workflow.stamps import Stamps

STANDS_ALONE = Path(workflow.main_snakefile).resolve() == ROOT / "Snakefile"


def given_settings():
    """The defaults, with the `config` of a workflow that imports this one or the command line's.

    Snakemake keeps only the last --config and the last of a repeated key, and reads 2024_01 as a
    number. So the command line's files and pairs are read again. A cluster's jobs inherit the pairs.
    """
    defaults, given = ROOT / "config/default.yaml", workflow.config_settings
    if not STANDS_ALONE:
        return overlaid(layered([defaults]), dict(config))
    pairs = given.config_args or []
    if workflow.is_main_process:
        os.environ.update(MACROTERM_PAIRS=json.dumps(pairs_among(sys.argv) or pairs))
    return layered([defaults, *given.configfiles], json.loads(os.getenv("MACROTERM_PAIRS", "[]")) or pairs)


try:
    CONFIG = load_config(given_settings())
except InputError as error:
    stop(f"the config cannot be used.\n{error}")

RESULTS = Path(CONFIG.results_dir).as_posix()
WORK = f"{RESULTS}/work"
ENVIRONMENT = f"{ROOT}/envs/environment.yaml"
PARTS = [*CONFIG.studies, *(["race"] if CONFIG.race.enabled else [])]
# A rule's `priority` is about the seconds of its work and of the short steps that wait for it.
FIRST = 1000  # that of the panels, which everything waits for
EXTRA_PANELS = {}  # by study, the panels that it reads beyond `panels_of`

RUN = {
    "results": RESULTS,
    "generation": Stamps(RESULTS).generation(check=workflow.is_main_process),
    "studies": STUDIES,
    "version": __version__,
}


def generation(wildcards):
    """An input of the rules that read nothing of another's. macroterm/workflow/stamps.py says why."""
    if any(isinstance(trigger, str) for trigger in workflow.dag_settings.rerun_triggers):
        stop(
            "Before 9.1.5, Snakemake overlooks changed settings by default. Upgrade it, or add "
            "--rerun-triggers mtime params input code software-env."
        )
    return str(Stamps(RESULTS).marker)


def spec(script, /, also=(), **settings):
    """A rule's one param: its settings, and a digest of the code that its script imports.

    Pass only what the job uses, since any change reruns it. `also` lists modules or files that the
    script loads by name.
    """
    code = code_digest(f"{ROOT}/scripts/{script}.py", *also)
    return plain({"code": code, "run": RUN, **settings})


def log_of(rule_name, *wildcards):
    """`log_of("fit_model", "{model}")` is logs/fit_model/{model}.log."""
    name = os.path.join(rule_name, "_".join(wildcards)) if wildcards else rule_name
    return f"{RESULTS}/logs/{name}.log"


def curve(name):
    return f"{RESULTS}/panels/yields_{name}.parquet"


def macro_panel(name):
    return f"{RESULTS}/panels/macro_{name}.parquet"


def panels_of(section):
    """The inputs `yields` and `macro` of the race or a study, which `job.known()` reads."""
    return {"yields": curve(CONFIG.curve_of(section)), "macro": macro_panel(CONFIG.macro_of(section))}


def panels_in_use():
    main = [path for part in PARTS for path in panels_of(getattr(CONFIG, part)).values()]
    return sorted({*main, *(path for part in PARTS for path in EXTRA_PANELS.get(part, ()))})


def findings_of(study):
    return f"{WORK}/{study}/findings.json"


def published(part):
    """The record that a study's or the race's folder of tables and figures is written."""
    return f"{WORK}/published/{part}.json"


def study_target(study):
    """Asked for by name, a study may not be left out."""
    return [published(study), *([f"{WORK}/required/{study}"] if study in STUDIES else [])]
