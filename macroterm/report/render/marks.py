"""The lines, points, bars and shading inside one pair of axes."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import MaxNLocator

from macroterm.arrays import Array
from macroterm.exhibits import Band, Panel
from macroterm.panels.recessions import Recessions
from macroterm.report.names import label, percent
from macroterm.report.render.style import INK, MUTED, RANGE, RECESSION, Pen

BAND_OPACITY = 0.17
FEW_POINTS = 14  # a line with no more than these shows each one
EDGE_SHARE = 0.08  # the share of an axis that half of a value's label covers
Pens = Mapping[Hashable, Pen]


def is_dated(panel: Panel) -> bool:
    """Whether the panel's x-axis is time."""
    dated = isinstance(panel.series.index, pd.PeriodIndex | pd.DatetimeIndex)
    return dated and panel.kind != "histogram"


def categories(panel: Panel) -> list[str]:
    """The tick labels of a panel whose x-axis is a list of things; none if it is a scale."""
    index = panel.series.index
    numeric = pd.api.types.is_numeric_dtype(index)
    if panel.kind == "histogram" or is_dated(panel):
        return []
    if numeric and (panel.kind != "bars" or len(index) > 2 * FEW_POINTS):
        return []
    return [label(item) for item in index]


def band_colour(band: Band, panel: Panel, pens: Pens) -> str:
    """A band's colour: that of the series with which its label begins, or else of the first.

    A range over several series has a colour of its own.
    """
    names = list(panel.series.columns)
    owners = [name for name in names if band.label.startswith((str(name), label(name)))]
    owners.sort(key=lambda name: -len(str(name)))
    if not names or band.label.startswith("Range"):
        return RANGE
    return pens[[*owners, *names][0]].colour


def draw_panel(axes: Axes, panel: Panel, pens: Pens, width: float, recessions: Recessions) -> None:
    """Draw the panel's bands, series and ticks on `axes`, which is `width` inches wide."""
    for band in panel.bands:
        lower, upper = band.lower.align(band.upper)
        axes.fill_between(
            _positions(lower.index, panel),
            lower.to_numpy(dtype=float),
            upper.to_numpy(dtype=float),
            color=band_colour(band, panel, pens),
            alpha=BAND_OPACITY,
            linewidth=0,
        )
    draw = {"histogram": _histograms, "bars": _bars}.get(panel.kind, _series)
    draw(axes, panel.series, panel, pens)
    _label_values(axes, panel, pens)
    for height in panel.horizontal_lines:
        axes.axhline(height, color=MUTED, linewidth=0.7, zorder=1.8)
    for place in panel.vertical_lines:
        axes.axvline(place, color=INK, linewidth=0.9, linestyle=(0, (4, 2)))
    axes.yaxis.set_major_locator(_round_ticks(5))
    axes.grid(axis="y")
    if panel.right is not None:
        twin = axes.twinx()
        _series(twin, panel.right, panel, pens)
        twin.yaxis.set_major_locator(_round_ticks(5))
    if is_dated(panel):
        _years_and_recessions(axes, width, recessions)
    elif not categories(panel):
        _scale(axes, panel, width)


def _positions(index: pd.Index, panel: Panel) -> Array:
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex):
        return _years(index)
    if categories(panel):
        own = index.equals(panel.series.index)
        return (np.arange(len(index)) if own else panel.series.index.get_indexer(index)) * 1.0
    return index.to_numpy(dtype=float)


def _years(index: pd.PeriodIndex | pd.DatetimeIndex | pd.Period) -> Array:
    # Plain numbers draw several times faster than matplotlib's dates.
    return np.asarray(index.year + (index.month - 0.5) / 12, dtype=float)


def _series(axes: Axes, table: pd.DataFrame, panel: Panel, pens: Pens) -> None:
    positions = _positions(table.index, panel)
    columns = table.to_numpy(dtype=float).T
    for number, (name, values) in enumerate(zip(table.columns, columns, strict=True)):
        pen = pens[name]
        # Earlier series lie on top. One that they would hide is drawn wider, to show at the edges.
        swell = 1 + 1.1 * sum(_coincide(values, earlier) for earlier in columns[:number]) ** 0.5
        seen = np.isfinite(values)
        # A line breaks at a gap in time, unless it is all gaps, as a quarterly series is.
        breaks = is_dated(panel) and (seen[1:] & seen[:-1]).any()
        shown = slice(None) if breaks else seen
        few = seen.sum() <= FEW_POINTS
        axes.plot(
            positions[shown],
            values[shown],
            color=pen.colour,
            linestyle="none" if panel.kind == "points" else pen.dashes,
            linewidth=swell * pen.width * (1.1 if few else 0.9),
            marker="o" if few or panel.kind == "points" else "none",
            markersize=swell * (4 if few and panel.kind == "points" else 2.8),
            markeredgewidth=0,
            zorder=2.4 - number / 1000,
        )


