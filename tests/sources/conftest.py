"""Made-up files in each publisher's layout, and a loopback server in the publishers' place."""

import io
import math
import ssl
import threading
import zipfile
from collections import defaultdict, deque
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

MONTHS = pd.period_range("2014-01", "2015-12", freq="M")
PAGE = b"\n<!DOCTYPE html><html><body>Page not found</body></html>"


def _zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows).encode()


def _gsw():
    """A Nelson-Siegel curve whose level rises by a hundredth a day, published to 2 years."""
    rows = [["A title"], [], ["Series", "Compounding", "Mnemonic"], ["Zero", "Cont.", "SVENYXX"]]
    rows.append(
        [
            "Date",
            "BETA0",
            "BETA1",
            "BETA2",
            "BETA3",
            "SVENY01",
            "SVENY02",
            "SVENY03",
            "TAU1",
            "TAU2",
        ]
    )
    for month in MONTHS:
        for day in (26, 27):
            level = 4 + day / 100
            yields = [round(level - 2 * (1 - math.exp(-t)) / t, 4) for t in (1, 2)]
            rows.append([f"{month}-{day}", level, -2, 0, 0, *yields, "NA", 1, -999.99])
        rows.append([f"{month}-28", *["NA"] * 9])
    return _text(rows)


def _fred_md(months):
    rows = [["sasdate", "INDPRO", "PPIFGS", "UNRATE"], ["Transform:", 5, 6, 2]]
    rows += [[f"{m.month}/1/{m.year}", 100 + i, 200.5 + i, 5] for i, m in enumerate(months)]
    rows[-1][2] = ""
    return _text([*rows, [""] * 4])


def _survey(columns):
    rows = [[m.year, m.quarter, *[m.quarter + 0.5] * 3, "#N/A"] for m in MONTHS[::3]]
    rows[-1][-1] = 1.25
    return [["YEAR", "QUARTER", *columns], *rows]


def _means(answers):
    rows = [[m.year, m.quarter, *answers.values()] for m in MONTHS[::3]]
    return _workbook({"Mean_Level": [["YEAR", "QUARTER", *answers], *rows]})


