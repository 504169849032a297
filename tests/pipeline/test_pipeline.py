"""The whole pipeline on a reduced config. One file, so that its tests share one finished run."""

import json
import os
import re
import signal
import subprocess
import time

import pandas as pd
import pytest

from macroterm.settings.config import STUDIES
from macroterm.settings.register import FORECASTERS
from tests.pipeline.project import Project, assert_same_numbers, edited

FITTING = ("apply_", "bootstrap_", "examine_", "fit_macro", "forecast_", "simulate_", "study_")
RISKS = {"fit_macro_risks", "bootstrap_macro_risks:0-1", "bootstrap_macro_risks:2-3"}
RACE = {"forecast_origins:built-in,1of1"}
OWN_MODEL = {"forecast_origins:mean_reversion,1of1"}  # it imports the API, and so nearly everything

pytestmark = pytest.mark.slow


def fits_among(jobs):
    """The jobs of the studies and the race, as against those that gather, explain and show."""
    return {job for job in jobs if job.startswith(FITTING)}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.copied(tmp_path_factory.mktemp("pipeline"))
    output = project.run("--cores", "2")
    assert (project.results / "outlook.txt").read_text() in output
    assert output.endswith(f"The report is {project.results / 'report.html'}\n")
    return project


def wait_for(condition, process, seconds=900):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)
    return found


def test_the_outputs_have_their_formats(project):
    results = project.results
    forecasts = pd.read_parquet(results / "forecasts.parquet")
    assert " ".join(forecasts) == "model origin horizon target maturity forecast actual"
    own = {"mean_reversion", "favar_three_factors"}
    assert set(forecasts["model"]) == {*FORECASTERS, "combination", "pool", *own} - {
        "survey_anchored"  # the bundled data have no surveys
    }
    assert forecasts["origin"].dt.is_month_end.all()
    assert forecasts.query("origin == '2008-12-31'")["actual"].isna().all()

    fits = pd.read_csv(results / "fits.csv")
    assert " ".join(fits).startswith("model origin converged iterations loglik note")
    assert fits["converged"].mean() > 0.99

    evaluation = pd.read_csv(results / "evaluation.csv")
    promised = "model target horizon maturity n rmse relative_msfe p_reality_check p_mcs"
    assert " ".join(evaluation).startswith(promised)
    assert set(evaluation["model"]) == set(forecasts["model"])

    premia = pd.read_parquet(results / "term_premia.parquet")
    assert " ".join(premia).startswith("model month maturity expected_short_rate term_premium")
    assert {"macro_yields", "favar", "canonical", "macro_risks"} < set(premia["model"])

    provenance = json.loads((results / "provenance.json").read_text())
    assert provenance["race_curve"] == "bundled"
    assert len(provenance["panels"]["yields_bundled"]["inputs"][0]["sha256"]) == 64
    for study in STUDIES:
        assert all(any((results / study).glob(f"*.{kind}")) for kind in ("csv", "tex", "png"))
    assert "mean_reversion" in (results / "report.html").read_text()


def test_snakemakes_own_report_works(project):
    project.run("--report", "jobs.html")
    assert "evaluation.csv" in (project.folder / "jobs.html").read_text()


def test_a_deleted_file_is_made_again_without_a_fit(project):
    for name, maker in [
        ("race/outlook.csv", "publish_study:race"),
        ("fits.csv", "gather_forecasts"),
    ]:
        (project.results / name).rename(project.folder / "aside")
        jobs = project.pending()
        (project.folder / "aside").rename(project.results / name)
        assert maker in jobs and not fits_among(jobs)
    project.run("--cores", "2")


def test_a_macro_risks_setting_or_module_reruns_that_study_and_what_gathers_it(project):
    jobs = project.pending(macro_risks={"model": {"gmm_draws": 600}})
    assert fits_among(jobs) == RISKS
    assert {"publish_study:macro_risks", "record_provenance", "write_report"} < jobs
    assert not {"publish_study:favar", "gather_forecasts", "explain_outlook"} & jobs
    with edited(project.code / "macroterm/models/macro_risks/identification.py"):
        assert fits_among(project.pending()) == RISKS | OWN_MODEL


def test_a_shared_numerics_module_reruns_exactly_its_users(project):
    with edited(project.code / "macroterm/numerics/garch_kernels.py"):
        assert fits_among(project.pending()) == {
            "simulate_inflation_paths:0-9",
            "simulate_inflation_paths:10-19",
            "apply_inflation_factor",
            *RACE,
            *OWN_MODEL,
        }


