"""The checked config, the folders, and the helpers that every rule uses."""

import gc
import os
import shlex
import sys
import time
from pathlib import Path

gc.freeze()  # collecting among Snakemake's own objects costs a sixth of a run with nothing to do
# Snakemake puts this path into shell commands unquoted, which fails if it has a space.
if os.path.exists(sys.executable):  # else it is quoted already
    sys.executable = shlex.quote(sys.executable)

ROOT = Path(workflow.basedir)
if (ROOT / "macroterm").is_dir():
    # In a clone the core need not be installed, here or in the jobs.
    sys.path.insert(0, str(ROOT))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")])))

from macroterm.errors import InputError
from macroterm.settings.config import STUDIES, load_config
from macroterm.settings.loading.layers import layered, pairs_among
from macroterm.workflow import events
from macroterm.workflow.digest import code_digest, module_files
from macroterm.workflow.rules import needs, origin_batches, path_batches, plain


def stop(message, status=2):
    with events.for_the_user():
        print(f"macroterm: {message}", file=sys.stderr, flush=True)
    os._exit(status)  # Snakemake would wrap an exception, even SystemExit, in a traceback


# Snakemake keeps only the last --config and the last of a repeated key, and reads 2024_01 as a
# number. So the same files and pairs are read again. Jobs on a cluster are handed `config_args`.
GIVEN = workflow.config_settings
if workflow.is_main_process:
    GIVEN.config_args = pairs_among(sys.argv) or GIVEN.config_args
try:
    CONFIG = load_config(layered([ROOT / "config/default.yaml", *GIVEN.configfiles], GIVEN.config_args))
except InputError as error:
    stop(f"the config cannot be used.\n{error}")

RESULTS = Path(CONFIG.results_dir).as_posix()
WORK = f"{RESULTS}/work"
ENVIRONMENT = f"{ROOT}/envs/environment.yaml"
STARTED = time.time()
EXTRA_PANELS = {}  # by study, the panels that it reads beyond `panels_of`


wildcard_constraints:
    paths=r"\d+-\d+",
    batch=r"\d+of\d+",
    model=r"\w+",
    study="|".join([*STUDIES, "race"]),


def spec(script, /, also=(), **settings):
    """A rule's one param: its settings, and a digest of the code that its script imports.

    Pass only what the job uses, since any change reruns it. `also` lists modules or files that the
    script loads by name.
    """
    files = [ROOT / "scripts" / f"{script}.py"]
    for name in also:
        files.extend([Path(name).resolve()] if name.endswith(".py") else module_files(name))
    return plain({"code": code_digest(*files), **settings})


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
    parts = [*CONFIG.studies, *(["race"] if CONFIG.race.enabled else [])]
    main = [path for part in parts for path in panels_of(getattr(CONFIG, part)).values()]
    return sorted({*main, *(path for part in parts for path in EXTRA_PANELS.get(part, ()))})


def findings_of(study):
    return f"{WORK}/{study}/findings.json"
