"""A user's program that calls all of macroterm.api, on curve.csv, macro.csv and gdp.csv."""

import dataclasses
import functools
import tempfile
import warnings
from pathlib import Path

import pandas as pd

from macroterm import api

HORIZONS, MATURITIES = [1, 12], [3, 24, 120]


@functools.cache
def frames():
    """The curve at every month of maturity, which ACM's model needs, and the macro series."""
    yields = api.read_yields(path="curve.csv", daily=False, units="percent")
    yields = yields.reindex(columns=range(1, 121)).interpolate(axis=1, limit_direction="both")
    macro, transforms = api.read_macro(path=Path("macro.csv"))
    gdp, _ = api.read_macro("gdp.csv", transforms={"GDPC1": 5})
    return yields, macro.join(gdp), transforms


def load(start="1986-01"):
    yields, macro, transforms = frames()
    return api.known(
        yields=yields,
        macro=macro,
        transforms=transforms,
        start=start,
        end="2007-12",
        macro_lag=1,
        vintage_delay=0,
        outliers={"threshold": 6, "drop_months": []},
    )


def reopened(fit):
    with tempfile.TemporaryDirectory() as folder:
        fit.save(path=Path(folder, "fit.json"))
        return api.load_fit(path=Path(folder, "fit.json"), name=None)


def describe(fit, curve=True, premia=True):
    assert isinstance(fit, api.Fit) and dataclasses.is_dataclass(fit.estimates)
    status = fit.status
    assert isinstance(status, api.FitStatus) and status.iterations >= 0
    assert isinstance(status.note, str) and fit.title in repr(fit)
    found = {
        "converged": status.converged,
        "loglik": status.loglik,
        "factors": fit.factors.iloc[::-24],
        "reopens": reopened(fit).factors.equals(fit.factors),
    }
    if curve:
        found["forecast"] = fit.forecast(horizons=HORIZONS, maturities=MATURITIES)
        found["fitted"] = fit.fitted.iloc[::-48, [0, -1]]
        found["residuals"] = fit.residuals.iloc[::-48, [0, -1]]
        responses = fit.impulse_responses(horizon=12, maturities=[24, 120])
        found["responses"] = responses[fit.factors.columns[0]].loc[[0, 12], [24, 120]]
        paths = fit.simulate(horizon=2, paths=2, seed=3, maturities=[24, 120])
        found["path_labels"] = [*paths.index.names, *map(str, paths.columns)]
        found["paths"] = paths[[24, 120]].reset_index(drop=True)
        found["paths_repeat"] = paths.equals(fit.simulate(2, 2, 3, [24, 120]))
    if premia:
        parts = fit.term_premia(maturities=[24, 120])
        assert isinstance(parts, api.TermPremia) and isinstance(parts.status, api.FitStatus)
        found["expected_short_rate"] = parts.expected_short_rate.iloc[::-24]
        found["term_premium"] = parts.term_premium.iloc[::-24]
        found["pricing_error"] = parts.pricing_error.iloc[::-24]
    return found


def names():
    assert isinstance(api.__version__, str)
    assert issubclass(api.ConvergenceWarning, Warning) and issubclass(api.MaturityWarning, Warning)
    wanted = [
        *("ConvergenceWarning", "Fit", "FitStatus", "Forecast", "InputError", "Known"),
        *("MaturityWarning", "Race", "Request", "TermPremia", "__version__", "bundled_data"),
        *("fit_acm", "fit_canonical", "fit_favar", "fit_inflation_factor", "fit_macro_risks"),
        *("fit_macro_yields", "fit_model", "fit_shadow_rate", "known", "load_fit", "race"),
        *("read_macro", "read_vintages", "read_yields"),
    ]
    return {"exported": [name for name in wanted if name in api.__all__ and hasattr(api, name)]}


def data():
    known = load()
    assert isinstance(known, api.Known)
    known.require_months(count=120, model="mine")
    then = known.at(origin="2001-09")
    return {
        "origin": str(known.origin),
        "yields": known.yields[MATURITIES].tail(1),
        "curve": known.curve(maturities=MATURITIES).head(2),
        "whole_curve": known.whole_curve[MATURITIES].head(1),
        "series": known.series(transforms={"INDPRO": "growth_12", "UNRATE": 2}).tail(3),
        "published": known.published(transforms={"CPIAUCSL": "growth_12"}).tail(3),
        "earlier": then.curve([120]).tail(1),
        "levels": then.macro.levels[["UNRATE"]].tail(2),
        "macro_lag": known.sample.macro_lag,
        "vintage": known.vintage,
        "yields_alone": str(api.known(frames()[0]).origin),
    }


def daily():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "days.csv")
        file.write_text("date,3m,10y\n2024-01-30,5.3,4.1\n2024-01-31,5.2,4.0\n2024-02-29,5.4,4.2\n")
        return {"days": api.read_yields(file, daily=True), "months": api.read_yields(str(file))}


