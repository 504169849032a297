"""The workflow as plain Snakemake: the manual's examples, from a folder of the user's."""

import os
import re
import subprocess
import sys

import pandas as pd
import pytest

from tests.pipeline.project import ROOT, jobs_in

MANUAL = (ROOT / "docs" / "own_rules.md").read_text()
INCLUDING, IMPORTING = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
COMMANDS = re.findall(r"```sh\nsnakemake (.*)\n```", MANUAL)
TWO_WORKFLOWS = """
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import DAGSettings, ResourceSettings

def run(snakefile, target):
    with SnakemakeApi() as api:
        workflow = api.workflow(ResourceSettings(cores=1), snakefile=Path(snakefile))
        workflow.dag(DAGSettings(targets={target})).execute_workflow()

run("Snakefile", "results/bundled/panels/yields_bundled.parquet")
for word in ("one", "two"):
    rule = "rule other:\\n output: 'word'\\n params: %r\\n shell: 'echo {params} > word'\\n"
    Path(word + ".smk").write_text(rule % word)
    run(word + ".smk", "other")
"""

pytestmark = pytest.mark.slow


def call(folder, *words, python=sys.executable):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run([python, *words], cwd=folder, env=environment, capture_output=True)
    output = (done.stdout + done.stderr).decode()
    assert done.returncode == 0, output[-4000:]
    return output


def check_a_users_rule(folder, yields, python=sys.executable, log=""):
    def run(snakefile):
        (folder / "Snakefile").write_text(snakefile.replace("    run:", f"{log}    run:"))
        return call(folder, "-m", "snakemake", *COMMANDS[0].split(), python=python)

    def slope():
        return pd.read_csv(folder / "results/bundled/slope.csv").slope.iloc[-1]

    run(INCLUDING)
    assert slope() == pytest.approx(yields[120].iloc[-1] - yields[3].iloc[-1])
    assert "Nothing to be done" in run(INCLUDING)
    assert jobs_in(run(INCLUDING.replace("short=3", "short=24"))) == {"slope"}
    assert slope() == pytest.approx(yields[120].iloc[-1] - yields[24].iloc[-1])
    return run


def check_a_module(folder, python=sys.executable):
    (folder / "Snakefile").write_text(IMPORTING)
    targets = ["early_record_provenance", *COMMANDS[1].split()]
    call(folder, "-m", "snakemake", *targets, python=python)
    assert '"end": "2006-12"' in (folder / "results/2006/provenance.json").read_text()
    assert (folder / "results/2006/panels/yields_bundled.parquet").is_file()
    assert not (folder / "results/bundled").exists()
    assert "early_write_outlook" in call(
        folder, "-m", "snakemake", "early_outlook", "-n", python=python
    )


@pytest.mark.parametrize("log", ["", '    log: f"{RESULTS}/logs/slope.log"\n'], ids=["bare", "log"])
def test_a_users_rule_in_the_results_runs_again_exactly_when_it_changes(
    tmp_path, bundled_data, log
):
    run = check_a_users_rule(tmp_path, bundled_data[0], log=log)
    panel = pd.read_parquet(tmp_path / "results/bundled/panels/yields_bundled.parquet")
    panel.assign(**{"yield": 1.0}).to_parquet(tmp_path / "flat.parquet")
    os.utime(tmp_path / "flat.parquet", (1e9, 1e9))
    flat = INCLUDING.replace("{RESULTS}/panels/yields_bundled", "flat")
    run(flat.replace("short=3", "short=24"))
    assert (pd.read_csv(tmp_path / "results/bundled/slope.csv").slope == 0).all()


def test_a_module_follows_its_config(tmp_path):
    check_a_module(tmp_path)


def test_another_workflow_in_the_same_process_keeps_its_triggers(tmp_path):
    (tmp_path / "Snakefile").write_text(INCLUDING)
    call(tmp_path, "-c", TWO_WORKFLOWS)
    assert (tmp_path / "word").read_text() == "two\n"
