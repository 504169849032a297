"""The functions that fit a model, or open a stored fit."""

import os
from dataclasses import replace
from typing import Any, cast

import pandas as pd

from macroterm.api import checks, racing, stored
from macroterm.api.fit import Fit
from macroterm.errors import InputError
from macroterm.models.canonical import estimate as canonical
from macroterm.models.curve_model import CurveModel
from macroterm.models.inflation_factor import model as inflation_factor
from macroterm.models.inflation_factor.model import known_rates
from macroterm.models.macro_risks import model as macro_risks
from macroterm.panels.known import Known, known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.loading.problems import checked
from macroterm.settings.register import REGISTER
from macroterm.settings.studies.canonical import CanonicalModel
from macroterm.settings.studies.inflation_factor import InflationFactorModel
from macroterm.settings.studies.macro_risks import MacroRisksModel
from macroterm.settings.tables import Units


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
