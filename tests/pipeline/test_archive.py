"""Three months as they go in life: the curve reaches the 12th, and the vintage is last month's."""

import json
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from macroterm.cli.main import main
from tests.pipeline.test_monthly import UNUSUAL
from tests.sources.conftest import published, server, zipped  # noqa: F401

pytestmark = pytest.mark.slow

RESULTS, ARCHIVE = Path("results/realtime"), Path("archive/realtime")
RACE = {
    "start": "1995-01",
    "first_origin": "2015-01",
    "warm_up": 24,
    "batches": 1,
    "horizons": [1, 3, 6],
    "maturities": [3, 24, 120],
    "return_maturities": [24],
    "models": ["trend_cycle"],
}


@pytest.fixture
def publish(server, zipped, bundled_data, tmp_path, monkeypatch):  # noqa: F811
    """Puts a made-up curve on the server up to a day, and with it a vintage that revises prices."""
    monkeypatch.chdir(tmp_path)
    config = {
        "data": {"downloads": {"mirror": server.address, "retries": 0}, "surveys": None},
        "race": RACE,
        "evaluation": {"published_premia": [], "bands": {"min_errors": 12}, "headline_horizon": 3},
    }
    Path("mine.yaml").write_text(yaml.safe_dump(config))
    ends = pd.date_range("1995-01", "2015-12", freq="BME")
    days = ends.union(pd.bdate_range("2015-07-01", "2015-12-31"))
    betas = np.array([6, -2, 0]) + np.random.default_rng(0).normal(0, 0.1, (len(days), 3)).cumsum(
        axis=0
    )
    curve = pd.DataFrame(betas, days.rename("Date"), ["BETA0", "BETA1", "BETA2"])
    curve = curve.assign(BETA3=0, SVENY10=curve @ [1, 0.1, 0.1], TAU1=1, TAU2=-999.99)
    prices = bundled_data[1].loc["1980-01":, "CPIULFSL"]

    def vintage(month):
        month = pd.Period(month)
        values = prices[: month - 1] ** (1 + month.month / 100)
        rows = (f"{m.month}/1/{m.year},{value}\n" for m, value in values.items())
        return f"sasdate,CPIULFSL\nTransform:,6\n{''.join(rows)}".encode()

    server.files = {
        "historical_fred-md.zip": zipped({"2014-12.csv": vintage("2014-12")}),
        "historical-vintages-of-fred-md.zip": zipped({"2015-06.csv": vintage("2015-06")}),
    }

    def publish(day, month=None):
        server.files["feds200628.csv"] = curve[:day].to_csv().encode()
        if month:
            server.files[f"{month}-md.csv"] = vintage(month)

    return publish


@pytest.fixture
def macroterm(capfd):
    def run(command, *words, status=0):
        cores = [] if command == "refresh" else ["--cores", "1"]
        code = main([command, *words, *cores, "--preset", "realtime", "--configfile", "mine.yaml"])
        printed = "".join(capfd.readouterr())
        assert code == status, printed[-3000:]
        return printed

    return run


def view(folder):
    rows = pd.read_parquet(folder / "view.parquet").query("quote == 'zero'")
    return rows.set_index(["month", "maturity"])


def sources_since(day):
    """The sources of the change, once they are seen to add up to that from the issued view."""
    rows = pd.read_csv(RESULTS / "changes.csv")
    parts = rows.pivot(index=["horizon", "maturity"], columns="source", values="change")
    now = view(RESULTS)
    moved = now.assign(change=now["forecast"] - view(ARCHIVE / day)["forecast"]).reset_index()
    moved = moved.set_index(["horizon", "maturity"])["change"]
    assert len(parts) >= 6
    np.testing.assert_allclose(parts.sum(axis=1), moved[parts.index], atol=1e-10)
    return parts.abs().max()


def page():
    return (RESULTS / "outlook.html").read_text()


