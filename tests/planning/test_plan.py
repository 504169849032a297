"""Each model that `macroterm outlook FILE` chooses must be able to forecast on its config."""

import re

import numpy as np
import pandas as pd
import pytest

from macroterm import api
from macroterm.cli import run
from macroterm.cli.main import main
from macroterm.models.interface import Request
from macroterm.panels.known import known_at
from macroterm.race.blocks import stacked
from macroterm.race.entrants import forecaster_factory
from macroterm.race.loop import run_race
from macroterm.settings.config import load_config
from macroterm.settings.entrant import Entrant, leniency_of
from macroterm.sources.build import build_curve, build_macro
from macroterm.sources.fetching.locate import Locator

OWN_NAMES = {"CPIAUCSL": "HICP", "INDPRO": "IP", "PAYEMS": "Jobs", "UNRATE": "U"}
OWN_NAMES |= {"RPI": "Income", "T10YFFM": "Slope"}


@pytest.fixture
def outlook(tmp_path, monkeypatch):
    """`outlook(arguments, **tables)` saves the tables and gives the config that would be run."""
    monkeypatch.chdir(tmp_path)
    started = []
    monkeypatch.setattr(run, "start", lambda *given: started.append(given) or 0)

    def command(arguments, **tables):
        for name, table in tables.items():
            table.to_csv(f"{name}.csv")
        if main(["outlook", *arguments.split()]):
            return None
        settings, parsed = started[-1]
        assert parsed.for_snakemake[0] == "outlook"
        return load_config(settings)

    return command


@pytest.fixture
def curve(bundled_data):
    return bundled_data[0].loc["2000-01":"2019-12"]


def known_of(config, origin=None):
    locator = Locator(config.data, None, True)

    def files(kind, name):
        return [(item, item.path) for item in locator.inputs(kind, name)]

    data, race = config.data, config.race
    own, filled = data.curves[data.yields], bool(data.interpolate)
    yields, _ = build_curve(data.yields, files("yields", data.yields), own, filled)
    macro, _ = build_macro(
        data.macro, files("macro", data.macro), data.macro_panels.get(data.macro)
    )
    return known_at(origin, yields, macro, config.sample_of(race))


def assert_each_model_forecasts(config, origin=None):
    race = config.race
    known = known_of(config, origin or race.first_origin)
    request = Request(race.horizons, race.maturities, race.return_maturities)
    for name in race.model_names:
        entry = race.registered(name)
        if not entry.needs_surveys and (config.macro_of(race) != "none" or entry.needs == "yields"):
            answer = forecaster_factory(*config.forecaster(name))().forecast(known, request)
            values = answer.excess_returns if answer.yields is None else answer.yields
            assert np.isfinite(values.to_numpy(dtype=float)).any(), name
            if name == "expectations":
                assert np.isfinite(values).all(axis=None)


@pytest.mark.parametrize(
    ("quoted", "forecast"),
    [
        (range(6, 121), (6, 12, 24, 36, 60, 84, 120)),
        ([12, 24, 60, 120], (12, 24, 60, 120)),
        ([4, 18, 48], (4, 18, 48)),
    ],
)
def test_the_maturities_are_the_curve_s_own(outlook, curve, quoted, forecast):
    config = outlook("gilts.csv", gilts=curve[list(quoted)].add_suffix("m") - 1)
    assert config.race.maturities == forecast and config.race.first_origin == "2006-12"
    assert config.results_dir == "results/gilts" and not config.studies
    assert_each_model_forecasts(config)


def test_gaps_late_starts_and_a_ragged_end(outlook, curve):
    table = curve[[3, 6, 12, 24, 60, 120]].copy()
    table.loc[:"2015-12", 3] = np.nan
    table.loc[:"2000-12", 120] = np.nan
    table.loc["2003-01":"2003-06"] = np.nan
    table.loc["2019-12", 120] = np.nan
    race = (config := outlook("a.csv", a=table)).race
    assert race.maturities == (6, 12, 24, 60, 120)
    assert (race.start, race.end) == ("2001-01", "2019-11")
    assert_each_model_forecasts(config)


def test_a_short_history_looks_less_far_ahead_or_is_refused(outlook, curve, capsys):
    config = outlook("a.csv --config end=2009-12", a=curve)
    assert config.race.horizons[-1] == 12 and config.evaluation.bands.min_errors == 36
    assert_each_model_forecasts(config)
    for table in (curve[:100], curve[::3]):
        assert outlook("a.csv", a=table) is None
        assert "needs 108 in a row" in capsys.readouterr().err


