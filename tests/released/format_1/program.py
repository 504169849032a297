"""A user's program that calls all of macroterm.api, on curve.csv, macro.csv and gdp.csv."""

import dataclasses

import pandas as pd

from macroterm import api

HORIZONS, MATURITIES = [1, 12], [3, 24, 120]


def load():
    yields = api.read_yields("curve.csv", units="percent")
    macro, transforms = api.read_macro("macro.csv")
    gdp, _ = api.read_macro("gdp.csv")
    return api.known(
        yields,
        macro.join(gdp),
        transforms,
        start="1986-01",
        end="2007-12",
        macro_lag=1,
        outliers={"threshold": 6},
    )


def describe(fit, forecasts=True, premia=True):
    assert isinstance(fit, api.Fit) and dataclasses.is_dataclass(fit.estimates)
    status = fit.status
    assert isinstance(status, api.FitStatus) and status.iterations >= 0
    found = {
        "converged": status.converged,
        "loglik": status.loglik,
        "note": isinstance(status.note, str),
        "factors": fit.factors.iloc[::-24],
    }
    if forecasts:
        found["forecast"] = fit.forecast(horizons=HORIZONS, maturities=MATURITIES)
    if premia:
        parts = fit.term_premia(maturities=[24, 120])
        assert isinstance(parts, api.TermPremia)
        found["expected_short_rate"] = parts.expected_short_rate.iloc[::-24]
        found["term_premium"] = parts.term_premium.iloc[::-24]
    return found


def data():
    known = load()
    assert isinstance(known, api.Known)
    return {
        "origin": str(known.origin),
        "yields": known.yields.tail(1),
        "curve": known.curve(MATURITIES).head(2),
        "series": known.series({"INDPRO": "growth_12", "UNRATE": 2}).tail(3),
        "published": known.published({"CPIAUCSL": "growth_12"}).tail(3),
    }


def bundled():
    """No numbers, since a later release may bundle a later vintage."""
    yields, macro, transforms = api.bundled_data()
    known = api.known(yields, macro, transforms, start="1985-01", end="2019-12")
    return {
        "months": len(known.curve(MATURITIES).dropna()),
        "gdp": "GDPC1" in macro,
        "transform": transforms["INDPRO"],
    }


def own_model():
    request = api.Request((1, 12), (3, 120), (24,))
    table = pd.DataFrame(1.0, request.horizons, request.maturities)
    returns = pd.Series(0.5, request.return_maturities)
    answer = api.Forecast(table, returns, api.FitStatus(True, 3, -1.5, "a note"))
    premia = api.TermPremia(table, 2 * table)
    return {
        "yields": answer.yields,
        "excess_returns": answer.excess_returns.to_frame(),
        "iterations": answer.status.iterations,
        "default_status": api.Forecast(yields=table).status.converged,
        "given_premium": premia.term_premium,
    }


def refusals():
    known, found = load(), {}
    for name, call in {
        "setting": lambda: api.fit_favar(known, factor=3),
        "series": lambda: api.fit_macro_yields(api.known(known.yields)),
        "file": lambda: api.read_yields("absent.csv"),
    }.items():
        try:
            call()
        except api.InputError:
            found[name] = True
    return found


def macro_yields():
    return describe(api.fit_macro_yields(load(), macro_factors=2))


def favar():
    return describe(api.fit_favar(load(), factors=3))


def macro_var():
    return describe(api.fit_favar(load(), named_series=True))


def canonical():
    return describe(api.fit_canonical(load(), starts=2))


def canonical_unspanned():
    return describe(api.fit_canonical(load(), estimator="TSn", spanned=False, seed=2, starts=2))


def factor_var():
    return describe(api.fit_canonical(load(), estimator="FVn"))


def inflation_factor():
    return describe(api.fit_inflation_factor(load(), demean=True), forecasts=False, premia=False)


def macro_risks():
    fit = api.fit_macro_risks(load(), real_yields=None, seed=1, gmm_draws=500)
    return describe(fit, forecasts=False)


PARTS = [
    *(data, bundled, own_model, refusals, macro_yields, favar, macro_var, canonical),
    *(canonical_unspanned, factor_var, inflation_factor, macro_risks),
]
