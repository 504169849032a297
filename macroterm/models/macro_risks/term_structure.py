"""The fitted real and nominal curves, and what a nominal yield is made of.

Frames here are quarters by maturities in months, in percent a year.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus, status_on_bounds, with_root
from macroterm.models.macro_risks import liquidity
from macroterm.models.macro_risks.curve_estimation import CurveData, CurveEstimate, estimate_curve
from macroterm.models.macro_risks.pricing import (
    EXPECTED_INFLATION,
    Economy,
    average_forecast_loadings,
    yield_loadings,
)
from macroterm.models.macro_risks.quarterly import QUARTERLY_TO_PERCENT, quarter_ends
from macroterm.models.macro_risks.risks import MacroRisks
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.macro_risks import MacroRisksModel

LEAST_REAL_QUARTERS = 12


@dataclass(frozen=True)
class RealYields:
    """Real yields as quoted and less their liquidity premium, which `measures` explain."""

    quoted: pd.DataFrame
    adjusted: pd.DataFrame
    measures: tuple[str, ...]


@dataclass(frozen=True)
class TermStructure:
    """The estimated discount factor, with the macro states and the yields that it was fitted to."""

    economy: Economy
    estimate: CurveEstimate
    states: pd.DataFrame  # X
    nominal: pd.DataFrame  # the yields in the likelihood
    real: RealYields | None
    observed: pd.DataFrame | None = None  # the whole nominal curve; older files lack it

    @property
    def status(self) -> FitStatus:
        found = self.estimate
        status = status_on_bounds(found.converged, found.iterations, found.loglik, found.bounds)
        return with_root(status, np.abs(np.linalg.eigvals(self.economy.feedback)).max())

    def nominal_yields(self, maturities: Sequence[int]) -> pd.DataFrame:
        """The model's nominal yields, quarters by maturities, in percent a year."""
        return self._apply(self._yield_loadings(maturities, nominal=True), maturities)

    def real_yields(self, maturities: Sequence[int]) -> pd.DataFrame:
        """The model's real yields, likewise. It must have been fitted to some."""
        if self.real is None:
            raise InputError(
                "Nominal yields alone do not tell the real rate from the inflation risk premium. "
                "Fit the model with real yields."
            )
        return self._apply(self._yield_loadings(maturities, nominal=False), maturities)

    def expected_inflation(self, maturities: Sequence[int]) -> pd.DataFrame:
        """Average inflation expected over each maturity."""
        return self._expected_average(EXPECTED_INFLATION, maturities)

    def decomposition(self, maturity: int) -> pd.DataFrame:
        """The model's nominal yield as a real rate, expected inflation and their risk premium."""
        real = self.real_yields([maturity])[maturity]
        inflation = self.expected_inflation([maturity])[maturity]
        premium = self.nominal_yields([maturity])[maturity] - real - inflation
        return pd.DataFrame(
            {"real_rate": real, "expected_inflation": inflation, "inflation_risk_premium": premium}
        )

    def term_premia(self, maturities: Sequence[int]) -> TermPremia:
        """Observed yields less the expected average 3-month rate, at quarters' last months.

        Beyond the longest fitted maturity they are missing.
        """
        expected = self._expected_average(self._yield_loadings([3], nominal=True)[0], maturities)
        expected.loc[:, expected.columns > self.nominal.columns.max()] = np.nan
        fitted = self.nominal_yields(maturities).where(expected.notna())
        observed = self.nominal if self.observed is None else self.observed
        months = self.states.index.asfreq("M", "end").rename("month")
        observed, fitted, expected = (x.set_axis(months) for x in (observed, fitted, expected))
        return TermPremia.of(observed, fitted, expected, self.status)

    def _yield_loadings(self, maturities: Sequence[int], nominal: bool) -> Array:
        return yield_loadings(self.economy, self.estimate.discount, max(maturities) // 3, nominal)

    def _expected_average(self, loadings: Array, maturities: Sequence[int]) -> pd.DataFrame:
        discount, longest = self.estimate.discount, max(maturities) // 3
        averages = average_forecast_loadings(self.economy, discount, loadings, longest)
        return self._apply(averages, maturities)

    def _apply(self, loadings: Array, maturities: Sequence[int]) -> pd.DataFrame:
        if any(maturity < 3 or maturity % 3 for maturity in maturities):
            raise InputError("macro_risks is quarterly: ask for multiples of 3 months.")
        factors = np.column_stack([np.ones(len(self.states)), self.states, self.estimate.latent])
        values = factors @ loadings[np.array(maturities) // 3 - 1].T
        return pd.DataFrame(QUARTERLY_TO_PERCENT * values, self.states.index, list(maturities))


def fit_term_structure(
    risks: MacroRisks,
    known: Known,
    settings: MacroRisksModel,
    real_curve: pd.DataFrame | None,
    liquidity_panel: MacroPanel | None = None,
) -> TermStructure:
    """The fit to the quarter-end yields of `known`, and of the monthly `real_curve` if given."""
    economy, states = Economy.of(risks), risks.states
    nominal = quarter_ends(known.curve(settings.nominal_maturities)).reindex(states.index)
    real = None
    if real_curve is not None:
        real = _real_yields(real_curve, known, liquidity_panel, settings, states.index)
    yields = nominal if real is None else pd.concat([nominal, real.adjusted], axis=1)
    data = CurveData(
        economy,
        states.to_numpy(),
        yields.to_numpy() / QUARTERLY_TO_PERCENT,
        yields.columns.to_numpy() // 3,
        np.arange(yields.shape[1]) < nominal.shape[1],
    )
    observed = quarter_ends(known.yields.loc[:, known.yields.columns % 3 == 0])
    return TermStructure(
        economy, estimate_curve(data), states, nominal, real, observed.reindex(states.index)
    )


def real_shortfall(curve: pd.DataFrame, settings: MacroRisksModel, quarters: pd.Index) -> str:
    """Why the sample's `quarters` have too few real yields in `curve`, or "" if they do not."""
    used = quarter_ends(curve.loc[pd.Period(settings.real_start, "M") :]).reindex(quarters)
    if (count := used.notna().any(axis=1).sum()) >= LEAST_REAL_QUARTERS:
        return ""
    return (
        f"The sample ends in {quarters[-1]} and has {count} quarters of real yields, which count "
        f"from {settings.real_start}; the model needs {LEAST_REAL_QUARTERS}."
    )


def _real_yields(
    curve: pd.DataFrame,
    known: Known,
    liquidity_panel: MacroPanel | None,
    settings: MacroRisksModel,
    quarters: pd.Index,
) -> RealYields:
    maturities = list(settings.real_maturities)
    used = curve.loc[pd.Period(settings.real_start, "M") :].reindex(columns=maturities)
    quoted = quarter_ends(used).reindex(quarters)
    counts = quoted.count()
    if counts.min() < LEAST_REAL_QUARTERS:
        raise (ShortSample if real_shortfall(curve, settings, quarters) else InputError)(
            f"From {settings.real_start} to {quarters[-1]} the real curve has {counts.min()} "
            f"quarters at {counts.idxmin()} months, and macro_risks needs {LEAST_REAL_QUARTERS}. "
            "Change `real_maturities`, `real_start` or `end`, or do without `real_yields`."
        )
    series = []
    if liquidity_panel is not None:
        names = [name for name in liquidity.FACTORS if name in liquidity_panel]
        series += [liquidity_panel.select(names)] if names else []
    if volume := settings.tips_volume_series:
        source = liquidity_panel if liquidity_panel and volume not in known.macro else known.macro
        series.append(source.select([volume]))
    if not series:
        return RealYields(quoted, quoted, ())
    measures = pd.concat([quarter_ends(each).reindex(quarters) for each in series], axis=1)
    nominal = quarter_ends(known.curve(maturities)).reindex(quarters)
    premium = liquidity.liquidity_premium(nominal, quoted, measures)
    return RealYields(quoted, quoted - premium, tuple(measures.columns))
