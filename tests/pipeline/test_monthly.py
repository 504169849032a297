"""A user's months: their own curve, vintages and model, with a month appended to the files."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from macroterm.panels.calendar import months
from macroterm.settings.config import STUDIES

pytestmark = pytest.mark.slow

MODEL = """
import pandas as pd
from macroterm.api import Forecast

class Inflation:
    def forecast(self, known, request):
        rate = known.published({"CPIULFSL": "growth_12"}).iloc[-1, 0]
        return Forecast(pd.DataFrame(rate, request.horizons, request.maturities))
"""
CONFIG = {
    "data": {
        "yields": "mine",
        "macro": "mine",
        "curves": {"mine": {"file": "curve.csv"}},
        "macro_vintages": {"mine": {"file": "vintages"}},
    },
    "race": {
        "start": "1985-01",
        "first_origin": "2005-11",
        "warm_up": 24,
        "horizons": [1, 3],
        "maturities": [3, 24, 120],
        "return_maturities": [24],
        "models": ["trend_cycle"],
        "extra_models": {"inflation": {"forecaster": "inflation.py:Inflation"}},
    },
    "evaluation": {"bands": {"min_errors": 12}},
    **{study: {"enabled": False} for study in STUDIES},
}
FILES = ("forecasts.parquet", "quantiles.parquet")


@pytest.fixture
def save(bundled_data, tmp_path, monkeypatch):
    """Writes the files to a month. After `true_until` they hold other numbers."""
    monkeypatch.chdir(tmp_path)
    Path("inflation.py").write_text(MODEL)
    Path("mine.yaml").write_text(yaml.safe_dump(CONFIG))
    Path("vintages").mkdir()
    yields, levels, _ = bundled_data

    def save(last, true_until="2100-01"):
        curve = yields.loc["1985-01":last, [3, 12, 24, 36, 60, 120]].copy()
        curve[curve.index > true_until] += 2
        curve.rename(columns="{} months".format).to_csv("curve.csv")
        for vintage in months("2005-11", last).drop("2006-05"):
            prices = levels.loc["1980-01" : str(vintage - 1), ["CPIULFSL"]]
            power = 1 + vintage.month / 100 + (str(vintage) > true_until)
            (prices**power).to_csv(f"vintages/{vintage}.csv")

    return save


def run(*words, into="results"):
    """The models and years that were fitted."""
    shutil.rmtree(Path(into, "logs"), ignore_errors=True)
    command = [sys.executable, "-m", "macroterm", "run", *words, "--cores", "2"]
    options = ["--configfile", "mine.yaml", "--config", f"results_dir={into}"]
    done = subprocess.run([*command, *options], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    logs = "".join(log.read_text() for log in Path(into, "logs/forecast_origins").iterdir())
    return set(re.findall(r"fitting (\w+) from (\d+)", logs))


def test_a_month_refits_one_year_and_later_data_change_no_earlier_number(save):
    save("2007-02")
    everything = run("outlook")
    before = [
        pd.read_parquet(f"results/{name}").drop(columns="actual", errors="ignore") for name in FILES
    ]
    assert all(str(table.origin.min())[:7] == "2005-11" for table in before)
    assert "no vintage 2006-05, so 2006-04 is used" in Path("results/fits.csv").read_text()

    save("2007-03")
    assert run("outlook") == {fit for fit in everything if fit[1] == "2007"}
    assert "vintage of March 2007" in Path("results/outlook.html").read_text()
    run(into="anew")
    for name in (*FILES, "draws.parquet", "term_premia.parquet"):
        assert pd.read_parquet(f"results/{name}").equals(pd.read_parquet(f"anew/{name}")), name
    assert "What revisions were worth" in Path("anew/report.html").read_text()
    compared = set(pd.read_csv("anew/race/revisions_all.csv").model)
    assert compared == {"pool", "trend_cycle", "inflation"}

    save("2007-03", true_until="2006-08")
    assert run("outlook", "--forcerun", "forecast_origins") == everything
    for name, table in zip(FILES, before, strict=True):
        after = pd.read_parquet(f"results/{name}")[table.columns]
        early, same = (
            rows[rows.origin < "2006-09"].reset_index(drop=True) for rows in (table, after)
        )
        pd.testing.assert_frame_equal(early, same, check_exact=True)


UNUSUAL = """
from pathlib import Path

import pandas as pd
from macroterm.api import Forecast, TermPremia

class Bills:
    def forecast(self, known, request):
        return Forecast(pd.DataFrame({1: 1.0, 3: 3.0}, request.horizons))

    def term_premia(self, known, maturities):
        table = pd.DataFrame({1: 0.1}, known.yields.index)
        return TermPremia(table, table)

class Unlucky:
    def forecast(self, known, request):
        if str(known.origin) == "2006-03" and Path("fault").exists():
            raise MemoryError
        return Forecast(pd.DataFrame({each: range(37) for each in request.maturities}))
"""


def test_bills_and_whole_paths_are_scored_and_the_next_run_mends_a_passing_fault(save):
    save("2007-02")
    Path("unusual.py").write_text(UNUSUAL)
    extra = {name.lower(): {"forecaster": f"unusual.py:{name}"} for name in ("Bills", "Unlucky")}
    race = CONFIG["race"] | {"models": [], "extra_models": extra, "maturities": [3, 12, 36, 120]}
    Path("mine.yaml").write_text(yaml.safe_dump(CONFIG | {"race": race | {"batches": 1}}))
    Path("fault").touch()
    run("outlook")
    assert (~pd.read_csv("results/fits.csv").converged).sum() == 1

    Path("fault").unlink()
    assert run("outlook") == {("unlucky", "2006")}
    assert pd.read_csv("results/fits.csv").converged.all()
    rows = pd.read_parquet("results/forecasts.parquet").query("target == 'yield'")
    bills, path = (rows[rows.model == name] for name in extra)
    assert set(zip(bills.maturity, bills.forecast, strict=True)) == {(3, 3.0)}
    assert path.origin.nunique() == 16 and (path.forecast == path.horizon).all()
