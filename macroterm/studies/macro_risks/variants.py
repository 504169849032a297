"""The study under timings that the paper does not state, and its figures suggest.

Each variant adds one convention to those before it. config/published names them in words.
"""

import logging
from dataclasses import replace

import pandas as pd

from macroterm.errors import InputError
from macroterm.models.macro_risks.model import MacroRisksFit, fit_supported
from macroterm.models.macro_risks.quarterly import SURVEY
from macroterm.models.macro_risks.risks import MacroRisks
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks import shock_tables
from macroterm.studies.macro_risks.bege_table import bege_table
from macroterm.studies.macro_risks.claims import figures_of, history_claims, regression_claims
from macroterm.studies.macro_risks.curve_exhibits import curve_exhibits
from macroterm.studies.macro_risks.regressions import regression_exhibits
from macroterm.studies.parts import as_variant

_QUARTER = 3

log = logging.getLogger(__name__)


def variant_figures(
    known: Known,
    settings: MacroRisksStudy,
    real_yields: pd.DataFrame | None,
    liquidity: MacroPanel | None,
    seed: int,
) -> dict[str, float]:
    """The scorecard's figures under each variant; none if the data lack a second GMM minimum."""
    try:
        fit = fit_late_inflation(known, settings, real_yields, liquidity, seed)
    except InputError as error:
        log.warning("The scorecard has no variants of macro_risks. %s", error)
        return {}
    if not (risks := fit.risks).converged:
        log.warning("The scorecard has no variants of macro_risks: their shocks did not converge.")
        return {}
    # The scorecard takes nothing from the bands, so they get the fewest draws.
    quick = settings.model_copy(update={"regression_draws": 1})

    def regressions(states: MacroRisks, yields: pd.DataFrame) -> dict[str, float]:
        cells = figures_of(regression_exhibits(states, yields, quick, seed))
        return cells | regression_claims(cells)

    exhibits = [
        *shock_tables.mean_tables(risks.expectations),
        *shock_tables.identification_tables(risks),
        bege_table(risks, []),
        shock_tables.moments_table(risks, settings.regression_draws, seed),
        *(curve_exhibits(fit.curve, known.yields) if fit.curve.status.converged else []),
    ]
    first = figures_of(exhibits) | history_claims(risks) | regressions(risks, known.yields)
    means = replace(risks.expectations, expected=risks.expectations.expected.shift())
    lagging = replace(risks, expectations=means)
    return (
        as_variant("late_inflation", first)
        | as_variant("late_expectations", regressions(lagging, known.yields))
        | as_variant("early_returns", regressions(lagging, known.yields.shift(_QUARTER)))
    )


def fit_late_inflation(
    known: Known,
    settings: MacroRisksStudy,
    real_yields: pd.DataFrame | None,
    liquidity: MacroPanel | None,
    seed: int,
) -> MacroRisksFit:
    """The fit that pairs growth with the quarter before's inflation, at the second GMM minimum."""
    surveyed = [column for name, column in SURVEY.items() if name.startswith("survey_inflation")]
    headings = filter(None, map(known.macro.column, [settings.model.price_series, *surveyed]))
    levels = known.macro.levels
    late = MacroPanel(levels.assign(**levels[list(headings)].shift(_QUARTER)))
    model = settings.model.model_copy(update={"gmm_minimum": 2})
    return fit_supported(replace(known, macro=late), model, real_yields, liquidity, seed)
