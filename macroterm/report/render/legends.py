"""Which series share a legend, and how much room it takes."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.textpath import text_to_path

from macroterm.exhibits import Panel
from macroterm.report.names import label
from macroterm.report.render.marks import BAND_OPACITY, Pens, band_colour
from macroterm.report.render.style import FONT_SIZE, INK
from macroterm.settings.register import REGISTER

LINE = 0.175  # inches from one line of text to the next
_KEY = 3.9 * FONT_SIZE / 72  # inches that a sample of the line and the gaps take


@dataclass(frozen=True)
class Legend:
    """Each label's sample of a line or patch, to be laid out within `width` inches."""

    entries: dict[str, Artist]
    width: float

    @property
    def columns(self) -> int:
        """The columns of the layout with the fewest rows that fits the width."""
        widths = [text_width(text) + _KEY for text in self.entries]
        for rows in range(1, len(widths)):
            columns = math.ceil(len(widths) / rows)
            taken = sum(max(widths[column::columns]) for column in range(columns))
            if taken <= self.width + 0.15:
                return columns
        return 1

    @property
    def height(self) -> float:
        return LINE * math.ceil(len(self.entries) / self.columns)

    def draw(self, figure: Figure, left: float, top: float) -> None:
        """Draw it with its upper left corner at these inches from the figure's lower left."""
        if not self.entries:
            return
        texts, columns = list(self.entries), self.columns
        # matplotlib fills columns first, and people read rows first.
        texts = [text for column in range(columns) for text in texts[column::columns]]
        figure.legend(
            [self.entries[text] for text in texts],
            texts,
            ncols=columns,
            loc="upper left",
            bbox_to_anchor=(left, top),
            bbox_transform=figure.dpi_scale_trans,
        )


def text_width(text: str, size: float = FONT_SIZE, weight: str = "normal") -> float:
    """The width in inches of `text` in a font of `size` points."""
    font = FontProperties(size=size, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]) / 72


def series_names(panel: Panel) -> list[Hashable]:
    """The headings of the panel's series, those on the right axis last."""
    return [*panel.series.columns, *(() if panel.right is None else panel.right.columns)]


def can_share(panels: Sequence[Panel]) -> bool:
    """Whether one legend serves all panels, as it does if one has every series but the models."""
    names = [set(series_names(panel)) - {*REGISTER, panel.title} for panel in panels]
    return len(panels) > 1 and set().union(*names) in names


def legend_of(panels: Sequence[Panel], pens: Pens, width: float) -> Legend:
    """The legend of these panels, within `width` inches.

    A lone series gets no entry, unless it is a model that the title does not name.
    """
    entries: dict[str, Artist] = {}
    lone = len({name for panel in panels for name in series_names(panel)}) == 1
    for panel in panels:
        for number, name in enumerate(series_names(panel)):
            right, pen = number >= panel.series.shape[1], pens[name]
            if name == panel.title and not right:
                continue
            if lone and (name not in REGISTER or label(name) in panel.title):
                continue
            if panel.kind in ("bars", "histogram") and not right:
                opacity = 1 if panel.kind == "bars" else 0.3
                key: Artist = Patch(facecolor=(pen.colour, opacity), edgecolor=pen.colour)
            elif panel.kind == "points":
                key = Line2D([], [], color=pen.colour, linestyle="none", marker="o", markersize=4)
            else:
                key = Line2D([], [], color=pen.colour, linestyle=pen.dashes, lw=pen.width + 0.4)
            entries.setdefault(f"{label(name)} (right axis)" if right else label(name), key)
    return Legend(entries | _band_keys(panels, pens), width)


def _band_keys(panels: Sequence[Panel], pens: Pens) -> dict[str, Artist]:
    """Each band's patch by its label, darker where it lies inside others of its colour.

    The patch is grey if the band's colour differs between the panels.
    """
    keys: dict[str, Artist] = {}
    first_colour: dict[str, str] = {}
    for panel in panels:
        colours = []
        for band in sorted(panel.bands, key=lambda band: (band.lower - band.upper).mean()):
            colour = band_colour(band, panel, pens)
            colours.append(colour)
            opacity = 1 - (1 - BAND_OPACITY) ** colours.count(colour)
            if first_colour.setdefault(band.label, colour) != colour:
                first_colour[band.label] = INK
            keys[band.label] = Patch(facecolor=(first_colour[band.label], opacity))
    return keys