@pytest.fixture(scope="session")
def published():
    """Every public file by its name on the publisher's server."""
    ends = [month.strftime("%Y%m%d") for month in MONTHS]
    files = {
        f"{series}.csv": _text(
            [["observation_date", series], *([f"{m}-01", 50.5 + m.month] for m in MONTHS[::step])]
        )
        for step, names in ((3, "GDPC1"), (1, "CPIAUCSL AHETPI DSPIC96 HSN1F TCU THREEFYTP10"))
        for series in names.split()
    }
    fama_bliss = _text([["", "", 3, 12, 120], *([day, 1.5, 2.5, 3.5] for day in ends)], "\t")
    fitted = [["Some", "lines", "of", "text"], ["Date", 1, 12, 120]]
    liquidity = [["% A comment"], ["% Month", "Agg Liq.", "Innov Liq (eq8)", "Traded Liq (LIQ_V)"]]
    liquidity += [[day[:6], -0.01, 0.02, -99 if day < "2015" else 0.03] for day in ends]
    tips = [["Date", "BETA0", "BKEVEN05", "TIPSY05", "TIPSY10"]]
    return files | {
        "feds200628.csv": _gsw(),
        "feds200805.csv": _text([*tips, *([f"{m}-28", 9, 2, -0.25, 0.5] for m in MONTHS)]),
        "current.csv": _fred_md(MONTHS),
        "historical-vintages-of-fred-md-2015-01-to-2025-12.zip": _zipped(
            {"all/2016-02.csv": _fred_md(MONTHS), "all/FRED-MD_2015m06.csv": _fred_md(MONTHS[:17])}
        ),
        "historical_fred-md.zip": _zipped(
            {"Old/2015-04.csv": _fred_md(MONTHS[:15]), "Old/Notes.pdf": b"%PDF"}
        ),
        "jkv-data.zip": _zipped({"readme.txt": "Read me", "UnsmFB_70-09.txt": fama_bliss}),
        "FBFITTED.txt": _text([*fitted, *([day, 1.5, 2.5, 3.5] for day in ends)], " "),
        "LW_monthly.xlsx": _workbook(
            {
                "Sheet1": [
                    ["Source"],
                    [],
                    [None, "  1 m", " 12 m"],
                    *([int(d[:6]), 1.5, 2.5] for d in ends),
                ]
            }
        ),
        "medianGrowth.xlsx": _workbook(
            {
                name.upper(): _survey([f"d{name}{n}" for n in (2, 3, 4, 5)])
                for name in ("pgdp", "rgdp")
            }
        ),
        "mean_bill10_level.xlsx": _workbook(
            {
                "Mean_Level": [
                    ["YEAR", "QUARTER", "BILL10"],
                    *([y, 1, 2.5] for y in range(2012, 2016)),
                ]
            }
        ),
        "mean_tbill_level.xlsx": _means({f"TBILL{n}": n for n in range(1, 7)} | {"TBILLD": 3.25}),
        "mean_cpi_level.xlsx": _means({f"CPI{n}": n for n in range(1, 7)}),
        "mean_cpi10_level.xlsx": _means({"CPI10": 2.25}),
        "prob.xlsx": _workbook(
            {name: _survey([f"{name}{n}" for n in (1, 2, 3, 4)]) for name in ("PRGDP", "RECESS")}
        ),
        "liq_data_1962_2025.txt": _text(liquidity, "\t"),
        "ACMTermPremium.xls": Path(__file__).with_name("made_up_acm.xls").read_bytes(),
    }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, name = self.server, self.path.rpartition("/")[2]
        server.asked.append(name)
        server.last_request = (self.path, self.headers)
        body = server.files.get(name)
        fault = server.faults[name].popleft() if server.faults[name] else None
        if fault == "hang":
            server.closing.wait(30)
        elif fault == "trickle":
            self._answer(200, b"", {"Content-Length": len(body)})
            while not server.closing.wait(0.01):
                self.wfile.write(b" ")
        elif fault == "cut":
            self._answer(200, body[: len(body) // 2], {"Content-Length": len(body)})
        elif isinstance(fault, tuple):
            self._answer(*fault)
        elif isinstance(fault, bytes):
            self._answer(200, fault)
        elif isinstance(fault, int):
            self._answer(fault, PAGE)
        else:
            self._answer(200, body or PAGE)

    def _answer(self, status, body, headers=None):
        self.send_response(status)
        for key, value in ({"Content-Length": len(body)} if headers is None else headers).items():
            self.send_header(key, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    """With a `context` it speaks HTTPS, after hanging up on the first `cut_handshakes` clients."""

    context, cut_handshakes = None, 0

    def finish_request(self, request, client_address):
        if self.context is None:
            return super().finish_request(request, client_address)
        if self.cut_handshakes:
            self.cut_handshakes -= 1
            return request.recv(4096)
        with self.context.wrap_socket(request, server_side=True) as secure:
            return super().finish_request(secure, client_address)


@pytest.fixture
def secure(server, tmp_path_factory, monkeypatch):
    """Makes the server speak HTTPS, under an authority that the environment trusts."""
    import trustme

    authority, bundle = trustme.CA(), tmp_path_factory.mktemp("authority") / "trusted.pem"
    authority.cert_pem.write_to_path(bundle)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(bundle))
    server.context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(server.context)
    server.address = server.address.replace("http:", "https:")
    return authority


@pytest.fixture
def server(published, monkeypatch):
    """Serves `files`, after any `faults[name]`. A missing file gets a web page with status 200."""
    for variable in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(variable, raising=False)
        monkeypatch.delenv(variable.upper(), raising=False)
    with _Server(("127.0.0.1", 0), _Handler) as server:
        server.files, server.faults, server.asked = dict(published), defaultdict(deque), []
        server.closing = threading.Event()
        server.handle_error = lambda *_: None  # a client that has given up
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def saved(tmp_path):
    """`saved(content)` is the path of a file with that text or those bytes."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def zipped():
    return _zipped


@pytest.fixture(scope="session")
def workbook():
    return _workbook
