import re

import numpy as np
import pandas as pd
import pytest

from macroterm import api, storage
from macroterm.errors import InputError, ShortSample
from macroterm.fitted.premia import term_premia
from macroterm.models.acm.funds_rate import with_funds_rate
from macroterm.models.acm.model import Acm, AcmCorrected, AcmFit
from macroterm.models.acm.settings import AcmSettings
from macroterm.panels.macro import MacroPanel
from macroterm.panels.monthly_curve import monthly_curve

YEARS = list(range(12, 121, 12))


def estimate(yields, macro=None, kind=Acm, **settings):
    return kind(AcmSettings(**settings)).estimate(api.known(yields, macro))


def expected_rates(fit):
    return term_premia(fit.as_model(), YEARS).expected_short_rate


def rmse(errors):
    return np.sqrt(np.nanmean(np.asarray(errors) ** 2))


def test_it_recovers_the_split_of_a_simulated_economy(economy):
    yields, neutral = economy(20_000)
    fit = estimate(yields, funds_rate=None)
    assert fit.status.note == "the curve has only 3 factors"
    assert rmse(fit.as_model().residuals(YEARS)) < 0.005
    assert (yields - neutral)[120].std() > 0.5
    assert rmse(expected_rates(fit) - neutral[YEARS]) < 0.08


def test_the_correction_changes_the_split_and_not_the_yields(economy):
    yields = economy(200)[0]
    plain, corrected = estimate(yields), estimate(yields, kind=AcmCorrected)
    pd.testing.assert_frame_equal(plain.as_model().fitted(), corrected.as_model().fitted())
    assert plain.dynamics.largest_root < corrected.dynamics.largest_root < 1
    assert expected_rates(corrected)[120].std() > 1.2 * expected_rates(plain)[120].std()


def test_negative_yields_move_the_expected_rates_alone(economy):
    yields = economy(200)[0]
    moved = expected_rates(estimate(yields - 6)) - expected_rates(estimate(yields))
    np.testing.assert_allclose(moved, -6, atol=1e-6)


@pytest.mark.parametrize(
    "quoted", [range(3, 121), range(6, 121), YEARS, [3, 6, 12, 24, 60, 120], [6, 24, 84, 119]]
)
def test_a_sparse_curve_gives_nearly_the_same_split(economy, quoted):
    yields, quoted = economy(400)[0], list(quoted)
    whole, sparse = estimate(yields), estimate(yields[quoted])
    assert f"extrapolated from the {quoted[0]}-month yield" in sparse.status.note
    assert rmse(sparse.as_model().residuals()) < 0.03
    # The short rate's mean is a guess, and the premium's level with it. The movements are not.
    assert expected_rates(sparse)[60].corr(expected_rates(whole)[60]) > 0.97
    assert rmse((expected_rates(sparse) - expected_rates(whole))[60]) < 0.04 * quoted[0]


def test_a_curve_that_cannot_be_priced_as_quoted_is_smoothed(economy):
    """A saw-tooth that rises steeply toward each whole year implies an explosive root."""
    yields = economy(80)[0]
    teeth = 1.5 ** -(-yields.columns.to_numpy() % 12)
    rough = yields + 0.02 * np.random.default_rng(0).normal(size=(80, 1)) * teeth
    fit = estimate(rough)
    assert fit.status.converged
    assert "the curve was smoothed" in fit.status.note
    assert rmse(fit.as_model().residuals(YEARS)) < 0.05
    np.testing.assert_allclose(fit.premia_on(rough, YEARS).expected_short_rate, expected_rates(fit))


def test_months_without_yields_are_skipped(economy):
    yields = economy(400)[0]
    gappy = yields.copy()
    gappy.iloc[100:110] = np.nan
    gappy.iloc[-1, 2:] = np.nan
    fit = estimate(gappy)
    assert re.search(r"last month.*too few", fit.status.note)
    assert expected_rates(fit).isna().all(axis=1).sum() == 11
    assert rmse(expected_rates(fit) - expected_rates(estimate(yields))) < 0.1


