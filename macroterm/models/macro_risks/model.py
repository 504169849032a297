"""One call from the data to macro risks and the term structure."""

import warnings
from dataclasses import dataclass

import pandas as pd

from macroterm.fitted.parameters import labelled, table
from macroterm.models.macro_risks import bege, curve_estimation, identification, liquidity
from macroterm.models.macro_risks.risks import MacroRisks, fit_risks
from macroterm.models.macro_risks.term_structure import (
    TermStructure,
    fit_term_structure,
    real_shortfall,
)
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.macro_risks import MacroRisksModel


@dataclass(frozen=True)
class MacroRisksFit:
    """The whole model: the shocks with their risks, and the term structure that prices them."""

    risks: MacroRisks
    curve: TermStructure
    real_left_out: str = ""  # why the real yields that were given are not in `curve`

    def parameter_table(self) -> pd.DataFrame:
        """Each step's estimates and errors. The shocks' errors need the study, and are NaN here."""
        risks, curve = self.risks, self.curve.estimate
        means = {"growth": risks.expectations.growth, "inflation": risks.expectations.inflation}
        parts = [
            *(
                table(labelled(name, mean.coefficients, mean.errors.index), mean.errors.to_numpy())
                for name, mean in means.items()
            ),
            table(pd.Series(risks.minimum.values, identification.PARAMETERS), risks.minimum.errors),
            *(
                table(labelled(shock, each.process.values, bege.PARAMETERS))
                for shock, each in risks.fits.items()
            ),
            table(pd.Series(curve.values, curve_estimation.PARAMETERS), curve.errors),
        ]
        return pd.concat(parts)


def fit(
    known: Known,
    settings: MacroRisksModel,
    real_yields: pd.DataFrame | None = None,
    seed: int = 1,
) -> MacroRisksFit:
    """Estimate the whole model on the whole of `known`.

    `known.macro` holds real GDP and the price index. It may hold the survey's columns, and those
    of Pastor and Stambaugh's liquidity file. `real_yields` is a monthly curve, such as TIPS.
    """
    factors = liquidity.factors_within(known.macro)
    namesakes = [name for name in liquidity.FACTORS if name in known.macro]
    if real_yields is not None and factors is None and namesakes:
        warnings.warn(
            f"The series {' and '.join(namesakes)} is not taken for a liquidity factor. To adjust "
            "the real yields, give all of Pastor and Stambaugh's level, innovation and traded.",
            stacklevel=2,
        )
    risks = fit_risks(known, settings, seed)
    return MacroRisksFit(risks, fit_term_structure(risks, known, settings, real_yields, factors))


def fit_supported(
    known: Known,
    settings: MacroRisksModel,
    real_yields: pd.DataFrame | None,
    liquidity_panel: MacroPanel | None,
    seed: int,
) -> MacroRisksFit:
    """The result of `fit`, but without real yields, and with the reason, if there are too few."""
    risks, reason = fit_risks(known, settings, seed), ""
    if real_yields is not None:
        reason = real_shortfall(real_yields, settings, risks.states.index)
    real = None if reason else real_yields
    curve = fit_term_structure(risks, known, settings, real, liquidity_panel)
    return MacroRisksFit(risks, curve, reason)
