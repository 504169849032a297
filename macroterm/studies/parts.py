"""What the studies share: joining their exercises' findings, and naming figures and samples."""

from collections.abc import Iterable, Mapping

import pandas as pd

from macroterm.exhibits import Findings


def merged(parts: Iterable[Findings], title: str = "", citation: str = "") -> Findings:
    """The findings of all the `parts`, in their order, under one title. The first gist stays."""
    parts = list(parts)
    return Findings(
        title,
        citation,
        summary=tuple(sentence for part in parts for sentence in part.summary),
        gist=next((part.gist for part in parts if part.gist), ()),
        tables=tuple(table for part in parts for table in part.tables),
        charts=tuple(chart for part in parts for chart in part.charts),
        omitted=tuple(omission for part in parts for omission in part.omitted),
        latest=tuple(reading for part in parts for reading in part.latest),
        figures={key: value for part in parts for key, value in part.figures.items()},
        forecasts=_stacked(part.forecasts for part in parts),
        fits=_stacked(part.fits for part in parts),
        evaluation=_stacked(part.evaluation for part in parts),
        term_premia=_stacked(part.term_premia for part in parts),
        estimates={name: fit for part in parts for name, fit in part.estimates.items()},
    )


def as_variant(name: str, figures: Mapping[str, float]) -> dict[str, float]:
    """`figures` under the ids `<id>@<name>`, which mark another reading of the paper."""
    return {f"{key}@{name}": value for key, value in figures.items()}


def cells(prefix: str, frame: pd.DataFrame) -> dict[str, float]:
    """A table's numbers for the scorecard, by the id `prefix.row.column`."""
    figures = {}
    for row, values in zip(frame.index, frame.to_numpy(dtype=float), strict=True):
        labels = row if isinstance(row, tuple) else (row,)
        for column, value in zip(frame.columns, values, strict=True):
            figures[".".join(map(str, (prefix, *labels, column)))] = float(value)
    return figures


def span(months: pd.Index) -> str:
    """The first and last of `months` in words, such as "1983-01 to 2003-09"."""
    return f"{months[0]} to {months[-1]}"


def _stacked(frames: Iterable[pd.DataFrame | None]) -> pd.DataFrame | None:
    given = [frame for frame in frames if frame is not None]
    return pd.concat(given, ignore_index=True) if given else None
