"""A `Chart` as a PNG file, or as one SVG picture a panel.

The layout is worked out in inches before anything is drawn. Matplotlib's constrained layout
measures every label in a first pass, which took 1.6 times the CPU time for the race's ten charts
of 36 panels (2.5 s against 1.6 s, the best of three runs with matplotlib 3.11.2).
"""

import io
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from matplotlib import style as matplotlib_style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from macroterm.exhibits import Chart, Panel
from macroterm.panels.recessions import RECESSIONS, Recessions
from macroterm.report.names import label
from macroterm.report.render import marks, style
from macroterm.report.render.legends import (
    LINE,
    Legend,
    can_share,
    legend_of,
    series_names,
    text_width,
)

WIDTH, DPI = 8.4, 180  # inches, and dots an inch
EDGE, GUTTER = 0.06, 0.2  # inches around the figure, and between its columns
TITLE_SIZE, SMALL = 9.0, 8.0  # points
PAGE_FONTS = b"system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"


@dataclass(frozen=True)
class Size:
    """A figure's width and the height of its axes, in inches, where the usual ones do not fit."""

    width: float
    axes_height: float


@dataclass(frozen=True)
class _Cell:
    """A panel with the text around it, wrapped to the `width` of its column."""

    panel: Panel
    pens: marks.Pens
    legend: Legend
    width: float
    margin: float  # inches for the labels of a y-axis

    @property
    def title(self) -> list[str]:
        return _wrapped(label(self.panel.title), self.width, TITLE_SIZE, "bold")

    @property
    def units(self) -> tuple[list[str], list[str]]:
        room = self.width / (2.1 if self.panel.right_unit else 1)
        return _wrapped(self.panel.unit, room), _wrapped(self.panel.right_unit, room)

    @property
    def axes_width(self) -> float:
        return self.width - self.margin * (1 if self.panel.right is None else 2)

    @property
    def upright_labels(self) -> float:
        """The length of the category labels if they must be turned to fit, or else 0."""
        widths = [text_width(text, SMALL) for text in marks.categories(self.panel)]
        crowded = widths and (max(widths) + 0.05) * len(widths) > self.axes_width
        return max(widths) if crowded else 0.0

    @property
    def above(self) -> float:
        """Inches above the axes, for the title, the legend and the unit."""
        return LINE * (len(self.title) + max(map(len, self.units))) + self.legend.height + 0.08

    @property
    def below(self) -> float:
        """Inches below the axes, for the ticks' labels and the axis's name."""
        x_label = _wrapped(self.panel.x_label, self.axes_width)
        return max(self.upright_labels, 0.12) + LINE * len(x_label) + 0.24


def save_chart(
    chart: Chart,
    path: Path,
    own_models: Sequence[str] = (),
    recessions: Recessions = RECESSIONS,
    svg: bool = False,
) -> None:
    """Write the chart as a PNG file, with its title and alt text in the metadata.

    With `svg`, the same figure is written beside it as an SVG file.
    """
    with matplotlib_style.context(style.PARAMETERS, after_reset=True):
        canvas = FigureCanvasAgg(build_figure(chart, own_models, recessions))
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        if svg:
            path.with_suffix(".svg").write_bytes(_as_svg(canvas.figure))
    text = PngImagePlugin.PngInfo()
    text.add_itxt("Title", chart.title)
    text.add_itxt("Description", chart.alt)
    # A palette makes the file, and so the page, a third of the size.
    small = image.quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.putpalette([255 if value > 250 else value for value in small.getpalette() or ()])
    small.save(path, pnginfo=text, dpi=(DPI, DPI))


def panel_pictures(
    chart: Chart,
    own_models: Sequence[str],
    recessions: Recessions | None,
    columns: int,
    height: float,
    legend: bool = True,
) -> list[bytes]:
    """An SVG picture of each panel, whose axes are `height` inches tall.

    The page sets `columns` of them side by side, and stacks them on a phone.
    """
    shaded = RECESSIONS if recessions is None else recessions
    size = Size(WIDTH / min(columns, 4), height)
    with matplotlib_style.context(style.PARAMETERS, after_reset=True):
        figures = [
            build_figure(replace(chart, panels=(panel,)), own_models, shaded, size, legend)
            for panel in chart.panels
        ]
        if can_share(chart.panels):
            _share_scale(chart.panels, [axes for figure in figures for axes in figure.axes])
        return [_as_svg(figure) for figure in figures]


