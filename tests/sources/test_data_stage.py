"""The data stage as users run it: Snakemake in an empty folder, and the two commands."""

import json
import os
import re
import subprocess
import sys
from collections import deque
from pathlib import Path

import pytest
import yaml

from macroterm import storage
from macroterm.cli.main import main
from macroterm.settings.sources import page_of
from macroterm.sources.vintage_store import read_vintages

ROOT = Path(__file__).parents[2]
LIVE = ROOT / "config/live.yaml"


@pytest.fixture
def snakemake(server, tmp_path, monkeypatch):
    """Runs the live preset with the loopback server in every publisher's place."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, data=None, **config):
        config["data"] = {"downloads": {"mirror": server.address, "retries": 1}, **(data or {})}
        Path("mine.yaml").write_text(yaml.safe_dump(config))
        command = [sys.executable, "-m", "snakemake", *arguments, "-c1", "-s", ROOT / "Snakefile"]
        done = subprocess.run(
            [*command, "--configfile", LIVE, "mine.yaml"], capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    return run


def stamps():
    return {path.name: path.stat().st_mtime_ns for path in Path("results/live/panels").iterdir()}


@pytest.mark.slow
def test_the_live_data_stage_from_an_empty_folder_and_its_refresh(snakemake, server, capsys):
    server.faults["feds200628.csv"].append(504)
    code, output = snakemake("panels")
    assert code == 0, output
    assert storage.read_yields("results/live/panels/yields_gsw.parquet").shape == (24, 24)
    record = json.loads(Path("results/live/work/sources/yields_gsw.json").read_text())["record"]
    assert record["inputs"][0]["address"] == f"{server.address}/feds200628.csv"
    assert output.count("are old and end in 2015-12") == 2 and "`macroterm refresh`" in output
    built = stamps()

    assert main(["refresh", "--configfile", "mine.yaml", "--configfile", str(LIVE)]) == 0
    assert "updated" not in capsys.readouterr().out
    server.asked.clear()
    assert "Nothing to be done" in snakemake("panels")[1] and not server.asked

    server.files["current.csv"] += b"1/1/2016,124,225,5\n"
    server.faults["feds200628.csv"].append(403)
    assert main(["refresh", "--configfile", "mine.yaml"]) == 1
    printed = capsys.readouterr()
    assert "fred_md: updated" in printed.out and "403" in printed.err
    assert snakemake("panels")[0] == 0
    assert {name for name, stamp in stamps().items() if stamp != built[name]} == {
        "macro_fred_md.parquet"
    }


def test_refresh_takes_the_words_of_a_run(server, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    data = f"data={{downloads: {{mirror: '{server.address}', retries: 0}}}}"
    words = ["refresh", "tips", "--preset", "live", "--config", data]
    assert main([*words, "offline=true"]) == 1
    assert "`offline` is set" in capsys.readouterr().err and not server.asked
    assert main([*words, "gsw"]) == 1
    assert "KEY=VALUE" in capsys.readouterr().err
    assert main(words) == 0
    assert capsys.readouterr().out == "tips: updated\n" and server.asked == ["feds200805.csv"]


@pytest.mark.slow
def test_a_silent_host_is_asked_once_and_one_message_lists_every_file(
    server, tmp_path, monkeypatch, capfd
):
    monkeypatch.chdir(tmp_path)
    server.faults.default_factory = lambda: deque(["hang"] * 9)
    data = {"downloads": {"mirror": server.address, "timeout": 0.2, "retries": 0}}
    Path("mine.yaml").write_text(yaml.safe_dump({"data": data}))
    options = ["--preset", "live", "--configfile", "mine.yaml"]
    for count, words in enumerate((["outlook", "-c1"], ["refresh", "gsw", "fred_md", "acm"]), 1):
        assert main([*words, *options]) == 1 and len(server.asked) == count
        [message] = capfd.readouterr().err.split("Save these files")[1:]
        assert all(page_of(name) in message for name in ("gsw", "fred_md", "acm"))
        assert "(liquidity" not in message  # the outlook does without it
        assert f"macroterm outlook {' '.join(options)} --config data.macro=none" in message


@pytest.mark.slow
def test_a_malformed_vintage_in_local_data_is_skipped_with_a_warning(snakemake, published):
    Path("files").mkdir()
    files = {name: content for name, content in published.items() if name.startswith("historical")}
    files |= {"2016-03-md.csv": b"sasdate,INDPRO\n", "2016-04-md.csv": published["current.csv"]}
    for name, content in files.items():
        Path("files", name).write_bytes(content)
    store, data = (
        "results/live/panels/vintages_fred_md_vintages.parquet",
        {"macro": "fred_md_vintages"},
    )
    code, output = snakemake(store, data=data, local_data="files", offline=True)
    assert code == 0 and list(map(str, read_vintages(store).months))[-2:] == ["2016-02", "2016-04"]
    assert re.search(r"skipped.*YYYY-rev-MM-md.*2016-03-md.csv", output)


@pytest.mark.slow
def test_a_refused_download_ends_in_its_message_and_leaves_nothing(snakemake, server):
    server.faults["feds200628.csv"].append(403)
    code, output = snakemake("results/live/panels/yields_gsw.parquet")
    assert code and output.count("could not be downloaded") == 1
    assert not [*Path("data/raw").glob("*"), *Path("results/live/panels").glob("*")]


@pytest.mark.slow
def test_surveys_that_cannot_be_had_are_left_out_and_a_users_table_must_be_right(snakemake, server):
    target = "results/live/panels/surveys.parquet"
    server.faults["mean_cpi_level.xlsx"].append(403)
    server.faults["feds200805.csv"].append(403)
    code, output = snakemake(target)
    assert code == 0 and re.search("Left out: the surveys.*403", output), output
    code, output = snakemake("results/live/panels/yields_tips.parquet")
    assert code and "403" in output, output

    Path("data/raw/mean_cpi_level.xlsx").unlink()
    code, output = snakemake(target)
    assert code == 0 and re.search("Left out: the TIPS.*403", output), output
    assert len(storage.read_frame(target)) == 60

    Path("mine.csv").write_text("date,variable,first,last,value\n2020-02-14,growth,1,12,2\n")
    code, output = snakemake(target, data={"surveys": "mine.csv"})
    assert code and "`variable` must be" in output, output


@pytest.mark.slow
def test_an_optional_source_that_fails_costs_its_panel_until_a_refresh(snakemake, server):
    server.faults["ACMTermPremium.xls"].append(403)
    code, output = snakemake("panels")
    assert code == 0 and "acm" in output and "403" in output, output
    server.asked.clear()
    assert snakemake("panels")[0] == 0 and not server.asked
    assert main(["refresh", "--configfile", "mine.yaml"]) == 0
    assert snakemake("panels")[0] == 0
    assert "ACMTP10" in storage.read_macro("results/live/panels/macro_acm.parquet")

    Path("data/raw/ACMTermPremium.xls").unlink()
    code, output = snakemake("panels", offline=True)
    assert code == 0 and "(acm) is missing" in output, output


@pytest.mark.slow
def test_vintages_are_downloaded_once_and_a_refresh_adds_the_new_one(snakemake, server, secure):
    store = "results/live/panels/vintages_fred_md_vintages.parquet"
    code, output = snakemake(store)
    assert code == 0, output
    assert list(map(str, read_vintages(store).months)) == ["2015-04", "2015-06", "2016-02"]
    server.asked.clear()
    server.files["2016-03-md.csv"] = server.files["current.csv"]
    assert main(["refresh", "--preset", "realtime", "--configfile", "mine.yaml"]) == 0
    assert not any(name.endswith(".zip") for name in server.asked)
    assert snakemake(store)[0] == 0 and str(read_vintages(store).months[-1]) == "2016-03"


@pytest.mark.slow
def test_offline_lists_every_missing_file_before_any_job(snakemake, server):
    code, output = snakemake("panels", offline=True)
    assert code and output.count("data are missing") == 1
    assert "(gsw) is missing" in output and "(fred_md) is missing" in output
    assert not server.asked and not Path("results").exists()


@pytest.mark.slow
def test_an_own_curve_is_rebuilt_when_an_older_file_takes_its_place(snakemake, published):
    Path("files").mkdir()
    Path("files/FBFITTED.txt").write_bytes(published["FBFITTED.txt"])
    data = {"curves": {"de": {"file": "de.csv", "short_end": "fama_bliss_fitted"}}}
    panel = "results/live/panels/yields_de.parquet"
    for value in (2, 3):
        Path("de.csv").write_text(f"Datum;1 Jahr;10 Jahre\n31.01.2014;1,5;{value},5\n")
        os.utime("de.csv", (0, 0))
        code, output = snakemake(panel, data=data, local_data="files", offline=True)
        assert code == 0, output
        assert storage.read_yields(panel).iloc[0].to_dict() == {1: 1.5, 12: 1.5, 120: value + 0.5}


def test_read_describes_on_stderr_and_prints_tidy_csv(saved, capfd):
    path = str(saved("date,=SUM(A1),CPI\n03/04/2020,-1.5,100\n"))
    assert main(["read", path]) == 1
    assert "`date_order` (--date-order)" in capfd.readouterr().err
    assert main(["read", path, "--date-order", "dmy"]) == 0
    printed = capfd.readouterr()
    assert re.search(r"wide table.*macro.*2020-04", printed.err)
    assert printed.out == "month,series,value\n2020-04-30,'=SUM(A1),-1.5\n2020-04-30,CPI,100.0\n"
