"""What a paper claims and prints, as config/published/<study>.yaml records it.

    claims:
    - claim: The model forecasts short yields better than the random walk.
      measure: the largest relative MSFE of the 3-month yield, 3 to 24 months ahead
      id: claim.short_yields
      published: 0.79
      holds: "< 1"

    variants:
      early_em:
        convention: EM is stopped at its first small step
        inferred: true
        ids: ["msfe.*"]

    figures:
    - table: Table 5
      id: msfe.MY.h{row}.{column}
      item: Relative MSFE at {row} months ahead, maturity {column}
      rule: ratio
      columns: [3, 12]
      rows:
        1: [1.17, 1.05]
        3: [0.79, ~]

An `id` names one of the study's `Findings.figures`, where a variant's value is `<id>@<variant>`.
Figures keep the digits that were printed, and `~` is an empty cell.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Literal, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, Field

from macroterm.replication.verdicts import Rule

T = TypeVar("T")
Kind = Literal["primary", "standard_error", "derived", "calibrated"]
Cells = dict[str, str | list[str]]
_EMPTY = "~"


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Claim(_Entry):
    """A statement of the abstract or the conclusion, and the one number that decides it."""

    claim: str
    measure: str  # that number, in words
    id: str
    published: float = math.nan  # the same number from the paper's tables, if they give it
    holds: str = Field(pattern=r"^(<|<=|==|>=|>) -?[\d.]+$")
    note: str = ""


class Variant(_Entry):
    """Another reading of the paper, which the study computes beside its own."""

    convention: str  # completes "agrees if ..."
    inferred: bool = False  # found by trying alternatives, not in the paper's text
    ids: list[str] = ["*"]  # patterns of the figures that it is meant to explain


class PrintedTable(_Entry):
    """A table or a part of one. Without `columns` a row is one figure; `value` is a lone figure.

    `kinds`, `rules` and `reasons` override `kind`, `rule` and `reason` for patterns of ids.
    """

    table: str
    id: str
    item: str
    labels: dict[str, str] = {}  # the wording of a row or a column in `item`
    columns: list[str] | None = None
    rows: Cells = {}
    value: str = _EMPTY
    kind: Kind = "primary"
    kinds: dict[str, Kind] = {}
    rule: Literal["tolerance", "decision", "ratio"] = "tolerance"
    rules: dict[str, Literal["tolerance", "decision", "ratio"]] = {}
    # Standard errors or t-statistics are laid out as `rows` is, or are figures with these ids.
    errors: Cells = {}
    t_statistics: Cells = {}
    error_id: str = ""
    t_id: str = ""
    note: str = ""  # said of every figure
    reason: str = ""  # an established cause, for a figure that differs under every variant
    reasons: dict[str, str] = {}
    lead: str = ""  # what is suspected or ruled out; the cause still counts as unknown

    def cells(self, rows: Cells) -> Iterator[tuple[tuple[str, str], str]]:
        """Each cell of `rows` that is not empty, as its row and column, and its text."""
        for row, printed in rows.items():
            line = [printed] if isinstance(printed, str) else printed
            for column, cell in zip(self.columns or [""], line, strict=True):
                if cell != _EMPTY:
                    yield (row, column), cell

    def printed(self) -> dict[tuple[str, str], str]:
        """The figures as they were printed, by row and column."""
        return dict(self.cells(self.rows or {"": self.value}))


@dataclass(frozen=True)
class Figure:
    """One printed figure, with its standard `error` or NaN, and the `rule` that judges it."""

    id: str
    item: str
    printed: str
    error: float
    kind: Kind
    rule: Rule
    reason: str
    block: PrintedTable


class Paper(_Entry):
    """The content of one paper's file."""

    claims: list[Claim] = []
    variants: dict[str, Variant] = {}
    figures: list[PrintedTable]

    def each_figure(self) -> Iterator[Figure]:
        """Every printed figure, in the order of the file."""
        by_id = {
            block.id.format(row=row, column=column): float(printed)
            for block in self.figures
            for (row, column), printed in block.printed().items()
        }
        for block in self.figures:
            errors, ratios = dict(block.cells(block.errors)), dict(block.cells(block.t_statistics))
            for cell, printed in block.printed().items():
                place = dict(zip(("row", "column"), cell, strict=True))
                key = block.id.format(**place)
                kind = _matching(block.kinds, key, block.kind)
                rule: Rule = _matching(block.rules, key, block.rule)
                error = float(errors.get(cell, by_id.get(block.error_id.format(**place), "nan")))
                # An estimate printed as zero tells nothing of its error.
                t = float(ratios.get(cell, by_id.get(block.t_id.format(**place), 0)))
                if t and float(printed):
                    error = abs(float(printed) / t)
                if kind == "standard_error" or rule != "tolerance":
                    error = math.nan
                elif not math.isnan(error):
                    rule = "standard_error"
                words = {axis: block.labels.get(name, name) for axis, name in place.items()}
                reason = _matching(block.reasons, key, block.reason)
                item = block.item.format(**words)
                yield Figure(key, item, printed, error, kind, rule, reason, block)


def read_paper(path: Path) -> Paper:
    """A paper's file, checked. Its figures stay text, which keeps 0.80 apart from 0.8."""
    return Paper.model_validate(yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader))


def _matching(patterns: Mapping[str, T], key: str, default: T) -> T:
    return next((value for glob, value in patterns.items() if fnmatchcase(key, glob)), default)
