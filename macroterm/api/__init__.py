"""The public Python API, which docs/python.md describes. Every other module is internal."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import pandas as pd

from macroterm import __version__
from macroterm.api import checks, racing, stored
from macroterm.api.fit import Fit
from macroterm.api.racing import Race
from macroterm.errors import ConvergenceWarning, FitWarning, InputError, MaturityWarning
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.models.canonical import estimate as canonical
from macroterm.models.curve_model import CurveModel
from macroterm.models.inflation_factor import model as inflation_factor
from macroterm.models.inflation_factor.model import known_rates
from macroterm.models.interface import Forecast, Forecaster, Request
from macroterm.models.macro_risks import model as macro_risks
from macroterm.panels.known import Known, known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import Sample, Transform
from macroterm.settings.data import VintageFiles
from macroterm.settings.loading.problems import checked
from macroterm.settings.register import REGISTER
from macroterm.settings.studies.canonical import CanonicalModel
from macroterm.settings.studies.inflation_factor import InflationFactorModel
from macroterm.settings.studies.macro_risks import MacroRisksModel
from macroterm.settings.tables import Units
from macroterm.sources.build import bundled_panels
from macroterm.sources.describe import read_file
from macroterm.sources.vintages import read_vintage_files

__all__ = [
    "ConvergenceWarning",
    "Fit",
    "FitStatus",
    "FitWarning",
    "Forecast",
    "InputError",
    "Known",
    "MaturityWarning",
    "Race",
    "Request",
    "TermPremia",
    "__version__",
    "bundled_data",
    "fit_acm",
    "fit_canonical",
    "fit_favar",
    "fit_inflation_factor",
    "fit_macro_risks",
    "fit_macro_yields",
    "fit_model",
    "fit_shadow_rate",
    "known",
    "load_fit",
    "race",
    "read_macro",
    "read_vintages",
    "read_yields",
]


def read_yields(path: str | os.PathLike[str], daily: bool = False, **settings: Any) -> pd.DataFrame:
    """A zero curve from a file: months by maturities, in percent a year.

    Parameters
    ----------
    path : any file that `macroterm read` knows.
    daily : give a row for each of the file's dates, and not for each month.
    settings : the keys of a table under `data.curves` in the config.

    Examples
    --------
    >>> _ = (folder / "curve.csv").write_text("date,3m,10y\\n2024-01,5.3,4.0\\n2024-02,5.4,4.2")
    >>> api.read_yields(folder / "curve.csv").columns.tolist()
    [3, 120]
    """
    reading = read_file(path, "yields", **settings)
    if not daily:
        return reading.monthly
    if reading.by_date is None:
        raise InputError(f"{os.fspath(path)} is {reading.kind}, which has no daily form.")
    return reading.by_date().rename_axis("date")


def read_macro(
    path: str | os.PathLike[str], **settings: Any
) -> tuple[pd.DataFrame, dict[str, Transform]]:
    """Macro series in levels, and their transformations if the file or `transforms` has them.

    Parameters
    ----------
    path : any file that `macroterm read` knows.
    settings : the keys of a table under `data.macro_panels` in the config.

    Examples
    --------
    >>> _ = (folder / "cpi.csv").write_text("date,CPI\\n2024-01,308.4\\n2024-02,310.3")
    >>> macro, transforms = api.read_macro(folder / "cpi.csv")
    >>> macro["CPI"].tolist()
    [308.4, 310.3]
    """
    reading = read_file(path, "macro", **settings)
    return reading.monthly, reading.codes


def read_vintages(*paths: str | os.PathLike[str], **settings: Any) -> Vintages:
    """A macro panel as it was published month after month, which `known` takes as `macro`.

    Parameters
    ----------
    paths : files with their vintage in the name, folders or zip files of them such as FRED-MD's
        archives, or one table with a column of vintages.
    settings : the keys of an entry under `data.macro_vintages` in the config.

    Examples
    --------
    >>> rows = "vintage,date,CPI\\n2024-02,2024-01,308.4\\n2024-03,2024-01,308.6"
    >>> _ = (folder / "releases.csv").write_text(rows)
    >>> vintages = api.read_vintages(folder / "releases.csv")
    >>> curve = pd.DataFrame({120: 4.0}, pd.period_range("2024-01", "2024-03", freq="M"))
    >>> float(api.known(curve, vintages).at("2024-02").macro.levels.loc["2024-01", "CPI"])
    308.4
    """
    if not paths:
        raise InputError("Give `read_vintages` at least one file or folder.")
    options = checked(VintageFiles, {**settings, "file": os.fspath(paths[0])})
    return read_vintage_files(list(map(Path, paths)), options)


def bundled_data() -> tuple[pd.DataFrame, pd.DataFrame, dict[str, Transform]]:
    """The bundled curve, macro series (real GDP included) and transformations, for `known`.

    Examples
    --------
    >>> yields, macro, transforms = api.bundled_data()
    >>> transforms["INDPRO"]
    5
    """
    yields, macro = bundled_panels()
    return yields, macro.levels, macro.codes


def known(
    yields: pd.DataFrame,
    macro: pd.DataFrame | Vintages | Mapping[Any, pd.DataFrame] | None = None,
    transforms: Mapping[str, Transform] | None = None,
    units: Units | None = None,
    **sample: Any,
) -> Known:
    """What was known at the end of a sample, which every fit and the race take.

    Parameters
    ----------
    yields : a row a month and a column a maturity in months, in percent a year.
    macro : a row a month and a column a series, in levels. For real time, the result of
        `read_vintages`, or such a frame for each month in which a vintage came out.
    transforms : by series, its transformation, for the models that use a whole panel.
    units : `percent`, `decimal` or `basis_points`. Without it, `yields` must look like percent.
        Say `percent` for a true curve that stays within -0.05% and 0.3%, or mostly above 40%.
    sample : `start`, `end`, `macro_lag`, `vintage_delay` and `outliers`, as in the config.

    Examples
    --------
    >>> data = api.known(*api.bundled_data(), start="1985-01", end="2019-12")
    >>> str(data.origin)
    '2019-12'
    """
    curve = checks.monthly_curve(yields, "yields", units)
    codes = dict(transforms or {})
    panel = MacroPanel(curve[[]], codes) if macro is None else checks.macro_data(macro, codes)
    return known_at(None, curve, panel, checked(Sample, sample))


def fit_model(name: str, data: Known, /, **settings: Any) -> Fit[Any]:
    """Any built-in model of the curve, by its name in the race.

    Parameters
    ----------
    name : such as `only_yields` or `canonical_unspanned`.
    data : from `known`.
    settings : the keys of the model's section in the config.

    Examples
    --------
    >>> api.fit_model("only_yields", data).factors.columns.tolist()
    ['level', 'slope', 'curvature']
    """
    if name not in (names := stored.curve_models()):
        raise InputError(f"{name!r} is no model of the curve: choose from {', '.join(names)}.")
    data = replace(checks.sample(data), before_start=None)  # here `start` binds every model
    estimates = cast(CurveModel, racing.maker(name, settings)()).estimate(data)
    return stored.as_fit(REGISTER[name].label, estimates, data.yields)


def fit_macro_yields(data: Known, **settings: Any) -> Fit[Any]:
    """The dynamic factor model of Coroneo, Giannone and Modugno.

    Parameters
    ----------
    data : from `known`.
    settings : the keys of `macro_yields.model` in the config.

    Examples
    --------
    >>> api.fit_macro_yields(data, macro_factors=1).factors.columns.tolist()
    ['level', 'slope', 'curvature', 'macro_1']
    """
    return fit_model("macro_yields", data, **settings)


def fit_favar(data: Known, named_series: bool = False, **settings: Any) -> Fit[Any]:
    """Moench's no-arbitrage VAR of a large macro panel's factors and the short rate.

    Parameters
    ----------
    data : from `known`.
    named_series : use a few named series in place of the factors, as the race's `macro_var` does.
    settings : the keys of `favar.model` in the config.

    Examples
    --------
    >>> api.fit_favar(data, factors=2).factors.columns.tolist()
    ['F1', 'F2', 'short_rate']
    """
    return fit_model("macro_var" if named_series else "favar", data, **settings)


def fit_canonical(
    data: Known,
    estimator: canonical.Estimator = "TSn",
    spanned: bool = True,
    seed: int = 1,
    **settings: Any,
) -> Fit[canonical.CanonicalFit]:
    """The canonical Gaussian model of Joslin, Le and Singleton, or the VAR of its factors.

    Parameters
    ----------
    data : from `known`.
    estimator : TS rules out arbitrage and FV does not. With the suffix n, the yield portfolios in
        the state are priced exactly; without it, every yield has an error.
    spanned : whether the macro factors price bonds, or only forecast them.
    seed : of the random starting values.
    settings : the keys of `canonical.model` in the config.

    Examples
    --------
    >>> roots = api.fit_canonical(data).params.filter(like="root")
    >>> bool(roots.iloc[0] > 0.98)
    True
    """
    model = checked(CanonicalModel, settings)
    fit = canonical.fit(checks.sample(data), model, estimator, spanned, seed)
    label = REGISTER["canonical" if spanned else "canonical_unspanned"].label
    return stored.as_fit(f"{label} ({estimator})", fit, data.yields)


def fit_acm(data: Known, corrected: bool = False, **settings: Any) -> Fit[Any]:
    """The model of Adrian, Crump and Moench, which gives the New York Fed's term premium.

    Parameters
    ----------
    data : from `known`. The published figures need the Federal Reserve Board's curve from 1961,
        and FEDFUNDS among the macro series.
    corrected : remove the small-sample bias of the factors' VAR, as `acm_corrected` does.
    settings : the keys of `models.acm` in the config.

    Examples
    --------
    >>> split = api.fit_acm(data).term_premia([120], draws=200)
    >>> bool((split.lower_90 <= split.term_premium).all(axis=None))
    True
    >>> days = pd.bdate_range("2010-01-01", "2019-12-31")
    >>> daily = data.yields.to_timestamp().reindex(days, method="ffill")
    >>> monthly = api.fit_acm(api.known(daily.resample("ME").last()))
    >>> monthly.term_premia([60, 120], daily=daily).term_premium.shape
    (2608, 2)
    """
    return fit_model("acm_corrected" if corrected else "acm", data, **settings)


def fit_shadow_rate(data: Known, **settings: Any) -> Fit[Any]:
    """Wu and Xia's model, whose yields respect a lower bound. Its first factor is the shadow rate.

    Parameters
    ----------
    data : from `known`.
    settings : the keys of `models.shadow_rate` in the config, such as `bound`, in percent.

    Examples
    --------
    >>> shadow = api.fit_shadow_rate(data, bound=0.0)
    >>> bool(shadow.factors.loc["2013-12", "shadow_rate"] < 0 <= shadow.fitted.min(axis=None))
    True
    """
    return fit_model("shadow_rate", data, **settings)


def fit_inflation_factor(data: Known, **settings: Any) -> Fit[inflation_factor.InflationFactorFit]:
    """The inflation factor of Audrino, Corsi and Filipova, with its conditional variance.

    Parameters
    ----------
    data : from `known`.
    settings : the keys of `inflation_factor.model` in the config.

    Examples
    --------
    >>> api.fit_inflation_factor(data).factors.columns.tolist()
    ['level', 'variance']
    """
    model = checked(InflationFactorModel, settings)
    fit = inflation_factor.fit_rates(known_rates(checks.sample(data), model), model)
    return stored.as_fit(REGISTER["inflation_factor"].label, fit)


def fit_macro_risks(
    data: Known,
    real_yields: pd.DataFrame | None = None,
    seed: int = 1,
    units: Units | None = None,
    **settings: Any,
) -> Fit[macro_risks.MacroRisksFit]:
    """The supply and demand risks of Bekaert, Engstrom and Ermolov, and their term structure.

    Parameters
    ----------
    data : from `known`, with real GDP and a price index.
    real_yields : a monthly curve of inflation-linked yields, laid out like `yields`.
    seed : of the search that tells supply from demand.
    units : of `real_yields`, as in `known`.
    settings : the keys of `macro_risks.model` in the config.

    Examples
    --------
    >>> risks = api.fit_macro_risks(data.at("2008-12"), gmm_draws=500)
    >>> risks.factors["bad_demand"].index.freqstr
    'Q-DEC'
    """
    real = None
    if real_yields is not None:
        curve = checks.monthly_curve(real_yields, "real_yields", units)
        real = known_at(None, curve, MacroPanel.empty(), Sample()).yields
    fit = macro_risks.fit(checks.sample(data), checked(MacroRisksModel, settings), real, seed)
    return stored.as_fit(REGISTER["macro_risks"].label, fit)


def load_fit(path: str | os.PathLike[str], name: str | None = None) -> Fit[Any]:
    """A fit that `Fit.save` or a study wrote, in this release or an earlier one.

    Parameters
    ----------
    path : the JSON file. Opening it runs no code.
    name : which model, in a file with several, such as `canonical/models.json`.

    Examples
    --------
    >>> fit.save(folder / "fit.json")
    >>> api.load_fit(folder / "fit.json").params.equals(fit.params)
    True
    """
    return stored.load(path, name)


def race(
    data: Known,
    models: Sequence[str] = ("pool",),
    own: Mapping[str, Callable[[], Forecaster]] | None = None,
    settings: Mapping[str, Mapping[str, Any]] | None = None,
    seed: int = 1,
    **keys: Any,
) -> Race:
    """Refit forecasters in every month on what was known then, and score them.

    Parameters
    ----------
    data : from `known`.
    models : built-in models. The random walk, the forward rate and the historical mean always
        run, and `pool` brings its members.
    own : by name, your classes, or anything else that makes a new forecaster when it is called.
    settings : by built-in model, the keys of its section in the config to change.
    seed : of the tests' random draws.
    keys : `first_origin`, `horizons`, `maturities`, `return_maturities`, `pool`, `combined` and
        `lower_bound`, as in the config's section `race`.

    Examples
    --------
    >>> class Average:
    ...     def forecast(self, known, request):
    ...         mean = known.curve(request.maturities).tail(12).mean()
    ...         return api.Forecast(pd.DataFrame([mean] * len(request.horizons), request.horizons))
    >>> result = api.race(data, ["diebold_li"], {"average": Average}, first_origin="2010-01")
    >>> sorted(result.scores.index)
    ['average', 'diebold_li', 'forward_rate', 'random_walk']
    """
    return racing.run(checks.sample(data), models, own or {}, settings or {}, seed, keys)