def _label_values(axes: Axes, panel: Panel, pens: Pens) -> None:
    for month in panel.labelled:
        name = panel.series.columns[0]
        colour, point = pens[name].colour, (_years(month), panel.series.loc[month, name])
        axes.plot(*point, "o", color=colour, markersize=5, markeredgecolor="white", zorder=3)
        months = panel.series.index
        at_edge = (months[-1] - month).n < EDGE_SHARE * len(months)
        bottom, top = axes.get_ylim()
        low = point[1] - bottom < 2 * EDGE_SHARE * (top - bottom)
        axes.annotate(
            percent(point[1]),
            point,
            (0, 6 if low else -6),
            textcoords="offset points",
            ha="right" if at_edge else "center",
            va="bottom" if low else "top",
            color=colour,
            weight="bold",
        )


def _coincide(values: Array, others: Array) -> bool:
    """Whether the line of `others` would hide that of `values`."""
    both = np.isfinite(values) & np.isfinite(others)
    if both.sum() < 0.9 * np.isfinite(values).sum() or not both.any():
        return False
    return bool(np.abs(values - others)[both].mean() < 0.006 * np.ptp(values[both]))


def _bars(axes: Axes, table: pd.DataFrame, panel: Panel, pens: Pens) -> None:
    positions = _positions(table.index, panel)
    step = np.diff(np.sort(positions)).min() if len(positions) > 1 else 1.0
    width = 0.8 * step / max(table.shape[1], 1)
    for number, (name, column) in enumerate(table.items()):
        lefts = positions - 0.4 * step + number * width
        boxes = [
            [(left, 0), (left, top), (left + width, top), (left + width, 0)]
            for left, top in zip(lefts, column.to_numpy(dtype=float), strict=True)
            if np.isfinite(top)
        ]
        bars = PolyCollection(boxes, facecolors=pens[name].colour, linewidths=0, zorder=1.7)
        bars.sticky_edges.y.append(0)
        axes.add_collection(bars)
    axes.autoscale_view()


def _histograms(axes: Axes, table: pd.DataFrame, panel: Panel, pens: Pens) -> None:
    values = table.to_numpy(dtype=float)
    count = int(np.clip(np.sqrt(len(values)) * 1.3, 8, 50))
    edges = np.histogram_bin_edges(values[np.isfinite(values)], count)
    for name, draws in zip(table.columns, values.T, strict=True):
        heights, colour = np.histogram(draws[np.isfinite(draws)], edges)[0], pens[name].colour
        axes.stairs(heights, edges, fill=True, facecolor=(colour, 0.3), edgecolor=colour, lw=0.9)


def _years_and_recessions(axes: Axes, width: float, recessions: Recessions) -> None:
    first, last = axes.dataLim.intervalx
    if not first < last:
        return
    margin = 0.008 * (last - first)
    axes.set_xlim(first - margin, last + margin)
    spans = [_years(pd.PeriodIndex(pair, freq="M")) for pair in recessions]
    boxes = [[(peak, 0), (peak, 1), (trough, 1), (trough, 0)] for peak, trough in spans]
    shade = PolyCollection(
        boxes, facecolors=RECESSION, linewidths=0, transform=axes.get_xaxis_transform(), zorder=0
    )
    axes.add_collection(shade, autolim=False)
    room = max(width / 0.55, 3)
    per_year = 12 if last - first < 2 else 1
    span = (last - first) * per_year
    steps = (1, 3, 6, 12) if per_year == 12 else (1, 2, 5, 10, 20, 50)
    step = next((step for step in steps if span / step <= room / min(per_year, 1.5)), steps[-1])
    start = int(np.ceil((first - margin) * per_year / step)) * step
    ticks = range(start, int(last * per_year) + 1, step)
    labels = [f"{tick // 12}-{tick % 12 + 1:02}" if per_year == 12 else str(tick) for tick in ticks]
    axes.set_xticks(np.array(ticks) / per_year, labels)


def _scale(axes: Axes, panel: Panel, width: float) -> None:
    whole = panel.kind != "histogram" and pd.api.types.is_integer_dtype(panel.series.index)
    in_months = whole and "month" in panel.x_label.lower()
    bins = max(int(width / 0.6), 3)
    if in_months and np.ptp(axes.get_xlim()) >= 18:
        span = np.ptp(axes.dataLim.intervalx)
        step = next((step for step in (3, 6, 12, 24, 60) if span / step <= 1.5 * bins), 120)
        first, last = axes.get_xlim()
        axes.set_xticks(np.arange(np.ceil(first / step) * step, last, step))
    else:
        axes.xaxis.set_major_locator(_round_ticks(bins, integer=whole))


def _round_ticks(bins: int, integer: bool = False) -> MaxNLocator:
    return MaxNLocator(bins, steps=[1, 2, 5, 10], integer=integer, min_n_ticks=3)