def bundled():
    """No numbers, since a later release may bundle a later vintage."""
    yields, macro, transforms = api.bundled_data()
    known = api.known(yields, macro, transforms, start="1985-01", end="2019-12")
    return {
        "months": len(known.curve(MATURITIES).dropna()),
        "gdp": "GDPC1" in macro,
        "transform": transforms["INDPRO"],
    }


def vintages():
    """Each made-up release has the months before its own, and gets the last of them wrong."""
    yields, macro, _ = frames()
    releases = {}
    for month in pd.period_range("2007-01", "2007-12", freq="M"):
        releases[month] = macro.loc[: month - 1, ["CPIULFSL", "UNRATE"]].copy()
        releases[month].iloc[-1] += 0.3
    codes = {"CPIULFSL": "growth_12", "UNRATE": "level"}
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{month}.csv") for month in releases]
        for file, release in zip(files, releases.values(), strict=True):
            release.to_csv(file, index_label="date")
        from_folder = api.read_vintages(folder, transforms=codes)
        from_files = api.read_vintages(*files, transforms=codes)
    known = api.known(yields, from_folder, start="1986-01", end="2007-12")
    delayed = api.known(yields, from_files, end="2007-12", vintage_delay=1)
    result = api.race(known, ["trend_cycle"], first_origin="2007-10", horizons=[1], maturities=[24])
    return {
        "vintage": str(known.at("2007-06").vintage),
        "levels": known.at("2007-06").macro.levels.tail(3),
        "delayed": delayed.macro.levels.tail(3),
        "from_frames": api.known(yields, releases, codes, end="2007-09").series(codes).tail(3),
        "forecasts": forecasts_of(result),
    }


def records():
    request = api.Request(horizons=(1, 12), maturities=(3, 120), return_maturities=(24,))
    table = pd.DataFrame(1.0, request.horizons, request.maturities)
    status = api.FitStatus(converged=True, iterations=3, loglik=-1.5, note="a note")
    returns, premium = pd.Series(0.5, request.return_maturities), pd.Series({120: 0.7})
    answer = api.Forecast(yields=table, excess_returns=returns, status=status, term_premium=premium)
    in_order = api.Forecast(table, returns, api.FitStatus(True, 3, -1.5, "a note"), premium)
    ones = pd.DataFrame({120: 1.0}, pd.period_range("2024-01", periods=2, freq="M"))
    premia = api.TermPremia(ones, 2 * ones, status, 0.1 * ones, 1.5 * ones, 2.5 * ones)
    named = api.TermPremia(
        expected_short_rate=ones,
        term_premium=2 * ones,
        status=status,
        pricing_error=None,
        lower_90=None,
        upper_90=None,
    )
    columns = ["maturity", "expected_short_rate", "term_premium", "pricing_error", "upper_90"]
    return {
        "yields": answer.yields,
        "excess_returns": in_order.excess_returns.to_frame(),
        "origin_premium": in_order.term_premium.to_frame(),
        "status": [in_order.status.iterations, in_order.status.loglik, in_order.status.note],
        "default_status": api.Forecast(yields=table).status.converged,
        "default_returns": list(api.Request((1,), (3,)).return_maturities),
        "given_premium": named.term_premium,
        "long": premia.long("mine")[columns],
    }


def refusals():
    known, found = load(), {}
    for name, call in {
        "setting": lambda: api.fit_favar(known, factor=3),
        "series": lambda: api.fit_macro_yields(api.known(known.yields)),
        "file": lambda: api.read_yields("absent.csv"),
        "model": lambda: api.fit_model("absent", known),
        "vintages": lambda: api.read_vintages(),
        "fit": lambda: api.load_fit("curve.csv"),
        "key": lambda: api.race(known, [], horizon=[1]),
    }.items():
        try:
            call()
        except api.InputError:
            found[name] = True
    return found


def cautions():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        beyond = api.fit_favar(load(), factors=3).forecast([1], [120, 360])
        unfinished = api.fit_macro_yields(load(), max_iterations=1)
        unfinished.forecast([1], [120])
    return {
        "beyond": beyond,
        "converged": unfinished.status.converged,
        "maturity_warning": any(issubclass(w.category, api.MaturityWarning) for w in caught),
        "convergence_warning": any(issubclass(w.category, api.ConvergenceWarning) for w in caught),
    }


def macro_yields():
    return describe(api.fit_macro_yields(data=load(), macro_factors=2))


def only_yields():
    return describe(api.fit_model("only_yields", load(), decay=0.06))


def favar():
    return describe(api.fit_favar(data=load(), named_series=False, factors=3))


def favar_anchored():
    return describe(api.fit_model("favar_anchored", load()))


def macro_var():
    return describe(api.fit_favar(load(), True))


