from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macroterm import api
from macroterm.models.interface import Request
from macroterm.models.macro_yields.news import HeldFit


def test_each_releases_effect_agrees_with_statsmodels_news(fit, data, bundled_data, in_statsmodels):
    estimates, maturities = fit.estimates, fit.estimates.settings.maturities
    later = api.known(*bundled_data, start="1990-01", end="2006-01")
    held = HeldFit(estimates, Request((12,), maturities))
    releases = held.releases(data, later)

    table = pd.concat([later.curve(maturities), later.series(estimates.settings.series)], axis=1)
    table = (table - estimates.centres) / estimates.units
    target = later.origin + 12
    news = in_statsmodels(table).news(
        in_statsmodels(estimates.data), impact_date=target, comparison_type="previous"
    )
    assert len(releases) == len(news.news) == 11
    for each in releases:
        key = (each.month, str(each.series))
        weights = news.weights.loc[key].loc[target].iloc[: len(maturities)]
        np.testing.assert_allclose(each.effect.loc[12], weights * news.news[key], atol=1e-7)
    inflation = next(each for each in releases if each.series == "CPIAUCSL")
    prices = bundled_data[1]["CPIAUCSL"]
    assert inflation.value == pytest.approx(100 * np.log(prices["2005-12"] / prices["2004-12"]))

    before = replace(held, request=Request((13,), maturities)).forecast(data)
    np.testing.assert_allclose(before, fit.forecast([13], maturities), atol=1e-10)
    change = held.forecast(later) - before.to_numpy()
    np.testing.assert_allclose(sum(each.effect for each in releases), change, atol=1e-10)
