"""A block is one model's forecasts from consecutive origins.

It holds no outcomes, so later data leave it as it is, and it can be kept between runs.
"""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import HOLDING, Forecast, Forecaster, Request
from macroterm.panels.known import Known
from macroterm.race.answer_checks import check_forecast, picked
from macroterm.race.faults import Errors, Interrupted, status_after
from macroterm.race.real_time import OnVintages


@dataclass(frozen=True)
class ForecastBlock:
    """Forecasts in percent, with a row for each origin and NaN where the model gave none.

    asked: the race's request, widened by `with_sale_maturities`.
    ordinals: the origins, as pandas counts months.
    yields: (origins, asked.horizons, asked.maturities).
    returns: (origins, asked.return_maturities), from models that forecast them directly.
    premia: (origins, asked.maturities), the term premium as it was estimated at each origin.
    """

    asked: Request
    ordinals: IntArray
    yields: Array
    returns: Array
    premia: Array
    statuses: tuple[FitStatus, ...]

    @property
    def origins(self) -> pd.PeriodIndex:
        return pd.PeriodIndex.from_ordinals(self.ordinals, freq="M")


@dataclass(frozen=True)
class PackedBlock:
    """A block as JSON `labels` and base64 `numbers`, which a job can pass on without parsing them.

    That saves seconds in a run that finds hundreds of blocks stored. `interrupted` says whether a
    fit met a passing fault.
    """

    labels: str
    numbers: str
    interrupted: bool = False

    @classmethod
    def of(cls, block: ForecastBlock) -> "PackedBlock":
        labels = [vars(block.asked), block.ordinals, list(map(_plain, block.statuses))]
        rows = np.hstack([block.yields.reshape(len(block.yields), -1), block.returns, block.premia])
        numbers = b64encode(rows.astype("<f8").tobytes()).decode()
        interrupted = any(isinstance(status, Interrupted) for status in block.statuses)
        return cls(json.dumps(labels, default=lambda array: array.tolist()), numbers, interrupted)

    def unpacked(self) -> ForecastBlock:
        request, ordinals, statuses = json.loads(self.labels)
        asked = Request(*map(tuple, request.values()))
        shape = (len(ordinals), len(asked.horizons), len(asked.maturities))
        rows = np.frombuffer(b64decode(self.numbers), "<f8").reshape(len(ordinals), -1)
        yields, returns, premia = np.hsplit(rows, [shape[1] * shape[2], -shape[2]])
        fits = tuple(FitStatus(**status) for status in statuses)
        return ForecastBlock(
            asked, np.array(ordinals), yields.reshape(shape), returns, premia, fits
        )


def forecast_block(
    forecaster: Forecaster, pasts: Sequence[Known], request: Request, forgiven: Errors = ()
) -> ForecastBlock:
    """The forecasts from each of `pasts`, made in turn so that a warm start can carry over.

    Bad input stops the run, since the user must mend it, unless its kind is `forgiven`. Then it
    costs the origin, as a failed fit always does.
    """
    asked, kind = with_sale_maturities(request), type(forecaster)
    if pasts and pasts[0].vintages:
        forecaster = OnVintages(forecaster)
    yields = np.full((len(pasts), len(asked.horizons), len(asked.maturities)), np.nan)
    returns = np.full((len(pasts), len(asked.return_maturities)), np.nan)
    premia = np.full((len(pasts), len(asked.maturities)), np.nan)
    statuses = []
    for row, known in enumerate(pasts):
        answer = attempt(kind, forecaster, known, asked, forgiven)
        statuses.append(answer.status)
        if not answer.status.converged:
            continue
        if answer.yields is not None:
            yields[row] = picked(answer.yields, asked.horizons, asked.maturities)
        if answer.excess_returns is not None:
            returns[row] = picked(answer.excess_returns, asked.return_maturities)
        values = np.append(yields[row], returns[row])
        if np.isinf(values).any() or (np.isnan(values).all() and not _has_a_number(answer)):
            yields[row] = returns[row] = np.nan
            statuses[row] = FitStatus(False, note="the forecast is not finite")
        elif answer.term_premium is not None:
            premia[row] = picked(answer.term_premium, asked.maturities)
    ordinals = np.array([known.origin.ordinal for known in pasts], dtype=np.int64)
    return ForecastBlock(asked, ordinals, yields, returns, premia, tuple(statuses))


def stacked(blocks: Iterable[PackedBlock]) -> ForecastBlock:
    """One model's blocks as one, in the order of their origins."""
    parts = sorted((block.unpacked() for block in blocks), key=lambda block: block.ordinals[0])
    ordinals, yields, returns, premia = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("ordinals", "yields", "returns", "premia")
    )
    statuses = tuple(status for part in parts for status in part.statuses)
    return ForecastBlock(parts[0].asked, ordinals, yields, returns, premia, statuses)


def with_sale_maturities(request: Request) -> Request:
    """`request` with what its excess returns need: each bond's yield at its sale in 12 months."""
    if not request.return_maturities:
        return request
    sold = [maturity - HOLDING for maturity in request.return_maturities]
    return Request(
        tuple(sorted({*request.horizons, HOLDING})),
        tuple(sorted({*request.maturities, *sold})),
        request.return_maturities,
    )


def attempt(
    kind: type, forecaster: Forecaster, known: Known, asked: Request, forgiven: Errors
) -> Forecast:
    """One origin's checked forecast, or a failed status. `kind` is the unwrapped model's class."""
    if np.isnan(known.yields.to_numpy()[-1]).all():
        return Forecast(status=FitStatus(False, note="no yields in this month"))
    try:
        answer = forecaster.forecast(known, asked)
    except Exception as error:
        return Forecast(status=status_after(error, kind, known.origin, forgiven))
    check_forecast(answer, asked, kind.__name__)
    return answer


def _has_a_number(answer: Forecast) -> bool:
    parts = (part for part in (answer.yields, answer.excess_returns) if part is not None)
    return any(part.notna().to_numpy().any() for part in parts)


def _plain(status: FitStatus) -> dict[str, object]:
    """A user's status may be of a subclass with more fields, or have an exception as its note."""
    values = {field.name: getattr(status, field.name) for field in fields(FitStatus)}
    return values | {"note": str(status.note or "")}