def canonical():
    return describe(api.fit_canonical(data=load(), starts=2))


def canonical_unspanned():
    return describe(api.fit_canonical(load(), estimator="TSn", spanned=False, seed=2, starts=2))


def factor_var():
    return describe(api.fit_canonical(load(), "FVn", True, 1))


def acm():
    return describe(api.fit_acm(data=load(), corrected=False, factors=4))


def acm_corrected():
    return describe(api.fit_acm(load(), True))


def shadow_rate():
    return describe(api.fit_shadow_rate(data=load("1996-01"), bound=0.25))


def inflation_factor():
    return describe(api.fit_inflation_factor(data=load(), demean=True), curve=False, premia=False)


def macro_risks():
    fit = api.fit_macro_risks(data=load(), real_yields=None, seed=1, gmm_draws=500)
    return describe(fit, curve=False)


def parameters():
    fit = api.fit_model("only_yields", load())
    table = pd.DataFrame({"estimate": fit.params, "std_error": fit.std_errors})
    with tempfile.TemporaryDirectory() as folder:
        fit.plot().savefig(Path(folder, "fit.png"))
    return {
        "feedback": table.filter(like="feedback[", axis=0),
        "in_summary": "feedback[level, slope]" in str(fit.summary()),
        "in_notebook": "<table" in fit.summary()._repr_html_() and bool(fit._repr_html_()),
        "default_paths": list(fit.simulate(3, 5).shape),
        "default_responses": list(fit.impulse_responses(6).shape),
    }


def scenarios():
    fit = api.fit_macro_yields(load())
    cuts = {"yields": {3: {6: 2.0, 12: 1.0}}}
    return {
        "cuts": fit.forecast([6, 12], MATURITIES, given=cuts, floor=0.0),
        "inflation": fit.forecast(HORIZONS, MATURITIES, {"macro": {"CPIAUCSL": {12: 5.0}}}),
        "steeper": fit.forecast(
            HORIZONS, MATURITIES, given={"yields": {120: {12: 0.5}}, "from_baseline": True}
        ),
        "floored": fit.forecast(HORIZONS, MATURITIES, None, 3.5),
    }


def premium_bands():
    known = load()
    fit = api.fit_acm(known)
    split = fit.term_premia([120], draws=100, seed=2, daily=None)
    days = pd.bdate_range("2007-11-26", "2007-12-07")
    by_day = known.yields.to_timestamp().reindex(days, method="ffill")
    return {
        "lower_90": split.lower_90.iloc[::-48],
        "upper_90": split.upper_90.iloc[::-48],
        "by_day": fit.term_premia([60, 120], 0, 1, by_day).term_premium,
    }


class Average:
    def __init__(self, months=12):
        self.months = months

    def forecast(self, known, request):
        mean = known.curve(request.maturities).tail(self.months).mean()
        return api.Forecast(pd.DataFrame([mean] * len(request.horizons), request.horizons))


def forecasts_of(result):
    keys = ["model", "origin", "target", "horizon", "maturity"]
    labels = result.forecasts[keys].astype(str).agg(" ".join, axis=1)
    return result.forecasts.set_index(labels)[["forecast", "actual"]].sort_index()


def race():
    result = api.race(
        data=load(),
        models=["diebold_li", "yield_var", "cochrane_piazzesi", "pool", "combination"],
        own={"average": Average, "long_average": functools.partial(Average, months=60)},
        settings={"diebold_li": {"factor_dynamics": "var"}},
        seed=2,
        first_origin="2006-07",
        horizons=HORIZONS,
        maturities=[3, 120],
        return_maturities=[24],
        pool={"members": ["random_walk", "expectations", "average"], "floor": 0.0},
        combined=["diebold_li", "yield_var"],
        lower_bound=3.5,
    )
    assert isinstance(result, api.Race) and "random_walk" in repr(result)
    scores = result.evaluation.query("target == 'yield' and horizon == 1 and maturity == 120")
    return {
        "forecasts": forecasts_of(result).filter(regex="2006-12|2007-12", axis=0),
        "scores": result.scores.sort_index().to_frame(),
        "evaluation": scores.set_index("model")[["n", "rmse", "relative_msfe"]].sort_index(),
        "converged": result.fits.groupby("model")[["converged"]].sum(),
        "evaluation_columns": list(result.evaluation),
        "fits_columns": list(result.fits),
    }


def default_race():
    result = api.race(load(), first_origin="2007-11")
    return {"forecasts": forecasts_of(result).filter(like="pool 2007-12", axis=0)}


PARTS = [
    *(names, data, daily, bundled, vintages, records, refusals, cautions, macro_yields),
    *(only_yields, favar, favar_anchored, macro_var, canonical, canonical_unspanned, factor_var),
    *(acm, acm_corrected, shadow_rate, inflation_factor, macro_risks, parameters, scenarios),
    *(premium_bands, race, default_race),
]
