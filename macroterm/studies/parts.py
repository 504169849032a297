"""What one exercise of a paper adds to its study's findings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from macroterm.exhibits import Chart, Omission, Table


@dataclass(frozen=True)
class Part:
    """The like-named fields of `Findings`, so `Findings(title, citation, **vars(part))` works."""

    summary: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    charts: tuple[Chart, ...] = ()
    omitted: tuple[Omission, ...] = ()
    figures: dict[str, float] = field(default_factory=dict)
    fits: pd.DataFrame | None = None
    forecasts: pd.DataFrame | None = None


def merged(parts: Iterable[Part]) -> Part:
    parts = list(parts)
    return Part(
        tuple(sentence for part in parts for sentence in part.summary),
        tuple(table for part in parts for table in part.tables),
        tuple(chart for part in parts for chart in part.charts),
        tuple(omission for part in parts for omission in part.omitted),
        {key: value for part in parts for key, value in part.figures.items()},
        _stacked(part.fits for part in parts),
        _stacked(part.forecasts for part in parts),
    )


def as_variant(name: str, figures: Mapping[str, float]) -> dict[str, float]:
    """Figures under another reading of the paper, for the scorecard to set beside the main ones."""
    return {f"{key}@{name}": value for key, value in figures.items()}


def _stacked(frames: Iterable[pd.DataFrame | None]) -> pd.DataFrame | None:
    given = [frame for frame in frames if frame is not None]
    return pd.concat(given, ignore_index=True) if given else None
