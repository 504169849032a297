"""Term premia of one model in the race, from a fit to the whole sample."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from macroterm.errors import InputError
from macroterm.evaluation.recursive import fit_rows
from macroterm.models.interface import FitStatus, Forecaster, HasTermPremia
from macroterm.panels.known import Known

COLUMNS = {
    "model": "str",
    "month": "period[M]",
    "maturity": "int64",
    "expected_short_rate": "float64",
    "term_premium": "float64",
    "pricing_error": "float64",
}

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ModelPremia:
    """Rows of term_premia.parquet, or the row of fits.csv that says why there are none."""

    rows: pd.DataFrame | None = None
    failure: pd.DataFrame | None = None


def estimate_premia(
    model: str, forecaster: Forecaster, known: Known, maturities: Sequence[int]
) -> ModelPremia:
    if not isinstance(forecaster, HasTermPremia):
        return ModelPremia()
    try:
        premia = forecaster.term_premia(known, maturities)
        status = premia.status
    except InputError:
        raise
    except Exception as error:
        log.warning("The fit for term premia failed", exc_info=True)
        status = FitStatus(False, note=f"{type(error).__name__}: {error}")
    if status.converged:
        return ModelPremia(rows=premia.long(model))
    return ModelPremia(failure=fit_rows(f"{model}.term_premia", [known.origin], [status]))


def joined_premia(parts: Iterable[pd.DataFrame | None]) -> pd.DataFrame:
    """One table, which has its columns even if no model has premia."""
    empty = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
    rows = pd.concat([empty, *(part[list(COLUMNS)] for part in parts if part is not None)])
    return rows.sort_values(["model", "month", "maturity"], ignore_index=True)