@pytest.mark.parametrize(
    ("cut", "error", "words"),
    [
        (np.s_[:50, :], ShortSample, "60 monthly returns"),
        (np.s_[::3, :], ShortSample, "there are 0"),
        (np.s_[:, :36], InputError, "out to 60 months"),
        (np.s_[:, 23:], InputError, "shortest of 12 months or less"),
        (np.s_[:, [2, 119]], InputError, "at least 3 yields"),
    ],
)
def test_a_curve_that_cannot_serve_is_refused_with_the_reason(economy, cut, error, words):
    with pytest.raises(error, match=words):
        estimate(economy(200)[0].iloc[cut])


def test_the_race_starts_with_the_curve_unless_the_model_has_a_start(economy):
    known = api.known(economy(300)[0], start="1910-01")
    assert Acm(AcmSettings()).fit(known).observed.index[0] == pd.Period("1900-01")
    assert Acm(AcmSettings(start="1905-06")).fit(known).observed.index[0] == pd.Period("1905-06")


def test_the_funds_rate_repairs_only_a_short_rate_that_it_tracks(economy):
    yields = economy(360)[0].set_axis(pd.period_range("1970-01", periods=360, freq="M"))
    noise = np.random.default_rng(1).normal(size=360)
    erratic = yields.copy()
    erratic.loc[:"1981-12", 1] += 2 + noise[:144]
    repaired = estimate(erratic, pd.DataFrame({"FEDFUNDS": 0.3 + 1.1 * yields[1]}))
    np.testing.assert_allclose(
        expected_rates(repaired), expected_rates(estimate(yields)), atol=1e-6
    )
    foreign = estimate(erratic, pd.DataFrame({"FEDFUNDS": noise}, yields.index))
    assert "FEDFUNDS does not track it" in foreign.status.note
    assert "lack FEDFUNDS" in estimate(erratic).status.note
    pd.testing.assert_frame_equal(expected_rates(foreign), expected_rates(estimate(erratic)))


def test_other_dates_get_the_monthly_fits_split(economy):
    yields = economy(200)[0]
    fit, days = estimate(yields), yields.to_timestamp(how="end")
    premia = fit.premia_on(days, YEARS)
    np.testing.assert_allclose(premia.expected_short_rate, expected_rates(fit))
    pd.testing.assert_frame_equal(premia.expected_short_rate + premia.term_premium, days[YEARS])
    with pytest.raises(InputError, match="month-ends of the same curve"):
        fit.premia_on(days[YEARS], YEARS)


def test_a_stored_fit_gives_the_same_split(economy, tmp_path):
    fit = estimate(economy(100)[0])
    storage.write_record(fit, tmp_path / "fit.json")
    loaded = storage.read_record(AcmFit, tmp_path / "fit.json")
    pd.testing.assert_frame_equal(expected_rates(loaded), expected_rates(fit))


def test_the_new_york_feds_premia(real_data):
    folder = real_data / "data"
    macro = api.read_macro(folder / "2026-05-md.csv")[0]
    known = api.known(api.read_yields(folder / "feds200628.csv"), macro, end="2025-06")
    model = Acm(AcmSettings()).fit(known)
    ours = model.fitted(YEARS) - term_premia(model, YEARS).expected_short_rate
    published = pd.read_csv(folder / "ACMTermPremium.csv").filter(like="ACMTP").to_numpy()
    assert (np.sqrt(((ours.to_numpy() - published) ** 2).mean(axis=0)) < 0.001).all()


@pytest.mark.parametrize("span", [slice("1982-01", None), slice(None, "1983-11")])
def test_a_funds_rate_with_too_few_months_repairs_nothing(span):
    index = pd.period_range("1979-01", "1986-12", freq="M")
    level = np.linspace(5, 9, len(index))
    given = monthly_curve(
        pd.DataFrame(np.add.outer(level, np.arange(12) / 10), index, range(1, 13)), 12
    )
    macro = MacroPanel(
        pd.DataFrame({"rate": level + np.sin(np.arange(len(index))) / 9}, index)[span]
    )
    curve, note = with_funds_rate(given, index, macro, "rate")
    np.testing.assert_array_equal(curve[:, 0], level)
    assert "too few months" in note