def test_swapping_two_settings_values_is_noticed(project):
    # They are 4 and 1 by default.
    jobs = project.pending(favar={"model": {"factors": 1, "lags": 4}})
    assert fits_among(jobs) == {"study_favar", *RACE}


def test_a_change_to_the_report_refits_nothing(project):
    with edited(project.code / "macroterm/report/render/style.py"):
        jobs = project.pending()
        assert "publish_study:favar" in jobs and fits_among(jobs) <= OWN_MODEL
    with edited(project.code / "macroterm/report/render/templates/page.html"):
        assert project.pending() == {"write_outlook", "write_report"}


def test_more_paths_compute_only_the_new_batches(project):
    more = {
        "inflation_factor": {"paths": 30},
        "macro_yields": {"bootstrap_draws": 6},
        "macro_risks": {"paths": 6},
    }
    assert fits_among(project.pending(**more)) == {
        "simulate_inflation_paths:20-29",
        "bootstrap_macro_yields:anchored,4-5",
        "bootstrap_macro_risks:4-5",
    }


def test_changed_data_rerun_their_users_alone(project):
    with edited(project.code / "data/bundled/GDPC1.csv"):
        jobs = project.pending()
    assert {job for job in jobs if job.startswith("build_")} == {"build_macro:bundled_gdp"}
    assert fits_among(jobs) == RISKS


def test_a_users_model_reruns_when_its_file_changes(project):
    with edited(project.folder / "mean_reversion.py"):
        assert fits_among(project.pending()) == OWN_MODEL


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sed": 2}, "`sed` is not a setting. Did you mean `seed`?"),
        ({"offline": True, "favar": {"yields": "gsw"}}, "feds200628.csv"),
        ({"favar": {"model": {"series": {"INDPROD": "growth_3"}}}}, "has no series INDPROD"),
        ({"favar": {"start": "2008-01"}}, "too short"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_no_output(project, tmp_path, settings, message):
    fresh = project.in_folder(tmp_path)
    output = fresh.run("favar", "--cores", "2", succeeds=False, **settings)
    assert message in output
    assert len(re.findall(r"^macroterm: ", output, re.MULTILINE)) == 1
    assert "Traceback" not in output
    assert not list(fresh.results.glob("favar/*.csv"))


def test_a_killed_run_on_one_core_in_other_batches_resumes_to_the_same_numbers(project, tmp_path):
    other = project.in_folder(tmp_path)
    batches = {
        "race": {"batches": 2},
        "inflation_factor": {"paths_per_job": 7},
        "macro_yields": {"draws_per_job": 3, "batches": 2},
        "macro_risks": {"paths_per_job": 3},
    }
    process = other.start("--cores", "1", **batches)
    wait_for((other.results / "logs" / "study_canonical.log").exists, process)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    half_written = other.results / "work" / "canonical" / "findings.json"
    assert not half_written.exists()
    half_written.write_text('{"format": 1, "rec')

    other.run("--cores", "1", command="resume", **batches)
    assert_same_numbers(project.results, other.results)


def slurm_jobs(*options):
    command = ["squeue", "--noheader", "--me", "--format", "%i %k %Z", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@pytest.mark.skipif(
    not os.environ.get("MACROTERM_TEST_SLURM"),
    reason="no test cluster: as root, run `.ci/slurm start` and set MACROTERM_TEST_SLURM=1",
)
def test_slurm_gives_the_same_numbers_even_after_scancel(project, tmp_path):
    other = project.in_folder(tmp_path)
    options = ["--profile", "slurm", "--seconds-between-status-checks", "1"]
    options += ["--slurm-init-seconds-before-status-checks", "1"]

    def running_study():
        jobs = slurm_jobs("--states", "running")
        return [job.split()[0] for job in jobs if "study_canonical" in job and str(tmp_path) in job]

    process = other.start(*options, "--retries", "0")
    subprocess.run(["scancel", *wait_for(running_study, process)], check=True)
    assert process.wait() != 0
    assert not (other.results / "report.html").exists()

    other.run(*options, command="resume")
    submitted = " ".join(job for job in slurm_jobs("--states", "completed") if str(tmp_path) in job)
    for rule in ("simulate_inflation_paths", "bootstrap_macro_yields", "bootstrap_macro_risks"):
        assert rule in submitted
    assert "record_provenance" not in submitted
    assert_same_numbers(project.results, other.results)
