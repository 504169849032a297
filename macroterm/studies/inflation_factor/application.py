"""Section 3: the factor of a real price panel, and what it says of bond returns."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.exhibits import Findings, Omission, Reading
from macroterm.models.inflation_factor.model import PAPER_SERIES, InflationFactorFit, known_rates
from macroterm.panels.known import Known
from macroterm.race.rows import fit_rows
from macroterm.settings.studies.inflation_factor import InflationFactorStudy, Method
from macroterm.studies.inflation_factor.description import factor_part, statistics_part
from macroterm.studies.inflation_factor.out_of_sample import fixed_part, recursive_part
from macroterm.studies.inflation_factor.regressions import regressions_part, subsets_part
from macroterm.studies.inflation_factor.variables import (
    METHOD_NAMES,
    SHORT_NAMES,
    bond_name,
    extract,
    variables_of,
)
from macroterm.studies.inflation_factor.variants import variants_part

METHODS: tuple[Method, ...] = (*SHORT_NAMES, "average", "cross_section")


@dataclass(frozen=True)
class Application:
    """The findings of section 3's exercises, and in `factors` the converged fits by method."""

    parts: tuple[Findings, ...]
    factors: dict[str, InflationFactorFit]
    latest: tuple[Reading, ...] = ()


def run_application(
    known: Known,
    settings: InflationFactorStudy,
    seed: int,
    variants: bool = False,
    united_states: bool = True,
) -> Application:
    """Section 3 on `known`. `variants` adds the figures of other readings of the paper."""
    rates = known_rates(known, settings.model).loc[: settings.macro_end]
    rates = rates.loc[: rates.last_valid_index()]
    fitted = {method: extract(rates, settings.model, method) for method in METHODS}
    factors = {method: factor for method, factor in fitted.items() if factor.status.converged}
    omitted = _missing_series(rates, fitted["kalman"], settings) + [
        Omission(f"The factor ({METHOD_NAMES[method]})", factor.status.note)
        for method, factor in fitted.items()
        if method not in factors
    ]
    fits = pd.concat(fit_rows(name, rates.index[-1:], [fit.status]) for name, fit in fitted.items())
    by_name = {str(method): factor for method, factor in factors.items()}
    if not factors.keys() >= SHORT_NAMES.keys():
        omitted.append(Omission("Tables 1-5 and 9, and Figure 2", "they need that factor"))
        return Application((Findings(omitted=tuple(omitted), fits=fits),), by_name)

    variables = variables_of(known, factors, settings)
    omitted += [
        Omission(
            f"Regressions and forecasts of {bond_name(maturity)} returns",
            "the curve has no such yields, or has them for too few months",
        )
        for maturity in settings.maturities
        if maturity not in variables.returns
    ]
    parts = (
        Findings(omitted=tuple(omitted), fits=fits),
        statistics_part(variables, united_states),
        factor_part(rates, factors),
        regressions_part(variables, settings.newey_west_lags),
        subsets_part(variables),
        fixed_part(variables, settings, seed),
        recursive_part(known, variables, settings, seed),
        variants_part(known, settings, seed) if variants else Findings(),
    )
    return Application(parts, by_name, (_latest_volatility(factors["kalman"]),))


def _missing_series(
    rates: pd.DataFrame, factor: InflationFactorFit, settings: InflationFactorStudy
) -> list[Omission]:
    absent = [name for name in settings.model.series or PAPER_SERIES if name not in rates]
    return [
        Omission(f"The price series {', '.join(names)}", reason)
        for names, reason in (
            (absent, "not in this macro panel"),
            (factor.left_out, "too few observations in this sample"),
        )
        if names
    ]


def _latest_volatility(factor: InflationFactorFit) -> Reading:
    """Next month's conditional volatility, which is the first to reflect the latest prices."""
    variance = factor.garch.next_variance
    return Reading(
        label="Inflation volatility, one month ahead",
        month=factor.variance.index[-1],
        value=float(np.sqrt(variance)),
        unit="standard deviations of the inflation factor",
        percentile=float(100 * (factor.variance <= variance).mean()),
    )