def test_a_macro_table_needs_only_its_price_index_named(outlook, curve, bundled_data, capsys):
    macro = bundled_data[1].loc["2001-01":, list(OWN_NAMES)].rename(columns=OWN_NAMES)
    assert outlook("a.csv --macro m.csv", a=curve, m=macro) is None
    assert "price index? It has HICP, IP" in capsys.readouterr().err
    config = outlook("a.csv --macro m.csv --price-index hicp --market gilt")
    assert set(config.race.pool_recipe.members) <= set(config.race.models)
    assert "canonical" not in config.race.models and "canonical" in capsys.readouterr().err
    assert "which of your series" in config.race.left_out["canonical"]
    assert not config.race.left_out.keys() & set(config.race.models)
    codes = config.data.macro_panels["m"].transforms
    assert (codes["HICP"], codes["IP"], codes["Slope"]) == (6, 5, 1)
    assert config.race.start == "2000-01" and config.market.title == "Gilt yields"
    assert_each_model_forecasts(config, "2007-01")  # when five years of inflation are out


@pytest.fixture
def ragged(bundled_data):
    """Prices outlast the curve, and each other series has a flaw of its own."""
    macro = bundled_data[1][list(OWN_NAMES)].rename(columns=OWN_NAMES)
    macro.loc[:"2008-12", "IP"] = macro.loc[:"2009-12", "Jobs"] = np.nan
    macro.loc["2020-01":, "IP"] = macro.loc["2018-07":, "U"] = np.nan
    macro.loc[:"2005-12", "U"] = macro.loc[:"2016-12", "Slope"] = np.nan
    macro.loc[macro.index.month % 3 > 0, "Income"] = np.nan
    return macro


def test_each_flaw_of_a_ragged_macro_table_has_its_own_message(outlook, curve, ragged, capsys):
    config = outlook("a.csv --macro m.csv --price-index HICP", a=curve, m=ragged)
    assert list(config.macro_yields.model.series) == ["HICP", "IP", "Jobs", "U"]
    said = capsys.readouterr().err
    for cause in ("monthly.: Income.$", "under 60.*: Slope.$", "late.*IP .from 2009-01"):
        assert re.search(cause, said, re.MULTILINE), cause
    assert re.search(r"before the curve.*: U \(2018-06\)\.$", said, re.MULTILINE)


def test_a_member_joins_when_its_series_allow_and_outlasts_one(outlook, curve, ragged):
    """U begins in 2006-01, so its 48th value is out in 2010-01."""
    config = outlook("a.csv --macro m.csv --price-index HICP", a=curve, m=ragged)
    entrant = Entrant(
        "macro_yields",
        *config.forecaster("macro_yields"),
        leniency=leniency_of(config.race, "macro_yields"),
    )
    origins = pd.PeriodIndex(["2009-12", "2010-01", "2013-12", "2014-01", "2019-12"], freq="M")
    batch = run_race([entrant], known_of(config), origins, Request((12,), (120,)))
    block = stacked(batch.blocks["macro_yields"])
    assert np.isfinite(block.yields).ravel().tolist() == [False, True, True, True, True]
    waiting = [re.findall("yet: ([^;]*)", status.note) for status in block.statuses]
    assert waiting == [[], ["IP, Jobs"], ["IP, Jobs"], ["Jobs"], []]


def test_a_series_that_stops_later_changes_no_earlier_forecast(outlook, curve, ragged):
    forecasts = []
    for stop in ("2019-12", "2015-06"):
        table = ragged.assign(IP=ragged["IP"][:stop], Jobs=ragged["Jobs"][:stop])
        config = outlook("a.csv --macro m.csv --price-index HICP", a=curve, m=table)
        model = forecaster_factory(*config.forecaster("macro_yields"))()
        forecasts.append(model.forecast(known_of(config, "2015-06"), Request((12,), (120,))).yields)
    np.testing.assert_allclose(*forecasts, atol=0.001)


def test_a_transformed_panel_is_not_transformed_again(outlook, curve, bundled_data, capsys):
    levels = bundled_data[1][["CPIAUCSL", "INDPRO"]]
    rates = 100 * np.log(levels).diff(12)
    assert outlook("a.csv --macro m.csv", a=curve, m=rates) is None
    assert "--transformed" in capsys.readouterr().err
    assert_each_model_forecasts(outlook("a.csv --macro m.csv --transformed"))
    asked = dict.fromkeys(levels, "growth_12")
    declared = api.known(curve, *api.read_macro("m.csv", transformed=True))
    pd.testing.assert_frame_equal(declared.series(asked), api.known(curve, levels).series(asked))


def test_the_written_config_repeats_the_run_and_a_changed_one_is_kept(outlook, curve, tmp_path):
    config = outlook("gsw.csv --out 2024_01 --quotes annual --config seed=7", gsw=curve)
    file = tmp_path / "2024_01" / "outlook.yaml"
    assert config.seed == 7 and outlook(f"--configfile {file}") == config
    assert outlook("gsw.csv --out 2024_01").seed == 1
    file.write_text(changed := file.read_text() + "seed: 3\n")
    assert outlook("gsw.csv --out 2024_01") is None and file.read_text() == changed


def test_without_a_file_the_preset_s_data_are_used(outlook, capsys):
    config = outlook("--cores 2 --out here")
    assert (config.data.yields, config.results_dir) == ("bundled", "here")
    assert outlook("--quotes annual") is None
    assert "--quotes needs FILE" in capsys.readouterr().err
