import gzip
import logging
import zipfile
import zlib
from datetime import UTC, date, datetime, timedelta
from email.utils import format_datetime

import pandas as pd
import pytest
import requests
import trustme

from macroterm.errors import InputError
from macroterm.settings.data import DataSettings
from macroterm.settings.sources import SOURCES
from macroterm.sources.cells.files import sha256
from macroterm.sources.fetching import download as downloading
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


@pytest.mark.parametrize(
    "name", [name for name, s in SOURCES.items() if not s.bundled and not s.file.endswith(".zip")]
)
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


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_half_sent_body_without_a_length_never_replaces_a_good_file(
    fetch, server, request, scheme
):
    if scheme == "https":
        request.getfixturevalue("secure")
    old = server.files["TCU.csv"]
    new = old.replace(b"51.5", b"51.25") + b"2016-01-01,70.25\n"
    server.faults["TCU.csv"].append((200, old[:-3], {}))
    path, _ = fetch("TCU")
    assert path.read_bytes() == old
    for cut in (new[:-3], old[:-1], new[: new.index(b"2015-06")]):  # the first ends in 70.
        server.faults["TCU.csv"].extend([(200, cut, {})] * 6)
        with pytest.raises(InputError, match=r"lack its end|ends in 2015-05"):
            fetch("TCU")
        assert path.read_bytes() == old
        server.faults.clear()
    server.faults["TCU.csv"].extend([(200, new, {})] * 2)
    assert fetch("TCU")[1] and path.read_bytes() == new


@pytest.mark.parametrize(
    ("encoding", "pack"), [("gzip", gzip.compress), ("deflate", zlib.compress)]
)
def test_a_compressed_answer_must_have_its_end(fetch, server, encoding, pack):
    path, _ = fetch("TCU")
    old = path.read_bytes()
    packed, headers = pack(old + b"2016-01-01,70.25\n"), {"Content-Encoding": encoding}
    server.faults["TCU.csv"].extend([(200, packed[:-6], headers)] * 3)
    with pytest.raises(InputError, match="compressed answer was cut"):
        fetch("TCU")
    assert path.read_bytes() == old
    server.faults["TCU.csv"].append((200, packed, headers))
    assert fetch("TCU")[1] and path.read_bytes().endswith(b",70.25\n")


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
    assert headers["User-Agent"] == requests.utils.default_user_agent()
    fetch("TCU", user_agent="my institute")
    assert server.last_request[1]["User-Agent"] == "my institute"


def test_a_cut_handshake_is_retried_and_the_certificate_is_not_blamed(fetch, server, secure, waits):
    server.cut_handshakes = 2
    assert fetch("gsw")[0].read_bytes() == server.files[GSW] and waits == [2, 4]
    server.cut_handshakes = 3
    with pytest.raises(InputError, match=r"secure connection was cut.*3 attempts") as error:
        fetch("gsw")
    assert "its certificate" not in str(error.value)


@pytest.mark.parametrize("fault", ["another authority", "another name"])
def test_a_bad_certificate_is_refused_at_once(fetch, server, secure, waits, fault):
    signer, name = (secure, "localhost") if fault == "another name" else (trustme.CA(), "127.0.0.1")
    signer.issue_cert(name).configure_cert(server.context)
    with pytest.raises(InputError, match="certificate was not accepted"):
        fetch("gsw")
    assert not waits and not server.asked


