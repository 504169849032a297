"""Term premia of one model in the race, from a fit to the whole sample."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd

from macroterm.fitted.model import FittedModel
from macroterm.fitted.premia import YieldParts
from macroterm.fitted.premium_bands import premia_with_bands
from macroterm.fitted.status import FitStatus
from macroterm.models.curve_model import CurveModel
from macroterm.models.interface import Forecaster, HasParts, HasTermPremia
from macroterm.panels.known import Known
from macroterm.race.answer_checks import check_premia
from macroterm.race.entrants import forecaster_factory, is_built_in, lacks_data
from macroterm.race.faults import Interrupted, status_after
from macroterm.race.loop import Share
from macroterm.race.real_time import OnVintages, VintageFallsShort
from macroterm.race.rows import fit_rows
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant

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

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ModelPremia:
    """Rows of term_premia.parquet, or the row of fits.csv that says why there are none.

    `shadow_rates` has the rows of shadow_rates.parquet, if the model has such a rate.
    """

    rows: pd.DataFrame | None = None
    failure: pd.DataFrame | None = None
    shadow_rates: pd.DataFrame | None = None
    interrupted: bool = False
    parts: YieldParts | None = None


def premia_share(
    entrants: Sequence[Entrant],
    known: Known,
    maturities: Sequence[int],
    draws: int,
    seed: int,
    store: Store,
    share: Share,
) -> dict[str, ModelPremia]:
    """By model, the premia that fall to one job. Only those that `store` lacks are estimated."""
    running = [each for each in entrants if each.has_premia and not lacks_data(each, known)]
    made_from = [maturities, draws, seed, known.digest([known.origin])]
    found = {}
    for task, entrant in enumerate(running):
        if share.has(task):
            fit = partial(_of_entrant, entrant, known, maturities, draws, seed)
            found[entrant.name] = store.fetch(ModelPremia, entrant, "premia", made_from, fit)
    return found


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
    fitted = parts = None
    try:
        if isinstance(forecaster, CurveModel):
            fitted = forecaster.fit(known)
            premia = premia_with_bands(fitted, maturities, draws * fitted.status.converged, seed)
        else:
            premia = forecaster.term_premia(known, maturities)
            check_premia(premia, known.origin, maturities, type(forecaster).__name__)
        status = premia.status
        if status.converged and is_built_in(type(forecaster)) and isinstance(forecaster, HasParts):
            parts = forecaster.parts(known, maturities)
    except Exception as error:
        status = status_after(error, type(forecaster), known.origin)
    if status.converged:
        rates = _shadow_rates(model, fitted)
        return ModelPremia(rows=premia.long(model), shadow_rates=rates, parts=parts)
    return _failed(model, known, status)


def joined_premia(
    parts: Iterable[pd.DataFrame | None], columns: Mapping[str, str] = COLUMNS
) -> pd.DataFrame:
    """One table, which has its columns even if no model has rows."""
    empty = pd.DataFrame(columns=list(columns)).astype(columns)
    given = (part.reindex(columns=list(columns)) for part in parts if part is not None)
    keys = [key for key in ("model", "month", "maturity") if key in columns]
    return pd.concat([empty, *given]).sort_values(keys, ignore_index=True)


def _of_entrant(
    entrant: Entrant, known: Known, maturities: Sequence[int], draws: int, seed: int
) -> ModelPremia:
    def estimate(model: Forecaster, data: Known) -> ModelPremia:
        return estimate_premia(entrant.name, model, data, maturities, draws, seed)

    log.info("fitting %s to the whole sample", entrant.name)
    make = forecaster_factory(entrant.target, entrant.settings)
    forgiven: tuple[type[Exception], ...] = (VintageFallsShort, *entrant.forgiven)
    try:
        return OnVintages(make()).call(known, estimate)[0]
    except forgiven as error:
        return _failed(entrant.name, known, FitStatus(False, note=str(error)))


def _failed(model: str, known: Known, status: FitStatus) -> ModelPremia:
    failure = fit_rows(f"{model}.term_premia", [known.origin], [status])
    return ModelPremia(failure=failure, interrupted=isinstance(status, Interrupted))


def _shadow_rates(model: str, fitted: FittedModel | None) -> pd.DataFrame | None:
    if fitted is None or "shadow_rate" not in fitted.names:
        return None
    rates = fitted.factors["shadow_rate"]
    rates = rates if fitted.priced is None else rates[fitted.priced]
    rows = pd.DataFrame({"model": model, "month": rates.index, "shadow_rate": rates.to_numpy()})
    return rows.assign(warning=fitted.status.warning)
