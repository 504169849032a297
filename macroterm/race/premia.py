"""Term premia of one model in the race, from a fit to the whole sample."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from macroterm.fitted.model import FittedModel
from macroterm.fitted.premium_bands import premia_with_bands
from macroterm.models.curve_model import CurveModel
from macroterm.models.interface import Forecaster, HasTermPremia
from macroterm.panels.known import Known
from macroterm.race.answer_checks import check_premia
from macroterm.race.faults import Interrupted, status_after
from macroterm.race.rows import fit_rows

COLUMNS = {
    "model": "str",
    "month": "period[M]",
    "maturity": "int64",
    "expected_short_rate": "float64",
    "term_premium": "float64",
    "pricing_error": "float64",
    "lower_90": "float64",
    "upper_90": "float64",
    "warning": "str",
}
SHADOW_COLUMNS = {"model": "str", "month": "period[M]", "shadow_rate": "float64", "warning": "str"}


@dataclass(frozen=True)
class ModelPremia:
    """Rows of term_premia.parquet, or the row of fits.csv that says why there are none.

    `shadow_rates` has the rows of shadow_rates.parquet, if the model has such a rate.
    """

    rows: pd.DataFrame | None = None
    failure: pd.DataFrame | None = None
    shadow_rates: pd.DataFrame | None = None
    interrupted: bool = False


def estimate_premia(
    model: str,
    forecaster: Forecaster,
    known: Known,
    maturities: Sequence[int],
    draws: int = 0,
    seed: int = 1,
) -> ModelPremia:
    """`draws` is the size of the bootstrap behind the bands, for the models that have them."""
    if not isinstance(forecaster, HasTermPremia):
        return ModelPremia()
    fitted = None
    try:
        if isinstance(forecaster, CurveModel):
            fitted = forecaster.fit(known)
            premia = premia_with_bands(fitted, maturities, draws * fitted.status.converged, seed)
        else:
            premia = forecaster.term_premia(known, maturities)
            check_premia(premia, known.origin, maturities, type(forecaster).__name__)
        status = premia.status
    except Exception as error:
        status = status_after(error, type(forecaster), known.origin)
    if status.converged:
        return ModelPremia(rows=premia.long(model), shadow_rates=_shadow_rates(model, fitted))
    failure = fit_rows(f"{model}.term_premia", [known.origin], [status])
    return ModelPremia(failure=failure, interrupted=isinstance(status, Interrupted))


def joined_premia(
    parts: Iterable[pd.DataFrame | None], columns: Mapping[str, str] = COLUMNS
) -> pd.DataFrame:
    """One table, which has its columns even if no model has rows."""
    empty = pd.DataFrame(columns=list(columns)).astype(columns)
    given = (part.reindex(columns=list(columns)) for part in parts if part is not None)
    keys = [key for key in ("model", "month", "maturity") if key in columns]
    return pd.concat([empty, *given]).sort_values(keys, ignore_index=True)


def _shadow_rates(model: str, fitted: FittedModel | None) -> pd.DataFrame | None:
    if fitted is None or "shadow_rate" not in fitted.names:
        return None
    rates = fitted.factors["shadow_rate"]
    rates = rates if fitted.priced is None else rates[fitted.priced]
    rows = pd.DataFrame({"model": model, "month": rates.index, "shadow_rate": rates.to_numpy()})
    return rows.assign(warning=fitted.status.warning)