@pytest.mark.parametrize("exists", [False, True])
def test_a_wrong_file_of_authorities_gets_one_line(
    fetch, secure, saved, waits, monkeypatch, exists
):
    path = saved("no certificate", "wrong.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(path if exists else path.with_name("nothing")))
    with pytest.raises(InputError, match="correct or unset REQUESTS_CA_BUNDLE") as error:
        fetch("gsw")
    assert "\n" not in str(error.value) and not waits


def test_only_new_vintages_are_fetched(fetch, server, in_june_2016):
    def held():
        return zipfile.ZipFile(path).namelist()

    server.files["2016-03.csv"] = server.files["2016-05-md.csv"] = server.files["current.csv"]
    path, changed = fetch("fred_md_recent")
    assert changed and held() == ["2016-03.csv", "2016-05.csv"]
    assert fetch("fred_md_recent") == (path, False)

    server.asked.clear()
    server.files["2016-rev-06-md.csv"] = server.files["current.csv"]
    server.faults["2016-rev-06-md.csv"].extend([504] * 3)
    with pytest.raises(InputError, match=r"2016-rev-06-md\.csv.*504"):
        fetch("fred_md_recent")
    assert len(held()) == 2 and fetch("fred_md_recent")[1] and held()[2:] == ["2016-06.csv"]
    assert {name.replace("-rev", "")[:7] for name in server.asked} == {"2016-04", "2016-06"}


@pytest.fixture
def in_june_2016(fetch, monkeypatch):
    """The archive is at hand, and ends with 2016-02."""

    class Today(date):
        @classmethod
        def today(cls):
            return cls(2016, 6, 15)

    monkeypatch.setattr(downloading, "date", Today)
    fetch("fred_md_from_2015")


def test_a_refresh_tells_a_late_vintage_from_a_moved_folder(
    fetch, server, in_june_2016, tmp_path, caplog
):
    with pytest.raises(InputError, match=r"no vintage after 2016-02.* 2016-04 should be out"):
        fetch("fred_md_recent")
    assert not (tmp_path / SOURCES["fred_md_recent"].file).exists()
    server.files["2016-03-md.csv"] = server.files["current.csv"]
    path, _ = fetch("fred_md_recent")
    assert fetch("fred_md_recent") == (path, False) and "no vintage after 2016-03" in caplog.text
    del server.files["2016-03-md.csv"]
    with pytest.raises(InputError, match="no vintage after 2016-03") as error:
        fetch("fred_md_recent")
    assert 0 < str(error.value).index("YYYY-rev-MM-md.csv") < str(error.value).index("YYYY-MM-md")


@pytest.mark.parametrize("header", [b"sasdate,,INDPRO", b"INDPRO", b",sasdate,INDPRO", b"sasdate"])
def test_a_malformed_vintage_is_skipped_until_it_is_corrected(
    fetch, server, in_june_2016, caplog, header
):
    good = server.files["current.csv"]
    server.files |= {"2016-03-md.csv": good, "2016-04-md.csv": good.replace(b"200.5", b"201")}
    server.files["2016-05-md.csv"] = good.replace(b"sasdate,INDPRO", header)
    path, _ = fetch("fred_md_recent")
    assert zipfile.ZipFile(path).namelist() == ["2016-03.csv", "2016-04.csv"]
    assert "2016-05-md.csv is skipped" in caplog.text
    assert fetch("fred_md")[0].read_bytes() == server.files["2016-04-md.csv"]
    server.files["2016-rev-05-md.csv"] = good
    assert fetch("fred_md_recent")[1] and len(zipfile.ZipFile(path).namelist()) == 3


@pytest.mark.parametrize("timeout", [60, 25, 5])
def test_a_host_that_never_answers_costs_a_minute_in_all(monkeypatch, waits, tmp_path, timeout):
    def unanswered(address, timeout, **_):
        waits.append(timeout)
        raise requests.ReadTimeout

    monkeypatch.setattr(requests, "get", unanswered)
    data = DataSettings(downloads={"mirror": "http://127.0.0.1", "timeout": timeout})
    silent = set()
    for name in ("gsw", "fred_md", "fred_md_recent", "TCU"):
        with pytest.raises(InputError, match=r"silent|did not answer"):
            downloading.download(name, data.source(name), tmp_path / name, data.downloads, silent)
    assert timeout <= sum(waits) <= 60


def test_an_archive_is_never_replaced_by_a_cut_or_poorer_one(fetch, server, zipped):
    name = "historical_fred-md.zip"
    path, _ = fetch("fred_md_from_1999")
    server.faults[name].extend([server.files[name][:-30], zipped({"2015-05.csv": "x"})])
    with pytest.raises(InputError, match="lacks the vintage 2015-04"):
        fetch("fred_md_from_1999")
    assert path.read_bytes() == server.files[name]
