"""The macro side of the model: from growth and inflation to shocks and their filtered risks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.models.macro_risks.bege import Side, filter_shocks
from macroterm.models.macro_risks.bege_estimation import SIDES, BegeFit, fit_bege
from macroterm.models.macro_risks.expectations import Expectations, fit_expectations
from macroterm.models.macro_risks.identification import Identification, Minimum, identify
from macroterm.models.macro_risks.quarterly import RATES, quarterly_panel
from macroterm.numerics.random import stream
from macroterm.panels.known import Known
from macroterm.settings.studies.macro_risks import MacroRisksModel

SHOCKS = ["supply", "demand"]
RISKS = [f"{side}_{shock}" for shock in SHOCKS for side in SIDES]  # p^s, n^s, p^d, n^d
STATES = ["expected_growth", "expected_inflation", *RISKS]


@dataclass(frozen=True)
class MacroRisks:
    """The shocks and their risks, by quarter. A risk dated t governs the shock of t + 1."""

    expectations: Expectations
    identification: Identification
    minimum: Minimum
    supply: BegeFit
    demand: BegeFit
    shocks: pd.DataFrame  # SHOCKS
    shapes: pd.DataFrame  # RISKS, filtered
    innovations: pd.DataFrame  # RISKS: the filtered omegas, missing with the shocks
    skipped_shocks: pd.DataFrame  # SHOCKS: what the estimates imply for the skipped quarters

    @property
    def fits(self) -> dict[str, BegeFit]:
        return {"supply": self.supply, "demand": self.demand}

    @property
    def converged(self) -> bool:
        return self.supply.converged and self.demand.converged

    @property
    def sides(self) -> dict[str, Side]:
        supply, demand = self.supply.process, self.demand.process
        return dict(zip(RISKS, (supply.good, supply.bad, demand.good, demand.bad), strict=True))

    @property
    def moving(self) -> list[str]:
        """The risks whose shape is not constant."""
        return [name for name, side in self.sides.items() if side.volatility > 0]

    @property
    def states(self) -> pd.DataFrame:
        """X_t, with the columns STATES."""
        return self.expectations.expected.add_prefix("expected_").join(self.shapes)

    @property
    def risk_variances(self) -> pd.DataFrame:
        """Each risk's part of its shock's conditional variance (equation 6)."""
        return self.shapes * [side.scale**2 for side in self.sides.values()]

    @property
    def shock_variances(self) -> pd.DataFrame:
        """Conditional variances of the supply and demand shocks, quarters by SHOCKS."""
        parts = self.risk_variances
        return pd.DataFrame({name: parts[f"good_{name}"] + parts[f"bad_{name}"] for name in SHOCKS})

    @property
    def variances(self) -> pd.DataFrame:
        """Conditional variances of growth and inflation."""
        return (self.shock_variances @ (self.minimum.loadings**2).T).set_axis(RATES, axis=1)

    @property
    def covariance_parts(self) -> pd.DataFrame:
        """Each shock's part of the conditional covariance of growth and inflation (equation 7)."""
        return self.shock_variances * self.minimum.loadings.prod(axis=0)

    @property
    def correlation(self) -> pd.Series:
        """The conditional correlation of growth and inflation, by quarter."""
        return self.covariance_parts.sum(axis=1) / np.sqrt(self.variances.prod(axis=1))


def constant_sides(constant: Sequence[str], shock: str) -> list[str]:
    """The sides of `shock`, of "good" and "bad", whose risks are named in `constant`."""
    return [side for side in SIDES if f"{side}_{shock}" in constant]


def fit_risks(known: Known, settings: MacroRisksModel, seed: int = 1) -> MacroRisks:
    """The risks by section 3's steps: conditional means, GMM, and each shock's likelihood."""
    panel = quarterly_panel(known, settings, settings.skipped_quarters)
    means = fit_expectations(panel, settings.growth_regressors, settings.inflation_regressors)
    identification = identify(
        means.residuals.dropna().to_numpy(), settings.gmm_draws, stream(seed, "macro_risks.gmm")
    )
    minimum = identification.choose(settings.gmm_minimum)

    raw = quarterly_panel(known, settings, skipped=())
    forecasts = [mean.predict(raw.predictors).shift() for mean in (means.growth, means.inflation)]
    skipped = (raw.rates - np.transpose(forecasts))[panel.rates["growth"].isna()].dropna()
    return _risks_at(minimum, means, identification, skipped, settings.constant_shapes)


def risks_at(minimum: Minimum, risks: MacroRisks, constant: Sequence[str]) -> MacroRisks:
    """The same residuals, split into supply and demand as another GMM minimum splits them."""
    if np.array_equal(minimum.values, risks.minimum.values):
        return risks
    skipped = risks.skipped_shocks @ risks.minimum.loadings.T
    return _risks_at(minimum, risks.expectations, risks.identification, skipped, constant)


def _risks_at(
    minimum: Minimum,
    means: Expectations,
    identification: Identification,
    skipped_residuals: pd.DataFrame,
    constant: Sequence[str],
) -> MacroRisks:
    shocks, skipped = (
        pd.DataFrame(minimum.shocks(residuals.to_numpy()), residuals.index, SHOCKS)
        for residuals in (means.residuals, skipped_residuals)
    )
    fits = [fit_bege(shocks[name].to_numpy(), constant_sides(constant, name)) for name in SHOCKS]
    filtered = [
        filter_shocks(shocks[name].to_numpy(), fit.process)
        for name, fit in zip(SHOCKS, fits, strict=True)
    ]
    quarters = shocks.index
    shapes = pd.DataFrame(np.hstack([each.shapes for each in filtered]), quarters, RISKS)
    innovations = pd.DataFrame(np.hstack([each.innovations for each in filtered]), quarters, RISKS)
    innovations.loc[shocks["supply"].isna()] = np.nan
    return MacroRisks(
        means, identification, minimum, fits[0], fits[1], shocks, shapes, innovations, skipped
    )