def test_three_months_with_refresh_outlook_and_archive(publish, macroterm):
    publish("2015-08-12", "2015-07")
    macroterm("refresh", "gsw", "fred_md_from_1999", "fred_md_from_2015", "fred_md_recent")
    assert "`macroterm archive`" in macroterm("outlook")
    assert "12 August 2015" in (RESULTS / "outlook.txt").read_text().splitlines()[0]
    assert "no archived outlook" in page()
    sizes = pd.read_csv(RESULTS / "changes.csv").groupby("source")["change"].std()
    assert sizes["revisions"] > 1e-6 and sizes["new_releases"] > 1e-6
    assert "is now in" in macroterm("archive")
    again = macroterm("archive")
    assert "is already in" in again and "Nothing to be done" in again
    august = {file.name: file.read_bytes() for file in (ARCHIVE / "2015-08-12").iterdir()}
    assert august["outlook.html"].decode() == page()
    assert openpyxl.load_workbook(ARCHIVE / "2015-08-12/outlook.xlsx").sheetnames[1:]
    (RESULTS / "figures/mine.svg").write_text("a user's own")

    publish("2015-09-11", "2015-08")
    assert "fred_md_recent: updated" in macroterm("refresh")
    macroterm("archive")  # which must bring the outlook up to date first
    sizes = sources_since("2015-08-12")
    assert list(sizes.index) == ["new_estimates", "new_releases", "new_yields", "revisions"]
    assert (sizes > 1e-6).all() and "outlook of 12 August 2015" in page()
    assert pd.read_csv(RESULTS / "archive_scores.csv").empty  # September is not over

    publish("2015-10-12")
    assert "fred_md_recent: unchanged" in macroterm("refresh")
    macroterm("outlook")
    sizes = sources_since("2015-09-11")
    assert sizes["revisions"] < 1e-10 and sizes["new_releases"] < 1e-10 < sizes["new_yields"]
    scores = pd.read_csv(RESULTS / "archive_scores.csv").set_index("maturity")
    assert set(zip(scores["issued"], scores["horizon"], strict=True)) == {("2015-08-12", 1)}
    issued, yields = (
        view(ARCHIVE / "2015-08-12"),
        pd.read_parquet(RESULTS / "panels/yields_gsw.parquet"),
    )
    expected = issued.loc["2015-09-30"].assign(
        random_walk=issued.loc["2015-08-31"]["forecast"],
        actual=yields[yields["month"] == "2015-09-30"].set_index("maturity")["yield"],
    )
    pd.testing.assert_frame_equal(scores.iloc[:, 1:], expected[scores.columns[1:]])
    assert "3 forecasts can be scored" in page()
    (ARCHIVE / "2015-08-12").rename("aside")
    macroterm("outlook", "--until=fit_latest")  # as if it had been stopped there
    macroterm("outlook")
    assert pd.read_csv(RESULTS / "archive_scores.csv").empty
    Path("aside").rename(ARCHIVE / "2015-08-12")
    macroterm("archive")

    macroterm("outlook", "--config", "compare_with=2015-08-12")
    assert sources_since("2015-08-12")["revisions"] > 1e-6
    assert "--replace" in macroterm("archive", "--config", "compare_with=2015-08-12", status=1)
    macroterm("outlook")
    shutil.rmtree(ARCHIVE / "2015-09-11")
    macroterm("archive", "--replace")
    assert "outlook of 12 August 2015" in (ARCHIVE / "2015-10-12/outlook.html").read_text()
    assert "outlook of 11 September" in (ARCHIVE / "replaced/2015-10-12.1/outlook.html").read_text()
    assert august == {file.name: file.read_bytes() for file in (ARCHIVE / "2015-08-12").iterdir()}
    assert {"mine.svg", "changes.svg", "changes.png"} <= {f.name for f in RESULTS.glob("figures/*")}


def test_an_outlook_with_a_passing_fault_is_archived_only_on_request(publish, macroterm):
    publish("2015-08-12")
    Path("unusual.py").write_text(UNUSUAL.replace("2006-03", "2015-03"))
    Path("fault").touch()
    words = [
        "--config",
        "data.macro=none",
        "race.extra_models.unlucky.forecaster=unusual.py:Unlucky",
    ]
    assert "passing fault cost unlucky" in macroterm("archive", *words, status=1)
    assert not ARCHIVE.exists()
    macroterm("archive", "--despite-faults", *words)
    assert json.loads((ARCHIVE / "2015-08-12/entry.json").read_text())["faults"] == ["unlucky"]
