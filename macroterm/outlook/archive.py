"""Outlooks as they were issued: a folder for each curve's date, and their scores.

To change what an entry holds, raise `FORMAT`, go on reading the earlier ones in `read_entry`, and
freeze an entry of the new format in tests/released.
"""

import filecmp
import hashlib
import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from macroterm import storage
from macroterm.errors import InputError, first_few
from macroterm.models.interface import Request
from macroterm.outlook.archive_index import dates_in
from macroterm.outlook.changes import Issued
from macroterm.outlook.view import View
from macroterm.panels.known import Known, known_at
from macroterm.panels.provenance import PanelRecord
from macroterm.panels.vintages import Vintages, revisions_of
from macroterm.race.pool import floor_of
from macroterm.records import encode
from macroterm.settings.race import PoolRecipe

FORMAT = 1
ISSUED = ["horizon", "maturity", "forecast", "random_walk", "forward", "lower_90", "upper_90"]
SCORE_COLUMNS = ["issued", *ISSUED[:5], "actual", *ISSUED[5:]]
_COPIED = ("outlook.html", "outlook.txt", "outlook.xlsx", "view.parquet", "returns.csv")
# A workbook holds the time of its writing, so it cannot tell two outlooks apart.
_COMPARED = ("outlook.html", "view.parquet", "yields.parquet", "macro.parquet")


@dataclass(frozen=True)
class Entry:
    """The content of entry.json.

    date, curve: the curve's date, YYYY-MM-DD, and its name.
    basis: a digest of the settings and code behind the pool.
    forecasts: the `ISSUED` columns of the zero yields at the raced cells, row by row.
    vintage: the month of the macro data's vintage, in a run on vintages.
    archived, version: the day on which the entry was written, and by which release.
    faults: the models that a passing fault had cost an origin.
    """

    date: str
    curve: str
    basis: str
    forecasts: list[list[float]]
    vintage: str = ""
    archived: str = ""
    version: str = ""
    faults: tuple[str, ...] = ()

    @property
    def origin(self) -> pd.Period:
        return pd.Period(self.date[:7], "M")

    @property
    def is_late(self) -> bool:
        """Whether it was archived after the first month that it forecasts was over."""
        return self.archived[:7] > str(self.origin + int(min(row[0] for row in self.forecasts)))


@dataclass(frozen=True)
class Standing:
    """How the present outlook stands to the archive.

    entry: the one that it would get.
    finished: whether the curve has reached the end of its last month.
    since: the date of the entry that changes are measured from; empty if there is none.
    scores: the rows of archive_scores.csv.
    late: how many of the scored entries were archived after their first outcome.
    of_other_curves: how many earlier entries are passed over.
    """

    entry: Entry
    finished: bool
    since: str
    scores: pd.DataFrame
    late: int = 0
    of_other_curves: int = 0


def curve_date(curve: PanelRecord, origin: pd.Period) -> tuple[str, bool]:
    """The date of the origin's yields, and whether no weekday of its month is left.

    That is the month's last day, unless the curve's file ends in that month and gives its days.
    """
    last = curve.inputs[0].last_date
    day = last if last.startswith(f"{origin}-") else str(origin.end_time.date())
    return day, pd.Timestamp(day) + pd.offsets.BDay(1) > origin.end_time


def new_entry(day: str, curve: str, settings: Any, view: View, request: Request) -> Entry:
    """The entry for today's `view`. `settings` are the plain values that decide the pool."""
    zero = view.table("zero").reset_index()
    today = zero[zero["horizon"] == 0].set_index("maturity")["forecast"]
    rows = zero[zero["horizon"].isin(request.horizons) & zero["maturity"].isin(request.maturities)]
    forecasts = rows.assign(random_walk=rows["maturity"].map(today))[ISSUED].to_numpy().tolist()
    return Entry(day, curve, hashlib.sha256(json.dumps(settings).encode()).hexdigest(), forecasts)


def read_entry(archive: Path, day: str) -> Entry:
    path = archive / day / "entry.json"
    try:
        content = json.loads(path.read_bytes())
        if (version := content.pop("format")) == FORMAT:
            entry = Entry(**content | {"faults": tuple(content["faults"])})
            rows = np.array(entry.forecasts, float).reshape(-1, len(ISSUED))
            if entry.date == day:
                return replace(entry, forecasts=rows.tolist())
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        version = FORMAT
    if version != FORMAT:
        raise InputError(
            f"{path} has format {version}, and this macroterm reads formats up to {FORMAT}. If a "
            "later release wrote it, upgrade."
        )
    raise _damaged(path)


