import logging
from datetime import UTC, date, datetime, timedelta
from email.utils import format_datetime

import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.settings.data import DataSettings
from macroterm.settings.sources import SOURCES
from macroterm.sources import download as downloading
from macroterm.sources.cells.files import sha256
from macroterm.sources.fetching import transfer
from macroterm.sources.fetching.receipts import downloaded_from
from macroterm.sources.recognise import read_source

GSW, ARCHIVE = "feds200628.csv", "jkv-data.zip"


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr(downloading, "sleep", seconds.append)
    return seconds


@pytest.fixture
def fetch(server, waits, tmp_path):
    def fetch(name, vintage=None, **downloads):
        downloads = {"mirror": server.address, "retries": 2} | downloads
        data = DataSettings(vintage=vintage, downloads=downloads)
        source = data.source(name)
        changed = downloading.download(name, source, tmp_path / source.file, data.downloads)
        return tmp_path / source.file, changed

    return fetch


def months_ago(count):
    return str(pd.Period(date.today(), "M") - count)


@pytest.mark.parametrize("name", [name for name in SOURCES if not SOURCES[name].bundled])
def test_every_source_arrives_readable_with_its_address(fetch, server, name):
    path, changed = fetch(name)
    assert changed and len(read_source(SOURCES[name], path).monthly) >= 3
    assert downloaded_from(path, sha256(path)) == f"{server.address}/{server.asked[-1]}"


@pytest.mark.parametrize(
    ("fault", "reason", "attempts"),
    [
        (200, "a web page in place of the file", 1),
        (403, "403", 1),
        (404, "404", 1),
        (429, "429", 3),
        (504, "504", 3),
        ("cut", "connection was cut", 3),
        ("hang", "silent for", 3),
        (b"", "unusable", 3),
        (b'{"error": "busy"}', "unusable", 3),
        ((429, b"", {"Retry-After": 3600}), "asks to wait 3600 s", 1),
        ((200, b"", {"Content-Length": 10**12}), "larger than the limit", 1),
    ],
)
def test_a_lasting_fault_is_one_error_and_spares_the_last_file(
    fetch, server, tmp_path, fault, reason, attempts
):
    path, _ = fetch("gsw")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    server.faults[GSW].extend([fault] * 10)
    with pytest.raises(InputError, match=reason) as error:
        fetch("gsw", timeout=0.1 if fault == "hang" else 60)
    for part in (
        "(gsw)",
        f"{server.address}/{GSW}",
        f"as {GSW}",
        "`local_data`",
        f"{path} is kept",
    ):
        assert part in str(error.value)
    assert fault == "hang" or len(server.asked) == 1 + attempts
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_passing_faults_are_retried_with_back_off_and_retry_after(fetch, server, waits):
    later = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True)
    asks = [(429, b"", {"Retry-After": wait}) for wait in (45, later, "soon")]
    server.faults[GSW].extend([504, "cut", *asks])
    path, _ = fetch("gsw", retries=5)
    assert path.read_bytes() == server.files[GSW]
    assert waits == [2, 4, 45, pytest.approx(80, abs=20), 32]


def test_a_trickle_shows_progress_and_is_given_up(fetch, server, monkeypatch, caplog):
    monkeypatch.setattr(transfer, "SECONDS_BETWEEN_LINES", 0.02)
    monkeypatch.setattr(transfer, "TIMEOUTS_IN_ALL", 0.01)
    server.faults[GSW].append("trickle")
    with caplog.at_level(logging.INFO), pytest.raises(InputError, match="was not done after"):
        fetch("gsw", timeout=20, retries=0)
    assert f"{GSW}: 0.0 of 0.0 MB" in caplog.text


def test_a_corrupt_zip_is_retried_and_never_kept(fetch, server):
    whole = server.files[ARCHIVE]
    middle = whole.index(b"UnsmFB") + 40
    corrupt = [whole[:100], whole[:middle] + b"\xff\xff\xff" + whole[middle + 3 :]]
    server.faults[ARCHIVE].extend(corrupt)
    path, _ = fetch("fama_bliss")
    good = path.read_bytes()
    assert server.asked == [ARCHIVE] * 3 and good.startswith(b"\t\t3\t12")
    server.faults[ARCHIVE].extend(corrupt * 2)
    with pytest.raises(InputError, match=r"jkv-data\.zip is a damaged"):
        fetch("fama_bliss")
    assert path.read_bytes() == good


def test_a_cut_without_a_stated_length_is_caught_by_the_content(fetch, server):
    whole = server.files[GSW]
    server.faults[GSW].append((200, whole[:-12], {}))
    path, _ = fetch("gsw")
    assert path.read_bytes() == whole
    server.faults[GSW].append((200, whole[: whole.index(b"2015-06")], {}))
    with pytest.raises(InputError, match="ends in 2015-05, and the copy at hand in 2015-12"):
        fetch("gsw")
    assert path.read_bytes() == whole


def test_only_a_changed_file_is_touched(fetch, server):
    path, _ = fetch("TCU")
    written = path.stat().st_mtime_ns
    assert fetch("TCU") == (path, False) and path.stat().st_mtime_ns == written
    server.files["TCU.csv"] += b"2016-01-01,70\n"
    assert fetch("TCU") == (path, True) and path.read_bytes().endswith(b",70\n")


def test_the_newest_dated_vintage_wins_and_an_outage_yields_no_older_one(fetch, server):
    newest = f"{months_ago(2)}-md.csv"
    server.files[f"{months_ago(3)}.csv"] = server.files["current.csv"]
    server.files[newest] = server.files["current.csv"].replace(b"200.5", b"201")
    server.faults[newest].extend([504] * 3)
    with pytest.raises(InputError, match=f"{newest}.*504"):
        fetch("fred_md")
    assert fetch("fred_md")[0].read_bytes() == server.files[newest]


def test_a_pinned_vintage_comes_out_of_the_archive_or_not_at_all(fetch, server):
    server.files["2015-06.csv"] = server.files["current.csv"]  # a redirect to the newest
    path, _ = fetch("fred_md", vintage="2015-06")
    assert (
        path.name == "2015-06.csv" and read_source(SOURCES["fred_md"], path).last_date == "2015-05"
    )
    with pytest.raises(InputError, match="vintage 2015-07"):
        fetch("fred_md", vintage="2015-07")


def test_years_in_file_names_roll_forward():
    addresses = downloading.candidates(SOURCES["liquidity"], date(2027, 3, 1))
    assert [address[-8:-4] for address in addresses] == ["2027", "2026", "2025"]


def test_the_proxy_of_the_environment_is_used_and_no_browser_is_faked(fetch, server, monkeypatch):
    monkeypatch.setenv("http_proxy", server.address)
    address = f"{server.address}/elsewhere/TCU.csv"
    fetch("TCU", addresses={"TCU": address})
    target, headers = server.last_request
    assert target == address  # only a proxy is sent the whole address
    assert headers["User-Agent"].startswith("macroterm")