def _as_svg(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.set_dpi(72)
    FigureCanvasSVG(figure).print_svg(file, metadata={"Date": None})
    return file.getvalue().replace(b"'DejaVu Sans'", PAGE_FONTS)


def build_figure(
    chart: Chart,
    own_models: Sequence[str] = (),
    recessions: Recessions = RECESSIONS,
    size: Size | None = None,
    legend: bool = True,
) -> Figure:
    """The chart as a figure. Build and draw it within the style `style.PARAMETERS`.

    `own_models` names the user's models, so that each keeps its colour in every figure.
    """
    columns = max(min(chart.columns, len(chart.panels)), 1)
    whole = size.width if size else WIDTH
    width = (whole - 2 * EDGE - GUTTER * columns + GUTTER / 2) / columns
    shared, cells = _cells(chart.panels, width, own_models)
    if not legend:
        cells = [replace(cell, legend=Legend({}, width)) for cell in cells]
    rows = [cells[first : first + columns] for first in range(0, len(cells), columns)]
    axes_height = size.axes_height if size else _axes_height(len(rows), columns)
    spaces = [(max(c.above for c in row), max(c.below for c in row)) for row in rows]
    header = EDGE + shared.height + (0.12 if shared.entries else 0)
    height = header + sum(above + axes_height + below for above, below in spaces)

    figure = Figure((whole, height), DPI)
    shared.draw(figure, EDGE, height - EDGE)
    top = height - header
    for row, (above, below) in zip(rows, spaces, strict=True):
        for column, cell in enumerate(row):
            left = EDGE + column * (width + GUTTER)
            _draw_heading(figure, cell, left, top, top - above)
            _draw_axes(figure, cell, left, top - above - axes_height, axes_height, recessions)
        top -= above + axes_height + below
    if can_share(chart.panels):
        _share_scale(chart.panels, figure.axes)
    return figure


def _share_scale(panels: Sequence[Panel], all_axes: Sequence[Axes]) -> None:
    """Panels in one unit get one scale, unless that would flatten any of them."""
    if len({panel.unit for panel in panels}) > 1 or len(all_axes) > len(panels):
        return
    limits = [axes.get_ylim() for axes in all_axes]
    low, high = min(pair[0] for pair in limits), max(pair[1] for pair in limits)
    if all(top - bottom >= 0.35 * (high - low) for bottom, top in limits):
        for axes in all_axes:
            axes.set_ylim(low, high)


def _cells(
    panels: Sequence[Panel], width: float, own_models: Sequence[str]
) -> tuple[Legend, list[_Cell]]:
    """The legend that all panels share, which may be empty, and a cell for each panel."""
    nothing, margin = Legend({}, width), max(map(_tick_label_room, panels), default=0)
    if can_share(panels):
        pens = style.pens((name for panel in panels for name in series_names(panel)), own_models)
        shared = legend_of(panels, pens, WIDTH - 2 * EDGE)
        return shared, [_Cell(panel, pens, nothing, width, margin) for panel in panels]
    cells = []
    for panel in panels:
        pens = style.pens(series_names(panel), own_models)
        cells.append(_Cell(panel, pens, legend_of([panel], pens, width), width, margin))
    return nothing, cells


def _tick_label_room(panel: Panel) -> float:
    """Inches for the y-axis's labels, judged from the digits that the data call for."""
    characters = 5.0 if panel.kind == "histogram" else 3.0
    for table in (panel.series, panel.right, *(band.lower for band in panel.bands)):
        values = np.ravel([] if table is None else table.to_numpy(dtype=float))
        values = values[np.isfinite(values)]
        if panel.kind != "histogram" and values.size and np.ptp(values):
            decimals = np.clip(-np.floor(np.log10(np.ptp(values) / 4)), 0, 10)
            whole = len(f"{np.abs(values).max():.0f}")
            characters = max(characters, 1 + whole + decimals + 0.5)
    return 0.1 + 0.072 * characters


def _axes_height(rows: int, columns: int) -> float:
    if rows == 1:
        return {1: 2.7, 2: 2.3}.get(columns, 1.9)
    return 1.75 if columns <= 2 and rows <= 3 else 1.25


def _draw_heading(figure: Figure, cell: _Cell, left: float, top: float, bottom: float) -> None:
    def write(lines: list[str], x: float, y: float, **looks: object) -> None:
        if lines:
            figure.text(x, y, "\n".join(lines), looks, transform=figure.dpi_scale_trans)

    write(cell.title, left, top, size=TITLE_SIZE, weight="bold", va="top")
    cell.legend.draw(figure, left, top - LINE * len(cell.title) - 0.01)
    for unit, x, side in zip(cell.units, (left, left + cell.width), ("left", "right"), strict=True):
        write(unit, x, bottom + 0.09, size=SMALL, color=style.MUTED, va="bottom", ha=side)


def _draw_axes(
    figure: Figure,
    cell: _Cell,
    left: float,
    bottom: float,
    height: float,
    recessions: Recessions,
) -> None:
    wide, tall = figure.get_size_inches()
    box = ((left + cell.margin) / wide, bottom / tall, cell.axes_width / wide, height / tall)
    axes = figure.add_axes(box)
    marks.draw_panel(axes, cell.panel, cell.pens, cell.axes_width, recessions)
    if names := marks.categories(cell.panel):
        size = min(SMALL, 0.9 * 72 * cell.axes_width / len(names))
        axes.set_xticks(
            range(len(names)), names, size=size, rotation=90 if cell.upright_labels else 0
        )
        axes.set_xlim(-0.6, len(names) - 0.4)
    axes.set_xlabel("\n".join(_wrapped(cell.panel.x_label, cell.axes_width)), size=SMALL)
    # Fixed places spare matplotlib from measuring every tick label to find them.
    axes.xaxis.set_label_coords(0.5, -(max(cell.upright_labels, 0.12) + 0.13) / height)
    axes.yaxis.set_label_coords(0, 0.5)
    axes.set_title("", y=1)


def _wrapped(text: str, width: float, size: float = SMALL, weight: str = "normal") -> list[str]:
    if not text:
        return []
    taken = text_width(text, size, weight)
    return [text] if taken <= width else textwrap.wrap(text, int(0.94 * len(text) * width / taken))