def compared_entry(
    archive: Path, curve: str, day: str, asked: str | None, reach: int
) -> Entry | None:
    """The entry of the date `asked`, or else the latest one of this curve before `day`.

    Only an entry whose forecasts, `reach` months long, go beyond the month of `day` counts.
    """
    first = str(pd.Period(day, "M") - reach + 1)
    dates = [each for each in dates_in(archive) if first <= each < day][::-1]
    entries = (read_entry(archive, each) for each in dates if asked in (None, each))
    found = next((entry for entry in entries if entry.curve == curve), None)
    if asked and not found:
        raise InputError(
            f"`compare_with` is {asked}, but {archive} has no such outlook of the curve {curve} "
            f"from {first} on and before {day}. Its dates in that time are: "
            f"{first_few(dates) or 'none'}."
        )
    return found


def known_then(archive: Path, entry: Entry, known: Known) -> Known:
    """The entry's own data, under the sample settings and with the surveys of today's `known`."""
    yields = _read(archive / entry.date / "yields.parquet", storage.read_yields)
    macro = _read(archive / entry.date / "macro.parquet", storage.read_macro)
    if known.vintages and entry.vintage:  # so that a model may do without a series, as it did then
        macro = Vintages(list(revisions_of([(entry.vintage, macro)])), known.vintages.catalogue)
    return known_at(entry.origin, yields, macro, known.asked or known.sample, known.surveys)


def as_issued(archive: Path, day: str, today: Entry, recipe: PoolRecipe) -> Issued:
    """The outlook of the date `day`, for `changes` to measure today's from."""

    def zero_yields(path: Path) -> pd.DataFrame:
        rows = storage.read_frame(path).query("quote == 'zero'")
        return rows.pivot(index="horizon", columns="maturity", values="forecast")

    entry, view = read_entry(archive, day), _read(archive / day / "view.parquet", zero_yields)
    floor = floor_of(_read(archive / day / "yields.parquet", storage.read_yields), recipe).iloc[-1]
    return Issued(view, (today.origin - entry.origin).n, floor, entry.basis == today.basis)


def standing(
    archive: Path, entry: Entry, finished: bool, since: str, yields: pd.DataFrame
) -> Standing:
    """Score each earlier entry of the same curve on the finished months of `yields`."""
    earlier = [read_entry(archive, day) for day in dates_in(archive) if day < entry.date]
    own = [each for each in earlier if each.curve == entry.curve]
    rows = pd.DataFrame([row for each in own for row in each.forecasts], columns=ISSUED)
    rows = rows.astype(float).astype({"horizon": int, "maturity": int})
    days = [each.date for each in own for _ in each.forecasts]
    rows["issued"] = np.array(days, "datetime64[D]")
    month = rows["issued"].dt.to_period("M") + rows["horizon"].to_numpy()
    outcomes = (yields if finished else yields[:-1]).stack()
    rows["actual"] = outcomes.reindex(
        pd.MultiIndex.from_arrays([month, rows["maturity"]])
    ).to_numpy()
    scores = rows.dropna(subset="actual")[SCORE_COLUMNS].reset_index(drop=True)
    scored = set(scores["issued"].drop_duplicates().astype(str))
    late = sum(each.is_late for each in own if each.date in scored)
    return Standing(entry, finished, since, scores, late, len(earlier) - len(own))


def write_entry(
    archive: Path, entry: Entry, results: Path, known: Known, config: Any, replacing: bool
) -> tuple[bool, Path | None]:
    """Freeze the outlook in `results`. The entry appears whole or not at all.

    Returns whether anything was written, and where an entry that was in the way has gone.
    """
    final, moved = archive / entry.date, None
    entry = replace(entry, vintage=str(known.vintage or ""))
    archive.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".draft-", dir=archive) as scratch:
        (draft := Path(scratch, entry.date)).mkdir()
        for name in _COPIED:
            shutil.copyfile(results / name, draft / name)
        storage.write_yields(known.whole_curve, draft / "yields.parquet")
        storage.write_macro(known.macro, draft / "macro.parquet")
        for name, content in (("entry", {"format": FORMAT, **encode(entry)}), ("config", config)):
            (draft / f"{name}.json").write_text(json.dumps(content), encoding="utf-8")
        if final.exists():
            _, other, lost = filecmp.cmpfiles(draft, final, _COMPARED, shallow=False)
            if not (other or lost or replacing):
                return False, None
            if not replacing:
                raise InputError(
                    f"{final} holds another outlook of that date, which differs in "
                    f"{first_few(other + lost)}. It is kept. With --replace this one takes its "
                    f"place, and the other goes to {archive / 'replaced'}."
                )
            places = (archive / "replaced" / f"{entry.date}.{number}" for number in count(1))
            moved = next(place for place in places if not place.exists())
            moved.parent.mkdir(exist_ok=True)
            final.rename(moved)
        draft.rename(final)
    return True, moved


def _read(path: Path, reader: Callable[[Path], Any]) -> Any:
    try:
        return reader(path)
    except (OSError, ValueError, KeyError):
        raise _damaged(path) from None


def _damaged(path: Path) -> InputError:
    return InputError(
        f"{path} is missing, damaged or of another date. Restore it, or move its folder out of "
        "the archive."
    )
