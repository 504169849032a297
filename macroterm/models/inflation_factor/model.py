"""The panel of inflation rates, and the inflation factor's fit to it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.errors import InputError, ShortSample
from macroterm.fitted.parameters import labelled, table
from macroterm.fitted.status import FitStatus
from macroterm.models.inflation_factor.scores import estimate
from macroterm.numerics.garch import MIN_OBSERVATIONS, GarchFit
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.panels.transforms import screened, transformed_series
from macroterm.settings.studies.inflation_factor import InflationFactorModel

# Table 10 under FRED-MD's names. The oil price stands in for the spot commodity index.
PAPER_SERIES = (
    *("PPIFGS", "PPIFCG", "PPIITM", "PPICRM", "OILPRICEx", "PPICMM", "NAPMPRI"),
    *("CPIAUCSL", "CPIAPPSL", "CPITRNSL", "CPIMEDSL", "CUSR0000SAC", "CUUR0000SAD"),
    *("CUSR0000SAS", "CPIULFSL", "CUUR0000SA0L2", "CUSR0000SA0L5"),
    *("PCEPI", "DDURRG3M086SBEA", "DNDGRG3M086SBEA", "DSERRG3M086SBEA"),
)


@dataclass(frozen=True)
class InflationFactorFit:
    """The factor in units of its unconditional standard deviation, and its GARCH(1,1)."""

    level: pd.Series
    """f_t, missing in months with fewer than two series."""
    variance: pd.Series
    """Delta_t, given the months before t. The paper's regressions call it volatility."""
    loadings: pd.Series
    """B*, by series: each one's correlation with the factor."""
    garch: GarchFit
    left_out: tuple[str, ...]
    """Series with too few observations."""
    status: FitStatus

    def parameter_table(self) -> pd.DataFrame:
        """The standardised loadings and the GARCH parameters. The method gives no errors."""
        garch = pd.Series({name: getattr(self.garch, name) for name in ("omega", "alpha", "beta")})
        loadings = labelled("loading", self.loadings.to_numpy(), self.loadings.index)
        return table(pd.concat([loadings, garch]))


def inflation_rates(macro: MacroPanel, settings: InflationFactorModel) -> pd.DataFrame:
    """The rates r_t, months by series: log changes in percent, or levels."""
    names = settings.series or [name for name in PAPER_SERIES if name in macro]
    if len(names) < 3:
        raise InputError(
            f"The macro panel has {len(names)} of the paper's price series, and the inflation "
            "factor needs three. Name the panel's own under `inflation_factor.model.series`."
        )
    in_levels = {name.casefold() for name in settings.in_levels}
    growth = f"growth_{settings.growth_months}"
    transforms = {name: "level" if name.casefold() in in_levels else growth for name in names}
    return transformed_series(macro, transforms)


def known_rates(known: Known, settings: InflationFactorModel) -> pd.DataFrame:
    """`inflation_rates` without outliers, to the last month published. They may predate yields."""
    rates = inflation_rates(known.macro, settings)
    last = known.origin - known.sample.macro_lag
    return screened(rates.loc[known.sample.start : str(last)], known.sample.outliers)


def fit_rates(rates: pd.DataFrame, settings: InflationFactorModel) -> InflationFactorFit:
    """The factor of all the columns of `rates`, each divided by its standard deviation."""
    values = rates.to_numpy(dtype=float, copy=True)
    # One series cannot tell the factor from its own mean: a level begins before any change does.
    values[(~np.isnan(values)).sum(axis=1) < 2] = np.nan
    usable = (~np.isnan(values)).sum(axis=0) >= MIN_OBSERVATIONS
    if usable.sum() < 3:
        raise ShortSample(
            f"The sample is too short for the inflation factor: it needs three price series with "
            f"{MIN_OBSERVATIONS} months each, and has {usable.sum()}. Set an earlier `start`, or "
            "a later `first_origin` or `end`."
        )
    names, values = rates.columns[usable], values[:, usable]
    if np.isinf(values).any():
        name = names[np.isinf(values).any(axis=0)][0]
        raise InputError(f"{name} has an infinite value. Correct it, or mark it missing.")
    deviations = np.nanstd(values, axis=0, ddof=1)
    constant = deviations <= 1e-10 * np.nanmax(np.abs(values), axis=0)
    if constant.any():
        raise InputError(
            f"{', '.join(names[constant])}: constant in this sample after the transformation, so "
            "it says nothing of inflation. Leave it out of `inflation_factor.model.series`."
        )
    first = np.argmax(~np.isnan(values).all(axis=1))
    index, values = rates.index[first:], values[first:] / deviations
    if settings.demean:
        values -= np.nanmean(values, axis=0)

    found = estimate(values, [settings.method])[settings.method]
    status, left_out = found.status, tuple(rates.columns[~usable])
    if left_out:
        notes = [status.note, f"too few months of {', '.join(left_out)}"]
        status = replace(status, note="; ".join(filter(None, notes)))
    return InflationFactorFit(
        level=pd.Series(found.level, index, name="level"),
        variance=pd.Series(found.garch.variance, index, name="variance"),
        loadings=pd.Series(found.loadings.standardised, names, name="loading"),
        garch=found.garch,
        left_out=left_out,
        status=status,
    )
