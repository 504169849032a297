"""What is known at a date. Every fit and forecast gets its data through `known_at`."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from macroterm.errors import InputError, ShortSample
from macroterm.panels.calendar import month_of, months, on_full_calendar
from macroterm.panels.macro import MacroPanel
from macroterm.panels.returns import at_maturities
from macroterm.panels.transforms import screened, transformed_series
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import Sample, Transform

LONGEST_LAG = 12


@dataclass(frozen=True, eq=False)  # hashed by identity, so that models can cache work on one
class Known:
    """The data at the end of the month `origin`.

    `yields` runs from the sample's start to the origin, by maturity in months, in percent a year.
    `macro` also ends at the origin, with the months not yet published missing; it begins earlier,
    so that growth rates cost no months. On vintages it is the origin's own, and `sample.macro_lag`
    is the lag of most of its series if that is longer than the one that was asked for.
    `surveys`, if there are any, has the answers that were out: a row each, with the `month` of
    its publication, and the `variable`, `first`, `last` and `value` that `known` took.

    Examples
    --------
    >>> then = data.at("2008-09")
    >>> str(then.curve([120]).index[-1]), str(then.series({"UNRATE": "level"}).last_valid_index())
    ('2008-09', '2008-08')
    """

    origin: pd.Period
    yields: pd.DataFrame
    macro: MacroPanel
    sample: Sample
    before_start: pd.DataFrame | None = field(default=None, repr=False)
    vintages: Vintages | None = None
    asked: Sample | None = field(default=None, repr=False)
    surveys: pd.DataFrame | None = field(default=None, repr=False)

    def at(self, origin: pd.Period | str) -> "Known":
        """What was known at an earlier month."""
        macro, sample = self.vintages or self.macro, self.asked or self.sample
        then = known_at(origin, self.yields, macro, sample, self.surveys)
        return replace(then, before_start=self.before_start)

    @property
    def vintage(self) -> pd.Period | None:
        """The month in which `macro` came out; None unless the data are vintages."""
        return self.vintages.revisions[-1].vintage if self.vintages else None

    @cached_property
    def whole_curve(self) -> pd.DataFrame:
        """Like `yields`, but from the curve's first month, whatever the sample's start."""
        if self.before_start is None:
            return self.yields
        return on_full_calendar(pd.concat([self.before_start, self.yields]))

    def digest(self, origins: Sequence[pd.Period]) -> str:
        """A hash of all that was known at these months, which no later number enters."""
        last = self.at(max(origins))
        sample = last.asked or last.sample
        digest = hashlib.sha256(sample.model_dump_json(exclude={"end"}).encode())
        for revision in last.vintages.revisions if last.vintages else ():
            digest.update(revision.digest)
        digest.update(repr(([origin.ordinal for origin in origins], last.macro.codes)).encode())
        for table in (last.whole_curve, last.macro.levels):
            digest.update(repr((table.shape, table.columns.tolist())).encode())
            values = table.to_numpy(dtype=float)
            digest.update(np.where(np.isnan(values), np.nan, values).tobytes())  # one kind of NaN
        if last.surveys is not None:
            digest.update(pd.util.hash_pandas_object(last.surveys, index=False).to_numpy())
        return digest.hexdigest()

    def curve(self, maturities: Iterable[int]) -> pd.DataFrame:
        """Yields at these maturities; a maturity that the curve lacks is refused."""
        return at_maturities(self.yields, maturities)

    def series(self, transforms: Mapping[str, Transform]) -> pd.DataFrame:
        """Transformed and screened macro series on the months of `yields`, with a ragged end."""
        return screened(self._transformed(transforms, 0), self.sample.outliers)

    def published(self, transforms: Mapping[str, Transform]) -> pd.DataFrame:
        """Like `series`, but each value stands in the month in which it came out."""
        lag = self.sample.macro_lag
        return screened(self._transformed(transforms, lag), self.sample.outliers).set_axis(
            self.yields.index
        )

    def require_months(self, count: int, model: str) -> None:
        """Refuse a sample with fewer than `count` months of yields."""
        seen = ~np.isnan(self.yields.to_numpy()).all(axis=1)
        observed = int(seen.sum())
        if observed > 1 and not (seen[1:] & seen[:-1]).any():
            raise InputError(
                f"The curve has no two months in a row up to {self.origin}, and {model} steps "
                "from month to month. Give it monthly or daily yields."
            )
        if observed < count:
            raise ShortSample(
                f"The sample is too short for {model}: it needs {count} months, and "
                f"{self.yields.index[0]} to {self.origin} has {observed}. Set an earlier `start`, "
                "or a later `first_origin` or `end`."
            )

    def _transformed(self, transforms: Mapping[str, Transform], lag: int) -> pd.DataFrame:
        table = transformed_series(self.macro, transforms)
        return _copied(table, self.yields.index[0] - lag, self.origin - lag)


def known_at(
    origin: pd.Period | str | None,
    yields: pd.DataFrame,
    macro: MacroPanel | Vintages,
    sample: Sample,
    surveys: pd.DataFrame | None = None,
) -> Known:
    """Cut the data to what was out at `origin`; None stands for the sample's last month.

    A plain panel is delayed by `sample.macro_lag`, and so is the origin's own among vintages.
    Before the first vintage, that one stands in.
    """
    observed = yields.index.asi8[~np.isnan(yields.to_numpy(dtype=float)).all(axis=1)]
    if not len(observed):
        raise InputError("The curve holds no yields.")
    begins, ends = (month_of(observed[end]) for end in (0, -1))
    last = pd.Period(origin or sample.end or ends, "M")
    first = max(begins, pd.Period(sample.start or begins, "M"))
    if not first <= last <= ends:
        raise InputError(
            f"The sample would run from {first} to {last}, and the yields cover {begins} to "
            f"{ends}. Move `start`, `end` or `first_origin` into that range."
        )
    vintages = None
    if isinstance(macro, Vintages):
        vintages = macro.until(last - sample.vintage_delay)
        macro = vintages.panel()
    levels = _copied(macro.levels, min([first, *macro.levels.index[:1]]), last, sample.macro_lag)
    before = _copied(yields, begins, first - 1) if begins < first else None
    panel = MacroPanel(levels, macro.codes)
    if surveys is not None:
        surveys = surveys.take(np.flatnonzero(surveys["month"].array.asi8 <= last.ordinal))
    known = Known(last, _copied(yields, first, last), panel, sample, before, surveys=surveys)
    if vintages is None:
        return known
    lag = min(max(sample.macro_lag, usual_lag(levels)), LONGEST_LAG)
    late = sample.model_copy(update={"macro_lag": lag})
    return replace(known, sample=late, vintages=vintages, asked=sample)


def usual_lag(levels: pd.DataFrame) -> int:
    """Months from the last row back to the newest that at least half of the series reach."""
    seen = ~np.isnan(levels.to_numpy()[::-1])
    lags = np.sort(seen.argmax(axis=0)[seen.any(axis=0)])
    return int(lags[(len(lags) - 1) // 2]) if len(lags) else 0


def _copied(table: pd.DataFrame, first: pd.Period, last: pd.Period, lag: int = 0) -> pd.DataFrame:
    """A copy from `first` to `last`, its last `lag` months NaN. A view would hold the future."""
    values = np.full((last.ordinal - first.ordinal + 1, table.shape[1]), np.nan)
    rows = table.index.asi8 - first.ordinal
    kept = (rows >= 0) & (rows < len(values) - lag)
    values[rows[kept]] = table.to_numpy(dtype=float)[kept]
    return pd.DataFrame(values, months(first, last), table.columns, copy=False)
