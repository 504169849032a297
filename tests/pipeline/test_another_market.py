"""From a foreign curve and macro table to both pages, with the commands that the manual gives."""

import re
import subprocess
import sys

import pandas as pd
import pytest

SERIES = {"CPIAUCSL": "Prices", "INDPRO": "Output", "PAYEMS": "Jobs", "UNRATE": "Jobless"}


@pytest.mark.slow
def test_a_short_negative_curve_with_a_gap_gets_pages_about_its_own_market(tmp_path, bundled_data):
    def macroterm(arguments):
        command = [sys.executable, "-m", "macroterm", *arguments.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-4000:]
        return done.stderr

    curve = bundled_data[0].loc["2003-01":"2012-12", [12, 24, 36, 60, 84, 120]] - 1
    curve.drop(pd.Period("2010-05")).to_csv(tmp_path / "gilts.csv")
    bundled_data[1][list(SERIES)].rename(columns=SERIES).to_csv(tmp_path / "macro.csv")
    said = macroterm("outlook gilts.csv --macro macro.csv --price-index Prices --market gilt -c 2")
    assert "Maturities: 12, 24, 36, 60, 84, 120 months" in said
    macroterm("run --configfile results/gilts/outlook.yaml --cores 2")

    results = tmp_path / "results" / "gilts"
    forecasts = pd.read_parquet(results / "forecasts.parquet").query("target == 'yield'")
    assert {"trend_cycle", "macro_yields", "acm"} <= set(forecasts["model"])
    assert forecasts.query("model == 'pool'")["forecast"].min() < 0
    for page in ("outlook.html", "report.html"):
        html = (results / page).read_text(encoding="utf-8")
        words = re.sub(r'(?s)<(pre|style|script).*?</\1>|"data:[^"]*"', "", html)
        assert "gilt yields" in words.lower()
        assert not re.findall(r"Treasur|NBER|\bFed\b|Federal|FRED", words)
