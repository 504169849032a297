"""The numbers that decide the paper's claims on forecasts, under each reading of it."""

import pandas as pd

from macroterm.exhibits import Findings
from macroterm.models.interface import HOLDING
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.variants import (
    MAIN,
    ONLY_YIELDS,
    figures_of,
    readings,
    variants,
)
from macroterm.studies.parts import as_variant


def forecast_claims(evaluation: pd.DataFrame, study: MacroYieldsStudy) -> Findings:
    """The claims' numbers, and each reading's relative errors under the ids that they replace."""
    figures, models = _measures(evaluation), variants(study)
    for reading, stand_ins in readings(study).items():
        roles = {
            name: role for role in stand_ins for name in models if models[name] == stand_ins[role]
        }
        rows = evaluation.assign(model=evaluation["model"].map(roles)).dropna(subset="model")
        figures |= as_variant(reading, _measures(rows) | _relative_errors(rows))
    return Findings(figures=figures)


def _measures(evaluation: pd.DataFrame) -> dict[str, float]:
    main, plain = (
        evaluation[evaluation["model"] == name].set_index(["target", "horizon", "maturity"])
        for name in (MAIN, ONLY_YIELDS)
    )
    ratios = main["relative_msfe"] / plain["relative_msfe"]
    cells = main.assign(ratio=ratios).reset_index()
    yields, returns = cells[cells["target"] == "yield"], cells[cells["target"] != "yield"]
    columns = {
        "against_only_yields": yields.loc[yields["horizon"] > 1, "ratio"],
        "against_random_walk": yields.loc[yields["horizon"] == HOLDING, "p_reality_check"],
        "against_historical_mean": returns["p_reality_check"],
    }
    return {f"claim.{name}": float(column.max(skipna=False)) for name, column in columns.items()}


def _relative_errors(evaluation: pd.DataFrame) -> dict[str, float]:
    figures: dict[str, float] = {}
    for target, index, pattern in (
        ("yield", ["model", "horizon"], "msfe.{}.h{}.{}"),
        ("excess_return", ["model"], "return_msfe.{}.{}"),
    ):
        rows = evaluation[evaluation["target"] == target]
        table = rows.pivot(index=index, columns="maturity", values="relative_msfe")
        figures |= figures_of(table, pattern)
    return figures
