"""The models that the study compares, and their names in its tables and in the scorecard.

Related variants share a prefix, by which each table picks its rows.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import pandas as pd

from macroterm.panels.known import Known
from macroterm.settings.studies.macro_yields import (
    CONSUMPTION_PRICES,
    NOMINAL_CONSUMPTION,
    Loadings,
    MacroYieldsModel,
    MacroYieldsStudy,
)

BONDS = (24, 36, 48, 60)
MAIN, ONLY_YIELDS, TWO_STEP = "macro_yields", "only_yields", "two_step"
APPENDIX = ("unrestricted", "block_diagonal")
EARLY, NOMINAL_PCE, PCE_PRICES = "early_em", "nominal_pce", "pce_prices"
SENSITIVITY = (EARLY, NOMINAL_PCE, PCE_PRICES)
_REAL_CONSUMPTION = "DPCERA3M086SBEA"

Models = dict[str, MacroYieldsModel]

# The paper's abbreviations, which the scorecard's ids use.
SYMBOLS = {
    MAIN: "MY",
    ONLY_YIELDS: "OY",
    "cochrane_piazzesi": "CP",
    "ludvigson_ng": "LN",
    "cp_ln": "LN+CP",
    NOMINAL_CONSUMPTION: CONSUMPTION_PRICES,  # one row of the paper's tables, under either series
}
# The four panels of Figures 3 and 5.
MODEL_TITLES = {
    MAIN: "Macro-yields",
    ONLY_YIELDS: "Only-yields",
    "cochrane_piazzesi": "Cochrane-Piazzesi",
    "ludvigson_ng": "Ludvigson-Ng",
}


def other_loadings(model: MacroYieldsModel) -> Loadings:
    return "free" if model.loadings == "anchored" else "anchored"


def twin(name: str, model: MacroYieldsModel) -> str:
    """The name of a variant under the other loadings, such as macro_yields_free."""
    return f"{name}_{other_loadings(model)}"


def data_for(known: Known, models: Iterable[MacroYieldsModel]) -> Known:
    """`known` with nominal consumption added, if a model needs it. FRED-MD has only its parts."""
    if not any(NOMINAL_CONSUMPTION in model.series for model in models):
        return known
    parts = known.macro.select([CONSUMPTION_PRICES, _REAL_CONSUMPTION])
    nominal = parts.prod(axis=1, skipna=False).rename(NOMINAL_CONSUMPTION)
    levels = pd.concat([known.macro.levels, nominal], axis=1)
    return replace(known, macro=replace(known.macro, levels=levels))


def variants(study: MacroYieldsStudy) -> Models:
    """The paper's models, then those that only `readings` have, such as early_em_only_yields."""
    chosen = _papers_models(study)
    for reading, models in readings(study).items():
        for role, model in models.items():
            if model not in chosen.values():
                chosen[reading if role == MAIN else f"{reading}_{role}"] = model
    return chosen


def readings(study: MacroYieldsStudy) -> dict[str, Models]:
    """Other ways to read the paper, each with the models that take the place of the paper's."""
    if not study.sensitivity:
        return {}
    models = _papers_models(study)
    early = {
        role: models[role].variant(estimator="early_em") for role in (MAIN, ONLY_YIELDS, *APPENDIX)
    }
    name, other = (
        (PCE_PRICES, study.model)
        if study.nominal_consumption
        else (NOMINAL_PCE, study.model.with_nominal_consumption())
    )
    return {
        EARLY: early,
        name: {MAIN: other, TWO_STEP: models[TWO_STEP].variant(series=other.series)},
        f"{name}_{EARLY}": {
            MAIN: other.variant(estimator="early_em"),
            ONLY_YIELDS: early[ONLY_YIELDS],
        },
    }


def stacked(frames: Mapping[str, pd.DataFrame], row: str) -> pd.DataFrame:
    """The `frames` as one table, whose rows are labelled by the model and by `row`."""
    return pd.concat(frames, names=["model", row])


def figures_of(frame: pd.DataFrame, pattern: str) -> dict[str, float]:
    """A table's numbers for the scorecard. `pattern` takes the row's labels, then the column's."""
    return {
        pattern.format(*(SYMBOLS.get(label, label) for label in labels)): float(value)
        for labels, value in frame.stack(list(range(frame.columns.nlevels))).dropna().items()
    }


def _papers_models(study: MacroYieldsStudy) -> Models:
    model = study.main_model
    # As in the paper, the block-diagonal model gets a factor more, for what the curve's explained.
    separate = len(model.variant(structure="block_diagonal", macro_factors=0).used_series)
    chosen = {
        MAIN: model,
        twin(MAIN, model): model.variant(loadings=other_loadings(model)),
        ONLY_YIELDS: model.only_yields(),
        "unrestricted": model.variant(structure="unrestricted", loadings="anchored"),
        "block_diagonal": model.variant(
            structure="block_diagonal", macro_factors=min(model.macro_factors + 1, separate - 1)
        ),
        TWO_STEP: model.variant(estimator="two_step", estimate_decay=False),
    }
    if study.both_loadings:
        # Not the unrestricted model: free, it is barely identified and takes thousands of steps.
        name = "block_diagonal"
        chosen[twin(name, model)] = chosen[name].variant(loadings=other_loadings(model))
    return chosen
